"""A dry gas as a mixture of components, with Coban's constants and ideal heat capacities."""

import math
from collections import Counter
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from ..coefficients import rows
from ..constants import CELSIUS_ZERO
from ..errors import ModelError, finite_number, require_choice
from ..symbolic import Num, piecewise
from .ideal_gases import EnthalpyEntropy, IdealGas, if97_vapour, integrated

_MONATOMIC = ("Ne", "He", "Kr", "Xe")  # These have argon's heat capacity.


class Component(NamedTuple):
    M: float
    T_c: float
    p_c: float
    Z_c: float
    omega: float


COMPONENTS = {
    row["formula"]: Component(
        float(row["M_g_per_mol"]) / 1e3,
        float(row["Tc_K"]),
        float(row["pc_MPa"]) * 1e6,
        float(row["Zc"]),
        float(row["omega"]),
    )
    for row in rows("components")
}


def mole_fractions(composition: Mapping[str, float] | None) -> dict[str, float]:
    """Checked and scaled to sum to one. None is the U.S. Standard Atmosphere of 1976."""
    if composition is None:
        composition = {row["formula"]: float(row["y_standard_air"]) for row in rows("components")}
        composition = {formula: y for formula, y in composition.items() if y}
    if not isinstance(composition, Mapping):
        raise ModelError(f'composition must be like {{"N2": 0.8, "O2": 0.2}}, not {composition!r}.')
    for formula, y in composition.items():
        if formula == "H2O":
            raise ModelError("composition is that of the dry gas; give the water to state().")
        require_choice("gas", formula, (name for name in COMPONENTS if name not in ("H2O", "Air")))
        if finite_number(f"The mole fraction of {formula}", y) < 0.0:
            raise ModelError(f"The mole fraction of {formula} is negative: {y}.")
    total = math.fsum(composition.values())
    if abs(total - 1.0) > 1e-3:
        raise ModelError(f"The mole fractions in composition sum to {total:g}, not 1.")
    return {formula: y / total for formula, y in composition.items() if y}


class ComponentGases(IdealGas):
    """Coban's fits for the dry gas and the ideal part of IF97 for water.

    For SO2, NO and NO2 he gives no heat capacity; then h and s cannot be had, and it is refused.
    """

    def __init__(self, fractions: Mapping[str, float], molar_mass: float | None = None) -> None:
        self.air_molar_mass = molar_mass or sum(y * COMPONENTS[f].M for f, y in fractions.items())
        self._weights: Counter[str] = Counter()
        fitted = {row["formula"] for row in rows("coban_cp")}
        for formula, y in fractions.items():
            if formula not in fitted and formula not in _MONATOMIC:
                raise ModelError(f"There is no ideal-gas heat capacity for {formula}.")
            self._weights["Ar" if formula in _MONATOMIC else formula] += y  # type: ignore[assignment]

    def air(self, T: Num) -> EnthalpyEntropy:
        fits = [row for row in rows("coban_cp") if row["formula"] in self._weights]
        # No model is evaluated above 2000 K, so the hotter segments are left out.
        joints = sorted(end for end in {float(row["T_high_K"]) for row in fits} if end < 2000.0)
        h_start = s_start = 0.0
        h, s = [], []
        for low, high in pairwise([CELSIUS_ZERO, *joints, 2000.0]):
            cp = [
                (self._weights[row["formula"]] * scale * float(row[name]), power)
                for row in fits
                if float(row["T_low_K"]) < high <= float(row["T_high_K"])
                for name, scale, power in (
                    ("A", 1, 0),
                    ("B", 1e-3, 1),
                    ("C", 1e5, -2),
                    ("D", 1e-6, 2),
                )
            ]
            dh, ds = integrated(cp, T, low)
            h.append(h_start + dh)
            s.append(s_start + ds)
            dh, ds = integrated(cp, high, low)
            h_start, s_start = h_start + dh, s_start + ds
        return piecewise(T, joints, h), piecewise(T, joints, s)

    def water(self, T: Num) -> EnthalpyEntropy:
        return if97_vapour(T)


STANDARD_GASES = ComponentGases(mole_fractions(None))
