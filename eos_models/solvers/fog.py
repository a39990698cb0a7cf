"""Supersaturated air at equilibrium: saturated gas that carries the excess as liquid or ice."""

from functools import partial
from math import nan

from ..constants import TRIPLE_TEMPERATURE
from ..symbolic.elementwise import Mask, Values, choose, filled, replace_where
from ..symbolic.roots import FOUND
from . import status as st
from .inputs import RELATIVE
from .lines import Line, fraction_of_saturation, line_of
from .pairs import fraction_from
from .saturation import BETWEEN_PHASES, Equations, dew_point, root_over_phases
from .status import Solution

_POSITION = {"v": 0, "h": 1, "s": 2}


def condensate_property(
    equations: Equations, kind: str, T: Values, p: Values, x_s: Values, frozen: Values
) -> Values:
    """Molar v, h or s of condensate of which a share is ice."""

    def share_of(ice: bool, share: Values, *args: Values) -> Values:
        return share * equations.kernels.condensate[ice](*args)[_POSITION[kind]]

    liquid = replace_where(frozen < 1.0, 0.0, partial(share_of, False), 1.0 - frozen, T, p, x_s)
    return liquid + replace_where(frozen > 0.0, 0.0, partial(share_of, True), frozen, T, p, x_s)


def solve_fog(
    equations: Equations, first: str, second: str, p: Values, a: Values, b: Values
) -> Solution:
    if first == "T":
        T, found, frozen = a, filled(p, True), filled(p, nan)
        if second in RELATIVE:
            total = fraction_of_saturation(second, b, equations.saturation(T, p))
        else:
            total = fraction_from(equations, second, b, p)
    else:
        total = fraction_from(equations, first, a, p)
        T, found, frozen = _temperature(equations, line_of(equations, second, b, p), p, total)
    return fog_state(equations, T, p, total, frozen, found)


def fog_state(
    equations: Equations, T: Values, p: Values, total: Values, frozen: Values, found: Mask
) -> Solution:
    """`total` is the mole fraction of all the water. `frozen` is NaN unless the fog is melting."""
    is_ice = (T < TRIPLE_TEMPERATURE) & (not equations.supercooled)
    frozen = choose(frozen == frozen, frozen, choose(is_ice, 1.0, 0.0))
    x = equations.saturation(T, p)
    v, h = equations.kernels.volume_and_enthalpy(T, p, x)
    condensate = _excess(choose(total < 1.0, total, nan), x) / (1.0 - x)
    condensate = condensate * equations.kernels.M_w / equations.kernels.M_a
    status = choose(found & (v > 0.0) & (condensate >= 0.0), st.OK, st.NO_SOLUTION)
    return Solution(status, T, p, x, x, v, h, condensate, frozen)


def _excess(total: Values, x_s: Values) -> Values:
    """Moles of condensate for each mole of gas."""
    return (total - x_s) / (1.0 - total)


def _temperature(
    equations: Equations, line: Line, p: Values, total: Values
) -> tuple[Values, Mask, Values]:
    """T, whether it was found, and the frozen share where ice and liquid coexist (else NaN)."""

    def mismatch(
        ice: bool, frozen: float, T: Values, line: Line, p: Values, total: Values
    ) -> Values:
        x = equations.kernels.saturation[ice](T, p)
        condensed = condensate_property(equations, line.kind, T, p, x, filled(p, frozen))
        return (
            line.residual(equations, T, p, x) + _excess(total, x) * condensed
        ) / line.slope_in_T(T, p)

    def melting(T: Values, line: Line, p: Values, total: Values) -> Values:
        as_liquid, as_ice = (mismatch(False, frozen, T, line, p, total) for frozen in (0.0, 1.0))
        return as_liquid / (as_liquid - as_ice)

    def of_one_phase(ice: bool, T: Values, line: Line, p: Values, total: Values) -> Values:
        return mismatch(ice, float(ice), T, line, p, total)

    dew = dew_point(equations, p, total)
    T, outcome = root_over_phases(equations, of_one_phase, dew, dew, line, p, total)
    frozen = replace_where(outcome == BETWEEN_PHASES, nan, melting, T, line, p, total)
    return T, (outcome == FOUND) | ((frozen >= 0.0) & (frozen <= 1.0)), frozen
