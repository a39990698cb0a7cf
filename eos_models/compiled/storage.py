"""Where a function's values wait until they are used.

LLVM's time to allot registers grows with the square of a formula's length. In a long one it is
left only what is about to be used. The rest goes through memory, which runs a tenth slower.
"""

from typing import NamedTuple

from .instructions import Text

LONG, BLOCK, SOON = 2000, 200, 60
"""In operations: a long formula, the pieces that it is cut into, and a stay in a register."""


class Place(NamedTuple):
    base: str
    position: int


class Storage:
    """The function's own stack, `%kept`, whose places are used again once they are free."""

    def __init__(self, text: Text) -> None:
        self.text, self.size = text, 0
        self._free: list[Place] = []

    def keep(self, value: str) -> Place:
        if not self._free:
            self._free.append(Place("%kept", self.size))
            self.size += 1
        self.text.store(value, *(place := self._free.pop()))
        return place

    def release(self, places: list[Place]) -> None:
        self._free += places
