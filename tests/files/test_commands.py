import io
import sys
from pathlib import Path

import pandas as pd
import pytest
from CoolProp.CoolProp import HAPropsSI

from eos_models.files import FileError, open_table, read_file
from validation.cli.main import main

CLEAN = "Note,T [degC],RH [%],p [hPa]\nKüche,21.5,45,1013.25\n"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CLEAN + "x" * 100_001, "100,000 characters"),
        ("T (C),RH (%)" + ",x" * 1000 + "\n20,50\n", "limit is 1,000"),
        (CLEAN + "," * 1000, "limit is 1,000"),
        (CLEAN + '"' + "x\n" * 10_000 + '",20,50,1000\n', "limit of 1,000 lines"),
        (CLEAN + f'"{"x" * 50_000}\n",' * 3, "100,000 characters"),
    ],
    ids=["line", "header", "row", "lines in a cell", "cells of several lines"],
)
def test_limits(saved, text, words):
    with pytest.raises(FileError, match=words):
        read_file(saved(text))


def test_rows_of_many_lines_come_in_small_blocks(saved):
    path = saved(CLEAN + ('"' + ("x" * 999 + "\n") * 90 + '",20,50,1000\n') * 60)
    sizes = [len(block.rows) for block in open_table(path).blocks()]
    assert sum(sizes) == 61
    assert max(sizes) * 90_000 < 5e6


def test_a_line_end_in_a_cell_is_not_doubled_on_windows(saved, monkeypatch):
    raw = io.BytesIO()
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(raw, newline="\r\n", write_through=True))
    with pytest.raises(SystemExit):
        main(["calc", str(saved(CLEAN + '"a\r\nb",20,50,1000\n'))])
    assert b'"a\r\nb"' in raw.getvalue()


def test_the_input_is_never_overwritten(saved, cli):
    path = saved(CLEAN)
    Path("link.csv").symlink_to(path)
    assert (
        cli("calc", path, "--out", "link.csv").code == cli("compare", path, "--out", path).code == 2
    )
    assert path.read_text(encoding="utf-8") == CLEAN


def test_many_blocks_come_out_in_order_with_or_without_workers(saved, cli, monkeypatch):
    monkeypatch.setattr("eos_models.files.table._BLOCK_ROWS", 20)
    saved("n,T (C),RH (%)\n" + "".join(f"{n},{10 + n % 30},50\n" for n in range(250)))
    arguments = "calc", "data.csv", "--p", "1bar", "--properties", "T_wb", "--units", "ip"
    arguments += "--model", "ashrae"
    serial = cli(*arguments).out
    assert pd.read_csv(io.StringIO(serial))["n"].tolist() == list(range(250))
    assert cli(*arguments, "--jobs", "2").out == serial


def test_compare_ranks_models_on_measurements(saved, cli):
    lines = [
        f"{T},{p},0.5,{1 / HAPropsSI('Vha', 'T', T, 'P', p, 'R', 0.5)}"
        for T in (290, 320)
        for p in (1e6, 3e6)
    ]
    saved("T [K],p [Pa],RH [1],density [kg/m3]\n" + "\n".join(lines))
    run = cli("compare", "data.csv", "--models", "ideal_gas,rp1485", "--out", "errors.csv")
    assert run.out.index("rp1485") < run.out.index("ideal_gas")
    assert pd.read_csv("errors.csv").query("model == 'rp1485'").rel_error.abs().max() < 1e-6
