"""Labels that arithmetic has left stale, and numbers of every type and byte order."""

import dask.array
import numpy as np
import pandas as pd
import pint
import pyarrow as pa
import pytest
import xarray as xr
from CoolProp.CoolProp import HAPropsSI as real
from entry_points import AIR, ENTRIES, OF_TWO_TEMPERATURES, ROOM, WATER

from eos_models import ModelError, StateError, get_model, processes, units
from eos_models.boundary.numbers import as_floats
from eos_models.compat import HAPropsSI
from eos_models.errors import LabelWarning

pytestmark = pytest.mark.filterwarnings("error::eos_models.errors.LabelWarning")
Q = pint.Quantity
USUAL = {"T": 298.15, "p": 1e5}


def array(values, units=None, **attrs):
    attrs |= {"units": units} if units else {}
    return xr.DataArray(np.atleast_1d(values), dims="x", attrs=attrs)


def series(values, units):
    result = pd.Series(np.atleast_1d(values))
    result.attrs["units"] = units
    return result


def lazy(values, units):
    return array(values, units).chunk(1)


def state_with(name, value):
    return AIR.state(**USUAL | ({"W": 0.001} if name in USUAL else {}) | {name: value})


@pytest.mark.parametrize("make", [array, series, lazy])
@pytest.mark.parametrize(
    ("name", "si", "unit"),
    [
        ("RH", [0.5, 1.0], "%"),
        ("q", [0.01, 0.0, np.nan], "g/kg"),
        ("p", [101325.0], "hPa"),
        ("p", [8e5], "bar"),
        ("T", [298.15], "degC"),
        ("T", [271.483, 298.15], "degF"),
    ],
)
def test_a_plainly_stale_label_is_refused(make, name, si, unit):
    with pytest.raises(StateError, match=f"{name} has units='{unit}'.*stale"):
        np.asarray(state_with(name, make(si, unit)).h)


STALE = {
    "K": "degC",
    "Pa": "hPa",
    "1": "%",
    "kg/kg": "g/kg",
    "mol/mol": "ppm",
    "J/kg": "kJ/kg",
    "J/(kg K)": "kJ/(kg K)",
    "m3/kg": "cm3/g",
    "kg/m3": "g/cm3",
    "m": "km",
    "W": "kW",
    "kg/s": "kg/h",
}


@pytest.mark.usefixtures("extrapolating")
@pytest.mark.parametrize("name", ENTRIES)
def test_no_function_follows_a_stale_label_in_silence(name):
    entry = ENTRIES[name]
    plain = {key: np.array(values) for key, (_, *values) in entry.arguments.items()}
    for key, (unit, *_) in entry.arguments.items():
        # As arithmetic leaves them: readings in tenths of a degree, plus 273.15.
        si = np.floor(plain[key]) + 0.15 if unit == "K" else plain[key]
        # 0.4 ppm is as ordinary as a mole fraction of 0.4, so nothing could tell them apart.
        if unit in STALE and not (unit == "mol/mol" and si.max() > 0.1):
            with pytest.raises((StateError, LabelWarning), match=r"stale|outside the limits"):
                entry.call(**plain | {key: array(si, STALE[unit])})


@pytest.mark.parametrize("name", OF_TWO_TEMPERATURES)
def test_nor_does_one_that_takes_a_range(name):
    with pytest.raises((StateError, LabelWarning), match="stale"):
        OF_TWO_TEMPERATURES[name](array([283.15, 303.15], "degC"))


@pytest.mark.parametrize("make", [array, series, lazy])
@pytest.mark.parametrize(
    ("name", "values", "unit", "last_in_si"),
    [
        ("RH", [60.0, 0.2, 0.4, 0.3], "%", 0.003),
        ("RH", [2.0], "%", 0.02),
        ("RH", [0.0], "%", 0.0),
        ("q", [0.003, 0.02, 0.004, 12.0], "g/kg", 0.012),
        ("W", [0.08], "g/kg", 8e-5),
        ("x_w", [0.5], "ppm", 5e-7),
        ("T", [21.37, 298.15], "degC", 571.3),
        ("T", [180.0, 250.0], "degC", 523.15),
        ("T", [212.0], "degF", 373.15),
        ("p", [8000.0], "hPa", 8e5),
        ("p", [20000.0], "kPa", 2e7),
        ("p", [3000.0], "psi", 20684271.9),
    ],
)
def test_unusual_but_rightly_labelled_data_pass_in_silence(make, name, values, unit, last_in_si):
    found = np.asarray(as_floats(name, make(values, unit), lazy=True))
    assert found[-1] == pytest.approx(last_in_si, rel=1e-8)


def test_a_doubted_label_is_followed_and_the_advice_silences_it():
    with pytest.warns(LabelWarning, match="label was followed"):
        assert state_with("W", array(0.012, "g/kg")).W.item() == pytest.approx(1.2e-5)
    assert state_with("RH", units.to_si(array(0.5, "%"), "%", "RH")).RH.item() == 0.005
    assert state_with("RH", Q(np.array([0.5]), "percent")).RH.item() == 0.005
    steam = WATER.state(T=array(300.0, "degC"), p=array(30000.0, "kPa"))
    assert (steam.T.item(), steam.p.item()) == (573.15, 3e7)


def test_a_frame_is_judged_as_a_whole_or_by_the_labels_of_its_columns():
    frame = pd.DataFrame({"dry": [0.5, 0.6], "wet": [50.0, 60.0]})
    frame.attrs["units"] = "%"
    assert as_floats("RH", frame)[0] == pytest.approx([0.005, 0.5])
    frame.attrs["units"] = {"dry": "1", "wet": "%"}
    assert as_floats("RH", frame)[0] == pytest.approx([0.5, 0.5])


def test_the_flows_of_a_mixture_keep_their_unit_in_a_series_or_a_frame():
    assert processes.mix([ROOM, ROOM], series([3600.0, 7200.0], "kg/h")).mass_flow == pytest.approx(
        3
    )
    assert list(processes.mix([ROOM, ROOM], pd.DataFrame([[2.0, 3.0]])).mass_flow) == [5.0]


@pytest.mark.parametrize("make", [array, series, lazy])
@pytest.mark.parametrize(("key", "unit"), [("T", "degC"), ("P", "hPa"), ("R", "%")])
def test_the_drop_in_ignores_a_stale_label_as_coolprop_does(make, key, unit):
    si = {"T": 298.15, "P": 1e5, "R": 0.5}
    given = [x for k, v in si.items() for x in (k, make(v, unit) if k == key else v)]
    with pytest.warns(LabelWarning, match="as CoolProp takes them"):
        assert np.asarray(HAPropsSI("W", *given)) == pytest.approx(real("W", *given), rel=1e-6)


def test_the_drop_in_warns_wherever_coolprop_would_give_another_number():
    expected = real("H", "T", 300.0, "P", 1e5, "W", 0.001)
    p = array(1000.0, "hPa")
    for given in (p, list(p), xr.DataArray(Q(p.values, "hPa"))):
        with pytest.warns(LabelWarning, match="CoolProp would take the numbers as SI"):
            h = HAPropsSI("H", "T", 300.0, "P", given, "W", 0.001)
        assert np.asarray(h) == pytest.approx([expected], rel=1e-6)
    with pytest.warns(LabelWarning, match="by position"):
        HAPropsSI("H", "T", array([290.0, 300.0]), "P", 1e5, "R", xr.DataArray([0.2, 0.4]))
    W = HAPropsSI("W", "T", array(25.0, "degC"), "P", array(1000.0, "hPa"), "R", array(50.0, "%"))
    assert W.item() == pytest.approx(real("W", "T", 298.15, "P", 1e5, "R", 0.5), rel=1e-6)


@pytest.mark.parametrize(
    ("T", "RH"), [([], 0.5), ("300", 0.5), (pd.Series([300.0], [1]), pd.Series([0.5], [2]))]
)
def test_the_drop_in_refuses_what_its_table_of_differences_lists(T, RH):
    with pytest.raises(ValueError, match=r"empty|text|indexes"):
        HAPropsSI("W", "T", T, "P", 1e5, "R", RH)


SHORT = {
    "big-endian": lambda v: v.astype(">f4"),
    "big-endian DataArray": lambda v: array(v.astype(">f4")),
    "nullable": lambda v: pd.Series(v, dtype="Float32"),
    "Arrow column": lambda v: pd.Series(v, dtype="float32[pyarrow]"),
    "Arrow": pa.array,
    "Arrow chunks": lambda v: pa.chunked_array([v[:9], v[9:]]),
    "Arrow dictionary": lambda v: pa.array(v).dictionary_encode(),
    "categorical": lambda v: pd.Series(v).astype("category"),
    "sparse": lambda v: pd.Series(pd.arrays.SparseArray(v)),
    "index": pd.Index,
    "list": lambda v: [None, *v[1:]],
    "objects": lambda v: np.array(list(v), object),
    "buffer": memoryview,
    "Pint in a DataArray": lambda v: xr.DataArray(Q(v, "kg/kg")),
    "Dask": lambda v: dask.array.from_array(v.astype(">f4")),
}


@pytest.mark.parametrize("kind", SHORT)
def test_saturation_in_float32_is_forgiven_in_any_container(kind):
    T = np.linspace(275.0, 330.0, 40)
    W = AIR.state(T=T, p=1e5, RH=1.0).W.astype("f4")
    assert np.asarray(AIR.state(T=T, p=1e5, W=SHORT[kind](W)).RH)[1:] == pytest.approx(1, abs=1e-6)


ENCODED = pa.chunked_array([pa.array([300.0, None, 310.0]).dictionary_encode()])


@pytest.mark.parametrize(
    "T",
    [
        ENCODED,
        pd.Series(pd.arrays.ArrowExtensionArray(ENCODED)),
        pa.table({"T": ENCODED}),
        pa.array([300, None, 310], pa.int16()),
        list(pa.array([300.0, None, 310.0])),
        pa.RunEndEncodedArray.from_arrays([1, 2, 3], [300.0, None, 310.0]),
        pd.Series([300, None, 310], dtype="category"),
        dask.array.from_array(np.ma.array([300, 1, 310], mask=[0, 1, 0]), 2),
        array(np.float32([300, 99.9, 310]), _FillValue=99.9),
        array(np.float32([300, 99.9, 310]), _FillValue=99.9).chunk(1),
        array(np.float32([300, 99.9, 310]).astype(float), missing_value=99.9),
        array([300, 99.9, 310], missing_value=np.float32(99.9)),
        array(np.float16([300, 999.9, 310]), _FillValue=999.9),
        array(np.uint16([300, 65535, 310]), _FillValue=np.int16(-1)),
        array([300, -9999, 310], missing_value="-9999"),
        xr.DataArray(Q(np.float32([300, 99.9, 310]), "K"), attrs={"_FillValue": 99.9}),
        array([300, 999, 310], valid_range=[150, 400]),
        array([300, 999, 310], valid_max=310).chunk(1),
        array([300, 0, 310], valid_min=300),
        xr.decode_cf(
            array(np.int16([3000, 9999, 3100]), scale_factor=0.1, valid_range=[1500, 3100])
            .rename("T")
            .to_dataset()
        )["T"],
    ],
    ids=lambda T: type(T).__name__,
)
def test_what_is_marked_as_missing_is_missing(T):
    found = np.ravel(AIR.state(T=T, p=1e5, RH=0.5).T)
    assert found == pytest.approx([300.0, np.nan, 310.0], nan_ok=True)


def test_a_code_is_found_before_the_unit_is_applied_and_a_limit_is_cast():
    T = array(np.float32([25.0, 99.9, 60.2]), "degC", _FillValue=99.9, valid_max=60.2)
    assert as_floats("T", T) == pytest.approx([298.15, np.nan, 333.35], nan_ok=True)


def test_a_valid_range_from_before_a_conversion_loses_no_data():
    with pytest.warns(LabelWarning, match="valid range"):
        assert as_floats("T", array(298.15, "K", valid_range=[-50, 50])) == [298.15]


@pytest.mark.parametrize("dtype", ["f2", "f4", ">f4", "i2"])
def test_lazy_arrays_are_converted_in_float64(dtype):
    T, p = np.array([25.3]).astype(dtype), np.array([1013.0]).astype(dtype)
    for T_given, p_given in [
        (lazy(T, "degC"), lazy(p, "hPa")),
        (Q(dask.array.from_array(T), "degC"), Q(dask.array.from_array(p), "hPa")),
    ]:
        state = AIR.state(T=T_given, p=p_given, RH=0.5)
        assert state.T.values == pytest.approx(float(T[0]) + 273.15, abs=1e-10)
        assert state.p.values == pytest.approx(101300.0, rel=1e-14)


LAZY = dask.array.from_array(np.array([290.0, 300.0]), 1)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"T": LAZY[LAZY > 0.0]}, "compute_chunk_sizes"),
        ({"T": LAZY > 0.0}, "real numbers"),
        ({"T": array([290.0]), "RH": pd.Series([0.5]).rename_axis("time")}, "named 'time'"),
        ({"T": [10**400]}, "too large"),
        ({"T": [None, -(10**400)]}, "too large"),
        ({"T": 10**400, "RH": [0.5]}, "too large"),
        ({"T": np.array([np.timedelta64(300, "ns"), None], object)}, "timedelta"),
        ({"T": array([290.0]).to_dataset(name="T")}, "Dataset"),
        ({"T": array(np.int8([-1]), _Unsigned="true")}, "packed"),
        ({"RH": Q(5.0, "ounce/ton")}, "does not convert"),
    ],
)
def test_refusals_name_their_cause(inputs, words):
    with pytest.raises(StateError, match=words):
        AIR.state(**{"T": 290.0, "p": 1e5, "RH": 0.5} | inputs)


def test_a_huge_integer_is_named_wherever_it_is_given():
    with pytest.raises(StateError, match="too large"):
        HAPropsSI("W", "T", 10**400, "P", 1e5, "R", 0.5)
    with pytest.raises(ModelError, match="too large"):
        get_model("ideal_gas", air_molar_mass=10**400)


def test_a_named_index_pairs_with_its_own_dimension_or_an_unnamed_one():
    RH = pd.Series([0.2, 0.4], pd.Index([5, 6], name="x"))
    for T in (array([290.0, 300.0]), xr.DataArray([290.0, 300.0]), LAZY):
        assert list(AIR.state(T=T, p=1e5, RH=RH).RH.values) == [0.2, 0.4]
