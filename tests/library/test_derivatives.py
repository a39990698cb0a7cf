"""`derivative` and `uncertainty`, against differences, HAPropsSI and Monte Carlo."""

from itertools import combinations, product

import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from CoolProp.CoolProp import HAPropsSI

from eos_models import (
    QUANTITIES,
    PiecewiseModel,
    StateError,
    available_models,
    correlations,
    get_model,
)
from eos_models.parts import SaturationCurve
from eos_models.solvers.inputs import COMPOSITIONS, LINES, RELATIVE
from eos_models.states.state import solved_of

pytestmark = pytest.mark.usefixtures("extrapolating")
AIR, RP1485 = get_model("hyland_wexler"), get_model("rp1485")
ORDER = ("T", *COMPOSITIONS, *RELATIVE, *LINES)
PAIRS = [pair for pair in combinations(ORDER, 2) if not set(pair) <= set(COMPOSITIONS)]
STATES = {"T": [262.0, 300.0, 350.0], "p": [8e4, 1e5, 2e6], "RH": [0.6, 0.4, 0.8]}


def assert_as_differences(model, given, outputs=tuple(QUANTITIES), step=1e-7, **options):
    """Each input is moved both ways, and the states are solved again."""
    state = model.state(**given, **options)
    slopes = solved_of(state).slopes({name: state[name] for name in outputs})
    signs = np.kron(np.eye(3), [[1.0], [-1.0]])
    moved = {n: np.outer(1.0 + step * signs[:, i], x) for i, (n, x) in enumerate(given.items())}
    nearby = model.state(**moved, **options)
    for output, (i, name) in product(outputs, enumerate(given)):
        up, down = nearby[output][2 * i : 2 * i + 2]
        change = slopes[output][name] * 2.0 * step * np.array(given[name])
        allowed = 1e-4 * abs(up - down) + 1e-4 * step * abs(up)
        assert np.all(abs(change - (up - down)) <= allowed), (list(given), output, name)


def test_every_pair_of_inputs():
    state = AIR.state(**STATES)
    for pair in PAIRS:
        given = {name: state[name] for name in ("p", *pair)}
        assert_as_differences(AIR, given, ("T", "W", "RH", "rho"))


@pytest.mark.parametrize("options", [{}, {"below_freezing": "liquid"}])
def test_every_output(options):
    assert_as_differences(AIR, STATES, **options)


@pytest.mark.parametrize("name", available_models())
def test_every_model(name):
    """The gas's slopes in p, T and water content, at dry air too."""
    model = get_model(name)
    state, wetter = (model.state(T=300.0, p=1e5, x_w=np.array([0.0, 0.01]) + d) for d in (0, 1e-7))
    slope = (wetter.rho - state.rho) / 1e-7
    assert state.derivative("rho", "x_w") == pytest.approx(slope, rel=1e-5)
    assert_as_differences(model, {"T": [300.0] * 2, "p": [1e5, 2e5], "W": [0.01] * 2}, ["rho"])


def test_fog_and_metastable_vapour():
    vapour = AIR.state(T=[260.0, 290.0], p=1e5, RH=1.5, supersaturated="metastable")
    fog = AIR.state(T=vapour.T, p=1e5, W=vapour.W, supersaturated="fog")
    outputs = ("T", "T_dp", "T_wb", "RH", "W", "x_w", "h", "s", "rho", "condensate")
    for pair in (("T", "RH"), ("T", "T_dp"), ("q", "h"), ("p_w", "s")):
        given = {name: (fog if name in "hs" else vapour)[name] for name in ("p", *pair)}
        assert_as_differences(AIR, given, outputs, supersaturated="fog")
    given = {name: vapour[name] for name in STATES}
    assert_as_differences(AIR, given, outputs, supersaturated="metastable")
    melting = {"p": [1e5] * 2, "W": [0.01] * 2, "h": [8e3, 9e3]}
    assert list(AIR.state(**melting, supersaturated="fog").T) == [273.16] * 2
    assert_as_differences(AIR, melting, outputs, supersaturated="fog")


KEYS = {"T": "T", "p": "P", "RH": "R", "W": "W", "T_dp": "D", "T_wb": "B", "h": "H", "v": "V"}


@pytest.mark.parametrize(
    ("T", "RH", "side_T", "side_RH"),
    [
        (298.15, 0.5, 1, 1),
        (298.15, 0.0, 1, 1),
        (298.15, 1.0, 1, -1),
        (273.16 + 1e-9, 0.5, 1, 1),
        (273.16 - 1e-9, 0.5, -1, 1),
    ],
)
def test_against_one_sided_differences_of_hapropssi(T, RH, side_T, side_RH):
    given = {"T": T, "p": 1e5, "RH": RH}
    state = RP1485.state(**given)
    steps = {"T": 0.1 * side_T, "p": 300.0, "RH": 0.005 * side_RH}
    for output, name in product(("W", "h", "v", "T_wb", "T_dp")[: 4 + (RH > 0)], steps):
        points = [given | {name: given[name] + i * steps[name]} for i in range(3)]
        a, b, c = (HAPropsSI(KEYS[output], "T", s["T"], "P", s["p"], "R", s["RH"]) for s in points)
        expected = (4.0 * b - 3.0 * a - c) / (2.0 * steps[name])
        noise = 1e-9 * abs(a / steps[name])
        found = state.derivative(output, name)
        assert found == pytest.approx(expected, rel=5e-4, abs=noise), (output, name)


def test_the_ends_of_the_domain():
    dry = AIR.state(T=300.0, p=1e5, RH=0.0)
    assert dry.derivative("s", "RH") == np.inf  # The entropy of mixing, -R x ln x.
    assert dry.derivative("s", "T") == pytest.approx(dry.cp / 300.0, rel=1e-5)
    assert dry.uncertainty("s", T=0.1, RH=0.0) == pytest.approx(0.1 * dry.cp / 300.0, rel=1e-5)
    assert np.isnan([dry.derivative("T_dp", "T"), dry.uncertainty("T_dp", T=0.0)]).all()
    hot = get_model("ideal_gas").state(T=700.0, p=1e5, RH=0.0)
    assert hot.derivative("rho", "T") == pytest.approx(-hot.rho / 700.0)
    wet = AIR.state(T=300.0, p=1e5, RH=1.0)
    assert wet.derivative("degree_of_saturation", "RH") == pytest.approx(1.0 / (1.0 - wet.x_w))
    assert AIR.state(p=1e5, x_w=0.01).derivative("p_w", "p") == pytest.approx(0.01)
    steam = AIR.state(T=460.0, p=[[1e5], [3e5], [7e5]], x_w=[1.0, 1.0 - 1e-4])
    for bulb in ("T_dp", "T_wb"):
        slope = (steam[bulb][:, 0] - steam[bulb][:, 1]) / 1e-4
        assert steam.derivative(bulb, "x_w")[:, 0] == pytest.approx(slope, rel=2e-4)
    refused = AIR.state(T=300.0, p=1e5, RH=[0.5, 2.0, np.nan], errors="nan")
    assert np.array_equal(refused.derivative("T", "T"), [1.0, np.nan, np.nan], equal_nan=True)


def test_a_dew_point_in_the_step_from_ice_to_liquid_does_not_move():
    curve = SaturationCurve(correlations.iapws_liquid, correlations.lampinen_33)
    model = get_model("ideal_gas", saturation_curve=curve)
    ice, liquid = model.state(T=[273.16 - 1e-9, 273.16], p=1e5, RH=1.0).x_w
    state = model.state(T=290.0, p=1e5, x_w=(ice + liquid) / 2)
    assert (state.T_dp, state.derivative("T_dp", "x_w")) == (273.16, 0.0)


def test_a_piecewise_model_takes_each_slope_from_its_member():
    rows = {"p_min": [1e4, 1e6], "p_max": [1e6, 5e6], "model": ["ideal_gas", "hyland_wexler"]}
    state = PiecewiseModel(pd.DataFrame(rows)).state(T=300.0, p=[1e6, 2e6, 9e6], W=0, errors="nan")
    real = AIR.state(T=300.0, p=2e6, W=0.0).derivative("rho", "p")
    expected = [state.rho[0] / 1e6, real, np.nan]
    assert state.derivative("rho", "p") == pytest.approx(expected, nan_ok=True)


def test_uncertainty_against_monte_carlo():
    given, spread = {"T": 298.15, "p": 101325.0, "RH": 0.5}, {"T": 0.2, "p": 300.0, "RH": 0.01}
    rng, state = np.random.default_rng(0), RP1485.state(**given)
    samples = RP1485.state(**{name: rng.normal(given[name], spread[name], 50000) for name in given})
    for output in ("T_dp", "T_wb", "W", "h", "rho"):
        expected = np.std(samples[output])  # Itself known to 0.3 %.
        assert state.uncertainty(output, **spread) == pytest.approx(expected, rel=0.01)


def test_an_uncertainty_is_a_difference_in_any_unit():
    Q, state = pint.Quantity, AIR.state(T=300.0, p=1e5, RH=0.5)
    for u in (Q(0.5, "degC"), Q(0.9, "degF"), Q(0.9, "delta_degF"), Q(500.0, "mK")):
        assert state.uncertainty("T", T=u) == pytest.approx(0.5)
    for u, unit in ((0.5, "degC"), (0.9, "degF"), (0.5, "delta_degC"), (0.5, "K")):
        found = state.uncertainty("T", T=xr.DataArray(u, attrs={"units": unit}))
        assert float(found) == pytest.approx(0.5)
    assert state.uncertainty("RH", RH=Q(2.0, "percent")) == pytest.approx(0.02)


@pytest.mark.parametrize("chunks", [None, 1])
def test_labels_are_aligned_and_kept(chunks):
    T = xr.DataArray([290.0, 300.0], {"site": ["a", "b"]}, "site")
    state = AIR.state(T=T.chunk(chunks) if chunks else T, p=1e5, RH=0.5)
    slope = state.derivative("h", "T")
    assert (slope.name, slope.units, bool(slope.chunks)) == ("dh_dT", "(J/kg)/K", bool(chunks))
    u = state.uncertainty("h", T=xr.DataArray([0.1, 0.2, 0.3], dims="sensor"))
    alone = AIR.state(T=300.0, p=1e5, RH=0.5).uncertainty("h", T=0.3)
    assert (u.name, float(u.sel(site="b")[2])) == ("u_h", pytest.approx(alone))
    with pytest.raises(StateError, match="different coordinates"):
        state.uncertainty("h", T=0.001 * T[::-1])


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({}, "at least one of p, T, RH"),
        ({"T": None}, "at least one"),
        ({"W": 0.001}, "W is not an input here"),
        ({"rh": 0.02}, "Did you mean 'RH'"),
        ({"T": -0.1}, "not negative"),
        ({"T": np.inf}, "finite"),
        ({"RH": 2.0}, "looks like percent"),
        ({"T": "0.1"}, "not text"),
        ({"T": [0.1, 0.2, 0.3]}, "do not broadcast"),
        ({"T": pd.Series([0.1, 0.2], ["b", "a"])}, "different indexes"),
    ],
)
def test_bad_uncertainties(inputs, words):
    state = AIR.state(T=pd.Series([290.0, 300.0], ["a", "b"]), p=1e5, RH=0.5)
    with pytest.raises(ValueError, match=words):
        state.uncertainty("T_dp", **inputs)
