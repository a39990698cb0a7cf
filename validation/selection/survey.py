"""The worst error of a model over a range of T and RH, at one pressure."""

from copy import copy
from typing import Any

import numpy as np

from eos_models.constants import TRIPLE_TEMPERATURE

from ..references.source import Answers, Source
from .tolerance import Tolerance

WETTEST = 0.94
"""The greatest x_w that is looked at. HAPropsSI ends there, and W has a pole at 1."""
_ZOOMS = 4


class Survey:
    """A point is (u, w) in the unit square, which stands for T and RH. Results are kept."""

    def __init__(
        self,
        reference: Source,
        tolerances: list[Tolerance],
        T: tuple[float, float],
        RH: tuple[float, float],
    ) -> None:
        self.reference, self.tolerances, self.T, self.RH = reference, tolerances, T, RH
        self._names = [tolerance.name for tolerance in tolerances]
        u = np.linspace(0.0, 1.0, 17 if T[1] > T[0] else 1)
        if T[0] < TRIPLE_TEMPERATURE < T[1]:  # Saturation steps there.
            u = np.append(u, (TRIPLE_TEMPERATURE + np.array([-1e-6, 1e-6]) - T[0]) / (T[1] - T[0]))
        w = [0.0, 1e-3, 0.01, 0.05, 0.15, 0.35, 0.55, 0.8, 1.0] if RH[1] > RH[0] else [0.0]
        self.points = np.stack(np.meshgrid(u, w), axis=-1).reshape(-1, 2)
        self._truths: dict[float, Answers] = {}
        self._worst: dict[tuple[str, float], tuple[Any, bool]] = {}

    def with_limits(self, tolerances: list[Tolerance]) -> "Survey":
        """For other limits of the same kind on the same properties, sharing what is known."""
        survey = copy(self)
        survey.tolerances = tolerances
        return survey

    def learn_from(self, other: "Survey") -> None:
        """Take over what a copy has found out in a worker."""
        self._truths |= other._truths
        self._worst |= other._worst

    def add_point(self, point: Any) -> None:
        self.points, self._truths, self._worst = np.vstack([self.points, point]), {}, {}

    def _inputs(self, points: Any, p: Any) -> dict[str, Any]:
        T, RH = (
            (1.0 - x) * a + x * b for x, (a, b) in zip(points.T, (self.T, self.RH), strict=True)
        )
        return {"T": T, "p": np.broadcast_to(p, T.shape), "RH": RH}

    def truth(self, points: Any, p: Any) -> Answers:
        if points is self.points and p in self._truths:
            return self._truths[p]
        truth = self.reference.evaluate(self._inputs(points, p), [*self._names, "x_w"])
        unusable = dict.fromkeys(self._names, truth.values["x_w"] > WETTEST)
        if "T_wb" in unusable:  # Models step from an ice bulb to a wet bulb at different states.
            unusable["T_wb"] = unusable["T_wb"] | (
                abs(truth.values["T_wb"] - TRIPLE_TEMPERATURE) < 1.0
            )
        doubtful = {
            name: where | truth.doubtful.get(name, False) for name, where in unusable.items()
        }
        truth = truth._replace(doubtful=doubtful)
        if points is self.points:
            self._truths[p] = truth
        return truth

    def answers(self, source: Source, points: Any, p: Any) -> Answers:
        return source.evaluate(self._inputs(points, p), self._names)

    def errors(self, source: Source, points: Any, p: Any) -> Any:
        """By tolerance and point: infinite where the model fails, NaN where the reference does."""
        truth, answers = self.truth(points, p), self.answers(source, points, p)
        rows = []
        for tolerance in self.tolerances:
            value, trusted = answers.values[tolerance.name], truth.trusted(tolerance.name)
            failed = np.isnan(value) & np.isfinite(trusted)
            rows.append(np.where(failed, np.inf, tolerance.error(value, trusted)))
        return np.array(rows)

    def worst(self, source: Source, p: float, enough: Any = np.inf) -> Any:
        """The largest error for each tolerance. It stops looking once one exceeds `enough`."""
        known, complete = self._worst.get((source.label, p), (None, False))
        if known is not None and (complete or np.any(known > enough)):
            return known
        points, width = self.points, np.array([1 / 16, 0.25])
        errors = self.errors(source, points, p)
        offsets = np.stack(np.meshgrid(*[np.linspace(-1.0, 1.0, 5)] * 2), axis=-1).reshape(-1, 2)
        for zoom in range(_ZOOMS):
            if not np.all(np.fmax.reduce(errors, axis=1) <= enough):
                break
            centres = points[np.unique(np.nanargmax(errors, axis=1))]
            if zoom and np.isin(centres, (0.0, 1.0)).all():
                continue  # Still in a corner after a closer look.
            # Near dry air, errors vary with the logarithm of RH.
            near = [c + offsets * np.minimum(width, [1.0, c[1] + 1e-3]) for c in centres]
            closer = np.unique(np.clip(np.vstack(near), 0.0, 1.0), axis=0)
            points = np.vstack([points, closer])
            errors = np.hstack([errors, self.errors(source, closer, p)])
            width = width / 3.0
        else:
            complete = True
        worst = np.fmax.reduce(errors, axis=1)
        self._worst[source.label, p] = worst, complete
        return worst
