"""One use of every dependency. CI runs this again with the lowest version declared of each."""

import io
import json
import threading
from http.client import HTTPConnection
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from CoolProp.CoolProp import HAPropsSI
from support import using
from waitress.server import create_server
from waitress.wasyncore import close_all

from eos_models import get_model
from eos_models.symbolic.expression import UNARY
from validation import fit_parameters, grid
from validation.explorer.app import create_app

# rp1485 has HAPropsSI's equations, bar fits to liquid water.
ROOM_W = pytest.approx(HAPropsSI("W", "T", 298.15, "P", 1e5, "R", 0.5), rel=1e-5)


def test_the_command_line(cli):
    assert "--ambient" in cli("state", "--help").out
    assert cli("state", "--no-such-option").code == 2
    typed = "state --T 77F --RH 50% --p 1bar --models rp1485 --properties W"
    assert float(cli(*typed.split()).out.split()[-2]) == ROOM_W


@pytest.mark.parametrize("name", ["in.csv", "in.xlsx"])
def test_files(cli, name):
    table = pd.DataFrame({"T [°C]": [25.0], "RH [%]": 50, "p [hPa]": 1000, "Ort": "Zürich"})
    table.to_excel("in.xlsx", index=False)
    table.to_csv("in.csv", index=False, encoding="cp1252")
    assert (
        pd.read_csv(io.StringIO(cli("calc", name, "--properties", "W").out))
        .filter(regex=r"^W\b")
        .iloc[0, 0]
        == ROOM_W
    )


@pytest.mark.parametrize("name", UNARY)
def test_numpy_gives_one_number_the_bits_that_it_gives_an_array(name):
    """A state's result would otherwise depend on how many others are solved with it."""
    function, x = getattr(np, name), np.random.default_rng(0).uniform(0.0, 1.0, 2000)
    assert [function(one) for one in x.tolist()] == function(x).tolist()


def test_lazy_arrays():
    T = xr.DataArray([298.15, 300.0], dims="time").chunk(1)
    assert float(get_model("rp1485").state(T=T, p=1e5, RH=0.5).W[0]) == ROOM_W


def test_a_chart_and_a_report(cli, one_figure_of_formulas, remembered_answers):
    assert cli("chart", "--state", "T=60C,RH=20%", "--state", "T=5C,RH=1", "--path").code == 0
    assert Path("chart.png").read_bytes().startswith(b"\x89PNG")
    small = "report --models ideal_gas --properties rho --T 20..30C --p 1..2bar --jobs 1"
    run = cli(*small.split(), "--reference", "rp1485")
    assert run.code == 0
    *_, answer, _, place = lines = run.out.splitlines()
    assert "    1 %  ideal_gas to 200 kPa" in lines and "%" in answer
    assert Path(place.split()[-1]).samefile("report/index.html")
    assert len(lines) <= 21 and max(map(len, lines)) <= 80
    assert "ideal_gas" in Path("report/index.html").read_text(encoding="utf-8")


def test_the_gate_and_a_selection(cli, remembered_answers):
    assert cli("check", "--baseline", "base.json", "--update", "--models", "ashrae").code == 0
    run = cli(*"select --tolerance rho=1% --T 20..30C --p 1..2bar --models ideal_gas".split())
    assert "100 kPa to 200 kPa  ideal_gas" in run.out


def test_the_explorer():
    app = create_app()
    server = create_server(app, host="127.0.0.1", port=0)
    (serving := threading.Thread(target=server.run, daemon=True)).start()
    connection = HTTPConnection("127.0.0.1", int(server.effective_port))

    def get(address, **headers):
        connection.request("GET", address, headers=headers)
        response = connection.getresponse()
        return response.status, response.read().decode()

    assert "plotly.js v" in get("/assets/plotly.js")[1][:100]
    panel = json.loads(get("/water/properties?T=300&p=3e6")[1].splitlines()[-1])["html"]
    assert "115.331" in panel and "data-figure" in panel  # h in IF97's Table 5.
    assert get("/water", Host="another.invalid")[0] == 400
    connection.close()
    server.trigger.pull_trigger(lambda: close_all(server._map))  # In the server's own thread.
    serving.join()


def test_a_fit():
    states = grid(T=np.linspace(280.0, 320.0, 5), p=1e5, W=0.0)
    argon = states.assign(rho=1e5 * 0.039948 / (8.314462618 * states["T"]))
    fit = fit_parameters("ideal_gas", "air_molar_mass", states, "rho", argon)
    assert fit.model.air_molar_mass == pytest.approx(0.039948, rel=1e-5)


def test_the_compiled_back_end():
    with using("compiled"):
        assert get_model("rp1485").state(T=[298.15], p=1e5, RH=0.5).W[0] == ROOM_W
