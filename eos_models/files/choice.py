"""Decides which column is which quantity, in what unit. What is unclear becomes a question."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..correlations import standard_pressure
from ..errors import describe_unknown
from ..quantities import INPUTS, QUANTITIES, property_names
from ..solvers.pairs import COMPOSITIONS
from ..units import unit_in
from ..units.spellings import is_gauge, without_gauge
from .candidates import Candidate, Candidates
from .cells import decimal_marks, read_plain
from .column import Column
from .formats import epw
from .headers import Header, says_gauge, suits
from .layout import Layout
from .options import FileError, Option, Question, ReadOptions
from .vocabulary import Standing

# Where a file has several humidities, the one that instruments measure comes first.
_PREFERRED = "T RH T_dp T_wb W q x_w p_w degree_of_saturation h v s".split()


class Chooser:
    def __init__(self, layout: Layout, options: ReadOptions) -> None:
        self._layout, self._options = layout, options
        self._headers = [heading.text.strip() for heading in layout.headings]
        names = property_names(options.columns)
        self._named = {name: self._locate(name, str(options.columns[name])) for name in names}
        taken = [position for position, _ in self._named.values()]
        if len(set(taken)) < len(taken):
            raise FileError("--column gives one column to two quantities.")
        self.candidates = Candidates(layout, taken)
        self.p, self._ambient = options.p, options.ambient
        """One pressure for every row, if the file's is not used."""
        if options.altitude is not None:
            outside = float(standard_pressure(options.altitude))
            if "p" in self._named or self.gauges():
                self._ambient = outside
            else:
                self.p = outside

    def gauges(self) -> list[Candidate]:
        found = self.candidates.ranked("p")
        return [c for c in found if says_gauge(self._headers[c.position], c.header.unit)]

    def inputs(self) -> list[str]:
        """The two quantities that, with p, fix the state; or else those to ask about."""
        if self._options.inputs is not None:
            pair = property_names(self._options.inputs)
            if len(pair) != 2 or not set(pair) <= set(INPUTS) - {"p"}:
                raise FileError(f"--inputs takes two of: {', '.join(_PREFERRED)}.")
            return pair
        present = [n for n in _PREFERRED if n in self._named or self.candidates.rivals(n)]
        rare = {
            n
            for n in present
            if not any(map(self.candidates.is_familiar, self.candidates.rivals(n)))
        }
        present.sort(key=lambda n: 0 if n == "T" or n in self._named else 1 + (n in rare))
        pairs = [
            [present[0], second]
            for second in present[1:]
            if not (present[0] in COMPOSITIONS and second in COMPOSITIONS)
        ]
        # An empty column gives way to any other.
        while pairs[1:] and self._is_empty(pairs[0][1]):
            del pairs[0]
        for first, second in pairs:
            clear = second in self._named or isinstance(self.column(second, first), Column)
            if clear and (first == "T" or isinstance(self.column(first, second), Column)):
                return [first, second]
        humidities = [
            *(pair[1] for pair in pairs),
            *present,
            *(name for name in _PREFERRED if self.candidates.ranked(name)),
        ]
        return ["T", next((name for name in humidities if name != "T"), "RH")]

    def _is_empty(self, name: str) -> bool:
        if name in self._named:
            return False
        pool = self.candidates.rivals(name)
        return pool[0].is_empty and self.candidates.never_has(pool[0].position)

    def others(self, used: Sequence[str]) -> list[str]:
        """The rest of the quantities that the file surely has."""
        sure = [
            c.header.quantity for c in self.candidates.all if c.header.standing is Standing.SURE
        ]
        return [name for name in QUANTITIES if name in (*sure, *self._named) and name not in used]

    def _header_of(self, name: str, partner: str = "") -> Header | None:
        """That of the quantity's column, if only one column can be meant."""
        if name in self._named:
            return self._layout.headings[self._named[name][0]].meaning()
        pool = self.candidates.rivals(name, self._header_of(partner) if partner else None)
        return pool[0].header if len(pool) == 1 else None

    def column(self, name: str, partner: str = "") -> Column | Question:
        """`partner` is the other input, whose sensor may settle which column is meant."""
        doubts: list[str] = []
        advice: list[Option] = []
        if name in self._named:
            position, unit = self._named[name]
        elif (likeliest := self._likeliest(name, partner, doubts)) is not None:
            position, unit = likeliest, ""
        else:
            return self._absent(name)
        header, stated, offset = self._headers[position], bool(unit), 0.0
        unit, suggested = (unit, "") if stated else self._unit(position, name, doubts)
        gauge = name == "p" and (is_gauge(unit) or (not stated and says_gauge(header, unit)))
        if doubts:
            suggested += " gauge" * (gauge and not unit)
            advice.append(self._column_option(name, position, suggested))
        if gauge:
            if self._ambient is None:
                doubts.append(
                    f"Column {header!r} is a gauge pressure, and needs the pressure around the "
                    "gauge: --ambient or --altitude."
                )
                advice.append(("--ambient", "1atm"))
            unit, offset = without_gauge(unit), self._ambient or 0.0
        elif name == "p" and self._ambient is not None:
            raise FileError(
                f"Column {header!r} is an absolute pressure, to which neither --ambient nor "
                "--altitude can be added. It could be a gauge pressure.",
                [self._column_option(name, position, f"{unit or suggested} gauge")],
            )
        cells = self.candidates.cells(position)
        decimal = self._decimal(cells)
        if decimal == "?":
            doubts.append(f"In column {header!r} the comma could mark decimals or thousands.")
            advice.append(("--decimal", "." if name == "p" else ","))
        if doubts:
            return Question(" ".join(doubts), tuple(advice))
        column = Column(name, position, header, unit, offset, decimal)
        column = column.with_missing_codes(cells, self._options.missing)
        is_epw = self._layout.source.kind == "epw" and name in epw.LIMITS
        return self._within_epw_limits(column, cells) if is_epw else column

    def _likeliest(self, name: str, partner: str, doubts: list[str]) -> int | None:
        """Adds to `doubts` unless the column is surely the one."""
        pool = self.candidates.rivals(name, self._header_of(partner, name) if partner else None)
        if name == "p" and self._ambient is not None:
            pool = self.gauges() or pool
        pool = pool or self.candidates.ranked(name)
        if not pool:
            return None
        what, listed = QUANTITIES[name].description, self._listed([c.position for c in pool])
        if len(pool) > 1:
            doubts.append(f"{listed} could each be the {what}.")
            # Suggest the sensor that is suggested for the other input.
            tags = [c.header.tags for c in self.candidates.ranked("T")[:1] if name != "p"]
            pool.sort(key=lambda c: c.header.tags not in tags)
        elif pool[0].header.standing is not Standing.SURE:
            doubts.append(f"{listed} may not be the air's {what}.")
        return pool[0].position

    def _unit(self, position: int, name: str, doubts: list[str]) -> tuple[str, str]:
        """The column's unit, or else nothing and one to suggest."""
        unit, reason = self.candidates.unit(position, name)
        if unit or (QUANTITIES[name].unit == "1" and name not in INPUTS):
            return unit or "1", ""
        fitting = self.candidates.fitting_units(position, name)
        for air in self.candidates.ranked("T")[:1]:  # A dew point is in the air's unit.
            of_air = self.candidates.fitting_units(air.position, "T")
            fitting = [unit for unit in fitting if unit in of_air or name == "T"] or fitting
        doubts.append(
            f"Column {self._headers[position]!r} gives no unit of {name}"
            + f" ({reason})" * bool(reason)
            + (f"; its values would fit {' or '.join(fitting)}." if fitting else ".")
        )
        return "", fitting[0] if fitting else "UNIT"

    def _absent(self, name: str) -> Question:
        others = [c.position for c in self.candidates.all if c.header.quantity == name]
        what = {"T": "temperature", "RH": "humidity"}.get(name, QUANTITIES[name].description)
        text = f"No {what} column was recognised"
        if not self._layout.has_header:
            fullest = max(self._layout.sample[:5], key=lambda row: sum(map(bool, row)))
            row = " | ".join(cell.strip()[:20] for cell in fullest[:12])
            text += f", as there is no header. One row is: {row}" * (name == "T")
        elif others:
            text += f": {self._listed(others)} may not be the air's"
        elif name != "p":
            text += f" among {self._listed([*range(len(self._headers))])}"
        place = "HEADER" if self._layout.has_header else "NUMBER"
        option = "--column", f"{name}={place}:{unit_in(name, 'engineering')}"
        if name != "p":
            return Question(f"{text}.", (option,))
        text += f'. Give --p or --altitude, or name one with --column "{option[1]}".'
        return Question(text, (option if self._ambient else ("--p", "1atm"),))

    def _within_epw_limits(self, column: Column, cells: list[str]) -> Column | Question:
        name, altitude = column.quantity, self._layout.source.altitude
        codes = (*column.missing_numbers, epw.MISSING[name])
        column = replace(column, missing_numbers=codes, limits=epw.LIMITS[name])
        if name != "p" or np.isfinite(column.read(cells)[0]).any():
            return column
        if np.all(read_plain(cells, None) == epw.MISSING[name]):
            if not self.candidates.never_has(column.position, "999999"):
                return column
            text = f"Every pressure is {epw.MISSING[name]:.0f}, which in EPW means missing."
            text += f" The header gives an altitude of {altitude}." * bool(altitude)
        else:
            low, high = epw.LIMITS[name]
            text = (
                f"Its pressures, such as {cells[0].strip()[:20]!r}, are not between {low:,.0f} and "
                f"{high:,.0f} Pa, as EPW requires."
            )
            if units := self.candidates.fitting_units(column.position, name):
                option = self._column_option(name, column.position, units[0])
                return Question(f"{text} They would fit {units[0]}.", (option,))
        return Question(text, (("--altitude", altitude) if altitude else ("--p", "1atm"),))

    def _listed(self, positions: list[int]) -> str:
        headers = [repr(self._headers[i][:60]) for i in positions]
        return ", ".join(headers[:12]) + ", ..." * (len(headers) > 12)

    def _column_option(self, name: str, position: int, unit: str) -> Option:
        """By number, where the header is not unique or a shell would change it."""
        header = self._headers[position]
        plain = re.fullmatch(r"[^\"$`!\\:\0-\x1f]{1,60}", header) and header.count("%") < 2
        unique = self._headers.count(header) == 1 and self._layout.has_header
        place = header if plain and unique else position + 1
        return "--column", f"{name}={place}" + f":{unit}" * bool(unit)

    def _locate(self, name: str, spec: str) -> tuple[int, str]:
        """The position and any unit in "HEADER", "HEADER:UNIT" or "HEADER [UNIT]"."""
        readings = [(spec, "")]
        for pattern in (r"(.*):([^:]+)", r"(.*)\[(.+)\]", r"(.*?)\((.+)\)"):
            if match := re.fullmatch(pattern, spec.strip()):
                readings.append((match[1], match[2].strip()))
        headers = self._headers
        folded = [header.casefold() for header in headers]
        numbers = [str(number + 1) for number in range(len(headers))]
        stems = [re.split(r"[,(\[]", header)[0].strip("# ") for header in folded]
        for text, unit in readings:
            for labels in (headers, folded, numbers, stems):
                wanted = text.strip() if labels is headers else text.strip().casefold()
                matches = [i for i, label in enumerate(labels) if label == wanted]
                if len(matches) > 1:
                    both = " and ".join(str(i + 1) for i in matches)
                    raise FileError(f"Columns {both} are both {text!r}; give --column a number.")
                if matches and unit and not suits(unit, name):
                    raise FileError(f"In --column {name}={spec}, {unit!r} is not a unit of {name}.")
                if matches:
                    return matches[0], unit
        raise FileError(describe_unknown("column", readings[-1][0], headers[:40]))

    def _decimal(self, cells: list[str]) -> str | None:
        """The mark that settles cells such as 101,325: from the column, else from the file."""
        source = self._layout.source
        if self._options.decimal or source.kind == "epw":
            return self._options.decimal
        proven, doubtful = decimal_marks(cells)
        if not proven:
            proven = decimal_marks(cell for row in self._layout.sample[:100] for cell in row)[0]
        if len(proven) == 1:
            return proven.pop()
        if "," not in doubtful or source.kind == "xlsx":
            return None
        return "," if source.name == ";" and not proven and doubtful == {","} else "?"
