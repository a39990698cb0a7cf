"""`compare`: every model against a reference, as one row for each model, state and property."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from eos_models.errors import require_choice
from eos_models.quantities import QUANTITIES, property_names

from ..references import measurements
from ..references.answers import Answers, Source
from ..references.source import ModelLike, dependence, source_of, sources_of
from .parallel import Progress, evaluate_all
from .states import as_frame, inputs_of

DEFAULT_PROPERTIES = ("rho", "W", "h", "s", "cp", "T_dp", "T_wb")
MAX_ROWS = 20_000_000
_COMPOSITION = ("T", "p", "x_w")

Models = ModelLike | Iterable[ModelLike] | None
Reference = ModelLike | pd.DataFrame


class Setting(NamedTuple):
    """The checked arguments that comparing and fitting share."""

    states: pd.DataFrame
    inputs: dict[str, Any]
    names: list[str]
    reference: Source | pd.DataFrame
    below_freezing: str

    @property
    def reference_label(self) -> str:
        is_frame = isinstance(self.reference, pd.DataFrame)
        return measurements.LABEL if is_frame else str(self.reference.label)

    def reference_answers(self, names: Sequence[str], executor: Executor | None = None) -> Answers:
        if isinstance(self.reference, pd.DataFrame):
            return measurements.measured_answers(
                self.reference, self.states.index, self.inputs, names
            )
        phase = self.below_freezing
        return evaluate_all([self.reference], self.inputs, names, executor, below_freezing=phase)[0]


def setting_of(
    states: Any, properties: str | Iterable[str] | None, reference: Reference, phase: str | None
) -> Setting:
    states = as_frame(states)
    phase = phase or states.attrs.get("below_freezing", "ice")
    require_choice("below_freezing= choice", phase, ("ice", "liquid"))
    names = None if properties is None else property_names(properties)
    if isinstance(reference, pd.DataFrame):
        inputs = inputs_of(states, names or [str(c) for c in reference if reference is not states])
        measured = [str(name) for name in reference if name in QUANTITIES and name not in inputs]
        names, source = measured if names is None else names, reference
    else:
        inputs = inputs_of(states)
        default = [name for name in DEFAULT_PROPERTIES if name not in inputs]
        names, source = default if names is None else names, source_of(reference)  # type: ignore[assignment]
    if not names:
        raise ValueError(f"There is no property to compare, beyond the inputs {', '.join(inputs)}.")
    return Setting(states, inputs, names, source, str(phase))


def compare(
    models: Models,
    states: Any,
    properties: str | Iterable[str] | None = None,
    reference: Reference = "coolprop",
    *,
    same_composition: bool = False,
    below_freezing: str | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """The error (model minus reference) of each model, at each state, in each property.

    models: names or objects; None for all. reference: "coolprop", a model, or measurements.
    same_composition: give each model the reference's T, p and x_w in place of the inputs.
    executor: any `concurrent.futures.Executor`; the result is identical to the serial one.

    No row is dropped: `status` says why one has no error. `attrs["not_independent"]` names the
    models that share equations with the reference, or were fitted to it.
    """
    sources, setting = sources_of(models), setting_of(states, properties, reference, below_freezing)
    names, count = setting.names, len(setting.states)
    if (rows := len(sources) * count * len(names)) > MAX_ROWS:
        raise ValueError(
            f"{len(sources)} models, {count:,} states and {len(names)} properties make {rows:,} "
            f"rows (about {2e-7 * rows:,.0f} GB); the limit is {MAX_ROWS:,}. Compare in parts."
        )
    extra = _COMPOSITION if same_composition else ()
    truth = setting.reference_answers(list(dict.fromkeys([*names, *extra])), executor)
    inputs, conventions = setting.inputs, {"below_freezing": setting.below_freezing}
    if same_composition:
        inputs = {name: truth.values[name] for name in _COMPOSITION}
        conventions["supersaturated"] = "metastable"
    answers = evaluate_all(sources, inputs, names, executor, progress, **conventions)
    if same_composition:
        unknown = np.isnan(inputs["x_w"]) & (truth.status != "missing")
        answers = [
            a._replace(status=np.where(unknown, "reference_failed", a.status)) for a in answers
        ]

    frame = error_frame(setting, [source.label for source in sources], answers, truth)
    if not isinstance(setting.reference, pd.DataFrame):
        reasons = {source.label: dependence(source, setting.reference) for source in sources}
        frame.attrs["not_independent"] = {label: why for label, why in reasons.items() if why}
    return frame


def row_status(answers: Answers, truth: Answers, name: str) -> Any:
    """The model's refusal comes first, then the reference's."""
    status = answers.status.copy()
    solved, undefined = answers.solved, ~np.isfinite(answers.values[name])
    unanswered = ~np.isfinite(truth.values[name])
    status[solved & unanswered] = "reference_failed"
    status[solved & undefined] = "undefined"
    status[solved & ~unanswered & truth.doubtful.get(name, False)] = "reference_doubtful"
    return status


def relative_error(name: str, error: Any, reference_value: Any) -> Any:
    if QUANTITIES[name].arbitrary_zero:
        return np.full(np.shape(error), np.nan)
    return error / np.where(reference_value == 0.0, np.nan, abs(reference_value))


def error_frame(
    setting: Setting, labels: list[str], answers: list[Answers], truth: Answers
) -> pd.DataFrame:
    names, count = setting.names, len(setting.states)

    def stacked(column: Any) -> Any:
        """In the order model, state, property."""
        blocks = [np.stack([column(a, name) for name in names], axis=1).ravel() for a in answers]
        return np.concatenate(blocks)

    def error(a: Answers, name: str) -> Any:
        with np.errstate(invalid="ignore"):
            return a.values[name] - truth.values[name]

    def for_each_state(texts: list[str]) -> Any:
        return np.tile(np.array(texts, object), count * len(labels))

    results = {
        "model": np.repeat(np.array(labels, object), count * len(names)),
        "reference": setting.reference_label,
        "property": for_each_state(names),
        "unit": for_each_state([QUANTITIES[name].unit for name in names]),
        "value": stacked(lambda a, name: a.values[name]),
        "reference_value": stacked(lambda a, name: truth.values[name]),
        "error": stacked(error),
        "rel_error": stacked(lambda a, n: relative_error(n, error(a, n), truth.values[n])),
        "status": stacked(lambda a, name: row_status(a, truth, name)),
    }
    rows = np.tile(np.repeat(np.arange(count), len(names)), len(labels))
    own = [c for c in setting.states if c not in QUANTITIES and c not in results and c != "state"]
    columns: dict[Any, Any] = {"state": setting.states.index.to_flat_index().to_numpy()[rows]}
    columns |= {name: setting.states[name].to_numpy()[rows] for name in own}
    columns |= {name: values[rows] for name, values in setting.inputs.items()}
    return pd.DataFrame(columns | results)
