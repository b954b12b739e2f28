"""What a user must know about the whole-station indices: of the table, the day and a line."""

from collections.abc import Iterator

from ergobalance.base.errors import listing
from ergobalance.base.exact import brief
from ergobalance.ergonomics.indices.base import NEAR, Index
from ergobalance.features.measures.added_risk import worse_than
from ergobalance.features.measures.whole_station import has_risen, highest, severity
from ergobalance.model.problem import DEFAULT_HOURS_WITHOUT_RECOVERY, DEFAULT_SHIFT, Problem
from ergobalance.model.result import Result

# A shorter shift is more likely a person's hours at one station than a whole day.
_SHORTEST_USUAL_SHIFT = 6


def exposure_warnings(problem: Problem) -> list[str]:
    return problem.exact.remembered("exposure warnings", (), lambda: list(_of_exposures(problem)))


def _of_exposures(problem: Problem) -> Iterator[str]:
    exposures = {task.id: task.exposures or {} for task in problem.tasks} if problem.indices else {}
    for index, columns in problem.exact.indices.items():
        yield from index.warnings(exposures)
        scored = [task for task in problem.tasks if index.factor in task.implied_categories]
        missed = [
            task.id
            for task in scored
            if task.implied_categories[index.factor] > 1
            and (task.exposures or {}).keys().isdisjoint(columns)
        ]
        if scored:
            lack = f" These scored tasks lack {columns[0]}, and add nothing: {listing(missed)}."
            yield (
                f"The {index.title} measures {index.factor}, so the scores for {index.factor} only "
                f"set the tasks' own levels.{lack if missed else ''}"
            )


def index_warnings(result: Result) -> Iterator[str]:
    if not (result.stations and result.problem.indices):
        return
    yield from _day_warnings(result.problem)
    if result.before and not (result.changes_cycle or result.is_comparison):
        yield from _never_ran(result.before)
    for index in result.problem.indices:
        yield from _beyond_the_method(result, index)
        if result.before:
            yield from _risen(result, result.before, index)


def _never_ran(today: Result) -> Iterator[str]:
    longest = max((each.time + each.waiting) / each.operators for each in today.stations)
    if longest > today.pace * (1 + NEAR):
        yield (
            f"Today's line needs a cycle of {brief(longest)}, but its indices were worked out at "
            f"{brief(today.pace)}. If it runs slower, they are too high: a gain may be false, and "
            "--no-worse too lax. Give its real cycle with --today-cycle."
        )


def _day_warnings(problem: Problem) -> Iterator[str]:
    day = problem.assessment.day
    if day.hours < _SHORTEST_USUAL_SHIFT:
        yield (
            f"The shift of {brief(day.hours)} h was taken as a person's whole working day. If they "
            "also work at other stations, the indices are too low: give the whole day as --shift."
        )
    is_long_with_default = day.hours > DEFAULT_SHIFT and problem.hours_without_recovery is None
    for index in problem.indices:
        yield from index.day_warnings(day)
        if index.needs_recovery and is_long_with_default:
            yield (
                f"The {index.title} counts {DEFAULT_HOURS_WITHOUT_RECOVERY} hours without "
                f"recovery, but a shift of {brief(day.hours)} h often has more, and then the "
                "index is too low. Give the number with --hours-without-recovery."
            )
    if problem.background_noise is None and day.background_noise:
        silent = [task.id for task in problem.tasks if not (task.exposures or {}).get("noise_db")]
        if silent:
            yield (
                f"Tasks {listing(silent)} have no noise_db, so they and all idle time count at "
                f"{brief(day.background_noise)} dB(A), the level of the quietest task that has "
                "one. Give the hall's own level with --background-noise."
            )


def _beyond_the_method(result: Result, index: Index) -> Iterator[str]:
    assessment = result.problem.assessment
    beyond = [each.label for each in result.stations if each.indices[index.factor] is None]
    if not beyond:
        return
    noun = "stations" if len(beyond) > 1 else "station"
    yield (
        f"The {index.title} is beyond its method in {noun} {listing(beyond)}: "
        f"{index.why_beyond(assessment.day)} It counts as the highest risk."
    )
    if not assessment.covers(index):
        hours = brief(index.covered_day(assessment.day).hours)
        yield (
            f"Even in {hours} hours, the highest {index.title} would be "
            f"{index.shown(_highest_covered(result, index))}. Have an ergonomist assess those "
            "stations."
        )


def _highest_covered(line: Result, index: Index) -> float | None:
    """On the nearest day that the method covers."""
    problem = line.problem
    if problem.assessment.covers(index):
        return highest(line, index)
    position = {task.id: at for at, task in enumerate(problem.tasks)}
    values = (
        problem.assessment.shared_by(station.operators).covered_value(
            index, [position[task] for task in station.tasks]
        )
        for station in line.stations
    )
    return max(values, key=severity)


def _risen(result: Result, before: Result, index: Index) -> Iterator[str]:
    old, new, scope = highest(before, index), highest(result, index), ""
    if old is None and new is None:
        old, new = _highest_covered(before, index), _highest_covered(result, index)
        scope = f", for {brief(index.covered_day(result.problem.assessment.day).hours)} hours,"
    if old is not None and has_risen(old, new):
        places = next((n for n in range(1, 9) if round(old, n) != round(new or 0, n)), 9)
        than, advice = worse_than(result)
        yield (
            f"The highest {index.title}{scope} is worse than {than}: it rises from "
            f"{index.shown(old, places)} to {index.shown(new, places)}.{advice}"
        )
