"""The batch command."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

import ergobalance
from ergobalance.cli import options, output
from ergobalance.cli.options import PATH, option


@click.command()
@click.argument("plan", type=PATH)
@option("--log FILE", "Where results are appended: by default PLAN.log.jsonl.", type=PATH)
@option("--output FILE", "Where the summary goes: by default PLAN.summary.csv.", type=PATH)
@options.threads
@option("--scheduler ADDRESS", "Run on the workers of this Dask scheduler.")
@options.as_json
def batch(plan: Path, as_json: bool, **given: Any) -> int:
    """Run many files, settings and seeds. Run it again to resume."""
    if given["scheduler"]:
        import logging

        # Dask, Tornado and asyncio log each retry, with tracebacks, until the process ends.
        logging.disable()
    status = 0
    try:
        with _progress_bar() as progress:
            summary = ergobalance.batch(plan, progress=progress, **given)
    except ergobalance.Interrupted as interruption:
        summary, status = interruption.result, output.INTERRUPTED
    output.print_warnings(summary.warnings)
    if as_json:
        output.print_json(summary.to_dict())
    else:
        from ergobalance.report.terminal.batch import print_batch

        print_batch(summary)
    for error in summary.errors:
        output.say(f"Error: {error}", "red")
    if status:
        output.say("Interrupted. The same command goes on from here.")
        return status
    if summary.errors:
        return output.BAD_INPUT
    return 0 if any(row["lines"] for row in summary.rows) else output.NO_LINE


@contextmanager
def _progress_bar() -> Iterator[Callable[[int, int], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

    columns = progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeRemainingColumn()
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
