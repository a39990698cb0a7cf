import pickle
import tracemalloc

import dask.array
import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr

from eos_models import QUANTITIES, StateError, get_model

AIR = get_model("hyland_wexler")


def test_inputs_broadcast_and_an_index_carries_through():
    assert AIR.state(T=np.full((3, 1), 300.0), p=1e5, RH=[0.1, 0.2]).T_wb.shape == (3, 2)
    frame = AIR.state(T=pd.Series([290.0, 300.0], ["a", "b"]), p=1e5, RH=0.5).to_frame(["W", "h"])
    assert (list(frame.index), list(frame)) == (["a", "b"], ["W", "h"])


def test_a_state_does_not_change_with_its_inputs():
    T = np.array([290.0, 300.0])
    state = AIR.state(T=T, p=1e5, RH=0.5)
    T[:] = 350.0
    assert list(state.T) == [290.0, 300.0]
    assert np.array_equal(pickle.loads(pickle.dumps(state)).T_wb, state.T_wb)


def test_properties_are_the_same_read_together_or_alone(extrapolating):
    given = {
        "T": [260.0, 300.0, 300.0, 350.0],
        "p": [1e5, 1e6, -1.0, 2e5],
        "W": [0.01, 0.0, 0.0, 0.1],
    }
    options = {"supersaturated": "fog", "errors": "nan"}
    together = AIR.state(**given, **options).to_frame(list(QUANTITIES))
    assert list(together.cp.isna()) == [False, False, True, False]
    for name in QUANTITIES:
        np.testing.assert_array_equal(together[name], AIR.state(**given, **options)[name], name)


def test_definitions():
    s = AIR.state(T=330.0, p=3e5, RH=0.7)
    assert s.q == pytest.approx(s.W / (1 + s.W))
    assert s.rho == pytest.approx((1 + s.W) / s.v)
    assert s.u == pytest.approx(s.h - s.p * s.v)
    assert s.h_ha == pytest.approx(s.h / (1 + s.W))
    assert s.degree_of_saturation == pytest.approx(s.W / s.W_sat)
    assert s.prandtl == pytest.approx(s.viscosity * s.cp_ha / s.conductivity)
    assert s.schmidt == pytest.approx(s.viscosity / (s.rho * s.diffusivity))
    for name in ("x_w", "q", "p_w", "degree_of_saturation"):
        assert AIR.state(T=330.0, p=3e5, **{name: s[name]}).RH == pytest.approx(0.7)


def test_supercooled_water():
    # Murphy and Koop (2005): 125.5 Pa over liquid and 103.2 Pa over ice, at -20 C.
    for phase, p_ws in (("liquid", 125.5), ("ice", 103.25)):
        state = AIR.state(T=253.15, p=1e5, RH=1.0, below_freezing=phase)
        assert state.p_w / state.enhancement_factor == pytest.approx(p_ws, rel=1.5e-3)


@pytest.mark.parametrize(
    ("name", "choice", "h"),
    [("iapws_humid_air", "fog", 58003.0), ("rp1485", "metastable", 70842.0)],
)
def test_supersaturated_enthalpy(name, choice, h):
    state = get_model(name).state(T=293.15, p=101325.0, W=0.02, supersaturated=choice)
    assert state.h == pytest.approx(h, abs=1.0)


@pytest.mark.parametrize("name", ["h", "s", "v"])
def test_fog_solves_from_its_totals(name):
    fog = AIR.state(T=np.array([250.0, 272.0, 275.0, 300.0]), p=1e5, W=0.03, supersaturated="fog")
    assert fog.condensate == pytest.approx(0.03 - fog.W_sat)
    back = AIR.state(p=1e5, W=0.03, supersaturated="fog", **{name: fog[name]})
    assert back.T == pytest.approx(fog.T, abs=1e-5)


def test_fog_melts_at_the_triple_point():
    ice, liquid = AIR.state(T=np.array([273.1599, 273.1601]), p=1e5, W=0.02, supersaturated="fog").h
    assert AIR.state(h=(ice + liquid) / 2, p=1e5, W=0.02, supersaturated="fog").T == 273.16


def test_pint_quantities():
    q = pint.UnitRegistry().Quantity
    state = AIR.state(T=q(77.0, "degF"), p=q(1, "atm"), RH=q(50, "percent"))
    assert state.h == pytest.approx(AIR.state(T=298.15, p=101325.0, RH=0.5).h)
    with pytest.raises(StateError, match="does not convert"):
        AIR.state(T=q(3, "m"), p=1e5, RH=0.5)


def test_xarray_keeps_dimensions_and_coordinates():
    T = xr.DataArray([290.0, 300.0], {"time": [10, 20]})
    RH = xr.DataArray([0.2, 0.5, 0.8], {"site": ["a", "b", "c"]})
    data = AIR.state(T=T, p=1e5, RH=RH).to_xarray(["h", "status"])
    assert data.h.sel(time=20, site="b") == pytest.approx(AIR.state(T=300.0, p=1e5, RH=0.5).h)
    assert data.h.attrs["units"] == "J/kg"
    in_celsius = (T - 273.15).assign_attrs(units="degC")
    assert AIR.state(T=in_celsius, p=1e5, RH=RH).h.values == pytest.approx(data.h.values)


def test_dask_stays_lazy():
    computed = []

    def noted(block):
        computed.append(block.size)
        return block

    lazy = dask.array.linspace(280.0, 320.0, 10, chunks=5).map_blocks(noted, meta=np.array([]))
    data = AIR.state(T=xr.DataArray(lazy, dims="time"), p=1e5, RH=0.5).to_xarray(["T_wb", "h"])
    assert not computed
    assert data.T_wb.values == pytest.approx(
        AIR.state(T=np.linspace(280.0, 320.0, 10), p=1e5, RH=0.5).T_wb
    )


def test_peak_memory_for_one_output():
    T, p, RH = (np.linspace(a, b, 500_000) for a, b in ((275.0, 330.0), (8e4, 1e6), (0.0, 1.0)))
    _ = AIR.state(T=T[:9], p=p[:9], RH=RH[:9]).T_wb
    tracemalloc.start()
    _ = AIR.state(T=T, p=p, RH=RH).T_wb
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak / len(T) < 120
