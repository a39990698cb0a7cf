"""`calc` and `compare`, on the user's own files."""

from __future__ import annotations

import os
import sys
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from . import options as opt
from .console import note, paragraph, print_table

if TYPE_CHECKING:
    from eos_models.files import Table

File = Annotated[Path, typer.Argument(metavar="FILE", help="CSV, TSV, xlsx or EPW.")]
Columns = Annotated[
    list[str] | None,
    opt.text(
        "--column",
        metavar="NAME=HEADER[:UNIT]",
        help="Such as 'T=Probe 2:degC' or RH=3. May be repeated.",
    ),
]
Inputs = Annotated[
    list[str] | None,
    opt.text("--inputs", metavar="A,B", help="The two that fix the state, such as T,T_dp."),
]
Ambient = Annotated[
    str | None, opt.text("--ambient", metavar="VALUE", help="To add to a gauge pressure.")
]
Missing = Annotated[
    list[str] | None, opt.text("--missing", metavar="CODE", help="A further missing-value code.")
]
Decimal = Annotated[
    str | None, opt.text("--decimal", metavar="MARK", help="The decimal mark: . or ,")
]
Encoding = Annotated[str | None, opt.text("--encoding", metavar="NAME", help="Such as cp1250.")]
Sheet = Annotated[str | None, opt.text("--sheet", metavar="NAME", help="The sheet of a workbook.")]
Out = Annotated[
    Path | None, typer.Option("--out", "-o", metavar="FILE.csv", help="Write CSV here.")
]


def _open(given: dict[str, Any], measurements: bool) -> Table:
    """From the parameters that `calc` and `compare` share."""
    from eos_models.files import open_table
    from eos_models.units import parse

    file, out = Path(given["file"]), given["out"] and Path(given["out"])
    opt.refuse_to_overwrite(out, file)
    if out and out.suffix.lower() in (".xlsx", ".xls", ".epw"):
        raise ValueError(f"The output is CSV, so it should not be called {out.name}.")
    opt.load_plugins([Path(path) for path in given["plugin"] or ()])
    table = open_table(
        file,
        measurements=measurements,
        columns=opt.pairs(given["column"], "--column 'T=Probe 2:degC'"),
        inputs=opt.items(given["inputs"] or None),
        p=opt.pressure(given["p"], given["altitude"]),
        ambient=given["ambient"] and parse(given["ambient"], "p"),
        missing=given["missing"] or (),
        **{name: given[name] for name in ("below_freezing", "decimal", "encoding", "sheet")},
    )
    for line in table.notes:
        note(line)
    return table


def _is_standard_output(path: Path) -> bool:
    try:
        return os.path.samestat(os.fstat(sys.stdout.fileno()), path.stat())
    except (OSError, ValueError):
        return False


def calc(
    context: typer.Context,
    file: File,
    model: opt.OneModel = "rp1485",
    properties: opt.Properties = None,
    p: opt.Pressure = None,
    altitude: opt.Altitude = None,
    units: opt.Units = "si",
    out: Out = None,
    column: Columns = None,
    inputs: Inputs = None,
    below_freezing: opt.Freezing = None,
    ambient: Ambient = None,
    missing: Missing = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: Sheet = None,
    jobs: opt.Jobs = 1,
    plugin: opt.Plugins = None,
) -> None:
    """Your table with properties added, as CSV on standard output."""
    from eos_models.files import add_properties
    from eos_models.files.writing import replacing
    from eos_models.units.conversion import IP_ZERO_NOTE

    if _is_standard_output(file):
        raise ValueError(f"The output is redirected into {file}, which is the input.")
    system, table = opt.unit_system(units), _open(context.params, measurements=False)
    output = replacing(out) if out else nullcontext(sys.stdout)
    with opt.workers(jobs) as executor, output as stream:
        counts = add_properties(table, stream, model, opt.items(properties), system, executor)
    if system == "ip":
        note(IP_ZERO_NOTE)
    tally = ", ".join(f"{count} {status}" for status, count in counts.most_common())
    note(f"{counts.total()} rows by {model}: {tally}.")
    if not counts["ok"] + counts["out_of_range"]:
        raise ValueError(
            "No row could be solved; see the reason column. Are the units above right?"
        )


def compare(
    context: typer.Context,
    file: File,
    models: opt.ModelList = None,
    properties: opt.Properties = None,
    p: opt.Pressure = None,
    altitude: opt.Altitude = None,
    units: opt.Units = "si",
    out: Out = None,
    column: Columns = None,
    inputs: Inputs = None,
    below_freezing: opt.Freezing = None,
    ambient: Ambient = None,
    missing: Missing = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: Sheet = None,
    jobs: opt.Jobs = 1,
    plugin: opt.Plugins = None,
) -> None:
    """Every model against your measurements. --out gets each error, in SI."""
    from eos_models.files.writing import replacing

    from ..comparison import errors, summary
    from ..text import as_csv

    system, table = opt.unit_system(units), _open(context.params, measurements=True)
    frame = table.to_frame()
    if not set(frame) - {*table.inputs, "problem"}:
        raise ValueError(
            f"{file} has only the inputs {', '.join(table.inputs)}, and nothing to compare "
            "with. Name such a column, as in --column rho=HEADER:kg/m3."
        )
    with opt.workers(jobs) as executor:
        result = errors.compare(
            opt.items(models),
            frame[[*table.inputs, "problem"]],
            opt.items(properties),
            frame,
            below_freezing=table.below_freezing,
            executor=executor,
        )
    if out:
        with replacing(out) as stream:
            stream.write(as_csv(result))
    problems = frame["problem"][frame["problem"] != ""]
    if len(problems):
        note(f"{len(problems)} row(s) could not be read. The first: {problems.iloc[0]}.")
    statistics = summary.summarize(result)
    if not statistics["n_compared"].any():
        raise ValueError("No row could be compared. Are the units above right?")
    _print_ranking(statistics, system)


def _print_ranking(statistics: Any, system: str) -> None:
    from eos_models.units import from_si, unit_in

    from ..text import short, title_of

    for name, rows in statistics.groupby("property", sort=False):
        unit, rows = unit_in(name, system), rows.sort_values("rms")
        table = rows[["model", "n_compared", "n_failed", "n_out_of_range"]].copy()
        for column in ("bias", "rms", "max_abs"):
            table[column] = from_si(rows[column], unit, name, difference=True).map(
                lambda x: short(x, 3)
            )
        if rows["max_rel"].notna().any():
            table["max_rel (%)"] = (100.0 * rows["max_rel"]).map(short)
        print_table(table, f"{name}: model minus measured {title_of(name)} ({unit})")
    paragraph("Rows that the model cannot solve, or that have no measurement, count as failed.")
