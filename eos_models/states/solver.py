"""All that a state knows of its model."""

from collections.abc import Sequence
from typing import Any, Protocol

from ..solvers.engine import Engine
from ..solvers.physics import Physics
from ..symbolic import Num


class Solver(Physics, Protocol):
    """`HumidAirModel` describes each member."""

    @property
    def label(self) -> str: ...

    @property
    def _engine(self) -> Engine: ...

    def state(self, **inputs: Any) -> Any: ...

    def describe_range(self) -> str: ...

    def _members(self, p: Num) -> Sequence[tuple[Num, "Solver"]]: ...
