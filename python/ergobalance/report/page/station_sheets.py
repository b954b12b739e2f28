"""What each operator's printed page holds.

Its times are the standard ones. A figure that follows from a person's own would tell their pace.
"""

import math
import operator
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from ergobalance.base.exact import exact, plain, total
from ergobalance.base.text import counted, figure, shown
from ergobalance.model.result import Result
from ergobalance.model.station import Station
from ergobalance.model.task import Task
from ergobalance.report import changes, day
from ergobalance.report.changes import MovedTask
from ergobalance.report.labels import named, with_unit
from ergobalance.report.page import readings
from ergobalance.report.privacy import has_own_times
from ergobalance.report.staffing import on_one_line
from ergobalance.report.stations import equipment, overruns
from ergobalance.report.tables import Columns, filled
from ergobalance.report.wording.advice import station_action
from ergobalance.report.wording.caveats import main_caveats

# At full size: the lines of text on a Letter page, and the letters in one.
_LINES, _LETTERS = 48, 86
_SMALLEST = 0.6
_LETTERS_FOR_PRODUCTS = 34
_MOST_LETTERS_OF_NAMES = 400
_SIDE_NAMES = {"L": ", left", "R": ", right"}
_HEADINGS = 13
"""The lines that the headings and the gaps take."""


class StationSheet(NamedTuple):
    """The contents of the page for one workplace."""

    title: str
    person: str
    facts: dict[str, str]
    tasks: Columns
    changes: Sequence[str]
    measures: Sequence[readings.Measure]
    advice: str
    scale: float
    """Of the text, so that a long list of tasks fits on its page."""


def station_sheets(result: Result) -> Iterator[StationSheet]:
    """Yields a sheet for each of the result's stations."""
    moves = {move.task: move for move in changes.moves_of(result)}
    notes = len(footnote(result)) / 1.5 + sum(map(len, notices(result)))
    for station in result.stations:
        facts, tasks = _facts(result, station), _task_columns(result, station, moves)
        news = list(_changes(result, station, moves))
        measures = readings.measures(result, station, hides_risks=_hides_times(result))
        advice, person = station_action(result, station), on_one_line(station.person)
        texts = *facts.values(), *news, advice, station.label * 4, person * 4
        lengths = [*map(len, texts), notes]
        title = f"Station {station.name}{_SIDE_NAMES.get(station.side or '', '')}"
        scale = _scale(tasks, lengths, len(measures))
        yield StationSheet(title, person, facts, tasks, news, measures, advice, scale)


def notices(result: Result) -> Iterator[str]:
    """Yields the warnings that every sheet repeats, since each hangs on its own at the line."""
    if count := len(result.broken_rules):
        yield f"Do not use this sheet. The line is not valid: it breaks {counted(count, 'rule')}."
    if changes.has_guessed_sides(result) and result.method == "check":
        yield "Some sides were guessed. Confirm them before you use this sheet."


def footnote(result: Result) -> str:
    """Returns the key to the measures and the main caveats, for the foot of every sheet."""
    return " ".join([readings.key_to_measures(result), *main_caveats(result.problem)])


def _hides_times(result: Result) -> bool:
    """It holds for all the sheets, so that none stands out."""
    return has_own_times(result.problem) or has_own_times(result.problem_before)


def _standard_time(result: Result, station: Station, product: str | None = None) -> float:
    """Returns the work in a station at the standard times: for one product, or else the mean."""
    tasks = map(result.problem.exact.by_id.__getitem__, station.tasks)
    times = (task.time if product is None else task.product_times[product] for task in tasks)
    return plain(total(map(exact, times)))


def _facts(result: Result, station: Station) -> dict[str, str]:
    problem, unit = result.problem, result.problem.time_unit
    work = figure(_standard_time(result, station), unit)
    if _hides_times(result):
        work += " at the standard times"
        if problem.cycle_time:
            work += f". The cycle is {figure(problem.cycle_time, unit)}"
    elif problem.cycle_time:
        work += f" of the {figure(problem.cycle_time * station.operators, unit)} for one unit"
    if station.waiting:
        work += f", and {figure(station.waiting, unit)} of waiting"
    marks = dict.fromkeys(station.products_over_cycle, " (over the cycle)")
    for name in problem.mix.products:
        if station.window and station.product_times[name] > station.window:
            marks[name] = " (over the window)"
    products = (
        f"{name} {figure(_standard_time(result, station, name), unit)}{marks.get(name, '')}"
        for name in station.product_times
    )
    shared = f"{station.operators} take units in turn. Each does all of these tasks"
    facts = {
        "Work": work,
        "Times": "Means over the products, by their demand" if problem.products else "",
        "By product": ", ".join(products),
        "Window": figure(station.window, unit) if station.window and problem.products else "",
        "Overload": _overload(result, station),
        "Operators": shared if station.operators > 1 else "",
        "Equipment": equipment(station),
        "Area": figure(station.area, problem.area_unit) if station.area else "",
        "Overruns": overruns(station),
    }
    return {label: text for label, text in facts.items() if text}


def _overload(result: Result, station: Station) -> str:
    if not station.overload:
        return "None in the planned launch order" if result.sequence else ""
    units = named("unit", list(map(str, day.overloads(result, station))))
    if _hides_times(result):
        return f"In the planned launch order, relief is needed for {units}"
    time = figure(station.overload, result.problem.time_unit)
    return f"{time} a day in the planned launch order. Relief is needed for {units}"


def _needed_by(task: Task) -> str:
    """Returns the products that need a task, or those that do not if they are far fewer."""
    needing = [name for name, time in task.product_times.items() if time]
    others = [name for name, time in task.product_times.items() if not time]
    # A task of no time is still a step for every product.
    if not (needing and others):
        return "All"
    if 2 * len(others) < len(needing):
        return f"All but {', '.join(others)}"
    return f"Only {', '.join(needing)}"


def _task_columns(result: Result, station: Station, moves: dict[str, MovedTask]) -> Columns:
    problem, unit = result.problem, result.problem.time_unit
    tasks = [problem.exact.by_id[task] for task in station.tasks]
    before, old = result.before, result.station_before(station)
    has_room = sum(6 + len(name) for name in problem.products) <= _LETTERS_FOR_PRODUCTS
    products = problem.products if has_room else ()
    worked = result.as_worked
    levels = [worked.task_level(worked.exact.by_id[task]) for task in station.tasks]

    def change(task: Task) -> str:
        if task.id in moves:
            return f"NEW, from station {moves[task.id].origin}"
        if before and not before.problem.exact.by_id[task.id].station:
            return "NEW"
        old_leg = old.legs.get(task.id) if old and station.legs else None
        return "NEW on this leg" if old_leg and old_leg != station.legs[task.id] else ""

    starts = [*accumulate((task.time for task in tasks[:-1]), initial=0)]
    if station.starts:
        starts = [station.starts[task.id] for task in tasks]
    columns: Columns = {
        "Step": range(1, len(tasks) + 1),
        "Leg": [station.legs.get(task.id) for task in tasks],
        "Task": [task.id for task in tasks],
        "Name": [
            f"{task.name} (with the other side)" if station.side and task.crew == 2 else task.name
            for task in tasks
        ],
        with_unit("Start", unit): starts,
        with_unit("Mean" if problem.products else "Time", unit): [task.time for task in tasks],
        **{f"For {name}": [task.product_times[name] for task in tasks] for name in products},
        "Products": [] if has_room else list(map(_needed_by, tasks)),
        "Equipment": [", ".join(task.equipment) for task in tasks],
        "Level": levels if problem.is_assessed else [],
        "Change": list(map(change, tasks)),
    }
    return filled(columns) if tasks else {}


def _changes(result: Result, station: Station, moves: dict[str, MovedTask]) -> Iterator[str]:
    if not result.before:
        return
    if not (old := result.station_before(station)):
        yield "This workplace is new."
        return
    had = result.before.problem.exact.by_id
    joining = (task for task in station.tasks if task not in old.tasks)
    gained = [task for task in joining if task in moves or not had[task].station]
    lost = [moves[task] for task in old.tasks if task in moves and task not in station.tasks]
    if not (gained or lost):
        yield "No task joins or leaves this station."
    if gained:
        yield f"New here: {counted(len(gained), 'task')}, marked NEW above."
    if lost:
        # Names would crowd the page of a station that loses many tasks.
        is_named = sum(len(each.name) for each in lost) <= _MOST_LETTERS_OF_NAMES
        leaving = "; ".join(
            f"{move.title if is_named else move.task} (to station {move.destination})"
            for move in lost
        )
        yield f"No longer here: {leaving}."
    if old.person != station.person and station.person:
        yield f"{on_one_line(station.person)} is new in this station."
    times = _standard_time(result.before, old), _standard_time(result, station)
    if times[0] != times[1]:
        then, now = (figure(each, result.problem.time_unit) for each in times)
        yield f"The work changes from {then} to {now}."
    if old.operators != station.operators:
        yield f"The operators change from {old.operators} to {station.operators}."
    if needed := [each for each in station.equipment if each not in old.equipment]:
        yield f"Equipment that was not needed here: {', '.join(needed)}."
    yield from (text for _, text in changes.station_setbacks(result, station, old))


def _scale(tasks: Columns, texts: Sequence[float], measures: int) -> float:
    """Returns the largest scale of text at which an estimate of the wrapped lines fits a page."""
    lengths = [[len(shown(cell)) for cell in cells] for cells in tasks.values()]
    columns = zip(tasks, lengths, strict=True)
    widths = [max(*map(len, header.split()), *cells) for header, cells in columns]
    for percent in range(100, int(100 * _SMALLEST), -2):
        letters = _LETTERS * 100 / percent
        # As a browser does: the wide columns share what the narrow ones leave.
        left = letters - sum(2 + width if width <= 12 else 2 for width in widths)
        share = min(1, max(left, 10) / (sum(width for width in widths if width > 12) or 1))
        rooms = [width * share / 1.15 if width > 12 and share < 1 else width for width in widths]
        rows = (map(operator.truediv, row, rooms) for row in zip(*lengths, strict=True))
        in_rows = sum(0.35 + math.ceil(max(row)) for row in rows)
        in_texts = sum(math.ceil(1.2 * length / letters) for length in texts)
        if _HEADINGS + 1.25 * measures + in_rows + in_texts <= _LINES * 100 / percent:
            return percent / 100
    return _SMALLEST
