import numpy as np
import pandas as pd
import pytest
import xarray as xr
from seeded import given
from seeded import strategies as st

from eos_models import QUANTITIES
from eos_models.units import SYSTEMS, UnitError, from_si, parse, to_si, unit_in

# The factors are those of NIST Special Publication 811.
SPELLINGS = {
    (
        "T",
        298.15,
    ): "25C|25 c|25°C|25 ºC|25℃|25 deg C|25degC|"
    "25 degrees Celsius|77 °F|77F|77 *F|298.15 K|298.15|536.67R",
    ("T", 263.15): "-10C|−10 °C|14 F",
    ("RH", 0.5): "50%|50 %RH|50 percent|0.5",
    (
        "p",
        101325.0,
    ): "1atm|1 ATM|101.325kPa|101.325 KPA|1013.25 hPa|1013.25mb|1.01325 bar(a)|0.101325 MPa|"
    "14.695949 psia|29.921256 inHg|29.921256 in. Hg|760 mmHg|760 Torr|1.01325e5",
    (
        "W",
        0.01,
    ): "10 g/kg|10g/kg_da|10 g/kg dry air|70 gr/lb|70 grains per lb|0.01 lb/lb|0.01 kg kg-1",
    ("h", 46520.0): "46.52 kJ/kg|20 Btu/lb|20 BTU/lbm|46.52 kJ/kg_da",
    ("h", 41868.0): "10 cal/g|10 kcal/kg",
    ("x_w", 0.012): "1.2 %vol|1.2 Vol.-%|1.2 % v/v|12000 ppm(v)",
    ("T_dp", 276.15): "3 °Ctd|37.4 °F Td",
    ("s", 4186.8): "4.1868 kJ/(kg K)|4.1868 kJ/kg.K|4.1868 kJ/kgK|4.1868 kJ/kg/K|1 Btu/(lb °F)",
    ("v", 0.6242796): "0.6242796 m³/kg|10 ft3/lb|10 ft^3/lb",
    ("viscosity", 1.8e-5): "18 µPa·s|0.018 mPa s|0.018 cP",
    ("x_w", 0.002): "2000 ppmv|0.2 %",
    ("x_w", 2e-6): "2000 ppbv|2 micromole / mole|2 umol mol-1",
    ("p", 249.08891): "1 inH2O|1 in. H2O|1 inches of water|1 in w.c.|25.4 mmH2O",
    ("p", 98066.5): "1 kgf/cm2|1 kgf/cm²|1 kp/cm2|1 kg/cm2",
    ("q", 0.012): "12 gram / kilogram|12 g kg**-1|12 g.kg-1|0.012 kg kg^-1|0.012 g g-1",
    ("v", 0.8): "0.8 meter ** 3 / kilogram|0.8 m**3 kg**-1",
    ("altitude", 304.8): "1000ft|304.8 m|0.3048km",
}


@pytest.mark.parametrize(
    ("text", "name", "si"),
    [(text, *key) for key, texts in SPELLINGS.items() for text in texts.split("|")],
)
def test_spellings(text, name, si):
    assert parse(text, name) == pytest.approx(si, rel=3e-7)


@pytest.mark.parametrize(
    ("text", "name", "words"),
    [
        ("25 kPa", "T", "not a unit of T"),
        ("10 g/kg", "RH", "not a unit of RH"),
        ("100 ppmv", "W", "not a unit of W"),
        ("30 psig", "p", "gauge"),
        ("2 bar(g)", "p", "gauge"),
        ("2 barü", "p", "gauge"),
        ("2 kg/cm2g", "p", "gauge"),
        ("25,5C", "T", "decimal point"),
        ("1 100 Pa", "p", "decimal point"),
        ("warm", "T", "must be a number"),
        ("1e999", "p", "must be a number"),
        ("9 Pa**9**9**9", "p", "not a unit"),
    ],
)
def test_refusals(text, name, words):
    with pytest.raises(UnitError, match=words):
        parse(text, name)


@pytest.mark.parametrize(
    ("value", "unit", "name", "si"),
    [
        (250, "0.1degC", "T", 298.15),
        (10132, "0.1 hPa", "p", 101320.0),
        (12, "1e-3", "W", 0.012),
        (12, "10^-3 kg/kg", "W", 0.012),
        (12, "10-3 kg kg-1", "q", 0.012),
        (0.5, "0-1", "RH", 0.5),
        (0.012, "1", "W", 0.012),
    ],
)
def test_a_unit_may_have_a_scale(value, unit, name, si):
    assert to_si(value, unit, name) == pytest.approx(si, rel=1e-14)


def test_the_triple_point_does_not_freeze_and_a_difference_has_no_offset():
    assert parse("0.01C", "T") == 273.16
    assert parse("0.9F", "T", difference=True) == pytest.approx(0.5)


@given(st.sampled_from(list(QUANTITIES)), st.sampled_from(SYSTEMS), st.floats(1e-3, 1e6))
def test_every_quantity_goes_to_every_system_and_back(name, system, value):
    unit = unit_in(name, system)
    assert parse(f"{from_si(value, unit, name)!r} {unit}", name) == pytest.approx(value, rel=1e-8)
    assert to_si(from_si(value, unit, name), unit, name) == pytest.approx(value, rel=1e-8)


@given(
    st.text(max_size=30) | st.text("0123456789 ./*^()-°CFKkPagJm%", max_size=12),
    st.sampled_from(["T", "p", "h", "RH"]),
)
def test_any_text_is_a_number_or_a_unit_error(text, name):
    try:
        value = parse(f"2 {text}", name)
    except UnitError as error:
        assert str(error)
    else:
        assert value == value


@pytest.mark.parametrize("kind", ["pandas", "xarray", "dask"])
def test_converting_reads_the_attributes_as_a_state_does(kind):
    numbers = np.array([20.1, -999.0, 75.0], np.float32)
    values = pd.Series(numbers) if kind == "pandas" else xr.DataArray(numbers)
    values.attrs = {"units": "degC", "_FillValue": -999, "valid_range": [-50, 60], "site": "A"}
    kelvins = to_si(values.chunk(2) if kind == "dask" else values, "degC", "T")
    expected = [float(numbers[0]) + 273.15, np.nan, np.nan]
    assert np.asarray(kelvins) == pytest.approx(expected, abs=1e-10, nan_ok=True)
    assert kelvins.attrs == {"units": "K", "site": "A"}
    assert values.attrs["units"] == "degC"


def test_short_floats_are_converted_in_double_precision():
    assert to_si(np.array([0.5], np.float16), "degC", "T").tolist() == [273.65]
    assert from_si(np.array([300.0], np.float32), "degC", "T") == pytest.approx(26.85, abs=1e-12)


def test_a_deficit_of_pressure_is_not_called_absolute():
    assert (unit_in("p_w", "ip"), unit_in("vapour_pressure_deficit", "ip")) == ("psia", "psi")
