"""States of Dask arrays. Each chunk is solved, or raises, when it is computed."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from ..boundary.kinds import Result
from ..boundary.layout import Layout
from ..quantities import property_names
from ..symbolic.elementwise import Values
from .state import State


class DeferredState(State):
    """`recipe` makes a plain state from one chunk of each of the `arrays`."""

    _recipe: Callable[..., State]
    _arrays: Sequence[Values]

    def __init__(
        self, sample: State, recipe: Callable[..., State], arrays: Sequence[Values], layout: Layout
    ) -> None:
        super().__init__(sample.model, sample._request, {}, sample._solution, layout)
        self.__dict__.update(_recipe=recipe, _arrays=arrays)

    def model_uncertainty(self, name: str) -> Result:
        read = partial(_uncertainty, self._recipe, property_names(name)[0])
        return self._label(name, self._layout.map(read, self._arrays, [float])[0], self._layout)

    def model_uncertainties(self, properties: Iterable[str]) -> dict[str, Result]:
        return {name: self.model_uncertainty(name) for name in property_names(properties)}

    def _compute(self, names: Sequence[str]) -> Sequence[object]:
        kinds = [object if name == "status" else float for name in names]
        return self._layout.map(partial(_read, self._recipe, names), self._arrays, kinds)

    def _pieces(self) -> tuple[list[object], Callable[..., State]]:
        return [self._layout.label(array, "", None) for array in self._arrays], self._recipe


def _read(recipe: Callable[..., State], names: Sequence[str], *chunks: Values) -> list[Values]:
    return recipe(*chunks)._read(names)


def _uncertainty(recipe: Callable[..., State], name: str, *chunks: Values) -> list[Values]:
    return [recipe(*chunks).model_uncertainty(name)]
