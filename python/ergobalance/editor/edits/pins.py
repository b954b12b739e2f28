"""Pins and bans, which are the columns `fixed_station` and `not_station`."""

from dataclasses import replace

from ergobalance.base.errors import InputError
from ergobalance.editor.draft import Draft
from ergobalance.editor.edits.edit import Edit, with_task_fields
from ergobalance.editor.scenario import Scenario
from ergobalance.model.station_numbers import AllowedStations, Range, StationList, includes

_COLUMNS = ("fixed_station", "not_station")


def pin_task(scenario: Scenario, task: str, is_pinned: bool) -> Edit:
    """Pins a task in its station, or unpins it.

    Unpinning gives the task the table's own rule again. If it has that already, the rule goes.
    """
    draft, now = scenario.draft, scenario.task(task).fixed_station
    own = scenario.floor.problem.exact.by_id[task].fixed_station
    if holder := pinned_station_of(draft, task):
        name = scenario.whole.station_name(holder)
        raise InputError(f"Task {task} is pinned with the whole of station {name}. Unpin that.")
    if not is_pinned:
        changed = with_task_fields(draft, {task: {"fixed_station": None if now == own else own}})
        return Edit(f"Unpin task {task}", changed)
    station = scenario.among_all(draft.line.assignment[task])
    name = scenario.whole.station_name(station)
    if now and own and not includes(own, station):
        allowed = AllowedStations().cell(own, scenario.whole.station_name)
        raise InputError(
            f"The table fixes task {task} in station {allowed}, so it cannot be pinned in {name}. "
            "If that rule no longer holds, unpin the task first."
        )
    if includes(scenario.task(task).not_station, station):
        raise InputError(f"Task {task} is kept out of station {name}. Allow that station first.")
    changed = with_task_fields(draft, {task: {"fixed_station": station}})
    return Edit(f"Pin task {task} in station {name}", changed)


def ban_station(scenario: Scenario, task: str, station: int, is_banned: bool) -> Edit:
    """Forbids a task a station, or allows it again."""
    number, fixed = scenario.among_all(station), scenario.task(task).fixed_range
    name = scenario.whole.station_name(number)
    if is_banned and fixed == (number, number):
        raise InputError(f"Task {task} is pinned in station {name}. Unpin it first.")
    barred = without_station(own_bans(scenario, task), number)
    if is_banned:
        barred.append((number, number))
    verb = "Forbid" if is_banned else "Allow"
    changed = with_task_fields(scenario.draft, {task: {"not_station": barred or None}})
    return Edit(f"{verb} task {task} station {name}", changed)


def pin_station(scenario: Scenario, station: int, is_pinned: bool) -> Edit:
    """Keeps a station as it is, so that it neither loses a task nor gains one, or frees it."""
    draft, number = scenario.draft, scenario.among_all(station)
    name = scenario.whole.station_name(number)
    if not is_pinned:
        return Edit(f"Unpin station {name}", with_station_unpinned(draft, number))
    tasks = [task for task, at in draft.line.assignment.items() if at == station]
    if not tasks:
        raise InputError(f"Station {name} is empty, and no station may stay so. Give it a task.")
    others = {
        at: [task for task in held if task not in tasks]
        for at, held in draft.pinned_stations.items()
    }
    return Edit(f"Pin station {name}", replace(draft, pinned_stations=others | {number: tasks}))


def with_station_unpinned(draft: Draft, number: int) -> Draft:
    """Returns the draft in which this station, counted among all, is free to change."""
    others = {at: tasks for at, tasks in draft.pinned_stations.items() if at != number}
    return replace(draft, pinned_stations=others)


def has_own_rules(draft: Draft) -> bool:
    """Tells whether the user has pinned or forbidden anything."""
    values = (fields.get(column) for fields in draft.tasks.values() for column in _COLUMNS)
    return bool(draft.pinned_stations) or any(values)


def without_own_rules(draft: Draft) -> Draft:
    """Returns the draft without those. A rule of the table's that was dropped stays dropped."""
    tasks = {
        task: {name: value for name, value in fields.items() if not (name in _COLUMNS and value)}
        for task, fields in draft.tasks.items()
    }
    return replace(draft, tasks=tasks, pinned_stations={})


def pinned_station_of(draft: Draft, task: str) -> int | None:
    """Returns the number of the pinned station that holds a task, if one does."""
    return next((at for at, tasks in draft.pinned_stations.items() if task in tasks), None)


def own_bans(scenario: Scenario, task: str) -> list[Range]:
    """Returns the stations that a task must not take, apart from those that are pinned."""
    given = scenario.floor.problem.exact.by_id[task].not_station
    given = scenario.draft.tasks.get(task, {}).get("not_station", given)
    return list(StationList().ranges(given) or ()) if given else []


def without_station(ranges: list[Range], number: int) -> list[Range]:
    """Returns the ranges with one station cut out of them."""
    before = ((first, min(last, number - 1)) for first, last in ranges)
    after = ((max(first, number + 1), last) for first, last in ranges)
    return [(first, last) for first, last in (*before, *after) if first <= last]
