"""The worst error of a model over a range of T and RH, at one pressure."""

from copy import copy
from functools import partial
from typing import Any

import numpy as np

from eos_models.constants import TRIPLE_TEMPERATURE
from eos_models.correlations import iapws_liquid
from eos_models.water import get_water

from ..references.answers import Answers, Source
from .peaks import climb
from .tolerance import Tolerance

WETTEST = 0.941447
"""The greatest x_w that is looked at. HAPropsSI ends there (W = 10), and W has a pole at 1."""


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
        self._worst: dict[tuple[str, float], tuple[Any, Any]] = {}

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
        """Near boiling, w = 1 is the wettest air that is checked, since errors peak there."""
        (u, w), (driest, wettest) = points.T, self.RH
        T = (1.0 - u) * self.T[0] + u * self.T[1]
        p, top = np.broadcast_to(p, T.shape), np.full(len(T), wettest)
        rough = iapws_liquid.kernel(T) / p
        if (hot := wettest * rough > 0.8).any():
            probe = {"T": T[hot], "p": p[hot], "RH": 0.5 / rough[hot]}
            x_sat = self.reference.evaluate(probe, ["x_w"]).values["x_w"] / probe["RH"]
            top[hot] = np.maximum(np.fmin((1.0 - 1e-9) * WETTEST / x_sat, wettest), driest)
        return {"T": T, "p": p, "RH": (1.0 - w) * driest + w * top}

    def truth(self, points: Any, p: Any) -> Answers:
        if points is self.points and p in self._truths:
            return self._truths[p]
        inputs = self._inputs(points, p)
        truth = self.reference.evaluate(inputs, [*self._names, "x_w"])
        unusable = dict.fromkeys(self._names, truth.values["x_w"] > WETTEST)
        if "T_wb" in unusable:  # Models step from an ice bulb to a wet bulb at different states.
            unusable["T_wb"] = unusable["T_wb"] | (
                abs(truth.values["T_wb"] - TRIPLE_TEMPERATURE) < 1.0
            )
        doubtful = {
            name: where | truth.doubtful.get(name, False) for name, where in unusable.items()
        }
        truth = truth._replace(values=truth.values | inputs, doubtful=doubtful)
        if points is self.points:
            self._truths[p] = truth
        return truth

    def answers(self, source: Source, points: Any, p: Any) -> tuple[Answers, Answers]:
        """The source's, and the reference's."""
        truth = self.truth(points, p)
        inputs = {name: truth.values[name] for name in ("T", "p", "RH")}
        return source.evaluate(inputs, self._names), truth

    def errors(self, source: Source, points: Any, p: Any) -> Any:
        """By tolerance and point: infinite where the model fails, NaN where the reference does."""
        answers, truth = self.answers(source, points, p)
        rows = []
        for tolerance in self.tolerances:
            value, trusted = answers.values[tolerance.name], truth.trusted(tolerance.name)
            failed = np.isnan(value) & np.isfinite(trusted)
            rows.append(np.where(failed, np.inf, tolerance.error(value, trusted)))
        return np.array(rows)

    def worst(self, source: Source, p: float, enough: Any = np.inf) -> Any:
        """The largest error for each tolerance. It stops looking once one exceeds `enough`."""
        known, looked_for = self._worst.get((source.label, p), (None, np.inf))
        if known is not None:
            finished = np.all(known <= looked_for) and np.all(looked_for <= enough)
            if finished or not np.all(known <= enough):
                return known
        points, errors = self.points, self.errors(source, self.points, p)
        if len(corners := self._boiling_corners(p)):
            points = np.vstack([points, corners])
            errors = np.hstack([errors, self.errors(source, corners, p)])
        worst = climb(partial(self.errors, source, p=p), points, errors, enough)
        self._worst[source.label, p] = worst, enough
        return worst

    def _boiling_corners(self, p: float) -> Any:
        """Where an end of the range of RH reaches `WETTEST`, for any likely enhancement factor."""
        p_ws = np.array([WETTEST * p / (RH * f) for RH in self.RH if RH for f in (1.0, 1.01, 1.03)])
        T = get_water().saturation_temperature(p_ws, errors="nan")
        T = T[(T > self.T[0]) & (T < self.T[1])]
        return np.stack([(T - self.T[0]) / (self.T[1] - self.T[0]), np.ones(len(T))], axis=1)
