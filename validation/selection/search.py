"""`select_models`: the first model that meets a tolerance, for each range of pressure."""

import warnings
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from copy import deepcopy
from functools import partial
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from eos_models.piecewise import SELECTION_FORMAT

from ..comparison.errors import Models
from ..comparison.parallel import run_all
from ..comparison.states import span
from ..references.answers import Source
from ..references.source import ModelLike, model_of, source_of, sources_of
from .notes import notes_on
from .survey import Survey
from .tolerance import tolerances_of

_STEPS_PER_DECADE = 10
_RESOLUTION = 1.003  # The ratio of pressures to which a boundary is found.
_NARROWEST = 1.007
_MARGIN = 0.9995  # For a peak that lies between the points looked at.
_CLOSE_CALL = 0.1  # Where a model is this near its tolerance, pressures are 3 % apart.
_SPOT_CHECKS = 1024


class Segment(NamedTuple):
    p_min: float
    p_max: float
    source: Source | None


def select_models(
    tolerance: Mapping[str, float | str],
    T: Any,
    p: Any,
    RH: Any = (0.0, 1.0),
    models: Models = None,
    reference: ModelLike = "coolprop",
    *,
    executor: Executor | None = None,
) -> pd.DataFrame:
    """Contiguous rows of `p_min`, `p_max` and `model`, with each property's worst error.

    tolerance: for each property a number (absolute, SI) or a string such as "0.1%".
    T, p, RH: each (lowest, highest). models: in order of preference; by default cheapest first.

    `model` is missing where none qualifies. Read `note`: it says what the promise does not cover.
    """
    if isinstance(reference, pd.DataFrame):
        raise ValueError("A selection needs a reference that answers at any state, not a frame.")
    survey = Survey(source_of(reference), tolerances_of(tolerance), span("T", T), span("RH", RH))
    frame = selection_from(survey, span("p", p), candidates(models, survey.reference), executor)
    for row in frame[
        frame["note"].str.contains("No model|finer than|cannot be checked")
    ].itertuples():
        warnings.warn(f"From {row.p_min:g} to {row.p_max:g} Pa: {row.note}", stacklevel=2)
    return frame


def candidates(models: Models, reference: Source) -> list[Source]:
    sources = sources_of(models)
    ranks = {source.label: model_of(source).cost_rank for source in sources}
    if models is not None:
        return sources
    return sorted((s for s in sources if s.label != reference.label), key=lambda s: ranks[s.label])


def selection_from(
    survey: Survey, p: tuple[float, float], sources: list[Source], executor: Executor | None = None
) -> pd.DataFrame:
    if p[0] == p[1]:
        raise ValueError("p must be a range of pressure, (lowest, highest).")
    search = _Search(survey, sources, p)
    rows = [
        {
            "p_min": segment.p_min,
            "p_max": segment.p_max,
            "model": segment.source.label if segment.source else None,
            **{
                f"worst_{t.name}": x
                for t, x in zip(survey.tolerances, search.worst(segment), strict=True)
            },
            "note": notes_on(survey, segment.source, search.pressures_in(segment)),
        }
        for segment in search.run(executor)
    ]
    frame = pd.DataFrame(rows).assign(
        tolerance="; ".join(map(str, survey.tolerances)),
        reference=survey.reference.label,
        **dict(zip(("T_min", "T_max", "RH_min", "RH_max"), (*survey.T, *survey.RH), strict=True)),
        format_version=SELECTION_FORMAT,
    )
    frame.attrs["models"] = {
        s.label: model_of(s) for s in sources if s.label in set(frame["model"])
    }
    return frame


class _Search:
    def __init__(self, survey: Survey, sources: list[Source], p: tuple[float, float]) -> None:
        self.survey, self.sources = survey, sources
        self.limits = _MARGIN * np.array([tolerance.limit for tolerance in survey.tolerances])
        steps = max(2, int(np.ceil(_STEPS_PER_DECADE * np.log10(p[1] / p[0]))))
        self.pressures = {*p, *map(_rounded, np.geomspace(*p, steps + 1)[1:-1])}
        self.pressures = {pressure for pressure in self.pressures if p[0] <= pressure <= p[1]}

    def _ratio(self, source: Source, p: float) -> float:
        """The worst error over the tolerance; NaN if the reference cannot tell."""
        return float(np.max(self.survey.worst(source, p, self.limits) / self.limits))

    def _choice(self, p: float) -> int:
        """The position of the first model that qualifies; past the end if none does."""
        qualified = (i for i, source in enumerate(self.sources) if self._ratio(source, p) <= 1.0)
        return next(qualified, len(self.sources))

    def _refine(self, low: float, high: float) -> None:
        """Bisect every change of model, and look closer wherever one could hide."""
        choice = self._choice(low)
        if choice == self._choice(high):
            ratios = [self._ratio(s, p) for s in self.sources[: choice + 1] for p in (low, high)]
            if high / low < 1.04 or not any(abs(ratio - 1.0) < _CLOSE_CALL for ratio in ratios):
                return
        elif high / low < _RESOLUTION:
            return
        middle = _rounded((low * high) ** 0.5)
        self.pressures.add(middle)
        self._refine(low, middle)
        self._refine(middle, high)

    def _segments(self) -> list[Segment]:
        steps = []
        for low, high in pairwise(sorted(self.pressures)):
            # Across a boundary, the later of the two models must hold at both ends.
            start = max(self._choice(low), self._choice(high))
            holding = (s for s in self.sources[start:] if self._holds(s, (low, high)))
            steps.append(Segment(low, high, next(holding, None)))
        segments = _joined(steps)
        # A range narrower than boundaries are promised to goes to a neighbour that holds there.
        for i, sliver in enumerate(segments):
            if sliver.p_max < _NARROWEST * sliver.p_min:
                beside = (
                    other.source for other in segments[max(i - 1, 0) : i + 2] if other is not sliver
                )
                holding = (s for s in beside if s and self._holds(s, self.pressures_in(sliver)))
                segments[i] = sliver._replace(source=next(holding, sliver.source))
        return _joined(segments)

    def _holds(self, source: Source, pressures: Iterable[float]) -> bool:
        return all(self._ratio(source, p) <= 1.0 for p in pressures)

    def _counterexample(self, segment: Segment) -> tuple[Any, float] | None:
        """The worst of many states spread through the segment, if it breaks the promise."""
        from scipy.stats.qmc import Sobol

        if segment.source is None:
            return None
        count = _SPOT_CHECKS if segment.p_max > 1.05 * segment.p_min else 64
        cube = Sobol(3, rng=0).random(count)
        points = np.clip(1.2 * cube[:, :2] - 0.1, 0.0, 1.0)  # Errors peak on the edges.
        p = segment.p_min * (segment.p_max / segment.p_min) ** cube[:, 2]
        errors = self.survey.errors(segment.source, points, p)
        ratios = np.nan_to_num(np.fmax.reduce(errors * _MARGIN / self.limits[:, None]))
        i = int(np.argmax(ratios))
        return (points[i], float(p[i])) if ratios[i] > 1.0 else None

    def _refined(self, low: float, high: float) -> "_Search":
        self._refine(low, high)
        return self

    def run(self, executor: Executor | None) -> list[Segment]:
        for _ in range(20):
            intervals = pairwise(sorted(self.pressures))
            tasks = [
                partial((deepcopy(self) if executor else self)._refined, *ends)
                for ends in intervals
            ]
            for search in run_all(tasks, executor):
                self.pressures |= search.pressures
                self.survey.learn_from(search.survey)
            segments = self._segments()
            checks = [partial(self._counterexample, segment) for segment in segments]
            found = list(filter(None, run_all(checks, executor)))
            if not found:
                return segments
            for point, p in found:
                self.survey.add_point(point)
                self.pressures.add(p)
        raise ValueError(
            "The errors vary too erratically with the state to promise this tolerance."
        )

    def pressures_in(self, segment: Segment) -> list[float]:
        return sorted(p for p in self.pressures if segment.p_min <= p <= segment.p_max)

    def worst(self, segment: Segment) -> Any:
        if segment.source is None:
            return np.full(len(self.limits), np.nan)
        return np.max(
            [self.survey.worst(segment.source, p) for p in self.pressures_in(segment)], axis=0
        )


def _joined(steps: list[Segment]) -> list[Segment]:
    runs = [list(run) for _, run in groupby(steps, key=lambda step: step.source)]
    return [Segment(run[0].p_min, run[-1].p_max, run[0].source) for run in runs]


def _rounded(p: float) -> float:
    return float(f"{p:.4g}")
