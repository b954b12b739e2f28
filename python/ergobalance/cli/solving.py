"""The commands that give a line."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

import ergobalance
from ergobalance.cli import output
from ergobalance.cli.options import Approach, Effort, Json, Source, option

Stations = Annotated[int | None, option("--stations", "M", "Number of stations.")]
MaxMoves = Annotated[
    int | None, option("--max-moves", "N", "The most tasks that may leave today's station.")
]
MaxRisk = Annotated[
    str | None, option("--max-risk", "R", "Cap on each station's risk: a number, or L1 to L4.")
]
ModelFile = Annotated[
    Path | None, option("--export-model", "FILE", "Also write the MILP, as .lp or .mps.")
]


def solve(
    *,
    stations: Stations = None,
    source: Source,
    max_moves: MaxMoves = None,
    approach: Approach,
    effort: Effort,
    model_file: ModelFile = None,
    as_json: Json = False,
) -> None:
    """Assign the tasks to stations with the lowest worst risk."""
    problem = source.read().problem.with_limits(stations=stations)
    if model_file is not None:
        source.protect(model_file)
        ergobalance.export_model(problem, model_file, max_moves=max_moves)
    _run(ergobalance.solve, problem, as_json, max_moves=max_moves, **vars(approach), **vars(effort))


def check(source: Source, as_json: Json = False) -> None:
    """Score the station column, or a saved result."""
    raise typer.Exit(output.present(ergobalance.check(source.read().problem), as_json))


def size(
    *, source: Source, max_risk: MaxRisk = None, effort: Effort, as_json: Json = False
) -> None:
    """Find the fewest stations, then the lowest risk."""
    _run(ergobalance.size, source.read().problem, as_json, max_risk=max_risk, **vars(effort))


def _run(
    solver: Callable[..., ergobalance.Result],
    problem: ergobalance.Problem,
    as_json: bool,
    **arguments: Any,
) -> None:
    try:
        with output.progress_line() as progress:
            result = solver(problem, progress=progress, **arguments)
    except ergobalance.Interrupted as interruption:
        result = interruption.result
    raise typer.Exit(output.present(result, as_json))
