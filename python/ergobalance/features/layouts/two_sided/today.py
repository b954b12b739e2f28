"""Today's sides and start times, with those that the table leaves open worked out."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from ergobalance._core import schedule_position
from ergobalance.base.errors import listing
from ergobalance.base.exact import exact, total
from ergobalance.base.precedence import Arcs
from ergobalance.features.layouts.arrangement import Arrangement, Workplace
from ergobalance.features.layouts.two_sided.schedule import (
    BOTH,
    by_rank,
    needed_side,
    sides_in,
    start_times,
    todays_side,
)
from ergobalance.model.problem import Problem
from ergobalance.model.task import EITHER, SIDES, Task, todays_assignment


def tasks_without_side(problem: Problem) -> list[str]:
    """Those whose side today has to be guessed."""
    return [task.id for _, task in problem.exact.having("station") if _known_side(task) == EITHER]


def _known_side(task: Task) -> str:
    return needed_side(task) if todays_side(task) == EITHER else todays_side(task)


def todays_arrangement(problem: Problem, positions: Sequence[Workplace]) -> Arrangement:
    tasks, assignment = problem.tasks, todays_assignment(problem.tasks)
    arcs: dict[int | None, list[tuple[int, int]]] = {}
    for before, after in problem.exact.arcs:
        if tasks[before].station == tasks[after].station:
            arcs.setdefault(tasks[after].station, []).append((before, after))
    sides, order = dict[int, str](), list[int]()
    scheduled, undecided = list[str](), list[str]()
    for position in positions:
        known = {at: _known_side(tasks[at]) for at in position.tasks}
        if EITHER in known.values() or any(tasks[at].station_start is None for at in known):
            known, ranked, is_decided = _schedule(problem, known, arcs.get(position.number, []))
            order += ranked
            scheduled.append(position.label)
            undecided += [position.label] * (not is_decided)
        sides |= known
    sides |= _within_cap(problem, positions, sides)
    starts = {tasks[at].id: tasks[at].station_start or 0 for at in sides}
    starts |= start_times(problem, order, assignment, sides)
    return Arrangement(
        sides={tasks[at].id: side for at, side in sides.items() if side != BOTH},
        starts=starts,
        warnings=[*_warnings(problem, scheduled, undecided)],
    )


def _within_cap(
    problem: Problem, positions: Sequence[Workplace], sides: Mapping[int, str]
) -> dict[int, str]:
    """Other guesses, if those made pass the cap and enough positions can do with one operator."""
    people, alone = 0, []
    for position in positions:
        used = {sides[at] for at in position.tasks}
        known = {_known_side(problem.tasks[at]) for at in position.tasks} - {EITHER}
        work = total(problem.exact.times[at] for at in position.tasks)
        people += 2 if BOTH in used else len(used)
        fits = problem.cycle_time is None or work <= exact(problem.cycle_time)
        if len(used) == 2 and len(known) < 2 and BOTH not in used and fits:
            alone.append((work, position.number, min(known, default=SIDES[0]), position.tasks))
    too_many = people - (problem.operators or people)
    chosen = sorted(alone)[:too_many] if 0 < too_many <= len(alone) else []
    return {task: side for *_, side, tasks in chosen for task in tasks}


_schedule_position = lru_cache(maxsize=1024)(schedule_position)


def _schedule(
    problem: Problem, known: Mapping[int, str], arcs: Arcs
) -> tuple[dict[int, str], list[int], bool]:
    """The sides and the order of one position's tasks, and whether the search was decided."""
    members, scale = list(known), problem.exact.time_scale
    local = {task: at for at, task in enumerate(members)}
    counts = problem.exact.counts("time", problem.exact.times, scale)
    line, is_decided = _schedule_position(
        tuple(counts[task] for task in members),
        tuple((local[before], local[after]) for before, after in arcs),
        "".join(known.values()),
        # Where times vary, the shortest schedule leaves the most room for the margins.
        None if problem.reliability else scale.count_limit(problem.cycle_time),
    )
    sides = dict(zip(members, sides_in(line, list(known.values())), strict=True))
    return sides, [members[at] for at in by_rank(line)], is_decided


def _warnings(
    problem: Problem, scheduled: Sequence[str], undecided: Sequence[str]
) -> Iterator[str]:
    if guessed := tasks_without_side(problem):
        yield (
            f"Today's side was guessed for {_named('task', guessed)}. So today's risks and people, "
            "and any gain on them, may be wrong, and a change of side is no move. To give the true "
            "sides, add a column station_side with L or R."
        )
    if scheduled:
        yield (
            f"Today's start times were worked out for {_named('position', scheduled)}. To have the "
            "true ones checked, give every task of a position a station_side and a station_start."
        )
    if undecided:
        yield (
            f"For {_named('position', undecided)}, an order within the cycle was neither found nor "
            "ruled out."
        )
    sided = r"(?i)(?<![^\W\d_])(LH?|RH?|left|right)$"
    if names := [name for name in problem.station_names if re.search(sided, name)]:
        yield (
            f"Each of {listing(names)} was taken for a position of its own. If they are sides of "
            "positions, give only the position in station, and L or R in a column station_side."
        )


def _named(noun: str, names: Sequence[str]) -> str:
    return f"{noun}{'s' * (len(names) > 1)} {listing(names)}"
