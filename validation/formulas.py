"""Compares and ranks the small formulas: vapour pressures, enhancement factors and wet bulbs."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from eos_models import HumidAirModel, correlations, get_model
from eos_models.constants import (
    ATMOSPHERE,
    COLDEST_LIQUID,
    CRITICAL_TEMPERATURE,
    TRIPLE_TEMPERATURE,
)
from eos_models.correlations import Correlation
from eos_models.errors import InputError
from eos_models.parts import ENHANCEMENTS, SATURATION_CURVES, DryGas
from eos_models.toolkit import quietly, resolve_model
from eos_models.toolkit.text import likely_slips, warn
from eos_models.typing import Flags, Floats, Numbers, Values

from .comparison.states import span
from .references.evaluation import OTHER_GAS

KINDS = ("over_liquid", "over_ice", "enhancement_factor", "wet_bulb")
WEATHER = (233.15, 323.15)
_POINTS = 91
_HUMIDITIES = np.linspace(*correlations.stull_wet_bulb.ranges["RH"].stated, 11)
# This one is no formula: it follows from whichever gas equation it is given.
_NOT_RANKED = ("fugacity",)


def compare_formulas(
    T: Numbers = WEATHER, p: Numbers = ATMOSPHERE, reference: str | HumidAirModel = "best_estimate"
) -> pd.DataFrame:
    """Each formula's error at each temperature, over the range T and at the one pressure p.

    Vapour pressures are compared with the IAPWS equations, and with Murphy and Koop's for
    supercooled water. Enhancement factors and wet bulbs are compared with the model `reference`.
    The error is relative, except for a wet bulb: that is in K, and the largest from RH 5 to 99 %.

    Parameters
    ----------
    T
        The range of temperature, (lowest, highest), in K.
    p
        One pressure, in Pa.
    reference
        The model that judges enhancement factors and wet bulbs. Those formulas are for air. If it
        is of another gas, their rows have the `status` "other_gas", and no ranking counts them.

    Returns
    -------
    pandas.DataFrame
        One row for each formula and T, with `kind`, `formula`, `error` and `in_range`.

    Raises
    ------
    InputError
        If T is not a range in kelvins, or p is not one pressure.
    """
    (low, high), (pressure, other) = span("T", T), span("p", p)
    if pressure != other:
        raise InputError("p must be one pressure, not a range.")
    if high > CRITICAL_TEMPERATURE:
        raise InputError(f"T must end by {CRITICAL_TEMPERATURE} K, where the vapour pressure does.")
    if slip := likely_slips({"p": pressure}):
        warn(slip.strip())
    # Ice is compared up to its melting point, if the range holds that.
    ends = np.clip([np.nextafter(TRIPLE_TEMPERATURE, 0.0), TRIPLE_TEMPERATURE], low, high)
    Ts, model = np.union1d(np.linspace(low, high, _POINTS), ends), resolve_model(reference)
    with quietly():
        of_water = list(_vapour_pressures(Ts))
        of_air = [*_enhancement_factors(Ts, pressure, model), *_wet_bulbs(Ts, pressure, model)]
    status = "ok"
    if not (gas := model.physics.dry_gas).is_same_gas(DryGas()):
        status = OTHER_GAS
        warn(
            f"The dry gas of {model.label} is {gas}, but the enhancement factors and wet bulbs are "
            "for air. There is no verdict across gases (status other_gas)."
        )
    parts = [part.assign(status="ok") for part in of_water]
    parts += [part.assign(status=status) for part in of_air]
    return pd.concat([part for part in parts if len(part)], ignore_index=True)


def rank_formulas(
    T: Numbers = WEATHER, p: Numbers = ATMOSPHERE, reference: str | HumidAirModel = "best_estimate"
) -> pd.DataFrame:
    """One row for each formula of `compare_formulas`, the best of each kind first.

    Parameters
    ----------
    T
        The range of temperature, (lowest, highest), in K.
    p
        One pressure, in Pa.
    reference
        The model that judges enhancement factors and wet bulbs.

    Returns
    -------
    pandas.DataFrame
        With each formula's `kind`, `rank` and `max_error`, and whether it is `in_range`.
    """
    return rank_errors(compare_formulas(T, p, reference))


def rank_errors(errors: pd.DataFrame) -> pd.DataFrame:
    """Ranks formulas by their largest error. One that lacks a value somewhere comes last."""
    rows = []
    if "status" in errors:  # A frame that an earlier release made has none.
        errors = errors[errors["status"] != OTHER_GAS]
    columns = [errors[name].to_numpy() for name in ("T", "error", "in_range", "reference")]
    groups = errors.groupby(["kind", "formula"], sort=False).ngroup().to_numpy()
    names = errors[["kind", "formula"]].drop_duplicates().itertuples(index=False)
    for number, (kind, formula) in enumerate(names):
        T, error, in_range, reference = (column[groups == number] for column in columns)
        known = ~np.isnan(error)
        if not known.any() or (reference == formula).all():
            continue
        worst = np.nanargmax(abs(error))
        rows.append(
            {
                "kind": kind,
                "formula": formula,
                "max_error": error[worst],
                "T_at_max": T[worst],
                "rms": np.sqrt(np.mean(error[known] ** 2)),
                "unit": "K" if kind == "wet_bulb" else "1",
                "T_min": T[known].min(),
                "T_max": T[known].max(),
                "complete": known.all(),
                "in_range": in_range.all(),
                "reference": ", ".join(dict.fromkeys(reference[known])),
            }
        )
    frame = pd.DataFrame(rows)
    order = np.lexsort(
        (frame["max_error"].abs(), ~frame["complete"], frame["kind"].map(KINDS.index))
    )
    frame = frame.iloc[order].reset_index(drop=True)
    frame.insert(1, "rank", frame.groupby("kind").cumcount() + 1)
    return frame


def _rows(
    kind: str, formula: str, T: Floats, error: Values, in_range: Flags, reference: object
) -> pd.DataFrame:
    columns = {"T": T, "error": error, "in_range": in_range, "reference": reference}
    return pd.DataFrame({"kind": kind, "formula": formula, **columns})


def _within(values: Values, limits: tuple[float, float]) -> Flags:
    return np.asarray((values >= limits[0]) & (values <= limits[1]))


def _vapour_pressures(Ts: Floats) -> Iterator[pd.DataFrame]:
    liquid, ice = Ts[Ts >= COLDEST_LIQUID], Ts[Ts < TRIPLE_TEMPERATURE]
    names = np.where(liquid < TRIPLE_TEMPERATURE, "murphy_koop", "iapws95")
    of_liquid = np.empty(len(liquid))
    for name in np.unique(names):
        of_liquid[names == name] = SATURATION_CURVES[name].liquid.kernel(liquid[names == name])
    of_ice = correlations.iapws_ice.kernel(ice)
    # Some curves borrow a formula, and a blend of two phases is the curve of neither.
    seen: list[Correlation] = [correlations.ifs_mixed]
    for name, curve in SATURATION_CURVES.items():
        for kind, formula, T, expected, reference in (
            ("over_liquid", curve.liquid, liquid, of_liquid, names),
            ("over_ice", curve.ice, ice, of_ice, "iapws"),
        ):
            if formula not in seen and len(T):
                error, stated = formula.kernel(T) / expected - 1.0, formula.ranges["T"].stated
                yield _rows(kind, name, T, error, _within(T, stated), reference)
            seen.append(formula)


def _enhancement_factors(Ts: Floats, p: float, model: HumidAirModel) -> Iterator[pd.DataFrame]:
    """Over ice below freezing, and only where air can be saturated."""
    saturated = model.state(T=Ts, p=p, RH=1.0, errors="nan")
    usable = (saturated.status == "ok") & (saturated.x_w < 1.0)
    T, expected = Ts[usable], saturated.enhancement_factor[usable]
    for name, part in ENHANCEMENTS.items():
        if name not in _NOT_RANKED:
            found = get_model("ideal_gas", enhancement=name).state(T=T, p=p, W=0.0, errors="nan")
            stated = _within(T, part.T_range) & _within(p, part.p_range)
            error = found.enhancement_factor / expected - 1.0
            yield _rows("enhancement_factor", name, T, error, stated, model.label)


def _wet_bulbs(Ts: Floats, p: float, model: HumidAirModel) -> Iterator[pd.DataFrame]:
    RH = _HUMIDITIES[:, None]
    states = model.state(T=Ts, p=p, RH=RH, errors="nan", below_freezing="liquid")
    usable = ((states.status == "ok") & np.isfinite(states.T_wb)).all(axis=0)
    T, expected = Ts[usable], states.T_wb[:, usable]
    stull, davies_jones = correlations.stull_wet_bulb, correlations.davies_jones_wet_bulb
    for name, formula, args, pressures in (
        ("stull", stull, (T, RH), (ATMOSPHERE, ATMOSPHERE)),
        ("davies_jones", davies_jones, (T, p, RH), davies_jones.ranges["p"].stated),
    ):
        errors = formula.kernel(*args) - expected
        worst = errors[np.argmax(abs(errors), axis=0), np.arange(len(T))]
        stated = _within(T, formula.ranges["T"].stated) & _within(p, pressures)
        if formula.corner:
            stated &= ~np.any(formula.corner.contains(*args), axis=0)
        yield _rows("wet_bulb", name, T, worst, stated, model.label)
