"""`report` and `select`."""

import warnings
from pathlib import Path
from typing import Annotated

import typer

from . import options as opt
from .console import note, paragraph, print_table, stages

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
    reference: opt.Reference = "coolprop",
    temperatures: Temperatures = "230K..475K",
    pressures: Pressures = "10kPa..10MPa",
    humidities: Humidities = "0..100%",
    ambient: opt.Ambient = None,
    jobs: opt.Jobs = opt.FEW_CORES,
    plugin: opt.Plugins = None,
) -> None:
    """Which model for which pressure; and each against HAPropsSI, measurements and tables."""
    from ..references.answers import COOLPROP
    from ..references.source import BEST_ESTIMATE
    from ..report import digests, table_digests
    from ..report.content import STAGES
    from ..report.writing import FILES, write_report
    from ..text import title_of

    opt.load_plugins(plugin)
    T, p, RH = opt.region(temperatures, pressures, humidities, ambient)
    with opt.workers(jobs) as executor, stages(STAGES) as stage:
        done = write_report(
            out,
            opt.items(models),
            opt.items(properties),
            reference,
            T=T,
            p=p,
            RH=RH,
            executor=executor,
            stage=stage,
        )
    first = done.rankings[0]
    paragraph(f"{first.scope.name}: {first.scope}. {digests.ADVICE}")
    for name in first.selections:
        print(f"\n{title_of(name).capitalize()}")
        for within, use, gaps in digests.advice(first, name).itertuples(index=False):
            paragraph(f"Within {within}: {use}. {gaps and 'None from '}{gaps}".strip(), "  ")
    print()
    for name in done.properties[:2]:
        print_table(digests.ranked(done, first, name), digests.band_title(name, BEST_ESTIMATE))
    paragraph(digests.RANKING_LEGEND)
    name, checked = done.properties[0], done.reference.label
    print(f"\nCross-check over {done.rankings[-1].scope}")
    print_table(digests.cross_check(done, name), digests.band_title(name, checked))
    if checked == COOLPROP:
        paragraph(digests.CROSS_CHECK_LEGEND)
    print()
    print_table(digests.measured(done), "Measured water content: mean / rms deviation (%)")
    paragraph(digests.NO_AIR)
    print()
    print_table(table_digests.tables_by_model(done), "Median error against the papers' tables (%)")
    checks = done.tables["within_tolerance"].dropna()
    paragraph(
        f"The models that produced the tables meet {checks.sum()} of {len(checks)} printed values."
    )
    note(f"Wrote {', '.join(FILES)} in {out}. Open {out / FILES[-1]} for the rest.")


def select(
    tolerance: Annotated[
        list[str],
        opt.text(metavar="NAME=LIMIT", help="Such as rho=0.1% or T_dp=0.2K. May be repeated."),
    ],
    temperatures: Temperatures,
    pressures: Pressures,
    humidities: Humidities = "0..100%",
    ambient: opt.Ambient = None,
    models: opt.ModelList = None,
    reference: opt.Reference = "best_estimate",
    out: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="Save the selection.")
    ] = None,
    jobs: opt.Jobs = 1,
    plugin: opt.Plugins = None,
) -> None:
    """The cheapest adequate model for each range of pressure."""
    from ..comparison.tolerance import tolerances_of
    from ..report import digests
    from ..selection.choosing import select_models
    from ..selection.storage import save_selection

    opt.load_plugins(plugin)
    limits = opt.pairs(opt.items(tolerance), "--tolerance rho=0.1%")
    T, p, RH = opt.region(temperatures, pressures, humidities, ambient)
    with opt.workers(jobs) as executor, stages(["Searching"]) as stage, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "From .* Pa: ")  # The notes are printed below.
        stage("Searching")
        choice = select_models(limits, T, p, RH, opt.items(models), reference, executor=executor)
    if out:
        save_selection(choice, out)
    table = digests.selection(choice)
    for limit in tolerances_of(limits):
        table[f"Worst {limit.name}"] = (
            choice[f"worst_{limit.name}"].map(limit.text, na_action="ignore").fillna("")
        )
    print_table(table.drop(columns="Note"), text_columns=2)
    for row in table[table["Note"] != ""].itertuples():
        paragraph(f"{row.Pressure}: {row.Note}")
    if choice["model"].notna().any():
        from eos_models import PiecewiseModel

        for jump in PiecewiseModel(choice).jumps(limits).to_dict("records"):
            size = f"{jump['jump']:+.3g} {jump['unit']}".removesuffix(" 1")
            print(f"At {jump['p']:.6g} Pa, {jump['property']} steps by up to {size}.")
