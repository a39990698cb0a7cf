"""`check`."""

from pathlib import Path
from typing import Annotated

import typer

from . import options as opt
from .console import note, printable


def check(
    baseline: Annotated[Path, typer.Option(metavar="FILE", help="The baseline, a JSON file.")],
    update: Annotated[
        bool, typer.Option("--update", help="Write the baseline from today's values.")
    ] = False,
    models: opt.ModelList = None,
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Write JUnit XML.")] = None,
    markdown: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write a Markdown summary.")
    ] = None,
    allow_reference_change: Annotated[
        bool,
        typer.Option("--allow-reference-change", help="Pass if only CoolProp's values changed."),
    ] = False,
    jobs: opt.Jobs = 1,
    plugin: opt.Plugins = None,
) -> None:
    """The regression gate. Exit 0 if nothing changed, 1 if something did, 2 if it cannot tell."""
    from eos_models.files.writing import replacing

    from ..gate import outputs
    from ..gate.baseline import BaselineError, write_baseline
    from ..gate.check import check_baseline
    from ..text import escape_markdown

    def write(*contents: str) -> None:
        for path, content in zip((junit, markdown), contents, strict=True):
            if path:
                with replacing(path) as file:
                    file.write(content)

    opt.refuse_to_overwrite(junit, baseline)
    opt.refuse_to_overwrite(markdown, baseline)
    loaded = opt.load_plugins(plugin)
    try:
        if update:
            if not loaded:
                raise BaselineError("A plugin did not load, so the baseline was left as it was.")
            for label in write_baseline(baseline, opt.items(models)):
                note(f"Warning: {label} is not available, and was dropped from the baseline.")
            note(f"Wrote {baseline}.")
        with opt.workers(jobs) as executor:
            result = check_baseline(
                baseline,
                opt.items(models),
                allow_reference_change=allow_reference_change,
                executor=executor,
            )
    except BaselineError as error:
        # Or an earlier run's pass would be left for CI to show.
        write(
            outputs.error_as_junit(str(error)),
            f"# Regression check\n\n**Not run.** {escape_markdown(error)}\n",
        )
        raise
    write(outputs.as_junit(result), outputs.as_markdown(result))
    print(printable(outputs.as_text(result)))
    raise typer.Exit(0 if result.passed else 1)
