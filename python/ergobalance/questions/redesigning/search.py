"""The search among sets: a short run for many, and then more and more for the better half."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from heapq import nsmallest
from itertools import islice

from ergobalance.model.redesign import Redesigns
from ergobalance.model.result import Progress
from ergobalance.questions.redesigning.proposals import Proposals
from ergobalance.questions.redesigning.tree import Bounds, Tree
from ergobalance.questions.redesigning.trials import Tasks, Trial, Trials
from ergobalance.questions.redesigning.variants import Placing, Variant
from ergobalance.solvers.settings import Settings

RANKED_TASKS = 10
# Each of the time that is left.
_SHARE_FOR_FIRST_LINE, _SHARE_WITHOUT_REDESIGN = 0.3, 0.07
_SHARE_FOR_PASS, _SHARE_FOR_SCOUTING = 0.6, 0.3
_LEAST_SHARE_FOR_PASS = 0.2
"""Of the whole time. A shorter pass takes all that is left."""
_FIRST_ROUNDS, _SCOUTING_ROUNDS = 24, 6
_TASKS_FOR_A_ROUND = 6
_FRESH_STARTS = 4
_FIELD = 24
_WEIGHT_OF_SINGLES = 1.3
"""They are all ranked, and the larger sets grow from them."""
_SIZES_AHEAD = 3
_BATCH = 12
_STEPS_FOR_BATCH = 24
_SECONDS_BETWEEN_REPORTS = 0.05


class Search:
    """Seeks the best set of each size up to `most`, and a bound for all such sets."""

    def __init__(self, real: Variant, most: int, settings: Settings) -> None:
        redesigns = Redesigns(real.problem)
        self.most, self._settings = min(most, len(redesigns.candidates)), settings
        self.trials = Trials(real, redesigns, self.report)
        self.proposals = Proposals(self.trials, settings.for_share(_SHARE_FOR_PASS / 2))
        self._trees: dict[int, Tree] = {}
        self._floor = self._next_report = 0.0
        self._has_all_singles = False

    def bound(self, most: int) -> float:
        """Returns a bound for all sets of up to so many tasks. It is infinite without a line."""
        # What holds for larger sets holds for these too.
        of_trees = [
            tree.bound for size, tree in self._trees.items() if size >= min(most, self.most)
        ]
        alone = [] if most and self.most else [self.trials[()].bound]
        return max(self._floor, *of_trees, *alone, 0)

    def bound_for_single(self, task: int) -> float:
        """Returns a bound for the redesign of this task alone."""
        trial, tree = self.trials[(task,)], self._trees.get(1)
        unseen = tree.open_bound if tree and trial not in tree.leaves else 0
        return max(self.bound(1), trial.bound, unseen)

    def is_proved(self, most: int) -> bool:
        """Tells whether no set of up to so many tasks can beat the leader."""
        return not self.trials.is_under(self.bound(most), self.trials.leader(most).objective)

    def report(self, is_due: bool = False) -> None:
        """Tells `progress` how the most redesigns stand, unless it has just been told."""
        progress, now = self._settings.options["progress"], self._settings.elapsed()
        if progress is not None and (is_due or now >= self._next_report):
            self._next_report = now + _SECONDS_BETWEEN_REPORTS
            best, bound = self.trials.leader(self.most).objective, self.bound(self.most)
            state = Progress(
                seconds=now,
                iterations=self.trials.iterations,
                objective=best if math.isfinite(best) else None,
                lower_bound=min(bound, best) if math.isfinite(bound) else 0,
            )
            progress(state)

    def begin(self, settings: Settings) -> None:
        """Finds a line without redesign, and the bounds that take little search."""
        trials, first = self.trials, settings.for_share(_SHARE_FOR_FIRST_LINE)
        # Every gain is measured from this line, and a long one needs a long run in one piece.
        rounds = _FIRST_ROUNDS + len(trials.real.problem.tasks) // _TASKS_FOR_A_ROUND
        first = replace(first, iterations=first.iterations or rounds)
        trials.search([trials[()]], first, math.inf)
        # With indices, a search seldom leaves the kind of line that it has found first.
        for _ in range(_FRESH_STARTS if trials.real.problem.indices else 0):
            if first.seconds_left() != 0 and not self.is_proved(0):
                trials.search_afresh(trials[()], first)
        if self.most:
            sizes = range(1, self.most + 1)
            self._trees = {size: Tree(trials, self._bounds, size) for size in sizes}
            self._bound_all(settings.for_share(_SHARE_WITHOUT_REDESIGN))
            self._try_all_on_one_line(settings)

    @property
    def open_sizes(self) -> list[int]:
        """The sizes for which a search may still find better sets."""
        return [size for size in self._trees if not self._is_over(size)]

    def go_on(self, settings: Settings) -> None:
        """Searches until every size is proved, or the limits are reached."""
        trials, whole = self.trials, settings.seconds_left() or 0
        while (left := settings.seconds_left()) != 0 and (sizes := self.open_sizes):
            is_last = settings.iterations or (left or 0) < _LEAST_SHARE_FOR_PASS * whole
            this_pass = settings if is_last else settings.for_share(_SHARE_FOR_PASS)
            weights = [_WEIGHT_OF_SINGLES if size == 1 else 1 for size in sizes]
            for done, size in enumerate(sizes):
                stage = this_pass.for_share(weights[done] / sum(weights[done:]))
                self._scout(size, stage.for_share(_SHARE_FOR_SCOUTING))
                self._halve(size, stage)
            if settings.iterations:
                break
            # If this line lagged behind, a redesign would get the credit for mere balancing.
            trials.search([trials[()]], settings.for_share(_SHARE_WITHOUT_REDESIGN), math.inf)

    @cached_property
    def _bounds(self) -> Bounds:
        order, placing = self.proposals.heaviest, self.trials[()].best.placing
        if placing and self.trials.real.options["max_moves"] is not None:
            # Where little may move, the stations hold up the bound, and not single tasks.
            order = sorted(order, key=self.proposals.relief(placing).nearness_to_peak)
        return Bounds(self.trials, order)

    def _bound_all(self, settings: Settings) -> None:
        """If there is no line even with every task redesigned, no set need be tried."""
        if self.trials[()].best.placing:
            return
        relaxation = self._bounds.relaxation((), 0)
        self._floor = relaxation.combined(relaxation.floors)
        if math.isfinite(self._floor):
            self._floor = max(self._floor, self.trials.bound_of(relaxation, settings))

    def _try_all_on_one_line(self, settings: Settings) -> None:
        """Where nothing may move, arithmetic finds the best sets, and proves them."""
        trials = self.trials
        placing = trials[()].best.placing or trials.spare_line
        if not (placing and trials.real.has_one_line):
            return
        for size, tree in self._trees.items():
            if settings.seconds_left() == 0:
                return
            best, tree.floor = self.proposals.for_line(placing, size)
            tried = self._offer(placing, best[: RANKED_TASKS if size == 1 else 1])
            if size == 1 and tree.floor and all(trial.best.placing for trial in tried):
                self._has_all_singles = bool(trials[()].best.placing)

    def _offer(self, placing: Placing, sets: Iterable[Tasks]) -> list[Trial]:
        tried = list(map(self.trials.__getitem__, sets))
        for trial in tried:
            if self.trials.offer(trial, [placing]):
                self.trials.share(trial)
        return tried

    def build_on(self, trial: Trial) -> None:
        """Offers a set's line to the likeliest larger sets, or it could leave them all behind."""
        if not (placing := trial.best.placing):
            return
        least = len(trial.tasks) + 1
        for size in range(least, min(self.most + 1, least + _SIZES_AHEAD)):
            if not self.is_proved(size):
                known = [each.tasks for each in self.trials.of_size(size)[:1]]
                self._offer(placing, [*known, *self.proposals.for_line(placing, size).best[:1]])

    def challenge(self, size: int, settings: Settings) -> None:
        """Gives the set with the lowest bound one long run, if no set of this size has gained.

        On a long line, many stations are near the peak, and no short run lowers them all.
        """
        trials, leader = self.trials, self.trials.leader(size)
        if len(leader.tasks) == size or size not in self._trees or self.is_proved(size):
            return
        # A set that has not been looked at has no bound of its own yet.
        known = (each for each in self._contenders(size) if each.runs)
        trials.search(nsmallest(1, known, key=lambda each: each.bound), settings, leader.objective)

    def _to_beat(self, size: int) -> float:
        """A single task is of interest even as a runner-up."""
        if size > 1:
            return self.trials.leader(size).objective
        last_ranked = self.trials.of_size(1)[RANKED_TASKS - 1 : RANKED_TASKS]
        return min(trial.objective for trial in (self.trials[()], *last_ranked))

    def _contenders(self, size: int) -> list[Trial]:
        """Those that may have a line to beat the others, the best first."""
        trials, to_beat = self.trials, self._to_beat(size)
        smaller = (leaf for leaf in self._trees[size].leaves if len(leaf.tasks) < size)
        undecided = [
            trial
            for trial in (*trials.of_size(size), *smaller)
            if trials.is_under(max(trial.bound, self._floor), min(trial.objective, to_beat))
        ]
        return sorted(undecided, key=lambda trial: (trial.objective, trial.bound))

    def _has_open_sets(self, size: int) -> bool:
        bound = max(self._floor, self._trees[size].open_bound)
        return self.trials.is_under(bound, self._to_beat(size))

    def _is_over(self, size: int) -> bool:
        if size > 1:
            return self.is_proved(size)
        return self._has_all_singles or not (self._has_open_sets(1) or self._contenders(1))

    def _scout(self, size: int, settings: Settings) -> None:
        """Gives new sets a short run: those with the lowest bounds, and the proposed ones."""
        trials, tree, tried = self.trials, self._trees[size], set[Trial]()
        rounds = min(_SCOUTING_ROUNDS, settings.iterations or _SCOUTING_ROUNDS)
        # A repeatable run must not depend on the threads.
        count = _BATCH if settings.iterations else max(_BATCH, 3 * settings.thread_count)
        batches = settings.iterations

        def is_new(trial: Trial) -> bool:
            may_win = trials.is_under(trial.bound, min(trial.objective, self._to_beat(size)))
            return may_win and not trial.runs and trial not in tried

        while batches != 0 and settings.seconds_left() != 0 and self._has_open_sets(size):
            proposed = map(trials.__getitem__, self.proposals.sets(size))
            batch = list(islice(filter(is_new, proposed), count * 2 // 3))
            tried.update(batch)
            for _ in range(_STEPS_FOR_BATCH * count // _BATCH):
                if len(batch) == count or settings.seconds_left() == 0:
                    break
                if self._has_open_sets(size) and (leaf := tree.step()) and is_new(leaf):
                    batch.append(leaf)
                    tried.add(leaf)
            trials.search(batch, replace(settings, iterations=rounds), self._to_beat(size))
            self.report()
            batches = batches and batches - 1

    def _field(self, size: int, most: int) -> list[Trial]:
        """Returns the best contenders, and a few with low bounds that have had little search.

        A set that needs quite another line shows nothing in a short run.
        """
        best = self._contenders(size)
        promising = sorted(best, key=lambda trial: (trial.runs, trial.bound))
        return list(dict.fromkeys([*best[: most - most // 3], *promising]))[:most]

    def _halve(self, size: int, settings: Settings) -> None:
        trials, most = self.trials, _FIELD
        while settings.seconds_left() != 0 and (field := self._field(size, most)):
            stage = settings.for_share(1 / max(1, (len(field) - 1).bit_length()))
            if iterations := settings.iterations:
                if len(field) <= 2:
                    break
                rounds = max(_SCOUTING_ROUNDS, 2 * iterations // len(field))
                stage = replace(stage, iterations=min(iterations, rounds))
            trials.search(field, stage, self._to_beat(size), is_shared=True)
            most = max(2, len(field) // 2)
        # Without a clock, full runs go on for as long as they end in proofs.
        while settings.iterations and (field := self._contenders(size)[:2]):
            trials.search(field, settings, self._to_beat(size), is_shared=True)
            if not set(field).isdisjoint(self._contenders(size)):
                break
