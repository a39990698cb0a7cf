"""Solved states. Each property is computed on first use, from the one solve."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import NDArray

from ..boundary.kinds import BelowFreezing, Numbers, Plain, Result, V
from ..boundary.layout import Layout
from ..boundary.receiving import SCALAR
from ..errors import InputError, warn
from ..quantities import QUANTITIES, describe_unknown_quantity, property_names
from ..solvers import status as st
from ..solvers.pairs import COMPOSITIONS
from ..solvers.status import Bulbs, Request, Solution
from ..symbolic import BLOCK
from ..symbolic.elementwise import Floats, Mask, Values, subset
from .caveats import NEED_A_LOOK, caveat
from .declarations import Properties
from .propagation import Combine, combined, from_slopes, require_inputs, slope_unit
from .running import read_one, reading_program
from .solver import Solver

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

# In fog these describe the gas, while as inputs they gave the total water.
_OF_THE_GAS = ("x_w", "p_w", "RH", "T_dp")
_STATUS_NAMES = np.array(list(st.STATUSES), dtype=object)
_NAMES = (*QUANTITIES, "status")
_NEVER_WARN = frozenset(QUANTITIES).difference(NEED_A_LOOK)
_WITHOUT_T = ("p", *COMPOSITIONS, "status")


class State(Properties[V]):
    """One state of humid air, or an array of them. Made by `model.state`.

    Every name in `QUANTITIES` is an attribute, in SI units, and so is `status`. Floats give
    floats; arrays give read-only arrays of the inputs' broadcast shape; xarray gives xarray.
    """

    model: Any
    """The `HumidAirModel` that solved it."""
    shape: tuple[int, ...]
    _request: Request
    _given: Mapping[str, Values]
    _solution: Solution
    _layout: Layout

    def __init__(
        self,
        model: Solver,
        request: Request,
        given: Mapping[str, Values],
        solution: Solution,
        layout: Layout,
    ) -> None:
        known = self.__dict__
        known["model"], known["shape"], known["_layout"] = model, layout.shape, layout
        known["_request"], known["_given"], known["_solution"] = request, given, solution

    if TYPE_CHECKING:
        status: _Status
        """What became of each state, such as "ok"; docs/quantities.md lists them."""
    else:

        def __getattr__(self, name):
            if self.__dict__.get("_layout") is SCALAR and name in _NEVER_WARN:
                request = self._request  # The commonest read of all, with the fewest steps.
                if request.second and name not in self._given:
                    value = read_one(self.model, name, request, self._solution)
                    if value == value:
                        self.__dict__[name] = value
                        return value
            if name in QUANTITIES or name == "status":
                return self._read((name,))[0]
            private = name.startswith("_")
            raise AttributeError(
                name if private else describe_unknown_quantity(name, "property", _NAMES)
            )

        def __setattr__(self, name, value):
            raise AttributeError("A State cannot be changed; ask the model for another.")

    def __getitem__(self, name: str) -> V:
        value: V = getattr(self, name if name in QUANTITIES else self._names(name)[0])
        return value

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *_NAMES})

    def __repr__(self) -> str:
        if self.shape or self._layout.labelled:
            return f"<State of {self.model.label}, shape {self.shape}>"
        T = f"T={self.T:.6g} K, " if self._request.second else ""
        return f"<State of {self.model.label}: {T}p={self.p:.6g} Pa, W={self.W:.6g}>"

    @property
    def below_freezing(self) -> BelowFreezing:
        """What saturation is over below 273.16 K."""
        return "liquid" if self._request.supercooled else "ice"

    def model_uncertainty(self, name: str) -> V:
        """The model's own expanded (95 %) uncertainty in a property, with the inputs exact.

        It is in the property's unit, and NaN where the model states none: outside its range, in
        fog, and for transport.
        """
        (name,) = property_names(name)
        values: V = self._label(name, self._shaped(self._uncertainties([name])[0]), self._layout)
        return values

    def model_uncertainties(self, properties: Iterable[str]) -> dict[str, V]:
        """`model_uncertainty` of several properties, which is quicker than one by one."""
        names = property_names(properties)
        bulbs = {name: np.ravel(self._flat(name)) for name in Bulbs._fields if name in names}
        return {
            name: self._label(name, self._shaped(values), self._layout)
            for name, values in zip(names, self._uncertainties(names, bulbs), strict=True)
        }

    def derivative(self, output: str, input: str) -> V:
        """The slope of a property in one of the state's inputs, with the other two held. SI.

        It is exact, and that of the state's own phase: one-sided at dry air, saturation and
        freezing. It is NaN where the property is.
        """
        self._check_slopes(output, [input])
        label = f"d{output}_d{input}", slope_unit(output, input)
        values: V = self._from_slopes(output, {}, label, lambda slopes, given: slopes[input])
        return values

    @overload
    def uncertainty(self, output: str, **inputs: float) -> V: ...  # type: ignore[overload-overlap]
    @overload
    def uncertainty(self: State[float | Floats], output: str, **inputs: Plain) -> Floats: ...
    @overload
    def uncertainty(self, output: str, **inputs: Numbers) -> Result: ...
    def uncertainty(self, output: str, **inputs: Numbers | None) -> Result:
        """A property's standard uncertainty, to first order, from those of independent inputs.

        They are differences, SI unless they carry a unit, and broadcast with the state. An input
        that is left out is exact. The model's own error is not included: see `model_uncertainty`.
        """
        inputs = {name: u for name, u in inputs.items() if u is not None}
        if not inputs:
            raise InputError(
                f"Give the uncertainty of at least one of {', '.join(self._inputs)}, as in "
                f"uncertainty({output!r}, {self._request.first}=...)."
            )
        self._check_slopes(output, inputs)
        return self._from_slopes(output, inputs, (f"u_{output}", QUANTITIES[output].unit), combined)

    def to_frame(self, properties: str | Iterable[str] | None = None) -> pd.DataFrame:
        """One row for each state, in C order. By default every quantity, and `status`."""
        names = self._names(properties)
        return self._layout.frame(dict(zip(names, self._read(names), strict=True)))

    def to_xarray(self, properties: str | Iterable[str] | None = None) -> xr.Dataset:
        """A dataset with the dimensions and coordinates of the inputs."""
        from ..boundary.labelled import dataset  # It imports xarray.

        names = self._names(properties)
        arrays = [v.data if hasattr(v, "dims") else v for v in self._read(names)]
        variables = {n: partial(self._label, n, v) for n, v in zip(names, arrays, strict=True)}
        return dataset(self._layout, variables).assign_attrs(model=self.model.label)

    def _names(self, properties: str | Iterable[str] | None) -> list[str]:
        if properties is None:
            return [name for name in _NAMES if self._request.second or name in _WITHOUT_T]
        return property_names(properties, extra=["status"])

    def _read(self, names: Sequence[str]) -> list[Result]:
        """The properties, with at most one warning for all of them."""
        known, layout = self.__dict__, self._layout
        if new := [name for name in names if name not in known]:
            if not self._request.second:
                self._require_known_without_T(new)
            for name, values in zip(new, self._compute(new), strict=True):
                known[name] = self._label(name, values, layout) if layout.labelled else values
        return [known[name] for name in names]

    def _require_known_without_T(self, names: Sequence[str]) -> None:
        if lacking := [name for name in names if name not in _WITHOUT_T]:
            raise InputError(
                f"{lacking[0]} needs the temperature, or one more input: p and "
                f"{self._request.first} fix only {', '.join(COMPOSITIONS)}."
            )

    @staticmethod
    def _label(name: str, values: object, layout: Layout) -> Result:
        if name not in QUANTITIES:
            return layout.label(values, name, None)
        quantity = QUANTITIES[name]
        basis = f", per kg of {quantity.basis}" if quantity.basis else ""
        return layout.label(values, name, quantity.unit, quantity.description + basis)

    def _compute(self, names: Sequence[str]) -> Sequence[object]:
        results, notes = [], []
        for name in names:
            flat = self._flat(name)
            if name != "status" and (note := self._caveat(name, flat)):
                notes.append(note)
            results.append(self._shaped(flat) if self.shape else flat)
        if notes:
            warn(" ".join(dict.fromkeys(notes)))
        return results

    def _caveat(self, name: str, values: Values) -> str:
        return caveat(self.model, self._request, self._solution, name, values)

    def _shaped(self, flat: Values) -> Values:
        if not self.shape:
            return float(np.reshape(flat, ()))
        shaped = np.reshape(flat, self.shape)
        shaped.flags.writeable = False
        return shaped

    def _flat(self, name: str) -> Result:
        request, solution = self._request, self._solution
        if name == "status":
            return _STATUS_NAMES[np.asarray(solution.status, np.intp)]
        if name in self._given and not (request.supersaturated == "fog" and name in _OF_THE_GAS):
            solved = solution.status <= st.OUT_OF_RANGE
            if not self.shape:
                return self._given[name] if solved else np.nan
            return np.where(solved, self._given[name], np.nan)
        if not self.shape:
            return read_one(self.model, name, request, solution)
        if program := reading_program(self.model, name, request, size := np.size(solution.T)):
            return program.on_arrays(size, solution[: program.arity])[0]
        output = self.model._engine.output
        return self._in_blocks(lambda block: [output(name, request, block)], 1)[0]

    def _uncertainties(self, names: Sequence[str], known: Mapping[str, Floats] = {}) -> Floats:
        bulbs = Bulbs(*map(known.get, Bulbs._fields))
        propagate = partial(self.model._engine.uncertainties, names, self._request)
        return self._in_blocks(propagate, len(names), bulbs)

    @property
    def _inputs(self) -> list[str]:
        return [name for name in ("p", self._request.first, self._request.second) if name]

    def _check_slopes(self, output: str, inputs: Collection[str]) -> None:
        if names := [name for name in (output, *inputs) if not isinstance(name, str)]:
            raise InputError(f"Name one property, such as 'T_dp', not {names[0]!r:.60}.")
        property_names([output])
        require_inputs(inputs, self._inputs)
        if not self._request.second:
            self._require_known_without_T([output])

    def _from_slopes(
        self, output: str, inputs: Mapping[str, object], label: tuple[str, str], combine: Combine
    ) -> Result:
        pieces, rebuild = self._pieces()

        def slopes(*aligned: Values) -> Mapping[str, Values]:
            same = not self._layout.labelled and np.shape(aligned[0]) == self.shape
            whole = same and np.array_equal(aligned[0], np.asarray(pieces[0]))
            return (self if whole else rebuild(*aligned))._slopes([output])[output]

        return from_slopes(pieces, slopes, inputs, label, combine)

    def _slopes(self, outputs: Sequence[str]) -> dict[str, dict[str, Values]]:
        """By output and input. This state must have no labels."""
        names, values = self._inputs, dict(zip(outputs, self._read(outputs), strict=True))
        known = {name: np.ravel(x) for name, x in (values | dict(self._given)).items()}
        find = partial(self.model._engine.derivatives, outputs, self._request)
        rows = self._in_blocks(find, 3 * len(outputs), Bulbs(*map(known.get, Bulbs._fields)))
        slopes = {}
        for output, three in zip(outputs, np.split(rows, len(outputs)), strict=True):
            if output in names:
                differs = (self._solution.condensate > 0.0) & (output in _OF_THE_GAS)
                three = np.where(differs, three, np.eye(3)[:, [names.index(output)]])
            three = np.where(np.isfinite(np.ravel(values[output])), three + 0.0, np.nan)
            slopes[output] = dict(zip(names, map(self._shaped, three), strict=False))
        return slopes

    def _propagated(self, outputs: Sequence[str], given: Mapping[str, float]) -> dict[str, Values]:
        """As `uncertainty`, for several outputs at once, from numbers that have been checked."""
        slopes = self._slopes(outputs) if given else {}
        return {output: combined(by_input, given) for output, by_input in slopes.items()}

    def _in_blocks(
        self, function: Callable[..., Sequence[Values]], count: int, *rest: object
    ) -> Floats:
        solution = self._solution if self.shape else Solution(*map(np.atleast_1d, self._solution))
        results = np.empty((count, np.size(solution.T)))
        with np.errstate(all="ignore"):
            for start in range(0, results.shape[1], BLOCK):
                block = slice(start, start + BLOCK)
                parts = function(*(subset(item, block) for item in (solution, *rest)))
                for whole, part in zip(results, parts, strict=True):
                    whole[block] = part
        return results

    def _pieces(self) -> tuple[list[object], Callable[..., State]]:
        """Arrays to align with other inputs, and what makes a plain state of them again."""
        return [self._layout.positions()], self._taken

    def _taken(
        self, positions: Values, layout: Layout | None = None, refused: Mask = False
    ) -> State:
        """The states at these positions in C order, less any that a process refused."""
        layout = layout or Layout(np.shape(positions))
        rows = layout.flat(positions).astype(np.intp)
        blank = np.broadcast_to(refused, layout.shape).ravel()

        def taken(values: Values, otherwise: float = np.nan) -> Values:
            chosen = np.asarray(values)[rows] if np.ndim(values) else np.full(len(rows), values)
            chosen = np.where(blank, otherwise, chosen)
            return chosen if layout.shape else chosen.item()

        status, *rest = self._solution
        solution = Solution(taken(status, st.IMPOSSIBLE_PROCESS), *map(taken, rest))
        given = {name: taken(values) for name, values in self._given.items()}
        return State(self.model, self._request, given, solution, layout)


if TYPE_CHECKING:

    class _Status:
        @overload
        def __get__(self, state: State[float], owner: object) -> str: ...
        @overload
        def __get__(self, state: State[Floats], owner: object) -> NDArray[np.object_]: ...
        @overload
        def __get__(self, state: State[V], owner: object) -> V: ...
        def __get__(self, state: object, owner: object) -> object: ...
