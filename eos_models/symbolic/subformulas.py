"""Long formulas that are traced and differentiated only once, however often they are used."""

from collections.abc import Callable, Hashable, Sequence
from functools import cache, lru_cache, wraps
from typing import ParamSpec, cast

from .calculus import differentiate
from .expression import Expr, Num, in_order, is_constant, node, operand, slot
from .lowering import lower
from .substitution import Block, in_slots, substitute, written_out
from .tracing import trace

_Arguments = ParamSpec("_Arguments")


def subformula(formula: Callable[_Arguments, Num]) -> Callable[_Arguments, Num]:
    """Decorator for a function of numbers alone, which is then called with them by position.

    Each call is one node of a graph, so the formulas around it are quick to trace. They also run
    faster, since derivatives in any direction share the function's partial derivatives.
    """
    several = subformulas(lambda *args: [cast("Callable[..., Num]", formula)(*args)])
    return cast("Callable[_Arguments, Num]", wraps(formula)(lambda *args: several(*args)[0]))


def subformulas(formula: Callable[..., Sequence[Num]]) -> Callable[..., list[Num]]:
    """As `subformula`, for a function with several results."""

    @cache
    def traced(arity: int) -> _Subformula:
        return _Subformula(trace(formula, arity).outputs)

    def call(*args: Num) -> list[Num]:
        block, operands = traced(len(args)), [operand(arg) for arg in args]
        return [block.result(position, operands) for position in range(len(block.outputs))]

    return call


def set_apart(value: Num, given: Sequence[Num] = ()) -> Num:
    """The same value, computed by a function of its own that is generated when first needed.

    This suits a long branch that few states take, or a long part of several formulas. It shares
    no terms with the formula around it, except those that it is `given`.
    """
    if type(value) is not Expr:
        return value
    known = [item for item in given if type(item) is Expr]
    symbols = [*known, *(item for item in in_order([value], set(known)) if not item.args)]
    (body,) = substitute([value], {item: slot(i) for i, item in enumerate(symbols)})
    return _apart(cast("Hashable", body)).result(0, symbols)


class _Subformula(Block):
    """A traced function, or one of its partial derivatives. The `outputs` are in slots."""

    def __init__(
        self, outputs: list[Num], function: "_Subformula | None" = None, by: tuple[int, ...] = ()
    ) -> None:
        """It is the derivative of `function` in the arguments at the positions `by`."""
        self.outputs, self._function, self._by = outputs, function or self, by
        self._derivatives: dict[tuple[int, ...], _Subformula] = (
            {(): self} if function is None else {}
        )
        self._lowered: dict[Expr, Num] = {}

    def partial(self, by: tuple[int, ...]) -> "_Subformula":
        """The positions are sorted, so that a mixed derivative is found only once."""
        if by not in self._derivatives:
            outputs = differentiate(self.partial(by[:-1]).outputs, {slot(by[-1]): 1.0})
            self._derivatives.setdefault(by, _Subformula(outputs, self, by))
        return self._derivatives[by]

    def lowered(self, output: Num) -> Num:
        """The function and its derivatives have most of their nodes in common."""
        return lower([output], self._lowered)[0]

    def result(self, position: int, args: Sequence[Num]) -> Num:
        output = self.outputs[position]
        if type(output) is Expr and any(type(arg) is Expr for arg in args):
            return self._node(position, args)
        return substitute([output], in_slots(args))[0]

    def slope(self, position: int, args: Sequence[Num], slopes: Sequence[Num]) -> Num:
        total: Num = 0.0
        for i, slope in enumerate(slopes):
            if not is_constant(slope, 0.0):
                partial = self._function.partial(tuple(sorted((*self._by, i))))
                total += partial.result(position, args) * slope
        return total

    def expanded(self, position: int, args: Sequence[Num]) -> Num:
        replacements = written_out(self._function, *args)
        return substitute([self._function.lowered(self.outputs[position])], replacements)[0]


class _Apart(_Subformula):
    def expanded(self, position: int, args: Sequence[Num]) -> Num:
        return node("apart", tuple(args), (self.outputs[position],))


@lru_cache(maxsize=256)
def _apart(body: Num) -> _Apart:
    return _Apart([body])
