"""Says what was read as what, and which recognised columns were left aside."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from ..errors import warn
from ..units.conversion import IP_ZERO_NOTE
from .cells import Formula, is_ledger_negative
from .choice import Chooser
from .column import Column
from .headers import conversion, says_gauge
from .layout import Layout
from .vocabulary import Standing

_MOST_LISTED = 12


def describe(path: Path, layout: Layout, chooser: Chooser, columns: Sequence[Column]) -> list[str]:
    how = f", skipping {layout.title_rows} title row(s)" * bool(layout.title_rows)
    how += ", with no header" * (not layout.has_header)
    how += ", with row names first" * layout.row_names
    notes = [f"Reading {path} ({layout.source.description}){how}."]
    for column in columns:
        notes += _about(column, layout, chooser.candidates.cells(column.position))
    if chooser.p is not None:
        notes.append(f"p: {chooser.p:g} Pa for every row")
    return [*notes, *_unused(layout, chooser, {column.position for column in columns})]


def _about(column: Column, layout: Layout, cells: list[str]) -> Iterator[str]:
    name = column.quantity
    extras = f" above {column.offset:g} Pa" * bool(column.offset)
    extras += ", with decimal commas" * (column.decimal == ",")
    own = layout.headings[column.position].unit_for(name)[0]
    if own and conversion(own, name) != conversion(column.unit, name):
        extras += f", though the file says {own}"
    if name == "p" and not column.offset and says_gauge(column.header, own):
        extras += ", as an absolute pressure though its name says gauge"
    if negative := next(filter(is_ledger_negative, cells), ""):
        extras += f", taking {negative.strip()!r} as negative"
    yield f"{name}: column {column.header!r}, in {column.unit}{extras}"
    if name in ("h", "s") and "btu" in column.unit.lower():
        yield IP_ZERO_NOTE
    if name == "RH" and column.unit != "1" and 0.0 < np.fmax.reduce(column.read(cells)[0]) <= 0.01:
        yield f"RH is at most 1 % there. If it is a fraction: --column RH={column.position + 1}:1"


def _unused(layout: Layout, chooser: Chooser, used: set[int]) -> Iterator[str]:
    aside = [
        candidate
        for candidate in chooser.candidates.all
        if candidate.position not in used
        and (candidate.header.unit or candidate.header.standing > Standing.OTHER)
    ]
    aside.sort(key=lambda candidate: -candidate.header.standing)
    listed = []
    for position, header, is_empty in aside[:_MOST_LISTED]:
        what = header.quantity + "?" * (header.standing is not Standing.SURE)
        lack = ", empty" if is_empty else ", no unit" * (not header.unit)
        listed.append(f"{layout.headings[position].text.strip()[:70]!r} ({what}{lack})")
    if listed:
        more = f" and {len(aside) - len(listed)} more" * (len(aside) > len(listed))
        yield f"Not used: {', '.join(listed)}{more}. See --column and --inputs."


def warn_of_hazards(layout: Layout, chooser: Chooser, columns: Sequence[Column]) -> None:
    """Of what is read as asked, but is probably not what was meant."""
    if chooser.p is not None and (gauges := chooser.gauges()):
        warn(
            f"The gauge pressure in column {layout.headings[gauges[0].position].text!r} is not "
            "used, as --p is the absolute pressure of every row. To add to it, give --ambient.",
            UserWarning,
        )
    meanings = (layout.headings[column.position].meaning() for column in columns[:2])
    places = [{tag for tag in m.tags if not tag[0].isdigit() or " " in tag} for m in meanings if m]
    if len(places) == 2 and all(places) and places[0].isdisjoint(places[1]):
        both = " and ".join(repr(column.header) for column in columns[:2])
        warn(f"{both} may not be measured at the same place.", UserWarning)
    for column in columns:
        for other in chooser.candidates.passed_over(column.position)[:1]:
            warn(
                f"{column.header!r} is taken for {column.quantity}, but "
                f"{layout.headings[other.position].text.strip()!r} could be meant. See --column.",
                UserWarning,
            )
        if any(isinstance(cell, Formula) for cell in chooser.candidates.cells(column.position)):
            warn(
                f"Column {column.header!r} has formulas that have not been calculated. Open the "
                "workbook in a spreadsheet program, recalculate it and save it.",
                UserWarning,
            )
