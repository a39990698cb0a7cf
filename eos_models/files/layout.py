"""Finds the header row of a file, and the delimiter or sheet that goes with it."""

from contextlib import closing
from itertools import islice
from typing import NamedTuple

from .headers import recognise, suits
from .numbers import is_number
from .options import HEAD_ROWS, MAX_COLUMNS, FileError, ReadOptions
from .sources import Row, Source, check_width

_LAST_HEADER_ROW = 200


class Layout(NamedTuple):
    source: Source
    header: Row
    title_rows: int
    first_data_row: int
    sample: list[Row]
    """The first rows of data, as wide as the header."""
    score: tuple[int, ...]


def is_blank(row: Row) -> bool:
    return not "".join(row).strip(" \t\u00a0\0\x1a")


def find_layout(sources: list[Source], options: ReadOptions) -> Layout:
    layouts = sorted(filter(None, (_layout(s, options) for s in sources)), key=lambda x: x.score)
    if not layouts:
        raise FileError("It has no header row: it is empty, or holds only numbers.")
    sheets = [x.source.description for x in layouts if x.source.kind == "xlsx" and x.score[0] > 1]
    if len(sheets) > 1:
        raise FileError(f"It has measurements on {' and '.join(sheets)}. Choose with --sheet.")
    check_width(layouts[-1].header)
    return layouts[-1]


def _layout(source: Source, options: ReadOptions) -> Layout | None:
    rows, size = [], 0
    with closing(source.rows(lenient=True)) as reader:
        for row in islice(reader, HEAD_ROWS):
            rows.append(row[: MAX_COLUMNS * 20])
            if (size := size + len(row)) > 500_000:
                break
    named = [spec.casefold() for spec in options.columns.values()]
    best: tuple[tuple[int, ...], int] | None = None
    data_since_best = False
    for number, row in enumerate(rows[:_LAST_HEADER_ROW]):
        if len(row) > MAX_COLUMNS and best is None and not is_blank(row):
            return Layout(source, row, number, number + 1, [], (MAX_COLUMNS,))
        numeric = sum(map(is_number, row[:MAX_COLUMNS]))
        if is_blank(row) or numeric >= 2 or numeric == len(row):
            data_since_best |= numeric >= 2
            continue
        score = _score(row, rows[number + 1 : number + 30], named)
        # Of two equal rows the first is a title, unless there are readings between them.
        if best is None or score > best[0] or (score == best[0] and not data_since_best):
            best, data_since_best = (score, number), False
    if best is None:
        return None
    header, first = rows[best[1]], best[1] + 1
    if first < len(rows) and _is_unit_row(header, rows[first]):
        units = [unit.strip().strip("[]") for unit in rows[first]] + [""] * len(header)
        header = [h if u in h else f"{h} [{u}]" for h, u in zip(header, units, strict=False)]
        first += 1
    width = len(header)
    sample = [(row + [""] * width)[:width] for row in rows[first:] if not is_blank(row)]
    titles = sum(not is_blank(row) for row in rows[: best[1]])
    return Layout(source, header, titles, first, sample, best[0])


def _score(row: Row, following: list[Row], named: list[str]) -> tuple[int, ...]:
    def has_numbers(position: int) -> bool:
        return any(position < len(r) and is_number(r[position]) for r in following)

    def is_named(cell: str) -> bool:
        text = cell.strip().casefold()
        return bool(text) and any(spec.startswith(text) for spec in named)

    known = [i for i, cell in enumerate(row) if recognise(cell) or is_named(cell)]
    filled = [i for i, cell in enumerate(row) if cell.strip() and has_numbers(i)]
    with_units = sum(bool(header and header.unit) for header in map(recognise, row))
    return len(set(known) & set(filled)), len(known), with_units, len(filled), len(row)


def _is_unit_row(header: Row, row: Row) -> bool:
    pairs = [(recognise(name), cell) for name, cell in zip(header, row, strict=False)]
    return not any(is_number(cell) and cell.strip() != "1" for cell in row) and any(
        found and cell != "-" and suits(cell.strip(" []()"), found.quantity)
        for found, cell in pairs
    )
