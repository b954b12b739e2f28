"""What a user must know about the whole-station indices: of the table, the day and a line."""

from collections.abc import Iterator

from ergobalance.base.exact import brief
from ergobalance.base.finding import Finding
from ergobalance.ergonomics.indices.base import NEAR, Index
from ergobalance.features.measures import product_warnings
from ergobalance.features.measures.measure import worse_than_before
from ergobalance.model.limits import DEFAULT_HOURS_WITHOUT_RECOVERY, DEFAULT_SHIFT
from ergobalance.model.peaks import has_risen, highest, of_worst_product, severity
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result

# A shorter shift is more likely a person's hours at one station than a whole day.
_SHORTEST_USUAL_SHIFT = 6


def about_exposures(problem: Problem) -> Iterator[Finding]:
    """Yields the warnings about the tasks' own cells."""
    yield from product_warnings.about_products(problem)
    for index, columns in problem.exact.indices.items():
        yield from product_warnings.about_cells(problem, index)
        scored = [task for task in problem.tasks if index.factor in task.implied_categories]
        if not scored:
            continue
        names = {
            name for name, (column, _) in problem.exact.exposure_names.items() if column in columns
        }
        missed = [
            task.id
            for task in scored
            if task.implied_categories[index.factor] > 1 and names.isdisjoint(task.exposures or ())
        ]
        warning = Finding(
            "scores_beside_index",
            "The {index} measures {factor}, so the scores for {factor} only set the tasks' own "
            "levels.",
            tasks=missed,
            index=index.title,
            factor=index.factor,
        )
        if missed:
            sentence = "{finding} These scored tasks lack {column}, and add nothing: {tasks}."
            warning = warning.within(sentence, column=columns[0])
        yield warning


def about_line(result: Result) -> Iterator[Finding]:
    """Yields the warnings about the working day, and about a line's indices."""
    yield from _about_the_day(result.problem)
    if result.before and not (result.changes_cycle or result.is_comparison):
        yield from _never_ran(result.before)
    for index in result.problem.indices:
        yield from _beyond_the_method(result, index)
        if result.before:
            yield from _risen(result, result.before, index)
            yield from _worst_product_risen(result, result.before, index)


def _never_ran(today: Result) -> Iterator[Finding]:
    longest = max((each.time + each.waiting) / each.operators for each in today.stations)
    if longest > today.pace * (1 + NEAR):
        yield Finding(
            "today_needs_longer_cycle",
            "Today's line needs a cycle of {needed}, but its indices were worked out at {cycle}. "
            "If it runs slower, they are too high: a gain may be false, and --no-worse too lax. "
            "Give its real cycle with --today-cycle.",
            needed=brief(longest),
            cycle=brief(today.pace),
        )


def _about_the_day(problem: Problem) -> Iterator[Finding]:
    day = problem.assessment.day
    if day.hours < _SHORTEST_USUAL_SHIFT:
        yield Finding(
            "short_shift",
            "The shift of {hours:.6g} h was taken as a person's whole working day. If they also "
            "work at other stations, the indices are too low: give the whole day as --shift.",
            hours=day.hours,
        )
    is_long_with_default = day.hours > DEFAULT_SHIFT and problem.hours_without_recovery is None
    for index in problem.indices:
        yield from index.day_warnings(day)
        if index.needs_recovery and is_long_with_default:
            yield Finding(
                "recovery_on_long_shift",
                "The {index} counts {assumed} hours without recovery, but a shift of {hours:.6g} h "
                "often has more, and then the index is too low. Give the number with "
                "--hours-without-recovery.",
                index=index.title,
                assumed=DEFAULT_HOURS_WITHOUT_RECOVERY,
                hours=day.hours,
            )
    if problem.background_noise is None and day.background_noise:
        parts = problem.exact.parts(problem.mix.shares)
        if silent := [part for part in parts if not part.cells.get("noise_db")]:
            warning = Finding(
                "background_noise_assumed",
                "{tasks:Task|Tasks} {tasks} {tasks:has|have} no noise_db, so {tasks:it|they} and "
                "all idle time count at {level:.6g} dB(A), the level of the quietest task that has "
                "one. Give the hall's own level with --background-noise.",
                level=day.background_noise,
            )
            yield product_warnings.naming_parts(warning, problem, silent)


def _beyond_the_method(result: Result, index: Index) -> Iterator[Finding]:
    assessment = result.problem.assessment
    beyond = [station for station in result.stations if station.indices[index.factor] is None]
    if not beyond:
        return
    numbers = [station.number for station in beyond]
    yield Finding(
        "beyond_the_method",
        "The {index} is beyond its method in {names:station|stations} {names}: {reason} It counts "
        "as the highest risk.",
        stations=numbers,
        names=[station.label for station in beyond],
        index=index.title,
        reason=index.why_beyond(assessment.day),
    )
    if not assessment.covers(index):
        yield Finding(
            "index_on_covered_day",
            "Even in {hours:.6g} hours, the highest {index} would be {value}. Have an ergonomist "
            "assess those stations.",
            stations=numbers,
            hours=index.covered_day(assessment.day).hours,
            index=index.title,
            value=index.shown(_highest_on_covered_day(result, index)),
        )


def _highest_on_covered_day(result: Result, index: Index) -> float | None:
    problem = result.as_worked
    if problem.assessment.covers(index):
        return highest(result, index)
    position_of = problem.exact.positions
    values = (
        problem.assessment.shared_by(station.operators).covered_value(
            index, [position_of[task] for task in station.tasks]
        )
        for station in result.stations
    )
    return max(values, key=severity)


def _risen(result: Result, before: Result, index: Index) -> Iterator[Finding]:
    old, new = highest(before, index), highest(result, index)
    subject = "The highest {index}"
    if old is None and new is None:
        old, new = _highest_on_covered_day(before, index), _highest_on_covered_day(result, index)
        subject = "The highest {index}, for {hours:.6g} hours,"
    if old is not None and has_risen(old, new):
        yield worse_than_before(
            result,
            "index_rises",
            f"{subject} is worse than {{than}}: it rises {_rise(index, old, new)}.",
            index=index.title,
            hours=index.covered_day(result.problem.assessment.day).hours,
            old=index.shown(old),
            new=index.shown(new),
        )


def _worst_product_risen(result: Result, before: Result, index: Index) -> Iterator[Finding]:
    """The search goes by the mix alone, so it can make one product's day worse."""
    if min(len(line.stations[0].product_indices) for line in (before, result)) < 2:
        return
    old = max((of_worst_product(each, index) for each in before.stations), key=severity)
    station = max(result.stations, key=lambda each: severity(of_worst_product(each, index)))
    if old is not None and has_risen(old, new := of_worst_product(station, index)):
        yield Finding(
            "worst_product_rises",
            f"The worst product's {{index}} rises {_rise(index, old, new)}, for {{product}} in "
            "station {name}. That matters if it is built in long batches. --no-worse guards only "
            "the mix.",
            stations=[station.number],
            name=station.label,
            product=station.worst_products[index.factor],
            index=index.title,
            old=index.shown(old),
            new=index.shown(new),
        )


def _rise(index: Index, old: float, new: float | None) -> str:
    """Returns the template of a rise, which may be too small for the index's decimals."""
    return "slightly, to {new}" if index.shown(old) == index.shown(new) else "from {old} to {new}"
