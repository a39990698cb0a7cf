import numpy as np
import pytest

from eos_models.files import read_file


def inputs(path, **options):
    return read_file(path, **options)[["T", "RH", "p"]].to_numpy()


def test_bad_rows_stay_with_their_reasons_and_own_cells_are_unchanged(saved, calc):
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
    saved("id,T (C),RH (%)\n" + "\n".join(lines))
    run, rows = calc("data.csv", "--p", "1atm", "--properties", "W")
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


def test_a_missing_code_is_told_from_a_reading(saved):
    path = saved("T (C),RH (%),p (hPa)\n20,99.9,999.9\n999.9,999,9999\n-77,50,1000\n")
    assert np.isnan(inputs(path, missing=["-77"])).tolist() == [
        [False] * 3,
        [True] * 3,
        [True, False, False],
    ]


def test_points_that_mark_thousands(saved):
    path = saved("T;RH;p\n°C;%;Pa\n21,5;45;101.325\n")
    assert inputs(path)[0] == pytest.approx([294.65, 0.45, 101325.0])


def test_a_code_page_of_another_script(saved, calc):
    notes = ["Температура в помещении нормальная", "Открыто окно в коридоре на втором этаже"]
    path = saved("Note,T (C),RH (%)\n" + "".join(f"{note},20,50\n" for note in notes), "cp1251")
    assert [row["Note"] for row in calc(path, "--p", "1atm")[1]] == notes


@pytest.mark.parametrize("cell", ["(5.0)", "5.0-", "(5,0)", "−5", "–5.0", "(5 °C)"])
def test_a_negative_as_ledgers_and_typesetters_write_it(saved, cell):
    frame = read_file(saved(f"T (C);RH (%)\n{cell};50\n3;50\n"), p=1e5, below_freezing="ice")
    assert frame["T"].tolist() == [268.15, 276.15]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (["(990)", "-3"], "may be negative"),
        (["1.013", "1.013,2", "999.5"], "two ways"),
        (["1013 0.1hPa", "1000"], "not a number"),
    ],
)
def test_a_cell_that_reads_two_ways_is_not_guessed_at(saved, cells, cause):
    frame = read_file(saved("T (C);RH (%);p (hPa)\n" + "".join(f"20;50;{x}\n" for x in cells)))
    assert np.isnan(frame.p[0])
    assert cause in frame.problem[0]


def test_a_gauge_unit_in_the_cells(saved):
    frame = read_file(saved("T (C),RH (%),Pressure\n20,50,7 barg\n"), ambient=1e5)
    assert frame.p[0] == 8e5
