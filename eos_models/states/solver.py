"""All that a state knows of its model."""

from collections.abc import Sequence
from typing import Protocol

from ..compiled.choice import Programs
from ..solvers.engine import Engine
from ..solvers.physics import Physics
from ..symbolic.elementwise import Mask, Values


class Solver(Physics, Protocol):
    """`HumidAirModel` describes each member."""

    @property
    def label(self) -> str: ...

    @property
    def _engine(self) -> Engine: ...

    @property
    def _programs(self) -> Programs: ...

    def describe_range(self) -> str: ...

    def _members(self, p: Values) -> Sequence[tuple[Mask, "Solver"]]: ...
