"""The short searches with which a feature looks for a remedy."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol, Unpack

from ergobalance.features.scaled import ScaledProblem
from ergobalance.model.line import Line
from ergobalance.model.options import Options
from ergobalance.model.problem import Problem
from ergobalance.model.station import Station


@dataclass(frozen=True)
class Trial:
    """A line that was found for a changed problem, and has passed the check."""

    problem: Problem
    count: int
    line: Line


class Trials(Protocol):
    """Searches near a problem that has no line. Options that are given replace the run's own."""

    @property
    def scaled(self) -> ScaledProblem:
        """The problem that has no line."""

    @property
    def is_sizing(self) -> bool:
        """Whether any number of stations will do."""

    @property
    def method(self) -> str:
        """The method that the user asked for."""

    def line_in(self, changed: Problem, **options: Unpack[Options]) -> Trial | None:
        """Returns any line of the changed problem, if one is found."""

    def shortest_line(self, changed: Problem, least: int) -> Trial | None:
        """Returns a line with as low a count as was found, from `least` up."""

    def best_line(self, changed: Problem, **options: Unpack[Options]) -> Line | None:
        """Returns the line with the lowest risk that was found."""

    def most_even_line(self, values: list[int], lifted_limit: str) -> Line | None:
        """Returns a line that spreads these values evenly, and may pass the limit of that name."""

    def line_with_fewest_people(self, changed: Problem) -> Line | None:
        """Returns a line with as few operators in its stations as were found."""

    def line_with_fewest_moves(self, **options: Unpack[Options]) -> Line | None:
        """Returns a line that is as near to today's as was found."""

    def holds(self, changed: Problem, line: Line, **options: Unpack[Options]) -> bool:
        """Tells whether the line passes the check of the changed problem."""

    def stations_of(self, changed: Problem, line: Line) -> Sequence[Station]:
        """Returns the figures of the line's stations."""


class Proofs(Protocol):
    """Searches that tell whether a problem, near one that has no line, has one."""

    @property
    def is_spent(self) -> bool:
        """Whether there is no time for another search."""

    def has_line(self, changed: Problem) -> bool:
        """Tells whether a line of the changed problem was found."""

    def rules_out(self, changed: Problem) -> bool:
        """Tells whether the changed problem was proved to have no line."""
