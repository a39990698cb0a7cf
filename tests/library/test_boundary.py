"""Every kind of container, through every public function that takes numbers."""

import importlib
import inspect
import re
import warnings
from functools import reduce

import dask
import dask.array
import numpy as np
import pandas as pd
import pint
import pytest
import released
import xarray as xr
from CoolProp.CoolProp import HAPropsSI
from entry_points import AIR, ENTRIES, EXEMPT, OF_TWO_TEMPERATURES

import validation
from eos_models import StateError, correlations, get_model, processes, units
from eos_models.errors import LabelWarning
from eos_models.water import get_water

pytestmark = pytest.mark.usefixtures("extrapolating")
Q = pint.Quantity
LABELS = ["a", "b"]
# For each SI unit another: as CF, Pint and astropy write it, with its size and its zero in SI.
OTHER = {
    "K": ("degC", "degC", "deg_C", 1.0, 273.15),
    "Pa": ("hPa", "hPa", "hPa", 100.0, 0.0),
    "1": ("%", "percent", "%", 0.01, 0.0),
    "kg/kg": ("g kg**-1", "g/kg", "g/kg", 1e-3, 0.0),
    "mol/mol": ("ppbv", "nmol/mol", "nmol/mol", 1e-9, 0.0),
    "J/kg": ("kJ kg-1", "kJ/kg", "kJ/kg", 1e3, 0.0),
    "J/(kg K)": ("kJ kg-1 K-1", "kJ/(kg K)", "kJ/(kg K)", 1e3, 0.0),
    "m3/kg": ("cm3 g-1", "cm**3/g", "cm3/g", 1e-3, 0.0),
    "kg/m3": ("g m-3", "g/m**3", "g/m3", 1e-3, 0.0),
    "m": ("km", "km", "km", 1e3, 0.0),
    "m/s": ("km h-1", "km/hour", "km/h", 1 / 3.6, 0.0),
    "W": ("kW", "kW", "kW", 1e3, 0.0),
    "kg/s": ("kg h-1", "kg/hour", "kg/h", 1 / 3600, 0.0),
}


def labelled(values, labels=LABELS, **attrs):
    return xr.DataArray(values, {"site": labels}, "site", attrs=attrs)


def indexed(values, labels=LABELS, **attrs):
    series = pd.Series(values, labels)
    series.attrs = attrs
    return series


def in_astropy(values, unit):
    from astropy.units import Unit  # Slow to import, and only one worker needs it.

    return values * Unit(unit)


PLAIN = {
    "list": list,
    "tuple": tuple,
    "objects": lambda v: np.array(v, object),
    "Series": indexed,
    "nullable": lambda v: indexed(v).astype("Float64"),
    "DataArray": labelled,
}
WITH_UNITS = {
    "Pint": lambda v, cf, pint, astro: Q(v, pint),
    "list of Pint": lambda v, cf, pint, astro: [Q(x, pint) for x in v],
    "astropy": lambda v, cf, pint, astro: in_astropy(v, astro),
    "DataArray attribute": lambda v, cf, pint, astro: labelled(v, units=cf),
    "DataArray of Pint": lambda v, cf, pint, astro: labelled(Q(v, pint)),
    "Dask attribute": lambda v, cf, pint, astro: labelled(v, units=cf).chunk(1),
    "Series attribute": lambda v, cf, pint, astro: indexed(v, units=cf),
}
WRONG_UNITS = {
    "unknown": lambda v: labelled(v, units="furlong per fortnight of x"),
    "unknown on a Series": lambda v: indexed(v, units="whatever"),
    "Pint, of another kind": lambda v: Q(v, "ampere"),
    "astropy, of another kind": lambda v: in_astropy(v, "A"),
    "packed": lambda v: labelled(v, scale_factor=0.1),
}
FIRST_MISSING = {
    "masked": lambda v: np.ma.array(v, mask=[True, False]),
    "list of masked": lambda v: [np.ma.array(v[0], mask=True), np.ma.array(v[1])],
    "None": lambda v: [None, v[1]],
    "NA": lambda v: pd.Series([pd.NA, v[1]], dtype="Float64"),
    "fill value": lambda v: labelled([-9999.0, v[1]], _FillValue=-9999.0),
}


def converted(make, unit, values):
    *spellings, size, zero = OTHER[unit]
    return make((np.array(values) - zero) / size, *spellings)


@pytest.fixture
def without_threads():
    with dask.config.set(scheduler="synchronous"):
        yield


# One class takes the arguments of all correlations, so one with each set of units stands for them.
CORRELATIONS = {
    name: tuple(unit for unit, *_ in entry.arguments.values())
    for name, entry in ENTRIES.items()
    if type(entry.call) is correlations.Correlation
}
ALIKE = CORRELATIONS.keys() - {kind: name for name, kind in CORRELATIONS.items()}.values()


@pytest.mark.parametrize("name", sorted(ALIKE))
def test_a_correlation_converts_each_argument(name):
    call, arguments, *_ = ENTRIES[name]
    expected = call(**{key: np.array(values) for key, (_, *values) in arguments.items()})
    make = WITH_UNITS["DataArray attribute"]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore" if "p_w" in arguments else "error", LabelWarning)
        result = call(**{key: converted(make, u, v) for key, (u, *v) in arguments.items()})
    assert list(result.site) == LABELS
    assert result.values == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("name", [name for name in ENTRIES if name not in ALIKE])
def test_every_container(name, without_threads):
    entry = ENTRIES[name]
    plain = {key: np.array(values) for key, (_, *values) in entry.arguments.items()}
    expected = np.asarray(entry.call(**plain))
    assert expected.shape == (2,) and np.isfinite(expected).all()

    def check(case, given):
        result = entry.call(**plain | given)
        assert np.asarray(result) == pytest.approx(expected, rel=1e-9), case
        if entry.keeps_labels and any(isinstance(v, xr.DataArray) for v in given.values()):
            assert list(result.site) == LABELS, case
            assert (result.chunks is not None) == case.startswith("Dask"), case

    for case, make in PLAIN.items():
        check(case, {key: make(values) for key, values in plain.items()})
    with warnings.catch_warnings():
        # A vapour pressure of 390 hPa is rarer than a stale label on 390 Pa, and is remarked on.
        warnings.simplefilter("ignore" if "p_w" in plain else "error", LabelWarning)
        for case, make in WITH_UNITS.items():
            check(case, {key: converted(make, u, v) for key, (u, *v) in entry.arguments.items()})
    for key, values in plain.items():
        for make in WRONG_UNITS.values():
            with pytest.raises(StateError, match=r"unit|convert|packed"):
                entry.call(**plain | {key: make(values)})
        for make in (indexed, labelled) * (len(plain) > 1):
            given = {other: make(v) for other, v in plain.items()}
            with pytest.raises(StateError, match=r"different (indexes|coordinates)"):
                entry.call(**given | {key: make(values[::-1], LABELS[::-1])})
    key = next(iter(plain))
    for case, make in FIRST_MISSING.items():
        if entry.takes_missing:
            result = np.asarray(entry.call(**plain | {key: make(plain[key])}))
            assert result == pytest.approx([np.nan, expected[1]], rel=1e-9, nan_ok=True), case
        else:
            with pytest.raises(StateError, match="NaN"):
                entry.call(**plain | {key: make(plain[key])})


@pytest.mark.parametrize("name", OF_TWO_TEMPERATURES)
def test_units_of_a_range(name):
    call, T = OF_TWO_TEMPERATURES[name], np.array([280.0, 300.0])
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "From .* Pa|T was converted")
        expected = np.asarray(call(T))
        for case in ("Pint", "astropy", "DataArray attribute"):
            result = call(converted(WITH_UNITS[case], "K", T))
            assert np.asarray(result) == pytest.approx(expected, rel=1e-6), case
    with pytest.raises(StateError, match="not understood"):
        call(WRONG_UNITS["unknown"](T))


def test_no_public_function_is_left_out():
    def resolved(name):
        module, _, path = name.partition(":")
        return reduce(getattr, path.split("."), importlib.import_module(module))

    public = {name: resolved(name) for name in released.names()}
    known = [public[name] for name in (*ENTRIES, *OF_TWO_TEMPERATURES, *EXEMPT) if name in public]
    numeric = re.compile(
        r"\b(Numbers|Plain|States|Values|Floats|float|ndarray|ArrayLike|object|Any)\b"
    )
    left_out = [
        name
        for name, value in public.items()
        if (inspect.isfunction(value) or isinstance(value, correlations.Correlation))
        and not any(value is other for other in known)
        and not name.startswith(tuple(key for key in EXEMPT if ":" not in key))
        and any(
            numeric.search(text := str(parameter.annotation)) and "Expr" not in text
            for parameter in inspect.signature(value).parameters.values()
        )
    ]
    assert left_out == []


def one(value, unit):
    return xr.DataArray([value], attrs={"units": unit})


def test_known_values_in_other_units():
    """From CoolProp, and from the standard atmosphere's table."""
    air = get_model("rp1485")
    assert get_water().state(p=1e6, T=one(300.0, "degC")).h.item() == pytest.approx(3051703, abs=1)
    assert correlations.standard_pressure(one(1.5, "km")).item() == pytest.approx(84556, abs=1)
    RH = HAPropsSI("R", "T", 293.15, "P", 1e5, "W", 0.012)
    for unit in ("gram / kilogram", "g kg**-1", "1e-3"):
        assert air.state(T=293.15, p=1e5, W=one(12.0, unit)).RH == pytest.approx(RH, rel=1e-5)
    assert air.state(T=Q(0.01, "degC"), p=1e5, RH=1.0).T == 273.16


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"T": Q(20.0, "delta_degC")}, "not a difference"),
        ({"T": labelled(Q(np.array([290.0, 300.0]), "delta_degC"))}, "not a difference"),
        ({"T": one(290.0, "delta_degC")}, "not understood"),
        ({"RH": Q(5.0, "g/kg")}, "does not convert"),
        ({"RH": None, "W": Q(5.0, "mmol/mol")}, "does not convert"),
        ({"RH": None, "W": one(5.0, "ppbv")}, "not understood"),
        ({"p": one(1.0, "barg")}, "gauge"),
        ({"T": [indexed([290.0, 291.0]), indexed([290.0, 291.0], LABELS[::-1])]}, "indexes"),
        ({"T": labelled([290.0, 300.0]), "RH": np.full((3, 2), 0.5)}, "no dimension names"),
        ({"T": labelled([290.0, 300.0]), "RH": indexed([0.5, 0.6], LABELS[::-1])}, "coordinates"),
        (
            {
                "T": one(290.0, "K").assign_coords(height=2),
                "RH": one(0.5, "1").assign_coords(height=10),
            },
            "height",
        ),
    ],
)
def test_refusals(inputs, words):
    with pytest.raises(StateError, match=words):
        AIR.state(**{"T": 290.0, "p": 1e5, "RH": 0.5} | inputs)


def test_converting_does_not_leave_a_stale_unit():
    kelvins = units.to_si(one(20.0, "degC"), "degC", "T")
    assert AIR.state(T=kelvins, p=1e5, RH=0.5).T.item() == 293.15
    assert AIR.state(T=units.from_si(kelvins, "degF", "T"), p=1e5, RH=0.5).T.item() == 293.15
    for values in (one(20.0, "degF"), Q(20.0, "degC")):
        with pytest.raises(units.UnitError, match="These values"):
            units.to_si(values, "degC", "T")


def test_frames_and_transposed_arrays_are_aligned_or_refused():
    T = pd.DataFrame([[290.0, 295.0], [300.0, 305.0]], LABELS, ["x", "y"])
    by_row = AIR.state(T=T, p=1e5, RH=indexed([0.2, 0.8])).to_frame()
    assert list(by_row.loc["b", "x"][["T", "RH"]]) == [300.0, 0.8]
    assert AIR.state(T=T, p=1e5, RH=indexed([0.2, 0.8], ["x", "y"])).RH[1, 0] == 0.2
    for other in (T[["y", "x"]], T[::-1], T.T):
        with pytest.raises(StateError, match="different indexes"):
            AIR.state(T=T, p=1e5, T_dp=other - 10.0)
    field = xr.DataArray(T.to_numpy(), dims=("row", "column"))
    expected = correlations.rossie_diffusivity(T.to_numpy(), 300.0 * T.to_numpy())
    assert correlations.rossie_diffusivity(field, 300.0 * field.T).values == pytest.approx(expected)
    coil = processes.cool(AIR.state(T=field, p=1e5, RH=0.5), T=field.T - 1.0)
    assert np.array_equal(coil.outlet.T, field - 1.0)


def test_a_dimension_may_be_named_after_a_quantity():
    p = xr.DataArray([1e5, 2e5], {"p": [1e5, 2e5]}, "p")
    T = xr.DataArray([290.0, 300.0], {"T": [16.85, 26.85]}, "T")
    state = AIR.state(p=p, T=T, RH=0.5)
    data, h = state.to_xarray(), AIR.state(p=2e5, T=290.0, RH=0.5).h
    assert [state.h.sel(p=2e5, T=16.85), data.h.sel(p=2e5, T=16.85)] == pytest.approx([h, h])
    assert state.to_frame(["T", "h"]).loc[2e5, 16.85].h == pytest.approx(h)
    assert data.T_value.sel(p=2e5, T=16.85) == 290.0


def test_a_process_keeps_an_index_and_refuses_another():
    inlet = AIR.state(T=indexed([300.0, 310.0]), p=1e5, RH=0.5)
    coil = processes.cool(inlet, T=280.0, mass_flow=indexed([1.0, 100.0]))
    assert list(coil.outlet.to_frame().index) == list(coil.to_frame().index) == LABELS
    alone = processes.cool(AIR.state(T=310.0, p=1e5, RH=0.5), T=280.0, mass_flow=100.0)
    assert coil.to_frame().heat["b"] == pytest.approx(alone.heat)
    with pytest.raises(StateError, match="different indexes"):
        processes.cool(inlet, T=280.0, mass_flow=indexed([1.0, 100.0], LABELS[::-1]))
    assert list(get_water().state(T=indexed([300.0, 400.0]), p=1e6).to_frame().index) == LABELS


def test_a_chain_of_processes_stays_lazy():
    computed = []

    def chain(T, flow):
        coil = processes.cool(AIR.state(T=T, p=1e5, RH=0.7), T=280.0, mass_flow=flow)
        plant = processes.compress(coil.outlet, p=5e5, T_cooler=290.0, mass_flow=flow)
        return processes.inject_water(plant.outlet, T_water=290.0, RH=1.0).outlet.h + plant.work

    T, flow = np.linspace(290.0, 310.0, 4), np.array([1.0, 2.0, 3.0])
    lazy = dask.array.from_array(T, 2).map_blocks(lambda b: computed.append(1) or b, meta=T[:0])
    result = chain(xr.DataArray(lazy, dims="time"), xr.DataArray(flow, dims="fan"))
    assert not computed
    assert result.transpose("time", "fan").values == pytest.approx(chain(T[:, None], flow))


def test_a_dataset_of_states():
    T = labelled([20.0, 30.0], units="degC").assign_coords(p=1e5)
    errors = validation.compare(
        AIR, xr.Dataset({"T": T, "RH": 0.5, "who": labelled(["x", "y"])}), "W"
    )
    assert errors[["state", "who", "T"]].to_numpy().tolist() == [
        ["a", "x", 293.15],
        ["b", "y", 303.15],
    ]


@pytest.mark.parametrize("name", ["q", "W", "x_w", "T_dp", "T_wb", "h", "v"])
def test_the_rounding_of_float32_is_forgiven_but_no_more(name):
    air, T = get_model("rp1485"), np.linspace(275.0, 330.0, 200)
    for RH in (1.0, 0.0)[: 1 + (name in ("T_wb", "h", "v"))]:
        exact = air.state(T=T, p=1e5, RH=RH)[name]
        short = air.state(T=T.astype("f4"), p=np.float32(1e5), **{name: exact.astype("f4")})
        assert short.RH == pytest.approx(RH, abs=3e-4)
    wet, half = (air.state(T=T, p=1e5, RH=RH)[name] for RH in (1.0, 0.5))
    beyond = (wet + 0.003 * (wet - half)).astype("f4")
    assert set(air.state(T=T, p=1e5, errors="nan", **{name: beyond}).status) == {"supersaturated"}
    assert air.state(p=1e5, T=291.0, q=np.float32(0.012872409)).RH == pytest.approx(1.0, abs=2e-7)
