"""Whole-station indices in their own terms. Only these get a verdict, which names its index."""

from collections.abc import Iterator

from ergobalance.base.text import counted
from ergobalance.ergonomics.indices.assessment import Assessment
from ergobalance.ergonomics.indices.base import GUARDED_CATEGORY, Index
from ergobalance.ergonomics.levels import Level
from ergobalance.model.peaks import highest, severity, worst_station
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result
from ergobalance.model.station import Station
from ergobalance.model.task import task_name

_SHOWN_TASKS = 3
# Trying every task of a very long station would take time in the square of their number.
_TRIED_TASKS = 40


def heading(index: Index) -> str:
    return index.title[0].upper() + index.title[1:]


def cell(index: Index, value: float | None) -> float | str:
    return "beyond" if value is None else index.rounded(value, 2)


def verdict(index: Index, value: float | None) -> str:
    """As in `lifting index 1.4: increased risk (L2)`."""
    if value is None:
        return f"{index.title} beyond the method (L4)"
    words = index.verdicts[index.band(value) - 1]
    return f"{index.title} {index.shown(value)}: {words} ({index.level(value)})"


def _worst_first(result: Result) -> list[tuple[Index, Station, str | None]]:
    """Each index, its worst station and today's highest. A good one must not hide a bad one."""
    indices, before = result.problem.indices, result.before
    return [
        (
            index,
            worst_station(result, index),
            index.shown(highest(before, index)) if before else None,
        )
        for index in sorted(
            indices, key=lambda index: -index.category(highest(result, index), GUARDED_CATEGORY)
        )
    ]


def highest_level(result: Result) -> Level:
    levels = (index.level(highest(result, index)) for index in result.problem.indices)
    return max(levels, default=Level.L1)


def facts(result: Result) -> dict[str, str]:
    """By factor."""
    found, when = {}, "before" if result.is_comparison else "today"
    for index, station, today in _worst_first(result):
        place = f"in station {station.label}" + f"; {when} {today}" * bool(today)
        found[index.factor.capitalize()] = (
            f"{verdict(index, station.indices[index.factor])}, {place}"
        )
    return found


def sentences(result: Result) -> Iterator[str]:
    for index, station, today in _worst_first(result):
        found = verdict(index, station.indices[index.factor])
        subject = "Before, the highest was" if result.is_comparison else "Today's highest is"
        before = f" {subject} {today}." if today else ""
        yield f"The worst station for {index.factor} is {station.label}, with {found}.{before}"


def station_verdicts(problem: Problem, station: Station) -> str:
    named = "; ".join(verdict(index, station.indices[index.factor]) for index in problem.indices)
    return f"{named[0].upper()}{named[1:]}."


def contributions(result: Result) -> Iterator[str]:
    """For each index's worst station, the tasks without which it would be lowest."""
    problem = result.problem
    positions = {task.id: at for at, task in problem.exact.having("exposures")}
    for index in problem.indices:
        station = worst_station(result, index)
        members = [positions[task] for task in station.tasks if task in positions]
        named = [
            f"{task_name(problem.tasks[task])} ({index.shown(value)} without it)"
            for task, value in _lowest_without(
                problem.assessment.shared_by(station.operators), index, members
            )
        ]
        if named:
            yield f"These add most to station {station.label}'s {index.title}: {', '.join(named)}."


def _lowest_without(
    assessment: Assessment, index: Index, members: list[int]
) -> list[tuple[int, float | None]]:
    alone, whole = assessment.alone[index], assessment.value(index, members)
    tried = sorted(members, key=lambda task: -severity(alone[task]))[:_TRIED_TASKS]
    without = [
        (task, assessment.value(index, [at for at in members if at != task])) for task in tried
    ]
    lower = [
        (task, value)
        for task, value in without
        if severity(value) < severity(whole) or (whole is None and alone[task] != 0)
    ]
    return sorted(lower, key=lambda pair: severity(pair[1]))[:_SHOWN_TASKS]


def assumptions(problem: Problem) -> Iterator[str]:
    """What the indices rest on, and what they leave out."""
    if problem.indices:
        day = problem.assessment.day
        unbroken = f", with {counted(day.hours_without_recovery, 'hour')} without recovery"
        unbroken *= any(index.needs_recovery for index in problem.indices)
        yield (
            f"The indices are for a whole day of {counted(day.hours, 'hour')} at one station"
            f"{unbroken}. "
            "They do not replace an assessment of the finished station."
        )
        for index, columns in problem.exact.indices.items():
            yield index.scope
            yield from index.assumptions(columns, day)
