"""Rebuilds a graph with some of its nodes replaced."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import cast

from .expression import Expr, Num, exponents, in_order, looked_up, node, operate, slot
from .functions import power_series
from .tracing import remembered


class Block(ABC):
    """Many operations that a graph holds as one node for each result, until code is generated.

    Such a node has the operation "result", and its data are the block and the result's position.
    """

    @abstractmethod
    def result(self, position: int, args: Sequence[Num]) -> Num:
        """The node for one result, or its value if that is a constant."""

    @abstractmethod
    def slope(self, position: int, args: Sequence[Num], slopes: Sequence[Num]) -> Num:
        """The derivative of that result, from the derivatives of the arguments."""

    @abstractmethod
    def expanded(self, position: int, args: Sequence[Num]) -> Num:
        """That result, in operations that code can be generated for."""

    def _node(self, position: int, args: Sequence[Num]) -> Expr:
        return node("result", tuple(args), (cast("Num", self), position))


def block_of(item: Expr) -> tuple[Block, int]:
    return cast("tuple[Block, int]", item.data)


def in_slots(args: Iterable[Num]) -> dict[Expr, Num]:
    """The replacements that give a body these arguments."""
    return {slot(position): arg for position, arg in enumerate(args)}


@remembered
def written_out(block: Block, *args: Num) -> dict[Expr, Num]:
    """The replacements that give a block these arguments, with all that `substitute` has added."""
    return in_slots(args)


def rebuild(item: Expr, args: Sequence[Num]) -> Num:
    """The same operation on other arguments."""
    if not item.data:
        return operate(item.op, *args)
    if item.op == "series":
        return power_series(args[0], zip(args[1:], exponents(item), strict=True))
    if item.op == "result":
        block, position = block_of(item)
        return block.result(position, args)
    return node(item.op, tuple(args), item.data)


def substitute(outputs: Sequence[Num], replacements: dict[Expr, Num]) -> list[Num]:
    """The outputs with these nodes replaced. The table gains every node that is rebuilt."""
    changed, new = replacements.keys(), cast("dict[Num, Num]", replacements).get
    for item in in_order(outputs, replacements):
        args = item.args
        if changed.isdisjoint(args):
            continue
        if len(args) == 2 and not item.data:  # Nearly all are, and this halves their cost.
            a, b = args
            replacements[item] = operate(item.op, new(a, a), new(b, b))
        else:
            replacements[item] = rebuild(item, looked_up(args, replacements))
    return looked_up(outputs, replacements)


def closed(variables: Sequence[Expr], outputs: Sequence[Num]) -> tuple[tuple[Num, ...], list[Expr]]:
    """A loop's body in slots, and what it is passed after its variables: all that is constant."""
    varying = set(variables)
    invariants: dict[Expr, None] = {}
    for item in in_order(outputs, varying):
        if not varying.isdisjoint(item.args):
            varying.add(item)
            for arg in item.args:
                if type(arg) is Expr and arg not in varying:
                    invariants[arg] = None
    invariants.update(dict.fromkeys(x for x in outputs if type(x) is Expr and x not in varying))
    slots: dict[Expr, Num] = {item: slot(i) for i, item in enumerate([*variables, *invariants])}
    return tuple(substitute(outputs, slots)), list(invariants)
