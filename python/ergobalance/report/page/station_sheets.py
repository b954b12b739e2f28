"""What each operator's printed page holds."""

import math
import operator
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

from ergobalance.base.text import counted, figure, shown
from ergobalance.model.result import Result
from ergobalance.model.station import Station
from ergobalance.model.task import Task
from ergobalance.report import changes, wording
from ergobalance.report.changes import MovedTask
from ergobalance.report.page import readings
from ergobalance.report.stations import equipment, overruns
from ergobalance.report.tables import Columns, filled, with_unit

# At full size: the lines of text on a Letter page, and the letters in one.
_LINES, _LETTERS = 48, 86
_SMALLEST = 0.6
_LETTERS_FOR_PRODUCTS = 34
_MOST_LETTERS_OF_NAMES = 400
_HEADINGS = 13
"""The lines that the headings and the gaps take."""


@dataclass(frozen=True)
class StationSheet:
    station: Station
    title: str
    facts: dict[str, str]
    tasks: Columns
    changes: Sequence[str]
    measures: Sequence[readings.Measure]
    advice: str
    scale: float
    """Of the text, so that a long list of tasks fits on its page."""


def station_sheets(result: Result) -> Iterator[StationSheet]:
    moves = {move.task: move for move in changes.moves_of(result)}
    notes = len(footnote(result)) / 1.5 + sum(map(len, notices(result)))
    for station in result.stations:
        facts, tasks = _facts(result, station), _task_columns(result, station, moves)
        told, measures = [*_changes(result, station, moves)], readings.measures(result, station)
        advice = wording.station_action(result, station)
        texts = [*map(len, (*facts.values(), *told, advice, station.label * 4)), notes]
        yield StationSheet(
            station=station,
            title=f"Station {station.name}"
            + {"L": ", left", "R": ", right"}.get(station.side or "", ""),
            facts=facts,
            tasks=tasks,
            changes=told,
            measures=measures,
            advice=advice,
            scale=_scale(tasks, texts, len(measures)),
        )


def notices(result: Result) -> Iterator[str]:
    """A sheet hangs on its own at the line, so each one repeats these."""
    if count := len(result.broken_rules):
        yield f"Do not use this sheet. The line is not valid: it breaks {counted(count, 'rule')}."
    if changes.has_guessed_sides(result) and result.method == "check":
        yield "Some sides were guessed. Confirm them before you use this sheet."


def footnote(result: Result) -> str:
    return " ".join([readings.key_to_measures(result), *wording.main_caveats(result.problem)])


def _facts(result: Result, station: Station) -> dict[str, str]:
    problem, unit = result.problem, result.problem.time_unit
    work = figure(station.time, unit)
    if problem.cycle_time:
        work += f" of the {figure(problem.cycle_time * station.operators, unit)} for one unit"
    if station.waiting:
        work += f", and {figure(station.waiting, unit)} of waiting"
    products = (
        f"{name} {figure(time, unit)}" + " (over the cycle)" * (name in station.products_over_cycle)
        for name, time in station.product_times.items()
    )
    shared = f"{station.operators} take units in turn. Each does all of these tasks"
    facts = {
        "Work": work,
        "Times": "Means over the products, by their demand" * bool(problem.products),
        "By product": ", ".join(products),
        "Operators": shared * (station.operators > 1),
        "Equipment": equipment(station),
        "Area": figure(station.area, problem.area_unit) * bool(station.area),
        "Overruns": overruns(station),
    }
    return {label: text for label, text in facts.items() if text}


def _task_columns(result: Result, station: Station, moves: dict[str, MovedTask]) -> Columns:
    problem, unit = result.problem, result.problem.time_unit
    tasks = [problem.exact.by_id[task] for task in station.tasks]
    before, old = result.before, result.station_before(station)
    has_room = sum(6 + len(name) for name in problem.products) <= _LETTERS_FOR_PRODUCTS
    products = problem.products if has_room else ()

    def change(task: Task) -> str:
        if task.id in moves:
            return f"NEW, from station {moves[task.id].origin}"
        if before and not before.problem.exact.by_id[task.id].station:
            return "NEW"
        was_on = old and old.legs.get(task.id)
        return "NEW on this leg" * (
            bool(station.legs) and was_on not in (None, station.legs.get(task.id))
        )

    starts = [*accumulate((task.time for task in tasks[:-1]), initial=0)]
    if station.starts:
        starts = [station.starts[task.id] for task in tasks]
    columns: Columns = {
        "Step": range(1, len(tasks) + 1),
        "Leg": [station.legs.get(task.id) for task in tasks],
        "Task": [task.id for task in tasks],
        "Name": [
            task.name + " (with the other side)" * bool(station.side and task.crew == 2)
            for task in tasks
        ],
        with_unit("Start", unit): starts,
        with_unit("Mean" if problem.products else "Time", unit): [task.time for task in tasks],
        **{f"For {name}": [task.product_times[name] for task in tasks] for name in products},
        "Equipment": [", ".join(task.equipment) for task in tasks],
        "Level": [problem.task_level(task) if problem.is_assessed else None for task in tasks],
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
        leaving = (
            f"{it.title if is_named else it.task} (to station {it.destination})" for it in lost
        )
        yield f"No longer here: {'; '.join(leaving)}."
    if old.time != station.time:
        times = (figure(each.time, result.problem.time_unit) for each in (old, station))
        yield "The work changes from {} to {}.".format(*times)
    if old.operators != station.operators:
        yield f"The operators change from {old.operators} to {station.operators}."
    if needed := [each for each in station.equipment if each not in old.equipment]:
        yield f"Equipment that was not needed here: {', '.join(needed)}."
    yield from (text for _, text in changes.station_setbacks(result, station, old))


def _scale(tasks: Columns, texts: Sequence[float], measures: int) -> float:
    """The largest at which an estimate of the lines, with their wrapping, fits."""
    lengths = [[len(shown(cell)) for cell in cells] for cells in tasks.values()]
    widths = [max(*map(len, name.split()), *own) for name, own in zip(tasks, lengths, strict=True)]
    for percent in range(100, int(100 * _SMALLEST), -2):
        letters = _LETTERS * 100 / percent
        # As a browser does: the wide columns share what the narrow ones leave.
        left = letters - sum(2 + width * (width <= 12) for width in widths)
        share = min(1, max(left, 10) / (sum(width for width in widths if width > 12) or 1))
        rooms = [width * share / 1.15 if width > 12 and share < 1 else width for width in widths]
        rows = (map(operator.truediv, row, rooms) for row in zip(*lengths, strict=True))
        in_rows = sum(0.35 + math.ceil(max(row)) for row in rows)
        in_texts = sum(math.ceil(1.2 * length / letters) for length in texts)
        if _HEADINGS + 1.25 * measures + in_rows + in_texts <= _LINES * 100 / percent:
            return percent / 100
    return _SMALLEST
