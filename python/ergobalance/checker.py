"""The one check that every line passes before it is returned. It shares no code with a solver."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from ergobalance.exact import ARITHMETIC, Scale, exact, show, total
from ergobalance.problem import Problem


def broken_rules(problem: Problem, assignment: Mapping[str, int]) -> list[str]:
    """One sentence for each rule that the line breaks. Stations count from 1."""
    station_count = problem.stations or max(assignment.values(), default=0)
    members: dict[int, list[int]] = {station: [] for station in range(1, station_count + 1)}
    broken = []
    for position, task in enumerate(problem.tasks):
        if (station := assignment.get(task.id)) in members:
            members[station].append(position)
        else:
            broken.append(f"Task {task.id} is in none of the {station_count} stations.")
    if broken:
        return broken
    return [
        *(f"Station {station} is empty." for station, tasks in members.items() if not tasks),
        *_broken_precedences(problem, assignment),
        *_overloads(members, problem._times, problem.cycle_time, "time", "the cycle time"),
        *_overloads(members, problem._areas, problem.area_limit, "area", "the limit"),
    ]


def _broken_precedences(problem: Problem, assignment: Mapping[str, int]) -> Iterator[str]:
    for task in problem.tasks:
        for before in task.predecessors:
            if assignment[before] > assignment[task.id]:
                yield (
                    f"Task {task.id} (station {assignment[task.id]}) comes before its "
                    f"predecessor {before} (station {assignment[before]})."
                )


def _overloads(
    members: Mapping[int, Sequence[int]],
    values: Sequence[Decimal],
    limit: float | None,
    quantity: str,
    limit_name: str,
) -> Iterator[str]:
    if limit is None:
        return
    rounding = Scale.fit(values).error
    for station, tasks in members.items():
        load = total(values[task] for task in tasks)
        if load > ARITHMETIC.fma(rounding, len(tasks), exact(limit)):
            yield (
                f"Station {station}'s {quantity} is {show(load)}, "
                f"over {limit_name} of {show(limit)}."
            )
