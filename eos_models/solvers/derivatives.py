"""Exact derivatives of every quantity with respect to a state's three inputs.

A tangent has a column for each state, and a row for each of p, T and the water content. Each
formula is differentiated on the branch that its state lies on, so nothing steps out of the domain
or across a jump. The tangents of the inputs then change the variables. No state is solved again.
"""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import TypeVar

import numpy as np

from ..constants import TRIPLE_TEMPERATURE
from ..symbolic.elementwise import Flags, Floats, Values, choose, replace_where
from .gradients import GAS_SLOPES, Gradients
from .inputs import COMPOSITIONS, RELATIVE
from .kernels import ByPhase
from .outputs import OUTPUTS
from .pairs import fraction_from
from .saturation import T_TOLERANCE, Equations, dew_residual, wet_bulb_residual
from .status import DewAndWetBulb, Request, Solution

# Dry air is taken as a trace of water, where the entropy of mixing has a slope without bound.
# These stand in for zero and infinity, so that their products have the right limits.
_TRACE, _STEEP, _INFINITE = 1e-90, 1e60, 1e30
_Result = TypeVar("_Result")


def derivatives(
    gradients: Gradients,
    equations: Equations,
    request: Request,
    names: Sequence[str],
    s: Solution,
    bulbs: DewAndWetBulb,
) -> tuple[Values, ...]:
    """For each name in turn, its slopes in the request's three inputs."""

    def slopes(kind: type[GasTangents], s: Solution, bulbs: DewAndWetBulb) -> tuple[Values, ...]:
        return kind(gradients, equations, s, bulbs).slopes(request, names)

    fog = np.broadcast_to(s.condensate, np.shape(s.p)) > 0.0
    result = replace_where(~fog, (np.nan,) * (3 * len(names)), slopes, GasTangents, s, bulbs)
    return replace_where(fog, result, slopes, _FogTangents, s, bulbs)


def _run(function: Callable[..., _Result], *args: Values | Flags) -> _Result:
    """One state runs on floats, whose code is quicker to make and can be kept on disk."""
    single = np.size(args[0]) == 1
    return function(*(float(np.ravel(arg)[0]) for arg in args)) if single else function(*args)


def _times(a: Values, b: Values) -> Floats:
    """A product in which an exact zero wins over what is undefined."""
    return np.where((a == 0.0) | (b == 0.0), 0.0, a * b)


def chain(slopes: Sequence[Values], tangents: Sequence[Floats]) -> Floats:
    """The chain rule."""
    return np.asarray(sum(_times(*pair) for pair in zip(slopes, tangents, strict=True)))


class GasTangents:
    """The tangents of states without fog, where the water content is x."""

    _FOG = False
    _SIDE_OF_BOILING = -1.0
    """Pure steam's dew point is the boiling point, where the enhancement factor ends in a kink."""

    def __init__(
        self,
        gradients: Gradients,
        equations: Equations,
        s: Solution,
        bulbs: DewAndWetBulb,
        more_rows: int = 0,
    ) -> None:
        self.gradients, self.equations, self.solved, self.bulbs = (
            gradients,
            equations,
            s,
            bulbs._asdict(),
        )
        self.dry = np.asarray(s.x == 0.0)
        # Outputs treat these ends as special cases, which have a value but no slope.
        inside = choose((s.x == s.x_sat) | (s.x == 1.0), np.nextafter(s.x, 0.0), s.x)
        self.s = s._replace(x=choose(self.dry, _TRACE, inside))
        self.p, self.T, self.water = (
            np.outer(row, np.ones(len(self.dry))) for row in np.eye(3, 3 + more_rows)
        )
        self._known = {"p": self.p, "T": self.T, "x": self.water}

    def slopes(self, request: Request, names: Sequence[str]) -> tuple[Values, ...]:
        moves = list(self.moves(request))
        slopes = np.concatenate([chain(list(self.of(name)), moves) for name in names])
        return tuple(self.at_limits(slopes))

    def at_limits(self, slopes: Floats) -> Floats:
        """In dry air and pure steam, with zero and infinity for the numbers that stood in."""
        size, at_end = abs(slopes), self.dry | (self.solved.x == 1.0)
        limit = np.select(
            [size > _INFINITE, size < 1.0 / _INFINITE], [slopes * np.inf, 0.0], slopes
        )
        return np.where(at_end, limit, slopes)

    def moves(self, request: Request) -> Floats:
        """The slopes of p, T and the water content (first axis) in each input (second axis)."""
        names = request.leading, request.first, request.second or "T"
        tangents, scales = zip(*map(self._held, names), strict=True)

        def cofactor(row: int, column: int) -> Floats:
            a, b, i, j = tangents[row - 2], tangents[row - 1], (column + 1) % 3, (column + 2) % 3
            return _times(a[i], b[j]) - _times(a[j], b[i])

        cofactors = [[cofactor(row, column) for row in range(3)] for column in range(3)]
        determinant = chain(list(tangents[0][:3]), [each[0] for each in cofactors])
        moves = np.array([list(map(_times, each, scales)) for each in cofactors]) / determinant
        if request.leading == "p":  # It moves alone, even where the other two are parallel.
            moves[0] = self.p[:3]
        return np.asarray(moves)

    def _held(self, name: str) -> tuple[Floats, Values]:
        """In dry air a relative humidity says only that x is zero, even with no saturation."""
        tangent = self.of_input(name)
        dry = self.dry & (name in RELATIVE)
        return np.where(dry, self.water, tangent), np.where(dry, 1.0 / tangent[2], 1.0)

    def of_input(self, name: str) -> Floats:
        return self.of(name)

    def of(self, name: str) -> Floats:
        if name in ("p", "T"):
            return self._known[name]
        if name in self.bulbs:
            return self._dew_or_wet_bulb(name)
        tangent = self._of_output(name)
        if name in RELATIVE:
            tangent[:2, self.dry] = tangent[3:, self.dry] = 0.0
        if name in ("s", "s_ha", "g", "g_ha"):
            steep = _STEEP if name[0] == "s" else -_STEEP
            tangent[2, self.dry], tangent[2, np.asarray(self.solved.x == 1.0)] = steep, -steep
        return tangent

    def _of_output(self, name: str) -> Floats:
        ingredients, kernel = self.gradients.of_output(name, self._FOG)
        slopes = _run(kernel, *map(self._value, ingredients))
        tangent = np.zeros_like(self.p)
        for ingredient, slope in zip(ingredients, slopes, strict=True):
            if np.any(slope != 0.0):
                tangent += _times(slope, self._ingredient(ingredient))
        return tangent

    def _value(self, name: str) -> Values | Flags:
        """Of one ingredient of the outputs."""
        s, kernels = self.s, self.equations.kernels
        if name in Solution._fields:
            return np.broadcast_to(getattr(s, name), self.dry.shape)
        if name == "ice":
            return (s.T < TRIPLE_TEMPERATURE) & (not self.equations.supercooled)
        if name == "M_a":
            return np.full(self.dry.shape, kernels.M_a)
        if name == "enhancement":
            return _run(partial(self.equations.at, kernels.enhancement), s.T, s.p)
        if name in kernels.transport:
            return _run(kernels.transport[name], s.T, s.p, s.x, s.v)
        if name in GAS_SLOPES[1:]:
            return self._gas_slopes[GAS_SLOPES.index(name)]
        return _run(kernels.cp if name == "cp" else kernels.gas[name], s.T, s.p, s.x)

    @cached_property
    def _gas_slopes(self) -> tuple[Values, ...]:
        return _run(self.equations.kernels.gas_slopes, self.s.T, self.s.p, self.s.x)

    def _by_phase(
        self, formulas: ByPhase[tuple[Values, ...]], T: Values, outputs: int = 2
    ) -> tuple[Values, ...]:
        return _run(partial(self.equations.at, formulas, outputs=outputs), T, self.s.p)

    def _ingredient(self, name: str) -> Floats:
        """The tangent of one ingredient of the outputs."""
        if name not in self._known:
            self._known[name] = self._new_ingredient(name)
        return self._known[name]

    def _new_ingredient(self, name: str) -> Floats:
        s, gradients = self.s, self.gradients
        if name == "M_a":
            return np.zeros_like(self.p)
        if name == "enhancement":
            return chain(self._by_phase(gradients.enhancement, s.T), [self.T, self.p])
        if name in ("x_sat", "x"):  # In fog x is that of saturation.
            return self._saturation_tangent(s.T, s.x_sat, self.T)
        along = [self.T, self.p, self._ingredient("x")]
        if name in gradients.gas:
            return self._gas_tangent(name, s.T, s.x, along)
        slopes = _run(gradients.transport[name], s.T, s.p, s.x, s.v)
        return chain(slopes, [*along, self._ingredient("v")])

    def _gas_tangent(self, name: str, T: Values, x: Values, along: Sequence[Floats]) -> Floats:
        """Of molar v, h or s at T and x, given the tangents of T, p and x."""
        return chain(_run(self.gradients.gas[name], T, self.s.p, x), along)

    def _saturation_tangent(self, T: Values, x_s: Values, d_T: Floats) -> Floats:
        """Of x at saturation, given that of T."""
        return chain(self._by_phase(self.gradients.saturation, T), [d_T, self.p])

    def _dew_or_wet_bulb(self, name: str) -> Floats:
        """By the implicit function theorem, on the balance that defines the dew point or wet bulb.

        No balance is changed by the dry bulb except through the air's own h. So each is first
        found with the bulb's temperature in the row of T.
        """
        kernels, s, known = self.equations.kernels, self.s, self.bulbs[name]
        T = OUTPUTS[name](self.equations, self.solved) if known is None else known
        T = choose(self.solved.x == 1.0, T + self._SIDE_OF_BOILING * 10.0 * T_TOLERANCE, T)
        d_T, d_x = self.T.copy(), self._ingredient("x")
        if name == "T_dp":
            at_bulb, of_air = self._saturation_tangent(T, self.solved.x, d_T), -d_x
            residual = partial(dew_residual, kernels, False)
            args = [s.p, s.x]
        else:
            # Term by term, since the slopes of the whole residual are slow to compile.
            x_s, saturated, h_c = self._by_phase(kernels.wet_bulb_terms, T, outputs=3)
            d_x_s = self._saturation_tangent(T, x_s, d_T)
            d_h_c = chain(self._by_phase(self.gradients.condensed_enthalpy, T), [d_T, self.p])
            d_saturated = self._gas_tangent("h", T, x_s, [d_T, self.p, d_x_s])
            d_saturated = d_saturated - x_s * d_h_c - h_c * d_x_s
            at_bulb = d_saturated * (1.0 - s.x) + (s.h - s.x * h_c) * d_x_s
            at_bulb = at_bulb + s.x * d_h_c * (1.0 - x_s)
            of_air = -saturated * d_x - (self._ingredient("h") - h_c * d_x) * (1.0 - x_s)
            residual = partial(wet_bulb_residual, kernels, False)
            args = [s.p, s.x, s.h]
        slope, at_bulb[1] = at_bulb[1].copy(), 0.0
        # In the step from ice to liquid both form together, and the temperature stays put.
        miss = replace_where(T == TRIPLE_TEMPERATURE, 0.0, residual, T, *args)
        return np.where(miss > 10.0 * T_TOLERANCE, 0.0, -(at_bulb + of_air) / slope)


class _FogTangents(GasTangents):
    """Here the water content is the condensate. While it melts, the frozen share replaces T."""

    _FOG = True

    def __init__(
        self, gradients: Gradients, equations: Equations, s: Solution, bulbs: DewAndWetBulb
    ) -> None:
        super().__init__(gradients, equations, s, bulbs)
        melting = (s.frozen > 0.0) & (s.frozen < 1.0)
        self.T, frozen = np.where(melting, 0.0, self.T), np.where(melting, self.T, 0.0)
        self._known = {"p": self.p, "T": self.T, "condensate": self.water, "frozen": frozen}

    def of(self, name: str) -> Floats:
        if name == "RH":
            return 0.0 * self.p
        return self.T if name in self.bulbs else self._of_output(name)

    def of_input(self, name: str) -> Floats:
        """A humidity gives the total water, as if it were all vapour."""
        if name == "absolute_humidity":
            W, v = (OUTPUTS[key](self.equations, self.solved) for key in ("W", "v"))
            return (self.of("W") - W / v * self.of("v")) / v
        if name not in (*COMPOSITIONS, *RELATIVE):
            return self.of(name)
        total = fraction_from(
            self.equations, "W", OUTPUTS["W"](self.equations, self.solved), self.s.p
        )
        all_vapour = Solution(*self.solved[:7])._replace(x=total)
        as_gas = GasTangents(
            self.gradients, self.equations, all_vapour, DewAndWetBulb(**self.bulbs)
        )
        d_total = self.of("W") / as_gas.of("W")[2]
        return chain(list(as_gas.of(name)), [self.p, self.T, d_total])
