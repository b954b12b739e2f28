"""The limits and counts that would give a line."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import ROUND_CEILING, Context, Decimal
from itertools import islice
from typing import Any

from ergobalance.base.exact import ARITHMETIC, exact, plain, show, total, totals
from ergobalance.features.layouts.two_sided.schedule import people_in
from ergobalance.features.rules import RULES
from ergobalance.features.rules.move_budget import MoveBudget, budget_for
from ergobalance.model.problem import Problem
from ergobalance.model.result import Remedy
from ergobalance.questions.remedies.trials import Trials, any_line, kept
from ergobalance.solvers import native
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.outcome import quiet

_MOST_TIGHTENINGS = 20
_READABLE = Context(prec=9, rounding=ROUND_CEILING)
_SHORT = Context(prec=3, rounding=ROUND_CEILING)
_LONGER_CYCLES = ("1.01", "1.03", "1.06", "1.1", "1.2", "1.35", "1.5", "2", "3", "5", "10")


class Limits:
    def __init__(self, trials: Trials) -> None:
        self.trials, self.instance, self.settings = trials, trials.instance, trials.settings
        self.problem = trials.instance.problem

    def remedies(self) -> Iterator[Remedy]:
        for find in (
            self.shared_tasks,
            self._operators,
            self._people,
            self._cycle_time,
            self._area_limit,
            self._caps,
            self._moves,
            self.loosened_rules,
        ):
            if self.settings.seconds_left() != 0:
                yield from find()

    def shared_tasks(self) -> Iterator[Remedy]:
        """Parallel operators, where a task is longer than the cycle."""
        problem, cycle_time = self.problem, self.instance.cycle_time
        if problem.parallel or cycle_time is None or max(self.instance.times) <= cycle_time:
            return
        if problem.layout != "straight" or any(
            map(problem.column_errors, ("parallel", "station_operators"))
        ):
            return
        shared = replace(problem, parallel=True, stations=None, operators=self.instance.count)
        flags = "--parallel" + " --method auto" * (self.settings.options["method"] != "auto")
        if not self.trials.is_sizing and self.trials.line_in(shared):
            yield Remedy("parallel", True, f"{flags} gives a line.")
        elif (found := self.trials.fewest(shared, 1)) and self.trials.is_sizing:
            yield Remedy("parallel", True, f"{flags} gives a line of {found[0].count} operators.")
        elif found:
            count = found[0].count
            text = f"{flags} --operators {count}, without --stations, gives a line."
            yield Remedy("parallel", True, text, count)

    def _operators(self) -> Iterator[Remedy]:
        problem = self.problem
        count, found = self.instance.count, None
        # Without a cycle or a column, the allowances change with the count.
        if not problem.parallel or problem.cycle_time or problem.exact.having("parallel"):
            found = self.trials.fewest(problem, count + 1)
        if not found and (problem.parallel or problem.station_table or problem.operators):
            # A further operator needs a task that allows one, or a station with equipment.
            fewer = map(problem.with_count, range(count - 1, max(0, count - 9), -1))
            found = next(filter(None, map(self.trials.line_in, fewer)), None)
        if found:
            count, noun = found[0].count, problem.count_noun
            yield Remedy(problem.count_option, count, f"{count} {noun}s give a line.")

    def _people(self) -> Iterator[Remedy]:
        """A higher cap on a two-sided line."""
        if (
            self.problem.is_two_sided
            and self.problem.operators
            and (found := self.trials.line_in(replace(self.problem, operators=None)))
        ):
            instance, line = found
            fewest = native.fewest_operators(instance, self.settings.for_share(0.5), quiet, line)
            count = people_in(self.problem, line := kept(fewest).station_of or line)
            if self._holds(replace(self.problem, operators=count), line):
                yield Remedy("operators", count, f"--operators {count} gives a line.")

    def loosened_rules(self) -> Iterator[Remedy]:
        for rule in RULES.values():
            remedy, tried = None, rule.loosened(self.problem)
            for _ in range(_MOST_TIGHTENINGS):
                if not (found := next(filter(None, map(self.trials.line_in, tried)), None)):
                    break
                instance, line = found
                own = replace(instance.problem, **{rule.name: getattr(self.problem, rule.name)})
                changed, fitted = rule.fitted(own, instance.score(line)[0])
                if instance.broken_rules(line, changed) or not instance.broken_rules(line, own):
                    break
                remedy, tried = fitted, islice(rule.tightened(own, changed), _MOST_TIGHTENINGS)
            yield from filter(None, [remedy])

    def _longer_cycle(self) -> Iterator[Remedy]:
        """Allowances, margins and schedules change with the cycle, so each is a new problem."""
        if (given := self.problem.cycle_time) is None:
            return
        by_total = ARITHMETIC.divide(total(self.problem.exact.times), self.instance.most_people)
        least = max(exact(given), by_total)
        cycles = (plain(_SHORT.multiply(least, Decimal(each))) for each in _LONGER_CYCLES)
        for cycle in dict.fromkeys(cycles):
            if found := self.trials.line_in(replace(self.problem, cycle_time=cycle)):
                enough = self._end_of(*found) if self.problem.is_two_sided else cycle
                amount = " ".join(filter(None, (show(enough), self.problem.time_unit)))
                yield Remedy("cycle_time", enough, f"A cycle time of {amount} gives a line.")
                return

    def _end_of(self, instance: Instance, line: Sequence[int]) -> float:
        """When a two-sided line is done, if that would do as its cycle time."""
        end = _rounded_up(exact(max(each.time + each.waiting for each in instance.score(line)[0])))
        holds = end and self._holds(replace(self.problem, cycle_time=end), line)
        return end if holds else instance.problem.cycle_time or 0

    def _cycle_time(self) -> Iterator[Remedy]:
        if self.problem.parallel or self.problem.reliability or self.problem.is_two_sided:
            yield from self._longer_cycle()
        elif self.problem.cycle_time is not None:
            freed = replace(self.instance.minimising(self.instance.times), cycle_time=None)
            yield from self._lowest_limit(freed, "cycle_time", "A cycle time")

    def _area_limit(self) -> Iterator[Remedy]:
        if self.problem.area_limit is not None:
            # Operators share a risk, but not the area.
            areas = [0] * len(self.instance.areas) if self.problem.parallel else self.instance.areas
            freed = replace(self.instance.minimising(areas), area_limit=None)
            yield from self._lowest_limit(freed, "area_limit", "An area limit")

    def _lowest_limit(self, freed: Instance, option: str, subject: str) -> Iterator[Remedy]:
        """Minimising a quantity as if it were the risk finds the least limit that it needs."""
        if (line := self.trials.best_line(freed)) is None:
            return
        values = self.problem.exact.times if option == "cycle_time" else self.problem.exact.areas
        limit = _rounded_up(max(totals(values, (each.tasks for each in freed.workplaces(line)))))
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
            if line := self.trials.best_line(freed):
                peak = freed.score(line)[1]
                cap = _rounded_up(exact(peak))
                if self._holds(replace(self.problem, max_risk=cap), line):
                    yield Remedy("max_risk", cap, f"A risk cap of {show(cap)} gives a line.")
        if options.get("no_worse"):
            freed = Instance.of(self.problem, {**options, "no_worse": False})
            line = kept(any_line(freed, self.settings, quiet)).station_of
            if line and not freed.broken_rules(line):
                yield Remedy("no_worse", False, "Leaving out --no-worse gives a line.")

    def _moves(self) -> Iterator[Remedy]:
        """The line without a move budget that is nearest to today's."""
        instance, name = self.instance, MoveBudget.name
        if name not in instance.rules:
            return
        others = {other: rows for other, rows in instance.rules.items() if other != name}
        freed = replace(instance.without_idle_risks(), rules=others)
        if line := kept(any_line(freed, self.settings, quiet)).station_of:
            line = kept(native.fewest_moves(freed, self.settings, quiet, line)).station_of or line
            remedy = budget_for(self.problem, instance.workplaces(line))
            allowed = replace(
                instance, options={**instance.options, "max_moves": int(remedy.value)}
            )
            yield from [remedy] * (not allowed.broken_rules(line))

    def _holds(self, changed: Problem, line: Sequence[int] | None) -> bool:
        return not self.instance.broken_rules(line or [], changed)


def _rounded_up(limit: Decimal) -> float:
    """Short enough to type."""
    return plain(_READABLE.plus(limit) if limit < 10**9 else limit)
