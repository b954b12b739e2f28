"""What differs between a line and the one before it: the moves, the gains and the losses."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ergobalance.base.errors import listing
from ergobalance.base.text import counted, figure, percent
from ergobalance.ergonomics.categories import rounded_category
from ergobalance.ergonomics.levels import Level
from ergobalance.features import layout_of
from ergobalance.model.peaks import average_level, highest_risk
from ergobalance.model.result import Result
from ergobalance.model.station import Station
from ergobalance.model.task import task_name
from ergobalance.report import tables
from ergobalance.report.labels import (
    level_name,
    named,
    old_line,
    risk_name,
    risk_unit,
    station_label,
)
from ergobalance.report.sections import section_of
from ergobalance.report.staffing import moved_people, on_one_line
from ergobalance.report.stations import places
from ergobalance.report.tables import Columns, Value, filled


class MovedTask(NamedTuple):
    """A task that changes its workplace, with the labels of the old one and the new."""

    task: str
    name: str
    origin: Value
    destination: Value

    @property
    def title(self) -> str:
        """The task's id, followed by its name if it has one."""
        return f"{self.task} {self.name}".strip()


class Setback(NamedTuple):
    """Something that gets worse in a station, or for a person."""

    level: Level
    """The new one."""
    text: str
    measure: str = ""
    """What rises, as in `lifting index`, if it is a station's."""
    station: str = ""


def has_guessed_sides(line: Result) -> bool:
    """Tells whether the table leaves open which operator of a station does some task today."""
    return bool(layout_of(line.problem).guessed_tasks())


def moves_of(result: Result) -> list[MovedTask]:
    """Returns the tasks that have moved, with the labels of their old and new workplaces."""
    moves, before, tasks = result.moves, result.before or result, result.problem.exact.by_id
    if not moves:
        return []
    old, new = (
        places(line) if layout_of(line.problem).workplaces_in_station > 1 else {}
        for line in (before, result)
    )
    for task in layout_of(before.problem).guessed_tasks():
        del old[task]

    def origin(number: int) -> Value:
        """Beside a closed station, the numbers of the others are names."""
        problem = before.problem
        return problem.station_name(number) if result.closed else station_label(problem, number)

    return [
        MovedTask(
            move.task,
            tasks[move.task].name,
            old.get(move.task) or origin(move.before),
            new.get(move.task) or station_label(result.problem, move.after),
        )
        for move in moves
    ]


def unplaced(line: Result) -> list[str]:
    """Returns the ids of the tasks that are in no station, and so in no station's figures."""
    placed = line.assignment
    return [task.id for task in line.problem.tasks if task.id not in placed]


def newly_placed(result: Result, before: Result) -> str | None:
    """Returns a sentence on any tasks that had no station: no moves, but an operator gets them."""
    place_of = places(result)
    new = [task for task in unplaced(before) if task in place_of]
    text = listing([f"{task} goes to station {place_of[task]}" for task in new], 6)
    return f"Of the tasks that {old_line(result)} has in no station, {text}." if new else None


def move_table(moves: list[MovedTask]) -> Columns:
    """Returns a row for each move, with the task and its two stations."""
    headers = "Task", "Name", "From station", "To station"
    return filled(dict(zip(headers, zip(*moves, strict=True), strict=True)))


def gain(result: Result, before: Result) -> float:
    """Returns the share by which the objective falls, or the objective ÷ cycle if that changes."""
    old, new = (result.comparable(line.objective or 0, line) for line in (before, result))
    return 0 if not old or math.isclose(old, new, rel_tol=1e-12) else 1 - new / old


def effect(result: Result, before: Result) -> str:
    """Returns two sentences: where the earlier line stands, and what the moves do to its risk."""
    subject, problem = old_line(result).capitalize(), before.problem
    today = f"{subject} is at {figure(before.objective or 0, risk_unit(problem))}"
    if result.changes_cycle:
        today = f"{subject} has a cycle of {figure(before.pace, problem.time_unit)}"
    if has_guessed_sides(before):
        return (
            f"{today} with guessed sides, so the gain is not known. Tasks that change their "
            f"position: {len(result.moves)}."
        )
    if before.broken_rules:
        today += f" and breaks {counted(len(before.broken_rules), 'rule')}"
    cause, measure = _cause(result), "the risk"
    if not (cause or result.changes_cycle):
        return f"{today}. No task is moved."
    if result.changes_cycle:
        cycle = figure(result.pace, problem.time_unit)
        cause = f"{cause} at a cycle of {cycle}" if cause else f"A cycle of {cycle}"
        measure = "the risk category"
    share = gain(result, before)
    if not share:
        return f"{today}. {cause} leaves {measure} as it is."
    verb = "lowers" if share > 0 else "raises"
    return f"{today}. {cause} {verb} {measure} by {percent(abs(share))}."


def _cause(result: Result) -> str:
    """Returns what changes, as in `Moving 2 tasks and 1 person`, or an empty text."""
    moved = [counted(len(result.moves), "task")] if result.moves else []
    if people := len(moved_people(result)):
        moved.append("1 person" if people == 1 else f"{people:,} people")
    if result.closed and not result.problem_before.closed:
        closing = f"Closing {named('station', result.closed)}"
        return f"{closing}, which moves {' and '.join(moved)}," if moved else closing
    return f"Moving {' and '.join(moved)}" if moved else ""


def comparison(before: Result, after: Result) -> Columns:
    """Returns a row for each main figure of a line, with its value before and after."""
    layouts = layout_of(before.problem), layout_of(after.problem)
    has_people = any(layout.has_more_people for layout in layouts)
    widest = max(layouts, key=lambda layout: layout.workplaces_in_station)
    time_label = "Longest time each" if has_people else "Longest time"
    if widest.has_waiting:
        time_label = "Latest end"

    def figures(line: Result) -> Iterator[tuple[str, Value]]:
        problem, stations = line.problem, line.stations
        yield from ((header, cells[0]) for header, cells in tables.peak_columns([line]).items())
        added = problem.exact.added_factors if len(problem.factors) > 1 else ()
        risks = {risk_name(problem, factor): highest_risk(line, factor) for factor in added}
        risks["Highest risk"] = line.objective or 0
        for label, risk in risks.items():
            if after.changes_cycle:
                yield f"{label} ÷ cycle", rounded_category(after.comparable(risk, line))
            else:
                yield label, risk
        yield level_name(problem), line.level
        yield f"{widest.station_noun.capitalize()}s", stations[-1].number
        if has_people:
            yield "Operators", line.operators
        yield from section_of(line).highest_figures.items()
        yield time_label, max((each.time + each.waiting) / each.operators for each in stations)
        yield "Efficiency", percent(line.efficiency or 0)
        yield "Broken rules", len(line.broken_rules)
        if after.changes_cycle:
            yield "Cycle time", problem.cycle_time

    old, new = dict(figures(before)), dict(figures(after))
    labels = list(new | old)
    header = "Before (sides guessed)" if has_guessed_sides(before) else "Before"
    return {"": labels, header: list(map(old.get, labels)), "After": list(map(new.get, labels))}


def station_columns(result: Result, before: Result) -> Columns:
    """Returns the earlier line's station table in this line's rows. A new station's is empty."""
    row_of = {(each.number, each.side): row for row, each in enumerate(before.stations)}
    olds = map(result.station_before, result.stations)
    rows = [row_of[old.number, old.side] if old else None for old in olds]
    # Risks at another cycle cannot be compared.
    _, *columns = tables.station_table(before, () if result.changes_cycle else None).items()
    return {name: [None if row is None else cells[row] for row in rows] for name, cells in columns}


def setbacks(result: Result) -> list[str]:
    """Returns a sentence for each of the `level_setbacks`, and for overload, the worst first."""
    # Work that is not finished ranks behind only the high risks.
    overload = (Setback(Level.L3, text) for text in _overload_setback(result))
    rises = sorted([*level_setbacks(result), *overload], key=lambda rise: rise.level, reverse=True)
    return [rise.text for rise in rises]


def level_setbacks(result: Result) -> list[Setback]:
    """Returns each level that rises for a station or a person, the worst first."""
    rises: list[Setback] = []
    for station in result.stations:
        if old := result.station_before(station):
            rises += _station_setbacks(result, station, old)
    rises += _personal_setbacks(result)
    return sorted(rises, key=lambda rise: rise.level, reverse=True)


def _personal_setbacks(result: Result) -> Iterator[Setback]:
    """Someone who moves to a harder station is worse off, even if no station is."""
    earlier = {each.person: each for each in result.before.stations} if result.before else {}
    for station in result.stations:
        old = earlier.get(station.person) if station.person else None
        if not old or old is result.station_before(station):
            continue
        then, now = (max(each.level, each.worst_task_level) for each in (old, station))
        if now > then:
            places = f"from station {old.label} ({then}) to station {station.label} ({now})"
            yield Setback(now, f"{on_one_line(station.person)}'s level gets worse, {places}.")


def _overload_setback(result: Result) -> Iterator[str]:
    """Yields a sentence if the day's overload is higher than before."""
    old, new = result.before.overload if result.before else None, result.overload
    if old is None or new is None or new <= old:
        return
    stations = named("station", with_more_overload(result), 4)
    then, now = (figure(each, result.problem.time_unit) for each in (old, new))
    yield f"The day's overload gets worse, from {then} to {now}. It rises in {stations}."


def with_more_overload(result: Result) -> list[str]:
    """Returns the labels of the stations whose overload is higher than before."""

    def has_more(station: Station) -> bool:
        earlier = result.station_before(station)
        return (station.overload or 0) > ((earlier.overload or 0) if earlier else 0)

    return [each.label for each in result.stations if has_more(each)]


def _station_setbacks(result: Result, station: Station, old: Station) -> Iterator[Setback]:
    problem = result.as_worked

    def setback(measure: str, level: Level, rise: str) -> Setback:
        text = f"Station {station.label}'s {measure} gets worse, {rise}."
        return Setback(level, text, measure, station.label)

    if (level := station.worst_task_level) > old.worst_task_level:
        tasks = map(problem.exact.by_id.__getitem__, station.tasks)
        names = [task_name(task) for task in tasks if problem.task_level(task) == level]
        rise = f"from {old.worst_task_level} to {level}: task {listing(names, 2)}"
        yield setback("worst task", level, rise)
    for index in problem.indices:
        then, now = old.indices[index.factor], station.indices[index.factor]
        if (level := index.level(now)) > index.level(then):
            rise = f"from {index.shown(then)} ({index.level(then)}) to {index.shown(now)} ({level})"
            yield setback(index.title, level, rise)
    # Without a cycle time, each line's levels are for a pace of its own.
    if result.before and problem.cycle_time:
        level, earlier = average_level(result, [station]), average_level(result.before, [old])
        if level > earlier:
            yield setback("average level", level, f"from {earlier} to {level}")
