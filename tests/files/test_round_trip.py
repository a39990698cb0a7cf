"""A known table, written in a random layout, reads back as it was."""

import csv
import io
import tempfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from seeded import example, given, settings
from seeded import strategies as st

from eos_models.files import FileError, read_file

NAMES = {
    "T": ["Temperature", "Air Temp", "AirTemperature", "TA", "Dry-bulb", "temp_2m", "T1", "Tair"],
    "RH": ["Rel. Humidity", "RH", "RelativeHumidity", "RHum", "RH_Avg", "humidity_2m"],
    "p": ["Pressure", "Stn Press", "BP", "StationPressure", "surface_pressure", "p"],
}
# The SI value is scale * number + offset.
UNITS = {
    "T": {
        "°C": (1, 273.15),
        "K": (1, 0),
        "degF": (5 / 9, 459.67 * 5 / 9),
        "0.1degC": (0.1, 273.15),
    },
    "RH": {"%": (0.01, 0), "pct": (0.01, 0)},
    "p": {"hPa": (100, 0), "kPa": (1000, 0), "mbar": (100, 0), "0.1hPa": (10, 0)},
}
OTHER_COLUMNS = {
    ("Time", ""): "2024-06-01 12:00",
    ("Note", ""): "Küche",
    ("Soil temp", "°C"): 12.5,
    ("Sea level pressure", "hPa"): 1013.25,
    ("Wind", "m/s"): 3,
}
TITLES = [
    "",
    "Logger 7",
    "Temperature, humidity and pressure\n",
    "Temperature, humidity and pressure",
    "sep=;",
    "Interval,10\nSerial,123",
]
STYLES = ["{} ({})", "{} [{}]", "{}, {}", "{}_{}", "{} {}", "{}, ({})", "{} / {}", "{} in {}", None]


@st.composite
def tables(draw):
    """The rows of header, the rows of data with None for a gap, and T, RH and p in SI."""
    state = st.tuples(st.integers(275, 320), st.integers(5, 99), st.integers(700, 1040))
    states = np.array(draw(st.lists(state, min_size=2, max_size=6))) * [1.0, 0.01, 100.0]
    gaps = st.tuples(st.integers(1, len(states) - 1), st.integers(0, 2))
    for gap in draw(st.lists(gaps, max_size=2)):
        states[gap] = np.nan
    states = np.roll(states, draw(st.integers(0, 1)), axis=0)
    columns = {}
    for name, values in zip(NAMES, states.T, strict=True):
        unit, (scale, offset) = draw(st.sampled_from([*UNITS[name].items()]))
        numbers = [None if np.isnan(x) else round(float(x - offset) / scale, 2) for x in values]
        columns[draw(st.sampled_from(NAMES[name])), unit] = numbers
    for other in draw(st.lists(st.sampled_from([*OTHER_COLUMNS]), unique=True)):
        columns[other] = [OTHER_COLUMNS[other]] * len(states)
    order = draw(st.permutations([*columns]))
    style, case = draw(st.sampled_from(STYLES)), draw(st.sampled_from([str, str.upper, str.lower]))
    if style:
        header = [[case(style.format(name, unit) if unit else name) for name, unit in order]]
    else:
        header = [[case(name) for name, _ in order], [unit for _, unit in order]]
    return header, [[*row] for row in zip(*map(columns.get, order), strict=True)], states


def as_text(rows, mark, gap):
    def text(cell):
        return (
            gap if cell is None else cell if isinstance(cell, str) else str(cell).replace(".", mark)
        )

    return [[*map(text, row)] for row in rows]


def read_back(content):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "data").write_bytes(content)
        return read_file(Path(folder, "data"), below_freezing="ice")[[*NAMES]].to_numpy()


@settings(max_examples=60)
@given(
    table=tables(),
    encoding=st.sampled_from(
        ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp850", "gbk"]
    ),
    marks=st.sampled_from([",.", ";,", ";.", "\t.", "\t,", ",,", "|."]),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    title=st.sampled_from(TITLES),
    gap=st.sampled_from(["", "NA", "-9999", "--"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    trailing=st.booleans(),
)
def test_delimited(table, encoding, marks, newline, title, gap, quoting, trailing):
    header, body, states = table
    rows = [row + [""] * trailing for row in as_text(header + body, marks[1], gap)]
    text = io.StringIO()
    writer = csv.writer(text, delimiter=marks[0], quoting=quoting, lineterminator="\n")
    writer.writerows([*rows[:-1], [], rows[-1]])
    content = f"{title}\n{text.getvalue()}".replace("\n", newline).encode(encoding)
    assert read_back(content) == pytest.approx(states, nan_ok=True)


@settings(max_examples=30)
@given(
    table=tables(),
    title=st.sampled_from(TITLES),
    gap=st.sampled_from(["", "NA", "-9999"]),
    justify=st.sampled_from([str.ljust, str.rjust]),
    spacing=st.integers(2, 4),
)
@example(
    table=(
        [["Temperature (°C)", "Rel. Humidity (%)", "BP (hPa)"]],
        [[20.0, 45.0, 1000.0], [21.0, 46.0, 1001.0]],
        np.array([[293.15, 0.45, 1e5], [294.15, 0.46, 100100.0]]),
    ),
    title="Temperature, humidity and pressure",
    gap="",
    justify=str.ljust,
    spacing=2,
)
def test_lined_up_by_spaces(table, title, gap, justify, spacing):
    header, body, states = table
    rows = as_text(header + body, ".", gap)
    widths = [max(map(len, column)) + spacing for column in zip(*rows, strict=True)]
    lines = ["".join(map(justify, row, widths)) for row in rows]
    content = "\n".join([title, *lines]).encode()
    assert read_back(content) == pytest.approx(states, nan_ok=True)


@settings(max_examples=15)
@given(table=tables(), title=st.sampled_from(TITLES), margin=st.integers(0, 2))
def test_workbook(table, title, margin):
    header, body, states = table
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in [[title], *header, *body]:
        book.active.append([None] * margin + row)
    book.save(content)
    assert read_back(content.getvalue()) == pytest.approx(states, nan_ok=True)


@given(st.binary(max_size=300) | st.text(',;"\n\t T[C]RH%p01.', max_size=80).map(str.encode))
def test_any_bytes_after_a_table_leave_it_as_it_is_or_are_refused(tail):
    try:
        values = read_back(b"T [K],RH [%],p [hPa]\n300,45,1000\n301,50,990\n" + tail)
    except FileError as error:
        assert "data" in str(error)
    else:
        assert values[:2] == pytest.approx(np.array([[300, 0.45, 1e5], [301, 0.5, 99e3]]))
