"""What several test files share."""

import csv
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parents[1]

PLUGIN = """
import numpy as np
from eos_models import HelmholtzModel, register


@register
class VanDerWaals(HelmholtzModel):
    name = "van_der_waals"
    a_air = 0.1358

    def residual_helmholtz(self, T, molar_density, x_w):
        a = ((1 - x_w) * self.a_air**0.5 + x_w * 0.5537**0.5) ** 2
        b = (1 - x_w) * 3.64e-5 + x_w * 3.05e-5
        return -np.log(1 - b * molar_density) - a * molar_density / (self.gas_constant * T)
"""


def check_values(name):
    with open(ROOT / "data" / "check_values" / f"{name}.csv", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def to_last_digit(printed, digits=1.0):
    """Equal to a printed number within some units of its last digit."""
    unit = 10.0 ** Decimal(printed).as_tuple().exponent
    return pytest.approx(float(printed), abs=digits * unit, rel=0)


def largest(values):
    """The largest magnitude. NaN, if there is one, so that it fails any comparison."""
    return float(np.max(np.abs(np.asarray(values, float))))
