"""Short searches for a line in a problem that has been changed."""

from collections.abc import Sequence
from dataclasses import dataclass

from ergobalance.base.errors import InputError
from ergobalance.model.problem import Problem
from ergobalance.model.task import MAX_TASKS
from ergobalance.questions.no_line import is_ruled_out, plain_causes, stations_for_rules
from ergobalance.solvers import native
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.outcome import Outcome, Report, quiet
from ergobalance.solvers.settings import Settings


@dataclass(frozen=True)
class Trials:
    instance: Instance
    """The one without a line."""
    settings: Settings
    is_sizing: bool = False
    """Whether any number of operators will do."""

    def fewest(self, problem: Problem, least: int) -> tuple[Instance, Sequence[int]] | None:
        """A checked line with as few operators as were found, from `least` up."""
        longest = Instance.of(problem.with_count(MAX_TASKS), self.instance.options)
        if any(plain_causes(longest := longest.with_highest_count())):
            return None
        least = min(max(least, stations_for_rules(problem)), longest.count)
        found = native.fewest_stations(longest, self.settings.for_share(0.5), quiet, least)
        if not (line := kept(found).station_of):
            return None
        sized = longest.with_count(longest.layout.count_of(line))
        return None if sized.broken_rules(line) else (sized, line)

    def line_in(self, changed: Problem) -> tuple[Instance, Sequence[int]] | None:
        if self.settings.seconds_left() == 0:
            return None
        if self.is_sizing:
            return self.fewest(changed, 1)
        try:
            instance = Instance.of(changed, self.instance.options)
        except InputError:  # A fixed_station may lie past the end of a shorter line.
            return None
        line = kept(any_line(instance, self.settings.for_share(0.3), quiet)).station_of
        return (instance, line) if line and not instance.broken_rules(line) else None

    def best_line(self, freed: Instance) -> Sequence[int] | None:
        if is_ruled_out(freed):
            return None
        settings = self.settings.for_share(0.5)
        return kept(native.search(freed, settings, quiet, freed.todays_line())).station_of


def any_line(instance: Instance, settings: Settings, report: Report) -> Outcome:
    """A valid line however risky, or the proof that there is none, or neither."""
    if is_ruled_out(instance := instance.without_idle_risks()):
        return Outcome(station_of=None, stop_reason="proved")
    return native.search(instance, settings, report, instance.todays_line(), any_line=True)


def kept(outcome: Outcome) -> Outcome:
    if outcome.stop_reason == "interrupted":
        raise KeyboardInterrupt
    return outcome
