"""What each further move gains: under `--max-moves`, the best line for each smaller budget.

Each is a line of its own. The first few of the final line's moves are often no valid line at all.
"""

from dataclasses import replace

from ergobalance.base import rust
from ergobalance.model.result import Interrupted, Result
from ergobalance.questions import running
from ergobalance.questions.checking import with_before
from ergobalance.questions.conclusion import conclude, seconds_to_conclude
from ergobalance.questions.no_line import is_ruled_out
from ergobalance.questions.origin import with_origin
from ergobalance.solvers import native
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.outcome import Outcome
from ergobalance.solvers.settings import Settings

SHARE_FOR_STEPS = 0.3
_MOST_ROUNDS = 20
_SINGLE_STEPS, _WIDER_STEPS = 10, 3


def run_by_budget(instance: Instance, settings: Settings, most: int) -> Result:
    """Returns the result for the `most` moves, with a line for each smaller budget.

    Each search starts from the line before it, so a larger budget is never worse.
    """
    running.refuse_what_the_method_cannot_do(instance, settings)
    steps: dict[int, Result] = {}
    line, is_interrupted = None, False
    budgets = [] if is_ruled_out(instance) else budgets_under(most, len(instance.groups.homes))
    limited = settings.for_share(SHARE_FOR_STEPS)
    today = instance.todays_line() if budgets else None  # It keeps every budget.
    for at, budget in enumerate(budgets):
        left = limited.seconds_left()
        if left is not None and left < 2 * seconds_to_conclude(instance):
            break
        try:
            own = limited.for_share(1 / (len(budgets) - at))
            steps[budget], line = _step(instance, own, budget, today, line)
            is_interrupted = steps[budget].stop_reason == "interrupted"
        except KeyboardInterrupt:
            is_interrupted = True
        if is_interrupted or (line and instance.peak_sum(line) <= instance.floor):
            break
    stopped = Outcome(line=None, stop_reason="interrupted")
    line = min(filter(None, (line, settings.start)), key=instance.peak_sum, default=None)
    try:
        solver = (lambda *_: stopped) if is_interrupted else None
        return with_steps(running.run(instance, settings, line, solver=solver), steps)
    except Interrupted as interruption:
        raise Interrupted(with_steps(interruption.result, steps)) from None


def budgets_under(most: int, movable: int) -> list[int]:
    """Returns the smaller budgets for so many tasks: one by one at first, and then a few more."""
    most = min(most, movable)
    rest = max(0, most - _SINGLE_STEPS)
    wider = (_SINGLE_STEPS + rest * at // (_WIDER_STEPS + 1) for at in range(_WIDER_STEPS + 1))
    return sorted({each for each in (*range(_SINGLE_STEPS), *wider) if each < most})


def for_step(settings: Settings, budget: int) -> Settings:
    """Returns the settings of the short search for one of the smaller budgets."""
    return replace(
        settings,
        options={**settings.options, "method": "auto", "max_moves": budget},
        iterations=settings.iterations and min(settings.iterations, _MOST_ROUNDS),
    )


def _step(
    instance: Instance,
    settings: Settings,
    budget: int,
    today: rust.Line | None,
    start: rust.Line | None,
) -> tuple[Result, rust.Line | None]:
    report, within = (
        running.reporter(instance, settings),
        instance.with_rule_options(max_moves=budget),
    )
    settings = for_step(settings, budget)
    outcome = running.improve(
        native.search,
        within,
        settings,
        # A bound for fewer moves does not hold for the budget that was asked for.
        lambda _, best, __: report(0, best, instance.floor),
        start or today,
    )
    outcome = with_origin(within, settings, outcome, today, start)
    return conclude(within, settings, outcome), outcome.line


def with_steps(result: Result, steps: dict[int, Result]) -> Result:
    """Returns the result with its `within_moves`, from the lines for the smaller budgets."""
    if not (result.valid and result.before and (used := len(result.moves))):
        return result
    fewer = {
        budget: with_before(_bounded_by(step, result), result.before)
        for budget, step in steps.items()
        if budget < used
    }
    last = replace(result, settings={**result.settings, "max_moves": used})
    return replace(result, within_moves={**fewer, used: last})


def _bounded_by(step: Result, result: Result) -> Result:
    """A bound for more moves holds for fewer too."""
    if step.objective is None or (step.lower_bound or 0) >= (result.lower_bound or 0):
        return step
    bound = min(step.objective, result.lower_bound or 0)
    status = "optimal" if bound == step.objective else step.status
    return replace(step, lower_bound=bound, status=status)
