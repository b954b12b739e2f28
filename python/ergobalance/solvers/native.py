"""The methods that run in the Rust core."""

from collections.abc import Sequence
from dataclasses import replace

from ergobalance._core import Outcome as CoreOutcome
from ergobalance.features.layouts.parallel import todays_operators
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.outcome import Improvement, Outcome, Report
from ergobalance.solvers.settings import Settings


def grasp(problem: Instance, settings: Settings, report: Report, first: int = 0) -> Outcome:
    """`first` is the number of its first iteration."""
    core, seed, admission = problem.core, settings.options["seed"], settings.admission_ratio
    keep, started = settings.options["keep_iterations"], settings.elapsed()
    found = core.grasp(seed, admission, _limits(settings), report, first, keep)
    outcome = _outcome(found, started)
    if found.kept is None:
        return outcome
    constructed, improved = map(problem.to_objectives, found.kept)
    return replace(outcome, kept=(constructed, improved))


def search(
    problem: Instance,
    settings: Settings,
    report: Report,
    start: Sequence[int] | None,
    any_line: bool = False,
) -> Outcome:
    core, seed, admission = problem.core, settings.options["seed"], settings.admission_ratio
    started = settings.elapsed()
    found = core.search(seed, admission, _limits(settings), report, start, any_line)
    return _outcome(found, started)


def fewest_stations(problem: Instance, settings: Settings, report: Report, least: int) -> Outcome:
    """From `least` up to the problem's own number. The lower bound is such a number too."""
    today = sum(todays_operators(problem.problem))
    start = problem.with_count(today).todays_line() if today else None
    core, seed = problem.without_idle_risks().core, settings.options["seed"]

    return _outcome(core.fewest_stations(least, seed, _limits(settings), _rounds(report), start))


def fewest_operators(
    problem: Instance, settings: Settings, report: Report, line: Sequence[int]
) -> Outcome:
    """In the positions of a two-sided line. The lower bound is a number of operators."""
    core, seed = problem.without_idle_risks().core, settings.options["seed"]
    return _outcome(core.fewest_operators(line, seed, _limits(settings), _rounds(report)))


def _rounds(report: Report) -> Report:
    return lambda rounds, *_: report(rounds, None, 0)


def fewest_moves(
    problem: Instance, settings: Settings, report: Report, line: Sequence[int]
) -> Outcome:
    core = problem.core
    return _outcome(core.fewest_moves(line, settings.options["seed"], _limits(settings), report))


def _limits(settings: Settings) -> tuple[int | None, float | None, int]:
    threads = settings.thread_count if settings.watched or settings.thread_count > 1 else 0
    return settings.iterations, settings.seconds_left(), threads


def _outcome(found: CoreOutcome, started: float = 0) -> Outcome:
    return Outcome(
        station_of=found.station_of,
        stop_reason=found.stop_reason,
        lower_bound=found.lower_bound,
        iterations=found.iterations,
        failed_iterations=found.failed_iterations,
        improvements=[Improvement(started + each[0], *each[1:]) for each in found.improvements],
    )
