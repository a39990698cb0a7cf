"""Options as keywords, immutability and pickling, for every model alike."""

from __future__ import annotations

import sys
from abc import ABCMeta
from collections.abc import Mapping
from functools import cached_property, lru_cache
from inspect import signature
from types import FunctionType, MappingProxyType
from typing import Any, Self, TypeVar

from ..errors import ModelError, describe_unknown, finite_number

_Instance = TypeVar("_Instance")
_NOT_DATA = (FunctionType, property, cached_property, classmethod, staticmethod)
PORTABLE = "_portable_class"
_PLAIN = (str, float, int, bool, type(None))


class _FrozenOnceBuilt(ABCMeta):
    def __call__(cls: type[_Instance], *args: Any, **options: Any) -> _Instance:
        model: Any = cls.__new__(cls)
        # Copied, so that a caller who changes a dict later does not change the model.
        options = {k: dict(v) if isinstance(v, Mapping) else v for k, v in options.items()}
        model.__dict__["_made_with"] = args, options
        model.__init__(*args, **options)
        model._finish()
        model.__dict__["_frozen"] = True
        return model  # type: ignore[no-any-return]


class Configurable(metaclass=_FrozenOnceBuilt):
    """Every public class attribute that holds data is also a keyword of the constructor."""

    _made_with: tuple[tuple[Any, ...], dict[str, Any]]
    _frozen = False

    def __init__(self, **options: Any) -> None:
        known = self._option_names() if options else []
        for name, value in options.items():
            if name not in known:
                raise ModelError(describe_unknown(f"option of {type(self).__name__}", name, known))
            if type(getattr(self, name, None)) is float:
                value = finite_number(name, value)
            setattr(self, name, value)

    def _finish(self) -> None:
        """Check and complete the model, after `__init__` and before it is frozen."""

    def _use_unless_given(self, defaults: Mapping[str, Any]) -> None:
        """Set defaults that depend on other options."""
        for name, value in defaults.items():
            if name not in self.options:
                setattr(self, name, value)

    @classmethod
    def _option_names(cls) -> list[str]:
        keywords = signature(cls.__init__).parameters.values()
        names = [k.name for k in keywords if k.default is not k.empty]
        names += [n for n in dir(cls) if not isinstance(getattr(cls, n), _NOT_DATA)]
        return [name for name in dict.fromkeys(names) if not name.startswith("_")]

    @property
    def options(self) -> Mapping[str, Any]:
        """The keywords that this model was made with."""
        return MappingProxyType(self._made_with[1])

    def replace(self, **changes: Any) -> Self:
        """A model like this one, with some options changed."""
        args, options = self._made_with
        return type(self)(*args, **{**options, **changes})

    def __setattr__(self, name: str, value: Any) -> None:
        if self._frozen:
            raise AttributeError(f"Models are immutable; .replace({name}=...) makes a new one.")
        super().__setattr__(name, value)

    def __delattr__(self, name: str) -> None:
        raise AttributeError("Models are immutable.")

    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return NotImplemented
        try:
            return self is other or bool(self._made_with == other._made_with)
        except ValueError:  # Options that are arrays or frames.
            return False

    def __hash__(self) -> int:
        return hash(type(self))

    def __deepcopy__(self, memo: Any) -> Self:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        # A plugin file cannot be imported by a worker, so its module says how its classes travel.
        portable = getattr(sys.modules.get(type(self).__module__), PORTABLE, lambda cls: cls)
        return build, (portable(type(self)), *self._made_with)


def build(cls: type[_Instance], args: tuple[Any, ...], options: dict[str, Any]) -> _Instance:
    """cls(*args, **options), shared where that is safe so that it is compiled only once.

    A user's own class may be edited between calls, so it always gets a new instance.
    """
    ours = cls.__module__.startswith(("eos_models.", "_eos_models_plugin_"))
    if ours and not args and all(type(value) in _PLAIN for value in options.values()):
        return _shared(cls, **options)  # type: ignore[no-any-return,arg-type]
    return cls(*args, **options)


@lru_cache(maxsize=64, typed=True)
def _shared(cls: Any, /, **options: Any) -> Any:
    return cls(**options)
