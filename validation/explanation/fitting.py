"""`fit_parameters`: least squares on a model's options, judged on states it did not see."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from eos_models import HumidAirModel
from eos_models.errors import ModelError, finite_number, require_choice
from eos_models.quantities import QUANTITIES
from eos_models.registry.lookup import resolve_model

from ..comparison.errors import Reference, Setting, setting_of
from ..references.source import ModelLike, ModelSource


@dataclass(frozen=True, eq=False)
class Fit:
    model: HumidAirModel
    """The model with the fitted values."""
    parameters: pd.DataFrame
    """By parameter: `start`, `value` and `standard_error`, which assumes independent scatter."""
    errors: pd.DataFrame
    """By `property` and `sample` (fitted or held_out): `n`, `n_unused`, and the rms and largest
    error before and after, relative where `unit` is 1."""


def fit_parameters(
    model: ModelLike,
    parameters: str | Iterable[str] | Mapping[str, float],
    states: Any,
    properties: str | Iterable[str],
    reference: Reference = "coolprop",
    *,
    held_out: float = 0.25,
    scales: Mapping[str, float] | None = None,
    seed: int = 0,
) -> Fit:
    """Fit numeric options of a model, given by name or with their starting values.

    Errors are relative, or absolute for properties with an arbitrary zero. To mix in the latter,
    give `scales`: for each property, the error that counts as one. A random share `held_out` of the
    states is kept out of the fit. States that the reference or the start cannot answer are unused.
    """
    from scipy.optimize import least_squares

    air, setting = resolve_model(model), setting_of(states, properties, reference, None)
    start = _starting_values(air, parameters)
    weights, truth = _weights(setting.names, scales), setting.reference_answers(setting.names)
    wanted = np.array([truth.trusted(name) for name in setting.names])
    absolute = np.array([[QUANTITIES[name].arbitrary_zero] for name in setting.names])
    divisor = np.where(absolute, 1.0, np.where(wanted == 0.0, np.nan, abs(wanted)))
    # Fitted in units of the start, so that parameters of any size get a sensible step.
    unit = np.array([abs(value) or 1.0 for value in start.values()])

    def with_values(x: Any) -> HumidAirModel:
        return air.replace(**dict(zip(start, (x * unit).tolist(), strict=True)))

    def errors(x: Any) -> Any:
        answers = ModelSource(with_values(x), air.label).evaluate(
            setting.inputs,
            setting.names,
            supersaturated="metastable",
            below_freezing=setting.below_freezing,
        )
        return (np.array(list(answers.values.values())) - wanted) / divisor

    x_start = np.array(list(start.values())) / unit
    before = errors(x_start)
    usable = np.isfinite(before)
    kept_out = _held_out(usable.any(axis=0), held_out, seed)
    fitted = usable & ~kept_out
    if (freedom := int(fitted.sum()) - len(start)) < 1:
        raise ValueError(
            f"{fitted.sum()} usable values are too few to fit {len(start)} parameter(s)."
        )

    size = np.sqrt(np.mean((before * weights)[fitted] ** 2)) or 1.0

    def residuals(x: Any) -> Any:
        return (errors(x) * weights)[fitted] / size

    result = least_squares(residuals, x_start, max_nfev=100)
    if not result.success:
        raise ValueError(f"The fit did not converge ({result.message}) Try other starting values.")
    jacobian = np.asarray(result.jac)
    singular = np.linalg.svd(jacobian, compute_uv=False)
    if singular[-1] < 1e-6 * max(singular[0], 1.0):
        raise ValueError(
            f"{', '.join(setting.names)} at these states cannot determine {', '.join(start)}: a "
            "parameter has no effect, or two have the same."
        )
    covariance = np.linalg.inv(jacobian.T @ jacobian) * 2.0 * result.cost / freedom
    table = {
        "start": list(start.values()),
        "value": result.x * unit,
        "standard_error": np.sqrt(np.diag(covariance)) * unit,
    }
    summary = _summary(setting, before, errors(result.x), kept_out)
    return Fit(
        with_values(result.x), pd.DataFrame(table, pd.Index(list(start), name="parameter")), summary
    )


def _starting_values(model: HumidAirModel, parameters: Any) -> dict[str, float]:
    names = [parameters] if isinstance(parameters, str) else list(parameters)
    if not names:
        raise ModelError("Name at least one parameter to fit.")
    for name in names:
        require_choice(f"parameter of {model.label}", name, model._option_names())
    if not isinstance(parameters, Mapping):
        parameters = {name: model.options.get(name, getattr(model, name, None)) for name in names}
    return {
        name: finite_number(f"The starting value of {name}", parameters[name]) for name in names
    }


def _weights(names: list[str], scales: Mapping[str, float] | None) -> Any:
    units = {QUANTITIES[name].unit if QUANTITIES[name].arbitrary_zero else "1" for name in names}
    if scales is None and len(units) == 1:
        return 1.0
    if scales is None or not all(scales.get(name, 0.0) > 0.0 for name in names):
        raise ValueError(
            f"Give scales=, with a positive typical error for each of {', '.join(names)}."
        )
    return np.array([[1.0 / scales[name]] for name in names])


def _held_out(usable: Any, share: float, seed: int) -> Any:
    if not 0.0 <= share < 1.0:
        raise ValueError(f"held_out is a share of the states, from 0 to below 1; not {share!r}.")
    order = np.random.default_rng(seed).permutation(np.flatnonzero(usable))
    return np.isin(np.arange(len(usable)), order[: int(np.ceil(share * len(order)))])


def _summary(setting: Setting, before: Any, after: Any, kept_out: Any) -> pd.DataFrame:
    rows = []
    for name, old, new in zip(setting.names, before, after, strict=True):
        unit = QUANTITIES[name].unit if QUANTITIES[name].arbitrary_zero else "1"
        for sample, chosen in (("fitted", ~kept_out), ("held_out", kept_out)):
            used = chosen & np.isfinite(old)
            row: dict[str, Any] = {"property": name, "sample": sample, "unit": unit}
            row |= {"n": int(used.sum()), "n_unused": int((chosen & ~used).sum())}
            for when, errors in (("before", pd.Series(old[used])), ("after", pd.Series(new[used]))):
                row[f"rms_{when}"] = (errors**2).mean(skipna=False) ** 0.5
                row[f"max_{when}"] = errors.abs().max(skipna=False)
            rows.append(row)
    return pd.DataFrame(rows)
