"""What a file says about each column: in the header, the rows beside it, and a legend above."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from .cells import Kind, Row, is_reading, kind_of, padded, read_plain
from .headers import MEASURED, Header, as_unit, conversion, recognise, suits, unit_of
from .vocabulary import Standing

_STATISTICS = re.compile(r"(?i)smp|avg|min|max|tot|std|wvc|tm[nx]|sm[mn]|mean|sample|average|")
_ONE_LETTER_SUFFIX = re.compile(r"(.+?)[_ .-]([A-Za-z])(_(?:QC|MDS|ERA|\d).*)?")
# FLUXNET marks a gap-filled variable with _F.
_FLUX_NAMES = re.compile(
    r"(?i)TIMESTAMP_START|(VPD|WS|SW_IN|LW_IN|CO2|LE|H|G)_F(_.*)?|.*_F_(QC|MDS)"
)
_LEGEND = re.compile(r"[#\s]*([^\s:=]+(?: [^\s:=]+){0,3}?)(?:\s*[:=][\s-]*|\s{2,}|\t)(.+)")


class Heading(NamedTuple):
    text: str
    """As the output has it."""
    name: str
    """With its words from the row above, and without a suffix that only looks like a unit."""
    unit: str = ""
    """From a row of units."""
    legend: str = ""
    doubt: str = ""
    """Why something like a unit was not taken for one."""

    def meaning(self) -> Header | None:
        own = recognise(self.name)
        if self.unit and not (own and own.unit):
            own = recognise(f"{self.name} [{self.unit}]")
        if (own and own.unit) or not self.legend:
            return own
        if (told := recognise(self.legend)) and told.unit and told.standing != Standing.WEAK:
            agrees = own and own.quantity == told.quantity and told.standing != Standing.OTHER
            return (
                told._replace(standing=max(own.standing, told.standing)) if own and agrees else told
            )
        if own and re.search(r"(?i)precip|rain|neerslag", self.legend):
            return None
        return own and own._replace(unit=unit_of(f"[{self.legend}]", own.quantity))

    def unit_for(self, quantity: str) -> tuple[str, str]:
        """The unit, or else nothing and any reason for doubt."""
        found = self.meaning()
        in_row = as_unit(self.unit) if suits(as_unit(self.unit), quantity) else ""
        in_name = unit_of(self.name, quantity)
        if in_row and in_name and conversion(in_row, quantity) != conversion(in_name, quantity):
            return "", f"its name says {in_name} and the row of units says {in_row}"
        if found and found.quantity == quantity:
            return found.unit, self.doubt
        return in_row or in_name or unit_of(self.legend, quantity), self.doubt


def is_unit_row(names: Row, row: Row) -> bool:
    """Whether the row holds the units of the columns with these names."""
    units = [as_unit(cell) for cell in row]
    kinds = {
        kind_of(cell.strip("# "))
        for cell, unit in zip(row, units, strict=True)
        if unit != "1" and not re.match(r"(0\.0*1|1e-\d) ?([^\d.]|$)", unit)
    }
    if kinds & {Kind.NUMBER, Kind.TIME}:
        return False
    suiting = naming = 0
    for name, unit in zip([*names, *[""] * len(units)], units, strict=False):
        # Under an unknown name, one letter may be a flag.
        quantities = [*MEASURED] * (len(unit) > 1 or unit == "%")
        quantities += [found.quantity] if (found := recognise(name)) else []
        if re.search(r"[^\d.e-]", unit) and any(suits(unit, name) for name in quantities):
            suiting += 1
        elif (own := recognise(unit)) and own.standing > Standing.WEAK:
            naming += 1
    return naming < min(suiting, 2)


def is_statistic_row(row: Row) -> bool:
    """As a Campbell logger's row of Smp and Avg is."""
    known = [bool(_STATISTICS.fullmatch(cell.strip())) for cell in row if cell.strip()]
    return sum(known) > max(1, len(known) / 2) and Kind.NUMBER not in map(kind_of, row)


def is_other_header(first: Sequence[Heading], used: Mapping[int, str], row: Row) -> bool | None:
    """Whether a later header changes the quantities in the `used` positions. None if it is none."""
    kinds = [*map(kind_of, row)]
    if is_reading(kinds) or Kind.TIME in kinds:
        return None
    if all(row[i].strip() and first[i].text.strip().startswith(row[i].strip()) for i in used):
        return False
    names = [heading.name for heading in first]
    is_units = is_unit_row(names, row)
    sure = sum(bool(h and h.standing is Standing.SURE) for h in map(recognise, row))
    if not is_units and max(sure, len({*names} & {*map(str.strip, row)} - {""})) < 2:
        return None
    for position, quantity in used.items():
        cell, before = row[position].strip(), first[position]
        now = before._replace(unit=cell) if is_units else Heading(cell, cell, before.unit)
        old, new = (conversion(h.unit_for(quantity)[0], quantity) for h in (before, now))
        meanings = [
            (m.quantity, m.standing) if (m := h.meaning()) else h.name for h in (before, now)
        ]
        if old != new or meanings[0] != meanings[1]:
            return True
    return None if is_units else False


def headings(header: Row, units: Row, above: Sequence[Row], sample: Sequence[Row]) -> list[Heading]:
    """`above` are the rows that come before the header."""
    legend, names = _legend(above), _full_names(header, above)
    found = []
    for text, name, cell in zip(header, names, padded(units, len(header)), strict=True):
        unit, told = cell.strip().strip("[]"), legend.get(text.strip("# ").casefold(), "")
        found.append(
            Heading(text if unit in text else f"{text} [{unit}]", name, as_unit(unit), told)
        )
    return [_with_suffix_judged(found, position, sample) for position in range(len(found))]


def _full_names(header: Row, above: Sequence[Row]) -> Row:
    """Where the header repeats a name, the row above may hold the first half of each."""
    names = [name.strip() for name in header]
    repeated = {name for name, count in Counter(names).items() if count > 1 and recognise(name)}
    upper = padded(above[-1] if above else [], len(header))
    halves = {word.strip() for word, name in zip(upper, names, strict=True) if name in repeated}
    if len(halves - {""}) < 2 or Kind.NUMBER in map(kind_of, upper):
        return names
    return [f"{word.strip()} {name}".strip() for word, name in zip(upper, names, strict=True)]


def _legend(rows: Sequence[Row]) -> dict[str, str]:
    """From lines such as "TG = Mean temperature (0.1 degC)", and cells such as "Pressure Units"."""
    legend = {}
    for row, below in zip(rows, [*rows[1:], []], strict=False):
        if match := _LEGEND.fullmatch("\t".join(row)[:600].strip()):
            legend[match[1].casefold()] = match[2].rsplit(" / ", 1)[-1].strip(" ;.\t")
        for cell, unit in zip(row, below, strict=False):
            if cell.casefold().endswith(" units"):
                legend[cell[:-6].strip().casefold()] = unit
    return legend


def _with_suffix_judged(every: list[Heading], position: int, sample: Sequence[Row]) -> Heading:
    """The other columns show whether the end of RH_1 or TA_F is a unit."""
    heading, names = every[position], [other.name for other in every]
    if re.fullmatch(r"\D+[_ /,]1", heading.name) and not heading.unit:
        values = read_plain([row[position].replace(",", ".") for row in sample], None)
        is_lone = sum(bool(re.search(r"[_ .-]\d+$", name)) for name in names) < 2
        is_fraction = is_lone and np.sum(values <= 1.1) > np.sum(values > 1.1)
        found = recognise(f"{heading.name} [1]")
        return heading._replace(unit="1") if is_fraction and found and found.unit else heading
    match = _ONE_LETTER_SUFFIX.fullmatch(heading.name)
    found = recognise(match[1]) if match else None
    if not (match and found and _is_label(match[1], match[2], names)):
        return heading
    stem, suffix, rest = match.groups("")
    doubt = f"its {suffix} may be a label" * suits(suffix, found.quantity)
    # A label becomes a number, which tells sensors apart and is never taken for a unit.
    return heading._replace(name=f"{stem} {ord(suffix)} {rest}", doubt=doubt)


def _is_label(stem: str, suffix: str, names: list[str]) -> bool:
    """Whether a letter that could be a unit of temperature is used here as something else."""
    if not suits(suffix, "T"):
        return False
    if suffix in "Ff" and any(map(_FLUX_NAMES.fullmatch, names)):
        return True
    for match in filter(None, map(_ONE_LETTER_SUFFIX.fullmatch, names)):
        other = recognise(match[1])
        if match[2] == suffix and other and other.quantity in ("RH", "p"):
            return True
        # As in Temp_A, Temp_B and Temp_C; but T_d is a dew point.
        is_sibling = match[1] == stem and not suits(match[2], "T")
        if is_sibling and (found := recognise(match[0])) and found.quantity == "T":
            return True
    # With no other unit as a suffix, nothing tells FLUXNET's TA_F from a temperature in degF.
    suffixed = [name for name in names if "_" in name and (h := recognise(name)) and h.unit]
    return (stem, suffix) == ("TA", "F") and len(suffixed) == 1
