"""Parts by name. A part's module is imported only when that part is asked for."""

from collections.abc import Iterator, Mapping
from importlib import import_module
from typing import Any, TypeVar

from ..errors import ModelError, require_choice

_Part = TypeVar("_Part")


class Catalogue(Mapping[str, _Part]):
    """Each entry is a part, or the dotted path of one within the library."""

    def __init__(self, kind: str, base: Any, entries: dict[str, _Part | str]) -> None:
        self._kind, self._base, self._entries = kind, base, entries

    def __getitem__(self, name: str) -> _Part:
        require_choice(self._kind, name, self._entries)
        entry = self._entries[name]
        if not isinstance(entry, str):
            return entry
        module, _, attribute = entry.rpartition(".")
        return getattr(import_module(f"eos_models.{module}"), attribute)  # type: ignore[no-any-return]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def resolve(self, part: _Part | str) -> _Part:
        if isinstance(part, str):
            return self[part]
        if not isinstance(part, self._base):
            raise ModelError(
                f"The {self._kind} must be a {self._base.__name__} or one of "
                f"{', '.join(self)}; not {part!r}."
            )
        return part  # type: ignore[no-any-return]


class Part:
    """Shows as its class's name, so that a model's label is the same in every run."""

    T_range: tuple[float, float] = (0.0, float("inf"))

    def __repr__(self) -> str:
        return f"<{type(self).__name__}>"
