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
from . import digests, plots
from .content import Report


def _render(template: str, report: Report, **context: Any) -> str:
    environment = Environment(
        loader=PackageLoader("validation.report"),
        autoescape=template.endswith(".html"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"table": text.markdown_table, "md": text.escape_markdown}
    shared = {"report": report, "digests": digests, "text": text}
    reference = text.display_name(report.reference.label)
    return environment.get_template(template).render(**shared, reference=reference, **context)


def as_markdown(report: Report) -> str:
    return _render("report.md", report)


def _image(plot: Callable[..., Any], margins: dict[str, float], *args: Any) -> str:
    """A PNG as a data URI. Fixed margins spare the extra drawing that fitting them takes."""
    figure, file = Figure(figsize=(9.0, 5.0), dpi=105), io.BytesIO()
    figure.subplots_adjust(top=0.93, **margins)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # The page's own text has the name.
        plot(*args, ax=figure.add_subplot())
        canvas: Any = FigureCanvasAgg(figure)
        canvas.draw()
    # With a palette the page is a third of the size.
    picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    picture = picture.quantize(256, Image.Quantize.FASTOCTREE)
    palette = picture.getpalette() or []
    picture.putpalette([255 if level > 250 else level for level in palette])  # White stays white.
    picture.save(file, "png", compress_level=3)
    return "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()


def _images(errors: pd.DataFrame, budget: pd.DataFrame, name: str) -> dict[str, Any]:
    map_margins = {"left": 0.08, "right": 1.0, "bottom": 0.17}
    return {
        "pressure": _image(
            plots.plot_error_vs_pressure, {"left": 0.1, "right": 0.72}, errors, name
        ),
        "budget": _image(plots.plot_error_budget, {"left": 0.26, "right": 0.8}, budget, name),
        "maps": [
            _image(plots.plot_error_map, map_margins, rows, model, name)
            for model, rows in errors.groupby("model", sort=False)
        ],
    }


def as_html(report: Report, executor: Executor | None = None) -> str:
    by_property = dict(iter(report.errors.groupby("property")))
    tasks = [partial(_images, by_property[name], report.budget, name) for name in report.properties]
    images = dict(zip(report.properties, run_all(tasks, executor), strict=True))
    return _render("index.html", report, images=images)
