"""The commands that give a line."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

import ergobalance
from ergobalance import Problem, Result, Sweep
from ergobalance.cli import options, output
from ergobalance.cli.options import option
from ergobalance.cli.output import Outputs
from ergobalance.cli.source import Source
from ergobalance.report.files import require_report_path


@click.command()
@option("--stations M", "Number of stations: by default, today's.", type=int)
@options.source
@options.max_moves
@options.approach
@options.effort
@option("--export-model FILE", "Also write the MILP, as .lp or .mps.", type=options.PATH)
@options.outputs
def solve(
    stations: int | None, source: Source, export_model: Path | None, outputs: Outputs, **given: Any
) -> int:
    """Assign the tasks to stations with the lowest worst risk."""
    problem = _read(source, outputs).with_limits(stations=stations)
    if export_model is not None:
        source.protect(export_model)
        ergobalance.export_model(problem, export_model, max_moves=given["max_moves"])
    return _run(ergobalance.solve, problem, outputs, given)


@click.command()
@options.source
@options.outputs
def check(source: Source, outputs: Outputs) -> int:
    """Score the station column, or a saved result."""
    return output.present(ergobalance.check(_read(source, outputs)), outputs)


@click.command()
@options.source
@option("--max-risk R", "Cap on each station's risk: a number, or L1 to L4.")
@options.effort
@options.outputs
def size(source: Source, outputs: Outputs, **given: Any) -> int:
    """Find the fewest stations, then the lowest risk."""
    return _run(ergobalance.size, _read(source, outputs), outputs, given)


@click.command()
@option("--stations RANGE", "Numbers of stations: 19-25, or 19,21,23.", required=True)
@options.source
@options.max_moves
@options.approach
@options.effort
@options.outputs
def sweep(source: Source, outputs: Outputs, **given: Any) -> int:
    """Show what each extra station buys."""
    return _run(ergobalance.sweep, _read(source, outputs), outputs, given)


def _read(source: Source, outputs: Outputs) -> Problem:
    for path in outputs.paths:
        source.protect(path)
        require_report_path(path)
    return source.read().problem


def _run(
    solver: Callable[..., Result | Sweep], problem: Problem, outputs: Outputs, given: dict[str, Any]
) -> int:
    try:
        with output.progress_line() as progress:
            found = solver(problem, progress=progress, **given)
    except ergobalance.Interrupted as interruption:
        output.present(interruption.result, outputs)
        return output.INTERRUPTED
    return output.present(found, outputs)
