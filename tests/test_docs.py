"""Runs the examples of the README and the docs. CI runs `report` itself, from a wheel."""

import doctest
import re
import runpy
import shlex

import pytest
from support import ROOT

from eos_models import QUANTITIES
from eos_models.quantities import ALL_INPUTS
from eos_models.solvers.status import STATUSES

PAGES = [ROOT / "README.md", ROOT / "data" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_examples_run_and_links_lead_somewhere(page, cli, remembered_answers):
    text = page.read_text(encoding="utf-8")
    for link in re.findall(r"\]\(([^)#]+)", text):
        assert (page.parent / link).exists(), link
    for block in re.findall(r"```sh\n(.*?)```", text, re.DOTALL):
        for command in re.findall(r"^eos-models (.*)", block, re.MULTILINE):
            assert cli(*shlex.split(command)).code == 0, command
    source = "\n".join(re.findall(r"```pycon\n(.*?)```", text, re.DOTALL))
    examples = doctest.DocTestParser().get_doctest(
        source, {"__name__": __name__}, page.name, str(page), 0
    )
    failures = []
    doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(
        examples, out=failures.append
    )
    assert not failures, "".join(failures)


def test_every_quantity_and_status_is_documented():
    generated = runpy.run_path(str(ROOT / "docs" / "_site" / "tables.py"))["quantities"]()
    for name, quantity in QUANTITIES.items():
        assert re.search(rf"(?m)^\| `{name}` \|.*\| {re.escape(quantity.unit)} \|", generated), name
    text = (ROOT / "docs" / "quantities.md").read_text(encoding="utf-8")
    assert all(f"`{status}`" in text for status in STATUSES)

    def names_under(title):
        return set(re.findall(r"`(\w+)`", text.split(f"**{title}:**")[1].split("\n\n")[0]))

    assert names_under("Inputs and outputs") == set(ALL_INPUTS)
    assert names_under("Outputs only") == set(QUANTITIES) - set(ALL_INPUTS)
