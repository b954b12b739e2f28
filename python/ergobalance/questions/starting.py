"""A line that is given as the start of a search."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ergobalance.base import rust
from ergobalance.base.errors import InputError
from ergobalance.evaluation.checker import broken_rules
from ergobalance.model.line import Line
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result
from ergobalance.questions.checking import Assignment, check
from ergobalance.solvers.instance import Instance

if TYPE_CHECKING:
    from ergobalance.questions.closing.closures import Closures


class InvalidStart(InputError):
    """The line that a search is to start from is not a line of its problem."""


def start_for(instance: Instance, start: Result | Assignment) -> rust.Line:
    """Returns the start in the solvers' terms, or raises an error with each rule that it breaks."""
    line = _line_of(instance.problem, start)
    if line.last_station > (instance.problem.stations or line.last_station):
        raise InvalidStart(
            f"The start has {line.last_station} stations, and the line is to have "
            f"{instance.problem.stations}. Give stations={line.last_station}, or another start."
        )
    if broken := broken_rules(instance.problem, line, instance.options):
        raise InvalidStart(*(f"The start breaks a rule. {finding}" for finding in broken))
    return instance.layout.to_core(instance.groups, line)


def start_for_closing(closures: "Closures", start: Result | Assignment) -> rust.Line:
    """Does the same where stations close. The start numbers only those that stay open."""
    closed = start.closed if isinstance(start, Result) else ()
    closure = _closure_named(closures, closed) or closures.first
    return start_for(Instance.of(closures.problem(closure), closures.options), start)


def _closure_named(closures: "Closures", names: Sequence[str]) -> tuple[int, ...] | None:
    picked = [each for each in closures.candidates if closures.whole.station_name(each) in names]
    return closures.of(picked) if len(picked) == closures.picks else None


def _line_of(problem: Problem, start: Result | Assignment) -> Line:
    if not isinstance(start, Result):
        start = check(problem, assignment=start)
    if not start.stations:
        raise InvalidStart(f"The start has no line: its status is {start.status}.")
    placed = {task for station in start.stations for task in station.tasks}
    if unknown := placed - problem.exact.by_id.keys():
        raise InvalidStart(f"The start has the task {min(unknown)}, which the problem has not.")
    sequence = () if any(problem.mix.order_faults(start.sequence)) else start.sequence
    return Line.of(start.stations, () if problem.max_overload is None else sequence)
