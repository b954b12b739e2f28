"""Short searches for a line in a problem that has been changed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Unpack

from ergobalance.base import rust
from ergobalance.base.errors import InputError
from ergobalance.evaluation.checker import broken_rules
from ergobalance.evaluation.scoring import score
from ergobalance.features import features_of
from ergobalance.features.trials import Trial, Trials
from ergobalance.model.line import Line
from ergobalance.model.options import Options
from ergobalance.model.problem import Problem
from ergobalance.model.station import Station
from ergobalance.model.task import MAX_TASKS
from ergobalance.questions.no_line import is_ruled_out, plain_causes, stations_for_rules
from ergobalance.solvers import native
from ergobalance.solvers.instance import Instance, count_of
from ergobalance.solvers.outcome import Outcome, quiet
from ergobalance.solvers.settings import Settings

# Of the time that is left. One feature may try several changes, and others come after it.
_SHARE_FOR_ANY_LINE, _SHARE_FOR_BEST_LINE = 0.3, 0.5


@dataclass(frozen=True)
class ShortSearches(Trials):
    """The `Trials` of an instance that has no line, which that protocol describes."""

    instance: Instance
    settings: Settings
    any_count_will_do: bool = False

    @property
    def scaled(self) -> Instance:
        return self.instance

    @property
    def is_sizing(self) -> bool:
        return self.any_count_will_do

    @property
    def method(self) -> str:
        return self.settings.options["method"]

    def line_in(self, changed: Problem, **options: Unpack[Options]) -> Trial | None:
        if self.settings.seconds_left() == 0 or _has_faults(changed):
            return None
        if self.is_sizing:
            return self.shortest_line(changed, 1)
        try:
            instance = self._instance_of(changed, options)
        except InputError:  # A rule may name a station past the end of a shorter line.
            return None
        outcome = any_line(instance, self.settings.for_share(_SHARE_FOR_ANY_LINE))
        return _checked(instance, outcome.line)

    def shortest_line(self, changed: Problem, least: int) -> Trial | None:
        if _has_faults(changed):
            return None
        longest = self._instance_of(changed.with_count(MAX_TASKS), {}).with_highest_count()
        if any(plain_causes(longest)):
            return None
        least = min(max(least, stations_for_rules(changed)), longest.count)
        line = _line_of(native.fewest_stations(longest, self._for_best_line(), quiet, least))
        return line and _checked(longest.with_count(count_of(line)), line)

    def best_line(self, changed: Problem, **options: Unpack[Options]) -> Line | None:
        return self._best_line(self._instance_of(changed, options))

    def most_even_line(self, values: list[int], lifted_limit: str) -> Line | None:
        lifted: dict[str, Any] = {lifted_limit: None}
        return self._best_line(replace(self.instance.minimising(values), **lifted))

    def line_with_fewest_people(self, changed: Problem) -> Line | None:
        instance = self._instance_of(changed, {})
        if not (line := any_line(instance, self.settings.for_share(_SHARE_FOR_ANY_LINE)).line):
            return None
        fewest = native.fewest_operators(instance, self._for_best_line(), quiet, line)
        return instance.in_users_terms(_line_of(fewest) or line)

    def line_with_fewest_moves(self, **options: Unpack[Options]) -> Line | None:
        instance = self._instance_of(self.instance.problem, options).without_idle_risks()
        if not (line := any_line(instance, self.settings).line):
            return None
        nearest = native.fewest_moves(instance, self.settings, quiet, line)
        return instance.in_users_terms(_line_of(nearest) or line)

    def holds(self, changed: Problem, line: Line, **options: Unpack[Options]) -> bool:
        all_options: Options = {**self.instance.options, **options}
        return not (_has_faults(changed) or broken_rules(changed, line, all_options))

    def stations_of(self, changed: Problem, line: Line) -> Sequence[Station]:
        return score(changed, line).stations

    def _instance_of(self, changed: Problem, options: Options) -> Instance:
        return Instance.of(changed, {**self.instance.options, **options})

    def _for_best_line(self) -> Settings:
        return self.settings.for_share(_SHARE_FOR_BEST_LINE)

    def _best_line(self, instance: Instance) -> Line | None:
        if is_ruled_out(instance):
            return None
        outcome = native.search(instance, self._for_best_line(), quiet, instance.todays_line())
        line = _line_of(outcome)
        return line and instance.in_users_terms(line)


def any_line(instance: Instance, settings: Settings) -> Outcome:
    """Returns a valid line however risky, or the proof that there is none, or neither."""
    instance = instance.without_idle_risks()
    if is_ruled_out(instance):
        return Outcome(line=None, stop_reason="proved")
    outcome = native.search(instance, settings, quiet, instance.todays_line(), any_line=True)
    return replace(outcome, line=_line_of(outcome))


def _has_faults(changed: Problem) -> bool:
    """A remedy that would be refused when it is typed is no remedy."""
    return any(fault for feature in features_of(changed) for fault in feature.faults())


def _line_of(outcome: Outcome) -> rust.Line | None:
    """Ctrl-C in one short search ends them all."""
    if outcome.stop_reason == "interrupted":
        raise KeyboardInterrupt
    return outcome.line


def _checked(instance: Instance, line: rust.Line | None) -> Trial | None:
    if line is None or not instance.is_valid(line):
        return None
    return Trial(instance.problem, instance.count, instance.in_users_terms(line))
