"""`report` and `select`."""

import warnings
from pathlib import Path
from typing import Annotated

import typer

from . import options as opt
from .console import paragraph, print_table, stages
from .report_screen import screen_of
from .workers import FEW_CORES, workers

Temperatures = Annotated[
    str, opt.text("--T", metavar="LOW..HIGH", help="Dry bulb, such as 0C..60C.")
]
Pressures = Annotated[
    str, opt.text("--p", metavar="LOW..HIGH", help="Pressure, such as 1bar..50bar.")
]
Humidities = Annotated[str, opt.text("--RH", metavar="LOW..HIGH", help="Relative humidity.")]


def report(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the files.")] = Path(
        "report"
    ),
    models: opt.ModelList = None,
    properties: opt.Properties = None,
    reference: opt.ReferenceForGas = None,
    composition: opt.Composition = None,
    temperatures: Temperatures = "230K..475K",
    pressures: Pressures = "10kPa..10MPa",
    humidities: Humidities = "0..100%",
    ambient: opt.Ambient = None,
    jobs: opt.Jobs = FEW_CORES,
    plugin: opt.Plugins = None,
) -> None:
    """Write a report on which model to use at which pressure.

    It also compares each model with the references, the measurements and the papers' tables. The
    advice is printed on one screen, and everything else is in the report's files.
    """
    from ..references.gases import DEFAULT_REFERENCE
    from ..report.content import STAGES
    from ..report.writing import write_report

    opt.load_plugins(plugin)
    T, p, RH = opt.region(temperatures, pressures, humidities, ambient)
    with workers(jobs) as executor, stages(STAGES) as stage:
        done = write_report(
            out,
            opt.items(models),
            opt.items(properties),
            DEFAULT_REFERENCE if reference is None else reference,
            composition=composition,
            T=T,
            p=p,
            RH=RH,
            executor=executor,
            stage=stage,
        )
    print(screen_of(done, out / "index.html"))


def select(
    tolerance: Annotated[
        list[str],
        opt.text(
            metavar="NAME=LIMIT",
            help="The largest error allowed, such as rho=0.1% or T_dp=0.2K. May be repeated.",
        ),
    ],
    temperatures: Temperatures,
    pressures: Pressures,
    humidities: Humidities = "0..100%",
    ambient: opt.Ambient = None,
    models: opt.ModelList = None,
    reference: opt.Reference = "best_estimate",
    composition: opt.Composition = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="Save the selection.")
    ] = None,
    jobs: opt.Jobs = 1,
    plugin: opt.Plugins = None,
) -> None:
    """The cheapest adequate model for each range of pressure."""
    from ..comparison.tolerance import tolerances_of
    from ..references.gases import describe_left_out
    from ..report import selection_tables
    from ..selection.choosing import select_models
    from ..selection.storage import save_selection

    opt.load_plugins(plugin)
    limits = opt.pairs(opt.items(tolerance), "--tolerance rho=0.1%")
    T, p, RH = opt.region(temperatures, pressures, humidities, ambient)
    with workers(jobs) as executor, stages(["Searching"]) as stage, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "From .* Pa: ")  # The notes are printed below.
        stage("Searching")
        choice = select_models(
            limits,
            T,
            p,
            RH,
            opt.items(models),
            reference,
            composition=composition,
            executor=executor,
        )
    if out:
        save_selection(choice, out)
    table = selection_tables.selection(choice)
    for limit in tolerances_of(limits):
        table[f"Worst {limit.name}"] = (
            choice[f"worst_{limit.name}"].map(limit.text, na_action="ignore").fillna("")
        )
    gas = choice["gas"].iloc[0]
    print_table(table.drop(columns="Note"), f"Dry gas: {gas}" * (gas != "air"), text_columns=2)
    if models is None and "left_out" in choice.attrs:  # Those that were named had a warning.
        paragraph(describe_left_out(choice.attrs["left_out"]))
    for row in table[table["Note"] != ""].itertuples():
        paragraph(f"{row.Pressure}: {row.Note}")
    if choice["model"].notna().any():
        from eos_models import PiecewiseModel

        for jump in PiecewiseModel(choice).jumps(limits).to_dict("records"):
            size = f"{jump['jump']:+.3g} {jump['unit']}".removesuffix(" 1")
            print(f"At {jump['p']:.6g} Pa, {jump['property']} steps by up to {size}.")
