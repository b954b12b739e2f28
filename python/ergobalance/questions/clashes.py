"""The rules in the table that leave no line between them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ergobalance.base.subsets import small_subset
from ergobalance.features.scaled import divide_up
from ergobalance.model.result import Remedy
from ergobalance.questions.trials import any_line
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.outcome import Outcome
from ergobalance.solvers.settings import Settings

_Key = tuple[str, str]
"""A rule's column, and the name of one of its clauses."""
_MOST_REMEDIES = 3


class Clashes:
    """Searches with some of the rules' clauses dropped, for an instance that has no line."""

    def __init__(self, instance: Instance, settings: Settings) -> None:
        self._instance, self._settings = instance, settings
        self._clauses = {
            (column, clause.name): clause
            for feature in instance.features
            for column, clauses in feature.clauses().items()
            for clause in clauses
        }

    def smallest(self) -> list[_Key]:
        """Returns clauses that are proved to leave no line, with as few as could be shown."""
        clash = list(self._clauses)
        if not clash or not self._search_with([])[1].line:
            return []
        return small_subset(
            clash,
            self._leave_no_line,
            chunk=divide_up(len(clash), 2),
            must_stop=lambda: self._settings.seconds_left() == 0,
        )

    def described(self, clash: Sequence[_Key]) -> str:
        """Returns the clauses in words."""
        return " and ".join(self._clauses[key].description for key in clash)

    def remedies(self, clash: Sequence[_Key]) -> Iterator[Remedy]:
        """Yields the first few of these clauses without which there is a line."""
        for dropped in clash[:_MOST_REMEDIES]:
            instance, outcome = self._search_with([key for key in self._clauses if key != dropped])
            if outcome.line and instance.is_valid(outcome.line):
                yield Remedy(*dropped, f"Dropping {self.described([dropped])} gives a line.")

    def _leave_no_line(self, kept: Sequence[_Key]) -> bool:
        _, outcome = self._search_with(kept)
        return outcome.stop_reason == "proved" and outcome.line is None

    def _search_with(self, kept: Sequence[_Key]) -> tuple[Instance, Outcome]:
        problem = self._instance.problem
        tasks = list(problem.tasks)
        for key in self._clauses.keys() - set(kept):
            for position in self._clauses[key].tasks:
                tasks[position] = self._clauses[key].drop(tasks[position])
        instance = Instance.of(replace(problem, tasks=tasks), self._instance.options)
        return instance, any_line(instance, self._settings)
