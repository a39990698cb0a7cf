"""Solved states. Each property is computed on first use, from the one solve."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

import numpy as np

from ..errors import warn
from ..quantities import QUANTITIES, describe_unknown_quantity, property_names
from ..solvers import status as st
from ..solvers.status import Request, Solution
from ..symbolic import BLOCK
from ..symbolic.elementwise import subset
from .caveats import caveat
from .solver import Solver

if TYPE_CHECKING:
    import pandas as pd


# In fog these describe the gas, while as inputs they gave the total water.
_OF_THE_GAS = ("x_w", "p_w", "RH", "T_dp")
_STATUS_NAMES = np.array(list(st.STATUSES), dtype=object)


class Layout(NamedTuple):
    shape: tuple[int, ...]
    row_labels: Any
    """The pandas index of the inputs, or None."""


def on_one_state(function: Callable[..., Any], *args: Any) -> Any:
    """Run on floats. Python raises where NumPy gives inf or NaN; then run on arrays instead."""

    def convert(value: Any, one: Callable[[Any], Any]) -> Any:
        return Solution(*map(one, value)) if isinstance(value, Solution) else one(value)

    try:
        return function(*args)
    except ArithmeticError:
        pass
    with np.errstate(all="ignore"):
        numeric = (float, int, Solution)
        arrays = [convert(a, np.atleast_1d) if isinstance(a, numeric) else a for a in args]
        return convert(function(*arrays), lambda value: np.asarray(value).item())


class State:
    """One state of humid air, or an array of them. Made by `model.state`.

    Every name in `QUANTITIES` is an attribute, in SI units, and so is `status`. Floats give
    floats; arrays give read-only arrays of the inputs' broadcast shape.
    """

    model: Solver
    shape: tuple[int, ...]
    _request: Request
    _given: dict[str, Any]
    _solution: Solution
    _layout: Layout

    def __init__(
        self,
        model: Solver,
        request: Request,
        given: dict[str, Any],
        solution: Solution,
        layout: Layout,
    ) -> None:
        self.__dict__.update(model=model, shape=layout.shape, _layout=layout)
        self.__dict__.update(_request=request, _given=given, _solution=solution)

    def __getattr__(self, name: str) -> Any:
        if name not in QUANTITIES and name != "status":
            if name.startswith("_"):
                raise AttributeError(name)
            raise AttributeError(
                describe_unknown_quantity(name, "property", [*QUANTITIES, "status"])
            )
        return self._read((name,))[0]

    def __getitem__(self, name: str) -> Any:
        return getattr(self, property_names(name, extra=["status"])[0])

    def __setattr__(self, name: str, value: Any) -> NoReturn:
        raise AttributeError("A State cannot be changed; ask the model for another.")

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *QUANTITIES, "status"})

    def __repr__(self) -> str:
        if self.shape:
            return f"<State of {self.model.label}, shape {self.shape}>"
        return f"<State of {self.model.label}: T={self.T:.6g} K, p={self.p:.6g} Pa, W={self.W:.6g}>"

    @property
    def below_freezing(self) -> str:
        """What saturation is over below 273.16 K: "ice" or "liquid"."""
        return "liquid" if self._request.supercooled else "ice"

    def to_frame(self, properties: str | Iterable[str] | None = None) -> pd.DataFrame:
        """One row for each state, in C order. By default every quantity, and `status`."""
        import pandas as pd

        names = self._names(properties)
        columns = {name: np.ravel(v) for name, v in zip(names, self._read(names), strict=True)}
        return pd.DataFrame(columns, index=self._layout.row_labels)

    def to_xarray(self, properties: str | Iterable[str] | None = None) -> Any:
        """An `xarray.Dataset`, with the dimensions and coordinates of the inputs."""
        from .labelled import dataset

        names = self._names(properties)
        return dataset(self, dict(zip(names, self._read(names), strict=True)))

    @staticmethod
    def _names(properties: str | Iterable[str] | None) -> list[str]:
        everything = [*QUANTITIES, "status"]
        return everything if properties is None else property_names(properties, extra=["status"])

    def _read(self, names: Iterable[str]) -> list[Any]:
        """The properties, with at most one warning for all of them."""
        known, notes = self.__dict__, []
        for name in names:
            if name not in known:
                flat = self._flat(name)
                if name != "status" and (note := caveat(self, name, flat)):
                    notes.append(note)
                if self.shape:
                    flat = flat.reshape(self.shape)
                    flat.flags.writeable = False
                known[name] = flat
        if notes:
            warn(" ".join(dict.fromkeys(notes)))
        return [known[name] for name in names]

    def _flat(self, name: str) -> Any:
        request, solution = self._request, self._solution
        if name == "status":
            return _STATUS_NAMES[solution.status]
        if name in self._given and not (request.supersaturated == "fog" and name in _OF_THE_GAS):
            solved = solution.status <= st.OUT_OF_RANGE
            if not self.shape:
                return self._given[name] if solved else np.nan
            return np.where(solved, self._given[name], np.nan)
        output = self.model._engine.output
        if not self.shape:
            return on_one_state(output, name, request, solution)
        values = np.empty(len(solution.T))
        with np.errstate(all="ignore"):
            for start in range(0, len(values), BLOCK):
                block = slice(start, start + BLOCK)
                values[block] = output(name, request, subset(solution, block))
        return values
