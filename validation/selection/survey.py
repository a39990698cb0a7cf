"""The worst error of a model over a range of T and RH, at one pressure."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from copy import copy

import numpy as np

from eos_models.constants import TRIPLE_TEMPERATURE
from eos_models.correlations import iapws_liquid
from eos_models.quantities import TRANSPORT
from eos_models.symbolic.elementwise import Floats, Values
from eos_models.water import get_water

from ..comparison.parallel import evaluate_all
from ..comparison.tolerance import Tolerance
from ..references.answers import Answers, Source
from ..references.source import ModelSource, as_reference, states_uncertainty
from .peaks import FAR_BELOW, climb

WETTEST = 0.941447
"""The greatest x_w that is looked at. HAPropsSI ends there (W = 10), and W has a pole at 1."""


class Survey:
    """A point is (u, w) in the unit square, which stands for T and RH. Results are kept.

    If the reference states an uncertainty, every error here includes it. With `within_range`, a
    model has failed wherever it is outside its stated range.
    """

    def __init__(
        self,
        reference: Source,
        tolerances: list[Tolerance],
        T: tuple[float, float],
        RH: tuple[float, float],
        within_range: bool = False,
        executor: Executor | None = None,
    ) -> None:
        self.reference, self.uncertain = as_reference(reference), states_uncertainty(reference)
        self._plain, self.tolerances, self.T, self.RH = reference, tolerances, T, RH
        self._within_range, self._executor = within_range, executor
        # The margin is for a peak that lies between the points looked at. Beside an uncertainty
        # that is itself a judgement, the last 0.2 % is not worth the search.
        self._zooms, self.margin = (3, 0.998) if self.uncertain else (7, 0.9995)
        self._names = [tolerance.name for tolerance in tolerances]
        u = np.linspace(0.0, 1.0, 17 if T[1] > T[0] else 1)
        if T[0] < TRIPLE_TEMPERATURE < T[1]:  # Saturation steps there.
            u = np.append(u, (TRIPLE_TEMPERATURE + np.array([-1e-6, 1e-6]) - T[0]) / (T[1] - T[0]))
        w = [0.0, 1e-3, 0.01, 0.05, 0.15, 0.35, 0.55, 0.8, 1.0] if RH[1] > RH[0] else [0.0]
        self.points = np.stack(np.meshgrid(u, w), axis=-1).reshape(-1, 2)
        self._grids: dict[float, tuple[Floats, Answers]] = {}
        self._worst: dict[tuple[str, float], tuple[Floats, Values]] = {}
        self._first_looks: dict[tuple[str, float], Floats] = {}

    def with_limits(self, tolerances: list[Tolerance]) -> "Survey":
        """For other limits of the same kind on the same properties, sharing what is known."""
        survey = copy(self)
        survey.tolerances = tolerances
        return survey

    def add_point(self, point: Floats) -> None:
        self.points = np.vstack([self.points, point])
        self._grids, self._worst, self._first_looks = {}, {}, {}

    def _inputs(self, points: Floats, p: Values) -> dict[str, Floats]:
        """Near boiling, w = 1 is the wettest air that is checked, since errors peak there."""
        (u, w), (driest, wettest) = points.T, self.RH
        T = (1.0 - u) * self.T[0] + u * self.T[1]
        p, top = np.full(T.shape, p), np.full(len(T), wettest)
        rough = iapws_liquid.kernel(T) / p
        if (hot := wettest * rough > 0.8).any():
            probe = {"T": T[hot], "p": p[hot], "RH": 0.5 / rough[hot]}
            x_sat = self._plain.evaluate(probe, ["x_w"]).values["x_w"] / probe["RH"]
            top[hot] = np.maximum(np.fmin((1.0 - 1e-9) * WETTEST / x_sat, wettest), driest)
        return {"T": T, "p": p, "RH": (1.0 - w) * driest + w * top}

    def _evaluate(self, source: Source, inputs: dict[str, Floats], names: Sequence[str]) -> Answers:
        # A model's call has a large fixed cost, while HAPropsSI's states are worth sharing out.
        if isinstance(source, ModelSource):
            return evaluate_all([source], inputs, names, self._executor)[0]
        return evaluate_all([source], inputs, names, self._executor, chunk=256)[0]

    def truth(self, points: Floats, p: Values) -> Answers:
        """The reference's answers, with the inputs among their values."""
        inputs = self._inputs(points, p)
        truth = self._evaluate(self.reference, inputs, [*self._names, "x_w"])
        unusable = dict.fromkeys(self._names, truth.values["x_w"] > WETTEST)
        if "T_wb" in unusable:  # Models step from an ice bulb to a wet bulb at different states.
            unusable["T_wb"] = unusable["T_wb"] | (
                abs(truth.values["T_wb"] - TRIPLE_TEMPERATURE) < 1.0
            )
        doubtful = {
            name: where | truth.doubtful.get(name, False) for name, where in unusable.items()
        }
        return truth._replace(values=truth.values | inputs, doubtful=doubtful)

    def on_grid(self, pressures: Sequence[float]) -> tuple[list[Floats], Answers]:
        """The first points to look at for each pressure, and the truth at them all."""
        if new := [p for p in dict.fromkeys(pressures) if p not in self._grids]:
            points = [np.vstack([self.points, self._boiling_corners(p)]) for p in new]
            truth = self.truth(*_stacked(points, new))
            for p, own, rows in zip(new, points, _slices(points), strict=True):
                self._grids[p] = own, truth.part(rows)
        grids = [self._grids[p] for p in pressures]
        return [own for own, _ in grids], Answers.joined([truth for _, truth in grids])

    def sample(self, pressures: Sequence[float]) -> Answers:
        """The truth at the points that every pressure has."""
        self.on_grid(pressures)
        return Answers.joined([self._grids[p][1].part(slice(len(self.points))) for p in pressures])

    def answers(self, source: Source, truth: Answers) -> Answers:
        if source.label == self.reference.label:
            return truth
        return self._evaluate(
            source, {name: truth.values[name] for name in ("T", "p", "RH")}, self._names
        )

    def errors(self, source: Source, truth: Answers) -> Floats:
        """By tolerance and point: infinite where the model fails, NaN where the reference does."""
        answers, rows = self.answers(source, truth), []
        for tolerance in self.tolerances:
            name = tolerance.name
            value, trusted = answers.values[name], truth.trusted(name)
            failed = np.isnan(value) | (self._within_range & (answers.status == "out_of_range"))
            uncertainty = 0.0 if name in TRANSPORT else truth.uncertainty.get(name, 0.0)
            if self.uncertain:  # Outside its range the reference vouches for nothing.
                failed |= truth.status == "out_of_range"
                if name == "T_dp":  # It steps at freezing, so two may be on either side.
                    apart = (value < TRIPLE_TEMPERATURE) != (trusted < TRIPLE_TEMPERATURE)
                    trusted = np.where(apart & ~failed, np.nan, trusted)
            error = tolerance.error(value, trusted, uncertainty)
            rows.append(np.where(failed & np.isfinite(trusted), np.inf, error))
        return np.array(rows)

    def worst(self, source: Source, pressures: Iterable[float], enough: Values = np.inf) -> Floats:
        """By pressure and tolerance, the largest error. It stops looking once one exceeds `enough`.

        Ask for many pressures at once: they share each evaluation.
        """
        pressures = list(pressures)
        if new := [p for p in dict.fromkeys(pressures) if not self._knows(source, p, enough)]:
            self._climb(source, new, enough)
        return np.array([self._worst[source.label, p][0] for p in pressures]).reshape(
            -1, len(self._names)
        )

    def fails_on_grid(self, source: Source, pressures: Sequence[float], limits: Floats) -> bool:
        """A first look, which costs the reference nothing once it has these pressures."""
        looks, label = self._first_looks, source.label

        def known_to_fail() -> bool:
            return any(np.any(looks.get((label, p), 0.0) > limits) for p in pressures)

        if not known_to_fail() and (new := [p for p in pressures if (label, p) not in looks]):
            points, truth = self.on_grid(new)
            errors = self.errors(source, truth)
            for p, rows in zip(new, _slices(points), strict=True):
                looks[label, p] = np.fmax.reduce(errors[:, rows], axis=1)
        return known_to_fail()

    def _knows(self, source: Source, p: float, enough: Values) -> bool:
        if (source.label, p) not in self._worst:
            return False
        known, looked_for = self._worst[source.label, p]
        as_exact = (looked_for <= enough) | (known < FAR_BELOW * enough)
        finished = np.all(known <= looked_for) and np.all(as_exact)
        return bool(finished or not np.all(known <= enough))

    def _climb(self, source: Source, pressures: list[float], enough: Values) -> None:
        points, truth = self.on_grid(pressures)
        errors = self.errors(source, truth)
        climbs = {
            p: climb(own, errors[:, rows], enough, self._zooms)
            for p, own, rows in zip(pressures, points, _slices(points), strict=True)
        }
        found: dict[float, Floats | None] = dict.fromkeys(pressures)
        while True:
            wanted = {}
            for p, last in found.items():
                try:
                    wanted[p] = next(climbs[p]) if last is None else climbs[p].send(last)
                except StopIteration as summit:
                    self._worst[source.label, p] = summit.value, enough
            if not wanted:
                return
            points = list(wanted.values())
            errors = self.errors(source, self.truth(*_stacked(points, list(wanted))))
            found = {p: errors[:, rows] for p, rows in zip(wanted, _slices(points), strict=True)}

    def _boiling_corners(self, p: float) -> Floats:
        """Where an end of the range of RH reaches `WETTEST`, for any likely enhancement factor."""
        p_ws = np.array([WETTEST * p / (RH * f) for RH in self.RH if RH for f in (1.0, 1.01, 1.03)])
        T = get_water().saturation_temperature(p_ws, errors="nan")
        T = T[(T > self.T[0]) & (T < self.T[1])]
        return np.stack([(T - self.T[0]) / (self.T[1] - self.T[0]), np.ones(len(T))], axis=1)


def _stacked(points: list[Floats], pressures: list[float]) -> tuple[Floats, Floats]:
    return np.vstack(points), np.repeat(pressures, [len(own) for own in points])


def _slices(points: list[Floats]) -> list[slice]:
    ends = np.cumsum([len(own) for own in points]).tolist()
    return list(map(slice, [0, *ends], ends))
