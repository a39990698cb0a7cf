"""Each quantity as a function of solved states."""

from collections.abc import Callable
from functools import partial
from math import inf, nan

from ..constants import CRITICAL_TEMPERATURE
from ..symbolic.elementwise import (
    Values,
    amend,
    at_most,
    choose,
    filled,
)
from .fog import condensate_property
from .saturation import Air, dew_point, wet_bulb
from .status import OK, Solution

Output = Callable[[Air, Solution], Values]

# Masses and properties are for one mole of gas until they are divided by one another.


def _dry_mass(air: Air, s: Solution) -> Values:
    return (1.0 - s.x) * air.kernels.M_a


def _gas_mass(air: Air, s: Solution) -> Values:
    return _dry_mass(air, s) + s.x * air.kernels.M_w


def _water_mass(air: Air, s: Solution) -> Values:
    return s.x * air.kernels.M_w + s.condensate * _dry_mass(air, s)


def _total_mass(air: Air, s: Solution) -> Values:
    return _dry_mass(air, s) + _water_mass(air, s)


def _with_fog(kind: str, air: Air, s: Solution) -> Values:
    """v, h or s of the gas and of the condensate that it carries."""

    def condensed(s: Solution) -> Values:
        moles = s.condensate * _dry_mass(air, s) / air.kernels.M_w
        return moles * condensate_property(air, kind, s.T, s.p, s.x, s.frozen)

    gas = s.v if kind == "v" else s.h if kind == "h" else air.kernels.gas[kind](s.T, s.p, s.x)
    foggy = s.condensate > 0.0
    return gas if foggy is False else gas + amend(foggy, 0.0, condensed, s)


def _energy(air: Air, s: Solution) -> Values:
    return _with_fog("h", air, s) - s.p * _with_fog("v", air, s)


def _cp(air: Air, s: Solution) -> Values:
    return air.kernels.cp(s.T, s.p, s.x)


def _compression(position: int, air: Air, s: Solution) -> Values:
    return air.kernels.compression(s.T, s.p, s.x)[position]


def _ratio(top: Output, bottom: Output) -> Output:
    return lambda air, s: top(air, s) / bottom(air, s)


def _saturation_ratio(air: Air, s: Solution) -> Values:
    x_s = choose(s.x_sat < 1.0, s.x_sat, nan)
    return air.kernels.M_w * x_s / (air.kernels.M_a * (1.0 - x_s))


def _relative_humidity(air: Air, s: Solution) -> Values:
    return choose(s.x == 0.0, 0.0, choose(s.x_sat < inf, s.x / s.x_sat, nan))


def _degree_of_saturation(air: Air, s: Solution) -> Values:
    degree = OUTPUTS["W"](air, s) / _saturation_ratio(air, s)
    return choose(s.x == 0.0, 0.0, choose((s.x == s.x_sat) & (s.condensate == 0.0), 1.0, degree))


def _bulb(solve: Callable[[Air, Solution, Values], Values], air: Air, s: Solution) -> Values:
    """A dew point or wet bulb: T at saturation, and above T only in metastable air."""
    high = choose(s.x > s.x_sat, CRITICAL_TEMPERATURE, at_most(s.T, CRITICAL_TEMPERATURE))
    T = amend(s.x != s.x_sat, s.T, partial(solve, air), s, high)
    if air.kernels.model._gas_limits is None:
        return T
    return choose(air.dry_gas_status(T, s.p, s.x) == OK, T, nan)


def _condensed(position: int, air: Air, s: Solution) -> Values:
    return air.at(air.kernels.condensate, s.T, s.p, s.x_sat, outputs=3)[position] / air.kernels.M_w


def _viscosity(air: Air, s: Solution) -> Values:
    return air.kernels.viscosity(s.T, s.p, s.x, s.v)


def _conductivity(air: Air, s: Solution) -> Values:
    return air.kernels.conductivity(s.T, s.p, s.x, s.v)


def _kinematic_viscosity(air: Air, s: Solution) -> Values:
    return _viscosity(air, s) * s.v / _gas_mass(air, s)


def _thermal_diffusivity(air: Air, s: Solution) -> Values:
    return _conductivity(air, s) * s.v / _cp(air, s)


def _diffusivity(air: Air, s: Solution) -> Values:
    transport = air.kernels.model.transport_part
    return filled(s.T, nan) if transport is None else transport.diffusivity.kernel(s.T, s.p)


_TOTALS: dict[str, Output] = {kind: partial(_with_fog, kind) for kind in "vhs"} | {"u": _energy}
_OF_GAS: dict[str, Output] = {"cp": _cp, "cv": partial(_compression, 0)}

OUTPUTS: dict[str, Output] = {
    "p": lambda air, s: s.p,
    "T": lambda air, s: s.T,
    "T_dp": partial(_bulb, lambda air, s, high: dew_point(air, s.p, s.x, high)),
    "T_wb": partial(_bulb, lambda air, s, high: wet_bulb(air, s.T, s.p, s.x, s.h, high)),
    "RH": _relative_humidity,
    "W": _ratio(_water_mass, _dry_mass),
    "x_w": lambda air, s: s.x,
    "q": _ratio(_water_mass, _total_mass),
    "p_w": lambda air, s: s.x * s.p,
    "degree_of_saturation": _degree_of_saturation,
    **{name: _ratio(molar, _dry_mass) for name, molar in (_TOTALS | _OF_GAS).items()},
    **{f"{name}_ha": _ratio(molar, _total_mass) for name, molar in _TOTALS.items()},
    **{f"{name}_ha": _ratio(molar, _gas_mass) for name, molar in _OF_GAS.items()},
    "rho": _ratio(_total_mass, _TOTALS["v"]),
    "Z": lambda air, s: s.p * s.v / (air.kernels.model.gas_constant * s.T),
    "isentropic_exponent": partial(_compression, 1),
    "speed_of_sound": partial(_compression, 2),
    "absolute_humidity": lambda air, s: s.x * air.kernels.M_w / _TOTALS["v"](air, s),
    "W_sat": _saturation_ratio,
    "enhancement_factor": lambda air, s: air.at(air.kernels.enhancement, s.T, s.p),
    "condensate": lambda air, s: s.condensate + 0.0 * s.T,
    "viscosity": _viscosity,
    "conductivity": _conductivity,
    "kinematic_viscosity": _kinematic_viscosity,
    "thermal_diffusivity": _thermal_diffusivity,
    "prandtl": _ratio(_kinematic_viscosity, _thermal_diffusivity),
    "diffusivity": _diffusivity,
    "schmidt": _ratio(_kinematic_viscosity, _diffusivity),
    # Not quantities of a state, but processes and printed tables need them. Per kg of water.
    "v_condensed": partial(_condensed, 0),
    "s_condensed": partial(_condensed, 2),
    "h_condensed": lambda air, s: (
        air.at(air.kernels.condensed_enthalpy, s.T, s.p) / air.kernels.M_w
    ),
}
