"""Which tests `make test` leaves out, and which worker runs each of the others."""

import gc

import pytest
from _pytest.runner import runtestprotocol

LONG = {"eos_cg", "gerg_2008", "pc_saft", "best_estimate", "iapws_humid_air"}

# A model's formulas are traced once in each process, so files that use the same ones stay together.
GROUPS = {
    "reference": "best_estimate browser causes commands dependencies docs equation_of_state gases "
    "gases_and_outputs kinetic_transport measurements partial_models_and_inputs promises report "
    "report_gases requests selection tables tutorials",
    "every_model": "agreement any_three_inputs compat compiled contract derivatives hard_states "
    "iapws mixtures peng_robinson processes ranges released",
}
GROUP_OF = {f"test_{name}": group for group, names in GROUPS.items() for name in names.split()}


def is_a_costly_repeat(item):
    """Each model keeps its contract, on one back end at least."""
    given = item.callspec.params if hasattr(item, "callspec") else {}
    model = str(given.get("air", given.get("name", "")))
    if item.path.name == "test_contract.py":
        return model in LONG if given["backend"] == "numpy" else "(" in model
    return model in LONG and item.path.name == "test_processes.py"


def turn_of(item):
    """The long groups start early, and the doctests, which are short, fill the last gaps."""
    # A fork is cheap while the worker is small, and mypy alone could hold up the end.
    if item.path.stem in ("test_parallel", "test_types"):
        return -1
    if item.path.stem in GROUP_OF:
        # The explorer's server is a fork, which inherits what the others have traced.
        return 1 if item.path.stem == "test_browser" else 0
    return 3 if isinstance(item, pytest.DoctestItem) else 2


def pytest_configure(config):
    config.option.loadscopereorder = False  # xdist would start with the groups of most tests.


@pytest.hookimpl(tryfirst=True)  # Before xdist reads the groups.
def pytest_collection_modifyitems(items):
    for item in items:
        item.add_marker(pytest.mark.xdist_group(GROUP_OF.get(item.path.stem, item.path.stem)))
        for fixture, mark in (("browser", "browser"), ("require", "compiler")):
            if fixture in getattr(item, "fixturenames", ()):
                item.add_marker(mark)
        if is_a_costly_repeat(item):
            item.add_marker(pytest.mark.slow)
    items.sort(key=turn_of)
    gc.freeze()


def pytest_runtest_protocol(item, nextitem):
    """A quiet worker leaves out the news that a setup or a teardown passed.

    Sending that, and the start and end of each test, costs about a millisecond for each test.
    """
    asked = item.config.option
    needs_all = asked.verbose >= 0 or asked.durations is not None or asked.xmlpath
    if needs_all or not hasattr(item.config, "workerinput"):
        return None
    for report in runtestprotocol(item, log=False, nextitem=nextitem):
        if report.when == "call" or not report.passed:
            item.ihook.pytest_runtest_logreport(report=report)
    return True


def pytest_runtest_teardown(item, nextitem):
    """What outlives a file's tests is kept for good, so a full collection need not look at it.

    Hypothesis and pytest ask for some.
    """
    if nextitem is None or nextitem.path != item.path:
        gc.freeze()
