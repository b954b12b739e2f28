"""What the rules about equipment and varying times have in common."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from ergobalance.features.feature import Feature
from ergobalance.features.groups import Groups
from ergobalance.features.trials import Trials
from ergobalance.model.problem import Problem
from ergobalance.model.result import Remedy
from ergobalance.model.station import Station
from ergobalance.model.station_setup import equipment_key

_MOST_TIGHTENINGS = 20


class PlantLimit(Feature):
    """A limit of the problem, named by its first field, whose remedy is to loosen it."""

    def column_faults(self, column: str, flag: str) -> Sequence[str]:
        """Returns what keeps a flag from using its column, if anything."""
        if errors := self.problem.column_errors(column):
            return errors
        if any(getattr(task, column) not in (None, ()) for task in self.problem.tasks):
            return ()
        return [
            f"{flag} needs the tasks' {column}. Add a column headed {column} or, if the table has "
            f"one under another name, type --column {column}=HEADER"
        ]

    def looser_problems(self) -> Iterable[Problem]:
        """Returns the problem under ever looser limits, in which to look for a line."""
        raise NotImplementedError

    def fitted(self, problem: Problem, stations: Sequence[Station]) -> tuple[Problem, Remedy]:
        """Returns the least change to the problem's limit that allows these stations."""
        raise NotImplementedError

    def tighter_problems(self, changed: Problem) -> Iterable[Problem]:
        """Where a change has several parts, returns the changed problem without each in turn."""
        return ()

    def remedies(self, trials: Trials) -> Iterator[Remedy]:
        name = self.fields[0]
        remedy, candidates = None, self.looser_problems()
        for _ in range(_MOST_TIGHTENINGS):
            if not (trial := next(filter(None, map(trials.line_in, candidates)), None)):
                break
            unchanged = replace(trial.problem, **{name: getattr(self.problem, name)})
            stations = trials.stations_of(trial.problem, trial.line)
            changed, fitted_remedy = self.fitted(unchanged, stations)
            if trials.holds(unchanged, trial.line) or not trials.holds(changed, trial.line):
                break
            remedy = fitted_remedy
            candidates = islice(self.tighter_problems(changed), _MOST_TIGHTENINGS)
        if remedy:
            yield remedy


def groups_by_equipment(groups: Groups) -> dict[str, list[int]]:
    """Returns the groups that need each kind of equipment, under its key."""
    needing: dict[str, dict[int, None]] = {}
    for position, task in groups.problem.exact.having("equipment"):
        for label in task.equipment:
            needing.setdefault(equipment_key(label), {})[groups.of_task[position]] = None
    return {key: list(members) for key, members in needing.items()}
