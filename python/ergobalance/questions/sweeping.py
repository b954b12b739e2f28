"""Risk against the number of stations: what each extra worker buys."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Unpack

from ergobalance.base import rust
from ergobalance.base.errors import InputError
from ergobalance.base.units import whole_numbers
from ergobalance.features import layout_of
from ergobalance.model.line import Line
from ergobalance.model.options import SweepOptions, checked, takes
from ergobalance.model.problem import Problem
from ergobalance.model.result import Interrupted, Result
from ergobalance.model.sweep import Sweep
from ergobalance.model.task import MAX_TASKS
from ergobalance.questions.lengthening import start_for, without_budget
from ergobalance.questions.limits import for_new_line
from ergobalance.questions.no_line import is_ruled_out
from ergobalance.questions.running import run
from ergobalance.questions.solving import closures_of
from ergobalance.questions.worse_counts import explained, is_worse
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.settings import Settings


@takes(SweepOptions)
def sweep(
    problem: Problem,
    stations: Iterable[int] | str | None = None,
    *,
    operators: Iterable[int] | int | str | None = None,
    **options: Unpack[SweepOptions],
) -> Sweep:
    """Returns the result of `solve` for each of several numbers of stations.

    Each count starts from the line before it with a station cut in two, or with one more operator.
    So the risk rises only if no such step is allowed, as under a move budget, or if the step raises
    it. A count that is worse than a lower one has a warning that says why. The limits on time and
    iterations apply to each count.

    Args:
        problem: The tasks, and the limits that apply wherever none is given here.
        stations: The numbers, as in `range(19, 26)` or `"19-25"`. With `parallel`, of people.
        operators: Another name for `stations`. Where stations have sides, it is one cap on the
            people.
    """
    given = checked(options, SweepOptions)
    problem = for_new_line(problem, given)
    if layout_of(problem).caps_operators:
        problem, operators = replace(problem, operators=_cap(problem, operators)), None
    if stations is not None and operators is not None:
        raise InputError("A sweep counts people, so give either --stations or --operators.")
    counts = _counts(problem, operators if stations is None else stations)
    first = Instance.of(replace(problem, stations=None).with_count(MAX_TASKS), given)
    results: dict[int, Result] = {}
    lines: dict[int, rust.Line] = {}
    lowest: int | None = None
    # The other counts are remedy enough, but only a search can tell which rules clash.
    is_ruled = any(feature.clauses() for feature in first.features)
    try:
        for count in counts:
            afresh = Settings.of(given)
            instance = first.with_count(count)
            if count != counts[-1] and is_ruled_out(instance):  # It has no progress to tell of.
                afresh = replace(afresh, options={**given, "progress": None})
            known = [lines[each] for each in sorted(lines.keys() & {max(lines, default=0), lowest})]
            target = results[lowest].objective if lowest else None
            if closures := closures_of(instance.problem, {**given, "stations": count}):
                from ergobalance.questions.closing.solving import solve_closing

                # Beside a closed station, moves go by name. The race counts them.
                start = start_for(without_budget(instance), known, target)
                results[count] = solve_closing(closures, afresh, start, with_remedies=is_ruled)
            else:
                start = start_for(instance, known, target)
                results[count] = run(instance, afresh, start, with_remedies=is_ruled)
            result = results[count]
            if line := without_budget(instance).for_solvers(
                Line.of(result.stations, result.sequence)
            ):
                lines[count] = line
            if lowest and is_worse(result, results[lowest]):
                results[count] = explained(result, results[lowest], instance, lines.get(lowest))
            elif result.valid:
                lowest = count
    except KeyboardInterrupt as interruption:
        if isinstance(interruption, Interrupted):
            results[count] = interruption.result
        if lowest and count in results and is_worse(results[count], results[lowest]):
            results[count] = explained(results[count], results[lowest], instance, None)
        if not results:
            raise
        raise Interrupted(Sweep(results)) from None
    return Sweep(results)


def _cap(problem: Problem, operators: Iterable[int] | int | str | None) -> int | None:
    if isinstance(operators, str):
        operators = whole_numbers(operators, "--operators", 2 * MAX_TASKS)
    if len(caps := list(operators) if isinstance(operators, Iterable) else [operators]) != 1:
        raise InputError(
            f"With --layout {problem.layout}, a sweep does not support a range of --operators. "
            "Give the positions as a range in --stations, and one number in --operators as a cap."
        )
    return caps[0]


def _counts(problem: Problem, stations: Iterable[int] | int | str | None) -> list[int]:
    if isinstance(stations, str):
        stations = whole_numbers(stations, f"--{problem.count_option}", MAX_TASKS)
    given = stations if isinstance(stations, Iterable) else [stations]
    counts = {replace(problem, stations=count, operators=None).stations for count in given}
    if not counts or None in counts:
        raise InputError("A sweep needs numbers of stations, as in --stations 19-25.")
    return sorted(filter(None, counts))
