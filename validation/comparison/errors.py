"""`compare`: every model against a reference, as one row for each model, state and property."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np
import pandas as pd

from eos_models.errors import require_choice
from eos_models.quantities import QUANTITIES, property_names
from eos_models.symbolic.elementwise import Floats

from ..references import measurements
from ..references.answers import Answers, Arrays, Source, Texts
from ..references.source import ModelLike, as_reference, dependence, source_of, sources_of
from .parallel import Progress, evaluate_all
from .states import States, as_frame, inputs_of

DEFAULT_PROPERTIES = ("rho", "W", "h", "s", "cp", "T_dp", "T_wb")
MAX_ROWS = 20_000_000
_COMPOSITION = ("T", "p", "x_w")

Models = ModelLike | Iterable[ModelLike] | None
Reference = ModelLike | pd.DataFrame


class Setting(NamedTuple):
    """The checked arguments that comparing and fitting share."""

    states: pd.DataFrame
    inputs: Arrays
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
        phase = {"below_freezing": self.below_freezing}
        return evaluate_all([self.reference], self.inputs, names, executor, None, phase)[0]


def setting_of(
    states: States, properties: str | Iterable[str] | None, reference: Reference, phase: str | None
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
    states: States,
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

    `reference_uncertainty` is the reference's own, expanded (95 %), in the property's unit. It is
    NaN where the reference states none; "best_estimate" states one.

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
    if not isinstance(setting.reference, pd.DataFrame):
        setting = setting._replace(reference=as_reference(setting.reference))
    truth = setting.reference_answers(list(dict.fromkeys([*names, *extra])), executor)
    inputs, conventions = setting.inputs, {"below_freezing": setting.below_freezing}
    if same_composition:
        inputs = {name: truth.values[name] for name in _COMPOSITION}
        conventions["supersaturated"] = "metastable"
    answers = evaluate_all(sources, inputs, names, executor, progress, conventions)
    if same_composition:
        if truth.uncertainty:  # With the water content fixed, saturation adds nothing to it.
            stated = setting._replace(inputs=inputs).reference_answers(names, executor)
            truth = truth._replace(uncertainty=stated.uncertainty)
        unknown = np.isnan(inputs["x_w"]) & (truth.status != "missing")
        answers = [
            a._replace(status=np.where(unknown, "reference_failed", a.status)) for a in answers
        ]

    return error_frame(setting, sources, answers, truth)


def row_status(answers: Answers, truth: Answers, name: str) -> Texts:
    """The model's refusal comes first, then the reference's."""
    status = answers.status.copy()
    solved, undefined = answers.solved, ~np.isfinite(answers.values[name])
    unanswered = ~np.isfinite(truth.values[name])
    status[solved & unanswered] = "reference_failed"
    status[solved & undefined] = "undefined"
    status[solved & ~unanswered & truth.doubtful.get(name, False)] = "reference_doubtful"
    return status


def relative_error(name: str, error: Floats, reference_value: Floats) -> Floats:
    if QUANTITIES[name].arbitrary_zero:
        return np.full(np.shape(error), np.nan)
    return error / np.where(reference_value == 0.0, np.nan, abs(reference_value))


def error_frame(
    setting: Setting, sources: Sequence[Source], answers: Sequence[Answers], truth: Answers
) -> pd.DataFrame:
    names, count = setting.names, len(setting.states)
    labels = [source.label for source in sources]

    def stacked(column: Callable[[Answers, str], np.ndarray]) -> np.ndarray:
        """In the order model, state, property."""
        blocks = [np.stack([column(a, name) for name in names], axis=1).ravel() for a in answers]
        return np.concatenate(blocks)

    def error(a: Answers, name: str) -> Floats:
        with np.errstate(invalid="ignore"):
            return a.values[name] - truth.values[name]

    def for_each_state(texts: list[str]) -> Texts:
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
        "reference_uncertainty": stacked(
            lambda a, name: truth.uncertainty.get(name, np.full(count, np.nan))
        ),
    }
    rows = np.tile(np.repeat(np.arange(count), len(names)), len(labels))
    own = [c for c in setting.states if c not in QUANTITIES and c not in results and c != "state"]
    columns: dict[Hashable, object] = {
        "state": setting.states.index.to_flat_index().to_numpy()[rows]
    }
    columns |= {name: setting.states[name].to_numpy()[rows] for name in own}
    columns |= {name: values[rows] for name, values in setting.inputs.items()}
    frame = pd.DataFrame(columns | results)
    if not isinstance(setting.reference, pd.DataFrame):
        reasons = {source.label: dependence(source, setting.reference) for source in sources}
        frame.attrs["not_independent"] = {label: why for label, why in reasons.items() if why}
    return frame
