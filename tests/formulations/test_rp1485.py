import numpy as np
import pytest
from support import largest

import validation
from eos_models import get_model

pytestmark = pytest.mark.usefixtures("extrapolating")
AIR = get_model("rp1485")


def test_agreement_with_hapropssi():
    states = validation.grid(
        T=np.linspace(173.15, 473.15, 31), p=np.geomspace(1e4, 5e6, 20), RH=[0, 0.1, 0.5, 1]
    )
    errors = validation.compare(AIR, states, ["W", "v", "cp", "T_wb", "T_dp"])
    answered = errors[errors.reference_value.notna()]
    assert (
        largest(
            answered[
                answered.property.isin(["W", "v", "cp"]) & (answered.reference_value > 0)
            ].rel_error
        )
        < 5e-5
    )
    assert (
        largest(answered[(answered.unit == "K") & (answered.status != "reference_doubtful")].error)
        < 0.002
    )


def test_it_answers_where_hapropssi_fails():
    assert AIR.state(T=293.15, p=2e6, RH=0.5).T_wb == pytest.approx(292.332, abs=1e-3)
    T = np.linspace(233.15, 363.15, 131)
    assert AIR.state(T=T, p=101325.0, W=AIR.state(T=T, p=101325.0, RH=1.0).W).RH == pytest.approx(
        1.0
    )
    for inputs, name, tolerance in (
        ({"T": 300.0, "p": 101325.0, "W": 1e-12}, "T_dp", 0.05),
        ({"T": 185.0, "p": 5e6, "W": 0.0}, "s", 3.0),
    ):
        second = get_model("iapws_humid_air").state(**inputs)[name]
        assert AIR.state(**inputs)[name] == pytest.approx(second, abs=tolerance)


def test_the_consistent_entropy_is_closer_to_iapws():
    inputs = {"T": 473.15, "p": 1e6, "W": 1.0}
    iapws = get_model("iapws_humid_air").state(**inputs).s
    assert AIR.state(**inputs).s - iapws == pytest.approx(17.5, abs=0.1)
    assert AIR.replace(entropy="consistent").state(**inputs).s - iapws == pytest.approx(
        1.2, abs=0.1
    )
