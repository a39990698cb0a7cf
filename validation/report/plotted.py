"""What the plots of errors read from a frame."""

import numpy as np
import pandas as pd

from eos_models.charts.style import literal
from eos_models.errors import require_choice

from ..text import display_name, shown_size

# The contours of an error map, by the unit of the error.
CONTOURS = {
    "%": (0.01, 0.1, 1.0),
    "K": (0.01, 0.1, 1.0),
    "J/kg": (10.0, 100.0, 1e3),
    "J/(kg K)": (0.1, 1.0, 10.0),
}


def only(frame: pd.DataFrame, column: str, wanted: str | None) -> tuple[pd.DataFrame, str]:
    if lacking := {column, "status", "error"} - set(frame):
        raise ValueError(f"A plot takes a frame from compare; this has no {sorted(lacking)}.")
    present = [str(value) for value in frame[column].unique()]
    if wanted is None and len(present) != 1:
        raise ValueError(f"Choose a {column} to plot, from: {', '.join(present) or 'none'}.")
    require_choice(column, wanted := wanted or present[0], present)
    return frame[frame[column] == wanted], wanted


def uncertainty(rows: pd.DataFrame, name: str) -> pd.Series:
    stated = rows.assign(stated=rows.get("reference_uncertainty", np.nan))
    return shown_size(stated, name, "stated")


def against(rows: pd.DataFrame) -> str:
    return literal(display_name(str(rows["reference"].iloc[0])))
