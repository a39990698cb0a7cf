"""Inputs that fix a state give it; ranges count; a liquid or a contradiction is refused."""

import numpy as np
import pytest
from CoolProp import CoolProp
from CoolProp.CoolProp import HAPropsSI, PropsSI

from eos_models import ModelError, RangeWarning, StateError, available_models, get_model

AIR = get_model("rp1485")
WITH_COMPOSITION = [name for name in available_models() if get_model(name).known_gases()]


@pytest.mark.parametrize("line", ["h", "s", "v", "T_wb"])
@pytest.mark.parametrize("humidity", ["RH", "degree_of_saturation"])
def test_thin_air_solves_from_any_line(line, humidity):
    rng = np.random.default_rng(0)
    T, p = rng.uniform(190.0, 275.0, 600), np.exp(rng.uniform(np.log(10.0), np.log(3e3), 600))
    state = AIR.state(T=T, p=p, errors="nan", **{humidity: rng.uniform(0.05, 1.0, 600)})
    back = AIR.state(p=p, errors="nan", **{name: state[name] for name in (humidity, line)})
    assert np.mean(state.status == "ok") > 0.7
    assert back.T == pytest.approx(state.T, abs=1e-5, nan_ok=True)
    assert AIR.state(p=200.0, h=12893.284, RH=0.8).T == pytest.approx(230.0, abs=1e-3)


@pytest.mark.parametrize("given", ["T_dp", "W", "x_w", "q", "p_w"])
def test_a_water_content_fixes_the_others(given):
    whole = AIR.state(T=330.0, p=1e5, T_dp=np.array([250.0, 283.15]))
    part = AIR.state(p=1e5, **{given: whole[given]})
    assert part.W[1] == pytest.approx(HAPropsSI("W", "T", 330, "P", 1e5, "D", 283.15), rel=1e-5)
    frame = part.to_frame()
    assert list(frame) == ["p", "T_dp", "W", "x_w", "q", "p_w", "status"]
    assert frame.iloc[:, :6].to_numpy() == pytest.approx(whole.to_frame(list(frame)[:6]).to_numpy())
    with pytest.raises(StateError, match="RH needs the temperature"):
        _ = part.RH


def test_a_water_content_alone_is_checked_too():
    assert list(AIR.state(p=1e5, T_dp=[380.0, np.nan], errors="nan").status) == [
        "above_boiling",
        "missing",
    ]
    assert np.isnan(AIR.state(p=1e5, W=0.0).T_dp)
    with pytest.raises(StateError, match="boiling point is 372"):
        AIR.state(p=1e5, p_w=2e5)


@pytest.mark.parametrize(
    ("options", "inputs"),
    [
        ({"enhancement": "greenspan"}, {"T": 230.0, "p": 1e7, "RH": 1.0}),
        (
            {"enhancement": "greenspan"},
            {"T": 224.0, "p": 1e6, "RH": 1.0, "below_freezing": "liquid"},
        ),
        (
            {"enhancement": "greenspan"},
            {"T": 300.0, "p": 1e6, "T_dp": 240.0, "below_freezing": "liquid"},
        ),
        ({"enhancement": "full"}, {"T": 300.0, "p": 8e6, "RH": 1.0}),
        ({"equation": "hyland_wexler"}, {"T": 300.0, "p": 8e6, "RH": 1.0}),
        ({"equation": "hyland_wexler"}, {"T": 500.0, "p": 1e6, "RH": 0.1}),
    ],
)
def test_a_parts_range_counts(options, inputs):
    assert AIR.state(**inputs).status == "ok"
    with pytest.warns(RangeWarning):
        assert get_model("rp1485", **options).state(**inputs).status == "out_of_range"


def dew_pressure(composition, T):
    state = CoolProp.AbstractState("HEOS", "&".join(composition))
    state.set_mole_fractions(list(composition.values()))
    state.update(CoolProp.QT_INPUTS, 1.0, T)
    return state.p()


@pytest.mark.parametrize("name", WITH_COMPOSITION)
def test_a_dry_gas_that_condenses_is_refused(name):
    model = get_model(name, composition={"CO2": 1.0})
    boiling = PropsSI("P", "T", 280.0, "Q", 1, "CO2")
    p = boiling * np.array([0.98, 1.02, 1.08, 3.0])
    for humidity in ({"W": 0.0}, {"RH": 0.5}):
        status = model.state(T=280.0, p=p, errors="nan", **humidity).status
        assert list(status) == ["ok", *["dry_gas_condenses"] * 3]
    with pytest.raises(StateError, match="dry gas itself condenses"):
        model.state(T=280.0, p=4.5e6, W=0.0)


@pytest.mark.parametrize(
    ("composition", "T"),
    [
        ({"CO2": 0.9, "N2": 0.1}, 270.0),
        ({"CO2": 0.5, "N2": 0.5}, 230.0),
        ({"CO2": 0.7, "CH4": 0.3}, 240.0),
    ],
)
def test_a_mixture_condenses_at_its_dew_line(composition, T):
    model = get_model("peng_robinson_mixture", composition=composition)
    p = dew_pressure(composition, T) * np.array([0.93, 1.07])
    assert list(model.state(T=T, p=p, W=0.0, errors="nan").status) == ["ok", "dry_gas_condenses"]


def test_dry_ice_and_a_dew_point_in_the_liquid():
    flue = get_model("peng_robinson_mixture", composition={"CO2": 0.15, "N2": 0.85})
    assert flue.state(T=280.0, p=1e7, W=0.0).status == "ok"
    # Dry ice has a vapour pressure of 155 kPa at 200 K.
    status = flue.state(T=200.0, p=[0.95e6, 1.1e6], W=0.0, errors="nan").status
    assert list(status) == ["ok", "dry_gas_condenses"]
    pure = get_model("peng_robinson_mixture", composition={"CO2": 1.0})
    with pytest.warns(RangeWarning, match="T_dp is NaN"):
        assert np.isnan(pure.state(T=300.0, p=5e6, RH=0.2).T_dp)
    assert pure.state(T=300.0, p=5e6, T_dp=275.0, errors="nan").status == "dry_gas_condenses"


def test_a_gas_too_dense_for_best_estimate():
    model = get_model("best_estimate", composition={"CO2": 1.0})
    status = model.state(T=320.0, p=[5e6, 8e6, 2e7], RH=1.0, errors="nan").status
    assert list(status) == ["ok", "dry_gas_too_dense", "dry_gas_too_dense"]
    with pytest.raises(StateError, match="too dense"):
        model.state(T=320.0, p=1e7, W=0.0)


@pytest.mark.parametrize("name", WITH_COMPOSITION)
@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"ideal_gas": "iapws"}, "ideal_gas='iapws' contradicts"),
        ({"ideal_gas": "coban"}, "ideal_gas='coban' contradicts"),
        ({"equation": "rp1485"}, "equation='rp1485' contradicts"),
        ({"enhancement": "greenspan"}, "enhancement='greenspan' contradicts"),
        ({"transport": "wilke"}, "transport='wilke' contradicts"),
        ({"air_molar_mass": 0.029}, "air_molar_mass=0.029 contradicts"),
        ({"composition": {"Xx": 1.0}}, "Unknown gas 'Xx'"),
        ({"composition": {"N2": 0.7, "O2": 0.2}}, "sum to 0.9"),
        ({"composition": {"N2": 0.9, "H2O": 0.1}}, "give the water to state"),
    ],
)
def test_a_composition_that_cannot_be_is_refused(name, options, words):
    with pytest.raises((ModelError, KeyError), match=words):
        get_model(name, **{"composition": {"CO2": 1.0}} | options)
