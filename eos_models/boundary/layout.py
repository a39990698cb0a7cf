"""Where states lie: their shape, and the labels that results get back."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..errors import InputError
from ..symbolic.elementwise import Floats, Values
from .kinds import Result

if TYPE_CHECKING:
    import pandas as pd


class Layout:
    """Of floats, or of arrays with no labels."""

    labelled = False
    lazy = False

    def __init__(self, shape: tuple[int, ...]) -> None:
        self.shape = shape

    def label(self, values: object, name: str, unit: str | None, title: str = "") -> Result:
        """A result as the caller gets it."""
        return values

    def positions(self) -> object:
        """Each state's place in C order, in a container that can be aligned with other inputs."""
        return self.label(np.arange(np.prod(self.shape), dtype=float).reshape(self.shape), "", None)

    def rows(self) -> pd.Index | None:
        """An index with one label for each state."""
        return None

    def place(self, position: int) -> str:
        """Such as " at element 3", for a message."""
        if not self.shape:
            return ""
        place, rows = tuple(map(int, np.unravel_index(position, self.shape))), self.rows()
        label = "" if rows is None else f" (index {rows[position]})"
        return f" at element {place[0] if len(place) == 1 else place}{label}"

    def frame(self, columns: Mapping[str, Values]) -> pd.DataFrame:
        import pandas as pd

        flat = {name: self.flat(np.asarray(values)) for name, values in columns.items()}
        return pd.DataFrame(flat, index=self.rows())

    def flat(self, values: Values) -> Floats:
        """Broadcast to the shape, in one dimension. A scalar takes no extra memory."""
        if type(values) is np.ndarray and values.shape == self.shape:
            return values.reshape(-1)
        return np.broadcast_to(values, self.shape).reshape(-1)

    def map(
        self,
        function: Callable[..., Sequence[object]],
        arrays: Sequence[Values],
        kinds: Sequence[type],
    ) -> Sequence[object]:
        """function(*arrays), whose results are of these kinds. Lazy arrays give lazy results."""
        return function(*arrays)


class IndexedLayout(Layout):
    """Of pandas inputs. Results are arrays, so [0] is always the first; frames get the index."""

    labelled = True

    def __init__(self, axes: Sequence[pd.Index]) -> None:
        super().__init__(tuple(map(len, axes)))
        self.axes = axes

    def positions(self) -> object:
        import pandas as pd

        numbers, (index, *columns) = np.asarray(super().positions()), self.axes
        return pd.DataFrame(numbers, index, columns[0]) if columns else pd.Series(numbers, index)

    def rows(self) -> pd.Index:
        import pandas as pd

        flat = [axis.to_flat_index() for axis in self.axes]
        return self.axes[0] if len(flat) == 1 else pd.MultiIndex.from_product(flat)


def common_shape(values: Mapping[str, Values]) -> tuple[int, ...]:
    if len(shapes := {getattr(value, "shape", ()) for value in values.values()} - {()}) < 2:
        return shapes.pop() if shapes else ()
    try:
        return np.broadcast_shapes(*map(np.shape, values.values()))
    except ValueError:
        each = ", ".join(f"{name} has shape {np.shape(v)}" for name, v in values.items())
        raise InputError(f"The inputs do not broadcast together: {each}.") from None


def align_pandas(
    given: Mapping[str, pd.Series | pd.DataFrame], values: dict[str, Values]
) -> Layout:
    """A Series beside a frame follows its columns or, failing that, its rows."""
    first = max(given, key=lambda name: given[name].ndim)
    axes = given[first].axes
    for name, value in given.items():
        if all(map(lambda a, b: a.equals(b), reversed(value.axes), reversed(axes))):
            continue
        if value.ndim == len(axes) or not value.index.equals(axes[0]):
            raise InputError(
                f"{first} and {name} have different indexes, so their values may not belong "
                "together. Align them, or pass .to_numpy() to pair them by position."
            )
        values[name] = np.reshape(values[name], (-1, 1))
    shape = common_shape(values)
    return IndexedLayout(axes) if shape == given[first].shape else Layout(shape)
