"""The explorer as a user meets it: the real command, and headless Chromium."""

import re
from urllib.parse import parse_qs, urlsplit

import pandas as pd
import psutil
import pytest
from CoolProp.CoolProp import HAPropsSI, PropsSI
from playwright.sync_api import expect, sync_playwright
from support import ROOT

from eos_models import PiecewiseModel, available_models
from validation import load_selection

PATIENCE = 120_000  # ms; only a failing test waits so long.
# No page lives long enough to repay a software GPU, or V8's optimising compilers.
THRIFTY = ["--disable-gpu", "--js-flags=--no-turbofan --no-maglev"]
MARKUP = '"><img src=x onerror=alert(1)>'
QUICK_CHART = "lines=ideal_gas&overlay="


@pytest.fixture(scope="module")
def tab(browser, server):
    """One for all tests, since a new one takes four times as long to compile Plotly and draw."""
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=browser, args=THRIFTY)
        tab = launched.new_page()
        tab.set_default_timeout(PATIENCE)
        tab.faults = faults = []
        own = (server.address, f"blob:{server.address}", "data:")
        tab.on("request", lambda sent: sent.url.startswith(own) or faults.append(sent.url))
        tab.on("console", lambda message: message.type == "error" and faults.append(message.text))
        tab.on("pageerror", lambda error: faults.append(error))
        tab.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        tab.visit = lambda address: (tab.goto(server.address + address), settle(tab))
        yield tab
        launched.close()


@pytest.fixture
def page(tab):
    """Every test also shows that nothing comes from elsewhere, and that no script fails."""
    tab.faults.clear()
    tab.set_viewport_size({"width": 1366, "height": 900})
    yield tab
    assert not tab.faults


def settle(page):
    """`expect` would do, but it soon looks only once a second."""
    page.wait_for_function(
        "() => document.querySelector('#results')?.ariaBusy === 'false'", polling=20
    )


def enter(page, label, text):
    page.get_by_label(label, exact=True).fill(text)
    page.keyboard.press("Enter")
    settle(page)


def cell(page, name, model):
    heads = page.locator("#properties thead .value").all_text_contents()
    row = page.locator(f"#properties tbody tr:has(th small:text-is('{name}'))")
    return row.locator("th, td").nth(heads.index(model))


def number(text):
    return float(re.search(r"[-+]?\d[\d.]*(e[-+]\d+)?", text.replace("−", "-"))[0])


def shown(page, name, model="rp1485", part=".value"):
    return number(cell(page, name, model).locator(part).text_content())


def asked(page):
    return {key: values[0] for key, values in parse_qs(urlsplit(page.url).query).items()}


def downloaded(page, panel):
    with page.expect_download() as download:
        page.locator(f"#{panel}").get_by_role("link", name="Download CSV").click()
    return download.value.path()


def point_at(page, plot, x, y):
    """The place on the screen, from the grid lines at the axes' own ticks. For linear axes."""
    plot.scroll_into_view_if_needed()
    place = []
    for axis, value in (("x", x), ("y", y)):
        ticks = plot.locator(f".{axis}tick text").all_text_contents()
        marks = plot.locator(f"path.{axis}tick").evaluate_all(
            f"marks => marks.map(mark => mark.getBoundingClientRect().{axis})"
        )
        first, last = number(ticks[0]), number(ticks[-1])
        place.append(marks[0] + (value - first) / (last - first) * (marks[-1] - marks[0]))
    return place


def hapropssi(output, T, RH, p):
    """rp1485 has the same equations, and the page shows six digits."""
    return HAPropsSI(output, "T", T, "R", RH, "P", p)


def test_a_link_typing_units_and_back(page):
    page.visit(f"?T=35C&RH=40%25&p=1atm&{QUICK_CHART}")
    state = 308.15, 0.4, 101325.0
    W = pytest.approx(1e3 * hapropssi("W", *state), rel=2e-5)
    assert shown(page, "W") == W
    assert shown(page, "T_wb") == pytest.approx(hapropssi("B", *state) - 273.15, abs=1e-3)
    assert shown(page, "h") == pytest.approx(hapropssi("H", *state) / 1e3, rel=2e-5)
    distance = 100.0 * (shown(page, "W", "ideal_gas") / shown(page, "W", "best_estimate") - 1.0)
    assert shown(page, "W", "ideal_gas", "small") == pytest.approx(distance, abs=0.006)
    assert 0.01 < shown(page, "W", "best_estimate", "small") < 0.1
    assert page.locator("#properties .outside").count() == 0

    page.get_by_label("Show in").select_option("ip")
    enter(page, "State 1: value", "104 °F")
    enter(page, "Pressure: value", "300psi")
    state = 313.15, 0.4, 300 * 6894.757293
    assert shown(page, "W") == pytest.approx(7000.0 * hapropssi("W", *state), rel=1e-4)
    assert shown(page, "T_dp") == pytest.approx(1.8 * hapropssi("D", *state) - 459.67, abs=2e-3)
    expect(cell(page, "W", "ideal_gas")).to_contain_text("†")
    expect(cell(page, "W", "rp1485")).not_to_contain_text("†")
    table = pd.read_csv(downloaded(page, "properties")).set_index(["model", "property"])
    assert table.value["rp1485", "W"] == pytest.approx(shown(page, "W"), rel=1e-5)
    assert (table.unit["rp1485", "W"], table.status["ideal_gas", "W"]) == ("gr/lb", "out_of_range")

    page.evaluate("history.go(-3)")
    expect(page.get_by_label("State 1: value")).to_have_value("35C")
    settle(page)
    assert shown(page, "W") == W


def test_an_impossible_state_and_typed_markup_by_keyboard_alone(page):
    page.visit(f"?T=35C&RH=40%25&p=1atm&{QUICK_CHART}")
    while page.evaluate("document.activeElement.id") != "state-value-2":
        page.keyboard.press("Tab")
    page.keyboard.type("120%\n")
    alert = page.locator("form").get_by_role("alert")
    expect(alert).to_contain_text("more water than saturation allows")
    assert page.locator("table").count() == 0
    page.keyboard.press("Control+A")
    page.keyboard.type(MARKUP + "\n")
    expect(alert).to_contain_text(MARKUP)
    page.reload()
    expect(alert).to_contain_text(MARKUP)
    assert page.locator("img").count() == 0

    enter(page, "State 2: value", "40%")
    expect(alert).to_be_hidden()
    page.keyboard.press("Shift+Tab")
    page.keyboard.press("ArrowUp")  # To the wet bulb of the same state.
    settle(page)
    wet_bulb = hapropssi("B", 308.15, 0.4, 101325.0) - 273.15
    assert number(asked(page)["T_wb"]) == pytest.approx(wet_bulb, abs=5e-3)
    assert shown(page, "RH", "best_estimate") == pytest.approx(40.0, abs=1e-3)


@pytest.mark.parametrize("kind", ["psychrometric", "mollier"])
def test_a_click_on_the_chart_sets_the_state(page, kind):
    page.visit(f"?chart={kind}&lines=rp1485&overlay=van_der_waals")
    plot, state = page.locator("#chart .plot"), (303.15, 0.5, 101325.0)
    expect(plot.locator(".legend")).to_contain_text("van_der_waals")
    W, h = 1e3 * hapropssi("W", *state), hapropssi("H", *state) / 1e3
    page.mouse.click(*point_at(page, plot, *((W, h - 2.501 * W) if kind == "mollier" else (30, W))))
    page.wait_for_url(re.compile("W="))
    settle(page)
    # A pixel is up to 0.15 K and 0.11 g/kg.
    assert shown(page, "T") == pytest.approx(30.0, abs=0.3)
    assert shown(page, "W") == pytest.approx(W, abs=0.2)
    marker = plot.locator(".scatterlayer .point").bounding_box()
    page.mouse.move(marker["x"] + marker["width"] / 2, marker["y"] + marker["height"] / 2)
    expect(plot.locator(".hovertext")).to_contain_text(re.compile(r"RH = (49|50)"))


def test_from_an_error_to_its_budget(page):
    page.visit("accuracy?property=W&T=20..60C&p=1..9bar&RH=50%25&models=ideal_gas,van_der_waals")
    errors = pd.read_csv(downloaded(page, "errors")).query("model == 'ideal_gas'")
    expected = [hapropssi("W", T, 0.5, p) for T, p in zip(errors["T"], errors["p"], strict=True)]
    # The two references part by up to 0.1 % here, and ideal_gas is up to 3 % off.
    assert errors.reference_value.to_list() == pytest.approx(expected, rel=1e-3)
    curves, heat = page.locator("#errors .plot").all()
    heat.scroll_into_view_if_needed()
    heat.locator(".nsewdrag").hover(force=True)  # The middle: 40 C and 3 bar.
    expect(heat.locator(".hovertext")).to_contain_text("T = 40 °C, RH = 50 %, p = 300 kPa")
    middle = errors.rel_error.iloc[len(errors) // 2]
    assert number(heat.locator(".hovertext").text_content()) == pytest.approx(
        100 * middle, abs=0.006
    )
    heat.locator(".nsewdrag").click(force=True)
    page.wait_for_url(re.compile("budget=W"))
    assert (asked(page)["T"], asked(page)["p"]) == ("40C", "300kPa")

    page.go_back()
    settle(page)
    last = curves.locator(".scatterlayer .trace:has(.point)").first.locator(".point").last
    last.hover(force=True)
    expect(curves.locator(".hovertext")).to_contain_text("ideal_gas")
    last.click(force=True)
    page.wait_for_url(re.compile("p=900kPa"))
    settle(page)
    assert shown(page, "W", "ideal_gas", "small") == pytest.approx(
        100 * errors.rel_error.min(), abs=0.05
    )
    # All but nothing of it is the enhancement factor that a perfect gas lacks.
    budget = pd.read_csv(downloaded(page, "budget")).set_index("model").loc["ideal_gas"]
    assert budget.enhancement_factor == pytest.approx(budget.error, rel=0.01)
    expect(page.locator("#budget table")).to_contain_text("van_der_waals")


def test_measurements_another_dry_gas_and_too_large_a_grid(page):
    page.visit("accuracy?models=peng_robinson_mixture")
    page.get_by_label("Measurements").select_option("N2")
    settle(page)
    measured = pd.read_csv(ROOT / "data/measurements/water_content.csv").query("gas == 'N2'")
    table = pd.read_csv(downloaded(page, "measurements")).query("model == 'best_estimate'")
    assert table.reference_value.to_list() == measured.x_w.to_list()
    expect(page.locator("#measurements .legend").first).to_contain_text("measured")
    page.get_by_text("More options").click()
    enter(page, "Points in T", "1000")
    expect(page.get_by_role("alert")).to_contain_text(
        "105,000 states; the explorer's limit is 20,000"
    )

    page.visit(f"?T=25C&W=0&p=10bar&models=ideal_gas&{QUICK_CHART}")
    enter(page, "Dry gas", "N2=100%")
    nitrogen = PropsSI("D", "T", 298.15, "P", 1e6, "Nitrogen")
    assert shown(page, "rho", "best_estimate") == pytest.approx(nitrogen, rel=5e-5)
    expect(page.locator("#properties .warning")).to_contain_text("No answer from ideal_gas")


def test_choosing_shows_progress_and_downloads_a_selection(page, server):
    page.goto(server.address + "choose?T=10..30C&p=1..20bar&models=rp1485,ideal_gas")
    expect(page.get_by_role("status")).to_contain_text("Searching")
    enter(page, "Tolerances", "W=1%")  # While the first search runs.
    selection = load_selection(downloaded(page, "selection"))
    assert selection.model.to_list() == ["ideal_gas", "rp1485"]
    assert set(page.locator("#selection .ytick text").all_text_contents()) == {
        "ideal_gas",
        "rp1485",
    }
    with page.expect_download() as picture:
        page.locator("#selection .modebar-btn").first.click()
    assert "Pressure (kPa)" in picture.value.path().read_text()
    boundary = selection.p_max[0]
    expect(page.locator("#selection tbody th").first).to_contain_text(f"to {boundary / 1e3:g} kPa")
    state = PiecewiseModel(selection).state(T=283.15, p=boundary, RH=1.0)
    assert 0.009 < 1.0 - state.W / hapropssi("W", 283.15, 1.0, boundary) < 0.01


def test_steam_and_dry_gases_on_a_phone(page):
    page.set_viewport_size({"width": 375, "height": 700})
    page.visit("water")
    page.get_by_label("State 1: quantity").select_option("h")
    enter(page, "State 1: value", "2000 kJ/kg")
    quality = PropsSI("Q", "H", 2e6, "P", 1e6, "Water")
    assert shown(page, "quality", "iapws95") == pytest.approx(quality, abs=1e-6)
    assert page.evaluate("document.documentElement.scrollWidth") == 375

    page.visit("gases?composition=N2&T=300K&p=50bar&models=peng_robinson_mixture")
    nitrogen = PropsSI("Z", "T", 300.0, "P", 5e6, "Nitrogen")
    assert shown(page, "Z", "best_estimate") == pytest.approx(nitrogen, rel=5e-5)
    table = pd.read_csv(downloaded(page, "properties"))
    assert set(table.reference) == {"best_estimate(composition={'N2': 1.0})"}
    assert page.evaluate("document.documentElement.scrollWidth") == 375


def test_every_model_is_offered_and_a_plugins_name_stays_text(page, server):
    everyone = {*available_models(), "van_der_waals", server.odd_name}
    page.visit("")
    assert set(page.get_by_label("Lines of").locator("option").all_text_contents()) == everyone
    assert shown(page, "Z", server.odd_name) == 1.0
    assert "'" + server.odd_name in set(pd.read_csv(downloaded(page, "properties")).model)
    page.get_by_role("link", name="Accuracy").click()
    settle(page)
    assert {"van_der_waals", server.odd_name} < set(page.locator(".legendtext").all_text_contents())
    assert page.locator("img").count() == 0
    page.get_by_text("The Python and the command").click()
    expect(page.locator("pre.python")).to_contain_text(re.compile(r"load_plugin\('.*mine.py'\)"))
    expect(page.locator("pre.command")).to_contain_text(re.compile(r"--plugin .*mine.py"))
    page.get_by_role("link", name="Choose").click()
    for name in everyone:
        expect(page.get_by_role("checkbox", name=name, exact=True)).to_be_visible()


def test_it_listens_on_loopback_alone_and_a_busy_port_is_explained(server, cli):
    sockets = psutil.Process(server.process.pid).net_connections()
    assert [tuple(s.laddr) for s in sockets if s.status == "LISTEN"] == [("127.0.0.1", server.port)]
    run = cli("explore", "--port", server.port, "--no-browser")
    assert run.code == 2 and f"Port {server.port} is in use" in run.err
