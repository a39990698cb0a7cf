"""`eos-models state` keeps generated code on disk. No fault of that store changes an answer."""

import os
import subprocess
import sys

import pytest
from support import ROOT

from eos_models import get_model
from eos_models.models.hyland_wexler import HylandWexler
from eos_models.states import kept_code
from eos_models.states.kept_code import code_kept

ROOM = {"T": 300.0, "p": 1e5, "RH": 0.5}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("EOS_MODELS_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def was_traced():
    with code_kept(air := HylandWexler(), "hyland_wexler"):
        assert air.state(**ROOM).T_wb == get_model("hyland_wexler").state(**ROOM).T_wb
    return air._engine.kernels.volume_and_enthalpy._graph is not None


def test_the_second_run_traces_nothing(folder):
    assert [was_traced(), was_traced()] == [True, False]


@pytest.mark.parametrize(
    "spoil",
    [
        lambda content: b"",
        lambda content: content[: len(content) // 2],
        lambda content: content[:-99] + bytes([content[-99] ^ 1]) + content[-98:],
    ],
    ids=["empty", "cut short", "one bit"],
)
def test_a_damaged_file_is_replaced(folder, spoil):
    was_traced()
    (path,) = folder.iterdir()
    path.write_bytes(spoil(path.read_bytes()))
    assert [was_traced(), was_traced()] == [True, False]


def test_the_file_of_another_model_or_edition_is_not_used(folder, monkeypatch):
    was_traced()
    (ours,) = folder.iterdir()
    with code_kept(air := get_model("ideal_gas"), "ideal_gas"):
        air.state(**ROOM)
    (other,) = set(folder.iterdir()) - {ours}
    other.replace(ours)
    assert was_traced()
    monkeypatch.setattr(kept_code, "_edition", lambda: b"after an edit")
    assert was_traced()


@pytest.mark.skipif(not hasattr(os, "getuid"), reason="POSIX permissions")
def test_a_file_that_others_can_write_is_not_run(folder):
    was_traced()
    next(folder.iterdir()).chmod(0o666)
    assert was_traced()


def test_a_folder_that_cannot_be_made(folder):
    folder.write_text("A file is in the way.")
    assert [was_traced(), was_traced()] == [True, True]


def test_processes_share_it_and_load_no_heavy_library(folder):
    program = """
import sys
from validation.cli.main import main
try:
    main("state --T 25C --RH 50% --p 1atm --models rp1485,ashrae --csv".split())
finally:
    print({"pandas", "llvmlite", "CoolProp"} & set(sys.modules))
"""

    def start():
        return subprocess.Popen([sys.executable, "-c", program], cwd=ROOT, stdout=subprocess.PIPE)

    together = [run.communicate()[0] for run in [start(), start()]]
    assert together == [start().communicate()[0]] * 2
    assert together[0].count(b",ok") == 2
    assert together[0].strip().endswith(b"set()")
