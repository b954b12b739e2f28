"""Today's sides and start times, with those that the table leaves open worked out."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from ergobalance.base import rust
from ergobalance.base.exact import exact, total
from ergobalance.base.finding import Finding
from ergobalance.base.precedence import Arcs
from ergobalance.features.layouts.two_sided.schedule import (
    BOTH,
    needed_side,
    start_times,
    todays_side,
)
from ergobalance.model.line import EITHER, SIDES, Line, Workplace
from ergobalance.model.problem import Problem
from ergobalance.model.task import Task, todays_assignment

_NAME_OF_A_SIDE = r"(?i)(?<![^\W\d_])(LH?|RH?|left|right)$"
_schedule_position = lru_cache(maxsize=1024)(rust.schedule_position)


def tasks_without_side(problem: Problem) -> list[str]:
    """Returns the ids of the tasks whose side today has to be guessed."""
    return [task.id for _, task in problem.exact.having("station") if _known_side(task) == EITHER]


def _known_side(task: Task) -> str:
    return needed_side(task) if todays_side(task) == EITHER else todays_side(task)


def todays_line(problem: Problem, positions: Sequence[Workplace]) -> Line:
    """Returns today's line, from the tasks in each of today's positions."""
    tasks, assignment = problem.tasks, todays_assignment(problem.tasks)
    arcs_within: dict[int | None, list[tuple[int, int]]] = {}
    for before, after in problem.exact.arcs:
        if tasks[before].station == tasks[after].station:
            arcs_within.setdefault(tasks[after].station, []).append((before, after))
    sides, order = dict[int, str](), list[int]()
    scheduled, undecided = list[Workplace](), list[Workplace]()
    for position in positions:
        known = {task: _known_side(tasks[task]) for task in position.tasks}
        sides |= known
        if EITHER in known.values() or any(tasks[task].station_start is None for task in known):
            schedule = _schedule(problem, known, arcs_within.get(position.number, []))
            sides.update(zip(position.tasks, schedule.line.sides, strict=True))
            order += (position.tasks[task] for task in schedule.line.order)
            scheduled.append(position)
            if not schedule.is_decided:
                undecided.append(position)
    sides |= _sides_within_cap(problem, positions, sides)
    starts = {tasks[task].id: tasks[task].station_start or 0 for task in sides}
    return Line(
        assignment,
        sides={tasks[task].id: side for task, side in sides.items() if side != BOTH},
        starts=starts | start_times(problem, order, assignment, sides),
        warnings=list(_warnings(problem, scheduled, undecided)),
    )


def rescheduled(problem: Problem, line: Line, positions: Sequence[Workplace]) -> Line:
    """Returns the line with new start times in these positions. A task keeps its side, if any."""
    tasks, sides, order = problem.tasks, dict[int, str](), list[int]()
    for position in (position for position in positions if position.tasks):
        known = {task: needed_side(tasks[task]) for task in position.tasks}
        for task in (task for task in position.tasks if known[task] != BOTH):
            known[task] = line.sides.get(tasks[task].id, known[task])
        arcs = [arc for arc in problem.exact.arcs if arc[0] in known and arc[1] in known]
        found = _schedule(problem, known, arcs).line
        sides.update(zip(position.tasks, found.sides, strict=True))
        order += (position.tasks[task] for task in found.order)
    new_sides = {tasks[task].id: side for task, side in sides.items() if side != BOTH}
    new_starts = start_times(problem, order, line.assignment, sides)
    return replace(line, sides={**line.sides, **new_sides}, starts={**line.starts, **new_starts})


def _sides_within_cap(
    problem: Problem, positions: Sequence[Workplace], sides: Mapping[int, str]
) -> dict[int, str]:
    """Other guesses, if those made pass the cap and enough positions can do with one operator."""
    people, for_one_operator = 0, []
    for position in positions:
        used = {sides[task] for task in position.tasks}
        known = {_known_side(problem.tasks[task]) for task in position.tasks} - {EITHER}
        work = total(problem.exact.times[task] for task in position.tasks)
        people += 2 if BOTH in used else len(used)
        fits = problem.cycle_time is None or work <= exact(problem.cycle_time)
        if len(used) == 2 and len(known) < 2 and BOTH not in used and fits:
            side = min(known, default=SIDES[0])
            for_one_operator.append((work, position.number, side, position.tasks))
    too_many = people - (problem.operators or people)
    if not 0 < too_many <= len(for_one_operator):
        return {}
    lightest = sorted(for_one_operator)[:too_many]
    return {task: side for _, _, side, tasks in lightest for task in tasks}


def _schedule(problem: Problem, sides: Mapping[int, str], arcs: Arcs) -> rust.Schedule:
    """The sides and the order of one position's tasks, which count from 0 as in `sides`."""
    scale = problem.exact.time_scale
    within = {task: index for index, task in enumerate(sides)}
    times = problem.exact.counts("time", problem.exact.times, scale)
    return _schedule_position(
        times=tuple(times[task] for task in sides),
        arcs=tuple((within[before], within[after]) for before, after in arcs),
        sides="".join(sides.values()),
        # Where times vary, the shortest schedule leaves the most room for the margins.
        cycle=None if problem.reliability else scale.count_limit(problem.cycle_time),
    )


def _warnings(
    problem: Problem, scheduled: Sequence[Workplace], undecided: Sequence[Workplace]
) -> Iterator[Finding]:
    if guessed := tasks_without_side(problem):
        yield Finding(
            "sides_guessed",
            "Today's side was guessed for {tasks:task|tasks} {tasks}. So today's risks and people, "
            "and any gain on them, may be wrong, and a change of side is no move. To give the true "
            "sides, add a column station_side with L or R.",
            tasks=guessed,
        )
    if scheduled:
        yield Finding(
            "starts_worked_out",
            "Today's start times were worked out for {names:position|positions} {names}. To have "
            "the true ones checked, give every task of a position a station_side and a "
            "station_start.",
            stations=[position.number for position in scheduled],
            names=[position.label for position in scheduled],
        )
    if undecided:
        yield Finding(
            "order_undecided",
            "For {names:position|positions} {names}, an order within the cycle was neither found "
            "nor ruled out.",
            stations=[position.number for position in undecided],
            names=[position.label for position in undecided],
        )
    numbered = enumerate(problem.station_names, start=1)
    if sided := {number: name for number, name in numbered if re.search(_NAME_OF_A_SIDE, name)}:
        yield Finding(
            "sides_as_positions",
            "Each of {names} was taken for a position of its own. If they are sides of positions, "
            "give only the position in station, and L or R in a column station_side.",
            stations=sided,
            names=sided.values(),
        )
