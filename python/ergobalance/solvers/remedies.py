"""The nearest changes that give a line. Each is offered only once its line has passed the check."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import ROUND_CEILING, Context, Decimal
from typing import Literal, NamedTuple

from ergobalance.checker import broken_rules
from ergobalance.errors import listing
from ergobalance.exact import plain, show, total
from ergobalance.problem import Problem
from ergobalance.result import Remedy, Result
from ergobalance.solvers import native
from ergobalance.solvers.counting import any_line, fewest_stations
from ergobalance.solvers.no_line import is_ruled_out, plain_causes
from ergobalance.solvers.scaled import Outcome, Scaled, quiet
from ergobalance.solvers.settings import DEFAULT_SECONDS, Settings

_ROUNDS = 20
_READABLE = Context(prec=9, rounding=ROUND_CEILING)


class _Rule(NamedTuple):
    kind: Literal["fixed_station", "together", "apart"]
    name: str
    """The task's id for a fixed station, else the label."""


def explained(result: Result, scaled: Scaled, settings: Settings) -> Result:
    """A result without a line, with whatever the time left can tell of the cause and the cure."""
    if result.status == "unknown" and settings.method != "auto":
        return result
    limit = settings.time_limit and min(settings.time_limit, settings.elapsed() + DEFAULT_SECONDS)
    finder = _Finder(scaled, replace(settings, iterations=_ROUNDS, time_limit=limit))
    remedies, reason = list[Remedy](), result.reason
    try:
        if result.status == "infeasible" and not any(plain_causes(scaled)):
            clash = finder.clashing_rules()
            if clash:
                reason = (
                    f"No line within the limits keeps {' and '.join(map(finder.describe, clash))}."
                )
            remedies += finder.without_one_of(clash)
        for remedy in finder.changed_limits():
            remedies.append(remedy)  # One at a time, so that Ctrl-C keeps those found.
    except KeyboardInterrupt:
        result = replace(result, stop_reason="interrupted")
    return replace(result, reason=reason, remedies=tuple(remedies), seconds=settings.elapsed())


class _Finder:
    def __init__(self, scaled: Scaled, settings: Settings) -> None:
        self.scaled, self.problem, self.settings = scaled, scaled.problem, settings

    def changed_limits(self) -> Iterator[Remedy]:
        for find in self._stations, self._cycle_time, self._area_limit, self._max_moves:
            if self.settings.seconds_left() != 0:
                yield from find()

    def _stations(self) -> Iterator[Remedy]:
        most = len(self.scaled.times)
        least = min(self.scaled.stations + 1, most)
        if not any(plain_causes(self.scaled.with_stations(most))):
            count = fewest_stations(self.scaled, self.settings.for_share(0.5), quiet, least)
            _pass_on_ctrl_c(count.stop_reason)
            if count.stations and self._holds(
                self.problem._with(stations=count.stations), count.station_of
            ):
                yield Remedy("stations", count.stations, f"{count.stations} stations give a line.")

    def _cycle_time(self) -> Iterator[Remedy]:
        if self.problem.cycle_time is not None:
            freed = replace(self.scaled, risks=[self.scaled.times], cycle_time=None)
            yield from self._lowest_limit(freed, "cycle_time", "A cycle time")

    def _area_limit(self) -> Iterator[Remedy]:
        if self.problem.area_limit is not None:
            freed = replace(self.scaled, risks=[self.scaled.areas], area_limit=None)
            yield from self._lowest_limit(freed, "area_limit", "An area limit")

    def _lowest_limit(self, freed: Scaled, option: str, subject: str) -> Iterator[Remedy]:
        """Minimising a quantity as if it were the risk finds the least limit that it needs."""
        freed = replace(freed, rules=replace(freed.rules, risk_limit=None))
        if is_ruled_out(freed):
            return
        line = _kept(
            native.search(freed, self.settings.for_share(0.5), quiet, freed.todays_line())
        ).station_of
        if line is None:
            return
        values = self.problem._times if option == "cycle_time" else self.problem._areas
        by_station: list[list[Decimal]] = [[] for _ in range(freed.stations)]
        for value, group in zip(values, freed.groups.of_task, strict=True):
            by_station[line[group]].append(value)
        peak = max(map(total, by_station))
        limit = plain(_READABLE.plus(peak) if peak < 10**9 else peak)
        if self._holds(self.problem._with(**{option: limit}), line):
            unit = self.problem.time_unit if option == "cycle_time" else self.problem.area_unit
            amount = " ".join(filter(None, (show(limit), unit)))
            yield Remedy(option, limit, f"{subject} of {amount} gives a line.")

    def _max_moves(self) -> Iterator[Remedy]:
        if self.scaled.rules.max_moves is None:
            return
        rules = replace(self.scaled.rules, max_moves=None)
        freed = replace(self.scaled, risks=[[0] * len(self.scaled.times)], rules=rules)
        if line := _kept(any_line(freed, self.settings, quiet)).station_of:
            line = _kept(native.fewest_moves(freed, self.settings, quiet, line)).station_of or line
            moves = sum(line[group] != home for group, home in rules.homes)
            if not broken_rules(self.problem, self.scaled.assignment(line), moves):
                yield Remedy("max_moves", moves, f"Allowing {moves} moves gives a line.")

    def clashing_rules(self) -> list[_Rule]:
        """Rules that are proved to leave no line between them, with as few as could be shown."""
        rules = self._all_rules()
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

    def without_one_of(self, clash: Sequence[_Rule]) -> Iterator[Remedy]:
        for rule in clash[:3]:
            scaled, outcome = self._try_with([each for each in self._all_rules() if each != rule])
            line = outcome.station_of
            if line and not broken_rules(
                scaled.problem, scaled.assignment(line), self.settings.max_moves
            ):
                yield Remedy(rule.kind, rule.name, f"Dropping {self.describe(rule)} gives a line.")

    def describe(self, rule: _Rule) -> str:
        if rule.kind == "fixed_station":
            return f"the fixed_station of task {rule.name}"
        members = self.problem._labelled(rule.kind)[rule.name]
        tasks = listing([self.problem.tasks[task].id for task in members])
        return f"{rule.kind} {rule.name!r} (tasks {tasks})"

    def _all_rules(self) -> list[_Rule]:
        problem = self.problem
        return [
            *(_Rule("fixed_station", task.id) for task in problem.tasks if task.fixed_station),
            *(_Rule("together", label) for label in problem._labelled("together")),
            *(_Rule("apart", label) for label in problem._labelled("apart")),
        ]

    def _try_with(self, rules: Sequence[_Rule]) -> tuple[Scaled, Outcome]:
        kept = set(rules)
        tasks = [
            replace(
                task,
                fixed_station=task.fixed_station if ("fixed_station", task.id) in kept else None,
                together=[label for label in task.together if ("together", label) in kept],
                apart=[label for label in task.apart if ("apart", label) in kept],
            )
            if task.fixed_station or task.together or task.apart
            else task
            for task in self.problem.tasks
        ]
        scaled = Scaled.of(replace(self.problem, tasks=tasks), self.settings.max_moves)
        return scaled, _kept(any_line(scaled, self.settings, quiet))

    def _holds(self, changed: Problem, line: Sequence[int] | None) -> bool:
        assignment = self.scaled.assignment(line or [])
        return not broken_rules(changed, assignment, self.settings.max_moves)


def _kept(outcome: Outcome) -> Outcome:
    _pass_on_ctrl_c(outcome.stop_reason)
    return outcome


def _pass_on_ctrl_c(stop_reason: str) -> None:
    if stop_reason == "interrupted":
        raise KeyboardInterrupt
