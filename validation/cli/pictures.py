"""Writes a command's figure to a file, whole or not at all."""

import io
from pathlib import Path

from matplotlib.figure import Figure

from eos_models.toolkit.files import replacing

from .console import note

_DOTS_PER_INCH = 130


def save_picture(figure: Figure, path: Path, picture_format: str) -> None:
    figure.set_dpi(_DOTS_PER_INCH)
    # Left to itself, `savefig` would draw everything twice to find the margins.
    if layout := figure.get_layout_engine():
        layout.execute(figure)
        figure.set_layout_engine(None)
    picture = io.BytesIO()
    figure.savefig(picture, format=picture_format, dpi=_DOTS_PER_INCH)
    with replacing(path) as file:
        file.buffer.write(picture.getvalue())
    note(f"Wrote {path}.")
