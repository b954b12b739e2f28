"""`ergobalance solve`."""

from pathlib import Path
from typing import Annotated, cast

import typer

from ergobalance import Interrupted, export_model, read_problem, solve
from ergobalance.cli import options, output
from ergobalance.solvers.settings import DEFAULT_ADMISSION, Method

WarmStart = Annotated[
    bool, typer.Option("--warm-start/--no-warm-start", help="Start milp from a GRASP line.")
]
ModelFile = Annotated[
    Path | None,
    typer.Option(
        "--export-model", metavar="FILE", help="Also write the MILP, to a .lp or .mps file."
    ),
]


def command(
    file: options.File,
    stations: options.Stations = None,
    cycle: options.Cycle = None,
    area: options.Area = None,
    method: options.Method = "auto",
    time_limit: options.TimeLimit = None,
    iterations: options.Iterations = None,
    admission: options.Admission = DEFAULT_ADMISSION,
    threads: options.Threads = None,
    seed: options.Seed = 0,
    warm_start: WarmStart = True,
    model_file: ModelFile = None,
    as_json: options.Json = False,
) -> None:
    """Assign the tasks to stations with the lowest worst risk."""
    problem = read_problem(file)
    if model_file is not None:
        export_model(problem, model_file, stations=stations, cycle_time=cycle, area_limit=area)
    try:
        with output.progress_line() as progress:
            result = solve(
                problem,
                stations=stations,
                cycle_time=cycle,
                area_limit=area,
                method=cast(Method, method),
                time_limit=time_limit,
                iterations=iterations,
                admission=admission,
                threads=threads,
                seed=seed,
                warm_start=warm_start,
                progress=progress,
            )
    except Interrupted as interruption:
        result = interruption.result
    raise typer.Exit(output.present(result, as_json))
