"""The nearest changes that give a line. Each is offered only once its line has passed the check."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import ROUND_CEILING, Context, Decimal
from typing import Any, cast

from ergobalance.checker import broken_rules
from ergobalance.exact import exact, plain, show, total
from ergobalance.options import DEFAULT_SECONDS, Options
from ergobalance.problem import Problem
from ergobalance.questions.no_line import is_ruled_out, plain_causes, stations_for_rules
from ergobalance.result import Remedy, Result
from ergobalance.rules import RULES
from ergobalance.scoring import score
from ergobalance.solvers import native
from ergobalance.solvers.instance import Instance, Outcome, Report, quiet
from ergobalance.solvers.settings import Settings

_ROUNDS = 20
_READABLE = Context(prec=9, rounding=ROUND_CEILING)


_Part = tuple[str, str]
"""A rule's name, and the name of one of its parts."""


def explained(result: Result, instance: Instance, settings: Settings) -> Result:
    """A result without a line, with whatever the time left can tell of the cause and the fix."""
    if result.status == "unknown" and settings.options["method"] != "auto":
        return result
    limit = settings.time_limit and min(settings.time_limit, settings.elapsed() + DEFAULT_SECONDS)
    finder = _Finder(instance, replace(settings, iterations=_ROUNDS, time_limit=limit))
    remedies, reason = list[Remedy](), result.reason
    try:
        if result.status == "infeasible" and not any(plain_causes(instance)):
            clash = finder.clashing_rules()
            if clash:
                named = " and ".join(finder.parts[each] for each in clash)
                reason = f"No line within the limits can keep {named}."
            remedies += finder.without_one_of(clash)
        for remedy in finder.changed_limits():
            remedies.append(remedy)  # One at a time, so that Ctrl-C keeps those found.
    except KeyboardInterrupt:
        result = replace(result, stop_reason="interrupted")
    return replace(result, reason=reason, remedies=tuple(remedies), seconds=settings.elapsed())


class _Finder:
    def __init__(self, instance: Instance, settings: Settings) -> None:
        self.instance, self.problem, self.settings = instance, instance.problem, settings
        self.parts = {
            (rule.name, name): description
            for rule in RULES.values()
            for name, description in rule.parts(self.problem).items()
        }

    def changed_limits(self) -> Iterator[Remedy]:
        for find in self._stations, self._cycle_time, self._area_limit, self._caps, self._options:
            if self.settings.seconds_left() != 0:
                yield from find()

    def _stations(self) -> Iterator[Remedy]:
        most = len(self.instance.times)
        least = min(max(self.instance.stations + 1, stations_for_rules(self.problem)), most)
        if not any(plain_causes(longest := self.instance.with_stations(most))):
            found = native.fewest_stations(longest, self.settings.for_share(0.5), quiet, least)
            line = _kept(found).station_of or []
            stations = max(line, default=0) + 1
            if line and self._holds(replace(self.problem, stations=stations), line):
                yield Remedy("stations", stations, f"{stations} stations give a line.")

    def _cycle_time(self) -> Iterator[Remedy]:
        if self.problem.cycle_time is not None:
            freed = replace(self.instance.minimising(self.instance.times), cycle_time=None)
            yield from self._lowest_limit(freed, "cycle_time", "A cycle time")

    def _area_limit(self) -> Iterator[Remedy]:
        if self.problem.area_limit is not None:
            freed = replace(self.instance.minimising(self.instance.areas), area_limit=None)
            yield from self._lowest_limit(freed, "area_limit", "An area limit")

    def _lowest_limit(self, freed: Instance, option: str, subject: str) -> Iterator[Remedy]:
        """Minimising a quantity as if it were the risk finds the least limit that it needs."""
        if (line := self._best_line(freed)) is None:
            return
        values = self.problem.exact.times if option == "cycle_time" else self.problem.exact.areas
        by_station: list[list[Decimal]] = [[] for _ in range(freed.stations)]
        for value, group in zip(values, freed.groups.of_task, strict=True):
            by_station[line[group]].append(value)
        peak = max(map(total, by_station))
        limit = _rounded_up(peak)
        changed: dict[str, Any] = {option: limit}
        if self._holds(replace(self.problem, **changed), line):
            unit = self.problem.time_unit if option == "cycle_time" else self.problem.area_unit
            amount = " ".join(filter(None, (show(limit), unit)))
            yield Remedy(option, limit, f"{subject} of {amount} gives a line.")

    def _caps(self) -> Iterator[Remedy]:
        options = self.instance.options
        if self.problem.max_risk is not None:
            uncapped = replace(self.problem, max_risk=None)
            freed = Instance.of(uncapped, {**options, "objective": "worst"})
            if line := self._best_line(freed):
                peak = score(uncapped, freed.assignment(line), "worst")[1]
                cap = _rounded_up(exact(peak))
                if self._holds(replace(self.problem, max_risk=cap), line):
                    yield Remedy("max_risk", cap, f"A risk cap of {show(cap)} gives a line.")
        if options.get("no_worse"):
            freed = Instance.of(self.problem, {**options, "no_worse": False})
            line = _kept(any_line(freed, self.settings, quiet)).station_of
            if line and freed.line_of(freed.assignment(line)):
                yield Remedy("no_worse", False, "Leaving out --no-worse gives a line.")

    def _best_line(self, freed: Instance) -> Sequence[int] | None:
        if is_ruled_out(freed):
            return None
        settings = self.settings.for_share(0.5)
        return _kept(native.search(freed, settings, quiet, freed.todays_line())).station_of

    def _options(self) -> Iterator[Remedy]:
        """For each rule that an option sets: the line without it that is nearest to today's."""
        for name in (name for name in self.instance.rules if not RULES[name].headers):
            freed = replace(
                self.instance.without_idle_risks(),
                rules={other: rows for other, rows in self.instance.rules.items() if other != name},
            )
            if line := _kept(any_line(freed, self.settings, quiet)).station_of:
                line = (
                    _kept(native.fewest_moves(freed, self.settings, quiet, line)).station_of or line
                )
                assignment = self.instance.assignment(line)
                if remedy := RULES[name].remedy(self.problem, assignment):
                    options = cast(Options, {**self.instance.options, name: remedy.value})
                    yield from [remedy] * (not broken_rules(self.problem, assignment, options))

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
            if outcome.station_of and instance.line_of(instance.assignment(outcome.station_of)):
                yield Remedy(*part, f"Dropping {self.parts[part]} gives a line.")

    def _try_with(self, parts: Sequence[_Part]) -> tuple[Instance, Outcome]:
        tasks, dropped = self.problem.tasks, self.parts.keys() - set(parts)
        for rule in RULES.values():
            if names := {name for kind, name in dropped if kind == rule.name}:
                tasks = [rule.without(task, names) for task in tasks]
        instance = Instance.of(replace(self.problem, tasks=tasks), self.instance.options)
        return instance, _kept(any_line(instance, self.settings, quiet))

    def _holds(self, changed: Problem, line: Sequence[int] | None) -> bool:
        return not broken_rules(
            changed, self.instance.assignment(line or []), self.instance.options
        )


def any_line(instance: Instance, settings: Settings, report: Report) -> Outcome:
    """A valid line however risky, or the proof that there is none, or neither."""
    if is_ruled_out(instance := instance.without_idle_risks()):
        return Outcome(station_of=None, stop_reason="proved")
    return native.search(instance, settings, report, instance.todays_line(), any_line=True)


def _rounded_up(limit: Decimal) -> float:
    """Short enough to type."""
    return plain(_READABLE.plus(limit) if limit < 10**9 else limit)


def _kept(outcome: Outcome) -> Outcome:
    if outcome.stop_reason == "interrupted":
        raise KeyboardInterrupt
    return outcome
