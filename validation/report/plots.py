"""Plots of a frame from `compare` or `error_budget`. Each returns its Matplotlib axes.

Save one with `ax.figure.savefig("plot.svg")`, or as PDF or PNG.
"""

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import NullLocator

from eos_models.charts.style import PALETTE, literal, new_axes

from ..explanation.hybrid import PARTS
from ..references.answers import COMPARED
from ..text import display_name, measure, shown_size, title_of
from .families import by_family, in_family_order
from .plotted import CONTOURS, against, only, uncertainty
from .style import PLAIN, looks, plain_pressure_ticks


def plot_error_vs_pressure(
    errors: pd.DataFrame, property: str | None = None, ax: Axes | None = None
) -> Axes:
    """Each model's largest error at each pressure on log axes, and the reference's uncertainty."""
    rows, name = only(errors, "property", property)
    ax, unit = new_axes(ax, (9.0, 4.8)), measure(name)[2]
    worst = shown_size(rows, name).groupby([rows["model"], rows["p"]], sort=False).max()
    models = list(rows["model"].unique())
    look, families = looks(models), by_family(models)
    handles: list[Artist] = []
    labels: list[str] = []
    headings = []
    for title, members in families.items():
        if title:
            headings.append(len(labels))
            handles.append(Line2D([], [], ls=""))
            labels.append(title)
        for model in members:
            curve, (colour, marker) = worst[model].sort_index(), look[model]
            x, y = curve.index / 1e6, curve.where(curve > 0.0)
            handles += ax.plot(x, y, color=colour, marker=marker, ms=4, lw=1.3)
            labels.append(literal(display_name(model))[:45])
    doubt = uncertainty(rows, name).groupby(rows["p"]).max()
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
            doubt[doubt > 0.0].min() / 3.0 if (doubt > 0.0).any() else CONTOURS[unit][0] / 10.0,
            high / 100.0,
        )
        ax.set_ylim(
            max(min(low / 1.5, doubt.min() / 3.0 if (doubt > 0.0).all() else np.inf), floor),
            1.5 * high,
        )
        if (worst < floor).any():
            ax.set_ylabel(f"Largest error ({unit}); smaller ones are off the plot")
    plain_pressure_ticks(ax)
    ax.set_title(f"Error in {title_of(name)} against {against(rows)}")
    ax.grid(color="0.92")
    ax.set_axisbelow(True)
    legend = ax.legend(
        handles,
        labels,
        loc="upper left",
        bbox_to_anchor=(1.0, 1.03),
        frameon=False,
        labelspacing=0.25 if headings else 0.5,
        prop={"size": min(9.0, 230.0 / len(labels))},
    )
    for position in headings:
        legend.get_texts()[position].set_fontweight("bold")
    return ax


def plot_error_budget(
    budget: pd.DataFrame, property: str | None = None, ax: Axes | None = None
) -> Axes:
    """Each model's error as stacked shares, averaged over the compared states of the frame."""
    rows, name = only(budget, "property", property)
    if "remainder" not in rows:
        raise ValueError("This plot takes a frame from error_budget.")
    ax, unit = new_axes(ax, (9.0, 4.8)), measure(name)[2]
    factor = 100.0 / rows["reference_value"].abs() if unit == "%" else 1.0
    shares = rows[[*PARTS, "remainder", "error"]].mul(factor, axis=0)
    shares = shares.where(rows["status"].isin([*COMPARED, "reference_doubtful"]), axis=0)
    means = shares.replace([np.inf, -np.inf], np.nan).groupby(rows["model"], sort=False).mean()
    means = means.loc[in_family_order(means.index)]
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
    ax.set(xlabel=f"Model minus {against(rows)} ({unit})", title=f"Error budget: {title_of(name)}")
    ax.legend(loc="upper left", bbox_to_anchor=(1.0, 1.0), frameon=False, fontsize=9)
    return ax
