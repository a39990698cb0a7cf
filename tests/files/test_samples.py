"""The files in samples/ imitate real layouts with invented values. Right values are CoolProp's."""

from pathlib import Path

import pytest

from eos_models.files import read_file

SAMPLES = Path(__file__).parent / "samples"


def first_value(rows, name="W [kg/kg]"):
    return next(float(row[name]) for row in rows if row[name])


@pytest.mark.parametrize(
    ("command", "count", "W"),
    [
        ("gap_row_as_header.csv --p 1atm --column T=2:degC --column RH=3:%", 6, 0.007294),
        ("gauge.csv --altitude 1500m", 1, 0.0006185),
        ("gauge.csv --altitude 1500m --column p=3", 1, 0.0006185),
        ("gauge.csv --altitude 1500m --p 7barg", 1, 0.0006185),
        ("sounding_spaces.txt", 4, 0.011309),
        ("r_rownames.csv --p 1atm", 4, 0.005242),
        (
            "tenths_daily.txt --column T=TG:0.1degC --column RH=UG:% --column p=PG:0.1hPa",
            4,
            0.008091,
        ),
        ("tmy3_rhum.csv", 3, 0.007391),
        ("toa5.dat", 3, 0.010596),
        ("panel_temp_first.csv", 4, 0.008632),
    ],
)
def test_a_sample_reads(calc, command, count, W):
    name, *options = command.split()
    run, rows = calc(SAMPLES / name, *options, "--properties", "W")
    assert (run.code, len(rows)) == (0, count)
    assert {row["status"] for row in rows} <= {"ok", "missing"}
    assert first_value(rows) == pytest.approx(W, rel=1e-4)


def test_a_building_simulation_reads_with_no_options(calc):
    rows = calc(SAMPLES / "eplusout.csv")[1]
    assert first_value(rows, "RH [1]") == pytest.approx(0.46911, rel=2e-5)


@pytest.mark.parametrize(
    ("name", "unclear", "W"),
    [
        ("fluxnet_ta_f.csv", ["TA_F", "RH", "PA_F"], 0.014951),
        ("ameriflux_base.csv", ["TA_1_1_1", "RH_1_1_1", "PA"], 0.008337),
        ("tenths_daily.txt", ["TG", "UG", "PG"], 0.008091),
    ],
)
def test_one_message_asks_for_every_unit(as_advised, name, unclear, W):
    message, rows = as_advised(SAMPLES / name, "--properties", "W")
    assert all(f"{header!r} gives no unit" in message for header in unclear)
    assert first_value(rows) == pytest.approx(W, rel=1e-4)


def test_naming_a_gap_filled_column_does_not_make_it_fahrenheit(as_advised):
    options = "--column T=TA_F --column RH=RH:% --column p=PA_F:kPa".split()
    rows = as_advised(SAMPLES / "fluxnet_ta_f.csv", *options)[1]
    assert first_value(rows) == pytest.approx(0.014951, rel=1e-4)


def test_a_recognised_column_is_never_dropped_in_silence(calc):
    assert "Warning: The gauge pressure" in calc(SAMPLES / "gauge.csv", "--p", "1atm")[0].err
    notes = calc(SAMPLES / "panel_temp_first.csv", "--altitude", "0m")[0].err
    unused = notes[notes.index("Not used") :]
    assert all(name in unused for name in ("Station Pressure", "Logger Temp", "Pyrheliometer"))


def test_the_altitude_gives_the_ambient_pressure_in_python_too():
    # The standard atmosphere has 84,556 Pa at 1,500 m.
    assert read_file(SAMPLES / "gauge.csv", altitude=1500.0).p[0] == pytest.approx(784_556, abs=1)
