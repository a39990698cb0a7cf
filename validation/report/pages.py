"""The report as Markdown, and as one HTML file that works offline."""

import base64
import io
import warnings
from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from .. import text
from ..comparison.parallel import run_all
from ..references.answers import COOLPROP
from ..references.source import BEST_ESTIMATE
from . import digests, plots, table_digests
from .content import Report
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
    environment.tests["best"] = lambda cell: isinstance(cell, text.Best)
    shared = {"report": report, "digests": digests, "tables": table_digests, "text": text}
    reference = text.display_name(report.reference.label)
    return environment.get_template(template).render(**shared, reference=reference, **context)


def as_markdown(report: Report) -> str:
    return _render("report.md", report)


def _image(plot: Callable[..., object], margins: dict[str, float], *args: object) -> str:
    """Fixed margins spare the extra drawing that fitting them takes."""
    figure = Figure(figsize=(9.0, 5.0), dpi=105)
    figure.subplots_adjust(top=0.93, **margins)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # The page's own text has the name.
        plot(*args, ax=figure.add_subplot())
        return _data_uri(figure)


def _measurements(measured: pd.DataFrame) -> str:
    figure, gases = Figure(figsize=(9.0, 10.0), dpi=105), sorted(measured["gas"].unique())
    figure.subplots_adjust(0.08, 0.05, 0.98, 0.97, 0.22, 0.33)
    for position, gas in enumerate(gases, 1):
        plot_measurements(measured, gas, figure.add_subplot(3, 2, position))
    return _data_uri(figure)


def _formulas() -> str:
    return _data_uri(formulas_figure())


def _data_uri(figure: Figure) -> str:
    canvas: Any = FigureCanvasAgg(figure)
    canvas.draw()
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
    map_margins = {"left": 0.08, "right": 1.0, "bottom": 0.17}
    return {
        "pressure": [
            _image(plots.plot_error_vs_pressure, {"left": 0.1, "right": 0.72}, frame, name)
            for frame in frames
        ],
        "budget": _image(plots.plot_error_budget, {"left": 0.26, "right": 0.8}, budget, name),
        "maps": [
            _image(plots.plot_error_map, map_margins, rows, model, name)
            for model, rows in mapped.groupby("model", sort=False)
        ],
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
    )
