"""Exact derivatives of every quantity with respect to a state's three inputs.

A tangent has a column for each state, and a row for each of p, T and the water content. Each
formula is differentiated on the branch that its state lies on, so nothing steps out of the domain
or across a jump. The tangents of the inputs then change the variables. No state is solved again.
"""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import NamedTuple, TypeVar, cast

import numpy as np

from ..constants import TRIPLE_TEMPERATURE
from ..symbolic import Kernel, Num, where
from ..symbolic.calculus import partials
from ..symbolic.elementwise import Flags, Floats, Values, amend, choose
from .kernels import ByPhase, Kernels
from .outputs import OUTPUTS
from .pairs import COMPOSITIONS, RELATIVE, fraction_from
from .saturation import T_TOLERANCE, Air
from .status import OK, Bulbs, Request, Solution

# Dry air is taken as a trace of water, where the entropy of mixing has a slope without bound.
# These stand in for zero and infinity, so that their products have the right limits.
_TRACE, _STEEP, _INFINITE = 1e-90, 1e60, 1e30
_Result = TypeVar("_Result")


class _EitherPhase(NamedTuple):
    """Stands in for `Air` while an output is traced, with the phase as a symbol."""

    kernels: Kernels
    ice: Num

    def at(self, formulas: ByPhase[Num], *args: Num) -> Num:
        return where(self.ice > 0.0, formulas[True](*args), formulas[False](*args))


def _gradient(formula: Callable[..., Num]) -> Kernel[tuple[Values, ...]]:
    return Kernel(lambda *symbols: partials(formula(*symbols), symbols))


class Gradients:
    """A model's partial derivatives, compiled as they are first needed."""

    def __init__(self, kernels: Kernels) -> None:
        def output(name: str, ice: Num, *fields: Values) -> Values:
            return OUTPUTS[name](cast("Air", _EitherPhase(kernels, ice)), Solution(OK, *fields))

        # The second of each pair is for fog, which has more fields.
        self.outputs = {
            name: (_gradient(partial(output, name)), _gradient(partial(output, name)))
            for name in OUTPUTS
        }
        self.gas = {name: _gradient(kernel) for name, kernel in kernels.gas.items()}
        self.saturation, self.condensed_enthalpy = (
            (_gradient(liquid), _gradient(ice))
            for liquid, ice in (kernels.saturation, kernels.condensed_enthalpy)
        )

    def by_inputs(
        self, air: Air, request: Request, names: Sequence[str], s: Solution, bulbs: Bulbs
    ) -> tuple[Values, ...]:
        """For each name in turn, its slopes in p, the first input and the second."""

        def slopes(kind: type[_Gas], s: Solution, bulbs: Bulbs) -> tuple[Values, ...]:
            return kind(self, air, s, bulbs).slopes(request, names)

        fog = np.broadcast_to(s.condensate, np.shape(s.p)) > 0.0
        result = amend(~fog, (np.nan,) * (3 * len(names)), slopes, _Gas, s, bulbs)
        return amend(fog, result, slopes, _Fog, s, bulbs)


def _run(function: Callable[..., _Result], *args: Values | Flags) -> _Result:
    """One state runs on floats, whose code is quicker to make and can be kept on disk."""
    single = np.size(args[0]) == 1
    return function(*(float(np.ravel(arg)[0]) for arg in args)) if single else function(*args)


def _times(a: Values, b: Values) -> Floats:
    """A product in which an exact zero wins over what is undefined."""
    return np.where((a == 0.0) | (b == 0.0), 0.0, a * b)


def _chain(slopes: Sequence[Values], tangents: Sequence[Floats]) -> Floats:
    return np.asarray(sum(_times(*pair) for pair in zip(slopes, tangents, strict=True)))


class _Gas:
    """Here the water content is x."""

    def __init__(self, gradients: Gradients, air: Air, s: Solution, bulbs: Bulbs) -> None:
        self.gradients, self.air, self.solved, self.bulbs = gradients, air, s, bulbs._asdict()
        self.dry = np.asarray(s.x == 0.0)
        # Outputs treat these ends as special cases, which have a value but no slope.
        inside = choose((s.x == s.x_sat) | (s.x == 1.0), np.nextafter(s.x, 0.0), s.x)
        self.s = s._replace(x=choose(self.dry, _TRACE, inside))
        self.p, self.T, self.water = (np.outer(row, np.ones(len(self.dry))) for row in np.eye(3))
        self._fields = {"p": self.p, "T": self.T, "x": self.water}

    def slopes(self, request: Request, names: Sequence[str]) -> tuple[Values, ...]:
        moves = list(self._moves(request.first, request.second or "T"))
        slopes = np.concatenate([_chain(list(self.of(name)), moves) for name in names])
        size, at_end = abs(slopes), self.dry | (self.solved.x == 1.0)
        limit = np.select(
            [size > _INFINITE, size < 1.0 / _INFINITE], [slopes * np.inf, 0.0], slopes
        )
        return tuple(np.where(at_end, limit, slopes))

    def _moves(self, first: str, second: str) -> Floats:
        """The slopes of p, T and the water content (first axis) in each input (second axis)."""
        (a, a_scale), (b, b_scale) = self._held(first), self._held(second)

        def minor(i: int, j: int) -> Floats:
            return _times(a[i], b[j]) - _times(a[j], b[i])

        T = minor(2, 0), _times(b[2], a_scale), -_times(a[2], b_scale)
        water = minor(0, 1), -_times(b[1], a_scale), _times(a[1], b_scale)
        return np.array([self.p, np.array(T) / minor(1, 2), np.array(water) / minor(1, 2)])

    def _held(self, name: str) -> tuple[Floats, Values]:
        """In dry air a relative humidity says only that x is zero, even with no saturation."""
        tangent = self.of_input(name)
        dry = self.dry & (name in RELATIVE)
        return np.where(dry, self.water, tangent), np.where(dry, 1.0 / tangent[2], 1.0)

    def of_input(self, name: str) -> Floats:
        return self.of(name)

    def of(self, name: str) -> Floats:
        if name == "T":
            return self.T
        if name in self.bulbs:
            return self._bulb(name)
        tangent = self._of_output(name, self.s[1:7])
        if name in RELATIVE:
            tangent[:2, self.dry] = 0.0
        if name in ("s", "s_ha"):
            tangent[2, self.dry], tangent[2, np.asarray(self.solved.x == 1.0)] = _STEEP, -_STEEP
        return tangent

    def _of_output(self, name: str, values: Sequence[Values]) -> Floats:
        slopes = _run(self.gradients.outputs[name][isinstance(self, _Fog)], self._ice, *values)[1:]
        # The slopes of a field that the output does not use are never compiled.
        used = [i for i, slope in enumerate(slopes) if np.any(slope != 0.0)]
        tangents = [self._field(Solution._fields[i + 1]) for i in used]
        return _chain([0.0, *(slopes[i] for i in used)], [self.p, *tangents])

    @cached_property
    def _ice(self) -> Flags:
        return np.asarray((self.s.T < TRIPLE_TEMPERATURE) & (not self.air.supercooled))

    def _by_phase(
        self, formulas: ByPhase[tuple[Values, ...]], T: Values, outputs: int = 2
    ) -> tuple[Values, ...]:
        return _run(partial(self.air.at, formulas, outputs=outputs), T, self.s.p)

    def _field(self, name: str) -> Floats:
        """The tangent of a field of the solution."""
        s, gradients = self.s, self.gradients
        if name in self._fields:
            return self._fields[name]
        if name in gradients.gas:
            slopes = _run(gradients.gas[name], s.T, s.p, s.x)
            tangent = _chain(slopes, [self.T, self.p, self._field("x")])
        else:  # x_sat; and x, in fog.
            tangent = _chain(self._by_phase(gradients.saturation, s.T), [self.T, self.p])
        return self._fields.setdefault(name, tangent)

    def _bulb(self, name: str) -> Floats:
        """By the implicit function theorem. A first row is added for the bulb's own change."""
        kernels, s, known = self.air.kernels, self.s, self.bulbs[name]
        T = OUTPUTS[name](self.air, self.solved) if known is None else known
        # Pure steam's is the boiling point, where the enhancement factor ends in a kink.
        T = choose(self.solved.x == 1.0, T - 10.0 * T_TOLERANCE, T)
        d_T = np.outer([1.0, 0.0, 0.0, 0.0], np.ones(len(self.dry)))

        def field(name: str) -> Floats:
            return np.insert(self._field(name), 0, 0.0, axis=0)

        d_x_s = _chain(self._by_phase(self.gradients.saturation, T), [d_T, field("p")])
        if name == "T_dp":
            balance, residual, args = d_x_s - field("x"), kernels.dew_residual, [s.p, s.x]
        else:
            # Term by term, since the slopes of the whole residual are slow to compile.
            x_s, saturated, h_c = self._by_phase(kernels.wet_bulb_terms, T, outputs=3)
            of_gas = _run(self.gradients.gas["h"], T, s.p, x_s)
            d_h_c = _chain(self._by_phase(self.gradients.condensed_enthalpy, T), [d_T, field("p")])
            d_saturated = _chain(of_gas, [d_T, field("p"), d_x_s]) - x_s * d_h_c - h_c * d_x_s
            d_own = field("h") - s.x * d_h_c - h_c * field("x")
            balance = d_saturated * (1.0 - s.x) - saturated * field("x")
            balance += (s.h - s.x * h_c) * d_x_s - d_own * (1.0 - x_s)
            residual, args = kernels.wet_bulb_residual, [s.p, s.x, s.h]
        # In the step from ice to liquid both form together, and the temperature stays put.
        miss = amend(T == TRIPLE_TEMPERATURE, 0.0, residual[False], T, *args)
        return np.where(miss > 10.0 * T_TOLERANCE, 0.0, -balance[1:] / balance[0])


class _Fog(_Gas):
    """Here the water content is the condensate. While it melts, the frozen share replaces T."""

    def __init__(self, gradients: Gradients, air: Air, s: Solution, bulbs: Bulbs) -> None:
        super().__init__(gradients, air, s, bulbs)
        melting = (s.frozen > 0.0) & (s.frozen < 1.0)
        self.T, frozen = np.where(melting, 0.0, self.T), np.where(melting, self.T, 0.0)
        self._fields = {"p": self.p, "T": self.T, "condensate": self.water, "frozen": frozen}

    def of(self, name: str) -> Floats:
        if name == "RH":
            return 0.0 * self.p
        return self.T if name in self.bulbs else self._of_output(name, self.s[1:])

    def of_input(self, name: str) -> Floats:
        """A humidity gives the total water, as if it were all vapour."""
        if name not in (*COMPOSITIONS, *RELATIVE):
            return self.of(name)
        total = fraction_from(self.air, "W", OUTPUTS["W"](self.air, self.solved), self.s.p)
        all_vapour = Solution(*self.solved[:7])._replace(x=total)
        as_gas = _Gas(self.gradients, self.air, all_vapour, Bulbs(**self.bulbs))
        d_total = self.of("W") / as_gas.of("W")[2]
        return _chain(list(as_gas.of(name)), [self.p, self.T, d_total])
