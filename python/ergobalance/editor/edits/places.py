"""Edits that put a task or a person in another place."""

from dataclasses import replace

from ergobalance.base.errors import InputError, refuse
from ergobalance.base.text import counted
from ergobalance.editor.edits.edit import Edit
from ergobalance.editor.scenario import Scenario
from ergobalance.model.station import label_of
from ergobalance.model.station_setup import OPERATOR_COUNT
from ergobalance.model.task import TASK_FIELDS


def move_task(scenario: Scenario, task: str, station: int, side: str | None = None) -> Edit:
    """Moves a task, even if that breaks a rule."""
    scenario.task(task)
    name = scenario.whole.station_name(scenario.among_all(station))
    refuse(TASK_FIELDS["station_side"].faults(side, "The side"))
    line = scenario.with_move(scenario.draft.line, task, station, side)
    label = f"Move task {task} to station {label_of(name, line.sides.get(task))}"
    return Edit(label, replace(scenario.draft, line=line))


def set_leg(scenario: Scenario, task: str, leg: str) -> Edit:
    """Puts a task on the other leg of its station, on a U."""
    line = scenario.draft.line
    if scenario.task(task).id not in line.legs:
        raise InputError("Only a U-shaped line has legs.")
    refuse(TASK_FIELDS["station_leg"].faults(leg, "The leg"))
    line = replace(line, legs={**line.legs, task: leg})
    return Edit(f"Put task {task} on the {leg} leg", replace(scenario.draft, line=line))


def set_person(scenario: Scenario, station: int, person: str) -> Edit:
    """Gives a station its person. If they have one already, the two change places."""
    name = scenario.whole.station_name(scenario.among_all(station))
    if person not in scenario.whole.people_by_name:
        raise InputError(f"{person} is not among the people.")
    people = list(scenario.draft.line.people)
    if person in people:
        people[people.index(person)] = people[station - 1]
    people[station - 1] = person
    line = replace(scenario.draft.line, people=tuple(people))
    return Edit(f"Put {person} in station {name}", replace(scenario.draft, line=line))


def set_operators(scenario: Scenario, station: int, operators: int) -> Edit:
    """Says how many people share a station."""
    name = scenario.whole.station_name(scenario.among_all(station))
    if not scenario.layout.shares_stations:
        raise InputError("Several people can share a station only with parallel operators.")
    refuse(OPERATOR_COUNT.faults("The number of operators", operators))
    counts = list(scenario.draft.line.operators)
    counts[station - 1] = operators
    line = replace(scenario.draft.line, operators=counts)
    label = f"Give station {name} {counted(operators, 'operator')}"
    return Edit(label, replace(scenario.draft, line=line))
