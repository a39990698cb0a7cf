import gc
import os
import warnings
from functools import cache
from typing import NamedTuple

import llvmlite.binding as llvm
import pytest
import typer
from support import PLUGIN, chromium, using

from eos_models import available_models, set_backend
from eos_models.errors import quietly
from eos_models.registry import plugins, store
from validation.cli.main import main
from validation.references.source import ModelSource

pytest_plugins = ["scheduling"]

set_backend("numpy")  # Unless a test asks for both, so that none depends on what ran before it.
os.environ["MPLBACKEND"] = "Agg"
# Typer would rebuild the same commands for every run, which takes longer than most runs do.
typer.main.get_command = cache(typer.main.get_command)
# For workers and commands. The cores are all in use, so idle threads of BLAS would only spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Traced formulas are millions of small objects that stay alive, and little else is in cycles.
gc.disable()
# Two fifths of LLVM's time goes to polishing machine code, which changes no digit. The processes
# that tests start keep every step, and test_compiled.py compares one of them with this one.
llvm.set_option("tests", "-optimize-regalloc=false")
for step in ("machine-cse", "machine-licm", "machine-sink", "copyprop", "peephole"):
    llvm.set_option("tests", f"-disable-{step}")


class Run(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def _own_registry():
    """Models that a test registers are gone after it."""
    available_models()
    classes, sources = dict(store.classes), dict(plugins._sources)
    yield
    for table, before in ((store.classes, classes), (plugins._sources, sources)):
        table.clear()
        table.update(before)


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("EOS_MODELS_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def browser():
    """Chromium's path."""
    return chromium()


@pytest.fixture(params=["numpy", "compiled"])
def backend(request):
    with using(request.param):
        yield request.param


@pytest.fixture
def quick_collection():
    """`gc.collect` looks only at what the test makes, and not at millions of older objects."""
    gc.freeze()


_answers = {}


@pytest.fixture
def remembered_answers(monkeypatch):
    """For tests that repeat a command: a built-in model solves the same states only once."""
    evaluate = ModelSource.evaluate

    def remembering(source, inputs, names, **conventions):
        if source.model.may_be_edited():
            return evaluate(source, inputs, names, **conventions)
        states = tuple((name, column.tobytes()) for name, column in inputs.items())
        key = source, id(source.model), states, tuple(names), tuple(conventions.items())
        if key not in _answers:
            _answers[key] = evaluate(source, inputs, names, **conventions)
        return _answers[key]

    monkeypatch.setattr(ModelSource, "evaluate", remembering)


@pytest.fixture(scope="session")
def one_figure_of_formulas():
    """It is the same in every report of air, and takes a fifth of a small report's time."""
    from validation.report import images

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(images, "_formula_image", cache(images._formula_image))
        yield


@pytest.fixture
def extrapolating():
    with quietly():
        yield


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs the command in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as stop, warnings.catch_warnings():
            main([str(argument) for argument in arguments])
        return Run(stop.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture
def plugin_file(tmp_path):
    path = tmp_path / "my_model.py"
    path.write_text(PLUGIN)
    return path
