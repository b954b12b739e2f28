"""What is known of each set of tasks, and the searches that add to it, on all threads."""

import math
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

from ergobalance.model.options import Options
from ergobalance.model.redesign import Redesigns
from ergobalance.model.result import Progress
from ergobalance.questions.redesigning.variants import Found, Placing, Variant
from ergobalance.solvers.settings import Settings

Tasks = tuple[int, ...]
"""The positions of the tasks that are redesigned, in rising order."""

_MOST_TASKS_TO_START_AFRESH = 300
_SECONDS_BETWEEN_REPORTS = 0.05
_TASKS_IN_MEMORY = 40_000
"""Each variant holds a whole problem, so only those that were used last are kept."""


class Best(NamedTuple):
    """A valid line, and its objective."""

    objective: float = math.inf
    placing: Placing | None = None


@dataclass(eq=False)
class Trial:
    """One set of tasks."""

    tasks: Tasks
    best: Best = field(default_factory=Best)
    bound: float = 0
    """It is infinite once there is known to be no line."""
    runs: int = 0
    iterations: int = 0

    @property
    def objective(self) -> float:
        """That of its best line, or infinite."""
        return self.best.objective


class Trials:
    """All the sets that have been tried. A line that is good for one is offered to others."""

    def __init__(self, real: Variant, redesigns: Redesigns, report: Callable[[], None]) -> None:
        """`report` is called now and then on the caller's thread, and may raise to end a search."""
        self.real, self.redesigns, self.report = real, redesigns, report
        size = len(real.problem.tasks)
        self.variant = lru_cache(max(16, _TASKS_IN_MEMORY // size))(self._variant)
        self.by_size: dict[int, dict[Tasks, Trial]] = {}
        self._leaders = {0: self[()]}
        self._is_stopping = False
        self.spare_line: Placing | None = None
        """A line to go by for as long as no set has one."""
        problem, scale = real.problem, real.instance().scales["risk"]
        is_rounded = bool(problem.indices or problem.parallel)
        steps = 4 * len(problem.factors) if is_rounded else 0
        self._tolerance = float(steps * scale.step + size * scale.error)

    def _variant(self, tasks: Tasks) -> Variant:
        return self.real.of(self.redesigns.problem(tasks)) if tasks else self.real

    def __getitem__(self, tasks: Tasks) -> Trial:
        known = self.by_size.setdefault(len(tasks), {})
        return known.get(tasks) or known.setdefault(tasks, Trial(tasks))

    def get(self, tasks: Tasks) -> Trial | None:
        """Returns a set's trial, if it has one yet."""
        return self.by_size.get(len(tasks), {}).get(tasks)

    def of_size(self, size: int) -> list[Trial]:
        """Returns the trials of so many tasks, the best first."""
        known = self.by_size.get(size, {}).values()
        return sorted(known, key=lambda trial: (trial.objective, trial.bound))

    @property
    def iterations(self) -> int:
        """Those of all searches together."""
        return sum(trial.iterations for each in self.by_size.values() for trial in each.values())

    def is_under(self, value: float, other: float) -> bool:
        """Tells whether one objective or bound is lower than another, beyond all rounding."""
        return value * (1 + 1e-13) + self._tolerance < other

    def leader(self, most: int) -> Trial:
        """Returns the best set of up to so many tasks. Among equals it has the fewest."""
        best = self._leaders[0]
        for size, trial in sorted(self._leaders.items()):
            if size <= most and self.is_under(trial.objective, best.objective):
                best = trial
        return best

    # Lines

    def offer(self, trial: Trial, placings: Iterable[Placing | None]) -> bool:
        """Gives a set the best of these lines that is valid for it. Tells whether it gained."""
        variant = self.variant(trial.tasks)
        if math.isinf(variant.combined(variant.floors)):
            return False
        offers = [Best(variant.objective(each), each) for each in dict.fromkeys(placings) if each]
        better = (each for each in offers if each.objective < trial.objective)
        for offer in sorted(better, key=lambda each: each.objective):
            if offer.placing and variant.allows(offer.placing):
                trial.best = offer
                if self.real.has_one_line:
                    trial.bound = offer.objective
                return True
        return False

    def take(self, trial: Trial, found: Found) -> None:
        """Adds what a search of this set has found."""
        if found.placing:
            objective = self.variant(trial.tasks).objective(found.placing)
            if objective <= trial.objective:
                trial.best = Best(objective, found.placing)
        trial.bound = max(trial.bound, found.bound)
        trial.runs += 1
        trial.iterations += found.iterations

    def share(self, trial: Trial) -> None:
        """Offers a set's line to smaller sets, so that no task gets the credit for mere luck."""
        leader = self._leaders.get(len(trial.tasks))
        if not leader or leader is trial or self.is_under(trial.objective, leader.objective):
            self._leaders[len(trial.tasks)] = leader = trial
        if not (trial.tasks and trial.best.placing):
            return
        self.offer(self[()], [trial.best.placing])
        for tasks in subsets(trial.tasks) if leader is trial else ():
            if self.offer(self[tasks], [trial.best.placing]):
                self.share(self[tasks])

    def known_lines(self, trial: Trial) -> list[Placing | None]:
        """Returns the lines that are likeliest to be good for a set."""
        smaller = filter(None, map(self.get, subsets(trial.tasks)))
        lines = (each.best.placing for each in (*smaller, *self._leaders.values()))
        return [*lines, self.spare_line]

    # Searches

    def search(
        self, batch: Sequence[Trial], settings: Settings, to_beat: float, is_shared: bool = False
    ) -> None:
        """Searches each set that may beat a value. If `is_shared`, each gets an equal time.

        The lines to start from are chosen first, so the threads cannot change the outcome.
        """
        if not batch:
            return
        workers = min(settings.thread_count, len(batch))
        left, turns = settings.seconds_left(), math.ceil(len(batch) / workers)
        seconds = left / turns if is_shared and left is not None else math.inf
        options = settings.options.copy()
        options.update({"method": "auto", "progress": self._heed_stop, "keep_iterations": False})
        options["threads"] = settings.thread_count // workers
        own = replace(settings, options=options)
        starts = list(map(self.known_lines, batch))
        earlier = [trial.objective for trial in batch]
        self._is_stopping = False
        pool = ThreadPoolExecutor(workers)
        try:
            jobs = [
                pool.submit(self._search, trial, lines, own, seconds, to_beat)
                for trial, lines in zip(batch, starts, strict=True)
            ]
            while wait(jobs, _SECONDS_BETWEEN_REPORTS).not_done:
                self.report()
            for job in jobs:
                job.result()
        finally:
            self._is_stopping = True
            pool.shutdown(cancel_futures=True)
            gained = (
                each for each, old in zip(batch, earlier, strict=True) if each.objective < old
            )
            for trial in sorted(gained, key=lambda each: each.objective):
                self.share(trial)
        self.report()

    def search_afresh(self, trial: Trial, settings: Settings) -> None:
        """Searches a set with a new seed and no line to start from."""
        seed = (settings.seed + trial.runs) % 2**64
        found = self._watched_search(self.variant(trial.tasks), settings, seed)
        self.take(trial, found)
        self.share(trial)

    def bound_of(self, variant: Variant, settings: Settings) -> float:
        """Returns the bound from a search of a variant that is no set's, and keeps its line."""
        found = self._watched_search(variant, settings, settings.seed)
        self.spare_line = found.placing
        return found.bound

    def _watched_search(self, variant: Variant, settings: Settings, seed: int) -> Found:
        def report(_: Progress) -> None:
            self.report()

        options: Options = {**settings.options, "method": "auto", "progress": report, "seed": seed}
        found = variant.search(replace(settings, options=options), None)
        if found.is_interrupted:
            raise KeyboardInterrupt
        return found

    def _heed_stop(self, _: Progress) -> None:
        if self._is_stopping:
            raise KeyboardInterrupt

    def _search(
        self,
        trial: Trial,
        lines: Sequence[Placing | None],
        settings: Settings,
        seconds: float,
        to_beat: float,
    ) -> None:
        if self._is_stopping or settings.seconds_left() == 0:
            return
        if settings.time_limit is not None:
            limit = min(settings.time_limit, settings.elapsed() + seconds)
            settings = replace(settings, time_limit=limit)
        variant = self.variant(trial.tasks)
        trial.bound = max(trial.bound, variant.combined(variant.floors))
        if not self.is_under(trial.bound, to_beat):
            return
        self.offer(trial, lines)
        if not trial.best.placing:
            self.offer(trial, [variant.todays_placing()])
        if self.is_under(trial.bound, trial.objective):
            # The same seed would only repeat the start of the run before.
            seed = (settings.seed + trial.runs) % 2**64
            settings = replace(settings, options={**settings.options, "seed": seed})
            start = None if self._starts_afresh(trial) else trial.best.placing
            self.take(trial, variant.search(settings, start))

    def _starts_afresh(self, trial: Trial) -> bool:
        """With indices, a search seldom leaves the kind of line that it starts from."""
        problem = self.real.problem
        is_quick = len(problem.tasks) <= _MOST_TASKS_TO_START_AFRESH
        return bool(problem.indices) and is_quick and trial.runs % 2 == 1


def subsets(tasks: Tasks) -> list[Tasks]:
    """Returns the sets that lack one of these tasks."""
    return [tasks[:at] + tasks[at + 1 :] for at in range(len(tasks))]


def joined(tasks: Tasks, *others: int) -> Tasks:
    """Returns a set with further tasks."""
    return tuple(sorted({*tasks, *others}))
