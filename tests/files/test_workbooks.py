import re
import zipfile

import numpy as np
import openpyxl
import pytest

from eos_models.files import FileError, read_file

HEADER = ["Temp (°C)", "RH (%)", "p (hPa)"]


def book_of(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


@pytest.fixture
def stored(tmp_path):
    """Saves a workbook, with replacements in its XML for what openpyxl does not write."""

    def store(book, *replacements):
        book.save(tmp_path / "plain.xlsx")
        path = tmp_path / "data.xlsx"
        with zipfile.ZipFile(tmp_path / "plain.xlsx") as plain, zipfile.ZipFile(path, "w") as out:
            for name in plain.namelist():
                text = plain.read(name).decode()
                for old, new in replacements:
                    text = re.sub(old, new, text)
                out.writestr(name, text)
        return path

    return store


def test_the_sheet_with_measurements_is_found_and_hidden_ones_do_not_count(stored, as_advised):
    book = book_of(["Read me"])
    sheet = book.create_sheet("Log")
    for row in (["Site 4"], [], HEADER, [21.125, 45, 1013.25], ["30,25", 80.5, 999.9]):
        sheet.append(row)
    copy = book.copy_worksheet(sheet)
    copy["A4"] = 0
    with pytest.raises(FileError, match="'Log' and sheet 'Log Copy'"):
        read_file(stored(book))
    assert as_advised(stored(book))[1][0]["Temp (°C)"] == "21.125"
    copy.sheet_state = "hidden"
    assert read_file(stored(book))["T"].tolist() == [294.275, 303.4]
    assert read_file(stored(book), sheet="log copy", below_freezing="ice")["T"][0] == 273.15


@pytest.mark.parametrize(
    ("value", "style"),
    [
        (0.5, "0%"),
        (0.5, '0.0%" RH"'),
        (0.5, '"RH "0%'),
        (50, '0.0" %RH"'),
        (50, '0"%"'),
        (50, r"0\%"),
        (50, "0_%"),
    ],
)
def test_only_a_bare_percent_sign_scales_a_cell(stored, value, style):
    book = book_of(HEADER, [20, value, 1000])
    book.active["B2"].number_format = style
    assert read_file(stored(book)).RH[0] == 0.5


@pytest.mark.parametrize("result", ["<v/>", "<v>0</v>"], ids=["openpyxl", "XlsxWriter"])
def test_a_formula_that_was_never_calculated_is_no_reading(stored, calc, result):
    path = stored(book_of(HEADER, [20, 50, 1000], ["=A2+5", 50, 1000]), ("<v ?/>|<v></v>", result))
    run, rows = calc(path)
    assert [row["status"] for row in rows] == ["ok", "unreadable"]
    assert "not been calculated" in rows[1]["reason"]
    assert "not been calculated" in run.err


def test_a_calculated_zero_is_a_reading(stored):
    book = book_of(HEADER, ["=5-5", 50, 1000])
    path = stored(book, ("<v ?/>|<v></v>", "<v>0</v>"), ('fullCalcOnLoad="1"', ""))
    assert read_file(path, below_freezing="ice")["T"][0] == 273.15


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1,013.2", "1,013"], [101320.0, 101300.0]),
        (["1.013,2", "1.013"], [101320.0, 101300.0]),
        (["1.013,2", 1.013], [101320.0, np.nan]),
        (["1,013.2", "1.013,2", "1.013"], [101320.0, 101320.0, np.nan]),
        (["999,5", 999.125], [99950.0, 99912.5]),
    ],
)
def test_numbers_stored_as_text(stored, cells, expected):
    frame = read_file(stored(book_of(HEADER, *([20, 50, cell] for cell in cells))))
    assert frame.p.tolist() == pytest.approx(expected, nan_ok=True)
    assert ["two ways" in problem for problem in frame.problem] == np.isnan(expected).tolist()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (
            "schemas.openxmlformats.org/spreadsheetml/2006",
            "purl.oclc.org/ooxml/spreadsheetml",
            "Strict Open XML",
        ),
        ('<row r="3"', '<row r="2000000000"', "limit of 1,048,576 rows"),
        pytest.param("</row>", "<c/>" * 600_000 + "</row>", "limit of 1 MB", id="long row"),
        ('state="visible"', 'state="hidden"', "no visible sheet"),
        ("</sheetData>", "", "not a readable xlsx"),
    ],
)
def test_a_refusal_names_the_real_cause(stored, old, new, cause):
    with pytest.raises(FileError, match=cause):
        read_file(stored(book_of(HEADER, [20, 50, 1000], [21, 50, 1000]), (old, new)))


@pytest.mark.parametrize(
    ("member", "size", "cause"),
    [
        ("xl/sheet.xml", 200_000_001, "unpacks to"),
        ("data.csv", 1, "zip archive"),
        ("content.xml", 1, "OpenDocument"),
    ],
)
def test_other_archives(tmp_path, member, size, cause):
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file:
        file.writestr(member, bytes(size))
    with pytest.raises(FileError, match=cause):
        read_file(tmp_path / "a.xlsx")
