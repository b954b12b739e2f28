"""One solve that closes stations: race the closures, undo needless moves, conclude."""

from collections.abc import Iterator
from dataclasses import replace

from ergobalance.base import rust
from ergobalance.base.errors import InputError, refuse
from ergobalance.model.closure import ClosedProblem
from ergobalance.model.options import stations_to_close
from ergobalance.model.result import Progress, Result
from ergobalance.questions import move_budgets, running
from ergobalance.questions.cap_advice import with_advice_on_cap
from ergobalance.questions.checking import check_today
from ergobalance.questions.closing.closures import Closures
from ergobalance.questions.closing.no_line import with_cause
from ergobalance.questions.closing.race import Entrant, Race, entrant_for
from ergobalance.questions.closing.ties import Choice, fewest_moves
from ergobalance.questions.conclusion import seconds_to_conclude
from ergobalance.questions.no_line import refuse_at_our_caps
from ergobalance.questions.ordering import with_order
from ergobalance.questions.origin import with_origin
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.settings import Settings


def solve_closing(
    closures: Closures,
    settings: Settings,
    start: rust.Line | None = None,
    *,
    with_remedies: bool = True,
) -> Result:
    """Returns the result of one solve, whose status and bounds hold for all the closures.

    `start` is a line to beat, in any closure for which it is valid.
    """
    running.refuse_what_the_method_cannot_do(_whole_instance(closures), settings)
    whole, objective = closures.whole, settings.options["objective"]
    before = check_today(whole, objective) if whole.exact.having("station") else None
    first = entrant_for(closures, closures.first)
    if first.is_proved and not first.obstacles:
        refuse_at_our_caps(first.instance)
    steps: dict[int, Result] = {}
    best, is_stopped = None, False
    try:
        for budget, step, found in _smaller_budgets(closures, settings, first.instance):
            steps[budget], best = step, found
    except KeyboardInterrupt:
        is_stopped = True
    race = Race(closures, settings, _resumed(closures, best) if best else first)
    result, _ = _run(race, settings, before, start, is_stopped)
    if not result.stations:
        result = with_cause(result, race, settings, with_remedies)
    if close := stations_to_close(settings.options):
        result = replace(result, settings={**result.settings, "close": list(close)})
    if settings.options["max_moves"]:
        result = move_budgets.with_steps(result, steps)
    return running.finished(with_advice_on_cap(result, settings.options["max_risk"]), settings)


def only_instance(closures: Closures) -> Instance:
    """Returns the instance of the one closure that there is, for a model of it."""
    if closures.has_choice:
        raise InputError(
            "--export-model does not support --close any, since a model holds one closure. Name "
            "each station that closes."
        )
    _whole_instance(closures)
    entrant = entrant_for(closures, closures.first)
    refuse(entrant.obstacles)
    most = closures.options["max_moves"]
    if most is not None and (moves := closures.forced_moves(entrant.closure)) > most:
        raise InputError(f"--max-moves must be at least {moves}, for the closed stations' tasks.")
    return entrant.instance


def _whole_instance(closures: Closures) -> Instance:
    """It raises the errors that have nothing to do with closing."""
    return Instance.of(replace(closures.whole, stations=closures.size), closures.options)


def _smaller_budgets(
    closures: Closures, settings: Settings, instance: Instance
) -> Iterator[tuple[int, Result, Choice | None]]:
    """Yields each budget from the moves that closing forces, its result, and the best line yet."""
    most, forced = settings.options["max_moves"], closures.forced_moves(closures.first)
    if most is None or most <= forced:
        return
    movable = len(closures.whole.exact.having("station")) - forced
    budgets = [forced + each for each in move_budgets.budgets_under(most - forced, movable)]
    limited, best = settings.for_share(move_budgets.SHARE_FOR_STEPS), None
    if (progress := settings.options["progress"]) is not None:

        def without_bound(state: Progress) -> None:
            """A bound for fewer moves does not hold for the budget that was asked for."""
            progress(replace(state, iterations=0, lower_bound=0))

        limited = replace(limited, options={**settings.options, "progress": without_bound})
    for at, budget in enumerate(budgets):
        left = limited.seconds_left()
        if left is not None and left < 4 * seconds_to_conclude(instance):
            return
        own = move_budgets.for_step(limited.for_share(1 / (len(budgets) - at)), budget)
        within = replace(closures, options=own.options)
        first = _resumed(within, best) if best else entrant_for(within, within.first)
        step, best = _run(Race(within, own, first), own, None, None)
        yield budget, step, best
        if step.stop_reason == "interrupted":
            raise KeyboardInterrupt


def _resumed(closures: Closures, earlier: Choice) -> Entrant:
    """Returns the entrant that has a smaller budget's line, so that a larger one is never worse."""
    entrant = entrant_for(closures, earlier.entrant.closure)
    entrant.offer(earlier.line)
    return entrant


def _run(
    race: Race,
    settings: Settings,
    before: Result | None,
    start: rust.Line | None,
    is_stopped: bool = False,
) -> tuple[Result, Choice | None]:
    """Returns the checked result of a race, and any line as the solvers have it."""
    closures = race.closures
    limited = settings.sparing(seconds_to_conclude(race.first.instance))
    stages = running.Stages.of(race.first.instance, limited)
    outcome = race.outcome("interrupted") if is_stopped else race.run(stages.objective, start)
    winner = race.leader
    report = running.reporter(winner.instance, settings)
    report = running.report_of_no_change(winner.instance, outcome, report)
    try:
        outcome, equals = running.with_ties_broken(
            running.solver_for(settings), winner.instance, stages.ties, report, outcome
        )
        if outcome.line and outcome.stop_reason != "interrupted":
            nearest, is_stopped = fewest_moves(race, outcome.line, equals, stages.moves, report)
            winner, outcome = nearest.entrant, replace(outcome, line=nearest.line)
    except KeyboardInterrupt:
        is_stopped = True
    if is_stopped:
        outcome = replace(outcome, stop_reason="interrupted")
    instance, problem = winner.instance, winner.instance.problem
    outcome = with_origin(instance, settings, outcome, instance.todays_line(), None)
    outcome = with_order(instance, limited, outcome)
    result = running.result_of(instance, settings, outcome, before)
    if len(result.factor_bounds) > 1:  # The winner's own may not hold for the other closures.
        result = replace(result, factor_bounds=race.factor_bounds())
    if isinstance(problem, ClosedProblem) and (outcome.line or not closures.has_choice):
        result = replace(result, problem=problem.detached(), whole_problem=closures.whole)
    else:  # No station has been picked.
        result = replace(result, problem=replace(closures.whole, stations=closures.stations))
    return result, Choice(winner, outcome.line) if outcome.line else None
