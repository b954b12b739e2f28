"""What redesigns do to one line, if nothing moves. It takes no solver."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from functools import cache
from itertools import islice
from typing import NamedTuple

from ergobalance.base.exact import ARITHMETIC, exact, total, totals
from ergobalance.ergonomics.indices.base import Index
from ergobalance.ergonomics.levels import Level
from ergobalance.model.peaks import station_level
from ergobalance.model.problem import Problem
from ergobalance.questions.redesigning.trials import Tasks, joined
from ergobalance.questions.redesigning.variants import Placing, Variant

_STATIONS_NEAR_PEAK = 4
_BEAM, _BRANCHES = 16, 8
_MOST_SETS = 10_000
"""Beyond so many sets of one size, only a beam of them grows."""


class Layer(NamedTuple):
    """The sets of one size, for one line."""

    best: Sequence[Tasks]
    bound: float
    """No set of up to that size gives this line a lower objective."""


class _Peaks(NamedTuple):
    objective: float
    crowding: float
    """The risks of the worst few stations, which tell how near the objective is to falling."""
    places: Sequence[int]
    """The worst workplace for each factor."""


class Relief:
    """The risks of a line's workplaces, which go by their order, with any tasks redesigned."""

    def __init__(self, real: Variant, placing: Placing, candidates: Sequence[int]) -> None:
        """The `candidates` come with the likeliest first."""
        instance = real.instance(placing)
        line = instance.in_users_terms(placing.line)
        self._problem, self._combined = instance.problem.as_worked(line), real.combined
        self.workplaces = instance.layout.workplaces(line)
        self.places_of: dict[int, list[int]] = {task: [] for task in candidates}
        """A task for two is with both operators of its position."""
        for place, workplace in enumerate(self.workplaces):
            for task in filter(self.places_of.__contains__, workplace.tasks):
                self.places_of[task].append(place)
        self._inside: list[list[int]] = [[] for _ in self.workplaces]
        for task, places in self.places_of.items():
            for place in places:
                self._inside[place].append(task)
        members = [workplace.tasks for workplace in self.workplaces]
        self._totals = [totals(risks, members) for risks in self._problem.exact.risks.values()]
        self._savings = savings_of(self._problem)
        self._indices, self.risks = cache(self._values), cache(self._risks)
        self._unchanged = [self.risks(place, ()) for place in range(len(self.workplaces))]
        self._worst_first = [
            sorted(zip(risks, range(len(risks)), strict=True), reverse=True)
            for risks in zip(*self._unchanged, strict=True)
        ]

    def _values(self, place: int, chosen: Tasks) -> list[tuple[Index, float | None]]:
        problem, workplace = self._problem, self.workplaces[place]
        exposed = [task for task in workplace.tasks if task not in chosen]
        return [
            (index, problem.assessment.shared_by(workplace.operators).value(index, exposed))
            for index in problem.indices
        ]

    def _added(self, place: int, chosen: Tasks) -> Iterator[Decimal]:
        for sums, savings in zip(self._totals, self._savings, strict=True):
            risk = ARITHMETIC.subtract(sums[place], total(savings[task] for task in chosen))
            yield ARITHMETIC.divide(risk, self.workplaces[place].operators)

    def _risks(self, place: int, chosen: Tasks) -> list[float]:
        """The `chosen` tasks must be in this workplace."""
        cycle, values = self._problem.cycle_time or 0, self._indices(place, chosen)
        of_indices = (cycle * index.category(value) for index, value in values)
        return [*map(float, self._added(place, chosen)), *of_indices]

    def level(self, place: int, task: int, pace: float) -> Level:
        """Returns a workplace's level at this pace, once one of its tasks is redesigned."""
        levels = [index.level(value) for index, value in self._indices(place, (task,))]
        averages = (station_level(risk, exact(pace)) for risk in self._added(place, (task,)))
        return max([*levels, *averages])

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

    def _holding_up(self, peaks: _Peaks, chosen: Tasks, most: int | None) -> Iterator[int]:
        """Yields the further tasks of which one must be redesigned, if a peak is to fall."""
        for place in dict.fromkeys(peaks.places):
            yield from islice((task for task in self._inside[place] if task not in chosen), most)

    def best_sets(self, may_try_all: Callable[[], bool]) -> Iterator[Layer]:
        """Yields the best sets of one task, then of two, and so on.

        Each is a smaller set and a task that holds up its peak. A set that beats a smaller one has
        such a task, so trying them all finds the best, even if no part of it gains alone.
        """
        beam: dict[Tasks, _Peaks] = {(): self._peaks(())}
        lowest, is_complete = beam[()].objective, True
        while True:
            grown: dict[Tasks, _Peaks] = {}
            for rank, (chosen, peaks) in enumerate(beam.items()):
                is_complete = is_complete and len(grown) < _MOST_SETS and may_try_all()
                if not is_complete and rank >= _BEAM:
                    break
                for task in self._holding_up(peaks, chosen, None if is_complete else _BRANCHES):
                    if (tasks := joined(chosen, task)) not in grown:
                        grown[tasks] = self._peaks(tasks)
            beam = dict(sorted(grown.items(), key=lambda item: item[1][:2]))
            lowest = min([lowest, *(peaks.objective for peaks in beam.values())])
            yield Layer(list(islice(beam, _BEAM)), lowest if is_complete else 0)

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


def savings_of(problem: Problem) -> list[list[Decimal]]:
    """Returns, for each added factor, the risk that each task's redesign takes away."""
    tasks = problem.exact
    return [
        list(map(ARITHMETIC.subtract, risks, map(min, risks, tasks.times)))
        for risks in tasks.risks.values()
    ]
