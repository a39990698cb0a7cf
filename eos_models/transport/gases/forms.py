"""What the reference correlations share. T is in K, and the molar density n in mol/m3."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...parts.published.multifluid import EOS_CG, ReferenceGases
from ...symbolic import Num, apply, derivative, exp, log, polynomial, power_series, where
from ...symbolic.tracing import remembered
from ...water.potentials import Potential, from_helmholtz, pressure
from ...water.transport import crossover

AVOGADRO = 6.02214076e23  # 1/mol
_BOLTZMANN = 1.380658e-23  # J/K; Lemmon and Jacobsen's value, 7 ppm above today's


class ReferenceGas(NamedTuple):
    """A gas's viscosity (Pa s) and conductivity (W/(m K)), in the terms that a mixture needs.

    A dilute term is the value at zero density, from T. An excess term is what density adds,
    from T and n. The critical term takes T, n and the viscosity.
    """

    molar_mass: float
    """kg/mol."""
    T_c: float
    n_c: float
    well_depth: float
    """Of the Lennard-Jones potential, over Boltzmann's constant, in K."""
    dilute_viscosity: Callable[[Num], Num]
    excess_viscosity: Callable[[Num, Num], Num]
    dilute_conductivity: Callable[[Num], Num]
    excess_conductivity: Callable[[Num, Num], Num]
    critical_conductivity: Callable[[Num, Num, Num], Num]
    T_range: tuple[float, float]
    p_max: float

    def viscosity(self, T: Num, n: Num) -> Num:
        return self.dilute_viscosity(T) + self.excess_viscosity(T, n)

    @remembered
    def critical_enhancement(self, T: Num, n: Num) -> Num:
        return where(n > 0.0, self.critical_conductivity(T, n, self.viscosity(T, n)), 0.0)

    def conductivity(self, T: Num, n: Num) -> Num:
        background = self.dilute_conductivity(T) + self.excess_conductivity(T, n)
        return background + self.critical_enhancement(T, n)


def constants_of(formula: str) -> tuple[float, float, float]:
    """The molar mass, critical temperature and critical density of the gas's equation of state."""
    M, T_c, n_c = (EOS_CG.constant(formula, c) for c in ("M_g_per_mol", "Tc_K", "rhoc_mol_per_m3"))
    return M / 1e3, T_c, n_c


def helmholtz_of(formula: str) -> Potential:
    """The gas's reference equation of state in J/mol, but for a term that is linear in T."""

    def helmholtz(T: Num, n: Num) -> Num:
        R, pure = EOS_CG.constant(formula, "R_J_per_mol_K"), {formula: 1.0}
        h, s = ReferenceGases(pure).air(T)
        return h - T * s + R * T * (log(n) + log(T) + EOS_CG.residual_helmholtz(T, n, pure))

    return helmholtz


class OlchowySengers(NamedTuple):
    """The simplified critical enhancement of conductivity, with its papers' symbols."""

    helmholtz: Potential
    p_c: float
    n_c: float
    T_ref: float
    xi_0: float
    """The amplitude of the correlation length, m."""
    cutoff: float
    """1/q_D, m."""
    Gamma: float
    gamma: float
    R_0: float

    def enhancement(self, T: Num, n: Num, viscosity: Num) -> Num:
        f = self.helmholtz

        def chi(T: Num) -> Num:
            return self.p_c * n / self.n_c**2 / derivative(lambda n: pressure(f, T, n), n)

        X = chi(T) - chi(self.T_ref) * self.T_ref / T
        xi = self.xi_0 * apply("power", X / self.Gamma, 0.63 / self.gamma)
        *_, cp, cv, _ = from_helmholtz(f, T, n)
        diffusion = self.R_0 * _BOLTZMANN * T / (6.0 * math.pi * xi * viscosity)
        value = n * cp * diffusion * crossover(xi / self.cutoff, n / self.n_c, cv / cp)
        return where(X > 0.0, value, 0.0)


def rainwater_friend(T_star: Num) -> Num:
    """The reduced second viscosity virial coefficient, in the fit of Vogel et al. (1998)."""
    b = (-19.572881, 219.73999, -1015.3226, 2471.0125, -3375.1717, 2491.6597, -787.26086)
    terms = [(b_i, -0.25 * i) for i, b_i in enumerate(b)]
    return power_series(T_star, [*terms, (14.085455, -2.5), (-0.34664158, -5.5)])


def scaled_from_room_temperature(T: Num, at_25_celsius: float, a: Sequence[float]) -> Num:
    """The form of the dilute viscosities of nitrogen and methane."""
    return at_25_celsius * exp(polynomial(log(T / 298.15), a, lowest_power=1))


def density_polynomial(t: Num, delta: Num, B_1: Sequence[float], B_2: Sequence[float]) -> Num:
    """The sum of (B_1i + B_2i t) delta^i from i = 1, a usual form of the excess conductivity."""
    return polynomial(delta, [b_1 + b_2 * t for b_1, b_2 in zip(B_1, B_2, strict=True)], 1)
