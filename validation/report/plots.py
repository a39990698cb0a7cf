"""Plots of a frame from `compare` or `error_budget`. Each returns its Matplotlib axes.

Save one with `ax.figure.savefig("plot.svg")`, or as PDF or PNG.
"""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.lines import Line2D
from matplotlib.ticker import NullLocator

from eos_models.charts.style import PALETTE, VERMILION, literal, new_axes
from eos_models.errors import require_choice

from ..explanation.hybrid import PARTS
from ..references.answers import COMPARED
from ..text import display_name, measure, shown_size, title_of
from .style import PLAIN, looks, plain_pressure_ticks

# The contours of an error map, by the unit of the error.
_CONTOURS = {
    "%": (0.01, 0.1, 1.0),
    "K": (0.01, 0.1, 1.0),
    "J/kg": (10.0, 100.0, 1e3),
    "J/(kg K)": (0.1, 1.0, 10.0),
}
_IMPOSSIBLE = ("above_boiling", "undefined")


def _only(frame: pd.DataFrame, column: str, wanted: str | None) -> tuple[pd.DataFrame, str]:
    if lacking := {column, "status", "error"} - set(frame):
        raise ValueError(f"A plot takes a frame from compare; this has no {sorted(lacking)}.")
    present = [str(value) for value in frame[column].unique()]
    if wanted is None and len(present) != 1:
        raise ValueError(f"Choose a {column} to plot, from: {', '.join(present) or 'none'}.")
    require_choice(column, wanted := wanted or present[0], present)
    return frame[frame[column] == wanted], wanted


def _uncertainty(rows: pd.DataFrame, name: str) -> pd.Series:
    stated = rows.assign(stated=rows.get("reference_uncertainty", np.nan))
    return shown_size(stated, name, "stated")


def _against(rows: pd.DataFrame) -> str:
    return literal(display_name(str(rows["reference"].iloc[0])))


def plot_error_vs_pressure(
    errors: pd.DataFrame, property: str | None = None, ax: Axes | None = None
) -> Axes:
    """Each model's largest error at each pressure on log axes, and the reference's uncertainty."""
    rows, name = _only(errors, "property", property)
    ax, unit = new_axes(ax, (9.0, 4.8)), measure(name)[2]
    worst = shown_size(rows, name).groupby([rows["model"], rows["p"]], sort=False).max()
    lines = []
    for model, (colour, marker) in looks(rows["model"].unique()).items():
        curve = worst[model].sort_index()
        lines += ax.plot(
            curve.index / 1e6, curve.where(curve > 0.0), color=colour, marker=marker, ms=4, lw=1.3
        )
    labels = [literal(display_name(model))[:45] for model in rows["model"].unique()]
    handles: list[Artist] = [*lines]
    doubt = _uncertainty(rows, name).groupby(rows["p"]).max()
    if doubt.notna().any():
        handles.append(ax.fill_between(doubt.index / 1e6, doubt, color="0.87", lw=0.0, zorder=0))
        labels.append("uncertainty of the reference")
    ax.set(xscale="log", xlabel="Pressure (MPa)", ylabel=f"Largest error ({unit})")
    if (worst > 0.0).any():
        ax.set_yscale("log")
        ax.yaxis.set_minor_locator(NullLocator())
        ax.yaxis.set_major_formatter(PLAIN)
        # Errors far below any use would squeeze the ones that matter into the top of the plot.
        low, high = worst[worst > 0.0].min(), worst.max()
        floor = min(
            doubt[doubt > 0.0].min() / 3.0 if (doubt > 0.0).any() else _CONTOURS[unit][0] / 10.0,
            high / 100.0,
        )
        ax.set_ylim(
            max(min(low / 1.5, doubt.min() / 3.0 if (doubt > 0.0).all() else np.inf), floor),
            1.5 * high,
        )
        if (worst < floor).any():
            ax.set_ylabel(f"Largest error ({unit}); smaller ones are off the plot")
    plain_pressure_ticks(ax)
    ax.set_title(f"Error in {title_of(name)} against {_against(rows)}")
    ax.grid(color="0.92")
    ax.set_axisbelow(True)
    ax.legend(
        handles, labels, loc="upper left", bbox_to_anchor=(1.0, 1.0), frameon=False, fontsize=9
    )
    return ax


def plot_error_map(
    errors: pd.DataFrame,
    model: str | None = None,
    property: str | None = None,
    levels: tuple[float, ...] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """One model's largest error at each T and p, with contours at `levels` (percent, or SI)."""
    rows, name = _only(errors, "property", property)
    rows, model = _only(rows, "model", model)
    if "T" not in rows or rows["T"].nunique() < 2 or rows["p"].nunique() < 2:
        raise ValueError("An error map needs a grid with at least two values each of T and p.")
    if rows["T"].nunique() * rows["p"].nunique() > 4 * len(rows):
        raise ValueError("An error map needs states on a grid of T and p, as from grid().")
    ax, unit = new_axes(ax, (9.0, 5.0)), measure(name)[2]
    levels, status = tuple(sorted(levels or _CONTOURS[unit])), rows["status"]

    def by_cell(values: pd.Series) -> pd.DataFrame:
        return values.groupby([rows["T"], rows["p"]]).max().unstack()

    worst = by_cell(shown_size(rows, name))
    x, y, size = (
        np.log10(worst.columns.to_numpy(float) / 1e6),
        worst.index.to_numpy(float),
        worst.to_numpy(),
    )
    scale = LogNorm(levels[0] / 10.0, levels[-1] * 10.0)
    edges = (10.0 ** _edges(x), _edges(y))
    mesh = ax.pcolormesh(
        *edges, np.maximum(size, levels[0] / 100.0), norm=scale, cmap="YlGnBu", rasterized=True
    )
    bar = ax.figure.colorbar(
        mesh, ax=ax, extend="both", format=PLAIN, label=f"Largest error ({unit})"
    )
    bar.minorticks_off()
    logs = np.ma.masked_invalid(np.log10(np.maximum(size, 1e-300)))
    crossed = [
        level for level in levels if logs.count() and logs.min() < np.log10(level) < logs.max()
    ]
    if crossed:
        contours = ax.contour(
            10.0**x, y, logs, np.log10(crossed), colors=VERMILION, linestyles="-", linewidths=1.8
        )
    ax.set(xscale="log", xlabel="Pressure (MPa)", ylabel="Temperature (K)")
    plain_pressure_ticks(ax)
    if crossed:
        texts = {
            level: f"{value:g} {unit}"
            for level, value in zip(contours.levels, crossed, strict=True)
        }
        for label in ax.clabel(contours, fmt=texts, fontsize=9, colors="black"):
            label.set_bbox({"facecolor": "white", "edgecolor": "none", "pad": 1.0})

    doubtful = status == "reference_doubtful"
    unanswered = status == "reference_failed"
    failed = (
        ~status.isin([*COMPARED, *_IMPOSSIBLE])
        & ~doubtful
        & ~unanswered
        & rows["reference_value"].notna()
    )
    handles = []
    for marked, marker, text in (
        (failed, "X", "model fails"),
        (unanswered, "s", "reference fails"),
        (doubtful, "o", "reference doubtful"),
    ):
        i, j = np.nonzero(by_cell(marked).fillna(False).to_numpy(bool))
        style: dict[str, Any] = {"marker": marker, "ls": "", "mec": "black", "mew": 0.6}
        style |= (
            {"ms": 3.5, "mfc": "white"}
            if marker == "o"
            else {"ms": 6, "mfc": "black" if marker == "X" else "0.7"}
        )
        ax.plot(10.0 ** x[j], y[i], **style)
        if len(i):
            handles.append(Line2D([], [], label=f"{text} at some RH", **style))
    doubt = _uncertainty(rows, name)
    if doubt.notna().any():
        beyond = by_cell(
            (shown_size(rows, name) > doubt)
            | (status.isin(COMPARED) & rows["reference_uncertainty"].isna())
        )
        i, j = np.nonzero(~beyond.to_numpy(bool) & np.isfinite(size))
        text = "smaller than the reference's uncertainty"
        handles.insert(
            0, ax.plot(10.0 ** x[j], y[i], "+", color="0.25", ms=5, mew=0.8, label=text)[0]
        )
    ax.legend(
        handles=handles,
        loc="upper center",
        bbox_to_anchor=(0.5, -0.13),
        ncols=3,
        frameon=False,
        fontsize=9,
    )
    ax.set_title(
        f"{literal(display_name(model))[:60]}: {title_of(name)} against {_against(rows)}",
        fontsize=11,
        y=1.0,
    )
    return ax


def _edges(centres: np.ndarray) -> np.ndarray:
    middles = (centres[1:] + centres[:-1]) / 2.0
    return np.array([2.0 * centres[0] - middles[0], *middles, 2.0 * centres[-1] - middles[-1]])


def plot_error_budget(
    budget: pd.DataFrame, property: str | None = None, ax: Axes | None = None
) -> Axes:
    """Each model's error as stacked shares, averaged over the compared states of the frame."""
    rows, name = _only(budget, "property", property)
    if "remainder" not in rows:
        raise ValueError("This plot takes a frame from error_budget.")
    ax, unit = new_axes(ax, (9.0, 4.8)), measure(name)[2]
    factor = 100.0 / rows["reference_value"].abs() if unit == "%" else 1.0
    shares = rows[[*PARTS, "remainder", "error"]].mul(factor, axis=0)
    shares = shares.where(rows["status"].isin([*COMPARED, "reference_doubtful"]), axis=0)
    means = shares.replace([np.inf, -np.inf], np.nan).groupby(rows["model"], sort=False).mean()
    y, ends = np.arange(len(means)), {True: np.zeros(len(means)), False: np.zeros(len(means))}
    for part, colour in zip(
        (*PARTS, "remainder"), (PALETTE[0], PALETTE[4], PALETTE[2], PALETTE[3], "0.6"), strict=True
    ):
        share = means[part].fillna(0.0).to_numpy()
        ax.barh(
            y,
            share,
            0.7,
            np.where(share > 0.0, ends[True], ends[False]),
            color=colour,
            label=part.replace("_", " "),
        )
        ends[True] += np.maximum(share, 0.0)
        ends[False] += np.minimum(share, 0.0)
    ax.plot(means["error"], y, "D", color="black", ms=4.5, label="total")
    ax.use_sticky_edges = False
    ax.axvline(0.0, color="0.3", lw=0.8)
    ax.set_yticks(y, [literal(str(model))[:45] for model in means.index])
    ax.invert_yaxis()
    ax.set(xlabel=f"Model minus {_against(rows)} ({unit})", title=f"Error budget: {title_of(name)}")
    ax.legend(loc="upper left", bbox_to_anchor=(1.0, 1.0), frameon=False, fontsize=9)
    return ax
