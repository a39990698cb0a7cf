"""The columns that might be each quantity, and which of them the file itself singles out."""

from collections.abc import Iterable
from contextlib import closing, suppress
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..units import to_si
from ..units.spellings import is_gauge
from .cells import Kind, kind_of, read_cell, unit_in_cell
from .headers import Header, conversion, has_familiar_name, suits
from .layout import Layout
from .vocabulary import Standing

# The usual units, and the range in SI of the higher values of ordinary air. Only for advice.
_TEMPERATURE = (("degC", "degF", "K", "0.1degC"), 205.0, 325.0)
_RATIO = (("kg/kg", "g/kg"), 1e-4, 0.06)
_USUAL = {
    **dict.fromkeys(("T", "T_dp", "T_wb"), _TEMPERATURE),
    **dict.fromkeys(("W", "q"), _RATIO),
    "RH": (("%", "1", "0.1%"), 0.02, 1.1),
    "p": (("hPa", "kPa", "Pa", "inHg", "psi", "0.1hPa", "bar"), 55e3, 110e3),
}


class Candidate(NamedTuple):
    position: int
    header: Header
    is_empty: bool
    """In the first rows."""


class Candidates:
    def __init__(self, layout: Layout, taken: Iterable[int]) -> None:
        self._layout = layout
        meanings = {i: heading.meaning() for i, heading in enumerate(layout.headings)}
        for position in taken:
            del meanings[position]
        self.all = [self._candidate(i, header) for i, header in meanings.items() if header]

    def cells(self, position: int) -> list[str]:
        return [row[position] for row in self._layout.sample]

    def unit(self, position: int, name: str) -> tuple[str, str]:
        """From the heading or else the cells; or nothing, and any reason for doubt."""
        unit, doubt = self._layout.headings[position].unit_for(name)
        in_cells = (u for u in map(unit_in_cell, self.cells(position)) if u and suits(u, name))
        return unit or next(in_cells, ""), doubt

    def fitting_units(self, position: int, name: str) -> list[str]:
        """The usual units in which the column's values would be those of ordinary air."""
        numbers = []
        for cell in self.cells(position):
            with suppress(ValueError):
                numbers.append(read_cell(cell, ".")[0])
        numbers = [x for x in numbers if -99.0 < x < 2e5 and x not in (999.0, 9999.0, 99999.0)]
        if name not in _USUAL or not numbers:
            return []
        units, low, high = _USUAL[name]
        least, most = np.quantile(numbers, [0.05, 0.95], method="nearest")
        fitting = [
            unit
            for unit in units
            if low <= to_si(most, unit, name) <= high and to_si(least, unit, name) >= 0.0
        ]
        return [unit for unit in fitting if not unit.startswith("0.")] or fitting

    def _candidate(self, position: int, header: Header) -> Candidate:
        name = header.quantity
        header = header._replace(unit=header.unit or self.unit(position, name)[0])
        is_empty = Kind.NUMBER not in map(kind_of, self.cells(position))
        if not header.unit and header.standing > Standing.WEAK:
            # AmeriFlux's P is precipitation, and so is KNMI's RH.
            odd = name in _USUAL and not is_empty and not self.fitting_units(position, name)
            if odd or header.standing is not Standing.SURE:
                header = header._replace(standing=Standing.WEAK)
        elif name == "p" and header.standing is Standing.WEAK and not is_gauge(header.unit):
            # Such as a vapour pressure deficit, which has nothing of p but its unit.
            fitting = [conversion(unit, name) for unit in self.fitting_units(position, name)]
            if not fitting or (header.unit and conversion(header.unit, name) not in fitting):
                header = header._replace(standing=Standing.OTHER)
        return Candidate(position, header, is_empty)

    def ranked(self, name: str) -> list[Candidate]:
        """All that are worth suggesting, the likeliest first."""

        def merit(one: Candidate) -> tuple[int, ...]:
            plausible = bool(one.header.unit or self.fitting_units(one.position, name))
            _, _, standing, tags, says_air = one.header
            return not one.is_empty, standing, plausible, "outside" in tags, says_air

        found = [c for c in self.all if c.header.quantity == name and c.header.standing]
        return sorted(found, key=merit, reverse=True)

    def rivals(self, name: str, partner: Header | None = None) -> list[Candidate]:
        """Those that the file does not tell apart. `partner` is the other input of the state."""
        pool = [c for c in self.ranked(name) if c.header.standing > Standing.WEAK]
        pool = [c for c in pool if not c.is_empty] or pool
        if partner and partner.tags:
            paired = [c for c in pool if c.header.tags == partner.tags]
            if len(paired) == 1:  # The same sensor gives both.
                return [
                    paired[0]._replace(header=paired[0].header._replace(standing=Standing.SURE))
                ]
        for best in pool:
            if best.header.standing is Standing.SURE and best.header.unit:
                rest = (other for other in pool if other is not best)
                if all(self._gives_way(other, best) for other in rest):
                    return [best]
        familiar = [*filter(self.is_familiar, pool)]
        sure = [c for c in familiar if c.header.standing is Standing.SURE and c.header.unit]
        return sure if len(sure) == len(familiar) == 1 else pool

    def is_familiar(self, one: Candidate) -> bool:
        return has_familiar_name(self._layout.headings[one.position].text, one.header.quantity)

    def passed_over(self, position: int) -> list[Candidate]:
        """Those that gave way to this column only because their names are rarer."""
        return [
            other
            for taken in self.all
            if taken.position == position
            for other in self.ranked(taken.header.quantity)
            if other.header.standing > Standing.WEAK
            and not (other is taken or other.is_empty or self.is_familiar(other))
            and not self._gives_way(other, taken)
        ]

    def _gives_way(self, other: Candidate, best: Candidate) -> bool:
        a, b = other.header, best.header
        if not a.unit:
            return a.tags == b.tags or not (a.tags and b.tags)
        if a.standing is Standing.TERSE:
            return True
        if a.standing is Standing.DOUBTFUL:  # An instrument's temperature beside the air's.
            return b.says_air and not a.says_air and not b.tags & {"inside", "outside"}
        return a.tags == b.tags and self._repeats(other, best)

    def _repeats(self, *pair: Candidate) -> bool:
        """Whether the two are one reading in two units."""
        scales = [conversion(c.header.unit, c.header.quantity) or (1.0, 0.0) for c in pair]
        try:
            a, b = (
                np.array([read_cell(cell, None)[0] for cell in self.cells(c.position)]) * x + y
                for c, (x, y) in zip(pair, scales, strict=True)
            )
        except ValueError:
            return False
        return scales[0] != scales[1] and np.allclose(a, b, rtol=2e-3, equal_nan=True)

    def never_has(self, position: int, code: str = "") -> bool:
        """Whether a column has no number but the code. It may take a pass over the whole file."""
        with closing(self._layout.source.rows()) as reader:
            rows = islice(reader, self._layout.first_data_row, None)
            cells = (cell for row in rows for cell in row[position : position + 1] if cell)
            return all(
                kind_of(cell) is not Kind.NUMBER or (code and cell.strip().startswith(code))
                for cell in cells
            )
