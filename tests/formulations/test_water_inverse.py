"""Water from (p, h), (p, s), (T, s) and (h, s)."""

import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI
from support import check_values, largest

from eos_models import StateError
from eos_models.water import get_water

NAMES, PAIRS = ["if97", "iapws95", "keenan1969"], ["ph", "ps", "Ts", "hs"]
IF97 = get_water("if97")


def back(water, state, pair, errors="raise"):
    return water.state(**{name: getattr(state, name) for name in pair}, errors=errors)


@pytest.mark.parametrize("pair", ["ph", "ps", "hs"])
def test_the_test_states_of_if97s_backward_equations(pair):
    rows = [row for row in check_values("if97_inverse") if row["given"] == pair]
    p, h, s, T, v, quality = (
        np.array([float(row[name] or "nan") for row in rows])
        for name in ("p_MPa", "h_kJ_per_kg", "s_kJ_per_kg_K", "T_K", "v_m3_per_kg", "quality")
    )
    given = {"p": p * 1e6, "h": h * 1e3, "s": s * 1e3}
    state = IF97.state(**{name: given[name] for name in pair})
    for found, expected in ((state.T, T), (state.p, given["p"]), (state.v, v)):
        assert found == pytest.approx(expected, rel=1e-8)
    assert state.quality == pytest.approx(quality, abs=1e-9, nan_ok=True)


@pytest.mark.parametrize("name", NAMES)
def test_a_pair_leads_back_to_the_state_that_it_came_from(name):
    water, rng, n = get_water(name), np.random.default_rng(3), 40
    T_c, hottest = water.critical_temperature, water.T_range[1]
    # Where Keenan's equations overlap is tested below.
    line = np.append(rng.uniform(330.0, 646.0, n), T_c - np.geomspace(0.3, 1.0, 5))
    beside = 1.0 + rng.choice([-1, 1], len(line)) * 10 ** rng.uniform(-7, -1, len(line))
    groups = (
        water.state(T=rng.uniform(280.0, hottest, n), p=np.geomspace(1.0, 5e7, n)),
        water.state(T=rng.uniform(280.0, 900.0, n), p=rng.uniform(1e5, water.p_max, n)),
        water.state(T=rng.uniform(620.0, 680.0, n), p=rng.uniform(1.6e7, 3e7, n)),
        water.state(T=T_c + rng.uniform(0.0, 0.3, n), p=rng.uniform(2.2e7, 2.22e7, n)),
        water.state(T=line, p=water.saturation_pressure(line) * beside),
        water.state(T=line, quality=rng.choice([0.0, 1.0], len(line))),
        water.state(T=np.linspace(273.16, 646.5, n), quality=rng.uniform(0.01, 1.0, n)),
    )
    state = pd.concat([group.to_frame() for group in groups], ignore_index=True)
    for pair in PAIRS:
        found = water.state(**{name: state[name] for name in pair})
        assert largest(found.T - state["T"]) < 1e-6
        assert largest(found.v / state.v - 1.0) < 1e-6
        wet = np.isfinite(state.quality)
        assert largest((found.quality - state.quality)[wet]) < 1e-6


def test_iapws95_expands_steam_as_coolprop_does():
    p, s = np.geomspace(5e3, 3e7, 12), 6200.0
    state = get_water("iapws95").state(p=p, s=s)
    assert state.h == pytest.approx(PropsSI("H", "P", p, "S", s, "Water"), rel=1e-8)
    assert state.T == pytest.approx(PropsSI("T", "P", p, "S", s, "Water"), rel=1e-8)


@pytest.mark.parametrize(
    ("name", "T", "p", "pair", "cause"),
    [
        ("iapws95", 275.0, 1e6, "Ts", "Below 277 K"),
        ("if97", 1073.15, 1e7, "ph", "overlap"),
        ("keenan1969", 290.0, 1919.2, "hs", "overlap"),
    ],
)
def test_a_pair_with_several_states_lists_them(name, T, p, pair, cause):
    water = get_water(name)
    state = water.state(T=T, p=p)
    with pytest.raises(StateError, match=rf"no single state.*T = {T:g} K.*{cause}"):
        back(water, state, pair)
    assert np.isnan(back(water, state, pair, "nan").v)


def test_saturated_liquid_is_never_taken_for_another_state():
    water = get_water("keenan1969")
    state = water.state(T=np.linspace(274.0, 340.0, 100), quality=0.0)
    found = back(water, state, "hs", "nan").T
    assert np.isfinite(found).any() and not np.any(abs(found - state.T) > 1e-6)


def test_a_pair_between_two_regions_is_refused():
    below, above = (IF97.state(T=T, p=5e7).h for T in (1073.15, 1073.15 + 1e-9))
    assert above > below + 1.0
    with pytest.raises(StateError, match="gap between two"):
        IF97.state(p=5e7, h=(below + above) / 2)


@pytest.mark.parametrize(
    "inputs",
    [
        {"p": 1e5, "h": -1e6},
        {"p": 2e8, "s": 3e3},
        {"p": -1.0, "h": 3e6},
        {"T": 300.0, "s": -500.0},
        {"h": 1e5, "s": 8e3},
        {"h": np.inf, "s": 8e3},
    ],
)
def test_a_pair_with_no_state_is_refused(inputs):
    with pytest.raises(StateError, match=r"has no state for .* It covers"):
        IF97.state(**inputs)


def test_liquid_stays_liquid_where_region_3_begins():
    rho = IF97.state(T=[623.15, np.nextafter(623.15, 700.0)], quality=0.0).rho
    assert rho == pytest.approx(PropsSI("D", "T", 623.15, "Q", 0, "Water"), rel=1e-4)
