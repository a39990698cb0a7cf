"""How far each quantity moves, to first order, when each of a model's doubts comes true.

A tangent has a column for each state. Its rows are the change per kelvin, the change per unit of
x, and then the change that each doubt makes at fixed T, p and x. Holding the caller's inputs fixed
instead gives the moves of T and x, and so of everything else. No state is solved again.
"""

from collections.abc import Sequence
from copy import copy
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np

from ..constants import TRIPLE_TEMPERATURE
from ..quantities import TRANSPORT
from ..symbolic.elementwise import Floats, Values
from .outputs import OUTPUTS
from .pairs import COMPOSITIONS, RELATIVE
from .saturation import Air
from .status import Bulbs, Request, Solution

_STEP = 1e-4  # Relative, in T and p: small, yet second differences keep six digits.
_X_STEP = 1e-7
_SHARE = 1e-3  # Of a doubt; so little of it acts linearly.
_STENCIL = np.array([(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, -1)])


def uncertainties(
    air: Air, request: Request, names: Sequence[str], s: Solution, bulbs: Bulbs
) -> tuple[Values, ...]:
    tangents = _Tangents(air, s, bulbs, moves_T=request.first != "T")
    of = cache(tangents.of)
    # In dry air a humidity says only that x is zero, even where its slope is undefined.
    a, b = (
        np.where((s.x == 0.0) & (name in (*COMPOSITIONS, *RELATIVE)), of("x_w"), of(name))
        for name in (request.first, request.second)
    )
    determinant = a[0] * b[1] - a[1] * b[0]
    dT, dx = (
        (b[2:] * a[1] - a[2:] * b[1]) / determinant,
        (a[2:] * b[0] - b[2:] * a[0]) / determinant,
    )

    def combined(name: str) -> Values:
        if name in TRANSPORT or name not in OUTPUTS:
            return s.T * np.nan
        if name in (request.first, request.second):
            return s.T * 0.0
        tangent = of(name)
        moves = tangent[2:] + sum(
            np.where(move == 0.0, 0.0, slope * move)
            for slope, move in zip(tangent, (dT, dx), strict=False)
        )
        return np.asarray(np.sqrt(np.sum(moves**2, axis=0)))

    return tuple(map(combined, names))


class _Shifts(NamedTuple):
    """Each doubt's change in molar properties at fixed T, p and x."""

    v: Floats
    h: Floats
    s: Floats
    cp: Floats
    cv: Floats
    exponent: Floats
    """Of the isentropic exponent, relatively."""


class _Tangents:
    def __init__(self, air: Air, s: Solution, bulbs: Bulbs, moves_T: bool) -> None:
        self.air, self.s, self.kernels, self.moves_T = air, s, air.kernels, moves_T
        self.bulbs = bulbs._asdict()
        self.T, self.p, self.x = (np.asarray(values) for values in (s.T, s.p, s.x))
        self.doubts, self.R = air.kernels.model._doubts, air.kernels.model.gas_constant

    def of(self, name: str) -> Floats:
        if name in self.bulbs:
            known = self.bulbs[name]
            T = np.asarray(OUTPUTS[name](self.air, self.s) if known is None else known)
            return self._dew_point(T) if name == "T_dp" else self._wet_bulb(T)
        value = OUTPUTS[name](self.air, self.s)
        rows = np.array([(OUTPUTS[name](air, s) - value) / step for air, s, step in self._nearby])
        if name == "enhancement_factor":
            rows[2:] = value * (self._saturation_shifts[0] - self._saturation_shifts[1])
        return rows

    def _T_step(self, T: Floats) -> Floats:
        """Away from freezing, where saturation steps."""
        return np.where((T < TRIPLE_TEMPERATURE) & (not self.air.supercooled), -1e-3, 1e-3)

    @cached_property
    def _nearby(self) -> list[tuple[Air, Solution, Values]]:
        """For each row: the model and the states after a small step, and the size of that step."""
        s, air = self.s, self.air
        dT, dx = self._T_step(self.T), np.where(self.x < 0.5, _X_STEP, -_X_STEP)
        warmer = s._replace(T=s.T + dT)
        if self.moves_T:
            warmer = warmer._replace(x_sat=air.saturation(warmer.T, s.p))
        steps: list[tuple[Air, Solution, Values]] = []
        for moved, step in ((warmer, dT), (s._replace(x=s.x + dx), dx)):
            v, h = self.kernels.volume_and_enthalpy(moved.T, moved.p, moved.x)
            steps.append((air, moved._replace(v=v, h=h), step))
        for row in range(len(self.doubts)):
            v, h, *_ = shifts = _Shifts(*(_SHARE * values[row] for values in self._gas_shifts))
            x_sat = s.x_sat * (1.0 + _SHARE * self._saturation_shifts[0][row])
            moved = s._replace(v=s.v + v, h=s.h + h, x_sat=x_sat)
            steps.append((self._shifted(shifts, self.doubts[row].molar_mass), moved, _SHARE))
        return steps

    def _shifted(self, shifts: _Shifts, molar_mass: float) -> Air:
        """Kernels that answer for these states alone, with the shifts applied."""
        x, kernels, unshifted = self.x, self.kernels, self._unshifted
        moved: Any = copy(kernels)
        moved.M_a = kernels.M_a * (1.0 + _SHARE * molar_mass)
        lighter = 1.0 / (1.0 + (1.0 - x) * (moved.M_a - kernels.M_a) / self._molar_mass)
        speed = np.sqrt((1.0 + shifts.exponent) * (1.0 + shifts.v / self.s.v) * lighter)

        def compression(*state: Values) -> tuple[Values, ...]:
            cv, exponent, speed_of_sound = unshifted(kernels.compression)
            return cv + shifts.cv, exponent * (1.0 + shifts.exponent), speed_of_sound * speed

        moved.gas = {"s": lambda *state: unshifted(kernels.gas["s"]) + shifts.s}
        moved.cp, moved.compression = lambda *state: unshifted(kernels.cp) + shifts.cp, compression
        moved.enhancement = (lambda T, p: T * np.nan,) * 2  # `of` has it more cheaply.
        return self.air._replace(kernels=moved)

    @cached_property
    def _unshifted(self) -> Any:
        return cache(lambda kernel: kernel(self.T, self.p, self.x))

    @cached_property
    def _molar_mass(self) -> Floats:
        return np.asarray((1.0 - self.x) * self.kernels.M_a + self.x * self.kernels.M_w)

    def _doubts_at(self, T: Floats, p: Floats, x: Floats) -> tuple[Floats, Floats, Floats]:
        """v and h, and by field of `Doubt.of_gas` and by doubt, its values."""
        v, h = np.array(self.kernels.volume_and_enthalpy(T, p, x))
        values = np.array(self.kernels.gas_doubts(T, p, x, 1.0 / v))
        return v, h, values.reshape(len(self.doubts), -1, *v.shape).swapaxes(0, 1)

    @cached_property
    def _gas_shifts(self) -> _Shifts:
        return self._shifts_at(self.T, self.x)

    def _shifts_at(self, T: Floats, x: Floats) -> _Shifts:
        """From differences of the shift in Gibbs energy."""
        dT, dp = _STEP * T, _STEP * self.p
        Ts, ps = T + _STENCIL[:, :1] * dT, self.p + _STENCIL[:, 1:] * dp
        v, h, (gibbs, enthalpy, heat_capacity, entropy) = self._doubts_at(Ts, ps, x)
        g = (self.R * Ts * gibbs).swapaxes(0, 1)
        g_T, g_p = (g[1] - g[2]) / (2.0 * dT), (g[3] - g[4]) / (2.0 * dp)
        bend_T, bend_p, bend_both = (g[i] + g[i + 1] - 2.0 * g[0] for i in (1, 3, 5))
        d_cp = -T * bend_T / dT**2 + heat_capacity[:, 0]
        d_v_T, d_v_p = (bend_both - bend_T - bend_p) / (2.0 * dT * dp), bend_p / dp**2
        cp, v_T, v_p = (
            (h[1] - h[2]) / (2.0 * dT),
            (v[1] - v[2]) / (2.0 * dT),
            (v[3] - v[4]) / (2.0 * dp),
        )
        # cv = cp + T v_T^2/v_p, and the isentropic exponent is -(cp/cv) v/(p v_p).
        d_cv = d_cp + T * v_T / v_p * (2.0 * d_v_T - v_T * d_v_p / v_p)
        exponent = d_cp / cp - d_cv / (cp + T * v_T**2 / v_p) + g_p / v[0] - d_v_p / v_p
        d_s = enthalpy[:, 0] / T - g_T
        return _Shifts(g_p, g[0] + T * d_s, d_s + entropy[:, 0], d_cp, d_cv, exponent)

    @cached_property
    def _saturation_shifts(self) -> tuple[Floats, Floats]:
        return self._saturation_shifts_at(self.T, np.asarray(self.s.x_sat))

    def _saturation_shifts_at(self, T: Floats, x_s: Floats) -> tuple[Floats, Floats]:
        """Each doubt's relative change in x at saturation, and in the vapour pressure."""
        fields = self.air.at(self.kernels.water_doubts, T, self.p, outputs=2 * len(self.doubts))
        of_pressure, of_fugacity = np.array(fields[::2]), np.array(fields[1::2])
        x = np.where(x_s < 1.0, x_s, np.nan)
        dx = 1e-3 * x * (1.0 - x)
        xs = x + _STENCIL[:3, :1] * dx
        shift = self._doubts_at(T, self.p, xs)[2][0].swapaxes(0, 1)
        in_gas = shift[0] + (1.0 - x) * (shift[1] - shift[2]) / (2.0 * dx)
        # d ln(fugacity)/d ln x. It is 1 in a trace of water, where differences would be noise.
        g = np.asarray(self.kernels.gibbs(T, self.p, xs)) / (self.R * T)
        stiffness = np.where(x < 1e-5, 1.0, 1e3 * (g[1] + g[2] - 2.0 * g[0]) / dx)
        return np.where(x_s < 1.0, (of_fugacity - in_gas) / stiffness, of_pressure), of_pressure

    def _dew_point(self, T_dp: Floats) -> Floats:
        dT = self._T_step(T_dp)
        slope = np.log(self.air.saturation(T_dp + dT, self.p) / self.x) / dT
        shifts = self._saturation_shifts_at(T_dp, self.x)[0]
        return np.asarray(np.vstack([0.0 * slope, 1.0 / self.x, -shifts]) / slope)

    def _wet_bulb(self, T_wb: Floats) -> Floats:
        """From the balance saturated (1 - x) = (h - x h_c)(1 - x_s), as in the kernels."""
        x, h, dT = self.x, np.asarray(self.s.h), self._T_step(T_wb)
        both = np.concatenate([T_wb, T_wb + dT]), np.tile(self.p, 2)
        terms = self.air.at(self.kernels.wet_bulb_terms, *both, outputs=3)
        x_s, saturated, h_c = np.array(terms).reshape(3, 2, -1)
        balance = saturated * (1.0 - x) - (h - x * h_c) * (1.0 - x_s)
        x_s, saturated, h_c = x_s[0], saturated[0], h_c[0]

        drier = self.kernels.volume_and_enthalpy(T_wb, self.p, x_s * (1.0 - _STEP))[1]
        latent = (saturated + x_s * h_c - drier) / (_STEP * x_s) - h_c
        d_x_s = x_s * self._saturation_shifts_at(T_wb, x_s)[0]
        d_saturated = self._shifts_at(T_wb, x_s).h + latent * d_x_s
        d_h = np.array([(s.h - h) / step for _, s, step in self._nearby])
        rows = -d_h * (1.0 - x_s)
        rows[1] += h_c * (1.0 - x_s) - saturated
        rows[2:] += d_saturated * (1.0 - x) + (h - x * h_c) * d_x_s
        return np.asarray(-rows * dT / (balance[1] - balance[0]))
