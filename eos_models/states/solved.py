"""The numbers behind a `State`: in SI, and without its labels."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np

from ..boundary.kinds import Result
from ..boundary.layout import Layout
from ..errors import InputError, warn
from ..solvers import status as st
from ..solvers.inputs import COMPOSITIONS
from ..solvers.status import DewAndWetBulb, Request, Solution
from ..symbolic.elementwise import Floats, Mask, Values
from .caveats import caveat
from .propagation import combined
from .solver import Model, read_in_blocks, solver_of

# In fog these describe the gas, while as inputs they gave the total water.
_OF_THE_GAS = ("x_w", "p_w", "RH", "T_dp", "absolute_humidity")
_STATUS_NAMES = np.array(list(st.STATUSES), dtype=object)
KNOWN_WITHOUT_T = ("p", *COMPOSITIONS, "status")


def is_given_back(name: str, request: Request) -> bool:
    """Whether an output is simply the input of that name, and is not computed again."""
    return name in request.inputs and not (request.supersaturated == "fog" and name in _OF_THE_GAS)


class SolvedStates:
    """`given` and `solution` hold floats, or flat arrays that `layout` gives the shape of."""

    __slots__ = ("given", "layout", "model", "read_so_far", "request", "solution")

    def __init__(
        self,
        model: Model,
        request: Request,
        given: Mapping[str, Values],
        solution: Solution,
        layout: Layout,
    ) -> None:
        self.model, self.request, self.given = model, request, given
        self.solution, self.layout = solution, layout
        self.read_so_far: dict[str, Result] = {}

    @property
    def inputs(self) -> list[str]:
        return list(dict.fromkeys(self.request.inputs))

    def require_known(self, names: Sequence[str]) -> None:
        """p with a water content alone fixes only the other water contents."""
        lacking = [name for name in names if name not in KNOWN_WITHOUT_T]
        if lacking and not self.request.second:
            raise InputError(
                f"{lacking[0]} needs the temperature, or one more input: p and "
                f"{self.request.first} fix only {', '.join(COMPOSITIONS)}."
            )

    def read(self, names: Sequence[str]) -> list[Result]:
        """The properties in the states' shape, with at most one warning for all of them."""
        if new := [name for name in names if name not in self.read_so_far]:
            self.require_known(new)
            self.read_so_far.update(zip(new, self._compute(new), strict=True))
        return [self.read_so_far[name] for name in names]

    def _compute(self, names: Sequence[str]) -> Sequence[object]:
        results, notes = [], []
        for name, flat in zip(names, self.flat(names), strict=True):
            if name != "status" and (note := self.caveat(name, flat)):
                notes.append(note)
            results.append(self.shaped(flat) if self.layout.shape else flat)
        if notes:
            warn(" ".join(dict.fromkeys(notes)))
        return results

    def flat(self, names: Sequence[str]) -> list[Result]:
        """The properties as floats or flat arrays, with no warning."""
        request, solution = self.request, self.solution
        computed = [name for name in names if name != "status" and not is_given_back(name, request)]
        size = np.size(solution.T) if self.layout.shape else None
        found = solver_of(self.model).read(computed, request, solution, size)
        return [found[name] if name in found else self._already_known(name) for name in names]

    def _already_known(self, name: str) -> Result:
        status = self.solution.status
        if name == "status":
            return _STATUS_NAMES[np.asarray(status, np.intp)]
        if not self.layout.shape:
            return self.given[name] if status <= st.OUT_OF_RANGE else np.nan
        return np.where(status <= st.OUT_OF_RANGE, self.given[name], np.nan)

    def shaped(self, flat: Values) -> Values:
        if not self.layout.shape:
            return float(np.reshape(flat, ()))
        shaped = np.reshape(flat, self.layout.shape)
        shaped.flags.writeable = False
        return shaped

    def caveat(self, name: str, flat: Values) -> str:
        """What must be said about these values of a property, if anything."""
        return caveat(self.model, self.request, self.solution, name, flat)

    def model_uncertainties(
        self, names: Sequence[str], known: Mapping[str, Values]
    ) -> Sequence[object]:
        """A dew point or wet bulb that is already `known` is not solved for again."""
        find = partial(solver_of(self.model).engine.uncertainties, names, self.request)
        return [self.shaped(row) for row in self._in_blocks(find, len(names), known)]

    def slopes(self, values: Mapping[str, Values]) -> dict[str, dict[str, Values]]:
        """The derivatives of the outputs that have these values, by output and then by input."""
        names, outputs = self.inputs, list(values)
        find = partial(solver_of(self.model).engine.derivatives, outputs, self.request)
        rows = self._in_blocks(find, 3 * len(outputs), values)
        slopes = {}
        for output, three in zip(outputs, np.split(rows, len(outputs)), strict=True):
            if output in names:
                differs = (self.solution.condensate > 0.0) & (output in _OF_THE_GAS)
                three = np.where(differs, three, np.eye(3)[:, [names.index(output)]])
            three = np.where(np.isfinite(np.ravel(values[output])), three + 0.0, np.nan)
            slopes[output] = dict(zip(names, map(self.shaped, three), strict=False))
        return slopes

    def propagated(
        self, values: Mapping[str, Values], given: Mapping[str, Values]
    ) -> dict[str, Values]:
        """The uncertainty of several outputs, from those of the inputs, which have been checked."""
        slopes = self.slopes(values) if given else {}
        return {output: combined(by_input, given) for output, by_input in slopes.items()}

    def _in_blocks(
        self, find: Callable[..., Sequence[Values]], count: int, known: Mapping[str, Values]
    ) -> Floats:
        known = {**known, **self.given}
        bulbs = DewAndWetBulb(
            *(np.ravel(known[name]) if name in known else None for name in DewAndWetBulb._fields)
        )
        solution = self.solution
        if not self.layout.shape:
            solution = Solution(*map(np.atleast_1d, solution))
        return read_in_blocks(find, count, solution, bulbs)

    def for_aligning(self) -> tuple[list[object], Callable[..., SolvedStates]]:
        """Arrays to align with other inputs, and what makes plain states of them again."""
        return [self.layout.positions()], self.taken

    def taken(
        self, positions: Values, layout: Layout | None = None, refused: Mask = False
    ) -> SolvedStates:
        """The states at these positions in C order, less any that a process refused."""
        layout = layout or Layout(np.shape(positions))
        rows = layout.flat(positions).astype(np.intp)
        blank = np.broadcast_to(refused, layout.shape).ravel()

        def taken(values: Values, otherwise: float = np.nan) -> Values:
            chosen = np.asarray(values)[rows] if np.ndim(values) else np.full(len(rows), values)
            chosen = np.where(blank, otherwise, chosen)
            return chosen if layout.shape else chosen.item()

        status, *rest = self.solution
        solution = Solution(taken(status, st.IMPOSSIBLE_PROCESS), *map(taken, rest))
        given = {name: taken(values) for name, values in self.given.items()}
        return SolvedStates(self.model, self.request, given, solution, layout)
