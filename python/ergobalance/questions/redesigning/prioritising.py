"""The tasks whose redesign allows the lowest risk."""

from collections.abc import Iterator
from dataclasses import fields, replace
from itertools import count
from typing import Unpack

from ergobalance.base.errors import refuse
from ergobalance.base.finding import Finding
from ergobalance.model.options import Options, checked, stations_to_close, takes
from ergobalance.model.priorities import Priorities
from ergobalance.model.priority_options import DEFAULT_SECONDS, REDESIGNS, PriorityOptions
from ergobalance.model.problem import Problem
from ergobalance.model.result import Interrupted, Result, StopReason
from ergobalance.questions.conclusion import seconds_to_conclude
from ergobalance.questions.limits import for_new_line, with_todays_count
from ergobalance.questions.redesigning.ranking import ranking
from ergobalance.questions.redesigning.rows import Rows
from ergobalance.questions.redesigning.search import RANKED_TASKS, Search
from ergobalance.questions.redesigning.variants import Variant
from ergobalance.questions.running import refuse_what_the_method_cannot_do
from ergobalance.questions.solving import closures_of
from ergobalance.solvers.settings import Settings

_SHARE_FOR_CHOICE = 0.88
"""The rest goes to the winners alone."""
_LEAST_SHARE_TO_GO_ON = 0.12
_NOTHING_TO_REDESIGN = Finding(
    "nothing_to_redesign",
    "No task can be chosen: each is at category 1 without any exposure, or has no in the column "
    "redesign.",
)


@takes(PriorityOptions)
def priorities(
    problem: Problem, *, redesigns: int = REDESIGNS.default, **options: Unpack[PriorityOptions]
) -> Priorities:
    """Returns the best tasks to redesign, and the line that each choice makes possible.

    A redesigned task keeps its time, has category 1 and has no exposure. So a gain is the most
    that a redesign could give. Without a limit, the search takes up to 10 seconds.

    Args:
        problem: The tasks, and the limits that apply wherever none is given here.
        redesigns: The most tasks to redesign. There is a row for each number up to it, from 0.

    Raises:
        InputError: No task has a risk, or a limit or an option is wrong.
        Interrupted: On Ctrl-C, with the rows so far.
    """
    refuse(REDESIGNS.faults(redesigns))
    most, given = REDESIGNS.converted(redesigns), checked(options, PriorityOptions)
    if not (options.get("time_limit") or options.get("iterations") or given["method"] == "milp"):
        given["time_limit"] = DEFAULT_SECONDS
    settings = Settings.of(given)
    real = _variant(for_new_line(problem, settings.options), settings.options)
    refuse_what_the_method_cannot_do(real.instance(), settings)
    search = Search(real, most, settings)
    rows = _searched(search, settings)
    try:
        answer = _answer(search, rows, most, settings)
        if not rows.is_interrupted:
            search.report(is_due=True)
    except KeyboardInterrupt:  # So near the end, it must not cost the rows.
        rows.is_interrupted = True
        answer = _answer(search, rows, most, settings)
    if rows.is_interrupted:
        raise Interrupted(answer)
    return answer


def _variant(problem: Problem, options: Options) -> Variant:
    if closures := closures_of(problem, options):
        from ergobalance.questions.redesigning.closing_variants import ClosingVariant

        return ClosingVariant(closures)
    return Variant(with_todays_count(problem), options)


def _searched(search: Search, settings: Settings) -> Rows:
    """Chooses the tasks and solves the winners, and again if proofs have left much time over."""
    rows, seconds = Rows(search), seconds_to_conclude(search.trials.real.instance())
    limited = settings.sparing(seconds * (RANKED_TASKS + 2 * search.most))
    worth_going_on = _LEAST_SHARE_TO_GO_ON * (settings.time_limit or 0)
    for turn in count():
        choosing = limited.sparing(3 * seconds * search.most).for_share(_SHARE_FOR_CHOICE)
        try:
            if not turn:
                search.begin(choosing)
            search.go_on(choosing)
        except KeyboardInterrupt:
            rows.is_interrupted = True
        rows.solve(limited)
        is_over = rows.is_interrupted or settings.iterations or not search.open_sizes
        if is_over or (limited.seconds_left() or 0) <= worth_going_on:
            break
    return rows


def _answer(search: Search, rows: Rows, most: int, settings: Settings) -> Priorities:
    without, reason = rows.line(0), _stop_reason(search, rows, settings)
    recorded = {**settings.recorded(), "redesigns": most}
    if close := stations_to_close(settings.options):
        recorded["close"] = list(close)
    notes = [] if search.trials.redesigns.candidates else [_NOTHING_TO_REDESIGN]
    answer = Priorities(
        **{each.name: getattr(without, each.name) for each in fields(Result)},
        priorities=tuple(rows.priorities(most)),
        ranking=tuple(ranking(search, without)),
    )
    return replace(
        answer,
        iterations=search.trials.iterations,
        seconds=settings.elapsed(),
        seed=settings.seed,
        settings=recorded,
        stop_reason=reason,
        warnings=(*_warnings(answer), *notes),
    )


def _warnings(answer: Priorities) -> Iterator[str]:
    """One that does not hold for every row must say which line it is about."""
    lines = [row.line for row in answer.priorities if row.line]
    for warning in answer.warnings:
        is_common = all(warning in line.warnings for line in lines)
        yield warning if is_common else Finding.of(warning).within("Without redesign: {finding}")


def _stop_reason(search: Search, rows: Rows, settings: Settings) -> StopReason:
    if rows.is_interrupted:
        return "interrupted"
    if all(map(search.is_proved, range(search.most + 1))):
        return "proved"
    return "iterations" if settings.iterations and settings.seconds_left() != 0 else "time_limit"
