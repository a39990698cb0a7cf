"""A formula as a list of plain operations, which is what every form of its code is made from."""

from collections.abc import Sequence
from typing import NamedTuple

from .branches import Guard, guards_of
from .expression import Expr, Num, in_order, slot
from .lowering import lower


class Operations(NamedTuple):
    inputs: list[Expr]
    outputs: list[Num]
    order: list[Expr]
    """Every node, after its arguments."""
    guards: dict[Expr, Guard]

    def branches(self, item: Expr) -> list[tuple[Expr, bool]]:
        """The conditions, each with its side, outside which the item is not needed."""
        return [(self.order[position], side) for position, side in sorted(self.guards[item])]


def operations_of(arity: int, outputs: Sequence[Num]) -> Operations:
    """The outputs are in slots."""
    lowered = lower(outputs)
    order = in_order(lowered)
    return Operations([slot(i) for i in range(arity)], lowered, order, guards_of(order, lowered))
