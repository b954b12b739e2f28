"""The jobs that the log lacks."""

from collections import Counter, deque
from collections.abc import Sequence

from ergobalance.experiments.batching.log import Log
from ergobalance.experiments.batching.runs import Run
from ergobalance.experiments.batching.work import Job, Record

_MOST_AT_ONCE = 16


class Backlog:
    """The jobs that are still to do. A split run's join waits for the last of its parts."""

    def __init__(self, runs: Sequence[Run], log: Log) -> None:
        self.runs, self.log = runs, log
        self.waiting: deque[Job] = deque()
        self.errors: dict[str, str] = {}
        """By the run's key."""
        self.total = self.left = 0
        self._parts_left: Counter[str] = Counter()
        for run in runs:
            self.total += 1 + len(run.ranges)
            if fault := run.fault or run.input.fault:
                self.errors[run.key] = fault
            elif run.key not in log.records:
                parts = (Job(run, iterations) for iterations in run.ranges)
                missing = [part for part in parts if part.key not in log.records]
                self._parts_left[run.key] = len(missing)
                self.waiting += missing or [self._whole(run)]
                self.left += 1 + len(missing)

    def _whole(self, run: Run) -> Job:
        return Job(
            run, parts=[self.log.records[run.part_key(iterations)] for iterations in run.ranges]
        )

    def take(self, most: int) -> list[Job]:
        """Removes and returns one or more jobs. All are of one file, which then travels once."""
        jobs = [self.waiting.popleft()]
        while self.waiting and len(jobs) < min(most, _MOST_AT_ONCE):
            if self.waiting[0].run.input != jobs[0].run.input:
                break
            jobs.append(self.waiting.popleft())
        return jobs

    def settle(self, jobs: Sequence[Job], outcomes: Sequence[Record | str]) -> None:
        """Logs the outcomes of the first jobs, and takes the others back."""
        self.log.append([outcome for outcome in outcomes if not isinstance(outcome, str)])
        self.left -= len(outcomes)
        self.waiting.extendleft(reversed(jobs[len(outcomes) :]))
        for job, outcome in zip(jobs, outcomes, strict=False):
            if isinstance(outcome, str):
                self.errors[job.run.key] = outcome
            elif job.iterations is not None:
                self._parts_left[job.run.key] -= 1
                if not self._parts_left[job.run.key]:
                    self.waiting.appendleft(self._whole(job.run))
