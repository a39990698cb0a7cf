"""A published formula together with its source and the range in which it may be used."""

from collections.abc import Callable
from functools import update_wrapper
from inspect import signature
from math import inf, nan
from typing import Any, NamedTuple

import numpy as np

from ..arguments import as_floats, common_shape, element_label
from ..errors import StateError, warn
from ..quantities import QUANTITIES
from ..symbolic import Expr, Kernel, Num, where


class Range(NamedTuple):
    stated: tuple[float, float]
    """Outside this the correlation warns."""
    limits: tuple[float, float]
    """Outside this it refuses: there is a pole, a turning point, or no physical meaning."""
    unit: str = ""


FRACTION = Range((0.0, 1.0), (0.0, 1.0))
POSITIVE = Range((5e-324, 1e300), (5e-324, 1e300))


class Correlation:
    """Call it with floats or arrays in SI units. NaN in gives NaN out."""

    __qualname__: str

    def __init__(self, formula: Callable[..., Num], source: str, ranges: dict[str, Range]) -> None:
        self._formula, self.source, self.ranges = formula, source, ranges
        self.kernel = Kernel(self.traced)
        update_wrapper(self, formula)

    def traced(self, *args: Num) -> Num:
        """The formula for use inside another: silent, and NaN beyond its limits."""
        result = self._formula(*args)
        for value, (_, (low, high), _) in zip(args, self.ranges.values(), strict=False):
            if (low, high) != POSITIVE.limits:
                result = where((value >= low) & (value <= high), result, nan)
        return result

    def __call__(self, *args: Any, **keywords: Any) -> Any:
        bound = signature(self._formula).bind(*args, **keywords)
        bound.apply_defaults()
        if any(type(value) is Expr for value in bound.args):
            return self.traced(*bound.args)
        values = {name: self.checked(name, value) for name, value in bound.arguments.items()}
        common_shape(values)
        return self.kernel(*values.values())

    def checked(self, name: str, value: Any) -> Any:
        stated, limits, unit = self.ranges[name]
        unit = unit or QUANTITIES[name].unit
        value = as_floats(name, value, unit)
        for low, high in (limits, stated):
            outside = np.ravel((value < low) | (value > high))
            if outside.any():
                position = int(np.argmax(outside))
                span = "positive and finite" if high >= 1e300 else f"{low:g} to {high:g} {unit}"
                text = (
                    f"{name} = {np.ravel(value)[position]:.8g}"
                    f"{element_label(position, np.shape(value))} is outside the "
                    f"{'limits' if (low, high) == limits else 'stated range'} of "
                    f"{self.__qualname__} ({span.removesuffix(' 1')})."
                )
                if (low, high) == limits:
                    raise StateError(text)
                warn(text)
        return value

    def __repr__(self) -> str:
        return f"<Correlation {self.__qualname__}: {self.source}>"

    def __reduce__(self) -> str:
        return self.__qualname__


def correlation(source: str, **ranges: Range) -> Callable[[Callable[..., Num]], Correlation]:
    """Decorator. Give one range for each argument, in order."""
    return lambda formula: Correlation(formula, source, ranges)


def kelvins(low: float, high: float, limits: tuple[float, float] | None = None) -> Range:
    return Range((low, high), limits or (low, high), "K")


def pascals(low: float, high: float, limit: float = inf) -> Range:
    return Range((low, high), (POSITIVE.limits[0], min(limit, POSITIVE.limits[1])), "Pa")
