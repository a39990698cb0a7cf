"""The models in which water is one component of a mixture."""

import subprocess
import sys
from functools import cache

import numpy as np
import pytest
from CoolProp import CoolProp
from support import ROOT, check_values, using

from eos_models import ModelError, StateError, get_model
from eos_models.models import BUILT_IN
from eos_models.parts import SATURATION_CURVES
from eos_models.symbolic import Kernel

pytestmark = pytest.mark.usefixtures("extrapolating")

FITTED = {"soave_redlich_kwong": "srk", "cpa": "cpa", "pc_saft": "pcsaft"}
MULTIFLUID = ("gerg_2008", "eos_cg")
FLUE_GAS = ("N2", "CO2", "O2", "Ar")


def each(*names):
    return pytest.mark.parametrize("name", names)


@cache
def model_of(name, gas):
    return get_model(name) if gas == "air" else get_model(name, composition={gas: 1.0})


def columns(rows, *names):
    return (np.array([float(row[name]) for row in rows]) for name in names)


def residuals(model, T, p, x_w):
    """The molar density, Z, h_r, s_r and ln phi of water. Some rows are beyond saturation."""
    equation, R = model.parts_in_use.equation, model.gas_constant

    def formula(T, p, x_w):
        Z, h, s = equation.departure(T, p, x_w)
        return p / (Z * R * T), Z, R * T * h, R * s, equation.ln_fugacity_coefficient(T, p, x_w)

    return Kernel(formula)(T, p, x_w)


def by_gas(rows):
    return {gas: [row for row in rows if row["gas"] == gas] for gas in {r["gas"] for r in rows}}


@each(*FITTED)
def test_against_teqp_and_feos(name):
    rows = [row for row in check_values("cubic_association") if row["model"] == FITTED[name]]
    assert len(rows) == 12
    for gas, own in by_gas(rows).items():
        T, p, x_w = columns(own, "T_K", "p_MPa", "x_w")
        rho, Z, h, _, ln_phi = residuals(model_of(name, gas), T, 1e6 * p, x_w)
        expected = columns(own, "rho_mol_per_m3", "Z", "h_r_J_per_mol", "ln_phi_w")
        for ours, theirs in zip((rho, Z, h, ln_phi), expected, strict=True):
            assert ours == pytest.approx(theirs, rel=2e-9), gas  # The file has ten digits.


@each(*MULTIFLUID)
def test_against_coolprop_teqp_and_aga8(name):
    rows = [row for row in check_values("multifluid_gas") if row["model"] == name]
    assert len(rows) == 41
    for gas, own in by_gas(rows).items():
        model = model_of(name, gas) if gas not in ("flue", "all") else mixture_of(name, own[0])
        T, p, x_w = columns(own, "T_K", "p_MPa", "x_H2O")
        expected = columns(
            own, "rho_mol_per_m3", "Z", "h_r_J_per_mol", "s_r_J_per_mol_K", "ln_phi_w"
        )
        for ours, theirs in zip(residuals(model, T, 1e6 * p, x_w), expected, strict=True):
            assert ours == pytest.approx(theirs, rel=2e-9), gas
        cp, w = columns(own, "cp_J_per_mol_K", "w_m_per_s")
        # CoolProp scales each fluid's own gas constant, which moves these by up to 5e-6.
        tolerance = 6e-6 if name == "eos_cg" else 1e-7
        if gas == "air":
            state = model.state(T=T, p=1e6 * p, x_w=x_w, supersaturated="metastable")
            mass = (1.0 - x_w) * model.air_molar_mass + x_w * model.water_molar_mass
            assert state.cp_ha * mass == pytest.approx(cp, rel=tolerance)
            assert state.speed_of_sound == pytest.approx(w, rel=tolerance)
        elif gas == "all":  # For the other ideal gases. A difference spares much compiling.
            h = Kernel(model.gas)(T + np.array([[0.005], [-0.005]]), 1e6 * p, x_w)[1]
            assert (h[0] - h[1]) / 0.01 == pytest.approx(cp, rel=tolerance)


def mixture_of(name, row):
    dry = 1.0 - float(row["x_H2O"])
    gases = ("N2", "O2", "Ar", "CO2", "H2", "CH4")
    return get_model(name, composition={gas: float(row[f"x_{gas}"]) / dry for gas in gases})


def test_eos_cg_has_the_z_of_coolprop_at_random_states_of_flue_gas():
    rng, theirs = np.random.default_rng(12), CoolProp.AbstractState("HEOS", "N2&CO2&O2&Ar&H2O")
    theirs.specify_phase(CoolProp.iphase_gas)
    y = rng.dirichlet([12.0, 4.0, 1.0, 0.3])
    model = get_model("eos_cg", composition=dict(zip(FLUE_GAS, y, strict=True)))
    T, p = rng.uniform(300.0, 620.0, 120), 10.0 ** rng.uniform(4.0, 7.3, 120)
    x_w = rng.random(120) * np.minimum(0.4, SATURATION_CURVES["iapws"](T) / p)
    for *state, Z in zip(T, p, x_w, model.state(T=T, p=p, x_w=x_w).Z, strict=True):
        theirs.set_mole_fractions([*(y * (1.0 - state[2])), state[2]])
        theirs.update(CoolProp.PT_INPUTS, state[1], state[0])
        assert Z == pytest.approx(theirs.compressibility_factor(), abs=1e-6)


@pytest.mark.parametrize("gas", ["air", "CO2", "H2"])
def test_the_saturation_of_eos_cg(gas):
    rows = by_gas(check_values("multifluid_saturation"))[gas]
    T, p, expected = columns(rows, "T_K", "p_MPa", "x_ws_henry")
    # The file's condensed water has IAPWS-95's own gas constant, which is 1.1e-5 below the
    # mixture's. That scales ln phi of pure steam and the Poynting exponent, both under 0.2.
    x_w = model_of("eos_cg", gas).state(T=T, p=1e6 * p, RH=1.0).x_w
    assert x_w == pytest.approx(expected, rel=4e-6)


@each(*FITTED, *MULTIFLUID)
def test_air_answers_everywhere_in_the_stated_range(name):
    model = get_model(name)
    T, p = np.meshgrid(np.linspace(*model.T_range, 30), np.geomspace(*model.p_range, 20))
    RH = np.minimum(1.0, 0.999 * p / SATURATION_CURVES["iapws"](T))
    with using("compiled"):  # The contract compiles these anyway, and NumPy would take seconds.
        state = model.state(T=T, p=p, RH=[0.01 * RH, RH])
        assert np.all(state.status == "ok")
        assert np.isfinite([state.rho, state.cp, state.T_dp, state.T_wb]).all()


@each(*FITTED, *MULTIFLUID)
def test_a_gas_that_it_has_no_constants_for_is_refused(name):
    with pytest.raises(ValueError, match="gas 'He'"):
        get_model(name, composition={"He": 1.0})


@pytest.mark.parametrize(
    ("name", "B"),
    [("soave_redlich_kwong", (-370, -227)), ("cpa", (-3244, -631)), ("pc_saft", (-2519, -388))],
)
def test_the_second_virial_of_their_steam(name, B):
    model, T = get_model(name), np.array([300.0, 400.0])
    Z = model.state(T=T, p=1.0, x_w=1.0).Z
    assert 1e6 * (Z - 1.0) * model.gas_constant * T == pytest.approx(B, abs=0.6)


def test_without_its_k_soave_holds_twice_the_water_and_is_independent():
    fitted, plain = get_model("soave_redlich_kwong"), get_model("soave_redlich_kwong", k_water=0)
    assert "best_estimate" in fitted.fitted_to
    assert not plain.fitted_to
    x_w = [model.state(T=250.0, p=1e7, RH=1.0).x_w for model in (fitted, plain)]
    assert x_w[1] / x_w[0] == pytest.approx(2.0, rel=0.1)
    with pytest.raises(ModelError, match="k_water"):
        get_model("cpa", k_water="high")


@each(*FITTED)
def test_a_gas_too_dense_for_the_fitted_k_is_refused(name):
    # At 305 K PC-SAFT's own CO2 is a liquid, so that it has no gas root at all.
    state = model_of(name, "CO2").state(
        T=[320.0, 320.0, 305.0], p=[5e6, 1.5e7, 1e7], RH=1.0, errors="nan"
    )
    assert list(state.status) == ["ok", "dry_gas_too_dense", "dry_gas_too_dense"]


def test_with_a_k_of_ones_own_only_a_liquid_is_too_dense():
    model = get_model("pc_saft", composition={"CO2": 1.0}, k_water=0.0)
    assert model.state(T=320.0, p=1.5e7, W=0.0).rho == pytest.approx(727.0, rel=0.03)  # Span-Wagner
    with pytest.raises(StateError, match="in this model it is a liquid"):
        model.state(T=305.0, p=1e7, W=0.0)


def test_importing_the_library_reads_no_model():
    code = "import sys, eos_models; print([m for m in sys.modules if 'eos_models.models.' in m])"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "[]\n"
    assert all(get_model(name).name == name for name in BUILT_IN)
