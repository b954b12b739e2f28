"""What differs between a line and the one before it: the moves, the gains and the losses."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ergobalance.base.errors import listing
from ergobalance.base.text import counted, figure, percent
from ergobalance.ergonomics.levels import Level
from ergobalance.features import layout_of
from ergobalance.model.peaks import average_level, highest_risk
from ergobalance.model.result import Result
from ergobalance.model.station import Station
from ergobalance.model.task import task_name
from ergobalance.report import tables
from ergobalance.report.sections import section_of
from ergobalance.report.stations import places
from ergobalance.report.tables import Columns, Value, filled, station_label


class MovedTask(NamedTuple):
    task: str
    name: str
    origin: Value
    destination: Value

    @property
    def title(self) -> str:
        return f"{self.task} {self.name}".strip()


def when(result: Result) -> str:
    """The time of the line before."""
    return "before" if result.is_comparison else "today"


def old_line(result: Result) -> str:
    return "the line before" if result.is_comparison else "today's line"


def has_guessed_sides(line: Result) -> bool:
    return bool(layout_of(line.problem).guessed_tasks())


def moves_of(result: Result) -> list[MovedTask]:
    if not (moves := result.moves):
        return []
    before, tasks = result.before or result, result.problem.exact.by_id

    def place(line: Result, number: int, task: str, labels: dict[str, str]) -> Value:
        return labels.get(task) or station_label(line.problem, number)

    def with_sides(line: Result) -> dict[str, str]:
        return places(line) if layout_of(line.problem).workplaces_in_station > 1 else {}

    old, new = with_sides(before), with_sides(result)
    for task in layout_of(before.problem).guessed_tasks():
        del old[task]
    return [
        MovedTask(
            move.task,
            tasks[move.task].name,
            place(before, move.before, move.task, old),
            place(result, move.after, move.task, new),
        )
        for move in moves
    ]


def unplaced(line: Result) -> list[str]:
    """The tasks that are in no station, and so in no station's figures."""
    placed = line.assignment
    return [task.id for task in line.problem.tasks if task.id not in placed]


def newly_placed(result: Result) -> str | None:
    """These are no moves, but an operator gets them."""
    place_of = places(result)
    new = [task for task in (unplaced(result.before) if result.before else ()) if task in place_of]
    named = listing([f"{task} goes to station {place_of[task]}" for task in new], 6)
    return f"Of the tasks that {old_line(result)} has in no station, {named}." if new else None


def move_table(moves: list[MovedTask]) -> Columns:
    headers = "Task", "Name", "From station", "To station"
    return filled(dict(zip(headers, zip(*moves, strict=True), strict=True)))


def gain(result: Result, before: Result) -> float:
    """The share by which the objective falls. At another cycle, that of the objective ÷ cycle."""
    old, new = (result.comparable(line.objective or 0, line) for line in (before, result))
    return 0 if not old or math.isclose(old, new, rel_tol=1e-12) else 1 - new / old


def effect(result: Result, before: Result) -> str:
    """Of the moves on the objective."""
    subject, problem = old_line(result).capitalize(), before.problem
    today = f"{subject} is at {figure(before.objective or 0, tables.risk_unit(problem))}"
    if result.changes_cycle:
        today = f"{subject} has a cycle of {figure(before.pace, problem.time_unit)}"
    if has_guessed_sides(before):
        return (
            f"{today} with guessed sides, so the gain is not known. Tasks that change their "
            f"position: {len(result.moves)}."
        )
    if before.broken_rules:
        today += f" and breaks {counted(len(before.broken_rules), 'rule')}"
    if not (result.moves or result.changes_cycle):
        return f"{today}. No task is moved."
    cause, measure = f"Moving {counted(len(result.moves), 'task')}", "the risk"
    if result.changes_cycle:
        cycle = figure(result.pace, problem.time_unit)
        cause = f"{cause} at a cycle of {cycle}" if result.moves else f"A cycle of {cycle}"
        measure = "the risk category"
    if not (share := gain(result, before)):
        return f"{today}. {cause} leaves {measure} as it is."
    verb = "lowers" if share > 0 else "raises"
    return f"{today}. {cause} {verb} {measure} by {percent(abs(share))}."


def comparison(before: Result, after: Result) -> Columns:
    lines = before, after
    has_people = any(layout_of(line.problem).has_more_people for line in lines)
    has_sides = any(layout_of(line.problem).has_waiting for line in lines)

    per_cycle = " ÷ cycle" if after.changes_cycle else ""

    def figures(line: Result) -> dict[str, Value]:
        problem, stations = line.problem, line.stations
        longest = max((each.time + each.waiting) / each.operators for each in stations)
        added = problem.exact.added_factors if len(problem.factors) > 1 else ()
        risks = {tables.risk_name(problem, f): highest_risk(line, f) for f in added}
        risks["Highest risk"] = line.objective or 0
        found: dict[str, Value] = {
            **tables.highest_indices(line),
            **{name + per_cycle: after.comparable(risk, line) for name, risk in risks.items()},
            tables.level_name(problem): line.level,
            "Positions" if has_sides else "Stations": stations[-1].number,
            **({"Operators": line.operators} if has_people else {}),
            **section_of(line).highest_figures,
            "Latest end" if has_sides else "Longest time" + " each" * has_people: longest,
            "Efficiency": percent(line.efficiency or 0),
            "Broken rules": len(line.broken_rules),
        }
        if after.changes_cycle:
            found["Cycle time"] = problem.cycle_time
        return found

    old, new = map(figures, lines)
    labels = list(new | old)
    return {
        "": labels,
        "Before" + " (sides guessed)" * has_guessed_sides(before): list(map(old.get, labels)),
        "After": list(map(new.get, labels)),
    }


def station_columns(result: Result) -> Columns:
    """The station table of the line before, in the rows of this line's. A new station has none."""
    if not (before := result.before):
        return {}
    row_of = {(each.number, each.side): at for at, each in enumerate(before.stations)}
    olds = map(result.station_before, result.stations)
    rows = [row_of[old.number, old.side] if old else None for old in olds]
    _, *columns = tables.station_table(before, with_risks=not result.changes_cycle).items()
    return {header: [None if at is None else cells[at] for at in rows] for header, cells in columns}


def setbacks(result: Result) -> list[str]:
    """Where an operator's level rises, although the line's peak may fall. The worst come first."""
    found = [
        each
        for station in result.stations
        if result.before and (old := result.station_before(station))
        for each in station_setbacks(result, station, old)
    ]
    return [text for _, text in sorted(found, key=lambda each: each[0], reverse=True)]


def station_setbacks(result: Result, station: Station, old: Station) -> Iterator[tuple[Level, str]]:
    problem, subject = result.problem, f"Station {station.label}'s"
    if (level := station.worst_task_level) > old.worst_task_level:
        tasks = map(problem.exact.by_id.__getitem__, station.tasks)
        named = [task_name(task) for task in tasks if problem.task_level(task) == level]
        rise = f"gets worse, from {old.worst_task_level} to {level}"
        yield level, f"{subject} worst task {rise}: task {listing(named, 2)}."
    for index in problem.indices:
        then, now = old.indices[index.factor], station.indices[index.factor]
        if (level := index.level(now)) > index.level(then):
            rise = f"from {index.shown(then)} ({index.level(then)}) to {index.shown(now)} ({level})"
            yield level, f"{subject} {index.title} gets worse, {rise}."
    # Without a cycle time, each line's levels are for a pace of its own.
    if result.before and problem.cycle_time:
        level, earlier = average_level(result, [station]), average_level(result.before, [old])
        if level > earlier:
            yield level, f"{subject} average level gets worse, from {earlier} to {level}."
