"""Assembles the commands, and turns errors into one message and an exit status."""

import sys
import warnings
from concurrent.futures import BrokenExecutor
from typing import Annotated

import typer

import eos_models

from . import charts, explore, export, files, gate, harness, measurements, states
from .console import describe_error, note
from .process import is_closed_pipe, standard_streams, stopping_on_signals
from .workers import collect_garbage_rarely

app = typer.Typer(
    help="Compare equations of state of humid air.\n\n"
    "Exit status: 0 done, 1 a check failed, 2 bad input.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    *(harness.report, states.models, states.state, harness.select, gate.check),
    *(files.calc, measurements.compare, measurements.fit, charts.chart),
    *(export.export, explore.explore),
):
    app.command()(command)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"eos-models {eos_models.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


def _show_warning(message: object, *details: object, **more: object) -> None:
    note(f"Warning: {message}")


def _run(arguments: list[str] | None) -> None:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = _show_warning
            app(arguments, prog_name="eos-models")
    except SystemExit as stop:
        if is_closed_pipe(stop.__context__):  # Typer and Rich make that status 1.
            raise BrokenPipeError from None
        sys.stdout.flush()
        raise


def main(arguments: list[str] | None = None) -> None:
    collect_garbage_rarely()
    with standard_streams(), stopping_on_signals():
        try:
            with gate.never_a_stale_verdict(sys.argv[1:] if arguments is None else arguments):
                _run(arguments)
        except KeyboardInterrupt:
            sys.exit(130)
        except (BrokenExecutor, MemoryError, OSError, ValueError) as error:
            if is_closed_pipe(error):
                sys.exit(141)  # What a shell reports of any other program that a pipe stops.
            note(f"Error: {describe_error(error)}", after_results=False)
            sys.exit(2)
