"""An opened file: its columns, and its rows in blocks of bounded size."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from itertools import islice, pairwise
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Unpack

import numpy as np

from ..boundary.numbers import as_floats
from ..constants import TRIPLE_TEMPERATURE
from ..errors import require_choice, warn
from ..interface.base import HumidAirModel
from ..registry.lookup import resolve_model
from ..states.request import OPTIONS
from .column_choice.plan import plan_reading
from .header.extra_rows import is_other_header
from .header.layout import Layout, find_layout
from .meaning.symbols import read_symbols
from .options import MAX_TITLE_ROWS, FileError, ReadKeywords, ReadOptions
from .rows import sources
from .rows.cells import Floats, Row, is_blank, padded
from .rows.source import check_width
from .values import ColumnReader
from .water_content import DEFAULT_MODEL, Humidity

if TYPE_CHECKING:
    import pandas as pd

_BLOCK_ROWS, _BLOCK_CHARACTERS = 20_000, 4_000_000
_TOTALS = frozenset(
    case(word) + end
    for word in ("total", "totals", "grand total", "sum", "summe")
    for case in (str.lower, str.upper, str.title)
    for end in ("", ":")
)
_FROZEN_INPUTS = (
    "Some rows are below freezing, where RH and dew point were taken over ice. Weather stations "
    "and most loggers use liquid water: say which with --below-freezing liquid or ice."
)
_FROZEN_RESULT = (
    "Where the computed {} falls below 0 °C, it is over ice. No reading of the file depends on "
    "that. For liquid water, as weather stations use, give --below-freezing liquid."
)


class Block(NamedTuple):
    rows: list[Row]
    """The file's own cells, as wide as its header."""
    values: dict[str, Floats]
    """SI arrays; NaN where a cell is missing or unreadable."""
    problems: dict[int, str]
    """Why a row cannot be read, by its position in the block."""


class TableColumn(NamedTuple):
    """`Table.columns` describes the fields."""

    name: str
    quantity: str
    unit: str
    decimal: str | None
    uncertainty_of: str
    is_relative: bool


@dataclass(frozen=True)
class Table:
    """A file whose columns have been understood. `open_table` makes it.

    Attributes
    ----------
    path : Path
        The file.
    inputs : tuple of str
        The three quantities that fix the state. If p is one, it is the first.
    below_freezing : {"ice", "liquid"}
        What saturation is over, below freezing.
    notes : tuple of str
        How the file was read: which columns were taken, and in what units.
    """

    path: Path
    inputs: tuple[str, ...]
    below_freezing: str
    notes: tuple[str, ...]
    _columns: tuple[ColumnReader, ...]
    _layout: Layout
    _options: ReadOptions
    """Their `below_freezing` is as the file settled it."""
    _converted: Humidity | None = None
    _constants: Mapping[str, float] = field(default_factory=dict)

    @property
    def header(self) -> list[str]:
        """The names of the file's own columns, with the units of any row of units."""
        return [label.text for label in self._layout.labels]

    @property
    def columns(self) -> list[TableColumn]:
        """How each column of `header` was understood.

        `name` is its header without a unit. A column that is read has its `quantity`, the `unit`
        that it is read in, and the `decimal` mark if one was settled. Any other has no quantity,
        and the unit that ends its header. For a header such as "u_rho", `uncertainty_of` is "rho",
        and `is_relative` says whether it is written "u_r(rho)".
        """
        columns = [
            TableColumn(name, "", unit, None, subject, is_relative)
            for name, unit, subject, is_relative in read_symbols(self.header)
        ]
        for read in self._columns:
            name = columns[read.position].name
            columns[read.position] = TableColumn(
                name, read.quantity, read.unit, read.decimal, "", False
            )
        return columns

    @property
    def supersaturated(self) -> str:
        """What to do with a row that holds more water than saturation allows."""
        return self._options.supersaturated

    @property
    def converted_from(self) -> str | None:
        """The quantity of the file from which the input x_w is computed, if it is."""
        return self._converted.quantity if self._converted else None

    def blocks(self, model: str | HumidAirModel = DEFAULT_MODEL) -> Iterator[Block]:
        """The rows, a block at a time. Blank rows are left out; every other row is kept.

        Parameters
        ----------
        model : str or HumidAirModel
            Computes x_w, if the file's humidity has to be converted to it.

        Yields
        ------
        Block
            `rows` has the file's own cells, `values` an array in SI for each quantity, and
            `problems` the reason for each unreadable row, by its position in the block.
        """
        foreign = False
        for rows in self._batches():
            block = self._read(rows)
            foreign = self._mark_other_tables(block, foreign)
            if self._converted:
                _add_mole_fraction(block, self._converted, resolve_model(model))
            yield block

    def _batches(self) -> Iterator[list[Row]]:
        layout, size = self._layout, 0
        width = len(layout.labels)
        most = _BLOCK_ROWS // 4 if layout.source.kind == "xlsx" else _BLOCK_ROWS
        batch: list[Row] = []
        with _naming(self.path), closing(layout.source.rows()) as reader:
            for row in islice(reader, layout.first_data_row, layout.legend_row):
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
        width, problems = len(self._layout.labels), {}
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
        values = {name: np.full(len(rows), value) for name, value in self._constants.items()}
        for column in self._columns:
            values[column.quantity], unreadable = column.read_rows(rows)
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
            and (differs := is_other_header(self._layout.labels, used, block.rows[number]))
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
        """Whether ice was merely assumed for a row that would differ over liquid water.

        Parameters
        ----------
        values : dict
            An array in SI for each quantity that was read.

        Returns
        -------
        bool
            False if the user, the header or the format stated the phase.
        """
        return bool(self._frozen(values))

    def _frozen(self, values: Mapping[str, Floats]) -> list[str]:
        """The temperatures that make it so."""
        names = ["T_dp", "T_wb"] + ["T"] * bool({"RH", "degree_of_saturation"} & set(values))
        assumed = [] if self._options.below_freezing else [n for n in names if n in values]
        return [name for name in assumed if np.any(values[name] < TRIPLE_TEMPERATURE)]

    def freezing_warning(self, read: Mapping[str, Floats], computed: Mapping[str, Floats]) -> str:
        """The warning that ice was assumed below freezing.

        Parameters
        ----------
        read, computed : dict
            An array in SI for each quantity that was read from the file, or computed from those.

        Returns
        -------
        str
            The text, which is empty if the assumption made no difference.
        """
        frozen = self._frozen({**computed, **read})
        if self.convention_matters(read) or "T" in frozen:
            return _FROZEN_INPUTS
        words = {"T_dp": "dew point", "T_wb": "wet bulb"}
        return _FROZEN_RESULT.format(" or ".join(words[name] for name in frozen)) if frozen else ""

    def to_frame(self, model: str | HumidAirModel = DEFAULT_MODEL) -> pd.DataFrame:
        """Every row in SI, with `problem` for those that cannot be read.

        Parameters
        ----------
        model : str or HumidAirModel
            Computes x_w, if the file's humidity has to be converted to it.

        Returns
        -------
        DataFrame
            As `read_file` gives it.
        """
        import pandas as pd

        blocks = list(self.blocks(model))
        values = {
            name: np.concatenate([block.values[name] for block in blocks])
            for name in blocks[0].values
        }
        if warning := self.freezing_warning(values, {}):
            warn(warning, UserWarning)
        read = [c.quantity for c in self._columns if c.quantity != self.converted_from]
        problem = [found.get(i, "") for rows, _, found in blocks for i in range(len(rows))]
        frame = pd.DataFrame(
            {name: values[name] for name in (*self.inputs, *read)} | {"problem": problem}
        )
        frame.attrs = {
            "inputs": self.inputs,
            "below_freezing": self.below_freezing,
            "supersaturated": self.supersaturated,
            "notes": self.notes,
        }
        return frame


def _add_mole_fraction(block: Block, humidity: Humidity, model: HumidAirModel) -> None:
    given = [block.values[name] for name in (humidity.quantity, "T", "p")]
    block.values["x_w"] = x_w = humidity.mole_fraction(model, *given)
    for row in np.flatnonzero(np.isfinite(given).all(axis=0) & np.isnan(x_w)).tolist():
        block.problems[row] = f"the model has no water content for this {humidity.quantity}"


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except FileError as error:
        raise FileError(f"{path}: {error.cause}", error.advice) from None
    except OSError as error:
        raise FileError(f"{path}: {error.strerror or error}.") from None


def open_table(
    path: str | os.PathLike[str],
    *,
    measurements: bool = False,
    dry: bool = False,
    **options: Unpack[ReadKeywords],
) -> Table:
    """Work out how to read a file, from its first rows.

    Parameters
    ----------
    path : str or path
        A text file in columns, an xlsx workbook or an EPW file.
    measurements : bool
        Read every recognised quantity, and not only the inputs. In a file with no other humidity,
        a column "x_w" or "y_H2O" is then a mole fraction even without a unit. Beside it, or for
        a dry gas, a column "Z" is the compressibility factor.
    dry : bool
        The gas holds no water, so x_w is 0 in every row and the file needs no humidity.
    **options
        Those of `ReadOptions`, such as `p` in Pa or `columns`.

    Returns
    -------
    Table
        For `add_properties`, or to read a block at a time.

    Raises
    ------
    FileError
        If the file cannot be read or is ambiguous. It names the options that settle that.

    Notes
    -----
    **Formats.** Text may be split by commas, semicolons, tabs, bars or spaces, and be in UTF-8,
    UTF-16, UTF-32 or a code page. Columns split by spaces may have gaps only if they line up. In a
    workbook, a formula needs a calculated result.

    **Layouts.** There may be title rows, names on two rows, a row of units, a logger's row of
    "Avg" and "Smp", or no header. Numbers may have decimal commas and thousands separators, and
    "(5.0)" and "5.0-" are negative.

    **Units** may stand in the name, a row of their own, the cells, or a legend above or below the
    table, and may have a scale, as in "0.1 hPa". Below more than 2,000 rows, a legend is looked
    for only if the header has no units. ECMWF's t2m, d2m and sp are in K and Pa if their values
    bear that out. FLUXNET's TA_F is gap-filled, not Fahrenheit.

    **Names** may have a place, a height, a mean or a sensor number, as in "AirTC_Avg" or
    "temperature_2m". A maximum, a standard deviation and a soil or panel temperature are never
    taken unasked. In a tie, a common name such as "Tdb" comes before a rarer one, with a warning.
    A column such as "u_T" is an uncertainty, and never an input. The Gibbs energy `g` and the
    vapour pressure deficit are read only if `columns` names them.
    A barometer that reads more than the absolute pressure beside it is taken to be at sea level.

    **Inputs.** A density, a volume or an energy stands in for the pressure, the temperature or the
    humidity if neither the file nor an option has any trace of that one. A second humidity does
    so only if `inputs` names it. A dew point beside a frost point is over liquid water. An
    atmospheric dew point in compressed air, and a humidity over the other phase than the results,
    are first converted to x_w: by the model in `add_properties`, and otherwise by rp1485.

    **Unreadable rows** have a cell that is no number or reads two ways, have too many cells, hold
    totals, or lie below a second header with other columns or units. In EPW, a value at or above
    its field's code is missing, and another outside the format's limits is unreadable.

    **Limits.** A file is refused beyond any of these:

    - 1,000 columns, and 100,000 characters or 1,000 lines in one row.
    - 1,000 rows above the header; fewer if they hold 4 million characters, 100,000 cells or 5,000
      different names.
    - For a workbook, 200 MB unpacked, and 100 visible sheets unless one is named.
    - For a sheet, 1,048,576 rows, 50 million cells with the empty ones, and 1 MB in a row.
    """
    chosen, path = _checked(ReadOptions(**options)), Path(path)
    with _naming(path):
        layout = find_layout(sources(path, chosen), chosen)
        if not layout.sample:
            raise FileError("It has a header but no rows.")
        plan = plan_reading(layout, chosen, measurements, dry)
    notes = [f"Reading {path} {layout.description}.", *plan.notes]
    notes += ["Below freezing, saturation is over liquid water."] * (plan.phase == "liquid")
    return Table(
        path=path,
        inputs=plan.inputs,
        below_freezing=plan.phase or "ice",
        notes=tuple(notes),
        _columns=plan.readers,
        _layout=layout,
        _options=replace(chosen, below_freezing=plan.phase),
        _constants=plan.constants,
        _converted=plan.converted,
    )


def _checked(options: ReadOptions) -> ReadOptions:
    def number(name: str, unit: str, lowest: float) -> float | None:
        if (given := getattr(options, name)) is None:
            return None
        value = as_floats(name, given, unit)
        if np.ndim(value) or not lowest < value < np.inf:
            what = "positive pressure" if unit == "Pa" else "height"
            raise FileError(f"{name} must be one {what}, not {value}.")
        return float(value)

    p, altitude = number("p", "Pa", 0.0), number("altitude", "m", -np.inf)
    ambient = options.ambient if isinstance(options.ambient, str) else number("ambient", "Pa", 0.0)
    require_choice("supersaturated choice", options.supersaturated, OPTIONS["supersaturated"])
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
    """Every recognised quantity of a file, in SI.

    Parameters
    ----------
    path : str or path
        A text file in columns, an xlsx workbook or an EPW file.
    **options
        Those of `ReadOptions`, such as `p` in Pa or `columns`.

    Returns
    -------
    DataFrame
        A column for each quantity, and `problem`. Its `attrs` hold the `inputs`, the `notes`, and
        the conventions `below_freezing` and `supersaturated`. The frame can serve as both `states`
        and `reference` in `validation.compare`.

    Raises
    ------
    FileError
        If the file cannot be read or is ambiguous. `open_table` says what can be read.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> folder = tempfile.TemporaryDirectory()
    >>> path = pathlib.Path(folder.name, "log.csv")
    >>> _ = path.write_text("Temp (degC),RH (%)\\n25,50\\n")
    >>> read_file(path, p=101325.0)[["p", "T", "RH"]]
              p       T   RH
    0  101325.0  298.15  0.5
    >>> folder.cleanup()
    """
    return open_table(path, measurements=True, **options).to_frame()
