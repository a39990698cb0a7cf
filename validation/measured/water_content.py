"""`compare_measurements` and its summary. data/README.md has the credit and the caveats."""

import warnings
from collections.abc import Iterable
from concurrent.futures import Executor
from functools import partial
from typing import TypeGuard

import numpy as np
import pandas as pd

from eos_models import HumidAirModel
from eos_models.parts import SATURATION_CURVES

from ..comparison.errors import Models
from ..comparison.parallel import run_all
from ..comparison.summary import summarize
from ..data import WATER_CONTENT
from ..references.answers import Source, evaluate
from ..references.source import ModelSource, as_reference, sources_of


def takes_a_composition(source: Source) -> TypeGuard[ModelSource]:
    return isinstance(source, ModelSource) and "composition" in source.model._option_names()


def compare_measurements(
    models: Models = None, *, executor: Executor | None = None
) -> pd.DataFrame:
    """One row for each model and measured saturated state of N2, O2, Ar, CO2, CH4 or H2.

    There are no data for air itself, so only models that take `composition=` are scored. `value`
    and `reference_value` are the predicted and the measured x_w, and the two enhancements are
    those over pure water's vapour pressure. A row with a `flag` has the status "excluded".
    """
    sources = sources_of(models)
    able = list(filter(takes_a_composition, sources))
    if models is not None and (unable := [s.label for s in sources if s not in able]):
        message = f"{', '.join(unable)} cannot take composition=, and there are no data for air."
        if not able:
            raise ValueError(message)
        warnings.warn(f"{message} Left out.", stacklevel=2)
    points = pd.read_csv(WATER_CONTENT).fillna({"flag": ""}).rename_axis("point").reset_index()
    tasks = [
        partial(_scored, s, rows) for s in able for _, rows in points.groupby("gas", sort=False)
    ]
    frame = pd.concat(run_all(tasks, executor), ignore_index=True)
    T, curve = frame["T"].to_numpy(), SATURATION_CURVES["iapws"]
    p_ws = np.where(frame["condensed"] == "ice", curve.ice.kernel(T), curve.liquid.kernel(T))
    return frame.assign(
        enhancement=frame["value"] * frame["p"] / p_ws,
        measured_enhancement=frame["reference_value"] * frame["p"] / p_ws,
    )


def _for_gas(model: HumidAirModel, gas: str) -> HumidAirModel | None:
    """None if the model lacks that gas, or was made for another."""
    if model.options.get("composition") not in (None, {gas: 1.0}):
        return None
    try:
        return model.replace(composition={gas: 1.0})
    except ValueError:
        return None


def _scored(source: ModelSource, points: pd.DataFrame) -> pd.DataFrame:
    value = uncertainty = np.full(len(points), np.nan)
    status = np.full(len(points), "not_covered", object)
    if model := _for_gas(source.model, points["gas"].iloc[0]):
        liquid = (points["condensed"] != "ice").to_numpy()
        inputs = {name: points[name].to_numpy(float) for name in "Tp"}
        answers = evaluate(
            as_reference(ModelSource(model, source.label)), ["x_w"], liquid, **inputs, RH=1.0
        )
        value, status, uncertainty = (
            answers.values["x_w"],
            answers.status,
            answers.uncertainty["x_w"],
        )
    measured = points["x_w"]
    return points.drop(columns="x_w").assign(
        model=source.label,
        property="x_w",
        unit="mol/mol",
        value=value,
        reference_value=measured,
        error=value - measured,
        rel_error=value / measured - 1.0,
        model_uncertainty=uncertainty,
        status=np.where(points["flag"] != "", "excluded", status),
    )


def summarize_measurements(
    measured: pd.DataFrame, by: str | Iterable[str] = ("model", "gas", "source")
) -> pd.DataFrame:
    """The mean, rms and largest deviation, as fractions of the measured value.

    `n` is n_compared + n_failed + n_excluded; the statistics are of the compared rows.
    """
    if not isinstance(measured, pd.DataFrame) or "measured_enhancement" not in measured:
        raise ValueError("summarize_measurements takes a frame from compare_measurements.")
    keys = [by] if isinstance(by, str) else list(by)
    summary = summarize(measured.assign(error=measured["rel_error"]), keys)
    summary = summary.rename(columns={"n_doubtful": "n_excluded", "bias": "mean_rel"})
    counts = ["n", "n_compared", "n_failed", "n_excluded", "n_out_of_range"]
    return summary[[*keys, *counts, "mean_rel", "rms_rel", "max_rel"]]
