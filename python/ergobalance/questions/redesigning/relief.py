"""What redesigns do to one line, if nothing moves. It takes no solver."""

from collections.abc import Collection, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from ergobalance.base.exact import ARITHMETIC, exact, total
from ergobalance.ergonomics.levels import Level
from ergobalance.model.peaks import station_level
from ergobalance.model.problem import Problem
from ergobalance.questions.redesigning.trials import Tasks, joined
from ergobalance.questions.redesigning.variants import Placing, Variant

_STATIONS_NEAR_PEAK = 4


class _Peaks(NamedTuple):
    objective: float
    crowding: float
    """The risks of the worst few stations, which tell how near the objective is to falling."""
    places: Sequence[int]
    """The worst workplace for each factor."""


class Relief:
    """The risks of a line's workplaces, which go by their order, with any tasks redesigned."""

    def __init__(self, real: Variant, placing: Placing, candidates: Collection[int]) -> None:
        instance = real.instance(placing)
        line = instance.in_users_terms(placing.line)
        self._problem, self._combined = instance.problem.as_worked(line), real.combined
        self.workplaces = instance.layout.workplaces(line)
        self.places_of: dict[int, list[int]] = {task: [] for task in candidates}
        """A task for two is with both operators of its position."""
        for place, workplace in enumerate(self.workplaces):
            for task in filter(self.places_of.__contains__, workplace.tasks):
                self.places_of[task].append(place)
        self._added = added_risks(self._problem)
        self.risks = cache(self._risks)
        self._unchanged = [self.risks(place, ()) for place in range(len(self.workplaces))]
        self._worst_first = [
            sorted(zip(risks, range(len(risks)), strict=True), reverse=True)
            for risks in zip(*self._unchanged, strict=True)
        ]

    def _indices(self, place: int, chosen: Tasks) -> list[float | None]:
        problem, workplace = self._problem, self.workplaces[place]
        exposed = [task for task in workplace.tasks if task not in chosen]
        return [
            problem.assessment.shared_by(workplace.operators).value(index, exposed)
            for index in problem.indices
        ]

    def _risks(self, place: int, chosen: Tasks) -> list[float]:
        problem, workplace = self._problem, self.workplaces[place]
        added = [
            sum((after if task in chosen else before)[task] for task in workplace.tasks)
            / workplace.operators
            for before, after in self._added
        ]
        values = zip(problem.indices, self._indices(place, chosen), strict=True)
        return added + [(problem.cycle_time or 0) * index.category(each) for index, each in values]

    def level(self, place: int, chosen: Tasks, pace: float) -> Level:
        """Returns a workplace's level, as its station has it in a result with this pace."""
        problem, workplace = self._problem, self.workplaces[place]
        values = zip(problem.indices, self._indices(place, chosen), strict=True)
        levels = [index.level(value) for index, value in values]
        times = problem.exact.times
        for risks in problem.exact.risks.values():
            own = (min(risks[t], times[t]) if t in chosen else risks[t] for t in workplace.tasks)
            share = ARITHMETIC.divide(total(own), workplace.operators)
            levels.append(station_level(share, exact(pace)))
        return max(levels)

    def _peaks(self, chosen: Tasks) -> _Peaks:
        inside: dict[int, Tasks] = {}
        for task in chosen:
            for place in self.places_of[task]:
                inside[place] = (*inside.get(place, ()), task)
        changed = [(self.risks(place, tasks), place) for place, tasks in inside.items()]
        peaks, places, crowding = [], [], 0.0
        for factor, ranked in enumerate(self._worst_first):
            worst = [
                each
                for each in ranked[: len(inside) + _STATIONS_NEAR_PEAK]
                if each[1] not in inside
            ]
            worst += [(risks[factor], place) for risks, place in changed]
            worst.sort(reverse=True)
            peaks.append(worst[0][0])
            places.append(worst[0][1])
            crowding += sum(risk for risk, _ in worst[:_STATIONS_NEAR_PEAK])
        return _Peaks(self._combined(peaks), crowding, places)

    def objective(self, chosen: Tasks) -> float:
        """Returns the line's objective with these tasks redesigned."""
        return self._peaks(chosen).objective

    def holding_up(self, chosen: Tasks) -> list[int]:
        """Returns the further tasks of which one must be redesigned, if a peak is to fall."""
        places = dict.fromkeys(self._peaks(chosen).places)
        tasks = (task for place in places for task in self.workplaces[place].tasks)
        return [task for task in tasks if task in self.places_of and task not in chosen]

    def best_sets(self, width: int) -> Iterator[list[Tasks]]:
        """Yields the best sets of one task, then of two, and so on, each with the best first.

        Each set is a smaller one and a task that holds up its peak. So with a `width` that drops
        none, the best set for this line is among them, even if no part of it gains alone.
        """
        beam: list[Tasks] = [()]
        while beam:
            grown = {joined(each, task): None for each in beam for task in self.holding_up(each)}
            beam = sorted(grown, key=lambda each: self._peaks(each)[:2])[:width]
            yield beam

    def nearness_to_peak(self, task: int) -> int:
        """Returns how many workplaces are worse than a task's, in a factor that it adds to."""
        ranks = (
            ranked.index((risk, place))
            for place in self.places_of[task]
            for ranked, risk, after in zip(
                self._worst_first, self._unchanged[place], self.risks(place, (task,)), strict=True
            )
            if after != risk
        )
        return min(ranks, default=len(self.workplaces))


def added_risks(problem: Problem) -> list[tuple[list[float], list[float]]]:
    """Returns, for each added factor, each task's risk before and after its redesign."""
    tasks = problem.exact
    return [
        (list(map(float, risks)), list(map(float, map(min, risks, tasks.times))))
        for risks in tasks.risks.values()
    ]
