"""Models and parts of every kind that docs/writing-a-model.md offered at 60c2f5f. Never edit it."""

import numpy as np

from eos_models import ComposedModel, Gas, HelmholtzModel, HumidAirModel, parts, register
from eos_models.correlations import Range, correlation
from eos_models.symbolic import Num
from eos_models.transport import PureGas, Transport


@register
class Spheres(HelmholtzModel):
    name = "old_spheres"
    b = 3.6e-5

    def residual_helmholtz(self, T: Num, molar_density: Num, x_w: Num) -> Num:
        return -np.log(1 - self.b * molar_density)


class Scaled(parts.Enhancement):
    def factor(self, model, T, p, p_ws, ice):
        whole = parts.ENHANCEMENTS["fugacity"].factor(model, T, p, p_ws, ice)
        extra = model.gas(T, p, 0.0).v * p / (model.gas_constant * T)
        return 1.0 + model.share * (whole - 1.0) * extra


class SecondVirial(parts.GasEquation):
    def departure(self, T, p, x_w):
        g = -1e-5 * p / (8.314 * T)
        return parts.Departure(1.0 + g, g, 0.0)


class ConstantHeat(parts.IdealGas):
    def air(self, T):
        return 29.1 * T, 29.1 * np.log(T)

    def water(self, T):
        return parts.IDEAL_GASES["iapws"].water(T)


class Incompressible(parts.CondensedWater):
    def volume(self, T, p, ice):
        return 1e-3

    def enthalpy(self, T, p, ice):
        return 4186.0 * (T - 273.15) - 333.4e3 * ice


@correlation("Magnus's form", T=Range((200.0, 380.0), (100.0, 650.0)))
def magnus(T):
    return 611.2 * np.exp(17.62 * (T - 273.15) / (T - 30.03))


@register
class FromParts(ComposedModel):
    name = "old_parts"
    share = 0.9
    equation = SecondVirial()
    ideal_gas = ConstantHeat()
    saturation_curve = parts.SaturationCurve(magnus, magnus)
    enhancement = Scaled()
    condensed = Incompressible()
    transport = Transport(
        air=PureGas(lambda T, rho: 6e-8 * T, lambda T, rho: 9e-5 * T, (100.0, 900.0), 1e7)
    )


@register
class FromScratch(HumidAirModel):
    name = "old_scratch"

    def __init__(self, cp=29.1, **options):
        super().__init__(**options)
        self.cp = cp

    def gas(self, T, p, x_w):
        s = self.cp * np.log(T / 273.15) - self.gas_constant * np.log(p / 101325.0)
        return Gas(self.gas_constant * T / p, self.cp * (T - 273.15) + 45e3 * x_w, s + 120 * x_w)

    def saturation_pressure(self, T, ice):
        return magnus(T)

    def condensed_water(self, T, p, ice):
        return 1e-3, 4186.0 * (T - 273.15)
