"""Each kind of file as rows of text."""

import csv
import datetime
import warnings
import zipfile
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from .encoding import inspect_text
from .options import MAX_COLUMNS, MAX_UNPACKED, FileError, ReadOptions

Row = list[str]
_DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_BLOCK_ROWS, _BLOCK_CHARACTERS = 20_000, 4_000_000

# The fields of an EnergyPlus weather file, which has no header of its own.
_EPW_FIELDS = (
    "Year,Month,Day,Hour,Minute,Source flags,Dry bulb [degC],Dew point [degC],"
    "Relative humidity [%],Station pressure [Pa],Extraterrestrial horizontal radiation,"
    "Extraterrestrial direct normal radiation,Horizontal infrared radiation,"
    "Global horizontal radiation,Direct normal radiation,Diffuse horizontal radiation,"
    "Global horizontal illuminance,Direct normal illuminance,Diffuse horizontal illuminance,"
    "Zenith luminance,Wind direction,Wind speed,Total sky cover,Opaque sky cover,Visibility,"
    "Ceiling height,Weather observation,Weather codes,Precipitable water,Aerosol optical depth,"
    "Snow depth,Days since snowfall,Albedo,Liquid precipitation depth,"
    "Liquid precipitation quantity"
)
EPW_MISSING = {"T": 99.9, "T_dp": 99.9, "RH": 999.0, "p": 999999.0}


class Source(NamedTuple):
    """One way to read a file: with one delimiter, or from one sheet."""

    kind: str
    """ "text", "xlsx" or "epw"."""
    description: str
    rows: Callable[..., Generator[Row, None, None]]
    """Each call starts again. With lenient=True, bad quoting is no error."""
    block_rows: int = _BLOCK_ROWS // 4
    delimiter: str = ""


def sources(path: Path, options: ReadOptions) -> list[Source]:
    if not path.is_file():
        raise FileError("It is not a regular file." if path.exists() else "There is no such file.")
    with path.open("rb") as file:
        if file.read(4) == b"PK\x03\x04":
            return _sheets(path, options.sheet)
    if options.sheet:
        raise FileError("--sheet is for xlsx files, and this is text.")
    encoding, longest = inspect_text(path, options.encoding)
    block = max(1, min(_BLOCK_ROWS, _BLOCK_CHARACTERS // (longest + 1)))
    with path.open(encoding=encoding) as text:
        start = text.read(100_000).lstrip().upper()
    if start.startswith("LOCATION,") and "\nDATA PERIODS," in start:
        return [Source("epw", "EPW", partial(_epw_rows, path, encoding), block, ",")]
    return [
        Source(
            "text", f"{encoding}, {name}", partial(_text_rows, path, encoding, mark), block, mark
        )
        for mark, name in _DELIMITERS.items()
    ]


def _text_rows(
    path: Path, encoding: str, delimiter: str, lenient: bool = False
) -> Generator[Row, None, None]:
    with path.open(encoding=encoding, newline="") as file:
        reader = csv.reader(file, delimiter=delimiter, strict=not lenient)
        line = 0
        try:
            for row in reader:
                line = reader.line_num
                yield row
        except csv.Error as error:
            if not lenient:
                raise FileError(
                    f"Line {line + 1} has a stray or unclosed quote ({error})."
                ) from None


def _epw_rows(path: Path, encoding: str, lenient: bool = False) -> Generator[Row, None, None]:
    # Its comment lines hold unbalanced quotes, and no field is ever quoted.
    with path.open(encoding=encoding) as file:
        for line in file:
            if line.upper().startswith("DATA PERIODS,"):
                break
        yield _EPW_FIELDS.split(",")
        yield from (line.rstrip("\n").split(",") for line in file)


@contextmanager
def _workbook(path: Path) -> Iterator[Any]:
    import openpyxl

    try:
        with zipfile.ZipFile(path) as archive:
            # zipfile never reads past a member's declared size, so this is a true bound.
            size = sum(member.file_size for member in archive.infolist())
        if size > MAX_UNPACKED:
            raise FileError(
                f"It unpacks to {size / 1e6:,.0f} MB; the limit is {MAX_UNPACKED / 1e6:,.0f} MB. "
                "Save it as CSV."
            )
        with path.open("rb") as file:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # They are about styles and extensions.
                book = openpyxl.load_workbook(file, read_only=True, data_only=True)
            yield book
    except FileError:
        raise
    except Exception as error:  # A damaged workbook fails in many ways.
        raise FileError(f"It is not a readable xlsx workbook ({error}).") from None


def _sheets(path: Path, wanted: str | None) -> list[Source]:
    with _workbook(path) as book:
        titles = [sheet.title for sheet in book.worksheets]
    chosen = [title for title in titles if wanted is None or title.casefold() == wanted.casefold()]
    if not chosen:
        raise FileError(f"It has no sheet {wanted!r}. Its sheets are: {', '.join(titles)}.")
    return [Source("xlsx", f"sheet {t!r}", partial(_sheet_rows, path, t)) for t in chosen]


def _sheet_rows(path: Path, title: str, lenient: bool = False) -> Generator[Row, None, None]:
    with _workbook(path) as book:
        sheet = book[title]
        sheet.reset_dimensions()  # Some programs write wrong ones.
        for cells in sheet.iter_rows():
            row = [_cell_text(cell) for cell in cells]
            while row and not row[-1]:
                row.pop()
            check_width(row)
            yield row


def _cell_text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.datetime):
        return value.isoformat(sep=" ")
    # A cell that shows 50% holds 0.5. A quoted or escaped sign is only decoration.
    style = cell.number_format if type(value) in (int, float) else ""
    if "%" in style and '%"' not in style and "\\%" not in style:
        return f"{value * 100:.15g}%"
    return str(value)


def check_width(row: Row) -> None:
    if len(row) > MAX_COLUMNS:
        raise FileError(f"A row has {len(row):,} columns; the limit is {MAX_COLUMNS:,}.")
