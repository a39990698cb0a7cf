"""Follows each tutorial as a reader would, in an empty folder, and checks what the page shows.

A block is acted on by its language, and by the file that the sentence before it names last:

- `console`: each command is run. Its output must match, where `...` stands for any text.
- `pycon`: run as a doctest. A warning is a failure, since the page would not show it.
- `diff`: the edit is made in that file.
- Any other is saved as that file, if the sentence says so. If not, it must be quoted from a file.

tools/update_tutorials.py copies the pictures that this makes into docs/tutorials.
"""

import doctest
import io
import os
import re
import shlex
import shutil
import subprocess
import warnings
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import matplotlib.pyplot as plt
import pytest
from support import ROOT

import validation
from validation.cli.main import main

TUTORIALS = ROOT / "docs" / "tutorials"
PAGES = sorted(TUTORIALS.glob("*.md"))
BLOCK = re.compile(r"([^\n]*)\n\n```(\w+)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_command(command):
    """The exit status, and both streams together, as a terminal shows them."""
    program, *arguments = shlex.split(command)
    if program != "eos-models":
        done = subprocess.run(command, shell=True, capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr
    screen = io.StringIO()
    with redirect_stdout(screen), redirect_stderr(screen), pytest.raises(SystemExit) as stop:
        main(arguments)
    return stop.value.code or 0, screen.getvalue()


def run_console(block):
    """Every command must succeed, unless `echo $?` shows its status."""
    steps = r"^\$ (.*)\n((?:(?!\$ ).*\n)*)(?:\$ echo \$\?\n(\d+)\n)?"
    joined = block.replace("\\\n", "")  # A backslash continues a command.
    for command, shown, shown_status in re.findall(steps, joined, re.MULTILINE):
        status, output = run_command(command)
        assert status == int(shown_status or 0), f"{command}\n{output}"
        assert doctest.OutputChecker().check_output(shown, output, FLAGS), f"{command}\n{output}"
        assert "Warning" not in output or "Warning" in shown, output


def run_python(block, variables):
    examples = doctest.DocTestParser().get_doctest(block, {}, "tutorial", None, 0)
    examples.globs = variables
    failures = []
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        runner = doctest.DocTestRunner(optionflags=FLAGS, verbose=False)
        runner.run(examples, out=failures.append, clear_globs=False)
    plt.close("all")
    assert not failures, "".join(failures)


def edit(file, diff):
    old, new = ("".join(re.findall(rf"(?m)^[{sign}](.*\n)", diff)) for sign in "-+")
    text = file.read_text("utf-8")
    assert text.count(old) == 1
    file.write_text(text.replace(old, new), "utf-8")


def follow(sentence, language, block, variables):
    named = re.search(r"`([^`]+)`:$", sentence)
    if language == "console":
        run_console(block)
    elif language == "pycon":
        run_python(block, variables)
    elif language == "diff":
        edit(Path(named[1]), block)
    elif named and "save" in sentence.lower():
        Path(named[1]).parent.mkdir(parents=True, exist_ok=True)
        Path(named[1]).write_text(block, "utf-8")
        for command in re.findall(r"run: (eos-models .*)", block):  # A step of a CI job.
            assert run_command(command)[0] == 0
    else:
        files = [*Path().glob("*.csv"), *Path().glob("*.h")]
        assert any(block in file.read_text("utf-8") for file in files), block


def marked(page):
    marks = [pytest.mark.compiler] * ("$ gcc " in page.read_text("utf-8"))
    return pytest.param(page, id=page.stem, marks=marks)


@pytest.mark.parametrize("page", [*map(marked, PAGES)])
def test_a_reader_gets_what_the_page_shows(page, tmp_path, monkeypatch, remembered_answers):
    monkeypatch.chdir(tmp_path)
    text = page.read_text("utf-8")
    for link in re.findall(r"\]\(([^)#]+)", text):
        assert (TUTORIALS / link).exists() or link.endswith(".png"), link
        if link.endswith(".csv"):
            shutil.copy(TUTORIALS / link, tmp_path)

    blocks = [*BLOCK.finditer(text.replace("```\n\n```", "```\n\n\n```"))]
    assert 2 * len(blocks) == text.count("```")
    variables, not_compiled = {}, False
    for sentence, language, block in (found.groups() for found in blocks):
        if block.startswith("$ gcc ") and not shutil.which("gcc"):
            not_compiled = True
        else:
            follow(sentence, language, block, variables)

    pictures = set(re.findall(r"!\[.*\]\((.*)\)", text))
    assert pictures and pictures == {file.name for file in tmp_path.glob("*.png")}
    assert all((TUTORIALS / name).exists() for name in pictures), "Run tools/update_tutorials.py."
    if not_compiled:
        is_required = os.environ.get("EOS_MODELS_REQUIRE_COMPILERS")
        (pytest.fail if is_required else pytest.skip)(
            "gcc is not on PATH, so the C was not compiled. The other steps passed."
        )


def test_the_tutorials_file_holds_meyer_and_harveys_measurements():
    file = TUTORIALS / "water_in_co2.csv"
    read = validation.read_measurements(file, composition="CO2", saturated=True)
    credited = validation.measurements("x_w").query("source == 'meyer_harvey_2015'")
    columns = ["T", "p", "reference_value", "u_rel"]
    found, expected = (frame.sort_values(columns)[columns].to_numpy() for frame in (read, credited))
    assert found == pytest.approx(expected, rel=1e-12)
