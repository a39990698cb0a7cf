"""States from xarray inputs. They keep dimensions and coordinates, and Dask arrays stay lazy."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ..arguments import as_floats, is_quantity
from ..errors import InputError
from ..quantities import QUANTITIES
from .solver import Solver
from .state import State

try:
    import xarray as xr
except ImportError as error:
    raise ImportError("This needs xarray: install the project's `xarray` extra.") from error

if TYPE_CHECKING:
    import pandas as pd


class LabelledState(State):
    """A `State` whose properties are `DataArray`s."""

    _inputs: dict[str, xr.DataArray]
    _options: dict[str, str]
    _solved: State | None
    """None while the inputs are lazy. Then each chunk is solved, or raises, when computed."""

    def __init__(
        self, model: Solver, inputs: dict[str, xr.DataArray], options: dict[str, str]
    ) -> None:
        solved = None
        if all(array.chunks is None for array in inputs.values()):
            solved = model.state(**{name: array.data for name, array in inputs.items()}, **options)
        self.__dict__.update(model=model, shape=inputs["p"].shape)
        self.__dict__.update(_inputs=inputs, _options=options, _solved=solved)

    def __repr__(self) -> str:
        return f"<State of {self.model.label}, dimensions {dict(self._inputs['p'].sizes)}>"

    @property
    def below_freezing(self) -> str:
        return self._options["below_freezing"]

    def to_frame(self, properties: str | Iterable[str] | None = None) -> pd.DataFrame:
        names = self._names(properties)
        data = self.to_xarray(names)
        data = data if self.shape else data.expand_dims("state")
        return data.to_dataframe(self._inputs["p"].dims or None)[names]  # type: ignore[no-any-return]

    def _read(self, names: Iterable[str]) -> list[Any]:
        new = [name for name in names if name not in self.__dict__]
        coords = xr.merge([a.coords.to_dataset() for a in self._inputs.values()], compat="override")
        for name, values in zip(new, self._values(new) if new else (), strict=True):
            array = xr.DataArray(values, coords.coords, self._inputs["p"].dims, name)
            self.__dict__[name] = array.assign_attrs(_attributes(name))
        return [self.__dict__[name] for name in names]

    def _values(self, names: list[str]) -> list[Any]:
        if self._solved is not None:
            return self._solved._read(names)
        results = xr.apply_ufunc(
            partial(_solve_chunk, self.model, tuple(self._inputs), names, self._options),
            *(array.variable for array in self._inputs.values()),
            dask="parallelized",
            output_core_dims=[()] * len(names),
            output_dtypes=[object if name == "status" else float for name in names],
        )
        return [result.data for result in (results if len(names) > 1 else [results])]


def _solve_chunk(
    model: Solver,
    inputs: tuple[str, ...],
    names: list[str],
    options: dict[str, str],
    *chunks: Any,
) -> Any:
    state = model.state(**dict(zip(inputs, chunks, strict=True)), **options)
    values = tuple(map(np.array, state._read(names)))
    return values if len(names) > 1 else values[0]


def _attributes(name: str) -> dict[str, str]:
    if name not in QUANTITIES:
        return {}
    quantity = QUANTITIES[name]
    basis = f", per kg of {quantity.basis}" if quantity.basis else ""
    return {"units": quantity.unit, "long_name": quantity.description + basis}


def _as_data_array(name: str, value: Any) -> xr.DataArray:
    if not isinstance(value, xr.DataArray):
        if np.ndim(value):
            raise InputError(
                f"{name} has no dimension names. With xarray or Dask inputs, give every array as "
                "an xarray.DataArray."
            )
        return xr.DataArray(as_floats(name, value))
    if is_quantity(value.data):
        return value.copy(data=value.data.to(QUANTITIES[name].unit.replace("1", "")).magnitude)
    stated = str(value.attrs.get("units", QUANTITIES[name].unit))
    if stated != QUANTITIES[name].unit:
        from ..units.conversion import is_si

        if is_si(name, stated) is False:
            raise InputError(
                f"{name} has the attribute units={stated!r}, but inputs are SI "
                f"({QUANTITIES[name].unit}). Convert it and update or drop the attribute."
            )
    return value


def labelled_state(model: Solver, given: dict[str, Any], options: dict[str, str]) -> State:
    arrays = [_as_data_array(name, value) for name, value in given.items()]
    try:
        aligned = xr.align(*arrays, join="exact", copy=False)
    except ValueError as error:
        raise InputError(f"The inputs have different coordinates: {error}") from None
    if any(array.chunks is not None for array in aligned):
        # Broadcasting an eager array to the size of a lazy one could exhaust memory.
        aligned = tuple(array.chunk() if array.chunks is None else array for array in aligned)
    return LabelledState(model, dict(zip(given, xr.broadcast(*aligned), strict=True)), options)


def dataset(state: State, values: dict[str, Any]) -> xr.Dataset:
    if isinstance(state, LabelledState):
        return xr.Dataset(values, attrs={"model": state.model.label})
    index, coords = state._layout.row_labels, {}
    dims = [f"dim_{axis}" for axis in range(len(state.shape))]
    if index is not None:
        dims = [index.name or "index"]
        coords = {dims[0]: index.to_flat_index()}
    variables = {name: (dims, value, _attributes(name)) for name, value in values.items()}
    return xr.Dataset(variables, coords, {"model": state.model.label})
