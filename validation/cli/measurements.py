"""`compare` and `fit`: the user's measurements as the judge."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from . import files
from . import options as opt
from .console import note
from .workers import workers

if TYPE_CHECKING:
    import pandas as pd

File = Annotated[
    Path, typer.Argument(metavar="FILE", help="CSV, TSV, text in columns, xlsx, EPW or ThermoML.")
]
Saturated = Annotated[
    bool, typer.Option("--saturated", help="The file holds water contents at saturation.")
]
Dry = Annotated[bool, typer.Option("--dry", help="The gas is dry, so the file has no humidity.")]
Plot = Annotated[
    Path | None,
    typer.Option("--plot", metavar="FILE", help="Plot the deviations here: PNG, SVG or PDF."),
]
_PICTURES = ("png", "svg", "pdf")
_RESULT_COLUMNS = (
    *("model", "reference", "property", "unit", "value", "reference_value", "error", "rel_error"),
    *("status", "reference_uncertainty", "source", "gas", "flag", "uncertainty"),
    *("normalized_error", "model_uncertainty"),
)


def _read(context: typer.Context) -> pd.DataFrame:
    """From the parameters that `compare` and `fit` share."""
    from eos_models.toolkit.text import require_choice

    from ..measured.reading import read_file_of_measurements

    given = context.params
    file, properties = Path(given["file"]), opt.items(given["properties"] or None)
    if plot := given["plot"] and Path(given["plot"]):
        require_choice("picture format", plot.suffix[1:].lower(), _PICTURES)
        opt.refuse_to_overwrite(plot, file)
    with files.reading(context) as options:
        data = read_file_of_measurements(
            file, given["composition"], given["saturated"], given["dry"], properties, options
        )
    for line in data.attrs["notes"]:
        note(line)
    if (data["gas"] == "").any():
        note("The dry gas is not stated, so it is air, or the model's own. See --composition.")
    if "problem" in data:
        problems = data[data["problem"] != ""].drop_duplicates("row")["problem"]
        if len(problems):
            note(f"{len(problems)} row(s) could not be read. The first: {problems.iloc[0]}.")
    for reason, count in data["flag"][data["flag"] != ""].value_counts().head(12).items():
        note(f"Not scored: {count} x {reason}.")
    return data


def _save_plot(scored: pd.DataFrame, path: Path) -> None:
    from ..report.measurement_plots import plot_deviations
    from .pictures import save_picture

    save_picture(plot_deviations(scored), path, path.suffix[1:].lower())


def compare(
    context: typer.Context,
    file: File,
    models: opt.ModelList = None,
    composition: opt.Composition = None,
    saturated: Saturated = False,
    dry: Dry = False,
    plot: Plot = None,
    properties: opt.Properties = None,
    p: opt.Pressure = None,
    altitude: opt.Altitude = None,
    units: opt.Units = "si",
    out: files.Out = None,
    column: files.Columns = None,
    inputs: files.Inputs = None,
    below_freezing: opt.Freezing = None,
    supersaturated: files.Supersaturated = "refuse",
    ambient: files.Ambient = None,
    missing: files.Missing = None,
    decimal: files.Decimal = None,
    encoding: files.Encoding = None,
    sheet: files.Sheet = None,
    jobs: opt.Jobs = 1,
    plugin: opt.Plugins = None,
    header_row: files.HeaderRow = None,
    row_names: files.RowNames = False,
) -> None:
    """Rank the models on your measurements. --out gets each error, in SI."""
    from eos_models.toolkit.files import replacing

    from ..measured.comparing import score_by_gas
    from ..references.evaluation import COMPARED
    from ..references.gases import describe_left_out
    from ..references.measurements import checked_measurements
    from ..text import as_csv
    from .measurement_screen import describe_statuses, print_ranking

    if supersaturated == "fog":
        raise ValueError("compare scores the gas alone: give --supersaturated metastable, not fog.")
    system, data = opt.unit_system(units), checked_measurements(_read(context))
    # ThermoML, which has no rows, states that the phase was a gas.
    metastable = supersaturated == "metastable" or "row" not in data
    with workers(jobs) as executor:
        scored = score_by_gas(opt.items(models), data, executor, metastable)
    if left_out := describe_left_out(scored.attrs["left_out"]):
        note(left_out)
    if out:
        with replacing(out) as stream:
            stream.write(as_csv(_errors_to_write(scored)))
    if not scored["status"].isin(COMPARED).any():
        raise ValueError(
            f"No row could be compared ({describe_statuses(scored)}). Are the units above right?"
        )
    print_ranking(scored, system)
    if not metastable and (scored["status"] == "supersaturated").any():
        note("To score the supersaturated rows as vapour, give --supersaturated metastable.")
    if plot:
        _save_plot(scored, plot)
    else:
        note("--plot deviations.png would draw the deviations, with their error bars.")


def _errors_to_write(scored: pd.DataFrame) -> pd.DataFrame:
    """The columns of `validation.compare`, and then those that only measurements have."""
    inputs = dict.fromkeys(n for names in scored["inputs"].unique() for n in names.split(","))
    frame = scored.assign(
        state=scored.get("row", scored["point"]),
        problem=scored.get("problem", ""),
        reference="measurements",
        reference_uncertainty=float("nan"),
    )
    return frame[["state", "problem", *inputs, *_RESULT_COLUMNS]]


def fit(
    context: typer.Context,
    file: File,
    model: opt.OneModel,
    parameters: Annotated[
        list[str],
        opt.text(
            "--parameters",
            metavar="A,B",
            help="The model's options to fit, such as k_water, or k_water=0.2 to start there.",
        ),
    ],
    composition: opt.Composition = None,
    saturated: Saturated = False,
    dry: Dry = False,
    bounds: Annotated[
        list[str] | None,
        opt.text("--bounds", metavar="NAME=LOW..HIGH", help="Either end may be left out."),
    ] = None,
    held_out: Annotated[
        str,
        opt.text(
            "--held-out",
            metavar="CHOICE",
            help="What cross-validation leaves out in turn: a share of the points (0 for none), "
            "single points, or sources.",
        ),
    ] = "0.25",
    plot: Plot = None,
    properties: opt.Properties = None,
    p: opt.Pressure = None,
    altitude: opt.Altitude = None,
    column: files.Columns = None,
    inputs: files.Inputs = None,
    below_freezing: opt.Freezing = None,
    ambient: files.Ambient = None,
    missing: files.Missing = None,
    decimal: files.Decimal = None,
    encoding: files.Encoding = None,
    sheet: files.Sheet = None,
    plugin: opt.Plugins = None,
    header_row: files.HeaderRow = None,
    row_names: files.RowNames = False,
) -> None:
    """Fit a model's options to your measurements. The last line is what --model takes."""
    from ..explanation.fitting import fit_parameters
    from ..measured.comparing import compare_measurements
    from .measurement_screen import print_fit

    start: dict[str, float | None] = {}
    for item in opt.items(parameters) or ():
        name, _, value = item.partition("=")
        start[name.strip()] = _number(value, f"the starting value of {name}")
    limits = {}
    for name, text in opt.pairs(opt.items(bounds), "--bounds k_water=0..1").items():
        low, dots, high = text.partition("..")
        if not dots:
            raise ValueError(f"Cannot read the bounds {text!r}; write them like {name}=0..1.")
        limits[name] = _number(low, f"a bound of {name}"), _number(high, f"a bound of {name}")
    share = held_out if held_out[:1].isalpha() else _number(held_out, "--held-out") or 0.0
    data = _read(context)
    try:
        found = fit_parameters(model, start, data, held_out=share, bounds=limits)
    except ValueError as error:
        raise ValueError(str(error).partition(' errors="warn"')[0]) from None
    print_fit(found)
    if plot:
        _save_plot(compare_measurements([model, found.model], data=data), plot)


def _number(text: str, what: str) -> float | None:
    try:
        return float(text) if text.strip() else None
    except ValueError:
        raise ValueError(f"Cannot read {what}: {text!r} is not a number.") from None
