"""The command as a process, with its output buffered as it is for users."""

import io
import os
import signal
import stat
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pandas as pd
import pytest
from CoolProp.CoolProp import HAPropsSI
from support import ROOT

from eos_models.files.writing import replacing
from validation.cli import options, process, workers

COMMAND = [sys.executable, "-m", "validation"]
CALC = "calc in.csv --model ashrae --properties W"
TABLE = "T[K],RH[1],p[Pa]\n" + "300,0.5,100000\n" * 2
linux = pytest.mark.skipif(sys.platform != "linux", reason="It needs /dev/full and signals.")


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    Path("in.csv").write_text(TABLE)


def shell(line, **streams):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    return subprocess.run(["bash", "-c", f'"$@" {line}', "-", *COMMAND], text=True, **streams)


@linux
@pytest.mark.parametrize(
    "line", [f"{CALC} >/dev/full", f"{CALC} --out /dev/full", "--help >/dev/full", "--version >&-"]
)
def test_output_that_cannot_be_written_is_one_error(line):
    run = shell(line)
    assert run.returncode == 2
    assert run.stderr.splitlines()[-1].startswith("Error: ")
    assert (run.stderr.count("Error"), run.stderr.count(" ok")) == (1, 0)


@linux
@pytest.mark.parametrize(
    "line", [CALC, "--help", "--version", "state --T 300 --RH 0 --p 1e5 --models ashrae"]
)
def test_a_closed_pipe_is_a_quiet_stop(line):
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing) as pipe:
        run = shell(line, stdout=pipe)
    assert run.returncode == 128 + signal.SIGPIPE
    assert "Error" not in run.stderr


@linux
@pytest.mark.parametrize("redirection", ["2>&-", "2>/dev/full", "--out /dev/stdout"])
def test_the_csv_is_whole_and_clean(redirection):
    run = shell(f"{CALC} {redirection}")
    assert run.returncode == 0
    assert list(pd.read_csv(io.StringIO(run.stdout))["status"]) == ["ok", "ok"]


@linux
def test_a_descriptor_by_name_is_appended_to():
    Path("log").write_text("old\n")
    with open("log", "a") as log:
        Path("link").symlink_to(f"/dev/fd/{log.fileno()}")
        for name in ("link", f"/proc/self/fd/{log.fileno()}"):
            with replacing(name) as file:
                file.write("new\n")
    assert Path("log").read_text() == "old\nnew\nnew\n"


@linux
@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_a_replaced_file_keeps_its_mode_and_links(mode):
    Path("in.csv").chmod(mode)
    Path("link").symlink_to("in.csv")
    with replacing("link") as file:
        assert stat.S_IMODE(os.fstat(file.fileno()).st_mode) & ~mode == 0
        file.write("new")
    assert (Path("in.csv").read_text(), stat.S_IMODE(Path("link").stat().st_mode)) == ("new", mode)


@linux
def test_a_failed_write_leaves_the_old_picture(cli):
    import resource

    line, limits = ("chart", "--model", "ashrae"), resource.getrlimit(resource.RLIMIT_FSIZE)
    Path("chart.png").write_text("old")
    # The limit would also cut short any bytecode that Python cached, and break later imports.
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "dont_write_bytecode", True)
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, limits[1]))
        try:
            run = cli(*line)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (run.code, run.err.splitlines()[-1]) == (2, "Error: chart.png: File too large.")
    assert {path.name: path.read_text() for path in Path().glob("*png*")} == {"chart.png": "old"}


STALLING = """
import multiprocessing, signal
from eos_models import ComposedModel, register

@register
class Stalling(ComposedModel):
    name = "stalling"

    def gas(self, T, p, x_w):
        if multiprocessing.parent_process():
            print("working", flush=True)
            signal.pause()
        return super().gas(T, p, x_w)
"""


@linux
@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL"])
def test_a_signal_leaves_no_worker_behind(name):
    Path("model.py").write_text(STALLING)
    line = "calc in.csv --plugin model.py --model stalling --jobs 2 --out out.csv"
    with subprocess.Popen([*COMMAND, *line.split()], stdout=subprocess.PIPE) as run:
        assert run.stdout.readline() == b"working\n"
        run.send_signal(getattr(signal, name))
        run.communicate(timeout=120)  # The pipe ends only when every worker has.
    if name == "SIGTERM":
        assert run.returncode == 143
        assert not list(Path().glob("*out.csv*"))


def test_windows_by_simulation(monkeypatch, capsys):
    sizes = []

    def pool(jobs, *more):
        sizes.append(jobs)
        return ProcessPoolExecutor(1, *more)

    on_windows = type("System", (), {"platform": "win32"})
    monkeypatch.setattr(workers, "_Pool", pool)
    for module in (workers, process):
        monkeypatch.setattr(module, "sys", on_windows)
    with workers.workers(64):
        assert sizes == [61]
    assert "61" in capsys.readouterr().err
    assert process.is_closed_pipe(OSError(22, "Invalid argument"))
    assert not process.is_closed_pipe(OSError(22, "Invalid argument", "a?.csv"))


@pytest.mark.parametrize(
    ("typed", "columns"),
    [
        ("--T 25C --RH 50% --p 1atm", ["T_dp [C]", "W [g/kg]", "p_w [atm]", "h [kJ/kg]", "Z"]),
        (
            "--T 77F --RH 0.5 --p 0psig --ambient 1atm",
            ["T_dp [F]", "W [gr/lb]", "p_w [psi]", "h [Btu/lb]", "Z"],
        ),
        ("--T 298.15 --RH 50% --p 101325", ["T_dp [K]", "W [kg/kg]", "p_w [Pa]", "h [J/kg]", "Z"]),
    ],
)
def test_state_answers_in_the_units_typed(cli, typed, columns):
    more = "--units typed --csv --models rp1485 --properties T_dp,W,p_w,h,Z"
    table = pd.read_csv(io.StringIO(cli("state", *typed.split(), *more.split()).out))
    assert list(table)[1:-1] == columns
    t = HAPropsSI("D", "T", 298.15, "P", 101325, "R", 0.5) - 273.15
    dew_point = {"T_dp [C]": t, "T_dp [F]": 32 + 1.8 * t, "T_dp [K]": t + 273.15}[columns[0]]
    assert table[columns[0]][0] == pytest.approx(dew_point, abs=1e-4)


@pytest.mark.parametrize(
    ("typed", "p"),
    [
        ("--p 7barg --ambient 950hPa", 795000.0),
        ("--p 7barg --altitude 1500m", 784556.0),
        ("--p -20kPag --ambient 1bar", 80000.0),
    ],
)
def test_gauge_pressure(cli, typed, p):
    run = cli("state", *f"--T 25C --RH 0 {typed} --models ideal_gas --properties p --csv".split())
    assert pd.read_csv(io.StringIO(run.out))["p [Pa]"][0] == pytest.approx(p, abs=1.0)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("state --T 25C --RH 0 --p 7bar --ambient 1atm", "only to a gauge"),
        ("chart --ambient 1atm", "only to a gauge"),
        ("chart --p 7barg", "--ambient 1atm"),
        ("report --p 0..7barg", "--ambient 1atm"),
        ("state --T 25C --RH 0 --p 7barg --ambient 1atm --altitude 0m", "not both"),
        ("state --T 25C --RH 0 --p 7barg --ambient -1atm", "must be positive"),
        ("state --T 25C --RH 0 --p 7barg --ambient 1013", "with its unit"),
    ],
)
def test_an_ambient_pressure_is_never_dropped_or_guessed(cli, line, words):
    run = cli(*line.split())
    assert run.code == 2
    assert words in run.err


def test_a_range_of_gauge_pressures():
    assert options.value_range("p", "0..7barg", "1bar") == (1e5, 8e5)
    assert options.value_range("p", "0.5bar..7barg", "1bar") == (5e4, 8e5)
