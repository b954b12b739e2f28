"""A station's risks for its operator: levels and the published indices, but no figure of ours."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ergobalance.base.exact import exact
from ergobalance.ergonomics.indices.base import Index
from ergobalance.ergonomics.levels import Level
from ergobalance.ergonomics.scores import SCORES
from ergobalance.model.peaks import has_risen, of_worst_product, station_level
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result
from ergobalance.model.station import Station
from ergobalance.model.task_list import DEFAULT_FACTOR
from ergobalance.report import changes, indices
from ergobalance.report.language.words import Words

OWN_FACTORS = (DEFAULT_FACTOR, *dict.fromkeys(score.factor for score in SCORES.values()))
"""The factors that we name. Any other name is the user's, and is not translated."""


class Reading(NamedTuple):
    """One measure in one station."""

    value: float
    """Higher is worse. It is not shown."""
    level: Level
    verdict: str
    figure: str = ""


class Risk(NamedTuple):
    """One row of a sheet's table of risks."""

    name: str
    before: Reading | None
    after: Reading
    change: str
    is_worse: bool
    has_higher_level: bool


def risks_of(result: Result, station: Station, words: Words) -> list[Risk]:
    """Returns a station's measures, with the worst first."""
    problem, before, old = result.problem, result.before, result.station_before(station)
    if not problem.is_assessed:
        return []
    # A task that is in no station only seems to be gone.
    is_known = not before or all(it.valid or not changes.unplaced(it) for it in (before, result))

    def risk(name: str, then: Reading | None, now: Reading, compares_levels: bool = True) -> Risk:
        if not then:
            return Risk(name, None, now, "", False, False)
        is_same = math.isclose(then.value, now.value)
        is_worse = is_known and not is_same and now.value > then.value
        change = words.say("worse") if is_worse else words.say("better")
        if is_same or not is_known:
            # Translators: whether a risk has changed.
            change = words.say("the same") if is_known else words.say("not known")
        return Risk(name, then, now, change, is_worse, compares_levels and now.level > then.level)

    def average(line: Result, of: Station, factor: str) -> Reading:
        level = station_level(exact(of.risk[factor]), exact(line.pace))
        return Reading(result.comparable(of.risk[factor], line), level, words.say(level.size))

    risks = [
        risk(
            _title(index, words),
            _index(index, old.indices[index.factor], words) if old else None,
            _index(index, station.indices[index.factor], words),
        )
        for index in problem.indices
    ]
    then, now = _worst_task(old, words) if old else None, _worst_task(station, words)
    # An L1 task says nothing that the indices do not.
    if problem.exact.added_factors or max(now.level, (then or now).level) > Level.L1:
        # Translators: the task with the highest risk.
        risks.append(risk(words.say("Worst task"), then, now))
    for factor in problem.exact.added_factors:
        then = average(before, old, factor) if before and old else None
        now = average(result, station, factor)
        # Without a cycle time, each line's levels are for a pace of its own.
        risks.append(risk(_average(problem, factor, words), then, now, bool(problem.cycle_time)))
    return sorted(risks, key=lambda each: each.after.level, reverse=True)


def _title(index: Index, words: Words) -> str:
    return words.say(indices.heading(index))


def _average(problem: Problem, factor: str, words: Words) -> str:
    if len(problem.factors) == 1:
        # Translators: the average risk of the station's tasks.
        return words.say("Average over the cycle")
    name = words.say(factor) if factor in OWN_FACTORS else factor
    return words.say("Average over the cycle: {factor}", factor=name)


def _index(index: Index, value: float | None, words: Words) -> Reading:
    if value is None:
        # Translators: so high that the assessment method gives no figure. It is the worst case.
        return Reading(math.inf, index.level(value), words.say("beyond the method's limits"))
    verdict = words.say(index.verdicts[index.band(value) - 1])
    return Reading(value, index.level(value), verdict, words.digits(index.shown(value)))


def _worst_task(station: Station, words: Words) -> Reading:
    level = station.worst_task_level
    return Reading(list(Level).index(level), level, words.say(level.size))


def setbacks(risks: Sequence[Risk], words: Words) -> Iterator[str]:
    """Yields a sentence for each measure whose level has risen."""
    for risk in risks:
        if risk.before and risk.has_higher_level:
            yield words.say(
                "{measure}: the risk rises from {before} to {after}.",
                measure=risk.name,
                before=risk.before.level,
                after=risk.after.level,
            )


def advice(problem: Problem, station: Station, words: Words) -> Iterator[str]:
    """Yields what the table of risks leaves out, and what the station's level calls for."""
    if worst := list(_worst_products(problem, station, words)):
        yield words.say("The figures above are for the planned mix of products.")
        yield from worst
    level = max(station.level, station.worst_task_level)
    if level > Level.L1:
        action = words.say(level.action)
        yield words.say("For the team leader, at {level}: {action}", level=level, action=action)
    elif problem.exact.added_factors:
        yield words.say("No task is scored above L1. Assess the station as a whole.")
    yield words.say("Report any pain or discomfort to your team leader.")


def _worst_products(problem: Problem, station: Station, words: Words) -> Iterator[str]:
    products = station.product_indices
    for index in problem.indices if len(products) > 1 else ():
        value = of_worst_product(station, index)
        if not has_risen(station.indices[index.factor], value):
            continue
        names = [name for name in products if not has_risen(products[name][index.factor], value)]
        reading = _index(index, value, words)
        yield words.say(
            "{measure} on a day of only {product}: {value} ({level}).",
            measure=_title(index, words),
            product=" / ".join(names if len(names) <= 3 else [*names[:3], "…"]),
            value=reading.figure or reading.verdict,
            level=reading.level,
        )


def key_to_levels(words: Words) -> str:
    """Returns the sentence that names the levels."""
    levels = ", ".join(f"{level} {words.say(level.size)}" for level in Level)
    return words.say("Risk levels: {levels}.", levels=levels)


def caveats(problem: Problem, words: Words) -> Iterator[str]:
    """Yields the key to the levels, and why they cannot show that a station is safe."""
    if not problem.is_assessed:
        yield words.say("No task has a risk assessment, so this sheet says nothing about risk.")
        return
    yield key_to_levels(words)
    if problem.indices:
        yield words.say("An index covers only one kind of risk, so it cannot rule out harm.")
    if problem.exact.added_factors:
        yield words.say("A low average does not rule out harm.")
    yield words.say("Have an ergonomist assess each finished station.")
