"""The one check that every line passes before it is returned. It shares no code with a solver."""

from dataclasses import replace

from ergobalance.base.finding import Finding
from ergobalance.features import features_of, layout_of
from ergobalance.model.line import Line
from ergobalance.model.options import Options
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result


def broken_rules(problem: Problem, line: Line, options: Options | None = None) -> list[Finding]:
    """Returns each rule that the line breaks."""
    problem = problem.as_worked(line)
    count = problem.stations or line.last_station
    numbers = range(1, count + 1)
    placed = {task: station for task, station in line.assignment.items() if station in numbers}
    line = replace(line, assignment=placed)
    workplaces = layout_of(problem).workplaces(line, count)
    broken = [
        Finding(
            "no_station",
            "Task {tasks} is in none of the {count} stations.",
            tasks=[task.id],
            count=count,
        )
        for task in problem.tasks
        if task.id not in placed
    ]
    broken += (
        Finding(
            "empty_station",
            "Station {station} is empty.",
            stations=[each.number],
            station=each.label,
        )
        for each in workplaces
        if not each.tasks
    )
    for feature in features_of(problem, options):
        broken += feature.broken(line, workplaces)
    return broken


def input_warnings(problem: Problem) -> tuple[str, ...]:
    """Returns every warning about a problem, whatever its line."""
    of_features = (warning for feature in features_of(problem) for warning in feature.warnings())
    return tuple(dict.fromkeys([*problem.warnings, *problem.assumptions(), *of_features]))


def with_line_warnings(result: Result) -> Result:
    """Returns the result with the warnings about its line, which tell what has become worse."""
    if not result.stations:
        return result
    features = features_of(result.as_worked)
    of_line = (warning for feature in features for warning in feature.line_warnings(result))
    first = (warning for feature in features for warning in feature.first_warnings(result))
    return replace(result, warnings=tuple(dict.fromkeys([*first, *result.warnings, *of_line])))
