"""A published formula together with its source and the range in which it may be used."""

from collections.abc import Callable
from functools import update_wrapper
from inspect import signature
from math import inf, nan
from typing import NamedTuple, overload

from ..boundary.kinds import Numbers, Plain, Result
from ..boundary.layout import Layout
from ..boundary.numbers import as_floats
from ..boundary.receiving import Received, receive, refuse_where
from ..errors import StateError, warn
from ..quantities import QUANTITIES
from ..symbolic import Expr, Kernel, Num, where
from ..symbolic.elementwise import Floats, Mask, Values, anywhere, is_nan, negate


class Range(NamedTuple):
    stated: tuple[float, float]
    """Outside this the correlation warns."""
    limits: tuple[float, float]
    """Outside this it refuses: there is a pole, a turning point, or no physical meaning."""
    unit: str = ""


FRACTION = Range((0.0, 1.0), (0.0, 1.0))
POSITIVE = Range((5e-324, 1e300), (5e-324, 1e300))


class Corner(NamedTuple):
    """A part of the stated ranges in which a formula does not hold."""

    contains: Callable[..., Mask]
    description: str


class Correlation:
    """Call it with numbers in SI units, or with units of their own. NaN in gives NaN out."""

    __name__: str
    __qualname__: str
    corner: Corner | None = None

    def __init__(
        self,
        formula: Callable[..., Num],
        source: str,
        ranges: dict[str, Range],
        undefined: str = "",
    ) -> None:
        self._formula, self.source, self.ranges = formula, source, ranges
        self._undefined = undefined
        self.kernel = Kernel(self.traced)
        update_wrapper(self, formula)

    def traced(self, *args: Num) -> Num:
        """The formula for use inside another: silent, and NaN beyond its limits."""
        result = self._formula(*args)
        for value, (_, (low, high), _) in zip(args, self.ranges.values(), strict=False):
            if (low, high) != POSITIVE.limits:
                result = where((value >= low) & (value <= high), result, nan)
        return result

    @overload
    def __call__(self, *args: float, **keywords: float) -> float: ...  # type: ignore[overload-overlap]
    @overload
    def __call__(self, *args: Plain, **keywords: Plain) -> Floats: ...
    @overload
    def __call__(self, *args: Num, **keywords: Num) -> Num: ...
    @overload
    def __call__(self, *args: Numbers, **keywords: Numbers) -> Result: ...
    def __call__(self, *args: object, **keywords: object) -> Result:
        bound = signature(self._formula).bind(*args, **keywords)
        bound.apply_defaults()
        if any(type(value) is Expr for value in bound.args):
            return self.traced(*bound.args)
        received = receive(bound.arguments, {name: self._unit(name) for name in self.ranges})
        return received.apply(self._evaluate, {self.__name__: None})[0]

    def _unit(self, name: str) -> str:
        return self.ranges[name].unit or (QUANTITIES[name].unit if name in QUANTITIES else "")

    def _evaluate(self, received: Received) -> list[Values]:
        values, layout = received
        args = [self.checked(name, values[name], layout) for name in values]
        result = self.kernel(*args)
        if self.corner and anywhere(self.corner.contains(*args)):
            warn(f"The stated range of {self.__qualname__} leaves out {self.corner.description}.")
        if self._undefined:
            message = f"{self.__qualname__} has no value. {self._undefined}"
            refuse_where(is_nan(result) & negate(is_nan(sum(args))), message, layout=layout)
        return [result]

    def checked(self, name: str, value: Numbers, layout: Layout | None = None) -> Values:
        """One argument in SI: refused beyond the limits, with a warning beyond its range."""
        (stated, limits, _), unit = self.ranges[name], self._unit(name)
        numbers = as_floats(name, value, unit)
        for (low, high), words in ((limits, "limits"), (stated, "stated range")):
            span = "positive and finite" if high >= 1e300 else f"{low:g} to {high:g} {unit}"
            span = span.removesuffix(" 1").strip()
            text = f"{name} = {{}} is outside the {words} of {self.__qualname__} ({span})."
            try:
                refuse_where((numbers < low) | (numbers > high), text, numbers, layout)
            except StateError as error:
                if words == "limits":
                    raise
                warn(str(error))
        return numbers

    def __repr__(self) -> str:
        return f"<Correlation {self.__qualname__}: {self.source}>"

    def __reduce__(self) -> str:
        return self.__qualname__


def correlation(
    source: str, undefined: str = "", **ranges: Range
) -> Callable[[Callable[..., Num]], Correlation]:
    """Decorator. Give one range for each argument, in order.

    `undefined` says why arguments that are each within their limits may have no value together.
    """
    return lambda formula: Correlation(formula, source, ranges, undefined)


def kelvins(low: float, high: float, limits: tuple[float, float] | None = None) -> Range:
    return Range((low, high), limits or (low, high), "K")


def pascals(low: float, high: float, limit: float = inf) -> Range:
    return Range((low, high), (POSITIVE.limits[0], min(limit, POSITIVE.limits[1])), "Pa")
