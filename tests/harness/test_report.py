import re
import subprocess
from os import geteuid

import pandas as pd
import pytest
from matplotlib.figure import Figure

from eos_models import ComposedModel, available_models, get_model, register
from eos_models.models import BUILT_IN
from validation import (
    compare,
    error_budget,
    grid,
    plot_error_budget,
    plot_error_map,
    plot_error_vs_pressure,
    write_report,
)
from validation.report.families import Families
from validation.report.images import map_images
from validation.report.style import line_styles
from validation.text import as_csv, markdown_table

HOSTILE = "=<script>document.title='hacked'</script>$x^|"

# Switches both menus, and writes what is then visible into the title.
PROBE = """<script>
for (const [id, value] of [["property", "T_dp"], ["model", "1"]]) {
  const menu = document.getElementById(id);
  menu.value = value;
  menu.dispatchEvent(new Event("change"));
}
window.addEventListener("load", () => {
  const shown = [...document.images].filter(image => image.offsetParent && image.naturalWidth);
  const names = shown.map(image => image.alt).filter(name => !name.includes("apour pressure"));
  document.title += "|" + names.join("|");
});
</script>"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory, one_figure_of_formulas):
    out = tmp_path_factory.mktemp("report")
    odd = get_model("ideal_gas", name=HOSTILE, citation="<img src=x onerror=alert(1)>")
    write_report(out, [odd, "hyland_wexler"], ["rho", "T_dp"], T=(280.0, 340.0), p=(1e5, 1e7))
    return out


def test_the_files(folder):
    assert {path.name for path in folder.iterdir()} == {
        "errors.csv",
        "summary.csv",
        "ranking.csv",
        "measurements.csv",
        "tables.csv",
        "report.md",
        "index.html",
    }
    errors, summary = (pd.read_csv(folder / name) for name in ("errors.csv", "summary.csv"))
    assert summary.n.sum() == len(errors)
    assert set(errors.model) == {f"'{HOSTILE}", "hyland_wexler"}
    assert len(pd.read_csv(folder / "measurements.csv")) == 382


def test_the_report_answers_first_and_judges_hapropssi_too(folder):
    text = (folder / "report.md").read_text(encoding="utf-8")
    order = [
        "Everyday air: 280 to 323.15 K",
        "The whole range",
        "Cross-check",
        "no measurements of air",
    ]
    assert sorted(order, key=text.index) == order
    (row,) = re.findall(r"\| 0.3 % \| (.*?) \|", text[: text.index("How the models rank")])
    assert row.endswith("hyland_wexler to 5 MPa, then best_estimate to 10 MPa")
    ranking = pd.read_csv(folder / "ranking.csv").query(
        "scope == 'Everyday air' and property == 'rho' and p_band == '5 to 10 MPa'"
    )
    ranks = dict(zip(ranking.model, ranking["rank"], strict=True))
    assert ranks["hyland_wexler"] == 1 < ranks["coolprop"]
    errors = pd.read_csv(folder / "errors.csv").query("property == 'rho' and RH == 0.5")
    assert set(errors.reference) == {"coolprop"}
    assert set(errors[errors.p == 1e7].status) == {"reference_doubtful"}
    assert set(errors[errors.p == 1e5].status) == {"ok"}


def test_the_page_is_self_contained_and_escaped(folder):
    page, markdown = (
        (folder / name).read_text(encoding="utf-8") for name in ("index.html", "report.md")
    )
    assert all(
        link.startswith(("data:", "#")) for link in re.findall(r'(?:src|href)="([^"]*)"', page)
    )
    for text in (page, markdown):
        assert "<script>document" not in text
        assert "<img src=x" not in text


def test_in_a_browser_the_menus_switch_the_plots(browser, folder, tmp_path):
    page = tmp_path / "index.html"
    page.write_bytes(
        (folder / "index.html").read_bytes().replace(b"</body>", PROBE.encode() + b"</body>")
    )
    flags = (
        "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
        "--disable-component-update --disable-sync --dump-dom"
    ).split() + ["--no-sandbox"] * (geteuid() == 0)
    command = [browser, *flags, f"--user-data-dir={tmp_path / 'profile'}", page.as_uri()]
    dom = subprocess.run(command, capture_output=True, text=True, timeout=120).stdout
    title, *shown = re.search("<title>(.*?)</title>", dom)[1].split("|")
    assert title == "Humid-air models against HAPropsSI"
    assert len(shown) == 8
    assert all("dew or frost point" in text for text in shown[:5])
    assert shown[2].startswith("Error of hyland_wexler")


def test_each_plot_is_a_function_of_a_frame(tmp_path):
    states = grid(T=[280.0, 300.0, 320.0], p=[1e5, 1e6, 5e6], RH=0.5)
    errors = compare("ideal_gas", states, "rho")
    plots = (
        (plot_error_vs_pressure, errors),
        (plot_error_map, errors),
        (plot_error_budget, error_budget("ideal_gas", states, "rho")),
    )
    axes = [plot(frame, ax=Figure().add_subplot()) for plot, frame in plots]
    assert axes[0].lines[0].get_ydata() == pytest.approx(
        100 * errors.rel_error.abs().groupby(errors.p).max().to_numpy()
    )
    assert (axes[0].get_xscale(), axes[0].get_yscale()) == ("log", "log")
    for ax, kind in zip(axes, ("svg", "pdf", "png"), strict=True):
        assert "(" in ax.get_xlabel()
        ax.figure.savefig(tmp_path / f"plot.{kind}")
        assert (tmp_path / f"plot.{kind}").stat().st_size > 5000


def test_every_model_has_a_family_and_a_style_of_its_own():
    groups = Families().group(BUILT_IN)
    assert "Others" not in groups
    found = line_styles([*BUILT_IN, "coolprop", "mine", "ashrae(edition=2001)"], Families())
    assert len({style.colour for style in found.values()}) == len(found)
    for members in groups.values():
        assert len({found[name].marker for name in members}) == len(members)


def test_a_new_model_needs_only_its_own_family():
    before = line_styles(BUILT_IN, Families())
    for name, family, cost in (("a", "Cubic", 1e3), ("b", "Lattice", 1.0), ("c", "", 1.0)):
        attributes = {"name": name, "family": family, "cost_rank": cost}
        register(type(name, (ComposedModel,), attributes))
    unregistered = type("d", (ComposedModel,), {"name": "d", "family": "Virial"})()
    groups = Families([unregistered]).group([*available_models(), "d"])
    assert (next(iter(groups)), groups["Lattice"], groups["Others"]) == ("Lattice", ["b"], ["c"])
    assert (groups["Cubic"][-1], groups["Virial"][-1]) == ("a", "d")
    after = line_styles(available_models(), Families())
    assert len({style.colour for style in after.values()}) == len(after)
    assert {name: after[name] for name in BUILT_IN} == before


def test_many_models_are_grouped_and_a_few_keep_their_order():
    names = ["mine", "eos_cg *", "HAPropsSI", "ashrae(edition=2001)", "cpa", "rp1485", "ideal_gas"]
    table = pd.DataFrame({"Model": names, "Error": list("abcdefg")})
    with_headings = Families().with_headings
    assert with_headings(table[:4]).to_numpy().tolist() == table[:4].to_numpy().tolist()
    assert [f"{name} {cell}".strip() for name, cell in with_headings(table).to_numpy()] == [
        *("Ideal mixtures", "ashrae(edition=2001) d", "ideal_gas g"),
        *("Virial", "HAPropsSI c", "rp1485 f"),
        *("Associating", "cpa e", "Multi-fluid", "eos_cg * b", "Others", "mine a"),
    ]
    assert "| *Virial* |  |" in markdown_table(with_headings(table))

    errors = compare("ideal_gas", grid(T=300.0, p=[1e5, 1e6], RH=0.5), "rho")
    many = pd.concat(
        errors.assign(model=name, error=errors.error * n) for n, name in enumerate(names, 1)
    )
    ax = plot_error_vs_pressure(many, ax=Figure().add_subplot())
    entries = dict(zip(ax.get_legend().get_texts(), ax.get_legend().legend_handles, strict=True))
    assert [text.get_text() for text in entries] == list(with_headings(table)["Model"])
    (colour,) = (line.get_color() for text, line in entries.items() if text.get_text() == "cpa")
    (curve,) = (line for line in ax.lines if line.get_color() == colour)
    assert curve.get_ydata() == pytest.approx(500 * errors.rel_error.abs().to_numpy())


def test_a_map_keeps_nothing_of_the_one_drawn_before_it():
    states = grid(T=[280.0, 300.0, 320.0], p=[1e5, 1e6, 5e6], RH=0.5)
    errors = compare(["ideal_gas", "hyland_wexler"], states, "rho")
    first, second = map_images(errors, "rho")
    assert [second] == map_images(errors[errors.model == "hyland_wexler"], "rho") != [first]


def test_a_frame_is_written_as_pandas_writes_it():
    values = [0.1 + 0.2, -0.0, 0.0, float("nan"), 1e-300, 1e16, float("inf"), 5.0, 5.0]
    frame = pd.DataFrame({"x": values, "n": range(9)}, index=[0, 0, *range(7)])
    texts = ["a", "a,b", 'a "b"', "two\nlines", None, "", " é", "a", "a"]
    frame = frame.assign(text=texts, flag=frame.n > 3, kind=pd.Categorical(texts))
    frame["whole, or not"] = pd.array([1, None, *range(7)], "Int64")
    assert as_csv(frame) == frame.to_csv(index=False, lineterminator="\n")


@pytest.mark.slow
def test_the_default_report_has_every_model(cli):
    assert cli("report").code == 0
    assert set(pd.read_csv("report/summary.csv")["model"]) == set(available_models())
