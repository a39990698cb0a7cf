"""The outputs that show a model's equation of state, and its virial coefficients."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from CoolProp.CoolProp import PropsSI
from support import check_values

from eos_models import (
    ComposedModel,
    HelmholtzModel,
    ModelError,
    PiecewiseModel,
    RangeWarning,
    StateError,
    get_model,
    units,
)

T, P = np.array([250.0, 300.0, 400.0]), np.array([1e5, 5e6, 1e6])
CHEAP = ["hyland_wexler", "peng_robinson_mixture", "if97_steam"]


class Wrapped(ComposedModel):
    """Another model's gas, written as its own in place of an equation."""

    donor = "peng_robinson_mixture"

    def gas(self, T, p, x_w):
        return get_model(self.donor).gas(T, p, x_w)


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("joule_thomson", "d(T)/d(P)|Hmass"),
        ("isothermal_compressibility", "isothermal_compressibility"),
        ("expansivity", "isobaric_expansion_coefficient"),
        ("molar_density", "Dmolar"),
    ],
)
def test_dry_air_is_coolprops(name, key):
    # Both have Lemmon's equation, with gas constants that differ by 6e-6.
    state = get_model("best_estimate").state(T=T, p=P, W=0.0)
    assert state[name] == pytest.approx(PropsSI(key, "T", T, "P", P, "Air"), rel=2e-5)
    assert (state.model_uncertainty(name) > 0.0).all()


@pytest.mark.parametrize("name", CHEAP)
def test_identities(name, backend):
    air, p = get_model(name), np.minimum(P, 1e6)
    state = air.state(T=T, p=p, RH=0.6)
    assert state.g == pytest.approx(state.h - T * state.s, rel=1e-12)
    assert state.g_ha == pytest.approx(state.g / (1.0 + state.W), rel=1e-12)
    assert state.molar_density * state.molar_mass == pytest.approx(state.rho, rel=1e-12)
    saturated = air.state(T=T, p=p, RH=1.0)
    assert state.vapour_pressure_deficit == pytest.approx(saturated.p_w - state.p_w, rel=1e-12)
    mayer = T * state.v * state.expansivity**2 / state.isothermal_compressibility
    assert state.cp - state.cv == pytest.approx(mayer, rel=1e-6)
    throttled = [air.state(p=p * f, h=state.h, W=state.W).T for f in (1.0, 0.999)]
    slope = (throttled[0] - throttled[1]) / (0.001 * p)
    assert state.joule_thomson == pytest.approx(slope, rel=1e-3, abs=1e-10)


def test_the_fugacity_meets_iapws_g11_15():
    """`rp1485` has the guideline's virials, as a series in density where that has one in p. So the
    states with more than 10 kPa of water, three times saturation, are left out."""
    for row in check_values("iapws_g11_15_fugacity"):
        T, p, x_w = (float(row[name]) for name in ("T_K", "p_Pa", "x_w"))
        if x_w * p <= 1e4:
            state = get_model("rp1485").state(T=T, p=p, x_w=x_w, supersaturated="metastable")
            fugacity = state.fugacity_coefficient * x_w * p
            assert fugacity == pytest.approx(float(row["fugacity_Pa"]), rel=1e-4)


@pytest.mark.parametrize("RH", [0.0, 0.5])
def test_a_model_with_its_own_gas_has_a_fugacity_too(RH):
    expected = get_model(Wrapped.donor).state(T=T, p=P, RH=RH)
    state = Wrapped().state(T=T, p=P, x_w=expected.x_w, supersaturated="metastable")
    assert state.fugacity_coefficient == pytest.approx(expected.fugacity_coefficient, rel=1e-8)


@pytest.mark.parametrize(
    ("name", "unit", "factor"),
    [
        ("joule_thomson", "degF/psi", 1.8 * 6894.757),
        ("isothermal_compressibility", "1/psi", 6894.757),
        ("expansivity", "1/degF", 1 / 1.8),
        ("molar_density", "lbmol/ft3", 0.3048**3 / 453.59237),
    ],
)
def test_inch_pound_units(name, unit, factor):
    assert units.unit_in(name, "ip") == unit
    assert units.from_si(1.0, unit, name) == pytest.approx(factor, rel=1e-6)


def test_virial_coefficients_are_those_printed_in_iapws_g11_15():
    for row in check_values("iapws_g11_15_virial"):
        found = get_model("best_estimate").virial_coefficients(float(row["T_K"]))
        # The model's two fluids keep their own gas constants.
        assert getattr(found, row["quantity"]) == pytest.approx(float(row["value"]), rel=2e-5), row


@pytest.mark.parametrize("name", ["hyland_wexler", "rp1485"])
def test_a_model_with_its_own_gas_has_virial_coefficients_too(name):
    expected = np.array(get_model(name).virial_coefficients(T))
    assert np.array(Wrapped(donor=name).virial_coefficients(T)) == pytest.approx(expected, rel=1e-3)


def test_virial_coefficients_of_van_der_waals():
    a, b = 0.1358, 3.64e-5

    class VanDerWaals(HelmholtzModel):
        def residual_helmholtz(self, T, rho, x):
            return -np.log(1 - b * rho) - a * (1 + x) ** 2 * rho / (self.gas_constant * T)

    found, attraction = VanDerWaals().virial_coefficients(T), a / (8.314462618 * T)
    for name, strength in (("B_aa", 1), ("B_aw", 2), ("B_ww", 4)):
        assert getattr(found, name) == pytest.approx(b - strength * attraction, rel=1e-8)
    assert np.array(found[3:]) == pytest.approx(b * b, rel=1e-8)


def test_virial_coefficients_take_labels_and_state_their_limits():
    air = get_model("hyland_wexler")
    labelled = air.virial_coefficients(xr.DataArray([26.85], dims="t", attrs={"units": "degC"}))
    assert labelled.B_aw.attrs["units"] == "m3/mol"
    assert labelled.B_aw[0] == pytest.approx(air.virial_coefficients(300.0).B_aw)
    selection = pd.DataFrame({"p_min": [1e5], "p_max": [1e6], "model": ["hyland_wexler"]})
    assert PiecewiseModel(selection).virial_coefficients(300.0) == air.virial_coefficients(300.0)
    with pytest.warns(RangeWarning):
        air.virial_coefficients(600.0)
    with pytest.raises(StateError, match="between 130 and 900 K"):
        air.virial_coefficients(25.0)
    with pytest.raises(ModelError, match="not an equation of state"):
        get_model("tsilingiris").virial_coefficients(300.0)
