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
from eos_models.errors import ModelError, PluginWarning, warn
from eos_models.quantities import QUANTITIES, property_names

from ..comparison.errors import DEFAULT_PROPERTIES, Models, compare
from ..comparison.parallel import run_all
from ..comparison.states import grid, span
from ..comparison.summary import summarize
from ..explanation.budget import error_budget
from ..references.source import (
    ModelLike,
    ModelSource,
    Source,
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
STAGES = ("Comparing", "Choosing models", "Error budgets", "Printed tables", "Writing")
_TOLERANCES = ("1%", "0.1%", "0.01%")
_EVERYDAY = (CELSIUS_ZERO, CELSIUS_ZERO + 50.0)
_BAND_EDGES = (2e5, 1e6, 5e6)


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
    both = compare([*resolved, *extra], states, names, reference, executor=executor)
    summary = summarize(
        both.assign(p_band=_bands(both["p"], ranges["p"])), ["model", "property", "p_band"]
    )
    labels = [source.label for source in sources]

    stage(STAGES[1])
    chosen_for = next((name for name in names if not QUANTITIES[name].arbitrary_zero), "rho")
    spans = [ranges["T"]]
    if ranges["T"][0] <= _EVERYDAY[0] and _EVERYDAY[1] < ranges["T"][1]:
        spans.insert(0, _EVERYDAY)
    by_cost = sorted(sources, key=lambda source: model_of(source).cost_rank)
    tasks = [partial(_selections, truth, by_cost, chosen_for, {**ranges, "T": T}) for T in spans]
    selections = [frame for frames in run_all(tasks, executor) for frame in frames]
    stage(STAGES[2])
    budget = error_budget(resolved, _budget_state(ranges), names, reference, executor=executor)
    stage(STAGES[3])
    tables = compare_tables(resolved, executor=executor)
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
    p = np.array([low, high, *inner, *_BAND_EDGES])
    # A band's edge replaces a point close beside it.
    p = p[
        [
            x in (low, high, *_BAND_EDGES)
            or all(abs(x / e - 1.0) > 0.12 for e in _BAND_EDGES)
            or high < 3 * low
            for x in p
        ]
    ]
    RH = np.interp([0.0, 0.1, 0.5, 0.9, 1.0], [0.0, 1.0], ranges["RH"])
    return grid(
        T=np.linspace(*ranges["T"], 26).round(6),
        p=np.unique(p[(p >= low) & (p <= high)]),
        RH=np.unique(RH),
    )


def _bands(p: pd.Series, limits: tuple[float, float]) -> Any:
    """Each band includes its upper edge."""
    edges = [limits[0], *(edge for edge in _BAND_EDGES if limits[0] < edge < limits[1]), limits[1]]
    labels = [f"{low / 1e6:g} to {high / 1e6:g} MPa" for low, high in pairwise(edges)]
    return np.array(labels, object)[np.searchsorted(edges[1:-1], p)]


def _selections(
    reference: Source, sources: list[Source], name: str, ranges: dict[str, tuple[float, float]]
) -> list[pd.DataFrame]:
    limits = [tolerances_of({name: tolerance}) for tolerance in _TOLERANCES]
    survey = Survey(reference, limits[0], ranges["T"], ranges["RH"])
    return [selection_from(survey.with_limits(each), ranges["p"], sources) for each in limits]


def _budget_state(ranges: dict[str, tuple[float, float]]) -> pd.DataFrame:
    """Warm compressed air, where every part of a model matters; or the nearest in the ranges."""
    wanted = {"T": 313.15, "p": 1e6, "RH": 0.8}
    return grid(**{name: float(np.clip(value, *ranges[name])) for name, value in wanted.items()})
