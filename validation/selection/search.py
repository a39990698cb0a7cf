"""What both ways of dividing a range of pressure share: the test of a model, and the last check."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

import numpy as np

from eos_models.symbolic.elementwise import Floats

from ..references.answers import Source
from .survey import Survey

_STEPS_PER_DECADE = 10
_SPOT_CHECKS = 1024


class Segment(NamedTuple):
    p_min: float
    p_max: float
    source: Source | None


def joined(steps: Iterable[Segment]) -> list[Segment]:
    runs = [list(run) for _, run in groupby(steps, key=lambda step: step.source)]
    return [Segment(run[0].p_min, run[-1].p_max, run[0].source) for run in runs]


class Search(ABC):
    digits: int
    """Of the pressures that are looked at, and so of the boundaries."""

    def __init__(self, survey: Survey, sources: list[Source], p: tuple[float, float]) -> None:
        self.survey, self.sources, self.p = survey, sources, p
        self.limits = survey.margin * np.array([tolerance.limit for tolerance in survey.tolerances])
        steps = max(2, int(np.ceil(_STEPS_PER_DECADE * np.log10(p[1] / p[0]))))
        inner = map(self.rounded, np.geomspace(*p, steps + 1)[1:-1])
        self.pressures = {*p, *(pressure for pressure in inner if p[0] <= pressure <= p[1])}

    @abstractmethod
    def divide(self) -> list[Segment]:
        """It may add to `pressures`."""

    def rounded(self, p: float) -> float:
        return float(f"{p:.{self.digits}g}")

    def ratios(self, source: Source, pressures: Iterable[float]) -> Floats:
        """The worst error over the tolerance; NaN if the reference cannot tell."""
        return np.asarray(
            np.max(self.survey.worst(source, pressures, self.limits) / self.limits, axis=1)
        )

    def holds(self, source: Source, pressures: Iterable[float]) -> bool:
        return bool(np.all(self.ratios(source, pressures) <= 1.0))

    def run(self) -> list[Segment]:
        for _ in range(20):
            segments = self.divide()
            found = list(filter(None, map(self._counterexample, segments)))
            if not found:
                return segments
            for point, p in found:
                self.survey.add_point(point)
                self.pressures.add(p)
        raise ValueError(
            "The errors vary too erratically with the state to promise this tolerance."
        )

    def _counterexample(self, segment: Segment) -> tuple[Floats, float] | None:
        """The worst of many states spread through the segment, if it breaks the promise."""
        from scipy.stats.qmc import Sobol

        if segment.source is None:
            return None
        count = _SPOT_CHECKS if segment.p_max > 1.05 * segment.p_min else 64
        cube = Sobol(3, rng=0).random(count)
        points = np.clip(1.2 * cube[:, :2] - 0.1, 0.0, 1.0)  # Errors peak on the edges.
        p = segment.p_min * (segment.p_max / segment.p_min) ** cube[:, 2]
        errors = self.survey.errors(segment.source, self.survey.truth(points, p))
        ratios = np.nan_to_num(np.fmax.reduce(errors * self.survey.margin / self.limits[:, None]))
        i = int(np.argmax(ratios))
        return (points[i], float(p[i])) if ratios[i] > 1.0 else None

    def pressures_in(self, segment: Segment) -> list[float]:
        return sorted(p for p in self.pressures if segment.p_min <= p <= segment.p_max)

    def worst(self, segment: Segment) -> Floats:
        if segment.source is None:
            return np.full(len(self.limits), np.nan)
        return np.asarray(self.survey.worst(segment.source, self.pressures_in(segment)).max(axis=0))
