"""Reference equations of dry gases, and their mixtures by EOS-CG (Gernert and Span 2016).

The coefficient files name each source. The pairs with hydrogen and methane are those of
Beckmüller et al. (2021) and of GERG-2008.
"""

from collections.abc import Iterable, Mapping
from math import cbrt, sqrt

from ...coefficients import rows
from ...constants import CELSIUS_ZERO, GAS_CONSTANT
from ...symbolic import Num, exp, log
from ...water.potentials import critical_terms, decaying_series
from ..ideal_gases import EnthalpyEntropy, IapwsGases, integrated

GASES = ("N2", "O2", "Ar", "CO2", "H2", "CH4")


def _rows(table: str, column: str, value: str) -> list[dict[str, str]]:
    return [row for row in rows(f"multifluid_{table}") if row[column] == value]


def _constant(gas: str, name: str) -> float:
    return float(_rows("fluids", "fluid", gas)[0][name])


def gas_constant(fractions: Mapping[str, float]) -> float:
    """A pure gas keeps that of its own equation."""
    first, *others = fractions
    return GAS_CONSTANT if others else _constant(first, "R_J_per_mol_K")


def _terms(table: Iterable[Mapping[str, str]], tau: Num, delta: Num) -> Num:
    plain = []
    total: Num = 0.0
    for row in table:
        n, d, t, c, eta, epsilon, beta, gamma, b, g = (
            float(row.get(name, 0.0)) for name in "n d t c eta epsilon beta gamma b g".split()
        )
        if eta or beta or b:
            bell = eta * (delta - epsilon) ** 2 + beta * (tau - gamma) ** 2 + b * (delta - g)
            total += n * delta**d * tau**t * exp(-bell)
        else:
            plain.append((c, d, t, n))
    return total + decaying_series(plain, tau, delta)


def residual_helmholtz(T: Num, rho: Num, y: Mapping[str, Num]) -> Num:
    """a_res/(R T) at these mole fractions, none of which may be zero."""
    T_c = {gas: _constant(gas, "Tc_K") for gas in y}
    v_c = {gas: 1.0 / _constant(gas, "rhoc_mol_per_m3") for gas in y}
    T_r, v_r = (sum(y[gas] ** 2 * critical[gas] for gas in y) for critical in (T_c, v_c))
    pairs = [pair for pair in rows("multifluid_pairs") if pair["i"] in y and pair["j"] in y]
    for pair in pairs:
        i, j = pair["i"], pair["j"]
        of_T, of_v = (_weight(pair, kind, y[i], y[j]) for kind in "Tv")
        T_r += of_T * sqrt(T_c[i] * T_c[j])
        v_r += of_v * (cbrt(v_c[i]) + cbrt(v_c[j])) ** 3 / 8.0
    tau, delta = T_r / T, rho * v_r
    total: Num = 0.0
    for gas in y:
        near_critical = critical_terms(_rows("nonanalytic", "fluid", gas), tau, delta)
        total += y[gas] * (_terms(_rows("residual", "fluid", gas), tau, delta) + near_critical)
    for pair in pairs:
        departure = _terms(_rows("departure", "departure", pair["departure"]), tau, delta)
        total += y[pair["i"]] * y[pair["j"]] * float(pair["F"]) * departure
    return total


def _weight(pair: Mapping[str, str], kind: str, y_i: Num, y_j: Num) -> Num:
    beta, gamma = float(pair[f"beta_{kind}"]), float(pair[f"gamma_{kind}"])
    return 2.0 * y_i * y_j * beta * gamma * (y_i + y_j) / (beta * beta * y_i + y_j)


class ReferenceGases(IapwsGases):
    """The ideal parts of those equations, beside IAPWS-95's for water."""

    of_air = False

    def __init__(self, fractions: Mapping[str, float]) -> None:
        self._fractions = fractions
        masses = (y * _constant(gas, "M_g_per_mol") for gas, y in fractions.items())
        self.air_molar_mass = sum(masses) / 1e3

    def air(self, T: Num) -> EnthalpyEntropy:
        powers: list[tuple[float, float]] = []
        modes: list[tuple[float, float]] = []
        for gas, y in self._fractions.items():
            for row in _rows("cp0", "fluid", gas):
                term = y * _constant(gas, "R_J_per_mol_K") * float(row["n"]), float(row["theta"])
                (powers if row["kind"] == "power" else modes).append(term)
        h, s = integrated(powers, T, CELSIUS_ZERO)
        for n, theta in modes:  # Planck-Einstein terms.
            idle = exp(-theta / T)
            energy = n * theta * idle / (1.0 - idle)
            h, s = h + energy, s + energy / T - n * log(1.0 - idle)
        return h, s
