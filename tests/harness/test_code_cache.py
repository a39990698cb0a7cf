"""`eos-models state` keeps generated code on disk. No fault of that store changes an answer."""

import marshal
import os
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest
from support import ROOT

from eos_models import get_model
from eos_models.interface import options
from eos_models.models.hyland_wexler import HylandWexler
from eos_models.registry import lookup, plugins
from eos_models.states import code_cache
from eos_models.states.code_cache import cached_code

ROOM = {"T": 300.0, "p": 1e5, "RH": 0.5}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("EOS_MODELS_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def was_traced():
    with cached_code(air := HylandWexler(), "hyland_wexler"):
        assert air.state(**ROOM).T_wb == get_model("hyland_wexler").state(**ROOM).T_wb
    return air._solver.engine.kernels.volume_and_enthalpy._graph is not None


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
    with cached_code(air := get_model("ideal_gas"), "ideal_gas"):
        air.state(**ROOM)
    (other,) = set(folder.iterdir()) - {ours}
    other.replace(ours)
    assert was_traced()
    monkeypatch.setattr(code_cache, "_source_digest", lambda: b"after an edit")
    assert was_traced()


@pytest.mark.skipif(not hasattr(os, "getuid"), reason="POSIX permissions")
def test_a_file_that_others_can_write_is_not_run(folder):
    was_traced()
    next(folder.iterdir()).chmod(0o666)
    assert was_traced()


def test_a_folder_that_cannot_be_made(folder):
    folder.write_text("A file is in the way.")
    assert [was_traced(), was_traced()] == [True, True]


def no_home(name):
    raise RuntimeError("Could not determine home directory.")


@pytest.mark.parametrize("find_folder", [no_home, "~/.cache/{}".format])
def test_without_a_home_folder_nothing_is_stored(find_folder, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("EOS_MODELS_CACHE")
    monkeypatch.setattr(code_cache, "user_cache_dir", find_folder)
    assert was_traced()
    assert not list(tmp_path.iterdir())


def test_a_sound_file_that_does_not_fit_the_model_is_replaced(folder):
    code_cache._write(code_cache._path_for("hyland_wexler"), marshal.dumps({"unheard of": 1}))
    assert [was_traced(), was_traced()] == [True, False]


MEDDLING = """
from eos_models.models.hyland_wexler import HylandWexler
HylandWexler.enhancement = "none"
"""


@pytest.mark.parametrize("kind", ["file", "failing file", "entry point"])
def test_a_plugin_neither_fills_nor_reads_it(kind, folder, cli, monkeypatch):
    def new_process():
        monkeypatch.setattr(HylandWexler, "enhancement", original)
        monkeypatch.setattr(plugins, "_started", set())
        monkeypatch.setattr(options, "_shared", lambda cls, edition: cls())

    def humidity_ratio(with_plugin):
        new_process()
        line = "state --T 25C --RH 50% --p 20bar --models hyland_wexler --properties W"
        if with_plugin and kind == "entry point":
            sys.modules.pop("meddling", None)
            lookup.load_entry_points()
        elif with_plugin:
            plugins._sources.clear()
            line += " --plugin meddling.py"
        return float(cli(*line.split()).out.split()[-2])

    original = HylandWexler.enhancement
    Path("meddling.py").write_text(MEDDLING + "1 / 0" * (kind == "failing file"))
    monkeypatch.syspath_prepend(Path.cwd())
    entry = metadata.EntryPoint("meddling", "meddling", plugins.ENTRY_POINT_GROUP)
    monkeypatch.setattr(metadata, "entry_points", lambda group: [entry])
    # From HAPropsSI, and from IAPWS-95's vapour pressure with no enhancement.
    real, meddled = 5.2249e-4, 0.621945 * 1584.96 / (2e6 - 1584.96)
    found = [humidity_ratio(with_plugin) for with_plugin in (True, False, True)]
    assert found == pytest.approx([meddled, real, meddled], rel=2e-3)
    assert len(list(folder.iterdir())) == 1


def test_processes_share_it_and_load_no_heavy_library(folder):
    program = """
import sys
from importlib import metadata
from pathlib import Path
from validation.cli.main import main
try:
    main("state --T 25C --RH 50% --p 1atm --models ideal_gas,ashrae --csv".split())
finally:
    print({"pandas", "llvmlite", "CoolProp"} & set(sys.modules))
"""

    def start():
        return subprocess.Popen([sys.executable, "-c", program], cwd=ROOT, stdout=subprocess.PIPE)

    together = [run.communicate()[0] for run in [start(), start()]]
    assert together == [start().communicate()[0]] * 2
    assert together[0].count(b",ok") == 2
    assert together[0].strip().endswith(b"set()")
