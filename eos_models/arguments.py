"""Turns what callers pass (numbers, lists, arrays, Series, Pint quantities) into SI floats."""

from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from .errors import InputError
from .quantities import QUANTITIES


def is_quantity(value: Any) -> bool:
    # Recognised by its attributes, so that Pint is not imported and any unit registry works.
    return hasattr(type(value), "magnitude") and hasattr(type(value), "units")


def as_floats(name: str, value: Any, unit: str | None = None) -> Any:
    """A float, or a new float array. Masked, None and NA elements become NaN."""
    if type(value) is float:
        return value
    if is_quantity(value):
        value = _magnitude(name, value, unit or QUANTITIES[name].unit)
    if isinstance(value, (list, tuple)) and any(map(is_quantity, value)):
        value = [as_floats(name, item, unit) for item in value]
    if hasattr(getattr(value, "dtype", None), "units"):  # A pint-pandas column.
        return as_floats(name, getattr(value, "array", value).quantity, unit)
    if isinstance(value, np.ma.MaskedArray):
        value = np.where(np.ma.getmaskarray(value), np.nan, as_floats(name, value.data))
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise InputError(f"{name} must be a number or a rectangular array: {error}") from None
    if array.dtype.kind == "O":
        array = np.array([_element(name, item) for item in array.flat]).reshape(array.shape)
    elif array.dtype.kind not in "fiu" and array.size:
        raise _not_a_number(name, array.flat[0].item())
    return array.astype(float, order="C") if array.ndim else float(array)


def _magnitude(name: str, quantity: Any, unit: str) -> Any:
    if unit == "K" and "delta_" in str(quantity.units):
        raise InputError(f"{name} must be a temperature, not a difference ({quantity.units}).")
    try:
        return quantity.to("dimensionless" if unit == "1" else unit).magnitude
    except TypeError:
        raise InputError(
            f"{name} is in {quantity.units}, which does not convert to {unit}."
        ) from None


def _element(name: str, item: Any) -> float:
    kind = type(item).__name__
    if item is None or kind == "NAType":
        return np.nan
    if (isinstance(item, Real) and not isinstance(item, bool)) or kind == "Decimal":
        return float(item)
    raise _not_a_number(name, item)


def _not_a_number(name: str, item: Any) -> InputError:
    kind = "text" if isinstance(item, (str, bytes)) else type(item).__name__
    return InputError(
        f"{name} must be a real number or an array of them, not {kind} ({item!r:.60})."
    )


def common_shape(values: Mapping[str, Any]) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*map(np.shape, values.values()))
    except ValueError:
        shapes = ", ".join(f"{name} has shape {np.shape(v)}" for name, v in values.items())
        raise InputError(f"The inputs do not broadcast together: {shapes}.") from None


def common_range(ranges: Iterable[tuple[float, float]]) -> tuple[float, float]:
    """Where they all overlap; low is not below high if they do not."""
    lows, highs = zip(*ranges, strict=True)
    return max(lows), min(highs)


def flattened(value: Any, shape: tuple[int, ...]) -> Any:
    """The value broadcast to the shape, in one dimension. A scalar takes no extra memory."""
    return np.broadcast_to(value, shape).reshape(-1)


def element_label(position: int, shape: tuple[int, ...], index: Any = None) -> str:
    """Such as " at element 3", for an error message."""
    if not shape:
        return ""
    place = tuple(int(i) for i in np.unravel_index(position, shape))
    label = "" if index is None else f" (index {index[position]})"
    return f" at element {place[0] if len(place) == 1 else place}{label}"
