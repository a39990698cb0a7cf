"""A report's numbers as small tables of text, for the terminal, Markdown and HTML alike."""

import re
from typing import Any

import pandas as pd

from eos_models.charts.style import pressure_text
from eos_models.constants import CELSIUS_ZERO

from ..explanation.hybrid import PARTS
from ..references.answers import COMPARED, COOLPROP
from ..references.source import dependence, model_of
from ..tables.comparison import TABLES, rank_transport, summarize_tables
from ..text import NOTHING, display_name, measure, short, title_of
from .content import Report

LEGEND = (
    "Failed and doubtful states are left out and counted in summary.csv. "
    "* marks a model that is not independent of the reference; "
    "† marks a band that is partly outside the model's stated range."
)


def table_title(name: str) -> str:
    """Such as "Coban, Table 2.9: dry air"."""
    paper, _, rest = name.partition("_")
    rest = re.sub(r"table(\d)_(\d)_", r"table\1.\2_", rest)
    rest = re.sub(r"table([\d.]+)_", r"Table \1: ", rest).replace("_", " ")
    return f"{paper.title().replace('Ashrae', 'ASHRAE')}, {rest}"


def scope(report: Report) -> str:
    (T0, T1), p, (RH0, RH1) = (report.ranges[name] for name in ("T", "p", "RH"))
    pressures = " to ".join(map(pressure_text, p))
    return f"{T0:g} to {T1:g} K, {pressures}, RH {RH0:g} to {RH1:g}"


def band_title(report: Report, name: str) -> str:
    reference = display_name(report.reference.label)
    return f"Largest error in {title_of(name)} ({measure(name)[2]}) against {reference}"


def _largest(summary: pd.DataFrame, name: str) -> Any:
    column, factor, _ = measure(name)
    return (summary["max_abs" if column == "error" else "max_rel"] * factor).map(short)


def bands(report: Report, name: str) -> pd.DataFrame:
    rows = report.summary[report.summary["property"] == name]
    marks = {s.label: " *" * bool(dependence(s, report.reference)) for s in report.sources}
    cells = rows.assign(
        Model=rows["model"] + rows["model"].map(marks),
        text=_largest(rows, name) + (rows["n_out_of_range"] > 0).map({True: " †", False: ""}),
    )
    table = cells.pivot_table("text", "Model", "p_band", aggfunc="first", sort=False)
    return table.reset_index().rename_axis(columns=None)


def counts(report: Report, name: str) -> pd.DataFrame:
    rows = report.summary[report.summary["property"] == name]
    table = rows.groupby("model", sort=False)[["n_compared", "n_failed", "n_doubtful"]].sum()
    return table.reset_index().set_axis(["Model", "Compared", "Failed", "Doubtful"], axis=1)


def gap(report: Report) -> pd.DataFrame | None:
    if report.gap is None:
        return None
    rows = []
    for name in report.properties:
        part = report.gap[report.gap["property"] == name]
        cells = dict(zip(part["p_band"], _largest(part, name), strict=True))
        rows.append({"Property": f"{title_of(name)} ({measure(name)[2]})", **cells})
    return pd.DataFrame(rows)


def selection(frame: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Pressure": [
                f"{pressure_text(a)} to {pressure_text(b)}"
                for a, b in zip(frame["p_min"], frame["p_max"], strict=True)
            ],
            "Model": frame["model"].fillna("none"),
            "Note": frame["note"],
        }
    )


def answers(report: Report) -> dict[str, pd.DataFrame]:
    """For each range of temperature, the model for each tolerance and pressure."""
    tables: dict[str, list[pd.DataFrame]] = {}
    for frame in report.selections:
        first = frame.iloc[0]
        title = f"{first['T_min']:g} to {first['T_max']:g} K"
        title += " ({:.4g} to {:.4g} °C)".format(*first[["T_min", "T_max"]] - CELSIUS_ZERO)
        within = [first["tolerance"].split("=")[1].replace("%", " %")] + [""] * (len(frame) - 1)
        tables.setdefault(title, []).append(selection(frame).assign(Within=within))
    order = ["Within", "Pressure", "Model", "Note"]
    return {title: pd.concat(parts, ignore_index=True)[order] for title, parts in tables.items()}


def budget_state(report: Report) -> str:
    T, p, RH = report.budget[["T", "p", "RH"]].iloc[0]
    return f"{T:g} K, {pressure_text(p)} and RH {RH:g}"


def budget(report: Report, name: str) -> pd.DataFrame:
    rows = report.budget[report.budget["property"] == name]
    factor = 1.0 if measure(name)[0] == "error" else 100.0 / rows["reference_value"].abs()
    # Shares this far below the largest are rounding error.
    floor = 1e-7 * (rows["error"] * factor).abs().max()
    columns = {"Model": rows["model"]}
    for part in (*PARTS, "remainder", "error"):
        share = rows[part] * factor
        title = "Total" if part == "error" else part.replace("_", " ").capitalize()
        columns[title] = share.mask(share.abs() < floor, 0.0).map(short)
    return pd.DataFrame(columns)


def printed_tables(report: Report) -> pd.DataFrame:
    """For each table and origin, how well the model that produced it meets it."""
    summary = summarize_tables(report.tables)
    rows = []
    for (table, origin), part in summary.groupby(["table", "origin"], sort=False):
        made = part[part["produced_it"]]
        cells = report.tables[
            (report.tables["table"] == table) & (report.tables["origin"] == origin)
        ]
        excluded = cells[cells["status"] == "excluded"].drop_duplicates(["row", "column"])
        checked, met = made["n_checked"].sum(), made["n_within_tolerance"].sum()
        rows.append(
            {
                "Table": table_title(str(table)),
                "Values": "MEASURED" if origin == "measured" else origin,
                "Produced by": ", ".join(made["model"]) or NOTHING,
                "Within tolerance": f"{met} of {checked}" if checked else NOTHING,
                "Excluded": len(excluded),
            }
        )
    return pd.DataFrame(rows)


def table_details(report: Report) -> dict[str, tuple[pd.DataFrame, pd.DataFrame]]:
    """For each table: every contestant's agreement, and the reasons for exclusions."""
    details = {}
    for table, part in summarize_tables(report.tables).groupby("table", sort=False):
        contestants = pd.DataFrame(
            {
                "Model": part["model"].map(display_name)
                + part["produced_it"].map({True: " (its own values)", False: ""}),
                "Values": part["origin"].replace("measured", "MEASURED"),
                "Compared": part["n_compared"],
                "No answer": part["n_failed"],
                "Median error (%)": (100.0 * part["median_rel"]).map(short),
                "Largest error (%)": (100.0 * part["max_rel"]).map(short),
            }
        )
        cells = report.tables[
            (report.tables["table"] == table) & (report.tables["status"] == "excluded")
        ]
        reasons = (
            cells.drop_duplicates(["row", "column"])["note"].value_counts(sort=False).reset_index()
        )
        details[table_title(str(table))] = (
            contestants[part["n_compared"] > 0],
            reasons.set_axis(["Why values are excluded", "Values"], axis=1),
        )
    return details


def tables_by_model(report: Report) -> pd.DataFrame:
    """Each model's median error against each paper's tables, the worked examples aside."""
    labels = [*(source.label for source in report.sources), COOLPROP]
    rows = report.tables[
        report.tables["model"].isin(labels) & report.tables["status"].isin(COMPARED)
    ]
    rows = rows[~rows["table"].str.endswith("examples")]
    paper = rows["table"].map({name: table_title(name).split(",")[0] for name in TABLES})
    median = (100.0 * rows["rel_error"].abs()).groupby([rows["model"], paper], sort=False).median()
    table = median.unstack().reindex(labels).map(short).rename(index=display_name)
    return table.rename_axis(index="Model", columns=None).reset_index()


def transport(report: Report) -> pd.DataFrame:
    ranking = rank_transport(report.tables)
    return pd.DataFrame(
        {
            "Property": ranking["property"],
            "Rule": ranking["rule"].map(display_name),
            "Points": ranking["n"],
            "rms (%)": (100.0 * ranking["rms_rel"]).map(short),
            "Largest (%)": (100.0 * ranking["max_rel"]).map(short),
        }
    )


def models(report: Report) -> pd.DataFrame:
    rows = []
    for source in report.sources:
        model, reason = model_of(source), dependence(source, report.reference)
        caution = f". Not independent of the reference: {reason}." if reason else ""
        rows.append(
            (source.label, f"{model.description}{caution}", model.describe_range(), model.citation)
        )
    return pd.DataFrame(rows, columns=["Model", "What it is", "Stated range", "Source"])


def versions(report: Report) -> str:
    return ", ".join(f"{name} {version}" for name, version in report.versions.items())
