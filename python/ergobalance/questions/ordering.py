"""The short search that gives a mixed-model line its launch order, beside any other question."""

from dataclasses import replace

from ergobalance.base import rust
from ergobalance.model.line import Line
from ergobalance.model.options import checked
from ergobalance.model.problem import Problem
from ergobalance.solvers import native
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.outcome import Outcome, quiet
from ergobalance.solvers.settings import Settings

SHARE_BEFORE_ORDER = 0.96
"""The share of a solve's time that comes before the search for an order."""
_MOST_SECONDS = 0.25
_ROUNDS = 20


def seconds_to_score(problem: Problem, stations: int) -> float:
    """Returns roughly how long the products' times and the overload take to check and score."""
    mix = problem.mix
    units = sum(mix.units) if mix.can_be_ordered(stations) else 0
    passes = 1 if problem.max_overload is None else 2
    return (
        1e-6 * len(mix.products) * (len(problem.tasks) + 8 * stations)
        + 1e-7 * passes * units * stations
    )


def with_todays_order(problem: Problem, line: Line) -> Line:
    """Returns a line with today's order, or else one from a short search, if it can have any."""
    if not problem.mix.can_be_ordered(line.last_station):
        return line
    if problem.order:
        return replace(line, sequence=problem.order)
    settings = Settings.of(checked({"iterations": _ROUNDS, "threads": 1}), watched=False)
    outcome = native.best_order(replace(problem, max_overload=None), line, settings, quiet)
    return replace(line, sequence=names_in(problem, outcome))


def with_order(instance: Instance, settings: Settings, outcome: Outcome) -> Outcome:
    """Returns the outcome with an order for its line, if that can have one.

    Under `max_overload` the line has one already, and the search looks for a better one.
    """
    problem, line = instance.problem, outcome.line
    if not (line and problem.mix.can_be_ordered(instance.stations)):
        return outcome
    placed = instance.in_users_terms(line)
    if problem.max_overload is None:
        placed = replace(placed, sequence=placed.sequence or problem.order)
    if outcome.stop_reason == "interrupted":
        brief = replace(settings, iterations=None, time_limit=0)
    elif settings.iterations:
        brief = replace(settings, iterations=_ROUNDS)
    else:
        left = settings.seconds_left() or 0
        brief = replace(settings, time_limit=settings.elapsed() + min(left, _MOST_SECONDS))
    found = native.best_order(problem, placed, brief, quiet)
    ordered = rust.Line(
        station_of=line.station_of,
        sequence=found.line.sequence if found.line else (),
        people=line.people,
    )
    stop_reason = "interrupted" if found.stop_reason == "interrupted" else outcome.stop_reason
    return replace(outcome, line=ordered, stop_reason=stop_reason)


def names_in(problem: Problem, outcome: Outcome) -> tuple[str, ...]:
    """Returns the order that a search has found, with the products' names."""
    numbers = outcome.line.sequence if outcome.line else ()
    return tuple(map(problem.mix.products.__getitem__, numbers))
