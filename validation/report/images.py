"""The report's plots as PNG images in data URIs, so that the page is one file.

There are about 150 of them, and most of Matplotlib's time goes to axes and text. So whatever
several images share is drawn once, and its pixels are copied.
"""

import base64
import io
import warnings
from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from typing import NamedTuple, Protocol, cast

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.transforms import BboxBase
from PIL import Image

from ..comparison.parallel import run_all
from ..references.evaluation import COMPARED
from .content import Report
from .cross_virial import draw_cross_virials
from .error_map import ErrorMap
from .families import Families
from .formula_plots import formulas_figure
from .measurement_plots import draw_measurements
from .plots import draw_error_budget, draw_error_vs_pressure

ByProperty = dict[str, pd.DataFrame]


class Images(NamedTuple):
    measurements: str
    """Empty if the gas has none."""
    formulas: str
    """Empty for a gas other than air."""
    virials: str
    budget: dict[str, str]
    """By property."""
    pressure: list[dict[str, str]]
    """For each ranking and then for any cross-check, by property."""
    maps: dict[str, list[str]]
    """By property, one for each model. It is empty where nothing could be compared."""


def draw_images(report: Report, executor: Executor | None = None) -> Images:
    """Every plot of the report."""
    families = report.families
    frames = [ranking.errors for ranking in report.rankings]
    frames += [report.cross_check] * report.has_cross_check
    tasks: list[Callable[[], object]] = [
        partial(_measurement_image, report.measurements, families),
        _formula_image if report.is_air else str,
        partial(_virial_image, report.virials, str(report.gas), families),
        partial(_budget_images, _by_property(report.budget), families),
        *(partial(_pressure_images, _by_property(frame), families) for frame in frames),
        *(partial(map_images, rows, name) for name, rows in _by_property(report.mapped).items()),
    ]
    tasks = [partial(_without_font_warnings, task) for task in tasks]
    measurements, formulas, virials, budget, *rest = run_all(tasks, executor)
    pressure, maps = rest[: len(frames)], rest[len(frames) :]
    return Images(
        cast("str", measurements),
        cast("str", formulas),
        cast("str", virials),
        cast("dict[str, str]", budget),
        cast("list[dict[str, str]]", pressure),
        dict(zip(report.properties, cast("list[list[str]]", maps), strict=True)),
    )


def _by_property(frame: pd.DataFrame) -> ByProperty:
    return {str(name): rows for name, rows in frame.groupby("property", sort=False)}


def _without_font_warnings(task: Callable[[], object]) -> object:
    """A model's name may have a letter that the font lacks. The page's own text has the name."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        return task()


class _Canvas(Protocol):
    """Agg's canvas, to which Matplotlib gives no types."""

    def draw(self) -> None: ...
    def buffer_rgba(self) -> memoryview: ...
    def copy_from_bbox(self, bbox: BboxBase) -> object: ...
    def restore_region(self, region: object) -> None: ...


def _new_figure(height: float = 5.0, **margins: float) -> tuple[Figure, _Canvas]:
    """Fixed margins spare the extra drawing that fitting them takes."""
    figure = Figure(figsize=(9.0, height), dpi=105)
    figure.subplots_adjust(**{"top": 0.93} | margins)
    return figure, FigureCanvasAgg(figure)


class _Background:
    """What a canvas shows now, to start other images from. Each legend is drawn on it only once."""

    def __init__(self, figure: Figure, canvas: _Canvas) -> None:
        canvas.draw()
        self._canvas, self._area = canvas, figure.bbox
        self._plain = canvas.copy_from_bbox(self._area)
        self._with_legend: dict[tuple[str, ...], object] = {}

    def restore(self, ax: Axes) -> None:
        """Start an image with the background, and move the legend of `ax` on to it."""
        legend = cast("Legend", ax.get_legend())
        entries = tuple(text.get_text() for text in legend.get_texts())
        self._canvas.restore_region(self._with_legend.get(entries, self._plain))
        if entries not in self._with_legend:
            ax.draw_artist(legend)
            self._with_legend[entries] = self._canvas.copy_from_bbox(self._area)
        legend.remove()


def _images_by_property(
    draw: Callable[[Axes, pd.DataFrame, str], None], frames: ByProperty, **margins: float
) -> dict[str, str]:
    figure, canvas = _new_figure(**margins)
    background, images = _Background(figure, canvas), {}
    for name, rows in frames.items():
        ax = figure.add_subplot()
        draw(ax, rows, name)
        background.restore(ax)
        figure.draw_artist(ax)
        images[name] = _data_uri(canvas)
        ax.remove()
    return images


def _pressure_images(errors: ByProperty, families: Families) -> dict[str, str]:
    draw = partial(draw_error_vs_pressure, families=families)
    return _images_by_property(draw, errors, left=0.1, right=0.72)


def _budget_images(budgets: ByProperty, families: Families) -> dict[str, str]:
    draw = partial(draw_error_budget, families=families)
    return _images_by_property(draw, budgets, left=0.26, right=0.8)


def map_images(errors: pd.DataFrame, name: str) -> list[str]:
    """Each model's error map for one property, drawn on a copy of the same axes and colour bar."""
    figure, canvas = _new_figure(left=0.08, right=1.0, bottom=0.17)
    ax = figure.add_subplot()
    error_map = ErrorMap(ax, errors, name)
    background, permanent, images = _Background(figure, canvas), set(ax.get_children()), []
    for _, rows in errors.groupby("model", sort=False):
        if not rows["status"].isin([*COMPARED, "reference_doubtful"]).any():
            images.append("")
            continue
        error_map.draw(rows)
        background.restore(ax)
        added = [artist for artist in ax.get_children() if artist not in permanent]
        for artist in sorted([*added, *ax.spines.values(), ax.title], key=Artist.get_zorder):
            ax.draw_artist(artist)
        images.append(_data_uri(canvas))
        for artist in added:
            if artist.axes:  # A contour takes its labels with it.
                artist.remove()
    return images


def _measurement_image(measured: pd.DataFrame, families: Families) -> str:
    """One panel for each gas, in two columns, under one legend."""
    if not (gases := sorted(measured["gas"].unique())):
        return ""
    rows, columns = (len(gases) + 1) // 2, min(len(gases), 2)
    height = max(1.0 + 3.0 * rows, 5.5)  # In inches, as are the margins above and below.
    figure, canvas = _new_figure(
        height, left=0.08, bottom=0.55 / height, right=0.98, top=1.0 - 1.1 / height, hspace=0.35
    )
    for position, gas in enumerate(gases, 1):
        ax = figure.add_subplot(rows, columns, position)
        draw_measurements(ax, measured, gas, families)
    figure.legend(*ax.get_legend_handles_labels(), loc="upper center", ncols=4, frameon=False)
    canvas.draw()
    return _data_uri(canvas)


def _virial_image(virials: pd.DataFrame, gas: str, families: Families) -> str:
    figure, canvas = _new_figure(left=0.1, right=0.72)
    draw_cross_virials(figure.add_subplot(), virials, gas, families)
    canvas.draw()
    return _data_uri(canvas)


def _formula_image() -> str:
    canvas: _Canvas = FigureCanvasAgg(formulas_figure())
    canvas.draw()
    return _data_uri(canvas)


def _data_uri(canvas: _Canvas) -> str:
    file = io.BytesIO()
    # With a palette the page is a third of the size.
    picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    picture = picture.quantize(256, Image.Quantize.FASTOCTREE)
    palette = picture.getpalette() or []
    picture.putpalette([255 if level > 250 else level for level in palette])  # White stays white.
    picture.save(file, "png", compress_level=3)
    return "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()
