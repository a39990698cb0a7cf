"""Solves the states of a piecewise model."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from math import inf, nan

from ..solvers import status as st
from ..solvers.checks import ON_PRESSURE_LIMIT
from ..solvers.engine import Engine
from ..solvers.status import DewAndWetBulb, Request, Solution
from ..states.solver import Model, solver_of
from ..symbolic.elementwise import Mask, Values, absolute, choose, filled, is_nan, replace_where

_ROUNDING = 1e-9
Span = tuple[float, float]


class PiecewiseEngine:
    """Hands each state to its member's engine, since members differ even in their molar masses."""

    def __init__(
        self, model: Model, edges: Sequence[float], verified: tuple[Span, Span] | None
    ) -> None:
        """`edges` are the pressures at which a piece starts or ends.

        `verified` has the ranges of T and RH that the selection was made for.
        """
        self.model, self.edges, self.verified = model, edges, verified

    def solve(self, request: Request, *inputs: Values) -> Solution:
        solve = self._at_pressure if request.leading == "p" else self._by_every_member
        solution = solve(request, *inputs)
        if self.verified is None or not request.second:
            return solution
        inside: Mask = True
        RH = self.output("RH", request, solution)
        for value, (low, high) in zip((solution.T, RH), self.verified, strict=True):
            inside = inside & (value >= low - _ROUNDING) & (value <= high + _ROUNDING)
        marked = choose(inside, st.OK, st.OUT_OF_RANGE)
        solved = solution.status <= st.OUT_OF_RANGE
        return solution._replace(status=choose(solved, marked, solution.status))

    def _at_pressure(self, request: Request, *inputs: Values) -> Solution:
        p = inputs[0]
        refusal = choose((p > 0.0) & (p < inf), st.NOT_COVERED, st.INVALID_INPUT)
        result = st.unsolved(choose(is_nan(p), st.MISSING, refusal), request)
        for used, member in self.model.models_at(p):
            solve = partial(solver_of(member).engine.solve, request)
            result = replace_where(used, result, solve, *inputs)
        return Solution(*result)

    def _by_every_member(self, request: Request, *inputs: Values) -> Solution:
        """A member's answer counts if its pressure is in that member's own range.

        Properties jump at a boundary, so inputs near one may fit on both sides or on neither.
        """
        result = st.unsolved(filled(inputs[0], st.NO_SOLUTION), request)
        answers, refusal = filled(inputs[0], 0.0), result.status
        for member in dict.fromkeys(member for _, member in self.model.models_at(nan)):
            found = solver_of(member).engine.solve(request, *inputs)
            p = found.p
            for edge in self.edges:
                p = choose(absolute(p - edge) <= ON_PRESSURE_LIMIT * edge, edge, p)
            own: Mask = False
            for used, other in self.model.models_at(p):
                own = own | used if other == member else own
            pairs = zip(found._replace(p=p), result, strict=True)
            result = Solution(*(choose(own, *pair) for pair in pairs))
            answers = answers + choose(found.status == st.INDETERMINATE, 2.0, choose(own, 1.0, 0.0))
            reason = choose(found.status <= st.OUT_OF_RANGE, st.NOT_COVERED, found.status)
            vague = (refusal == st.NO_SOLUTION) | (refusal == st.NOT_COVERED)
            refusal = choose(vague & (reason != st.NO_SOLUTION), reason, refusal)
        status = choose(
            answers > 1.0, st.INDETERMINATE, choose(answers > 0.0, result.status, refusal)
        )
        return st.blanked(result._replace(status=status), request)

    def outputs(
        self, names: Sequence[str], request: Request, solution: Solution
    ) -> tuple[Values, ...]:
        return self._by_member(lambda e: partial(e.outputs, names, request), len(names), solution)

    def uncertainties(
        self, names: Sequence[str], request: Request, solution: Solution, bulbs: DewAndWetBulb
    ) -> tuple[Values, ...]:
        return self._by_member(
            lambda e: partial(e.uncertainties, names, request), len(names), solution, bulbs
        )

    def derivatives(
        self, names: Sequence[str], request: Request, solution: Solution, bulbs: DewAndWetBulb
    ) -> tuple[Values, ...]:
        return self._by_member(
            lambda e: partial(e.derivatives, names, request), 3 * len(names), solution, bulbs
        )

    def _by_member(
        self,
        task: Callable[[Engine], Callable[..., tuple[Values, ...]]],
        count: int,
        solution: Solution,
        *more: DewAndWetBulb,
    ) -> tuple[Values, ...]:
        result: tuple[Values, ...] = (nan,) * count
        for used, member in self.model.models_at(solution.p):
            result = replace_where(used, result, task(solver_of(member).engine), solution, *more)
        return result

    def output(self, name: str, request: Request, solution: Solution) -> Values:
        result: Values = nan
        for used, member in self.model.models_at(solution.p):
            result = replace_where(
                used, result, partial(solver_of(member).engine.output, name, request), solution
            )
        return result
