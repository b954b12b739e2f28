"""The sets of tasks that are worth a search, judged by the lines and the gains so far."""

import math
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain, count, islice, zip_longest
from typing import TypeVar

from ergobalance.questions.redesigning.relief import Layer, Relief, savings_of
from ergobalance.questions.redesigning.trials import Tasks, Trials, joined, subsets
from ergobalance.questions.redesigning.variants import Placing
from ergobalance.solvers.settings import Settings

_Item = TypeVar("_Item")
_PARENTS, _SETS_FOR_A_LINE = 6, 4


class Proposals:
    """Proposes sets from the peaks of the best lines, and by adding or exchanging one task."""

    def __init__(self, trials: Trials, settings: Settings) -> None:
        self._trials, self._settings = trials, settings
        self.relief = lru_cache(32)(self._relief)
        self._layers = lru_cache(32)(self._no_layers_yet)
        self.heaviest = _heaviest_first(trials)
        """The candidates, with those first that weigh the most in some factor."""

    def _relief(self, placing: Placing) -> Relief:
        return Relief(self._trials.real, placing, self.heaviest)

    def _no_layers_yet(self, placing: Placing) -> tuple[list[Layer], Iterator[Layer]]:
        def may_try_all() -> bool:
            return self._trials.real.has_one_line and self._settings.seconds_left() != 0

        return [], self.relief(placing).best_sets(may_try_all)

    def for_line(self, placing: Placing, size: int) -> Layer:
        """Returns the best few sets of this size for a line in which nothing moves."""
        known, further = self._layers(placing)
        known += islice(further, max(0, size - len(known)))
        return known[size - 1]

    def sets(self, size: int) -> Iterator[Tasks]:
        """Yields sets of this size, with the likeliest first. Some have been tried already."""
        trials = self._trials
        leaders = map(trials.leader, (size, size - 1, 0))
        lines = dict.fromkeys(each.best.placing or trials.spare_line for each in leaders)
        for_lines = chain.from_iterable(
            self.for_line(each, size).best[:_SETS_FOR_A_LINE] for each in lines if each
        )
        return in_turn(for_lines, self._grown(size))

    def _grown(self, size: int) -> Iterator[Tasks]:
        """Each parent takes each task, and the better the parent, the sooner."""
        trials = self._trials
        smaller = [trial.tasks for trial in trials.of_size(size - 1)[:_PARENTS]]
        best = trials.of_size(size)[:2]
        exchanged = [tasks for trial in best for tasks in subsets(trial.tasks)]
        parents = list(islice(in_turn(smaller, exchanged), _PARENTS + size))
        ranked = list(in_turn(self._by_gain(), self.heaviest))
        children = [self._children(parent, ranked) for parent in parents]
        for turn in count(1):
            if turn > len(ranked) * len(parents):
                return
            for rank, own in enumerate(children, start=1):
                if turn % rank == 0:
                    yield from islice(own, 1)

    @staticmethod
    def _children(parent: Tasks, ranked: Iterable[int]) -> Iterator[Tasks]:
        return (joined(parent, task) for task in ranked if task not in parent)

    def _by_gain(self) -> list[int]:
        """The tasks that have gained, by the most that each has added to a set."""
        trials, gains = self._trials, dict[int, float]()
        without = trials[()].objective
        for size in list(trials.by_size):
            ranked = trials.of_size(size)
            for trial in ranked:
                for task, tasks in zip(trial.tasks, subsets(trial.tasks), strict=True):
                    smaller = trials.get(tasks)
                    old = smaller.objective if smaller and smaller.runs else None
                    if old is not None and trials.is_under(trial.objective, min(old, without)):
                        gain = old - trial.objective if math.isfinite(old) else math.inf
                        gains[task] = max(gains.get(task, 0), gain)
        return sorted(gains, key=lambda task: -gains[task])


def in_turn(*sources: Iterable[_Item]) -> Iterator[_Item]:
    """Yields an item from each source in turn, and none twice."""
    seen = set()
    for item in chain.from_iterable(zip_longest(*sources)):
        if item is not None and item not in seen:
            seen.add(item)
            yield item


def _heaviest_first(trials: Trials) -> list[int]:
    problem, candidates = trials.real.problem, trials.redesigns.candidates
    savings = [list(map(float, each)) for each in savings_of(problem)]
    for index in problem.indices:
        least = index.category(problem.assessment.value(index, ()))
        categories = map(index.category, problem.assessment.alone[index])
        savings.append([(problem.cycle_time or 0) * (each - least) for each in categories])
    overall = sorted(candidates, key=lambda task: -sum(each[task] for each in savings))
    by_factor = (
        sorted(filter(each.__getitem__, overall), key=each.__getitem__, reverse=True)
        for each in savings
    )
    return list(in_turn(overall, *by_factor))
