"""The first page of a report: who is worst off, and what no balancing can fix."""

import math
from collections.abc import Iterator, Sequence

from ergobalance.base.errors import listing
from ergobalance.base.exact import exact
from ergobalance.base.text import counted, figure, fitting
from ergobalance.ergonomics.levels import Level
from ergobalance.features import layout_of
from ergobalance.model.peaks import station_level
from ergobalance.model.result import Result
from ergobalance.questions.comparing import differences
from ergobalance.report import changes, wording
from ergobalance.report.changes import MovedTask
from ergobalance.report.page.readings import badness, measures
from ergobalance.report.sections import section_of
from ergobalance.report.tables import Hazard


def extract_sizes(
    result: Result, moves: Sequence[MovedTask], setbacks: Sequence[str], hazards: Sequence[Hazard]
) -> dict[str, int]:
    """How much of each list fits on the first page, in a wide font and on Letter paper."""
    station = max(len(each.label) for each in result.stations)
    is_wordy = sum(map(len, caveats(result))) > 450
    is_full = is_wordy or result.broken_rules or len(result.problem.factors) > 3 or station > 26
    spare = 0 if is_full else 2
    with_names = (len("".join(map(str, each))) + 14 for each in moves)
    bare_letters = sum(len(f"{each.task}{each.origin}{each.destination}") + 13 for each in moves)
    return {
        "rules": fitting(map(len, result.broken_rules), 90, 2),
        "measures": 3 if station > 12 else 5,
        "setbacks": fitting(map(len, setbacks), 90, 2 + spare),
        # Making only some of the moves may break the line, so it is all of them or none.
        "moves": len(moves) if fitting(with_names, 46, 6 + 3 * spare) == len(moves) else 0,
        "bare_moves": len(moves) if bare_letters <= 90 * (3 + spare) else 0,
        "hazards": fitting(
            (len(each.task + each.name) + station for each in hazards),
            45,
            3 + spare + 9 * (not result.before),
        ),
    }


def headline(result: Result) -> str:
    found = measures(result)
    worst, role = found[0].after, "worst off" if result.problem.is_assessed else "the busiest"
    sentence = (
        f"{worst.place} {'are' if worst.stations[1:] else 'is'} {role}, with {worst.finding}."
    )
    if not (earlier := [each.before for each in found if each.before]):
        return sentence[0].upper() + sentence[1:]
    old = max(earlier, key=badness)
    then = "Before, it was" if result.is_comparison else "Today it is"
    return f"After the change, {sentence} {then} {old.place}, with {old.finding}."


def line_facts(result: Result) -> Iterator[str]:
    problem = result.problem
    yield counted(len(problem.tasks), "task")
    yield (
        layout_of(result.problem).size_in_words(result)
        + " (the fewest possible)" * result.stations_proved
    )
    if result.stations_lower_bound and not result.stations_proved:
        yield f"{counted(result.stations_lower_bound, problem.count_noun)} may be enough"
    if (before := result.before) and layout_of(before.problem).size_in_words(before) != layout_of(
        result.problem
    ).size_in_words(result):
        yield f"{changes.when(result)} {layout_of(before.problem).size_in_words(before)}"
    if problem.cycle_time:
        yield f"cycle {figure(problem.cycle_time, problem.time_unit)}"
    yield from section_of(result).heading


def caveats(result: Result) -> Iterator[str]:
    """What a reader must know before acting on the figures."""
    problem = result.problem
    yield from wording.main_caveats(problem)
    if unused := [repr(each.header) for each in problem.unused_columns()]:
        yield f"All of this ignores the column{'s' * (len(unused) > 1)} {listing(unused, 6)}."
    for line, name in (result, "This line"), (result.before, changes.old_line(result).capitalize()):
        if line and (tasks := changes.unplaced(line)):
            yield f"{name} has no station for task {listing(tasks, 4)}, so it may look too good."
    if result.before and result.is_comparison:
        yield from differences(result.before.problem, problem)
    elif result.before and result.changes_cycle:
        cycle = figure(result.before.pace, problem.time_unit)
        yield f"Today's line is scored at its own cycle of {cycle}."
    if over := [each.label for each in result.stations if each.products_over_cycle]:
        yield (
            "Times are means over the products. Some take longer than the cycle, in "
            f"station{'s' * (len(over) > 1)} {listing(over, 4)}."
        )
    if any(map(changes.has_guessed_sides, filter(None, (result, result.before)))):
        yield "Some sides were guessed, so some operators' figures, and any gain, may be wrong."
    yield from section_of(result).caveats


def floors(result: Result) -> Iterator[str]:
    """The levels that the lower bounds show no line can get under."""
    line = result
    if result.bound_max_moves is not None:
        # Today's bounds hold for any number of moves.
        if not (result.before and result.before.count == result.count) or result.changes_cycle:
            return
        line = result.before
    problem, staying = line.problem, []
    if not (problem.cycle_time and problem.is_assessed and line.factor_bounds):
        return
    for index in problem.indices:
        # A band includes its end, and a bound is true to about eight digits.
        category = line.factor_bounds[index.factor] / problem.cycle_time
        staying.append((Level.of(math.ceil(category - 1e-6) - 1), index.title))
    for factor in problem.exact.added_factors:
        level = station_level(exact(line.factor_bounds[factor]), exact(problem.cycle_time))
        staying.append((level, f"average for {factor}".removesuffix(" for overall")))
    ranked = sorted(staying, key=lambda each: each[0], reverse=True)
    if named := [f"{what} below {level}" for level, what in ranked if level > Level.L1]:
        yield (
            f"With {counted(line.count, problem.count_noun)} and these limits, no line brings "
            f"every station's {', or its '.join(named[:3])}."
        )
