"""The table of tasks on a station sheet."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from ergobalance.base.text import shown
from ergobalance.model.line import ENTRY, EXIT
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result
from ergobalance.model.station import Station
from ergobalance.model.task import Task
from ergobalance.report.changes import MovedTask
from ergobalance.report.labels import with_unit
from ergobalance.report.language.words import Words
from ergobalance.report.page.sheet_loads import Load

_LETTERS_FOR_PRODUCTS = 34


class Column(NamedTuple):
    """One column. A cell may have several lines."""

    header: str
    cells: Sequence[str]
    style: str = ""
    """`number`, `load`, `strong` or `badge`, for the template."""


def tools_of(problem: Problem, task: Task) -> list[str]:
    """Returns a task's equipment, and what any further column of tools or machines says."""
    unread = (each for each in problem.kept_columns if "equipment" in (each.kind, each.role))
    noted = (shown(column.cells.get(task.id)) for column in unread)
    return list(dict.fromkeys(filter(None, [*task.equipment, *noted])))


def task_columns(
    result: Result,
    station: Station,
    moves: Mapping[str, MovedTask],
    loads: Mapping[str, Load],
    words: Words,
) -> list[Column]:
    """Returns the columns that hold anything, with a row for each task in working order."""
    problem, worked, say = result.problem, result.as_worked, words.say
    tasks = [problem.exact.by_id[task] for task in station.tasks]
    has_room = sum(6 + len(name) for name in problem.products) <= _LETTERS_FOR_PRODUCTS
    lists_products = not has_room and any(0 in task.product_times.values() for task in tasks)
    before, old = result.before, result.station_before(station)

    def name(task: Task) -> str:
        if station.side and task.crew == 2:
            # Translators: the operators on the left and the right do this task together.
            return say("{task} (with the other side)", task=task.name)
        return task.name

    def change(task: Task) -> str:
        if task.id in moves:
            return say("NEW, from station {station}", station=moves[task.id].origin)
        if before and not before.problem.exact.by_id[task.id].station:
            # Translators: a task that this station did not have before.
            return say("NEW")
        old_leg = old.legs.get(task.id) if old and station.legs else None
        return say("NEW on this leg") if old_leg and old_leg != station.legs[task.id] else ""

    def times(header: str, values: Sequence[float]) -> Column:
        return Column(header, list(map(words.figure, values)), "number")

    starts = [*accumulate((task.time for task in tasks), initial=0)][:-1]
    if station.starts:
        starts = [station.starts[task.id] for task in tasks]
    # Translators: the two legs of a U-shaped line.
    legs = {ENTRY: say("entry"), EXIT: say("exit"), None: ""}
    # Translators: a task's mean time over the products.
    time_header = say("Mean") if problem.products else say("Time")
    levels = [worked.task_level(worked.exact.by_id[task.id]) for task in tasks]
    columns = [
        times(say("Step"), range(1, len(tasks) + 1)),
        # Translators: one of the two legs of a U-shaped line.
        Column(say("Leg"), [legs[station.legs.get(task.id)] for task in tasks]),
        # Translators: heads the tasks' ids.
        Column(say("Task"), [task.id for task in tasks]),
        # Translators: heads the tasks' descriptions.
        Column(say("Name"), list(map(name, tasks))),
        # Translators: when in the cycle a task starts.
        times(with_unit(say("Start"), problem.time_unit), starts),
        times(with_unit(time_header, problem.time_unit), [task.time for task in tasks]),
        *(
            # Translators: heads the tasks' times for one product.
            times(say("For {product}", product=each), [task.product_times[each] for task in tasks])
            for each in (problem.products if has_room else ())
        ),
        Column(
            say("Products"), [_needed_by(task, words) for task in tasks] if lists_products else []
        ),
        Column(
            # Translators: heads the weights that are lifted by hand.
            say("Load"),
            ["\n".join(loads[task.id].lines) if task.id in loads else "" for task in tasks],
            "load",
        ),
        Column(say("Tool"), [", ".join(tools_of(problem, task)) for task in tasks]),
        # Translators: of risk.
        Column(say("Level"), levels if problem.is_assessed else [], "badge"),
        Column(say("Change"), list(map(change, tasks)), "strong"),
    ]
    return [column for column in columns if any(column.cells)]


def _needed_by(task: Task, words: Words) -> str:
    """Returns the products that need a task, or those that do not if they are far fewer."""
    needing = [name for name, time in task.product_times.items() if time]
    others = [name for name, time in task.product_times.items() if not time]
    # A task of no time is still a step for every product.
    if not (needing and others):
        # Translators: all products.
        return words.say("All")
    if 2 * len(others) < len(needing):
        return words.say("All but {products}", products=", ".join(others))
    return words.say("Only {products}", products=", ".join(needing))
