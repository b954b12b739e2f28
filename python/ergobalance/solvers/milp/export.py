"""The model as a file for other solvers."""

from pathlib import Path

import highspy

from ergobalance.errors import InputError
from ergobalance.saving import replacing
from ergobalance.solvers.milp.model import Model, require
from ergobalance.solvers.scaled import Scaled


def write_model(problem: Scaled, path: Path) -> None:
    if path.suffix.lower() not in (".lp", ".mps"):
        raise InputError(f"The model's file name must end in .lp or .mps, unlike {path}.")
    task_count = len(problem.times)
    if problem.stations > task_count:
        raise InputError(f"{task_count} tasks cannot fill {problem.stations} stations.")
    # An infeasible problem has no windows or floors, but it still has a model.
    earliest, latest = [0] * task_count, [problem.stations - 1] * task_count
    for group, first, last in problem.rules.within(problem.stations).fixed:
        earliest[group], latest[group] = first, last
    floors = problem.peak_floors or [0] * len(problem.risks)
    model = Model(problem, problem.core.windows([]) or (earliest, latest), floors)
    highs = model.load()
    model.set_peak_cost(highs, problem.objective(1))
    firsts = (problem.groups.members[group][0] for group in model.task)
    names = [f"x_{task + 1}_{at + 1}" for task, at in zip(firsts, model.station, strict=True)]
    names += [f"peak_{factor + 1}" for factor in range(len(problem.risks))]
    for column, name in enumerate(names):
        require(highs.passColName(column, name))
    with replacing(path) as draft:
        if highs.writeModel(str(draft)) == highspy.HighsStatus.kError:
            raise InputError(f"{path} cannot be written.")
