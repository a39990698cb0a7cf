"""One interface for whatever takes part in a comparison."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from eos_models.symbolic.elementwise import Flags, Floats

Texts = NDArray[np.object_]
Arrays = Mapping[str, Floats]
COOLPROP = "coolprop"
COMPARED = ("ok", "out_of_range")
"""The statuses of a state that has an answer."""


class Answers(NamedTuple):
    values: dict[str, Floats]
    """NaN where there is no answer."""
    status: Texts
    doubtful: dict[str, Flags]
    """Where a value is known not to be trustworthy. A property that is absent has no such place."""
    uncertainty: Mapping[str, Floats] = {}
    """Expanded, where it was asked for and the source states one."""

    def trusted(self, name: str) -> Floats:
        return np.where(self.doubtful.get(name, False), np.nan, self.values[name])

    @property
    def solved(self) -> Flags:
        return np.isin(self.status, COMPARED)


class Source(Protocol):
    @property
    def label(self) -> str: ...

    def evaluate(self, inputs: Arrays, names: Sequence[str], **conventions: str) -> Answers:
        """`inputs` are one-dimensional arrays; `conventions` are options of `model.state`."""
