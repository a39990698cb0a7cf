"""`calc`, and the options of every command that reads the user's own files."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from . import options as opt
from .console import note
from .uncertainty import Uncertainties, read_uncertainties
from .workers import workers

if TYPE_CHECKING:
    from eos_models import HumidAirModel
    from eos_models.toolkit.files import Option

File = Annotated[
    Path, typer.Argument(metavar="FILE", help="CSV, TSV, text in columns, xlsx or EPW.")
]
Columns = Annotated[
    list[str] | None,
    opt.text(
        "--column",
        metavar="NAME=HEADER[:UNIT]",
        help='Such as "T=Probe 2:degC" or RH=3. May be repeated.',
    ),
]
Inputs = Annotated[
    list[str] | None,
    opt.text(
        "--inputs",
        metavar="A,B",
        help="Two that fix the state with p, or three without it, such as T,T_dp or T,rho,W.",
    ),
]
Missing = Annotated[
    list[str] | None, opt.text("--missing", metavar="CODE", help="A further missing-value code.")
]
Decimal = Annotated[
    str | None, opt.text("--decimal", metavar="MARK", help="The decimal mark: . or ,")
]
Encoding = Annotated[str | None, opt.text("--encoding", metavar="NAME", help="Such as cp1250.")]
Sheet = Annotated[str | None, opt.text("--sheet", metavar="NAME", help="The sheet of a workbook.")]
HeaderRow = Annotated[
    int | None, opt.text("--header-row", metavar="N", help="The header's row, or 0 for none.")
]
RowNames = Annotated[
    bool, typer.Option("--row-names", help="Rows start with a name that the header lacks.")
]
Out = Annotated[
    Path | None, typer.Option("--out", "-o", metavar="FILE.csv", help="Write CSV here.")
]
Ambient = Annotated[
    str | None,
    opt.text(
        "--ambient",
        metavar="VALUE|HEADER",
        help="To add to a gauge pressure: a value such as 1atm, or a barometer's column.",
    ),
]
Supersaturated = Annotated[
    str,
    opt.text(
        "--supersaturated",
        metavar="CHOICE",
        help="For rows above saturation, such as RH = 100.2 %: refuse, metastable or fog.",
    ),
]
_USUAL_MODEL = "rp1485"
_PASSED_ON = (
    "below_freezing",
    "supersaturated",
    "decimal",
    "encoding",
    "sheet",
    "header_row",
    "row_names",
)


@contextmanager
def reading(context: typer.Context) -> Iterator[dict[str, Any]]:
    """Gives the reader's options. A reader's advice leaves the block as a whole command."""
    from eos_models.files import FileError
    from eos_models.units import parse

    given = context.params
    file, out = Path(given["file"]), given.get("out") and Path(given["out"])
    opt.refuse_to_overwrite(out, file)
    if out and out.suffix.lower() in (".xlsx", ".xls", ".epw"):
        raise ValueError(f"The output is CSV, so it should not be called {out.name}.")
    opt.load_plugins([Path(path) for path in given["plugin"] or ()])
    # With --p these two are spent on it. Otherwise the file decides what they are for.
    p, altitude, ambient = given["p"], given["altitude"], given["ambient"]
    try:
        yield {
            "columns": opt.pairs(given["column"], '--column "T=Probe 2:degC"'),
            "inputs": opt.items(given["inputs"] or None),
            "p": None if p is None else opt.pressure(p, altitude, ambient),
            "ambient": None if p or ambient is None else _ambient(ambient),
            "altitude": None if p or altitude is None else parse(altitude, "altitude"),
            "missing": given["missing"] or (),
            **{name: given[name] for name in _PASSED_ON if name in given},
        }
    except FileError as error:
        if not error.advice:
            raise
        command = _whole_command(context, error.advice)
        raise FileError(f"{error.cause}\n{error.lead} run:\n  {command}") from None


def _ambient(typed: str) -> float | str | None:
    """A pressure in Pa, or else the name of a column."""
    from eos_models.units import UnitError, parse

    try:
        parse(typed, "p")
    except UnitError:
        return typed
    return opt.pressure("0barg", None, typed)  # Which checks it as the other commands do.


def _whole_command(context: typer.Context, advice: tuple[Option, ...]) -> str:
    """What was typed, with the advice in the place of any option that it revises."""
    from eos_models.toolkit.files import as_typed

    typed = []
    for parameter in context.command.params:
        value, flag = context.params.get(parameter.name or ""), parameter.opts[0]
        if flag.startswith("-") and value is not None and value != parameter.default:
            values = value if isinstance(value, (list, tuple)) else [value]
            typed += [(flag, "" if one is True else str(one)) for one in values]
    revised = {
        (flag, value.partition("=")[0].strip()): (flag, value) for flag, value in (*typed, *advice)
    }
    start = context.info_name or "", str(context.params["file"])
    return f"eos-models {as_typed([start, *revised.values()])}"


def _is_standard_output(path: Path) -> bool:
    try:
        return os.path.samestat(os.fstat(sys.stdout.fileno()), path.stat())
    except (OSError, ValueError):
        return False


def _model_for_gas(name: str | None, composition: str | None) -> tuple[str | HumidAirModel, str]:
    """The model, and what to call it."""
    if composition is None:
        return name or _USUAL_MODEL, name or _USUAL_MODEL
    from ..references.gases import dry_gas_from, source_for
    from ..references.measurements import best_model_for
    from ..references.source import model_of

    gas = dry_gas_from(composition)
    name = name or (_USUAL_MODEL if str(gas) == "air" else best_model_for(gas).name)
    return model_of(source_for(name, gas)), f"{name} for {gas}"


def calc(
    context: typer.Context,
    file: File,
    model: Annotated[
        str | None,
        opt.text(
            "--model",
            metavar="NAME",
            help="By default rp1485 for air, and for another gas the best that takes it.",
        ),
    ] = None,
    composition: opt.Composition = None,
    properties: opt.Properties = None,
    p: opt.Pressure = None,
    altitude: opt.Altitude = None,
    units: opt.Units = "si",
    out: Out = None,
    column: Columns = None,
    inputs: Inputs = None,
    below_freezing: opt.Freezing = None,
    supersaturated: Supersaturated = "refuse",
    ambient: Ambient = None,
    missing: Missing = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: Sheet = None,
    jobs: opt.Jobs = 1,
    plugin: opt.Plugins = None,
    header_row: HeaderRow = None,
    row_names: RowNames = False,
    uncertainty: Uncertainties = None,
) -> None:
    """Your table with properties added, as CSV on standard output."""
    from eos_models.files import add_properties, open_table
    from eos_models.toolkit.files import replacing
    from eos_models.toolkit.units import IP_ZERO_NOTE

    if _is_standard_output(file):
        raise ValueError(f"The output is redirected into {file}, which is the input.")
    system = opt.unit_system(units)
    with reading(context) as options:
        table = open_table(file, **options)
    for line in table.notes:
        note(line)
    chosen, label = _model_for_gas(model, composition)
    doubts = read_uncertainties(uncertainty, table.inputs)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(newline="")  # Or Windows would turn a cell's CR LF into CR CR LF.
    output = replacing(out) if out else nullcontext(sys.stdout)
    with workers(jobs) as executor, output as stream:
        counts = add_properties(
            table, stream, chosen, opt.items(properties), system, executor, doubts
        )
    if system == "ip":
        note(IP_ZERO_NOTE)
    tally = ", ".join(f"{count} {status}" for status, count in counts.most_common())
    note(f"{counts.total()} rows by {label}: {tally}.")
    if counts["supersaturated"] and supersaturated != "metastable":
        note("To compute the supersaturated rows as vapour, give --supersaturated metastable.")
    if not counts["ok"] + counts["out_of_range"]:
        raise ValueError(
            "No row could be solved; see the reason column. Are the units above right?"
        )
