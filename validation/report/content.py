"""Computes everything that a report shows."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from eos_models.constants import CELSIUS_ZERO
from eos_models.correlations import iapws_liquid
from eos_models.errors import ModelError, PluginWarning, warn
from eos_models.quantities import QUANTITIES, property_names
from eos_models.registry.store import is_registered

from ..comparison.errors import DEFAULT_PROPERTIES, Models, compare
from ..comparison.parallel import run_all
from ..comparison.states import grid, span
from ..comparison.summary import summarize
from ..explanation.budget import error_budget
from ..references.answers import Source
from ..references.source import (
    ModelLike,
    ModelSource,
    model_of,
    second_reference,
    source_of,
    sources_of,
)
from ..selection.search import selection_from
from ..selection.survey import Survey
from ..selection.tolerance import tolerances_of
from ..tables.comparison import compare_tables
from ..versions import library_versions

Stage = Callable[[str], None]
STAGES = ("Comparing", "Printed tables", "Error budgets", "Choosing models", "Writing")
_TOLERANCES = ("1%", "0.1%", "0.01%")
_EVERYDAY = (CELSIUS_ZERO, CELSIUS_ZERO + 50.0)
_BAND_EDGES = (2e5, 1e6, 5e6)
_STEAM_RICH = 0.9  # x_w


@dataclass(frozen=True, eq=False)
class Report:
    sources: list[Source]
    reference: Source
    second: Source | None
    properties: list[str]
    ranges: dict[str, tuple[float, float]]
    errors: pd.DataFrame
    summary: pd.DataFrame
    """By model, property and `p_band`."""
    gap: pd.DataFrame | None
    """The same for the second reference."""
    chosen_for: str
    selections: list[pd.DataFrame]
    budget: pd.DataFrame
    tables: pd.DataFrame
    versions: dict[str, str]


def build_report(
    models: Models,
    properties: str | Iterable[str] | None,
    reference: ModelLike,
    given_ranges: dict[str, Any],
    executor: Executor | None,
    stage: Stage,
) -> Report:
    ranges = {name: span(name, value) for name, value in given_ranges.items()}
    names = property_names(DEFAULT_PROPERTIES if properties is None else properties)
    if inputs := set(names) & set(ranges):
        raise ValueError(
            f"{', '.join(sorted(inputs))} is an input of the report, so it has no error."
        )
    if any(ranges[name][0] == ranges[name][1] for name in "Tp"):
        raise ValueError(
            "A report needs a range of T and of p. For one state, use `eos-models state`."
        )
    truth, states = source_of(reference), _states(ranges)
    stage(STAGES[0])
    sources = sources_of(models) if models is not None else list(filter(_runs, sources_of(None)))
    sources = [source for source in sources if source.label != truth.label] or sources
    second, resolved = second_reference(truth), [model_of(source) for source in sources]
    extra = [] if second is None or second in sources else [_like(second)]
    chosen_for = next((name for name in names if not QUANTITIES[name].arbitrary_zero), "rho")
    # A few large tasks, since each worker must compile the formulas that it meets.
    tasks: list[Callable[[], Any]] = [
        partial(compare, [*resolved, *extra], states, names, reference),
        partial(compare_tables, resolved),
        partial(error_budget, resolved, _budget_state(ranges), names, reference),
        partial(_selections, truth, sources, chosen_for, ranges),
    ]
    both, tables, budget, selections = run_all(tasks, executor, lambda done, _: stage(STAGES[done]))
    banded = both.assign(p_band=_bands(both["p"], ranges["p"]))
    summary = summarize(banded, ["model", "property", "p_band"])
    labels = [source.label for source in sources]
    return Report(
        *(sources, truth, second, names, ranges),
        errors=both[both["model"].isin(labels)],
        summary=summary[summary["model"].isin(labels)],
        gap=None if second is None else summary[summary["model"] == second.label],
        chosen_for=chosen_for,
        selections=selections,
        budget=budget,
        tables=tables,
        versions=library_versions(),
    )


def _like(source: Source) -> ModelLike:
    return source.model if isinstance(source, ModelSource) else source.label


def _runs(source: Source) -> bool:
    """One broken plugin should not cost everyone else their report."""
    if not is_registered(type(model_of(source))):  # Built in.
        return True
    try:
        source.evaluate(
            {"T": np.array([300.0]), "p": np.array([1e5]), "RH": np.array([0.5])}, ["s"]
        )
    except ModelError as error:
        warn(f"{error}. It is left out.", PluginWarning)
        return False
    return True


def _states(ranges: dict[str, tuple[float, float]]) -> pd.DataFrame:
    low, high = ranges["p"]
    inner = [float(f"{p:.3g}") for p in np.geomspace(low, high, 19)[1:-1]]
    edges = [edge for edge in _BAND_EDGES if low < edge < high]
    inner = [p for p in inner if low < p < high and all(abs(p / e - 1.0) > 0.1 for e in edges)]
    RH = np.interp([0.0, 0.1, 0.5, 0.9, 1.0], [0.0, 1.0], ranges["RH"])
    T, p = np.linspace(*ranges["T"], 26).round(6), np.unique([low, high, *edges, *inner])
    states = grid(T=T, p=p, RH=np.unique(RH))
    # Near and above boiling there is no saturated air, so add nearly the wettest that there is.
    hot = states.drop_duplicates(["T", "p"])
    hot = hot.assign(RH=(_STEAM_RICH * hot["p"] / iapws_liquid.kernel(hot["T"])).round(6))
    hot = hot[hot["RH"].between(*ranges["RH"], inclusive="neither")]
    return pd.concat([states, hot]).sort_values(["T", "p", "RH"], ignore_index=True)


def _bands(p: pd.Series, limits: tuple[float, float]) -> Any:
    """Each band includes its upper edge."""
    edges = [limits[0], *(edge for edge in _BAND_EDGES if limits[0] < edge < limits[1]), limits[1]]
    labels = [f"{low / 1e6:g} to {high / 1e6:g} MPa" for low, high in pairwise(edges)]
    return np.array(labels, object)[np.searchsorted(edges[1:-1], p)]


def _selections(
    reference: Source, sources: list[Source], name: str, ranges: dict[str, tuple[float, float]]
) -> list[pd.DataFrame]:
    # Fits for ambient air would win slivers of a wide range, by luck and far outside their own.
    reach = min(ranges["p"][1], 1e6)
    sources = [s for s in sources if model_of(s).p_range[1] >= reach] or sources
    sources = sorted(sources, key=lambda source: model_of(source).cost_rank)
    limits = [tolerances_of({name: tolerance}) for tolerance in _TOLERANCES]
    low, high = ranges["T"]
    spans = [_EVERYDAY] * (low <= _EVERYDAY[0] and _EVERYDAY[1] < high) + [ranges["T"]]
    surveys = [Survey(reference, limits[0], T, ranges["RH"]) for T in spans]
    return [selection_from(s.with_limits(x), ranges["p"], sources) for s in surveys for x in limits]


def _budget_state(ranges: dict[str, tuple[float, float]]) -> pd.DataFrame:
    """Warm compressed air, where every part of a model matters; or the nearest in the ranges."""
    wanted = {"T": 313.15, "p": 1e6, "RH": 0.8}
    return grid(**{name: float(np.clip(value, *ranges[name])) for name, value in wanted.items()})
