"""The classes that users have registered."""

from _thread import RLock
from inspect import signature
from typing import Any, TypeVar

import numpy as np

from ..errors import ModelError
from ..interface.base import HumidAirModel
from ..models import BUILT_IN
from ..symbolic import Expr

_Class = TypeVar("_Class", bound=type[HumidAirModel])

classes: dict[str, type[HumidAirModel]] = {}
lock = RLock()


def register(cls: _Class) -> _Class:
    """Class decorator: make a model available under its `name`.

    The model is tried at once, so that its author learns here what is missing or wrong.
    """
    if not (isinstance(cls, type) and issubclass(cls, HumidAirModel)):
        raise ModelError(f"Only a subclass of HumidAirModel can be registered, not {cls!r}.")
    name = cls.name
    if not isinstance(name, str) or not name.strip():
        raise ModelError(f'{cls.__name__} needs a name, such as name = "my_model".')
    with lock:
        if name in BUILT_IN or name in classes:
            raise ModelError(f"A model named {name!r} is already registered; choose another name.")
        _try_out(cls)
        classes[name] = cls
    return cls


def is_registered(cls: Any) -> bool:
    return any(cls is known for known in classes.values())


def _try_out(cls: type[HumidAirModel]) -> None:
    if missing := sorted(cls.__abstractmethods__):
        wanted = (f"{n}({', '.join(signature(getattr(cls, n)).parameters)})" for n in missing)
        raise ModelError(f"{cls.__name__} must define {' and '.join(wanted)}.")
    try:
        model, T, p = cls(), Expr(), Expr()
        with np.errstate(all="ignore"):
            _ = model.gas(T, p, Expr()).v
            model.saturation_pressure(T, False)
            model.condensed_water(T, p, False)
    except Exception as error:
        hint = ""
        if "positional argument" in str(error) and hasattr(cls, "residual_helmholtz"):
            hint = " The signature is residual_helmholtz(self, T, molar_density, x_w)."
        raise ModelError(
            f"{cls.__name__} cannot be evaluated: {type(error).__name__}: {error}.{hint}"
        ) from error
