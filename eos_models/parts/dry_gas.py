"""A dry gas as a mixture of components, with Coban's constants and ideal heat capacities."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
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


_STANDARD_AIR = {  # The U.S. Standard Atmosphere of 1976.
    row["formula"]: y for row in rows("components") if (y := float(row["y_standard_air"]))
}
_GASES = [name for name in COMPONENTS if name not in ("H2O", "Air")]


class DryGas:
    """A `composition`, checked and scaled to sum to one. None is standard air."""

    def __init__(
        self, composition: Mapping[str, float] | None, known: Iterable[str] = _GASES
    ) -> None:
        composition = _STANDARD_AIR if composition is None else composition
        if not isinstance(composition, Mapping):
            raise ModelError(
                f'composition must be like {{"N2": 0.8, "O2": 0.2}}, not {composition!r}.'
            )
        for formula, y in composition.items():
            if formula == "H2O":
                raise ModelError("composition is that of the dry gas; give the water to state().")
            require_choice("gas", formula, known)
            if finite_number(f"The mole fraction of {formula}", y) < 0.0:
                raise ModelError(f"The mole fraction of {formula} is negative: {y}.")
        total = math.fsum(composition.values())
        if abs(total - 1.0) > 1e-3:
            raise ModelError(f"The mole fractions in composition sum to {total:g}, not 1.")
        self.fractions = y_i = {formula: y / total for formula, y in composition.items() if y}
        self.molar_mass = sum(y * COMPONENTS[formula].M for formula, y in y_i.items())
        self.is_air = all(abs(y_i.get(f, 0.0) - _STANDARD_AIR.get(f, 0.0)) < 0.011 for f in _GASES)


class ComponentGases(IdealGas):
    """Coban's fits for the dry gas and the ideal part of IF97 for water.

    For SO2, NO and NO2 he gives no heat capacity; then h and s cannot be had, and it is refused.
    """

    def __init__(self, fractions: Mapping[str, float], molar_mass: float | None = None) -> None:
        self.air_molar_mass = molar_mass or sum(y * COMPONENTS[f].M for f, y in fractions.items())
        self._weights: defaultdict[str, float] = defaultdict(float)
        fitted = {row["formula"] for row in rows("coban_cp")}
        for formula, y in fractions.items():
            if formula not in fitted and formula not in _MONATOMIC:
                raise ModelError(f"There is no ideal-gas heat capacity for {formula}.")
            self._weights["Ar" if formula in _MONATOMIC else formula] += y

    def air(self, T: Num) -> EnthalpyEntropy:
        fits = [row for row in rows("coban_cp") if row["formula"] in self._weights]
        # No model is evaluated above 2000 K, so the hotter segments are left out.
        joints = sorted(end for end in {float(row["T_high_K"]) for row in fits} if end < 2000.0)
        h_start: Num = 0.0
        s_start: Num = 0.0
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


STANDARD_GASES = ComponentGases(DryGas(None).fractions)._stated(of_air=True)
