"""A whole model, as a plugin."""

import numpy as np

from eos_models import HelmholtzModel, register


@register
class VanDerWaals(HelmholtzModel):
    name = "van_der_waals"
    description = "Van der Waals mixture of air and water"
    a_air = 0.1358  # Pa m6/mol2

    def residual_helmholtz(self, T, molar_density, x_w):
        a = ((1 - x_w) * self.a_air**0.5 + x_w * 0.5537**0.5) ** 2
        b = (1 - x_w) * 3.64e-5 + x_w * 3.05e-5
        return -np.log(1 - b * molar_density) - a * molar_density / (self.gas_constant * T)
