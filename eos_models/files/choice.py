"""Decides which column is which quantity, in what unit. Where that is unclear it refuses."""

import re
from dataclasses import replace

from ..errors import describe_unknown
from ..quantities import INPUTS, QUANTITIES, property_names
from ..solvers.pairs import COMPOSITIONS
from ..units import unit_in
from ..units.spellings import is_gauge, without_gauge
from .column import Column
from .headers import recognise, says_gauge, suits, unit_of
from .layout import Layout
from .numbers import decimal_marks, unit_in_cell
from .options import FileError, ReadOptions
from .sources import EPW_MISSING

# Where a file has several humidities, the one that instruments measure comes first.
_PREFERRED = (
    "T",
    "RH",
    "T_dp",
    "T_wb",
    "W",
    "q",
    "x_w",
    "p_w",
    "degree_of_saturation",
    "h",
    "v",
    "s",
)


class Chooser:
    def __init__(self, layout: Layout, options: ReadOptions) -> None:
        self._layout, self._options = layout, options
        names = property_names(options.columns)
        self._named = {name: self._locate(name, str(options.columns[name])) for name in names}
        taken = [position for position, _ in self._named.values()]
        if len(set(taken)) < len(taken):
            raise FileError("--column gives one column to two quantities.")
        self._found = {
            position: found
            for position, found in enumerate(map(recognise, layout.header))
            if found and position not in taken and found.quantity not in self._named
        }

    def inputs(self) -> list[str]:
        """The two quantities that, with p, fix the state."""
        if self._options.inputs is not None:
            pair = property_names(self._options.inputs)
            if len(pair) != 2 or not set(pair) <= set(INPUTS) - {"p"}:
                raise FileError(f"--inputs takes two of: {', '.join(_PREFERRED)}.")
            return pair
        present = {found.quantity for found in self._found.values()} | set(self._named)
        ranked = sorted(
            (name for name in _PREFERRED if name in present),
            key=lambda name: name != "T" and name not in self._named,
        )
        for second in ranked[1:]:
            if not (ranked[0] in COMPOSITIONS and second in COMPOSITIONS):
                return [ranked[0], second]
        lacking, example = ("humidity", "RH") if "T" in present else ("temperature", "T")
        listed = self._listed(range(len(self._layout.header)))
        raise FileError(
            f"No {lacking} column was recognised among {listed}. "
            f"Name one with --column {example}=HEADER:{unit_in(example, 'engineering')}."
        )

    def others(self, used: list[str]) -> list[str]:
        """The rest of the quantities that the file surely has."""
        certain = [found.quantity for found in self._found.values() if found.certain]
        return [
            name for name in QUANTITIES if name in (*certain, *self._named) and name not in used
        ]

    def column(self, name: str) -> Column:
        position, unit = self._named.get(name) or (self._only_candidate(name), "")
        header = self._layout.header[position].strip()
        cells = [row[position] for row in self._layout.sample]
        found = self._found.get(position)
        stated, offset = bool(unit), 0.0
        unit = unit or (found.unit if found else unit_of(header, name))
        unit = unit or next((u for u in map(unit_in_cell, cells) if u and suits(u, name)), "")
        if not unit and QUANTITIES[name].unit == "1" and name not in INPUTS:
            unit = "1"
        if not unit:
            examples = " or ".join(dict.fromkeys(unit_in(name, s) for s in ("engineering", "si")))
            raise FileError(
                f"Column {header!r} gives no unit of {name}. State it, as in --column "
                f"'{name}={header}:{unit_in(name, 'engineering')}' (for instance {examples})."
            )
        if name == "p" and (is_gauge(unit) or (not stated and says_gauge(header, unit))):
            if self._options.ambient is None:
                raise FileError(
                    f"Column {header!r} is a gauge pressure. Give the pressure around the gauge, "
                    "as in --ambient 1atm, or one absolute pressure with --p."
                )
            unit, offset = without_gauge(unit), self._options.ambient
        elif name == "p" and self._options.ambient is not None:
            raise FileError(
                f"--ambient is for a gauge pressure, and {header!r} is absolute. If it is gauge, "
                f"say so: --column 'p={header}:{unit} gauge'."
            )
        column = Column(name, position, header, unit, offset, self._decimal(header, cells))
        column = column.with_missing_codes(cells, self._options.missing)
        if self._layout.source.kind == "epw" and name in EPW_MISSING:
            return replace(column, missing_numbers=(*column.missing_numbers, EPW_MISSING[name]))
        return column

    def _listed(self, positions: range | list[int]) -> str:
        headers = [repr(self._layout.header[i].strip()[:60]) for i in positions]
        return ", ".join(headers[:12]) + ", ..." * (len(headers) > 12)

    def _only_candidate(self, name: str) -> int:
        candidates = [i for i, found in self._found.items() if found.quantity == name]
        what = QUANTITIES[name].description
        if not candidates:
            advice = "Give it with --p 1atm or --altitude 300m, or name" if name == "p" else "Name"
            raise FileError(
                f"No {what} column was found. {advice} one with --column {name}=HEADER."
            )
        header = self._layout.header[candidates[0]].strip()
        example = f"--column '{name}={header}' or, by number, --column {name}={candidates[0] + 1}"
        if len(candidates) > 1:
            raise FileError(
                f"{self._listed(candidates)} could each be the {what}. Choose with {example}."
            )
        if not self._found[candidates[0]].certain:
            raise FileError(f"{header!r} may not be the air's {what}. If it is, say {example}.")
        return candidates[0]

    def _locate(self, name: str, spec: str) -> tuple[int, str]:
        """The position and any unit in "HEADER", "HEADER:UNIT" or "HEADER [UNIT]"."""
        headers = [header.strip() for header in self._layout.header]
        readings = [(spec, "")]
        for pattern in (r"(.*):([^:]+)", r"(.*)\[(.+)\]", r"(.*?)\((.+)\)"):
            if match := re.fullmatch(pattern, spec.strip()):
                readings.append((match[1], match[2].strip()))
        for text, unit in readings:
            wanted = text.strip().casefold()
            matches = (
                [i for i, header in enumerate(headers) if header == text.strip()]
                or [i for i, header in enumerate(headers) if header.casefold() == wanted]
                or [i for i in range(len(headers)) if str(i + 1) == wanted]
                or [
                    i
                    for i, h in enumerate(headers)
                    if re.split(r"[,(\[]", h)[0].strip().casefold() == wanted
                ]
            )
            if len(matches) > 1:
                numbers = " and ".join(str(i + 1) for i in matches)
                raise FileError(f"Columns {numbers} are both {text!r}; give --column a number.")
            if matches:
                if unit and not suits(unit, name):
                    raise FileError(f"In --column {name}={spec}, {unit!r} is not a unit of {name}.")
                return matches[0], unit
        raise FileError(describe_unknown("column", readings[-1][0], headers[:40]))

    def _decimal(self, header: str, cells: list[str]) -> str | None:
        """The mark that settles cells such as 101,325: from the column, else from the file."""
        source = self._layout.source
        if self._options.decimal or source.kind != "text":
            return self._options.decimal
        proven, doubtful = decimal_marks(cells)
        if not proven:
            proven = decimal_marks(cell for row in self._layout.sample[:100] for cell in row)[0]
        if len(proven) == 1:
            return proven.pop()
        if "," not in doubtful:
            return None
        if source.delimiter == ";" and not proven and doubtful == {","}:
            return ","
        raise FileError(
            f"In column {header!r} the comma could mark decimals or thousands. "
            "Say which mark is the decimal one, with --decimal , or --decimal ."
        )
