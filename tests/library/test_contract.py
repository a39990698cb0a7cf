"""Every registered model, plugins included, meets the contract on both back ends."""

from functools import cache

import pytest

from eos_models import HelmholtzModel, available_models
from eos_models.toolkit import resolve_model
from validation.testing import ModelContract

pytestmark = pytest.mark.usefixtures("backend")

VARIANTS = (
    "peng_robinson_mixture(steam='if97')",
    "peng_robinson_mixture(steam='dalton')",
    "peng_robinson_mixture(composition={'CO2': 1.0})",
    "rp1485(entropy='consistent')",
    "ashrae(edition=2001)",
)


class SecondVirial(HelmholtzModel):
    name = "second_virial"

    def residual_helmholtz(self, T, molar_density, x_w):
        return molar_density * (3.5e-5 - (0.0128 + 0.05 * x_w) / T)


@cache
def model_of(label):
    return SecondVirial() if label == SecondVirial.name else resolve_model(label)


@pytest.fixture(params=[*available_models(), *VARIANTS, SecondVirial.name])
def air(request):
    return model_of(request.param)


class TestEveryModel(ModelContract):
    @pytest.fixture(autouse=True)
    def _each_in_turn(self, air):
        self.model = air
