"""A refusal or a NaN names its true cause."""

import re

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from eos_models import RangeWarning, StateError, correlations, get_model


@pytest.mark.parametrize(
    ("name", "gas"), [("best_estimate", "CO"), ("cpa", "H2"), ("peng_robinson_mixture", "C2H6")]
)
def test_another_gas_is_not_taken_for_a_slip(name, gas):
    with pytest.raises(ValueError, match="another gas, which this model lacks") as error:
        get_model(name, composition={gas: 1.0})
    assert "Did you mean" not in str(error.value)
    assert ", ".join(get_model(name).known_gases()) in str(error.value)


@pytest.mark.parametrize("spelling", ["co2", "C02", "Carbon dioxide"])
def test_another_spelling_is(spelling):
    with pytest.raises(ValueError, match="Did you mean 'CO2'"):
        get_model("cpa", composition={spelling: 1.0})


@pytest.mark.parametrize("given", [{"T": 300.0}, {}, {"T": [300.0, 310.0]}])
def test_a_dew_point_below_the_dry_gass_own(given):
    carbon_dioxide = get_model("peng_robinson_mixture", composition={"CO2": 1.0})
    with pytest.warns(RangeWarning, match="CO2 itself condenses first") as caught:
        assert np.isnan(carbon_dioxide.state(p=2.5e6, x_w=50e-6, **given).T_dp).all()
    stated = float(re.search(r"about ([\d.]+) K", str(caught[0].message))[1])
    # The boundary is Peng and Robinson's, whose vapour pressure is good to 2 %, or 0.7 K.
    assert stated == pytest.approx(PropsSI("T", "P", 2.5e6, "Q", 1, "CO2"), abs=0.7)


@pytest.mark.parametrize("given", [{"T": 600.0, "RH": 0.5}, {"T": 620.0, "T_dp": 600.0}])
def test_where_there_is_no_saturated_state(given):
    with pytest.raises(StateError, match=r"no saturated state.*575 K and 17 MPa"):
        get_model("best_estimate").state(p=18.5e6, **given)


def test_the_stated_range_of_saturation_is_true():
    T, p = np.meshgrid(np.linspace(500.0, 623.15, 40), np.linspace(10e6, 20e6, 40))
    status = get_model("best_estimate").state(T=T, p=p, RH=0.01, errors="nan").status
    assert set(status[(T <= 575.0) | (p <= 17e6)]) == {"ok"}


def test_an_integer_too_large_for_a_float():
    with pytest.raises(StateError, match="too large"):
        get_model("ideal_gas").state(T=10**400, p=1e5, RH=0.5)


def test_a_relative_humidity_from_era5():
    # IFS documentation, part IV: Tetens's form, with the liquid's share rising as a square.
    liquid = 611.21 * np.exp(17.502 * (260.0 - 273.16) / (260.0 - 32.19))
    ice = 611.21 * np.exp(22.587 * (260.0 - 273.16) / (260.0 + 0.7))
    share = ((260.0 - 250.16) / 23.0) ** 2
    expected = pytest.approx(0.8 * (share * liquid + (1.0 - share) * ice), rel=1e-9)
    era5 = get_model("ideal_gas", saturation_curve="ifs_mixed")
    for phase in ("ice", "liquid"):
        assert era5.state(T=260.0, p=1e5, RH=0.8, below_freezing=phase).p_w == expected
    assert 0.8 * correlations.ifs_mixed(260.0) == expected
