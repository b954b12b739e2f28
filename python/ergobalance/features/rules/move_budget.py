"""A limit on how many tasks may leave the station that they have today."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from ergobalance.base.errors import InputError
from ergobalance.base.finding import Finding
from ergobalance.base.text import counted, plural
from ergobalance.features.encoding import Constraint, Encoding
from ergobalance.features.feature import Feature
from ergobalance.features.groups import Groups
from ergobalance.features.scaled import ScaledProblem
from ergobalance.features.trials import Trials
from ergobalance.model.line import Line, Workplace
from ergobalance.model.result import Remedy


class MoveBudget(Feature):
    """`--max-moves`."""

    fields = ("max_moves",)

    @property
    def _most(self) -> int:
        return self.options["max_moves"] or 0

    @cached_property
    def _displaced(self) -> list[str]:
        """The tasks of the closed stations, which move wherever they go."""
        problem = self.problem
        placed = problem.today.exact.having("station") if problem.closed else ()
        return [task.id for position, task in placed if not problem.tasks[position].station]

    def _moved(self, line: Line) -> list[str]:
        return self._displaced + [
            task.id
            for _, task in self.problem.exact.having("station")
            if task.id in line.assignment
            and task.is_moved_to(line.assignment[task.id], line.sides.get(task.id))
        ]

    def broken(self, line: Line, workplaces: Sequence[Workplace]) -> Iterator[Finding]:
        if len(moved := self._moved(line)) > self._most:
            yield Finding(
                "over_move_budget",
                "{moves} tasks are moved, over the limit of {limit}.",
                tasks=moved,
                moves=len(moved),
                limit=self._most,
            )

    def encode(self, groups: Groups) -> Encoding:
        """The one row holds the limit."""
        if not (groups.homes or self._displaced):
            raise InputError(
                "--max-moves counts moves from today's line, so it needs a station column."
            )
        most = min(max(0, self._most - len(self._displaced)), len(groups.homes))
        staying = Constraint(groups.homes, least=len(groups.homes) - most)
        return Encoding(["--max-moves"], {"max_moves": [[most]]}, lambda stations: [staying])

    def causes(self, scaled: ScaledProblem) -> Iterator[str]:
        if len(self._displaced) > self._most:
            yield (
                f"Closing moves {counted(len(self._displaced), 'task')} by itself, and --max-moves "
                f"allows {self._most}."
            )

    def remedies(self, trials: Trials) -> Iterator[Remedy]:
        if line := trials.line_with_fewest_moves(max_moves=None):
            moves = len(self._moved(line))
            if trials.holds(self.problem, line, max_moves=moves):
                text = f"Allowing {moves} {plural('move', moves)} gives a line."
                yield Remedy("max_moves", moves, text)
