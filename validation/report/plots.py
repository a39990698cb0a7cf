"""Plots of a frame from `compare` or `error_budget`. Each returns its Matplotlib axes.

Save one with `ax.figure.savefig("plot.svg")`, or as PDF or PNG.
"""

from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from eos_models.charts.style import PALETTE, VERMILION, literal, new_axes
from eos_models.errors import require_choice

from ..explanation.hybrid import PARTS
from ..references.answers import COMPARED
from ..text import display_name, measure, title_of

_PLAIN = FuncFormatter(lambda value, position: f"{value:g}")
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


def _sizes(rows: pd.DataFrame, name: str) -> Any:
    column, factor, _ = measure(name)
    return (rows[column].abs() * factor).where(rows["status"].isin(COMPARED))


def _against(rows: pd.DataFrame) -> str:
    return literal(display_name(str(rows["reference"].iloc[0])))


def _plain_pressure_ticks(ax: Axes) -> None:
    low, high = ax.get_xlim()
    steps = (1.0,) if high > 200 * low else (1.0, 2.0, 5.0)
    ax.xaxis.set_major_locator(LogLocator(subs=steps) if high > 6 * low else MaxNLocator(6))
    ax.xaxis.set_minor_locator(NullLocator())
    ax.xaxis.set_major_formatter(_PLAIN)


def plot_error_vs_pressure(
    errors: pd.DataFrame, property: str | None = None, ax: Axes | None = None
) -> Axes:
    """Each model's largest error at each pressure, on log axes."""
    rows, name = _only(errors, "property", property)
    ax, unit = new_axes(ax, (9.0, 4.8)), measure(name)[2]
    worst = _sizes(rows, name).groupby([rows["model"], rows["p"]], sort=False).max()
    styles = zip(
        cycle(PALETTE), cycle("osD^vP*Xh<>"), cycle(["-"] * len(PALETTE) + ["--"] * len(PALETTE))
    )
    lines = []
    for model, (colour, marker, dashes) in zip(rows["model"].unique(), styles, strict=False):
        curve = worst[model].sort_index()
        lines += ax.plot(
            curve.index / 1e6,
            curve.where(curve > 0.0),
            color=colour,
            marker=marker,
            ms=4,
            ls=dashes,
            lw=1.3,
        )
    ax.set(xscale="log", xlabel="Pressure (MPa)", ylabel=f"Largest error ({unit})")
    if (worst > 0.0).any():
        ax.set_yscale("log")
        ax.yaxis.set_minor_locator(NullLocator())
        ax.yaxis.set_major_formatter(_PLAIN)
        for level in _CONTOURS[unit]:
            ax.axhline(level, color="0.5", lw=0.8, ls=":", zorder=0)
    _plain_pressure_ticks(ax)
    ax.set_title(f"Error in {title_of(name)} against {_against(rows)}")
    ax.grid(color="0.92")
    ax.set_axisbelow(True)
    labels = [literal(model)[:45] for model in rows["model"].unique()]
    ax.legend(lines, labels, loc="upper left", bbox_to_anchor=(1.0, 1.0), frameon=False, fontsize=9)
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

    def by_cell(values: Any) -> Any:
        return values.groupby([rows["T"], rows["p"]]).max().unstack()

    worst = by_cell(_sizes(rows, name))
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
        mesh, ax=ax, extend="both", format=_PLAIN, label=f"Largest error ({unit})"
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
    _plain_pressure_ticks(ax)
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
        handles.append(Line2D([], [], label=f"{text} at some RH", **style))
    ax.legend(
        handles=handles,
        loc="upper center",
        bbox_to_anchor=(0.5, -0.13),
        ncols=3,
        frameon=False,
        fontsize=9,
    )
    ax.set_title(
        f"{literal(model)[:60]}: {title_of(name)} against {_against(rows)}", fontsize=11, y=1.0
    )
    return ax


def _edges(centres: Any) -> Any:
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
