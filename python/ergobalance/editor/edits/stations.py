"""Edits that add, close or open a station."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from ergobalance.base.errors import InputError, listing
from ergobalance.editor.draft import Draft
from ergobalance.editor.edits.edit import Edit
from ergobalance.editor.edits.pins import with_station_unpinned
from ergobalance.editor.scenario import Scenario
from ergobalance.model.closure import is_stranded
from ergobalance.model.line import Line

_Value = TypeVar("_Value")


def add_station(scenario: Scenario) -> Edit:
    """Adds an empty station at the end of the line."""
    draft = scenario.draft
    if draft.closed or draft.search.get("close"):
        raise InputError(
            "A station cannot be added while another is closed, or is to close. Open that again."
        )
    if draft.stations >= len(scenario.whole.tasks):
        raise InputError("There are no more tasks than stations, and no station may stay empty.")
    changed = with_count(scenario, draft.stations + 1)
    return Edit(f"Add station {scenario.whole.station_name(changed.stations)}", changed)


def close_station(scenario: Scenario, station: int) -> Edit:
    """Closes a station. Its tasks go to the station before it, or from the first to the second."""
    draft, number = scenario.draft, scenario.among_all(station)
    name = scenario.whole.station_name(number)
    if not can_close(scenario, station):
        raise InputError(
            f"Station {name} cannot close. One station must stay. A line that has another length "
            "than today's, or a new line with pins, can lose only its last."
        )
    draft = with_station_unpinned(draft, number)
    tasks = Scenario(scenario.floor, draft).whole.tasks
    closure = tuple(sorted([*draft.closed, number]))
    if fixed := [task.id for task in tasks if is_stranded(task, draft.stations, closure)]:
        raise InputError(f"These tasks are pinned in station {name}: {listing(fixed)}. Unpin them.")
    draft = replace(draft, line=_without_station(draft.line, station))
    if draft.stations == scenario.floor.size:
        draft = replace(draft, closed=closure)
    else:
        draft = replace(draft, stations=draft.stations - 1)
    return Edit(
        f"Close station {name}", Scenario(scenario.floor, draft).arranged([max(1, station - 1)])
    )


def can_close(scenario: Scenario, station: int) -> bool:
    """Tells whether a station can close without giving another's pins or moves a new meaning."""
    tasks, floor = scenario.whole.exact, scenario.floor
    keeps_names = scenario.draft.stations == floor.size
    has_no_numbers = not (
        floor.size or tasks.having("fixed_station") or tasks.having("not_station")
    )
    return scenario.count > 1 and (keeps_names or has_no_numbers or station == scenario.count)


def reopen_station(scenario: Scenario, number: int) -> Edit:
    """Opens a closed station again, empty. Its number counts all the stations."""
    if number not in scenario.draft.closed:
        raise InputError(f"Station {number} is not closed.")
    draft = replace(
        scenario.draft, closed=tuple(at for at in scenario.draft.closed if at != number)
    )
    line = _with_station(scenario, draft.line, draft.open_stations.index(number) + 1)
    return Edit(f"Open station {scenario.whole.station_name(number)}", replace(draft, line=line))


def with_count(scenario: Scenario, count: int) -> Draft:
    """Returns the draft with so many open stations, which it gains or loses at its end."""
    draft, line = scenario.draft, scenario.draft.line
    for station in range(scenario.count + 1, count + 1):
        line = _with_station(scenario, line, station)
    for station in range(scenario.count, count, -1):
        line = _without_station(line, station)
        draft = with_station_unpinned(draft, scenario.among_all(station))
    if draft.closed:
        closed = sorted([*draft.closed, *draft.open_stations[count:]])
        draft = replace(draft, line=line, closed=tuple(closed))
    else:
        draft = replace(draft, line=line, stations=count)
    return Scenario(scenario.floor, draft).arranged([count])


def _with_station(scenario: Scenario, line: Line, station: int) -> Line:
    """Someone who has no station takes the new one."""
    spare = (each.name for each in scenario.whole.present if each.name not in line.people)
    return replace(
        line,
        assignment={task: at + 1 if at >= station else at for task, at in line.assignment.items()},
        operators=_inserted(line.operators, station, 1),
        people=_inserted(line.people, station, next(spare, None)),
    )


def _inserted(values: Sequence[_Value], station: int, value: _Value) -> Sequence[_Value]:
    return (*values[: station - 1], value, *values[station - 1 :]) if values else ()


def _without_station(line: Line, station: int) -> Line:
    numbers = {task: at if at < station else max(1, at - 1) for task, at in line.assignment.items()}
    return replace(
        line,
        assignment=numbers,
        operators=(*line.operators[: station - 1], *line.operators[station:]),
        people=(*line.people[: station - 1], *line.people[station:]),
    )
