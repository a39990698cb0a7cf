"""An opened file: its columns, and its rows in blocks of bounded size."""

import os
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from pathlib import Path
from typing import NamedTuple, Unpack

import numpy as np
import pandas as pd

from ..boundary.numbers import as_floats
from ..constants import TRIPLE_TEMPERATURE
from ..errors import require_choice, warn
from ..states.request import make_request
from .cells import Floats, Row, is_blank, padded
from .choice import Chooser
from .column import Column
from .formats import sources
from .formats.source import check_width
from .headings import is_other_header
from .layout import Layout, find_layout
from .notes import describe, warn_of_hazards
from .options import MAX_TITLE_ROWS, FileError, Question, ReadKeywords, ReadOptions, refuse_if_open

_BLOCK_ROWS, _BLOCK_CHARACTERS = 20_000, 4_000_000
_TOTALS = frozenset(
    case(word) + end
    for word in ("total", "totals", "grand total", "sum", "summe")
    for case in (str.lower, str.upper, str.title)
    for end in ("", ":")
)
FREEZING_NOTE = (
    "Some rows are below freezing, where RH and dew point were taken over ice. Weather stations "
    "and most loggers use liquid water: say which with --below-freezing liquid or ice."
)


class Block(NamedTuple):
    rows: list[Row]
    """The file's own cells, as wide as its header."""
    values: dict[str, Floats]
    """SI arrays; NaN where a cell is missing or unreadable."""
    problems: dict[int, str]
    """Why a row cannot be read, by its position in the block."""


@dataclass(frozen=True)
class Table:
    """Made by `open_table`."""

    path: Path
    inputs: tuple[str, ...]
    """p and the two quantities that fix the state."""
    below_freezing: str
    notes: tuple[str, ...]
    """How the file was read: which columns were taken, and in what units."""
    _columns: tuple[Column, ...]
    _layout: Layout
    _options: ReadOptions

    @property
    def header(self) -> list[str]:
        return [heading.text for heading in self._layout.headings]

    def blocks(self) -> Iterator[Block]:
        """Blank rows are left out; every other row is kept."""
        foreign = False
        for rows in self._batches():
            block = self._read(rows)
            foreign = self._mark_other_tables(block, foreign)
            yield block

    def _batches(self) -> Iterator[list[Row]]:
        layout, size = self._layout, 0
        width = len(layout.headings)
        most = _BLOCK_ROWS // 4 if layout.source.kind == "xlsx" else _BLOCK_ROWS
        batch: list[Row] = []
        with _naming(self.path), closing(layout.source.rows()) as reader:
            for row in islice(reader, layout.first_data_row, None):
                if len(row) > width:
                    check_width(row)
                    size += len(row)
                if is_blank(text := "".join(row)):
                    continue
                batch.append(row)
                size += len(text) + width
                if size > _BLOCK_CHARACTERS or len(batch) == most:
                    yield batch
                    batch, size = [], 0
        if batch:
            yield batch

    def _read(self, rows: list[Row]) -> Block:
        width, problems = len(self._layout.headings), {}
        for number in [number for number, row in enumerate(rows) if len(row) != width]:
            row = rows[number]
            if not is_blank("".join(row[width:])):
                problems[number] = (
                    f"the row has more cells than the header; the rest: {row[width:]}"
                )
            elif self._layout.source.kind == "spaced":
                problems[number] = "the spaces in the row do not show which cell is in which column"
            rows[number] = padded(row, width)
        for number in [number for number, row in enumerate(rows) if row[0] in _TOTALS]:
            problems[number] = "the row holds totals, not readings"
        void = list(problems)
        values = {} if self._options.p is None else {"p": np.full(len(rows), self._options.p)}
        for column in self._columns:
            values[column.quantity], unreadable = column.read(
                [row[column.position] for row in rows]
            )
            values[column.quantity][void] = np.nan
            problems = unreadable | problems
        return Block(rows, values, problems)

    def _mark_other_tables(self, block: Block, foreign: bool) -> bool:
        """Rows below a header with other columns or units are unreadable. Says if the last is."""
        used = {column.position: column.quantity for column in self._columns}
        # A header has no readings, and some follow soon after it.
        void = np.all([np.isnan(block.values[name]) for name in used.values()], axis=0)
        starts = {0: foreign} | {
            number: differs
            for number in sorted(block.problems)
            if void[number]
            and not all(n in block.problems for n in range(number + 1, number + 5))
            and (differs := is_other_header(self._layout.headings, used, block.rows[number]))
            is not None
        }
        for start, end in pairwise([*starts, len(block.rows)]):
            if foreign := starts[start]:
                cause = "the row is below a second header, whose columns or units differ"
                block.problems.update(dict.fromkeys(range(start, end), cause) | block.problems)
                for column in self._columns:
                    block.values[column.quantity][start:end] = np.nan
        return foreign

    def convention_matters(self, values: Mapping[str, Floats]) -> bool:
        """Whether ice was merely assumed for a row that would differ over liquid water."""
        if self._options.below_freezing or self._layout.source.kind == "epw":
            return False
        names = ["T_dp", "T_wb"] + ["T"] * bool({"RH", "degree_of_saturation"} & set(values))
        return any(np.any(values[name] < TRIPLE_TEMPERATURE) for name in names if name in values)

    def to_frame(self) -> pd.DataFrame:
        """Every row in SI, with `problem` for those that cannot be read."""
        frames = [
            pd.DataFrame(values).assign(problem=[problems.get(i, "") for i in range(len(rows))])
            for rows, values, problems in self.blocks()
        ]
        names = [*dict.fromkeys([*self.inputs, *(c.quantity for c in self._columns)]), "problem"]
        frame = pd.concat(frames, ignore_index=True)[names]
        if self.convention_matters({name: frame[name].to_numpy() for name in names}):
            warn(FREEZING_NOTE, UserWarning)
        frame.attrs = {
            "inputs": self.inputs,
            "below_freezing": self.below_freezing,
            "notes": self.notes,
        }
        return frame


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except FileError as error:
        raise FileError(f"{path}: {error.cause}", error.advice) from None
    except OSError as error:
        raise FileError(f"{path}: {error.strerror or error}.") from None


def open_table(
    path: str | os.PathLike[str], *, measurements: bool = False, **options: Unpack[ReadKeywords]
) -> Table:
    """Work out how to read a file; `options` are those of `ReadOptions`.

    With `measurements`, every recognised quantity is read, and not only the inputs.
    """
    chosen, path = _checked(ReadOptions(**options)), Path(path)
    with _naming(path):
        layout = find_layout(sources(path, chosen), chosen)
        if not layout.sample:
            raise FileError("It has a header but no rows.")
        chooser = Chooser(layout, chosen)
        first, second = chooser.inputs()
        make_request(inputs := ("p", first, second))
        found = [chooser.column(first, second), chooser.column(second, first)]
        found += [chooser.column("p")] if chooser.p is None else []
        for name in chooser.others(inputs) if measurements else ():
            # An unclear column that nobody asked for is left aside, and the notes say so.
            other = chooser.column(name, first)
            found += [other] * (isinstance(other, Column) or name in chosen.columns)
        refuse_if_open([*layout.questions, *(x for x in found if isinstance(x, Question))])
    columns = tuple(column for column in found if isinstance(column, Column))
    phase = chosen.below_freezing or ("liquid" if layout.source.kind == "epw" else "ice")
    notes = describe(path, layout, chooser, columns)
    notes += ["Below freezing, saturation is over liquid water."] * (phase == "liquid")
    warn_of_hazards(layout, chooser, columns)
    return Table(path, inputs, phase, tuple(notes), columns, layout, replace(chosen, p=chooser.p))


def _checked(options: ReadOptions) -> ReadOptions:
    def number(name: str, unit: str, lowest: float) -> float | None:
        if (given := getattr(options, name)) is None:
            return None
        value = as_floats(name, given, unit)
        if np.ndim(value) or not lowest < value < np.inf:
            what = "positive pressure" if unit == "Pa" else "height"
            raise FileError(f"{name} must be one {what}, not {value}.")
        return float(value)

    p, ambient = number("p", "Pa", 0.0), number("ambient", "Pa", 0.0)
    altitude = number("altitude", "m", -np.inf)
    require_choice("below-freezing choice", options.below_freezing or "ice", ("ice", "liquid"))
    require_choice("decimal mark", options.decimal or ".", (".", ","))
    if p is not None and ("p" in options.columns or ambient is not None):
        raise FileError("--p replaces the pressure column; give one or the other.")
    if altitude is not None and (p, ambient) != (None, None):
        raise FileError("--altitude stands for --p or --ambient; give only one of them.")
    if not 0 <= (options.header_row or 0) <= MAX_TITLE_ROWS + 1:
        raise FileError(f"--header-row is from 1 to {MAX_TITLE_ROWS + 1:,}, or 0 for none.")
    return replace(options, p=p, ambient=ambient, altitude=altitude)


def read_file(path: str | os.PathLike[str], **options: Unpack[ReadKeywords]) -> pd.DataFrame:
    """Every recognised quantity of a file, in SI; `options` are those of `ReadOptions`.

    `frame.attrs` holds the `inputs`, the `below_freezing` convention and the `notes`.
    """
    return open_table(path, measurements=True, **options).to_frame()
