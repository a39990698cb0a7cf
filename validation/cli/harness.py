"""`report`, `select` and `check`."""

from pathlib import Path
from typing import Annotated

import typer

from . import options as opt
from .console import note, paragraph, print_table, printable, stages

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
    jobs: opt.Jobs = opt.FEW_CORES,
    plugin: opt.Plugins = None,
) -> None:
    """Compare every model with HAPropsSI and with the papers' tables."""
    from ..report import digests
    from ..report.content import STAGES
    from ..report.writing import FILES, write_report

    opt.load_plugins(plugin)
    T, p, RH = map(opt.value_range, ("T", "p", "RH"), (temperatures, pressures, humidities))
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
    print(f"{digests.scope(done)}\n")
    for name in done.properties[:2]:
        print_table(digests.bands(done, name), digests.band_title(done, name))
    paragraph(digests.LEGEND)
    print()
    print_table(digests.tables_by_model(done), "Median error against the papers' tables (%)")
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
    models: opt.ModelList = None,
    reference: opt.Reference = "coolprop",
    out: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="Save the selection.")
    ] = None,
    jobs: opt.Jobs = 1,
    plugin: opt.Plugins = None,
) -> None:
    """The cheapest adequate model for each range of pressure."""
    import warnings

    from ..report import digests
    from ..selection.search import select_models
    from ..selection.storage import save_selection
    from ..selection.tolerance import tolerances_of

    opt.load_plugins(plugin)
    limits = opt.pairs(opt.items(tolerance), "--tolerance rho=0.1%")
    T, p, RH = map(opt.value_range, ("T", "p", "RH"), (temperatures, pressures, humidities))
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


def check(
    baseline: Annotated[Path, typer.Option(metavar="FILE", help="The baseline, a JSON file.")],
    update: Annotated[
        bool, typer.Option("--update", help="Write the baseline from today's values.")
    ] = False,
    models: opt.ModelList = None,
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Write JUnit XML.")] = None,
    markdown: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write a Markdown summary.")
    ] = None,
    allow_reference_change: Annotated[
        bool,
        typer.Option("--allow-reference-change", help="Pass if only CoolProp's values changed."),
    ] = False,
    jobs: opt.Jobs = 1,
    plugin: opt.Plugins = None,
) -> None:
    """The regression gate. Exit 0 if nothing changed, 1 if something did, 2 if it cannot tell."""
    from eos_models.files.writing import replacing

    from ..gate import outputs
    from ..gate.baseline import BaselineError, write_baseline
    from ..gate.check import check_baseline
    from ..report.text import escape_markdown

    def write(*contents: str) -> None:
        for path, content in zip((junit, markdown), contents, strict=True):
            if path:
                with replacing(path) as file:
                    file.write(content)

    opt.refuse_to_overwrite(junit, baseline)
    opt.refuse_to_overwrite(markdown, baseline)
    loaded = opt.load_plugins(plugin)
    try:
        if update:
            if not loaded:
                raise BaselineError("A plugin did not load, so the baseline was left as it was.")
            for label in write_baseline(baseline, opt.items(models)):
                note(f"Warning: {label} is not available, and was dropped from the baseline.")
            note(f"Wrote {baseline}.")
        with opt.workers(jobs) as executor:
            result = check_baseline(
                baseline,
                opt.items(models),
                allow_reference_change=allow_reference_change,
                executor=executor,
            )
    except BaselineError as error:
        # Or an earlier run's pass would be left for CI to show.
        write(
            outputs.error_as_junit(str(error)),
            f"# Regression check\n\n**Not run.** {escape_markdown(error)}\n",
        )
        raise
    write(outputs.as_junit(result), outputs.as_markdown(result))
    print(printable(outputs.as_text(result)))
    raise typer.Exit(0 if result.passed else 1)
