"""Step 1: draw a sequence of the tasks (the paper's figure 6)."""

from bisect import bisect_left, bisect_right, insort
from collections import Counter

from ergobalance.base.precedence import workable_order
from ergobalance.solvers.grasp_python.tasks import Tasks

_WORD = 2**64 - 1
_GOLDEN_GAMMA = 0x9E3779B97F4A7C15


class Sequencer:
    """Draws sequences of one problem's tasks. `admission` is a numerator and a denominator."""

    def __init__(self, tasks: Tasks, admission: tuple[int, int]) -> None:
        self.tasks = tasks
        numerator, denominator = admission
        self.admitted = [
            max(1, -(-candidates * numerator // denominator))
            for candidates in range(tasks.count + 1)
        ]
        self.minus_f = [-f for f in _risk_with_successors(tasks)]
        sharing = Counter(self.minus_f)
        self.shares_f = [sharing[f] > 1 for f in self.minus_f]
        self.totals = [sum(risks) for risks in tasks.risks_by_factor]
        self.predecessor_counts = [len(before) for before in tasks.predecessors]
        free = (task for task, count in enumerate(self.predecessor_counts) if not count)
        self.first_candidates = sorted(free, key=self.minus_f.__getitem__)

    def draw(self, seed: int, iteration: int) -> list[int]:
        """Returns a sequence. Each next task is one of the best ranked of those that are ready."""
        tasks, rank = self.tasks, self.minus_f.__getitem__
        stream = _mix(_mix(seed) + iteration)
        waiting_for = self.predecessor_counts.copy()
        candidates = self.first_candidates.copy()
        placed = [0] * len(self.totals)
        sequence = []
        for position in range(1, tasks.count + 1):
            admitted, drawn = self.admitted[len(candidates)], 0
            if admitted > 1:
                drawn = (_mix(stream + position * _GOLDEN_GAMMA) >> 32) * admitted >> 32
            if self.shares_f[candidates[drawn]]:
                self._order_ties(candidates, drawn, placed, position)
            task = candidates.pop(drawn)
            sequence.append(task)
            for factor, risks in enumerate(tasks.risks_by_factor):
                placed[factor] += risks[task]
            for after in tasks.successors[task]:
                waiting_for[after] -= 1
                if not waiting_for[after]:
                    insort(candidates, after, key=rank)
        return sequence

    def _order_ties(
        self, candidates: list[int], drawn: int, placed: list[int], position: int
    ) -> None:
        """Only candidates that share the drawn one's f can take its place, so only they need g."""
        rank, count = self.minus_f.__getitem__, self.tasks.count
        first = bisect_left(candidates, rank(candidates[drawn]), key=rank)
        end = bisect_right(candidates, rank(candidates[drawn]), key=rank)
        if end - first == 1:
            return
        factors = list(zip(self.tasks.risks_by_factor, placed, self.totals, strict=True))

        def g_then_input_order(task: int) -> tuple[int, int]:
            g = 0  # Equation 11, times count² to stay in whole numbers.
            for risks, so_far, total in factors:
                g += (count * (so_far + risks[task]) - position * total) ** 2
            return g, task

        candidates[first:end] = sorted(candidates[first:end], key=g_then_input_order)


def _risk_with_successors(tasks: Tasks) -> list[int]:
    """Returns f (equation 10): each task's risk plus that of all the tasks that follow it."""
    reach = [1 << task for task in range(tasks.count)]
    for task in reversed(workable_order(tasks.count, tasks.arcs)):
        for after in tasks.successors[task]:
            reach[task] |= reach[after]
    # For each binary digit of the risks, the tasks that have it: summing is then counting bits.
    digits = [
        sum(1 << task for task, risk in enumerate(tasks.risks) if risk >> place & 1)
        for place in range(max(tasks.risks).bit_length())
    ]
    return [
        sum((bits & having).bit_count() << place for place, having in enumerate(digits))
        for bits in reach
    ]


def _mix(bits: int) -> int:
    """SplitMix64, the core's generator."""
    bits &= _WORD
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 & _WORD
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB & _WORD
    return bits ^ bits >> 31
