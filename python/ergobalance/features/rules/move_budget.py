"""A limit on how many tasks may leave the station that they have today."""

from collections.abc import Iterator, Sequence

from ergobalance.base.errors import InputError
from ergobalance.features.layouts.arrangement import Workplace
from ergobalance.features.rules.base import Constraint, Rows, Rule
from ergobalance.features.rules.groups import Groups
from ergobalance.model.options import Options
from ergobalance.model.problem import Problem
from ergobalance.model.result import Remedy


class MoveBudget(Rule):
    name = "max_moves"

    def broken_stations(
        self, problem: Problem, stations: Sequence[Workplace], options: Options
    ) -> Iterator[str]:
        most = options.get("max_moves")
        if most is not None and (moves := _moves(problem, stations)) > most:
            yield f"{moves} tasks are moved, over the limit of {most}."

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


def budget_for(problem: Problem, stations: Sequence[Workplace]) -> Remedy:
    """The budget that would allow this line."""
    moves = _moves(problem, stations)
    return Remedy(
        MoveBudget.name, moves, f"Allowing {moves} move{'s' * (moves != 1)} gives a line."
    )


def _moves(problem: Problem, stations: Sequence[Workplace]) -> int:
    places = {task: (each.number, each.side) for each in stations for task in each.tasks}
    return sum(problem.tasks[task].is_moved_to(*place) for task, place in places.items())
