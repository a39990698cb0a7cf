"""`check`."""

from __future__ import annotations

import argparse
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eos_models import PluginWarning, available_models

from . import options as opt
from .console import describe_error, note, printable
from .process import is_closed_pipe
from .workers import workers

if TYPE_CHECKING:
    import pandas as pd


def check(
    baseline: Annotated[Path, typer.Option(metavar="FILE", help="The baseline, a JSON file.")],
    update: Annotated[
        bool,
        typer.Option(
            "--update",
            help="Write the baseline from today's values, in the newest format. With --models or "
            "--composition, the other models in it are kept. Otherwise every model is recorded, "
            "and those that no longer exist are dropped.",
        ),
    ] = False,
    models: opt.ModelList = None,
    composition: opt.Composition = None,
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Write JUnit XML.")] = None,
    markdown: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write a Markdown summary.")
    ] = None,
    allow_reference_change: Annotated[
        bool,
        typer.Option("--allow-reference-change", help="Pass if only CoolProp's values changed."),
    ] = False,
    strict: Annotated[
        bool,
        typer.Option(
            "--strict", help="Fail if a model is not in the baseline, or a plugin does not load."
        ),
    ] = False,
    states: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="With --update: a table of your own states, read as calc reads it. They are "
            "added to each model that is written, and stay until you give others.",
        ),
    ] = None,
    below_freezing: opt.Freezing = None,
    tolerance: Annotated[
        list[str] | None,
        opt.text(
            metavar="[NAME=]LIMIT",
            help="How far a value may change: 1e-5 for every property, or rho=0.01% or T_dp=0.001K "
            "for one. May be repeated. --update stores it. Otherwise it replaces the stored "
            "tolerance for this run.",
        ),
    ] = None,
    jobs: opt.Jobs = 1,
    plugin: opt.Plugins = None,
) -> None:
    """The regression gate. Exit 0 if nothing changed, 1 if something did, 2 if it cannot tell.

    With --models or --composition, only those models are checked.
    """
    from ..gate import outputs
    from ..gate.baseline import BaselineError, write_baseline
    from ..gate.check import check_baseline

    for path in filter(None, (baseline, states, *(plugin or ()))):
        opt.refuse_to_overwrite(junit, path)
        opt.refuse_to_overwrite(markdown, path)
    if (states or below_freezing) and not update:
        raise BaselineError("Your states need values in the baseline first: add --update.")
    named = [item if "=" in item else f"all={item}" for item in opt.items(tolerance) or ()]
    limits = opt.pairs(named, "--tolerance rho=0.01%") or None
    failures = [*_entry_point_failures(), *opt.load_plugins(plugin)]
    if update:
        if failures:
            raise BaselineError(f"The baseline was left as it was. {' '.join(failures)}")
        own = None if states is None else _read_states(states, below_freezing)
        for label in write_baseline(
            baseline,
            opt.items(models),
            composition=composition,
            states=own,
            below_freezing=below_freezing,
            tolerance=limits,
        ):
            note(f"Warning: {label} is not available, and was dropped from the baseline.")
        note(f"Wrote {baseline}.")
    try:
        with workers(jobs) as executor:
            result = check_baseline(
                baseline,
                opt.items(models),
                composition=composition,
                allow_reference_change=allow_reference_change,
                executor=executor,
                tolerance=limits,
                strict=strict,
                plugin_failures=failures,
            )
    except BaselineError as error:
        raise BaselineError(" ".join([str(error), *failures])) from None
    _write(junit, outputs.as_junit(result))
    _write(markdown, outputs.as_markdown(result))
    print(printable(outputs.as_text(result)))
    raise typer.Exit(0 if result.passed else 1)


def _entry_point_failures() -> list[str]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", PluginWarning)
        available_models()
    for warning in caught:
        note(f"Warning: {warning.message}")
    return [str(warning.message) for warning in caught if warning.category is PluginWarning]


def _read_states(path: Path, below_freezing: str | None) -> pd.DataFrame:
    from eos_models.files import open_table

    table = open_table(path, below_freezing=below_freezing)
    for line in table.notes:
        note(line)
    frame = table.to_frame()
    if problems := list(filter(None, frame["problem"])):
        raise ValueError(
            f"{path}: {len(problems)} row(s) cannot be read. The first: {problems[0]}."
        )
    return frame[list(table.inputs)]


def _write(path: Path | None, content: str) -> None:
    from eos_models.toolkit.files import replacing

    if path:
        with replacing(path) as file:
            file.write(content)


@contextmanager
def never_a_stale_verdict(arguments: list[str]) -> Iterator[None]:
    """If `check` reaches no verdict, its files say "Not run", or CI would show an earlier pass."""
    reports = _reports_named(arguments[1:]) if arguments[:1] == ["check"] else {}
    # Earlier files are marked at once, since a process that is killed can do nothing later.
    earlier = {form: path for form, path in reports.items() if _is_plain_file(path)}
    try:
        _mark_not_run(earlier, "The check did not finish.")
        yield
    except BaseException as error:
        decided = is_closed_pipe(error) or (isinstance(error, SystemExit) and error.code in (0, 1))
        if not decided:
            _mark_not_run(reports, describe_error(error))
        raise


def _reports_named(arguments: list[str]) -> dict[str, Path]:
    """The files of --junit and --markdown, unless they are also inputs or only help is wanted."""
    # The command line is read afresh, and leniently, since it may itself be what is wrong.
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    for name in ("--junit", "--markdown"):
        parser.add_argument(name, nargs="?", type=Path)
    for name in ("--baseline", "--states", "--plugin"):
        parser.add_argument(name, nargs="?", type=Path, action="append", dest="read", default=[])
    given = parser.parse_known_args(arguments)[0]
    reports = {}
    for form, path in (("junit", given.junit), ("markdown", given.markdown)):
        if path and "--help" not in arguments:
            with suppress(OSError, RuntimeError, ValueError):  # The command will report it.
                for source in filter(None, given.read):
                    opt.refuse_to_overwrite(path, source)
                reports[form] = path
    return reports


def _is_plain_file(path: Path) -> bool:
    return os.path.isfile(path) and not os.path.islink(path)  # /dev/stdout may lead to a log.


def _mark_not_run(reports: dict[str, Path], cause: str) -> None:
    for form, path in reports.items():
        try:
            from ..gate.outputs import error_as_junit, error_as_markdown

            _write(path, error_as_junit(cause) if form == "junit" else error_as_markdown(cause))
        except Exception:  # As on a full disk. An empty file is still better than an old verdict.
            if _is_plain_file(path):
                with suppress(OSError):
                    os.truncate(path, 0)
