"""Solved states. Each property is computed on first use, from the one solve."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import NDArray

from ..boundary.kinds import BelowFreezing, Numbers, Plain, Result, V
from ..boundary.layout import Layout
from ..boundary.receiving import SCALAR
from ..errors import InputError
from ..quantities import QUANTITIES, describe_unknown_quantity, property_names
from ..symbolic.elementwise import Floats, Values
from .caveats import NEED_A_LOOK
from .declarations import Properties
from .propagation import Combine, combined, from_slopes, require_inputs, slope_unit
from .solved import KNOWN_WITHOUT_T, SolvedStates
from .solver import solver_of

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

_NAMES = (*QUANTITIES, "status")
_NEVER_WARN = frozenset(QUANTITIES).difference(NEED_A_LOOK)


def solved_of(state: State) -> SolvedStates:
    """The library's one way to a state's numbers, which are no part of the public interface."""
    return state._solved  # noqa: SLF001


class State(Properties[V]):
    """One state of humid air, or an array of them. Made by `model.state`.

    Every name in `QUANTITIES` is an attribute, in SI units, and so is `status`. Floats give
    floats; arrays give read-only arrays of the inputs' broadcast shape; xarray gives xarray.

    Parameters
    ----------
    solved : SolvedStates
        The solver's result. It is internal, so call `model.state` to make a state.
    """

    model: Any
    """The `HumidAirModel` that solved it."""
    shape: tuple[int, ...]
    _solved: SolvedStates

    def __init__(self, solved: SolvedStates) -> None:
        known = self.__dict__
        known["model"], known["shape"], known["_solved"] = solved.model, solved.layout.shape, solved

    if TYPE_CHECKING:
        status: _Status
        """What became of each state, such as "ok"; docs/quantities.md lists them."""
    else:

        def __getattr__(self, name):
            # The commonest read of all takes the fewest steps: half the time of `_read`.
            if name in _NEVER_WARN and (solved := self._solved).layout is SCALAR:
                request = solved.request
                if request.second and name not in solved.given:
                    value = solver_of(solved.model).read_one_state(name, request, solved.solution)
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
        if self.shape or self._solved.layout.labelled:
            return f"<State of {self.model.label}, shape {self.shape}>"
        T = f"T={self.T:.6g} K, " if self._solved.request.second else ""
        return f"<State of {self.model.label}: {T}p={self.p:.6g} Pa, W={self.W:.6g}>"

    @property
    def below_freezing(self) -> BelowFreezing:
        """What saturation is over below 273.16 K."""
        return "liquid" if self._solved.request.supercooled else "ice"

    def model_uncertainty(self, name: str) -> V:
        """The model's own expanded (95 %) uncertainty in a property, with the inputs exact.

        Parameters
        ----------
        name : str
            A thermodynamic or transport property, such as "rho" or "viscosity".

        Returns
        -------
        float or array
            In the property's SI unit. It is NaN where the model states none: outside its range,
            in fog, and everywhere for a model that has no budget of uncertainty.

        Raises
        ------
        UnknownNameError
            If there is no such property.
        """
        (values,) = self.model_uncertainties(property_names(name)).values()
        return values

    def model_uncertainties(self, properties: Iterable[str]) -> dict[str, V]:
        """`model_uncertainty` of several properties, which is quicker than one by one.

        Parameters
        ----------
        properties : iterable of str
            Their names.

        Returns
        -------
        dict
            The expanded (95 %) uncertainty of each property, in its SI unit, by name.
        """
        names = property_names(properties)
        found = self._solved.model_uncertainties(names, self._solved.read_so_far)
        layout = self._solved.layout
        return {n: self._label(n, values, layout) for n, values in zip(names, found, strict=True)}

    def derivative(self, output: str, input: str) -> V:
        """The exact slope of a property in one of the state's inputs, with the other two held.

        Parameters
        ----------
        output : str
            The property, such as "T_dp". It may be p, where that was solved for.
        input : str
            One of the three inputs that the state was given by.

        Returns
        -------
        float or array
            In the SI unit of the output over that of the input. It is NaN where the property is.
            It is lazy if the state is.

        Raises
        ------
        InputError
            If `input` is not one of the state's inputs.

        Notes
        -----
        At dry air, saturation and pure steam the slope is one-sided, from within the gas. The slope
        of entropy in humidity is infinite at dry air. Next to 273.16 K, or any other joint of a
        formula, it is that of the side on which the state lies. In fog it is that of the mixture,
        and a humidity input is the total water. A piecewise model gives the slope of its member at
        this pressure.

        The outlet of a process is a state with inputs of its own. Its slopes are in those, and not
        in the inlet's.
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

        The model's own error is not included: see `model_uncertainty`.

        Parameters
        ----------
        output : str
            The property, such as "T_dp".
        **inputs : float or array
            The standard uncertainty of some of the state's inputs; the others are exact. They are
            SI unless they carry a unit, and broadcast with the state, so each row may have its own.
            They are differences: 0.2 degC is 0.2 K, and so is 0.36 degF. That of RH is absolute, so
            0.02 is two percentage points.

        Returns
        -------
        float or array
            In the property's SI unit. It is lazy if the state is.

        Raises
        ------
        InputError
            If no uncertainty is given, or one is not that of an input of the state.
        StateError
            If one is negative or infinite, or that of RH is 1 or more, which looks like percent.

        Examples
        --------
        >>> from eos_models import get_model
        >>> state = get_model("hyland_wexler").state(T=298.15, p=101325.0, RH=0.5)
        >>> round(state.uncertainty("T_dp", T=0.1, RH=0.02), 2)
        0.62
        """
        inputs = {name: u for name, u in inputs.items() if u is not None}
        if not inputs:
            raise InputError(
                f"Give the uncertainty of at least one of {', '.join(self._solved.inputs)}, as in "
                f"uncertainty({output!r}, {self._solved.request.first}=...)."
            )
        self._check_slopes(output, inputs)
        return self._from_slopes(output, inputs, (f"u_{output}", QUANTITIES[output].unit), combined)

    def to_frame(self, properties: str | Iterable[str] | None = None) -> pd.DataFrame:
        """The states as a pandas table.

        Parameters
        ----------
        properties : str or iterable of str, optional
            The names of those to include. By default every quantity, and `status`.

        Returns
        -------
        pandas.DataFrame
            One row for each state, in C order, and one column for each property, in SI units.
            It has the index of the inputs, if they had one.
        """
        names = self._names(properties)
        return self._solved.layout.frame(dict(zip(names, self._read(names), strict=True)))

    def to_xarray(self, properties: str | Iterable[str] | None = None) -> xr.Dataset:
        """The states as an xarray dataset.

        Parameters
        ----------
        properties : str or iterable of str, optional
            The names of those to include. By default every quantity, and `status`.

        Returns
        -------
        xarray.Dataset
            One variable for each property, labelled with its SI unit, on the dimensions and
            coordinates of the inputs. A property that has the name of a coordinate, such as `T`,
            is called `T_value`.
        """
        from ..boundary.labelled import dataset  # It imports xarray.

        names = self._names(properties)
        arrays = [v.data if hasattr(v, "dims") else v for v in self._read(names)]
        variables = {n: partial(self._label, n, v) for n, v in zip(names, arrays, strict=True)}
        return dataset(self._solved.layout, variables).assign_attrs(model=self.model.label)

    def _names(self, properties: str | Iterable[str] | None) -> list[str]:
        if properties is None:
            return [n for n in _NAMES if self._solved.request.second or n in KNOWN_WITHOUT_T]
        return property_names(properties, extra=["status"])

    def _read(self, names: Sequence[str]) -> list[Result]:
        """The properties with their labels. Each then becomes an ordinary attribute."""
        known, layout = self.__dict__, self._solved.layout
        new = [name for name in names if name not in known]
        for name, values in zip(new, self._solved.read(new), strict=True):
            known[name] = self._label(name, values, layout) if layout.labelled else values
        return [known[name] for name in names]

    @staticmethod
    def _label(name: str, values: object, layout: Layout) -> Result:
        if name not in QUANTITIES:
            return layout.label(values, name, None)
        quantity = QUANTITIES[name]
        basis = f", per kg of {quantity.basis}" if quantity.basis else ""
        return layout.label(values, name, quantity.unit, quantity.description + basis)

    def _check_slopes(self, output: str, inputs: Collection[str]) -> None:
        if names := [name for name in (output, *inputs) if not isinstance(name, str)]:
            raise InputError(f"Name one property, such as 'T_dp', not {names[0]!r:.60}.")
        property_names([output])
        require_inputs(inputs, self._solved.inputs)
        self._solved.require_known([output])

    def _from_slopes(
        self, output: str, inputs: Mapping[str, object], label: tuple[str, str], combine: Combine
    ) -> Result:
        solved = self._solved
        pieces, rebuild = solved.for_aligning()

        def slopes(*aligned: Values) -> Mapping[str, Values]:
            same = not solved.layout.labelled and np.shape(aligned[0]) == self.shape
            whole = same and np.array_equal(aligned[0], np.asarray(pieces[0]))
            plain = solved if whole else rebuild(*aligned)
            return plain.slopes({output: plain.read([output])[0]})[output]

        return from_slopes(pieces, slopes, inputs, label, combine)


if TYPE_CHECKING:

    class _Status:
        @overload
        def __get__(self, state: State[float], owner: object) -> str: ...
        @overload
        def __get__(self, state: State[Floats], owner: object) -> NDArray[np.object_]: ...
        @overload
        def __get__(self, state: State[V], owner: object) -> V: ...
        def __get__(self, state: object, owner: object) -> object: ...
