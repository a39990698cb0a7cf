"""The report as Markdown, and as one HTML file that works offline."""

import base64
import io
import warnings
from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from typing import Protocol

import numpy as np
import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import BboxBase
from PIL import Image

from .. import text
from ..comparison.parallel import run_all
from ..references.answers import COOLPROP
from ..references.source import BEST_ESTIMATE
from . import digests, plots, table_digests
from .content import Report
from .error_map import ErrorMap
from .families import by_family, with_headings
from .formula_plots import formulas_figure
from .measurement_plots import plot_measurements


def _render(template: str, report: Report, **context: object) -> str:
    environment = Environment(
        loader=PackageLoader("validation.report"),
        autoescape=template.endswith(".html"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"table": text.markdown_table, "md": text.escape_markdown}
    environment.filters["by_family"] = with_headings
    environment.tests["best"] = lambda cell: isinstance(cell, text.Best)
    environment.tests["heading"] = lambda cell: isinstance(cell, text.Heading)
    shared = {"report": report, "digests": digests, "tables": table_digests, "text": text}
    reference = text.display_name(report.reference.label)
    return environment.get_template(template).render(**shared, reference=reference, **context)


def as_markdown(report: Report) -> str:
    return _render("report.md", report)


class _Canvas(Protocol):
    """Agg's, which Matplotlib gives no types."""

    def draw(self) -> None: ...
    def buffer_rgba(self) -> memoryview: ...
    def copy_from_bbox(self, bbox: BboxBase) -> object: ...
    def restore_region(self, region: object) -> None: ...


def _figure(height: float = 5.0, **margins: float) -> tuple[Figure, _Canvas]:
    """Fixed margins spare the extra drawing that fitting them takes."""
    figure = Figure(figsize=(9.0, height), dpi=105)
    figure.subplots_adjust(**{"top": 0.93} | margins)
    return figure, FigureCanvasAgg(figure)


def _image(plot: Callable[..., object], margins: dict[str, float], *args: object) -> str:
    figure, canvas = _figure(**margins)
    plot(*args, ax=figure.add_subplot())
    canvas.draw()
    return _data_uri(canvas)


def _maps(errors: pd.DataFrame, name: str) -> list[str]:
    """Axes and colour bar take most of the time, so each model is drawn on a copy of them."""
    figure, canvas = _figure(left=0.08, right=1.0, bottom=0.17)
    ax = figure.add_subplot()
    chart = ErrorMap(ax, errors, name)
    canvas.draw()
    empty, frame, images = canvas.copy_from_bbox(figure.bbox), set(ax.get_children()), []
    for _, rows in errors.groupby("model", sort=False):
        chart.draw(rows)
        added = [artist for artist in ax.get_children() if artist not in frame]
        canvas.restore_region(empty)
        for artist in sorted([*added, *ax.spines.values(), ax.title], key=Artist.get_zorder):
            ax.draw_artist(artist)
        images.append(_data_uri(canvas))
        for artist in added:
            if artist.axes:  # A contour takes its labels with it.
                artist.remove()
    return images


def _measurements(measured: pd.DataFrame) -> str:
    figure, canvas = _figure(10.0, left=0.08, bottom=0.05, right=0.98, top=0.9, hspace=0.35)
    for position, gas in enumerate(sorted(measured["gas"].unique()), 1):
        ax = plot_measurements(measured, gas, figure.add_subplot(3, 2, position))
        ax.legend().remove()
    figure.legend(*ax.get_legend_handles_labels(), loc="upper center", ncols=4, frameon=False)
    canvas.draw()
    return _data_uri(canvas)


def _formulas() -> str:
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


def _images(
    frames: list[pd.DataFrame], mapped: pd.DataFrame, budget: pd.DataFrame, name: str
) -> dict[str, object]:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # The page's own text has the name.
        return {
            "pressure": [
                _image(plots.plot_error_vs_pressure, {"left": 0.1, "right": 0.72}, frame, name)
                for frame in frames
            ],
            "budget": _image(plots.plot_error_budget, {"left": 0.26, "right": 0.8}, budget, name),
            "maps": _maps(mapped, name),
        }


def as_html(report: Report, executor: Executor | None = None) -> str:
    frames = [*(ranking.errors for ranking in report.rankings), report.cross_check]
    # A reference that the user names is the one that they want mapped.
    mapped = frames[-2] if report.reference.label in (COOLPROP, BEST_ESTIMATE) else report.errors
    tasks: list[Callable[[], object]] = [partial(_measurements, report.measurements), _formulas]
    for name in report.properties:
        *own, cells = (frame[frame["property"] == name] for frame in (*frames, mapped))
        tasks.append(partial(_images, own, cells, report.budget, name))
    measurements, formulas, *images = run_all(tasks, executor)
    return _render(
        "index.html",
        report,
        images=dict(zip(report.properties, images, strict=True)),
        measurements=measurements,
        formulas=formulas,
        mapped=[text.display_name(label) for label in mapped["model"].unique()],
        by_family=by_family,
    )
