"""Solves a block of states for one model, checks the result, and reads properties off it."""

from functools import partial
from math import inf, nan
from sys import float_info
from typing import Protocol

from ..constants import COLDEST_ICE, COLDEST_STATED_LIQUID, CRITICAL_TEMPERATURE
from ..symbolic import Num
from ..symbolic.elementwise import amend, at_least, choose, filled, is_nan, negate
from . import status as st
from .fog import fixes_fog, solve_fog
from .kernels import Kernels
from .lines import X_TOLERANCE, fraction_of_saturation
from .outputs import OUTPUTS
from .pairs import LINES, RELATIVE, solve_pair
from .physics import Physics
from .saturation import Air
from .status import Request, Solution

# Rounding error that is forgiven at saturation (relative) and at dryness (absolute).
SATURATED = 1.0 + 1e-9
_DRY = -1e-15

_LARGEST, _SMALLEST = float_info.max, float_info.min
_HUMIDITIES = ("RH", "degree_of_saturation", "W", "x_w", "q", "p_w")
_LIMITS = {
    **dict.fromkeys(_HUMIDITIES, (_DRY, _LARGEST)),
    **dict.fromkeys(("x_w", "q"), (_DRY, 1.0)),
    **dict.fromkeys(("p", "v"), (_SMALLEST, _LARGEST)),
    **dict.fromkeys(("h", "s"), (-_LARGEST, _LARGEST)),
    **dict.fromkeys(("T_dp", "T_wb"), (COLDEST_ICE, CRITICAL_TEMPERATURE)),
}


def input_limits(model: Physics, name: str) -> tuple[float, float]:
    return model.T_limits if name == "T" else _LIMITS[name]


def unsolved(status: Num, request: Request) -> Solution:
    fog = nan if request.supersaturated == "fog" else 0.0
    return Solution(status, nan, nan, nan, nan, nan, nan, fog, fog)


class Engine(Protocol):
    """Arguments are floats, or one-dimensional arrays of one length."""

    def solve(self, request: Request, p: Num, a: Num, b: Num) -> Solution: ...

    def output(self, name: str, request: Request, solution: Solution) -> Num: ...


class ModelEngine:
    def __init__(self, model: Physics) -> None:
        self.model, self.kernels = model, Kernels(model)

    def _air(self, request: Request) -> Air:
        return Air(self.kernels, request.supercooled, request.supersaturated == "metastable")

    def output(self, name: str, request: Request, solution: Solution) -> Num:
        solved = solution.status <= st.OUT_OF_RANGE
        return amend(solved, nan, partial(OUTPUTS[name], self._air(request)), solution)

    def solve(self, request: Request, p: Num, a: Num, b: Num) -> Solution:
        valid: Num = True
        for name, value in (("p", p), (request.first, a), (request.second, b)):
            low, high = input_limits(self.model, name)
            valid = valid & (value >= low) & (value <= high)
        if valid is True or (valid is not False and valid.all()):
            return self._solve_valid(request, p, a, b)
        refusal = choose(is_nan(p) | is_nan(a) | is_nan(b), st.MISSING, st.INVALID_INPUT)
        solve = partial(self._solve_valid, request)
        return Solution(*amend(valid, unsolved(refusal, request), solve, p, a, b))

    def _solve_valid(self, request: Request, p: Num, a: Num, b: Num) -> Solution:
        first, second = request.first, request.second
        a = at_least(a, 0.0) if first in _HUMIDITIES else a
        b = at_least(b, 0.0) if second in _HUMIDITIES else b
        air = self._air(request)
        solution = self._solve_gas(air, first, second, p, a, b)
        if request.supersaturated == "fog" and fixes_fog(first, second):
            foggy = solution.status == st.SUPERSATURATED
            fog = partial(solve_fog, air, first, second)
            solution = Solution(*amend(foggy, solution, fog, p, a, b))

        model, T, status = self.model, solution.T, solution.status
        coldest, hottest = model.T_range
        if request.supercooled:
            coldest = max(coldest, COLDEST_STATED_LIQUID)
        inside = (T >= coldest) & (T <= hottest) & (p >= model.p_range[0]) & (p <= model.p_range[1])
        fine = inside & (status == st.OK)
        if fine is True or (fine is not False and fine.all()):
            return solution
        # The slack lets a solved temperature sit on a limit.
        coldest, hottest = model.T_limits
        allowed = (T >= coldest - 1e-6) & (T <= hottest + 1e-6)
        marked = choose(inside, st.OK, choose(allowed, st.OUT_OF_RANGE, st.NO_SOLUTION))
        status = choose(status == st.OK, marked, status)
        solved, blank = status <= st.OUT_OF_RANGE, unsolved(status, request)
        kept = (choose(solved, *pair) for pair in zip(solution[1:], blank[1:], strict=True))
        return Solution(status, *kept)

    def _solve_gas(self, air: Air, first: str, second: str, p: Num, a: Num, b: Num) -> Solution:
        if first == "T" and second in RELATIVE:
            T, x_sat, status = a, air.saturation(a, p), filled(p, st.OK)
            x = fraction_of_saturation(second, b, x_sat)
        else:
            T, x, status = solve_pair(air, first, second, p, a, b)
            x_sat = air.saturation(T, p)

        doubtful = negate((x <= x_sat) & (x <= 1.0) & (status == st.OK))
        slack = X_TOLERANCE if second in LINES else 0.0
        x, status = amend(doubtful, (x, status), partial(_judge, air, slack), x, x_sat, status)
        for name, value in ((first, a), (second, b)):
            if name in RELATIVE and not air.metastable:
                x, status = amend(value > SATURATED, (x, status), _too_wet, x)

        v, h = self.kernels.volume_and_enthalpy(T, p, x)
        no_gas = negate((v > 0.0) & (v < inf) & (abs(h) < inf)) & (status == st.OK)
        return Solution(choose(no_gas, st.NO_SOLUTION, status), T, p, x, x_sat, v, h)


def _too_wet(x: Num) -> tuple[Num, Num]:
    return x * nan, filled(x, st.SUPERSATURATED)


def _judge(air: Air, slack: float, x: Num, x_sat: Num, status: Num) -> tuple[Num, Num]:
    """Settle x and the status where x is not plainly within saturation."""
    limit = choose(x_sat > 1.0, 1.0, x_sat)
    rounded = (x > limit) & (x <= limit * SATURATED + slack)
    x = choose(rounded, limit, x)
    verdict = choose(x > 1.0, st.ABOVE_BOILING, choose(is_nan(x), st.NO_SOLUTION, st.OK))
    if not air.metastable:
        verdict = choose((x > x_sat) & (x <= 1.0), st.SUPERSATURATED, verdict)
        verdict = choose(is_nan(x_sat) & (x > 0.0), st.NO_SOLUTION, verdict)
    status = choose(status == st.OK, verdict, status)
    return choose(status == st.OK, x, nan), status
