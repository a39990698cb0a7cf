"""Newton's method inside a formula, for one unknown or two. Its roots can be differentiated.

A step is itself a formula, so floats, arrays and machine code all run the one in `_next_point`.
"""

from collections.abc import Callable, Hashable, Sequence
from functools import cached_property, lru_cache, reduce
from math import nan
from typing import cast

from .calculus import differentiate
from .elementwise import absolute
from .expression import Expr, Num, apply, is_constant, operand, slot
from .functions import maximum, where
from .lowering import lower
from .programs import loop_results
from .runtime import loop_on_floats
from .substitution import Block, closed, in_slots, substitute, written_out

# The step that meets this is still applied, so the error left is about its square.
_TOLERANCE = 1e-7
# Short steps cannot jump over the unstable part of an isotherm.
_LARGEST_STEP = 0.3
_MOST_STEPS = 80

_Matrix = Sequence[Sequence[Num]]


def root(function: Callable[[Num], Num], start: Num) -> Num:
    """The positive x with function(x) = 0, by Newton's method; NaN where none is found.

    The function must rise all the way from `start` to the root. That is what keeps a density
    solve on its own branch: it gives NaN at a spinodal rather than jump to the other phase.

    Parameters
    ----------
    function
        A formula of one argument.
    start
        The first guess, which must be positive.

    Returns
    -------
    float or Expr
        The root. It can be differentiated like any other formula.
    """
    return _solve(lambda x: [function(x)], [start])[0]


def root_of_pair(
    function: Callable[[Num, Num], tuple[Num, Num]], start: tuple[Num, Num]
) -> tuple[Num, Num]:
    """The positive x and y at which both results of function(x, y) are zero.

    As for `root`, the first result must rise with x. The second must rise with y while x moves
    to hold the first constant.
    """
    x, y = _solve(function, start)
    return x, y


def _solve(function: Callable[..., Sequence[Num]], start: Sequence[Num]) -> list[Num]:
    unknowns = [Expr() for _ in start]
    residuals, constants = closed(unknowns, [operand(value) for value in function(*unknowns)])
    equations = _equations(cast("Hashable", residuals))
    args = [*map(operand, start), *constants]
    return [equations.result(position, args) for position in range(len(start))]


def _next_point(point: Sequence[Num], residuals: Sequence[Num], jacobian: _Matrix) -> list[Num]:
    """One step of Newton's method: whether another is needed, and then the new unknowns."""
    numerators, determinant = _cramer(jacobian, residuals)
    # Where a residual does not rise, the step is infinite. Its share of zero then gives NaN.
    rising = maximum(determinant, 0.0)
    if len(point) == 2:
        rising = where(jacobian[0][0] > 0.0, rising, 0.0)
    steps = [apply("divide", n, rising * x) for n, x in zip(numerators, point, strict=True)]
    size = reduce(maximum, map(absolute, steps))
    share = apply("divide", _LARGEST_STEP, maximum(size, _LARGEST_STEP))  # Of a full step.
    return [size > _TOLERANCE, *(x - x * (share * s) for x, s in zip(point, steps, strict=True))]


def _cramer(matrix: _Matrix, right: Sequence[Num]) -> tuple[Sequence[Num], Num]:
    """The solution of one linear equation or two, as numerators and their denominator."""
    if len(right) == 1:
        return right, matrix[0][0]
    ((a, b), (c, d)), (e, f) = matrix, right
    return (e * d - b * f, a * f - e * c), a * d - b * c


class _Equations(Block):
    """Residuals in slots: first the unknowns, then the constants.

    The arguments of its nodes are the start of each unknown, and then those constants.
    """

    def __init__(self, residuals: tuple[Num, ...]) -> None:
        self._residuals, self._count = residuals, len(residuals)
        self._unknowns = [slot(i) for i in range(self._count)]

    @cached_property
    def _jacobian(self) -> _Matrix:
        columns = [differentiate(self._residuals, {x: 1.0}) for x in self._unknowns]
        return list(zip(*columns, strict=True))

    @cached_property
    def _step(self) -> list[Num]:
        return _next_point(self._unknowns, self._residuals, self._jacobian)

    @cached_property
    def _loop(self) -> tuple[tuple[Num, ...], list[Expr]]:
        """The step written out, and the parts of it that can be computed before the loop."""
        return closed(self._unknowns, lower(self._step))

    def result(self, position: int, args: Sequence[Num]) -> Num:
        if any(type(arg) is Expr for arg in args):
            return self._node(position, args)

        def step(*values: Num) -> list[Num]:
            return substitute(self._step, in_slots(values))

        unfinished, *point = loop_on_floats(step, _MOST_STEPS, self._count, *args)
        return nan if unfinished else point[position]

    def slope(self, position: int, args: Sequence[Num], slopes: Sequence[Num]) -> Num:
        """By the implicit function theorem, so that the iterations are not differentiated."""
        count = self._count
        point = [self.result(i, args) for i in range(count)]
        at_root, seeds = in_slots([*point, *args[count:]]), {}
        for i in range(count, len(args)):
            if not is_constant(slopes[i], 0.0):
                seeds[slot(i)], at_root[slot(-i)] = slot(-i), slopes[i]
        numerators, determinant = _cramer(self._jacobian, differentiate(self._residuals, seeds))
        return -apply("divide", *substitute([numerators[position], determinant], at_root))

    def expanded(self, position: int, args: Sequence[Num]) -> Num:
        body, invariants = self._loop
        constants = substitute(invariants, written_out(self, *args))
        unfinished, *point = loop_results(body, [*args[: self._count], *constants], _MOST_STEPS)
        return where(unfinished, nan, point[position])


@lru_cache(maxsize=256)
def _equations(residuals: tuple[Num, ...]) -> _Equations:
    """Formulas share most of their roots, such as that of the density."""
    return _Equations(residuals)
