"""Regenerates the README's plot and headline table, and the docs' table of quantities."""

import re
import tempfile
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from eos_models import QUANTITIES
from validation import plot_error_vs_pressure, write_report
from validation.report import digests
from validation.text import markdown_table

ROOT = Path(__file__).parents[1]


def fill(page: str, text: str) -> None:
    path = ROOT / page
    between = r"(?s)(?<=<!-- make readme -->\n).*(?=<!-- end -->)"
    path.write_text(re.sub(between, lambda _: f"{text}\n", path.read_text("utf-8")), "utf-8")


def quantities() -> str:
    rows = [
        (q.name, q.description, q.unit, q.basis, "yes" * q.is_input) for q in QUANTITIES.values()
    ]
    return markdown_table(
        pd.DataFrame(rows, columns=["Name", "Quantity", "Unit", "Per kg of", "Input"])
    )


if __name__ == "__main__":
    fill("docs/quantities.md", quantities())
    with tempfile.TemporaryDirectory() as folder:
        report = write_report(folder, properties=["rho"])
    title = f"{digests.band_title(report, 'rho')} (CoolProp {report.versions['CoolProp']})"
    fill(
        "README.md",
        f"{title}, over {digests.scope(report)}:\n\n{markdown_table(digests.bands(report, 'rho'))}",
    )
    figure = Figure((9.0, 4.6), layout="constrained")
    plot_error_vs_pressure(report.errors, ax=figure.add_subplot())
    figure.savefig(ROOT / "docs" / "density_error.png", dpi=100)
