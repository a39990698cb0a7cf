"""`write_report`: computes a report and puts its files in a folder, all or none."""

import os
import tempfile
from collections.abc import Iterable
from concurrent.futures import Executor
from functools import partial
from pathlib import Path

import pandas as pd

from eos_models.typing import Numbers

from ..comparison.errors import Models
from ..comparison.parallel import few_full_collections, run_all
from ..references.gases import DEFAULT_REFERENCE, Composition
from ..references.source import ModelLike
from ..signals import uninterrupted
from ..text import as_csv
from . import pages
from .content import Report, Stage, build_report

FILES = (
    "errors.csv",
    "summary.csv",
    "ranking.csv",
    "measurements.csv",
    "tables.csv",
    "report.md",
    "index.html",
)


@few_full_collections()
def write_report(
    out: str | os.PathLike[str] = "report",
    models: Models = None,
    properties: str | Iterable[str] | None = None,
    reference: ModelLike = DEFAULT_REFERENCE,
    *,
    composition: Composition = None,
    T: Numbers = (230.0, 475.0),
    p: Numbers = (1e4, 1e7),
    RH: Numbers = (0.0, 1.0),
    executor: Executor | None = None,
    stage: Stage = lambda name: None,
) -> Report:
    """Write index.html, report.md and their numbers as CSV files, as `report` does.

    Models are ranked and chosen against `best_estimate`, and cross-checked against `reference`.

    Parameters
    ----------
    out
        The folder for the files. It is made if need be.
    models
        Names or model objects; None for every registered model.
    properties
        Names of outputs; None for the usual ones.
    reference
        The model to cross-check against, or "coolprop". HAPropsSI ("coolprop") knows only air, so
        for another gas there is no cross-check by default.
    composition
        The dry gas of the models and the references alike: mole fractions such as
        ``{"N2": 0.7, "CO2": 0.3}``, or a formula. The report names the models that cannot take
        it, and has only the sections that can speak for it. By default it is the reference's gas.
    T, p, RH
        The ranges to cover, each as (lowest, highest): in K, in Pa, and as a fraction.
    executor
        Any `concurrent.futures.Executor`. The result is identical to the serial one.
    stage
        Called with the name of each stage as it begins.

    Returns
    -------
    Report
        What was computed: the frames of the files, and `virials`, `metrology`, `limits` and
        `left_out`.
    """
    folder = Path(out)
    _check_writable(folder)
    report = build_report(
        models, properties, reference, composition, {"T": T, "p": p, "RH": RH}, executor, stage
    )
    ranking = pd.concat(r.summary.assign(scope=r.scope.name) for r in report.rankings)
    measured = report.measurements
    if len(report.densities):
        measured = pd.concat([measured, report.densities], ignore_index=True)
    frames = (report.errors, report.summary, ranking, measured, report.tables)
    texts = [
        *run_all([partial(as_csv, frame) for frame in frames], executor),
        *pages.as_pages(report, executor),
    ]
    with uninterrupted():
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".draft", dir=folder) as draft:
            for name, content in zip(FILES, texts, strict=True):
                Path(draft, name).write_text(content, encoding="utf-8", newline="")
            for name in FILES:
                Path(draft, name).replace(folder / name)
    return report


def _check_writable(folder: Path) -> None:
    """Fail now, and not after all the work."""
    existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not existing.is_dir():
        raise ValueError(f"The report cannot go in {folder}: {existing} is a file, not a folder.")
    if blocked := [name for name in FILES if (folder / name).is_dir()]:
        raise ValueError(f"The report cannot go in {folder}: {blocked[0]} is a folder there.")
    try:
        tempfile.TemporaryFile(dir=existing).close()
    except OSError as error:
        raise ValueError(f"The report cannot go in {folder}: {error.strerror}.") from None
