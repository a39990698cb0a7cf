"""One column of a file that holds a quantity, and its conversion to SI."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..units import UnitError, to_si
from .numbers import read_cell, read_plain

# These mean "missing", except where they could be a reading, as 999.9 hPa can.
_NINES = (999.0, 999.9, 999.99, 9999.0, 9999.9, 9999.99, 99999.0, 99999.9, 999999.0)
_CODES = (*_NINES, *(-code for code in _NINES), -99.0, -99.9, -99.99, -888.88, -6999.0, -7999.0)
_READINGS = {**dict.fromkeys(("T", "T_dp", "T_wb"), (201.0, 700.0)), "RH": (0.0, 1.1)}


@dataclass(frozen=True)
class Column:
    quantity: str
    position: int
    header: str
    unit: str
    offset: float = 0.0
    """The ambient pressure that a gauge reading lacks."""
    decimal: str | None = None
    missing_texts: frozenset[str] = frozenset()
    missing_numbers: tuple[float, ...] = ()

    def with_missing_codes(self, sample: Sequence[str], stated: Sequence[str]) -> "Column":
        """Add the stated codes, and the usual ones that cannot be readings in this column."""
        codes = to_si(np.array(_CODES), self.unit, self.quantity) + self.offset
        if self.quantity in _READINGS:
            low, high = _READINGS[self.quantity]
        else:
            values = self.read(sample)[0]
            values = values[np.isfinite(values) & ~np.isin(values, codes)]
            if not len(values):
                values = np.array([0.0]) if self.quantity != "p" else codes[codes > 0.0]
            low, high = values.min() - abs(values.min()) / 2, values.max() + abs(values.max())
        numbers = [c for c, value in zip(_CODES, codes, strict=True) if not low <= value <= high]
        numbers += [number for number in read_plain(list(stated), None) if number == number]
        texts = frozenset(text.strip().casefold() for text in stated)
        return replace(self, missing_texts=texts, missing_numbers=tuple(numbers))

    def read(self, cells: Sequence[str]) -> tuple[Any, dict[int, str]]:
        """SI values, and for each unreadable cell the reason."""
        numbers, own_unit, problems = read_plain(cells, self.decimal), {}, {}
        for row in np.flatnonzero(~np.isfinite(numbers)).tolist():
            cell, numbers[row] = cells[row], np.nan
            if cell.strip().casefold() in self.missing_texts:
                continue
            try:
                number, unit = read_cell(cell, self.decimal)
                if unit and unit != self.unit:
                    own_unit[row] = to_si(number, unit, self.quantity)
                numbers[row] = number
            except ValueError as error:
                cause = "is not a number" if isinstance(error, UnitError) else error
                problems[row] = f"{cell.strip()[:40]!r} in column {self.header!r} {cause}"
        values = to_si(numbers, self.unit, self.quantity) + self.offset
        values[list(own_unit)] = np.array(list(own_unit.values())) + self.offset
        values[np.isin(numbers, self.missing_numbers)] = np.nan
        return values, problems
