"""From the best sets to checked rows. Each winner gets a whole solve, with its fewest moves."""

import math
from dataclasses import replace

from ergobalance.base.finding import Finding
from ergobalance.evaluation.checker import input_warnings
from ergobalance.model.options import Options
from ergobalance.model.priorities import Priority
from ergobalance.model.redesign import detached
from ergobalance.model.result import Interrupted, Progress, Result, Status
from ergobalance.questions.redesigning.ranking import gain_of
from ergobalance.questions.redesigning.search import Search
from ergobalance.questions.redesigning.trials import Trial
from ergobalance.solvers.settings import Settings

_SHARE_FOR_SECOND_THOUGHTS = 0.25
"""Of one winner's time. A later line can be good for an earlier set too."""
_SHARE_FOR_CHALLENGE = 0.75
_LEAST_ROWS = 3
"""So many are sought on the lines that there are, even when no time is left."""


class Rows:
    """The results of the sets that lead."""

    def __init__(self, search: Search) -> None:
        self._search, self._trials, self.is_interrupted = search, search.trials, False
        self._results: dict[Trial, tuple[float, Result]] = {}
        """Each with the objective that its set had just after it."""

    def solve(self, settings: Settings) -> None:
        """Solves the leaders in turn, until each has a result with its best line."""
        search = self._search
        for size in range(search.most + 1):
            later = range(size + 1, search.most + 1)
            to_come = sum(not search.is_proved(each) or self._is_new(each) for each in later)
            stage = settings.for_share(1 / (1 + to_come + _SHARE_FOR_SECOND_THOUGHTS))
            try:
                if not self.is_interrupted:
                    search.challenge(size, stage.for_share(_SHARE_FOR_CHALLENGE))
                if self._is_pending(leader := self._trials.leader(size)):
                    self._solve(leader, stage)
            except KeyboardInterrupt:
                self.is_interrupted = True
        sizes = range(search.most + 1)
        while pending := [*filter(self._is_pending, map(self._trials.leader, sizes))]:
            try:
                self._solve(pending[0], settings.for_share(1 / (len(set(pending)) + 1)))
            except KeyboardInterrupt:
                self.is_interrupted = True

    def _is_new(self, size: int) -> bool:
        return len(self._trials.leader(size).tasks) == size

    def _is_pending(self, trial: Trial) -> bool:
        return trial not in self._results or trial.objective < self._results[trial][0]

    def _solve(self, trial: Trial, settings: Settings) -> None:
        trials, variant = self._trials, self._trials.variant(trial.tasks)

        def report(_: Progress) -> None:
            if not self.is_interrupted:
                self._search.report()

        seed = (settings.seed + trial.runs) % 2**64
        options: Options = {**settings.options, "progress": report, "seed": seed}
        if is_over := self.is_interrupted or settings.seconds_left() == 0:
            settings, options["method"] = replace(settings, time_limit=0), "auto"
        trials.offer(trial, trials.known_lines(trial))
        try:
            result = variant.solve(replace(settings, options=options), trial.best.placing)
        except Interrupted as interruption:
            result, self.is_interrupted = interruption.result, True
        trials.take(trial, variant.found_in(result))
        trials.share(trial)
        self._results[trial] = trial.objective, result
        if len(trial.tasks) < _LEAST_ROWS or not is_over:
            self._search.build_on(trial)

    def line(self, most: int) -> Result:
        """Returns the result of the best set of up to so many tasks, with the bound for all."""
        search, trial = self._search, self._trials.leader(most)
        result, bound = self._results[trial][1], search.bound(most)
        # These tell only of the last run.
        result = replace(result, trace=(), within_moves=None)
        status: Status
        if not result.stations:
            status = "infeasible" if math.isinf(bound) else "unknown"
            return replace(result, status=status, lower_bound=None if math.isinf(bound) else bound)
        status = "optimal" if search.is_proved(most) else "feasible"
        lower_bound = result.objective if status == "optimal" else bound
        result = replace(result, status=status, lower_bound=lower_bound)
        return self._supposed(result, trial) if trial.tasks else result

    def _supposed(self, result: Result, trial: Trial) -> Result:
        """The warnings about the input must be those of the real table."""
        without = self._results[self._trials[()]][1]
        real = input_warnings(self._trials.real.problem)
        supposition = Finding(
            "redesign_supposed",
            "These figures hold only once {tasks:task|tasks} {tasks} {tasks:has|have} been "
            "redesigned, with no risk left beyond {tasks:its|their} time.",
            tasks=self._ids(trial),
        )
        of_input = set(input_warnings(result.problem))
        of_line = (each for each in result.warnings if each not in of_input)
        return replace(
            result,
            warnings=tuple(dict.fromkeys([supposition, *real, *of_line])),
            problem=detached(result.problem),
            whole_problem=result.whole_problem and detached(result.whole_problem),
            before=without.before,
        )

    def _ids(self, trial: Trial) -> tuple[str, ...]:
        return tuple(self._trials.real.problem.tasks[task].id for task in trial.tasks)

    def priorities(self, most: int) -> list[Priority]:
        """Returns a row for each number of redesigns."""
        lines = [self.line(count) for count in range(self._search.most + 1)]
        lines += lines[-1:] * (most + 1 - len(lines))
        return [
            Priority(
                redesigns=count,
                tasks=self._ids(self._trials.leader(count)),
                status=line.status,
                objective=line.objective,
                lower_bound=line.lower_bound,
                gain=gain_of(line.objective, lines[0]),
                line=line if line.stations else None,
            )
            for count, line in enumerate(lines)
        ]
