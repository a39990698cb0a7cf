"""The engine of a model that gives only some of the quantities."""

from collections.abc import Sequence
from math import nan

from ..symbolic.elementwise import Values, filled
from . import status as st
from .engine import ModelEngine
from .status import Request, Solution


class PartialEngine(ModelEngine):
    """What the model does not offer is NaN, and fixes no state."""

    def solve(self, request: Request, *inputs: Values) -> Solution:
        if self.physics.offered.issuperset(request.inputs):
            return super().solve(request, *inputs)
        return st.unsolved(filled(inputs[0], st.NOT_COVERED), request)

    def output(self, name: str, request: Request, solution: Solution) -> Values:
        if name in self.physics.offered:
            return super().output(name, request, solution)
        return filled(solution.T, nan)

    def outputs(
        self, names: Sequence[str], request: Request, solution: Solution
    ) -> tuple[Values, ...]:
        return tuple(self.output(name, request, solution) for name in names)
