"""Assembles the commands, and turns errors into one message and an exit status."""

import sys
import warnings
from concurrent.futures import BrokenExecutor
from typing import Annotated, Any

import typer

import eos_models

from . import charts, files, gate, harness, states
from .console import note
from .options import collect_garbage_rarely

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
    *(files.calc, files.compare, charts.chart),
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


def _show_warning(message: Any, *details: Any, **more: Any) -> None:
    note(f"Warning: {message}")


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
    collect_garbage_rarely()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = _show_warning
            app(arguments, prog_name="eos-models")
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenExecutor:
        note("Error: a worker process died, perhaps for lack of memory. Try fewer --jobs.")
        sys.exit(2)
    except OSError as error:
        note(f"Error: {error.filename}: {error.strerror}." if error.filename else f"Error: {error}")
        sys.exit(2)
    except ValueError as error:
        note(f"Error: {in_command_terms(str(error))}")
        sys.exit(2)


def in_command_terms(message: str) -> str:
    return message.replace(
        'pass supersaturated="metastable" or "fog"', "use --supersaturated metastable or fog"
    )
