"""What every registered model must do, plugins included, on both back ends."""

import copy
import pickle
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import combinations

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from support import largest

from eos_models import QUANTITIES, HelmholtzModel, available_models
from eos_models.registry.lookup import resolve_model

pytestmark = pytest.mark.usefixtures("extrapolating", "backend")

INPUTS = ("T", "RH", "W", "T_dp", "T_wb", "h", "s", "v")
PAIRS = [pair for pair in combinations(INPUTS, 2) if pair != ("W", "T_dp")]
VARIANTS = (
    "peng_robinson_mixture(steam='if97')",
    "peng_robinson_mixture(steam='dalton')",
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


@pytest.fixture(
    params=[
        pytest.param(label, marks=pytest.mark.xdist_group(label))
        for label in (*available_models(), *VARIANTS, SecondVirial.name)
    ]
)
def air(request):
    return model_of(request.param)


def sample(air, seed, count=120, hottest=473.0, densest=5e6):
    """States all over the stated range, many of them near freezing, dry or saturated."""
    rng = np.random.default_rng(seed)
    low, high = max(air.T_range[0], 220.0), min(air.T_range[1], hottest)
    T = np.where(
        rng.random(count) < 0.25, rng.uniform(271.0, 285.0, count), rng.uniform(low, high, count)
    )
    p = np.exp(
        rng.uniform(np.log(max(air.p_range[0], 1e4)), np.log(min(air.p_range[1], densest)), count)
    )
    share = rng.choice([0.0, 1.0, np.nan], count, p=[0.1, 0.15, 0.75])
    share = np.where(np.isnan(share), rng.uniform(0.01, 1.0, count), share)
    RH = share * np.fmin(air.state(T=T, p=p, x_w=0.9, errors="nan").RH, 1.0)
    state = air.state(T=T, p=p, RH=RH, errors="nan")
    # Near water's critical point a dense gas may have no saturated state. It must have a drier one.
    unsaturable = (state.status == "no_solution") & (T > 580.0) & (p > 1.5e7)
    if unsaturable.any():
        return air.state(T=T, p=p, x_w=np.where(unsaturable, 0.2 * share, state.x_w))
    return air.state(T=T, p=p, RH=RH)


def is_corner(state, pair):
    """Where docs/quantities.md says that a pair need not single the state out."""
    dry = state.W == 0.0
    near_freezing = abs(state.T_wb - 273.16) < 1.5
    corners = {
        ("RH", "W"): dry,
        ("T_wb", "h"): near_freezing,
        ("T_wb", "s"): (state.T_wb < 275.0) | (state.RH > 0.97),
        ("h", "s"): (state.RH > 0.9) & (state.T < 300.0),
    }
    # Ice holds a little more vapour than liquid at the triple point, so the two overlap.
    overlap = (abs(state.T - 273.16) < 0.2) | (abs(state.T_dp - 273.16) < 0.2)
    return corners.get(pair, False) | overlap | (dry & ("T_dp" in pair))


def test_every_pair_returns_to_its_state(air):
    state = sample(air, 0, 240)
    for pair in PAIRS:
        back = air.state(p=state.p, errors="nan", **{name: state[name] for name in pair})
        same = (abs(back.T - state.T) < 1e-4) & (abs(back.x_w - state.x_w) < 1e-7)
        wrong = ~same & ~is_corner(state, pair)
        assert not wrong.any(), (
            pair,
            state.to_frame(["T", "p", "RH", "T_wb"])[wrong],
            back.status[wrong],
        )


def test_in_a_corner_an_answer_still_has_the_given_inputs(air):
    state = sample(air, 1, 400)
    for pair in (("T_wb", "h"), ("T_wb", "s"), ("h", "s"), ("RH", "T_dp")):
        back = air.state(p=state.p, errors="nan", **{name: state[name] for name in pair})
        solved = (
            np.isfinite(back.T) & (abs(back.T_wb - 273.16) > 1.5) & (abs(back.T - 273.16) > 0.2)
        )
        again = air.state(T=back.T[solved], p=back.p[solved], x_w=back.x_w[solved])
        for name in pair:
            assert again[name] == pytest.approx(
                state[name][solved], rel=1e-6, abs=1e-3 * (name in "hs")
            )


def test_thermodynamic_identities(air):
    state = sample(air, 2, 2000, hottest=np.inf, densest=np.inf)
    T, p, x_w = state.T, state.p, state.x_w

    def slope(name, dT, dp):
        up, down = (
            air.state(T=T + k * dT, p=p + k * dp, x_w=x_w, supersaturated="metastable")
            for k in (1, -1)
        )
        return (up[name] - down[name]) / (2 * (dT + dp))

    h_T = slope("h", 1e-3, 0.0)
    assert largest(state.cp / h_T - 1) < 1e-6
    assert largest(T * slope("s", 1e-3, 0.0) / h_T - 1) < air.consistency_tolerance
    assert (
        largest(slope("s", 0.0, 1e-5 * p) / slope("v", 1e-3, 0.0) + 1) < air.consistency_tolerance
    )


def test_ideal_gas_limit(air):
    T = np.linspace(275.0, 370.0, 5)
    thin = air.state(T=T, p=0.01, W=0.0)
    # Some formulations mix gas constants of different years, which differ by up to 6e-6.
    assert thin.Z == pytest.approx(1.0, abs=6e-6)
    assert thin.cp - thin.cv == pytest.approx(air.gas_constant / air.air_molar_mass, rel=6e-6)
    assert air.state(T=T, p=0.02, W=0.0).h == pytest.approx(thin.h, abs=1e-3)


def test_zero_of_enthalpy_and_entropy(air):
    dry = air.state(T=273.15, p=101325.0, W=0.0)
    assert abs(dry.h) < 0.02
    assert abs(dry.s) < 0.02
    # IAPWS-95: the perfect vapour at the triple point, counted from the liquid there. It is taken
    # from a thin one, so that an error in a model's real steam is not one in its zero.
    vapour = air.state(T=273.16, p=1.0, x_w=1.0)
    h, s = (PropsSI(name, "T", 273.16, "P|gas", 1.0, "Water") for name in "HS")
    ours, theirs = air.gas_constant / air.water_molar_mass, 461.51805
    assert vapour.h_ha == pytest.approx(h, rel=4e-4)
    assert vapour.s_ha - ours * np.log(611.0) == pytest.approx(s - theirs * np.log(611.0), rel=4e-4)


def test_floats_and_arrays_agree(air):
    states = sample(air, 3, 12)
    for i in range(12):
        one = air.state(T=float(states.T[i]), p=float(states.p[i]), RH=float(states.RH[i]))
        assert one.status == states.status[i]
        for name in QUANTITIES:
            assert type(one[name]) is float
            assert one[name] == pytest.approx(states[name][i], rel=1e-8, nan_ok=True), name


def test_pickles_and_cannot_be_changed(air):
    twin = pickle.loads(pickle.dumps(air))
    assert twin == air == copy.deepcopy(air)
    assert twin.state(T=300.0, p=1e5, RH=0.5).h == air.state(T=300.0, p=1e5, RH=0.5).h
    with pytest.raises(AttributeError, match="immutable"):
        air.T_range = (1.0, 2.0)


def test_threads_share_a_model(air):
    def wet_bulb(RH):
        return air.state(T=np.linspace(280.0, 350.0, 500), p=1e5, RH=RH).T_wb

    humidities = np.linspace(0.1, 0.9, 8)
    with ThreadPoolExecutor(4) as pool:
        assert np.array_equal(list(pool.map(wet_bulb, humidities)), list(map(wet_bulb, humidities)))


def test_dew_point_wet_bulb_and_dry_bulb_are_in_order(air):
    state = sample(air, 4)
    warm = (state.T_dp > 273.16) & (state.RH > 0.0)
    assert np.all(state.T_dp[warm] <= state.T_wb[warm] + 1e-6)
    assert np.all(state.T_wb <= state.T + 1e-6)
