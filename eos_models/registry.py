"""Finds models by name."""

from _thread import RLock
from importlib import import_module
from typing import Any, TypeVar

from .errors import ModelError, UnknownNameError, describe_unknown
from .model.base import HumidAirModel
from .model.options import build

_Class = TypeVar("_Class", bound=type[HumidAirModel])

# Named rather than imported, so that a program pays only for the models it uses.
_BUILT_IN = {
    "ideal_gas": "ideal_gas.IdealGasModel",
    "hyland_wexler": "hyland_wexler.HylandWexler",
    "peng_robinson_mixture": "peng_robinson.PengRobinsonMixture",
    "peng_robinson_pseudocritical": "peng_robinson.PengRobinsonPseudocritical",
    "if97_steam": "if97_steam.IF97Steam",
    "rp1485": "rp1485.RP1485",
    "iapws_humid_air": "iapws_humid_air.IapwsHumidAir",
    "ashrae": "ashrae.Ashrae",
    "lampinen": "lampinen.Lampinen",
    "tsilingiris": "tsilingiris.Tsilingiris",
}
classes: dict[str, type[HumidAirModel]] = {}
lock = RLock()
_scanned = False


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
        if name in _BUILT_IN or name in classes:
            raise ModelError(f"A model named {name!r} is already registered; choose another name.")
        _try_out(cls)
        classes[name] = cls
    return cls


def is_registered(cls: Any) -> bool:
    return any(cls is known for known in classes.values())


def _try_out(cls: type[HumidAirModel]) -> None:
    from inspect import signature

    import numpy as np

    from .symbolic import Expr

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


def available_models() -> list[str]:
    """The registered names: built-in models first, then plugins."""
    global _scanned
    with lock:
        if not _scanned:
            _scanned = True
            from .plugins import load_entry_points

            load_entry_points()
        return [*_BUILT_IN, *classes]


def get_model(name: str, /, **options: Any) -> HumidAirModel:
    """The model of that name, such as `get_model("ashrae", edition=2001)`."""
    if not isinstance(name, str):
        raise ModelError(f"A model's name is a string, not {name!r}.")
    if name in _BUILT_IN:
        module, attribute = _BUILT_IN[name].split(".")
        cls: type[HumidAirModel] = getattr(import_module(f"eos_models.models.{module}"), attribute)
    elif name in classes or name in available_models():
        cls = classes[name]
    else:
        raise UnknownNameError(describe_unknown("model", name, available_models()))
    return build(cls, (), options)


def resolve_model(model: str | HumidAirModel) -> HumidAirModel:
    """A model from an object, a name, or a label such as "ashrae(edition=2001)"."""
    if isinstance(model, HumidAirModel):
        return model
    if not isinstance(model, str):
        raise ModelError(f"Expected a model or the name of one, not {model!r:.80}.")
    if not model.endswith(")") or model in classes:
        return get_model(model)
    import ast

    name, _, rest = model.partition("(")
    try:
        call = ast.parse(f"f({rest}", mode="eval").body
        if not isinstance(call, ast.Call) or call.args:
            raise ValueError(model)
        options = {str(word.arg): ast.literal_eval(word.value) for word in call.keywords}
    except (SyntaxError, ValueError):
        raise ModelError(f"Cannot read {model!r}; write it like ashrae(edition=2001).") from None
    return get_model(name.strip(), **options)
