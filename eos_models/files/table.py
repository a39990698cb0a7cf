"""An opened file: its columns, and its rows in blocks of bounded size."""

import os
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..boundary.numbers import as_floats
from ..constants import TRIPLE_TEMPERATURE
from ..errors import require_choice, warn
from ..states.request import make_request
from ..units.conversion import IP_ZERO_NOTE
from .choice import Chooser
from .column import Column
from .layout import Layout, find_layout, is_blank
from .options import FileError, ReadOptions
from .sources import Row, check_width, sources

FREEZING_NOTE = (
    "Some rows are below freezing, where RH and dew point were taken over ice. Weather stations "
    "and most loggers use liquid water: say which with --below-freezing liquid or ice."
)


class Block(NamedTuple):
    rows: list[Row]
    """The file's own cells, as wide as its header."""
    values: dict[str, Any]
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
        return list(self._layout.header)

    def blocks(self) -> Iterator[Block]:
        """Blank rows are left out; every other row is kept."""
        layout = self._layout
        with _naming(self.path), closing(layout.source.rows()) as reader:
            rows = islice(reader, layout.first_data_row, None)
            while block := list(islice(rows, layout.source.block_rows)):
                if kept := [
                    row for row in block if (row and row[0].strip()[1:]) or not is_blank(row)
                ]:
                    yield self._read(kept)

    def _read(self, rows: list[Row]) -> Block:
        width, problems = len(self._layout.header), {}
        for number in [number for number, row in enumerate(rows) if len(row) != width]:
            row = rows[number]
            check_width(row)
            if not is_blank(row[width:]):
                problems[number] = (
                    f"the row has more cells than the header; the rest: {row[width:]}"
                )
            rows[number] = (row + [""] * width)[:width]
        misaligned = list(problems)
        values = {} if self._options.p is None else {"p": np.full(len(rows), self._options.p)}
        for column in self._columns:
            values[column.quantity], unreadable = column.read(
                [row[column.position] for row in rows]
            )
            values[column.quantity][misaligned] = np.nan
            problems = unreadable | problems
        return Block(rows, values, problems)

    def convention_matters(self, values: dict[str, Any]) -> bool:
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
        if self.convention_matters(dict(frame.items())):  # type: ignore[arg-type]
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
        raise FileError(f"{path}: {error}") from None
    except OSError as error:
        raise FileError(f"{path}: {error.strerror or error}.") from None


def open_table(
    path: str | os.PathLike[str], *, measurements: bool = False, **options: Any
) -> Table:
    """Work out how to read a file; `options` are those of `ReadOptions`.

    With `measurements`, every recognised quantity is read, and not only the inputs.
    """
    for name in ("p", "ambient"):
        if options.get(name) is not None:
            options[name] = as_floats(name, options[name], "Pa")
            if np.ndim(options[name]) or not 0.0 < options[name] < np.inf:
                raise FileError(f"{name} must be one positive pressure, not {options[name]}.")
    chosen, path = ReadOptions(**options), Path(path)
    require_choice("below-freezing choice", chosen.below_freezing or "ice", ("ice", "liquid"))
    require_choice("decimal mark", chosen.decimal or ".", (".", ","))
    if chosen.p is not None and ("p" in chosen.columns or chosen.ambient is not None):
        raise FileError("--p and --altitude replace the pressure column; give one or the other.")
    with _naming(path):
        layout = find_layout(sources(path, chosen), chosen)
        chooser = Chooser(layout, chosen)
        inputs = ["p", *chooser.inputs()]
        make_request(tuple(inputs))
        if not layout.sample:
            raise FileError("It has a header but no rows.")
        others = chooser.others(inputs)
        wanted = inputs[1:] + ["p"] * (chosen.p is None) + others * measurements
        columns = tuple(map(chooser.column, wanted))
    phase = chosen.below_freezing or ("liquid" if layout.source.kind == "epw" else "ice")
    notes = _notes(path, layout, columns, chosen, phase)
    if others and not measurements:
        notes.append(f"Not used as inputs: {', '.join(others)} (see --inputs).")
    return Table(path, tuple(inputs), phase, tuple(notes), columns, layout, chosen)


def _notes(
    path: Path, layout: Layout, columns: tuple[Column, ...], options: ReadOptions, phase: str
) -> list[str]:
    skipped = f", skipping {layout.title_rows} title row(s)" * bool(layout.title_rows)
    notes = [f"Reading {path} ({layout.source.description}){skipped}."]
    for column in columns:
        extras = f" above {column.offset:g} Pa" * bool(column.offset)
        extras += ", with decimal commas" * (column.decimal == ",")
        notes.append(f"{column.quantity}: column {column.header!r}, in {column.unit}{extras}")
        if column.quantity in ("h", "s") and "btu" in column.unit.lower():
            notes.append(IP_ZERO_NOTE)
        if column.quantity == "RH" and column.unit != "1" and _looks_like_fraction(column, layout):
            notes.append(
                f"RH is at most 1 % there. If it is a fraction: --column RH={column.position + 1}:1"
            )
    if options.p is not None:
        notes.append(f"p: {options.p:g} Pa for every row")
    if phase == "liquid":
        notes.append("Below freezing, saturation is over liquid water.")
    return notes


def _looks_like_fraction(column: Column, layout: Layout) -> bool:
    values = column.read([row[column.position] for row in layout.sample])[0]
    return bool(0.0 < np.fmax.reduce(values) <= 0.01)


def read_file(path: str | os.PathLike[str], **options: Any) -> pd.DataFrame:
    """Every recognised quantity of a file, in SI; `options` are those of `ReadOptions`.

    `frame.attrs` holds the `inputs`, the `below_freezing` convention and the `notes`.
    """
    return open_table(path, measurements=True, **options).to_frame()
