"""The rules in the table that leave no line between them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ergobalance.features.rules import RULES
from ergobalance.model.result import Remedy
from ergobalance.questions.remedies.trials import Trials, any_line, kept
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.outcome import Outcome, quiet

_Part = tuple[str, str]
"""A rule's name, and the name of one of its parts."""


class Clashes:
    def __init__(self, trials: Trials) -> None:
        self.trials, self.instance, self.settings = trials, trials.instance, trials.settings
        self.problem = trials.instance.problem
        self.parts = {
            (rule.name, name): description
            for rule in RULES.values()
            for name, description in rule.parts(self.problem).items()
        }

    def clashing_rules(self) -> list[_Part]:
        """Rules that are proved to leave no line between them, with as few as could be shown."""
        rules = list(self.parts)
        if not rules or not self._try_with([])[1].station_of:
            return []
        chunk = -(-len(rules) // 2)
        while True:
            for first in reversed(range(0, len(rules), chunk)):
                rest = rules[:first] + rules[first + chunk :]
                if self.settings.seconds_left() == 0:
                    return rules
                outcome = self._try_with(rest)[1]
                if outcome.stop_reason == "proved" and outcome.station_of is None:
                    rules = rest
            if chunk == 1:
                return rules
            chunk = -(-chunk // 2)

    def without_one_of(self, clash: Sequence[_Part]) -> Iterator[Remedy]:
        for part in clash[:3]:
            instance, outcome = self._try_with([each for each in self.parts if each != part])
            if outcome.station_of and not instance.broken_rules(outcome.station_of):
                yield Remedy(*part, f"Dropping {self.parts[part]} gives a line.")

    def _try_with(self, parts: Sequence[_Part]) -> tuple[Instance, Outcome]:
        tasks, dropped = self.problem.tasks, self.parts.keys() - set(parts)
        for rule in RULES.values():
            if names := {name for kind, name in dropped if kind == rule.name}:
                tasks = [rule.without(task, names) for task in tasks]
        instance = Instance.of(replace(self.problem, tasks=tasks), self.instance.options)
        return instance, kept(any_line(instance, self.settings, quiet))
