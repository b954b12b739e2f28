"""The first page of a report: who is worst off, and what no balancing can fix."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ergobalance.base.errors import listing
from ergobalance.base.exact import exact
from ergobalance.base.text import counted, figure, fitting
from ergobalance.ergonomics.levels import Level
from ergobalance.features import layout_of
from ergobalance.model.peaks import station_level
from ergobalance.model.result import Result
from ergobalance.questions.comparing import differences
from ergobalance.report import changes, indices, staffing
from ergobalance.report.alarms import first_warnings
from ergobalance.report.changes import MovedTask
from ergobalance.report.labels import named, old_line, when
from ergobalance.report.readings import Measure, badness
from ergobalance.report.sections import section_of
from ergobalance.report.tables import Hazard
from ergobalance.report.wording.caveats import ignored_columns, main_caveats

_LETTERS_FOR_STAFF = 260


class Staff(NamedTuple):
    """What the first page says of absences, closed stations and the people who move."""

    facts: dict[str, str]
    is_cut: bool
    """Whether more follows on a later page."""


def staff(result: Result) -> Staff:
    """Returns those of the facts that fit on the first page, each of them whole."""
    facts, kept, letters = staffing.facts(result, with_moves=True), {}, 0
    for label, text in facts.items():
        # Letters outside ASCII may be twice as wide.
        if (
            needed := letters + len(label) + len(text.encode(errors="replace"))
        ) <= _LETTERS_FOR_STAFF:
            kept[label], letters = text, needed
    return Staff(kept, len(kept) < len(facts))


def extract_sizes(
    result: Result,
    caveats: Sequence[str],
    moves: Sequence[MovedTask],
    setbacks: Sequence[str],
    hazards: Sequence[Hazard],
) -> dict[str, int]:
    """Returns how many items of each list fit on the first page: Letter paper, in a wide font."""
    label = max(len(station.label) for station in result.stations)
    people = staffing.facts(result, with_moves=True).values()
    is_wordy = sum(map(len, [*first_warnings(result), *caveats, *people])) > 450
    is_full = is_wordy or result.broken_rules or len(result.problem.factors) > 3 or label > 26
    spare = 0 if is_full else 2
    with_names = (len("".join(map(str, move))) + 14 for move in moves)
    bare_letters = sum(len(f"{move.task}{move.origin}{move.destination}") + 13 for move in moves)
    hazard_lengths = (len(hazard.task + hazard.name) + label for hazard in hazards)
    return {
        "rules": fitting(map(len, result.broken_rules), 90, 2),
        "measures": 3 if label > 12 else 5,
        "setbacks": fitting(map(len, setbacks), 90, 2 + spare),
        # Making only some of the moves may break the line, so it is all of them or none.
        "moves": len(moves) if fitting(with_names, 46, 6 + 3 * spare) == len(moves) else 0,
        "bare_moves": len(moves) if bare_letters <= 90 * (3 + spare) else 0,
        "hazards": fitting(hazard_lengths, 45, spare + (3 if result.before else 12)),
    }


def headline(result: Result, measures: Sequence[Measure]) -> str:
    """Returns the sentences that say which station is worst off, and which one was before."""
    worst, role = measures[0].after, "worst off" if result.problem.is_assessed else "the busiest"
    verb = "are" if len(worst.stations) > 1 else "is"
    sentence = f"{worst.place} {verb} {role}, with {worst.finding}."
    old = max((each.before for each in measures if each.before), key=badness, default=None)
    if not old:
        return sentence[0].upper() + sentence[1:]
    then = "Before, it was" if result.is_comparison else "Today it is"
    return f"After the change, {sentence} {then} {old.place}, with {old.finding}."


def line_facts(result: Result) -> Iterator[str]:
    """Yields the phrases under a page's title, such as the size of the line and its cycle."""
    problem, before = result.problem, result.before
    size = layout_of(problem).size_in_words(result)
    old_size = layout_of(before.problem).size_in_words(before) if before else size
    yield counted(len(problem.tasks), "task")
    yield f"{size} (the fewest possible)" if result.stations_proved else size
    if result.stations_lower_bound and not result.stations_proved:
        yield f"{counted(result.stations_lower_bound, problem.count_noun)} may be enough"
    if old_size != size:
        yield f"{when(result)} {old_size}"
    if problem.cycle_time:
        yield f"cycle {figure(problem.cycle_time, problem.time_unit)}"
    yield from section_of(result).heading


def caveats(result: Result) -> Iterator[str]:
    """Yields what a reader must know before acting on the figures."""
    problem = result.problem
    yield from main_caveats(problem)
    yield from indices.worst_products(problem, result.stations)
    if columns := ignored_columns(problem, 6):
        yield f"All of this ignores the {columns}."
    for line, name in (result, "This line"), (result.before, old_line(result).capitalize()):
        if line and (tasks := changes.unplaced(line)):
            yield f"{name} has no station for task {listing(tasks, 4)}, so it may look too good."
    if result.before and result.is_comparison:
        yield from differences(result.before.problem, problem)
    elif result.before and result.changes_cycle:
        cycle = figure(result.before.pace, problem.time_unit)
        yield f"Today's line is scored at its own cycle of {cycle}."
    over = named("station", [s.label for s in result.stations if s.products_over_cycle], 4)
    if over and not first_warnings(result):
        yield f"Times are means over the products. Some take longer than the cycle, in {over}."
    if any(changes.has_guessed_sides(line) for line in (result, result.before) if line):
        yield "Some sides were guessed, so some operators' figures, and any gain, may be wrong."
    yield from section_of(result).caveats


def floors(result: Result) -> Iterator[str]:
    """Yields a sentence on any levels that, by the lower bounds, no line can get under."""
    line = result
    if result.bound_max_moves is not None:
        # Today's bounds hold for any number of moves.
        if not (result.before and result.before.count == result.count) or result.changes_cycle:
            return
        line = result.before
    problem, least_levels = line.problem, []
    if not (problem.cycle_time and problem.is_assessed and line.factor_bounds):
        return
    for index in problem.indices:
        # A band includes its end, and a bound is true to about eight digits.
        category = line.factor_bounds[index.factor] / problem.cycle_time
        least_levels.append((Level.of(math.ceil(category - 1e-6) - 1), index.title))
    for factor in problem.exact.added_factors:
        level = station_level(exact(line.factor_bounds[factor]), exact(problem.cycle_time))
        least_levels.append((level, f"average for {factor}".removesuffix(" for overall")))
    ranked = sorted(least_levels, key=lambda each: each[0], reverse=True)
    if limits := [f"{measure} below {level}" for level, measure in ranked if level > Level.L1]:
        yield (
            f"With {counted(line.count, problem.count_noun)} and these limits, no line brings "
            f"every station's {', or its '.join(limits[:3])}."
        )
