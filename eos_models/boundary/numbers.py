"""One argument as SI floats. Containers are known by their attributes, so none is imported."""

from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np

from ..errors import InputError
from ..quantities import QUANTITIES
from ..symbolic.elementwise import Values
from ..units.conversion import to_si
from ..units.spellings import KELVINS_APART, UnitError, measured_in

SIMPLE = frozenset((float, int, np.float64))
"""Single numbers that can carry no unit, label or mask."""
_DOUBLE = np.dtype(float)


def is_pandas(value: object) -> bool:
    return hasattr(type(value), "iloc")


def is_xarray(value: object) -> bool:
    return any(cls.__module__.startswith("xarray.") for cls in type(value).__mro__)


def is_dask(value: object) -> bool:
    return type(value).__module__.startswith("dask.array")


def _is_pint(value: object) -> bool:
    return hasattr(type(value), "m_as")


def as_floats(name: str, value: Any, unit: str | None = None, lazy: bool = False) -> Values:
    """A float, or a new float array, in `unit`; by default that of the quantity `name`.

    Masked, None and NA elements become NaN. With `lazy`, a Dask array stays one.
    """
    if type(value) in SIMPLE:
        return float(value)
    if type(value) is np.ndarray and value.ndim and value.dtype is _DOUBLE:
        return value.copy()
    if type(value) is list and value and SIMPLE.issuperset(map(type, value)):
        return np.array(value, float)
    unit = QUANTITIES[name].unit if unit is None else unit
    attributes = _attributes(name, value)
    stated = attributes.get("units", attributes.get("unit"))
    if isinstance(stated, Mapping):  # Of a frame's columns.
        stated = stated.get(getattr(value, "name", None))
    if is_xarray(value) and hasattr(value, "data"):
        value = value.data
    if hasattr(getattr(value, "dtype", None), "units"):  # A pint-pandas column.
        value = getattr(value, "array", value).quantity
    if _is_pint(value):
        return _from_pint(name, value, unit, lazy)
    if is_pandas(value) and value.ndim == 2 and value.shape[1]:
        columns = [as_floats(name, column, unit) for _, column in value.items()]
        return np.stack(columns, axis=1)
    if not is_pandas(value) and not isinstance(value, np.generic):  # As in astropy or netCDF4.
        own = getattr(value, "unit", getattr(value, "units", None))
        stated = stated if own is None else str(getattr(own, "dimensionality", own)) or "1"

    numbers = value if lazy and is_dask(value) else _bare(name, value, unit)
    for key in ("_fillvalue", "missing_value"):
        for code in np.ravel(attributes.get(key, ())):
            numbers = np.where(numbers == code, np.nan, numbers)[()]
    if isinstance(stated, bytes):
        stated = stated.decode(errors="replace")
    if stated is not None and str(stated).strip() not in ("", unit):
        try:
            numbers = to_si(numbers, str(stated), measured_in(unit, name))
        except UnitError as error:
            raise InputError(
                f"{name} has units={stated!r:.60}, which are not understood: {error}"
            ) from None
    return numbers if np.ndim(numbers) else float(numbers)


def precision(value: Any) -> float:
    """The relative rounding of a type shorter than float64; otherwise zero."""
    if type(value) in SIMPLE or (type(value) is np.ndarray and value.dtype is _DOUBLE):
        return 0.0
    if isinstance(value, (list, tuple)):
        return precision(value[0]) if value else 0.0
    if is_pandas(value) and value.ndim == 2:
        return max((precision(column) for _, column in value.items()), default=0.0)
    name = str(
        getattr(getattr(value, "magnitude", None) if _is_pint(value) else value, "dtype", "")
    )
    return {"float32": 2.0**-23, "float16": 2.0**-10}.get(name.lower(), 0.0)


def _attributes(name: str, value: object) -> dict[str, Any]:
    attrs = getattr(value, "attrs", None)
    found = (
        {str(key).lower(): item for key, item in attrs.items()}
        if isinstance(attrs, Mapping)
        else {}
    )
    if np.any(found.get("scale_factor", 1) != 1) or np.any(found.get("add_offset", 0) != 0):
        raise InputError(f"{name} is still packed (scale_factor, add_offset). Decode it first.")
    return found


def _from_pint(name: str, quantity: Any, unit: str, lazy: bool) -> Values:
    given = f"{quantity.units:D}"
    if unit == "K" and "delta_" in given:
        raise InputError(f"{name} must be a temperature, not a difference ({given}).")
    # To Pint every ratio is a plain number, but g/kg is no mole fraction.
    of_mass, of_moles = any(word in given for word in ("gram", "pound", "grain")), "mole" in given
    suits = not quantity.dimensionless or not (
        (of_mass and unit != "kg/kg") or (of_moles and unit != "mol/mol")
    )
    target = "dimensionless" if unit == "1" else unit.replace("m2", "m**2").replace("m3", "m**3")
    numbers = as_floats(name, quantity.magnitude, unit, lazy)
    try:
        if unit == KELVINS_APART:  # 0.1 degC is then 0.1 K.
            one, zero = (type(quantity)(x, quantity.units) for x in (1.0, 0.0))
            return numbers * float((one - zero).m_as("kelvin"))
        if suits and unit:
            converted: Values = type(quantity)(numbers, quantity.units).m_as(target)
            # Rounded, or 0.01 C would fall short of the triple point and freeze.
            exact = np.round(converted, 11) if unit == "K" and given != "kelvin" else converted
            return exact if np.ndim(exact) else float(exact)
    except TypeError:
        pass
    raise InputError(f"{name} is in {given}, which does not convert to {unit or 'a known unit'}.")


def _bare(name: str, value: Any, unit: str) -> Values:
    if isinstance(value, (list, tuple)) and not set(map(type, value)) <= {float, int}:
        rows = [item.index for item in value if is_pandas(item)]
        if not all(index.equals(rows[0]) for index in rows):
            raise InputError(f"{name} is a list of Series with different indexes. Align them.")
        value = [as_floats(name, item, unit) for item in value]
    if hasattr(value, "unmasked") and not is_pandas(value):  # astropy's own masks
        value = np.ma.array(np.asarray(value.unmasked), mask=value.mask)
    try:
        array = np.asanyarray(value.compute() if is_dask(value) else value)
    except ValueError as error:
        raise InputError(f"{name} must be a number or a rectangular array: {error}") from None
    mask, array = np.ma.getmask(array) if hasattr(array, "mask") else False, np.asarray(array)
    if array.dtype.kind == "O":
        kept = np.where(mask, None, array).flat  # type: ignore[call-overload]
        return np.array([_element(name, item, unit) for item in kept]).reshape(array.shape)
    if array.dtype.kind not in "fiu" and array.size:
        raise _not_a_number(name, array.flat[0].item())
    array = array.astype(float, order="C")
    return np.where(mask, np.nan, array) if np.any(mask) else array


def _element(name: str, item: Any, unit: str) -> float:
    kind = type(item).__name__
    if item is None or kind == "NAType":
        return np.nan
    if (isinstance(item, Real) and not isinstance(item, bool)) or kind == "Decimal":
        return float(item)
    if (_is_pint(item) or hasattr(item, "dtype")) and not np.ndim(item):
        return float(as_floats(name, item, unit))
    raise _not_a_number(name, item)


def _not_a_number(name: str, item: object) -> InputError:
    kind = "text" if isinstance(item, (str, bytes)) else type(item).__name__
    return InputError(
        f"{name} must be a real number or an array of them, not {kind} ({item!r:.60})."
    )
