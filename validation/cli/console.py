"""Results on standard output; notes and progress on standard error."""

from __future__ import annotations

import errno
import re
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from .process import Terminated

if TYPE_CHECKING:
    import pandas as pd


def printable(text: object) -> str:
    """Text from a file or a plugin must not steer the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", str(text))


def note(message: str, after_results: bool = True) -> None:
    if after_results:
        sys.stdout.flush()  # So that no note reports as done what could not be written.
    with suppress(OSError):  # A note that cannot be shown is no reason to lose the results.
        print(printable(message), file=sys.stderr)


def describe_error(error: BaseException) -> str:
    match error:
        case SystemExit(code=2) if error.__context__:  # Typer's account of a bad command line.
            return str(getattr(error.__context__, "format_message", error.__context__.__str__)())
        case SystemExit() | KeyboardInterrupt() | Terminated():
            return "The command was stopped."
        case BrokenExecutor():
            return "a worker process died, perhaps for lack of memory. Try fewer --jobs."
        case MemoryError():
            return "there is not enough memory."
        case OSError() if error.filename:
            return f"{error.filename}: {error.strerror}."
        case OSError(errno=errno.ENOSPC | errno.EFBIG | errno.EBADF):
            return f"the output could not be written: {error.strerror}."
        case OSError() | ValueError():
            return str(error).replace(
                'pass supersaturated="metastable" or "fog"',
                "use --supersaturated metastable or fog",
            )
    return f"{type(error).__name__}: {error}"


def paragraph(text: str, indent: str = "") -> None:
    width = min(shutil.get_terminal_size((100, 24)).columns, 100)
    print(
        textwrap.fill(
            printable(text),
            width,
            initial_indent=indent,
            subsequent_indent=indent,
            break_long_words=False,
        )
    )


def print_table(frame: pd.DataFrame, title: str = "", text_columns: int = 1) -> None:
    from ..text import Best, Heading

    styles: dict[type, str] = {Best: "bold", Heading: "underline"}
    print_rows(frame.columns, frame.itertuples(index=False), title, text_columns, styles)


def print_rows(
    columns: Iterable[str],
    rows: Iterable[Iterable[object]],
    title: str = "",
    text_columns: int = 1,
    styles: Mapping[type, str] = {},
) -> None:
    """Never narrowed to fit the terminal, since a cut number or name would mislead."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for position, column in enumerate(columns):
        table.add_column(
            Text(printable(column)), justify="left" if position < text_columns else "right"
        )
    for row in rows:
        table.add_row(*(Text(printable(cell), styles.get(type(cell), "")) for cell in row))
    if title:
        print(printable(title))
    Console(width=10_000).print(table)
    print()


@contextmanager
def stages(names: Sequence[str]) -> Iterator[Callable[[str], None]]:
    """A progress bar, shown only on a terminal."""
    if not sys.stderr.isatty():
        yield lambda name: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, SpinnerColumn, TimeElapsedColumn

    columns = SpinnerColumn(), "{task.description}", BarColumn(), TimeElapsedColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Starting", total=len(names))
        yield lambda name: bar.update(task, description=name, completed=names.index(name))
