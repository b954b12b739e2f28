"""A limit on how many tasks may leave the station that they have today."""

from collections.abc import Iterator, Mapping

from ergobalance.errors import InputError
from ergobalance.options import Options
from ergobalance.problem import Problem
from ergobalance.result import Remedy
from ergobalance.rules.base import Constraint, Rows, Rule
from ergobalance.rules.groups import Groups


class MoveBudget(Rule):
    name = "max_moves"

    def broken(
        self, problem: Problem, placed: Mapping[str, int], options: Options
    ) -> Iterator[str]:
        if (most := options.get("max_moves")) is not None and _moves(problem, placed) > most:
            yield f"{_moves(problem, placed)} tasks are moved, over the limit of {most}."

    def encode(self, groups: Groups, options: Options) -> Rows:
        """One row, with the limit."""
        if (most := options.get("max_moves")) is None:
            return ()
        if not groups.homes:
            raise InputError(
                "--max-moves counts moves from today's line, so it needs a station column."
            )
        return [[min(most, len(groups.homes))]]

    def constraints(self, rows: Rows, groups: Groups, stations: int) -> Iterator[Constraint]:
        yield Constraint(groups.homes, least=len(groups.homes) - rows[0][0])


def budget_for(problem: Problem, assignment: Mapping[str, int]) -> Remedy:
    """The budget that would allow this line."""
    moves = _moves(problem, assignment)
    return Remedy(MoveBudget.name, moves, f"Allowing {moves} moves gives a line.")


def _moves(problem: Problem, placed: Mapping[str, int]) -> int:
    return sum(task.station not in (None, placed.get(task.id)) for task in problem.tasks)
