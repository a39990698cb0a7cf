"""The explorer for a dry gas, for every property, and with a model that offers only some."""

import html
import io
import json
import re
import shlex

import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI

from eos_models import PiecewiseModel
from validation import load_selection
from validation.explorer import snippets
from validation.explorer.app import create_app

CUBIC = "peng_robinson_mixture"


@pytest.fixture(scope="module")
def client():
    return create_app().test_client()


def page_of(client, address):
    answer = json.loads(client.get(address).text.splitlines()[-1])
    return answer.get("html") or answer["error"]


def code_of(page):
    python, command = map(html.unescape, re.findall(r"<pre.*?>(.*?)</pre>", page, re.DOTALL))
    return python, shlex.split(command)[1:]


def download(client, address):
    return pd.read_csv(io.StringIO(client.get(address.replace("?", ".csv?")).text))


def test_choose_offers_only_models_of_the_gas(client, cli, remembered_answers):
    address = "/choose/selection?tolerance=rho=1%25&T=20..30C&p=1..2bar&composition=N2"
    page = page_of(client, address + f"&models=ideal_gas,{CUBIC}")
    assert "No answer from ideal_gas (made for air alone)" in page
    python, command = code_of(page)
    exec(python, names := {})
    assert cli(*command).code == 0
    for selection in (names["result"], load_selection("selection.csv")):
        density = PiecewiseModel(selection).state(T=300.0, p=1.5e5, W=0.0).rho
        assert density == pytest.approx(PropsSI("D", "T", 300.0, "P", 1.5e5, "N2"), rel=0.01)


def test_the_command_of_a_chart_names_the_gas(client, cli):
    page = page_of(client, f"/calculator/chart?composition=N2&lines={CUBIC}&overlay=cipm_2007")
    assert "Psychrometric chart of N2" in page
    command = code_of(page)[1]
    assert command[command.index("--composition") + 1] == "N2"


def test_models_of_air_serve_a_gas_that_is_air_in_all_but_name():
    air = {"N2": 0.7812, "O2": 0.2096, "Ar": 0.0092}
    code = snippets.models(["ideal_gas", CUBIC], air)
    exec(f"from eos_models import get_model\n{code}", names := {})
    assert [model.options.get("composition") for model in names["models"]] == [None, air]


def test_the_dry_gases_have_transport_with_its_uncertainty(client):
    table = download(
        client, f"/gases/properties?composition=N2&T=300&p=1e6&models={CUBIC}&units=si"
    )
    best = table[table.model.str.startswith("best_estimate")].set_index("property")
    for name, key in (("viscosity", "V"), ("conductivity", "L")):
        expected = PropsSI(key, "T", 300.0, "P", 1e6, "N2")
        assert abs(best.value[name] - expected) < best.reference_uncertainty[name] < 0.05 * expected


@pytest.mark.parametrize(
    "view", ["accuracy/errors?n_T=2&n_p=2&property", "calculator/budget?budget"]
)
def test_a_model_that_lacks_the_property_is_named_and_left_out(client, view):
    address = f"/{view}=g&models=cipm_2007,ideal_gas&units=ip"
    page = page_of(client, address)
    assert "No answer from cipm_2007 (g not offered)" in page
    assert "Btu/lb" in page
    assert set(download(client, address).model) == {"ideal_gas"}


@pytest.mark.parametrize("name", ["rho", "h", "T_dp"])
def test_a_budget_shows_no_digit_that_is_only_noise(client, name):
    page = page_of(client, f"/calculator/budget?budget={name}&models=hyland_wexler&units=si")
    body = re.search("<tbody.*</tbody>", page, re.DOTALL)[0]
    numbers = re.findall(r"[+−][\d.e−]+", html.unescape(re.sub("<.*?>", " ", body)))
    assert numbers
    assert all(re.fullmatch(r"[+−]\d+(\.\d{1,4})?", number) for number in numbers)
