"""The sheets of the people and of their own times. No other sheet holds a limit or a pace."""

from collections.abc import Iterator, Sequence

from ergobalance.formats.people_sheets import SHEETS
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result
from ergobalance.model.sweep import Sweep
from ergobalance.report.labels import station_label
from ergobalance.report.tables import Columns, Value


def people_sheets(subject: Result | Sweep) -> Iterator[tuple[str, Columns]]:
    """Yields each sheet that the people need, with its name."""
    problem = subject.problem
    if problem.people:
        yield SHEETS["people"], _people_table(subject)
    if any(person.times for person in problem.people):
        yield SHEETS["person_times"], _times_table(problem)


def _people_table(subject: Result | Sweep) -> Columns:
    """Returns a row for each person, with their station on the line that is saved."""
    people = subject.problem.people

    def stations(result: Result) -> list[Value]:
        numbers = {station.person: station.number for station in result.stations}
        return [station_label(result.problem, numbers.get(person.name)) for person in people]

    if isinstance(subject, Sweep):
        places = {f"line_of_{count}": stations(each) for count, each in subject.results.items()}
    else:
        places = {"station": stations(subject)}
    factors = dict.fromkeys(factor for person in people for factor in person.max_risks)
    return {
        "person": [person.name for person in people],
        **places,
        "skills": ["; ".join(person.skills) for person in people],
        "pace": [person.pace for person in people],
        "max_risk": [person.max_risk for person in people],
        **{
            f"max_risk_{factor}": [person.max_risks.get(factor) for person in people]
            for factor in factors
        },
        "max_load": [person.max_load for person in people],
    }


def _times_table(problem: Problem) -> Columns:
    """Returns a row for each task, and a column for each person who has own times."""
    columns: dict[str, Sequence[Value]] = {"task": [task.id for task in problem.tasks]}
    for person in problem.people:
        if person.times:
            times = (person.times.get(task.id, "") for task in problem.tasks)
            # Reading drops the space, which keeps a person called "task" from taking that column.
            header = f"{person.name} " if person.name in columns else person.name
            columns[header] = ["x" if time is None else time for time in times]
    return columns
