"""Branch and bound over the sets of tasks. It gives the bound that holds for all of them."""

import heapq
import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from ergobalance.base.exact import total
from ergobalance.model.peaks import severity
from ergobalance.model.redesign import LIFTING
from ergobalance.questions.redesigning.relief import savings_of
from ergobalance.questions.redesigning.trials import Tasks, Trial, Trials, joined
from ergobalance.questions.redesigning.variants import Variant


class Bounds:
    """Bounds for all the sets that have some chosen tasks, and up to so many free ones."""

    def __init__(self, trials: Trials, order: Sequence[int]) -> None:
        """`order` has the candidates. The free ones are always those from some place in it."""
        self.order, self._real, self._redesigns = order, trials.real, trials.redesigns
        problem, relaxed = trials.real.problem, trials.real.relaxed
        self._lifts = self._redesigns.without_lifts.keys()
        self._single_lifts: list[int] = []
        if self._lifts:
            alone, rows = problem.assessment.alone[LIFTING], problem.assessment.rows
            single = (task for task in self._lifts if len(rows[task]) == 1)
            self._single_lifts = sorted(single, key=lambda task: -severity(alone[task]))
        sharing = relaxed.count * relaxed.layout.workplaces_in_station if relaxed else math.inf
        fastest = problem.at_its_fastest()
        self._means = [float(total(risks)) / sharing for risks in fastest.exact.risks.values()]
        self._savings = [[float(each) / sharing for each in own] for own in savings_of(fastest)]
        self._joint_savings = list(map(sum, zip(*self._savings, strict=True)))
        self._floors = cache(lambda chosen, start: self.relaxation(chosen, start).floors)

    def is_monotone(self, start: int) -> bool:
        """Tells whether no free task's redesign can do harm. That of a lift can."""
        return self._lifts.isdisjoint(self.order[start:])

    def relaxation(self, chosen: Tasks, start: int) -> Variant:
        """Returns a variant in which no line is worse than it is for any of the sets."""
        tasks = {*chosen, *self.order[start:]}
        unlifted = set[int]()
        if not self.is_monotone(start):
            # A station's index is never under that of one of its lifts, but may be under two's.
            worst = next((task for task in self._single_lifts if task not in tasks), None)
            unlifted = self._lifts - tasks - {worst}
        return self._real.of(self._redesigns.problem(tasks, unlifted))

    def quick(self, chosen: Tasks, start: int, more: int, floors: Sequence[float] = ()) -> float:
        """Returns the bound by which a peak is at least the mean, or at least its floor."""

        def saved(savings: Sequence[float]) -> float:
            free = heapq.nlargest(more, map(savings.__getitem__, self.order[start:]))
            return sum(map(savings.__getitem__, chosen)) + sum(free)

        peaks, added = list(floors) or [0.0] * len(self._real.problem.factors), len(self._means)
        for factor, savings in enumerate(self._savings):
            peaks[factor] = max(peaks[factor], self._means[factor] - saved(savings))
        bound = self._real.combined(peaks)
        if added > 1:  # The same few tasks must serve all the factors.
            together = sum(self._means) - saved(self._joint_savings) + sum(peaks[added:])
            bound = max(bound, together / len(peaks))
        return bound

    def thorough(self, chosen: Tasks, start: int, more: int) -> float:
        """Returns the `quick` bound, with the floors of the `relaxation`."""
        # A chosen task just before the free ones makes the same relaxation as a free one.
        fixed, first = set(chosen), start
        while first and self.order[first - 1] in fixed and self.order[first - 1] not in self._lifts:
            first -= 1
            fixed.remove(self.order[first])
        return self.quick(chosen, start, more, self._floors(joined((), *fixed), first))


class _Node(NamedTuple):
    bound: float
    more: int
    """How many free tasks may still be chosen. Among equal bounds, the deepest comes first."""
    start: int
    chosen: Tasks
    is_thorough: bool = False


class Tree:
    """All the sets of up to `size` tasks. Each is under an open node, or is a leaf's trial.

    Where a further redesign can do no harm, the larger set stands for the smaller.
    """

    def __init__(self, trials: Trials, bounds: Bounds, size: int) -> None:
        self._trials, self._bounds = trials, bounds
        self._open = [_Node(bounds.quick((), 0, size), size, 0, ())]
        self.leaves: list[Trial] = []
        self.floor = 0.0
        """A bound for all its sets that is known in another way."""
        self._in_hand = math.inf
        """The bound of a node that is being split, which Ctrl-C must not lose."""

    @property
    def open_bound(self) -> float:
        """The bound for the sets that are not among the leaves yet."""
        return min(self._in_hand, self._open[0].bound if self._open else math.inf)

    @property
    def bound(self) -> float:
        """No set of up to its size allows a lower objective."""
        return max(self.floor, min([self.open_bound, *(trial.bound for trial in self.leaves)]))

    def step(self) -> Trial | None:
        """Works on the open node with the lowest bound. Returns its trial, if it is a leaf."""
        self._in_hand = self._open[0].bound
        leaf = self._split(heapq.heappop(self._open))
        self._in_hand = math.inf
        return leaf

    def _split(self, node: _Node) -> Trial | None:
        bound, more, start, chosen, is_thorough = node
        bounds, free = self._bounds, self._bounds.order[start:]
        if not (more and free) or (len(free) <= more and bounds.is_monotone(start)):
            trial = self._trials[joined(chosen, *free[:more])]
            trial.bound = max(trial.bound, bound)
            self.leaves.append(trial)
            return trial
        if not is_thorough:
            bound = max(bound, bounds.thorough(chosen, start, more))
            heapq.heappush(self._open, node._replace(bound=bound, is_thorough=True))
            return None
        for tasks, left in (joined(chosen, free[0]), more - 1), (chosen, more):
            own = max(bound, bounds.quick(tasks, start + 1, left))
            heapq.heappush(self._open, _Node(own, left, start + 1, tasks))
        return None
