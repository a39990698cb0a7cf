import csv
import io
import tempfile
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from CoolProp.CoolProp import HAPropsSI
from hypothesis import given
from hypothesis import strategies as st

from eos_models.files import FileError, read_file
from eos_models.files.headers import recognise

CLEAN = "Note,T [degC],RH [%],p [hPa]\nKüche,21.5,45,1013.25\nhall,30.25,80.5,999.9\n"
EXPECTED = np.array([[294.65, 0.45, 101325.0], [303.4, 0.805, 99990.0]])


def saved(folder, text, encoding="utf-8", name="data.csv"):
    path = Path(folder, name)
    path.write_bytes(text.encode(encoding))
    return path


def inputs(path, **options):
    return read_file(path, **options)[["T", "RH", "p"]].to_numpy()


def rows_of(run):
    return list(csv.DictReader(io.StringIO(run.out)))


@given(
    encoding=st.sampled_from(
        ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp850", "gbk"]
    ),
    marks=st.sampled_from([",.", ";,", ";.", "\t.", "\t,", ",,"]),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    style=st.sampled_from(
        ["{} ({})", "{} [{}]", "{}, {}", "{}_{}", "{} {}", "{}, ({})", "{} / {}", "{} in {}"]
    ),
    case=st.sampled_from([str, str.upper, str.lower]),
    title=st.sampled_from(
        ["", "Logger 7", "Temperature, humidity and pressure\n", "sep=;", "Interval,10\nSerial,123"]
    ),
    order=st.permutations(range(4)),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    trailing=st.booleans(),
)
def test_a_file_as_people_save_it_reads_as_the_clean_one(
    encoding, marks, newline, style, case, title, order, quoting, trailing
):
    names = [("Temperature", "°C"), ("Rel. Humidity", "%"), ("Pressure", "hPa")]
    header = ["Note", *(case(style.format(*pair)) for pair in names)]
    body = [
        [cell.replace(".", marks[1]) for cell in line.split(",")] for line in CLEAN.splitlines()[1:]
    ]
    text = io.StringIO()
    writer = csv.writer(text, delimiter=marks[0], quoting=quoting, lineterminator="\n")
    writer.writerows(
        [row[i] for i in order] + [""] * trailing if row else row
        for row in (header, body[0], [], body[1])
    )
    with tempfile.TemporaryDirectory() as folder:
        path = saved(folder, f"{title}\n{text.getvalue()}".replace("\n", newline), encoding)
        assert inputs(path) == pytest.approx(EXPECTED)


@given(
    st.binary(max_size=300)
    | st.text(',;"\n\t T[C]RH%p01.', max_size=80).map(lambda text: (CLEAN + text).encode())
)
def test_any_bytes_are_read_or_refused_clearly(content):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "data.csv").write_bytes(content)
        try:
            values = inputs(Path(folder, "data.csv"), below_freezing="ice")
        except FileError as error:
            assert "data.csv" in str(error)
        else:
            assert values[:2] == pytest.approx(EXPECTED)


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("Temp, °F (LGR S/N: 101, SEN S/N: 101)", ("T", "°F")),
        ("DewPt, (*F)", ("T_dp", "*F")),
        ("TempC", ("T", "C")),
        ("t_degC", ("T", "degC")),
        ("T_dp_K", ("T_dp", "K")),
        ("Dew Point Temperature (C)", ("T_dp", "C")),
        ("wet_bulb_f", ("T_wb", "f")),
        ("%RH", ("RH", "%")),
        ("rh_pct", ("RH", "pct")),
        ("Station Pressure (inHg)", ("p", "inHg")),
        ("p_Pa", ("p", "Pa")),
        ("Vapour pressure [kPa]", ("p_w", "kPa")),
        ("W_g_per_kg", ("W", "g_per_kg")),
        ("rho_kg_m3", ("rho", "kg_m3")),
        ("Density (kg/m³)", ("rho", "kg/m³")),
        ("h [kJ/kg]", ("h", "kJ/kg")),
        ("Lufttemperatur [°C]", ("T", "°C")),
        ("T", ("T", "")),
        ("t (s)", None),
        ("Batt, V", None),
        ("v (m/s)", None),
        ("P (W)", None),
        ("Time", None),
    ],
)
def test_headers(header, expected):
    found = recognise(header)
    assert (found and found[:2]) == expected


@pytest.mark.parametrize(
    ("text", "words", "options"),
    [
        ("T,RH (%),p (kPa)\n20,50,101.325\n", "gives no unit", ["--column", "T=T:degC"]),
        ("T (C),RH,p (kPa)\n20,50,101.325\n", "gives no unit", ["--column", "RH=RH:%"]),
        (
            "T in (C),T out (C),RH (%),p (kPa)\n20,5,50,101.325\n",
            "could each be",
            ["--column", "T=T in (C)"],
        ),
        (
            "Temp (C),Soil temp (C),RH (%),p (kPa)\n20,5,50,101.325\n",
            "could each be",
            ["--column", "T=1"],
        ),
        ("T (C),RH (%),p (psig)\n20,50,0\n", "gauge", ["--ambient", "1atm"]),
        ("T (C),RH (%),Gauge pressure (bar)\n20,50,0\n", "gauge", ["--ambient", "1atm"]),
        ("T (C),RH (%),Sea level pressure (hPa)\n20,50,1020\n", "may not be", ["--p", "1atm"]),
        ("T (C),RH (%)\n20,50\n", "No total pressure", ["--altitude", "0m"]),
        ('T (C),RH (%),p (Pa)\n20,50,"101,325"\n', "decimals or thousands", ["--decimal", "."]),
        (
            "a,b\n20,50\n",
            "No temperature",
            ["--column", "T=a:C", "--column", "RH=b[%]", "--p", "1atm"],
        ),
    ],
)
def test_an_ambiguous_file_is_refused_until_an_option_settles_it(cli, text, words, options):
    saved(".", text)
    refused = cli("calc", "data.csv")
    assert (refused.code, refused.out) == (2, "")
    assert words in refused.err
    assert options[0] in refused.err or "--column" in refused.err
    (row,) = rows_of(cli("calc", "data.csv", *options))
    assert float(row["W [kg/kg]"]) == pytest.approx(
        HAPropsSI("W", "T", 293.15, "P", 101325, "R", 0.5), rel=1e-6
    )


def test_bad_rows_stay_with_their_reasons_and_own_cells_are_unchanged(cli):
    lines = [
        "007,20.50,50",
        "=1+1,oops,50",
        "x,-9999,50",
        "y, , ",
        "z,20,130",
        "w,20,5,50",
        '"a\nb",-5,50%',
        "-3,1e999,1_0",
    ]
    saved(".", "id,T (C),RH (%)\n" + "\n".join(lines))
    run = cli("calc", "data.csv", "--p", "1atm", "--properties", "W")
    rows = rows_of(run)
    assert [row["id"] for row in rows] == ["007", "'=1+1", "x", "y", "z", "w", "a\nb", "-3"]
    assert [row["status"] for row in rows][:7] == [
        "ok",
        "unreadable",
        "missing",
        "missing",
        "supersaturated",
        "unreadable",
        "ok",
    ]
    assert [bool(row["W [kg/kg]"]) for row in rows] == [not row["reason"] for row in rows]
    assert rows[0]["T (C)"] == "20.50"
    assert "'oops'" in rows[1]["reason"]
    assert "T: column 'T (C)', in C" in run.err
    assert "--below-freezing" in run.err


def test_a_missing_code_is_told_from_a_reading(tmp_path):
    path = saved(tmp_path, "T (C),RH (%),p (hPa)\n20,99.9,999.9\n999.9,999,9999\n-77,50,1000\n")
    assert np.isnan(inputs(path, missing=["-77"])).tolist() == [
        [False] * 3,
        [True] * 3,
        [True, False, False],
    ]


def test_thousands_separators_units_rows_and_other_scripts(tmp_path, cli):
    assert inputs(
        saved(tmp_path, "T;RH;p\n°C;%;Pa\n21,5;45;101.325\n30,25;80,5;99.990\n")
    ) == pytest.approx(EXPECTED)
    notes = ["Температура в помещении нормальная", "Открыто окно в коридоре на втором этаже"]
    saved(".", CLEAN.replace("Küche", notes[0]).replace("hall", notes[1]), "cp1251")
    assert [row["Note"] for row in rows_of(cli("calc", "data.csv"))] == notes


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Log")
    for row in (
        ["Site 4"],
        [],
        ["Temp (°C)", "RH (%)", "p (hPa)"],
        [21.5, 0.45, 1013.25],
        ["30,25", 80.5, 999.9],
    ):
        sheet.append(row)
    sheet["B4"].number_format = "0%"
    book.save(tmp_path / "data.xlsx")
    assert inputs(tmp_path / "data.xlsx") == pytest.approx(EXPECTED)
    book.copy_worksheet(sheet)
    book.save(tmp_path / "data.xlsx")
    with pytest.raises(FileError, match="--sheet"):
        read_file(tmp_path / "data.xlsx")
    assert inputs(tmp_path / "data.xlsx", sheet="log") == pytest.approx(EXPECTED)


def test_epw_is_over_liquid_water(cli):
    head = (
        "LOCATION,Town,,,,1,0,0,0,0\n"
        + 'COMMENTS 1,"unclosed\n' * 6
        + "DATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31\n"
    )
    rows = ["1999,1,1,1,0,?9,-20.0,-22.5,80,100000", "1999,1,1,2,0,?9,99.9,99.9,50,100000"]
    saved(".", head + "".join(row + ",0" * 25 + "\n" for row in rows), name="town.epw")
    run = cli("calc", "town.epw", "--properties", "p_w", "--model", "ideal_gas")
    cold, missing = rows_of(run)
    assert float(cold["p_w [Pa]"]) == pytest.approx(0.8 * 125.5, rel=2e-3)  # Murphy and Koop (2005)
    assert missing["status"] == "missing"
    assert "Warning" not in run.err


def test_limits(tmp_path):
    with zipfile.ZipFile(
        tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        archive.writestr("xl/sheet.xml", bytes(200_000_001))
    for path, words in (
        (tmp_path / "big.xlsx", "unpacks to"),
        (saved(tmp_path, CLEAN + "x" * 100_001, name="long.csv"), "100,000 characters"),
        (
            saved(tmp_path, "T (C),RH (%)" + ",x" * 1000 + "\n20,50\n", name="wide.csv"),
            "limit is 1,000",
        ),
        (saved(tmp_path, CLEAN + '"open,20,50,1000\n', name="quote.csv"), "Line 4"),
        (saved(tmp_path, "", name="empty.csv"), "no header"),
        (tmp_path / "absent.csv", "no such file"),
    ):
        with pytest.raises(FileError, match=words):
            read_file(path)


def test_the_input_is_never_overwritten(cli):
    path = saved(".", CLEAN)
    Path("link.csv").symlink_to(path)
    assert (
        cli("calc", path, "--out", "link.csv").code == cli("compare", path, "--out", path).code == 2
    )
    assert path.read_text(encoding="utf-8") == CLEAN


def test_many_blocks_come_out_in_order_with_or_without_workers(cli):
    saved(".", "n,T (C),RH (%)\n" + "".join(f"{n},{10 + n % 30},50\n" for n in range(45_000)))
    arguments = "calc", "data.csv", "--p", "1bar", "--properties", "T_wb", "--units", "ip"
    serial = cli(*arguments).out
    assert pd.read_csv(io.StringIO(serial))["n"].tolist() == list(range(45_000))
    assert cli(*arguments, "--jobs", "2").out == serial


def test_compare_ranks_models_on_measurements(cli):
    lines = [
        f"{T},{p},0.5,{1 / HAPropsSI('Vha', 'T', T, 'P', p, 'R', 0.5)}"
        for T in (290, 320)
        for p in (1e6, 3e6)
    ]
    saved(".", "T [K],p [Pa],RH [1],density [kg/m3]\n" + "\n".join(lines))
    run = cli("compare", "data.csv", "--models", "ideal_gas,rp1485", "--out", "errors.csv")
    assert run.out.index("rp1485") < run.out.index("ideal_gas")
    assert pd.read_csv("errors.csv").query("model == 'rp1485'").rel_error.abs().max() < 1e-6
