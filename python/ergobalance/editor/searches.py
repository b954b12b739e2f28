"""The one search that runs at a time, and the answers of those that have ended."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import NamedTuple

from ergobalance.base.errors import InputError
from ergobalance.editor.draft import Draft
from ergobalance.editor.edits.edit import Edit
from ergobalance.editor.jobs import Job
from ergobalance.editor.optimising import optimise, seconds_for
from ergobalance.editor.studies import STUDIES, study
from ergobalance.editor.work import Work
from ergobalance.model.result import Result

OPTIMISE = "optimise"
Changing = Callable[[], AbstractContextManager[None]]


class Answer(NamedTuple):
    """A search's result, and the draft that it is about."""

    draft: Draft
    result: Result


class Searches:
    """The searches of one piece of work. Their threads change it only within `changing`."""

    def __init__(self, work: Work, changing: Changing) -> None:
        self._work, self._changing = work, changing
        self.job: Job | None = None
        self.answers: dict[str, Answer] = {}
        """The last of each kind."""

    @property
    def is_running(self) -> bool:
        """Whether a search may still change anything."""
        return self.job is not None and self.job.is_running

    def current_answer(self, kind: str) -> Result | None:
        """Returns the last answer of a kind, if the draft has not changed since."""
        answer = self.answers.get(kind)
        return answer.result if answer and answer.draft == self._work.scenario.draft else None

    def optimise(self) -> None:
        """Starts `Optimise`. However often it finds a better line, that is one step to undo."""
        work = self._work
        scenario, position = work.scenario, work.history.position

        def search(job: Job) -> Result:
            def take(found: Result) -> None:
                with self._changing():
                    if job.is_running:
                        edit = Edit("Optimise", scenario.with_line_of(found))
                        work.apply(edit, in_place_of_last=work.history.position > position)

            return optimise(scenario, job, take)

        self._start(OPTIMISE, seconds_for(scenario), search)

    def study(self, kind: str, typed: str = "") -> None:
        """Starts one of the `STUDIES`, with the one value that was typed for it."""
        if kind not in STUDIES:
            raise InputError(f"There is no question {kind}.")
        scenario = self._work.scenario
        self._start(kind, None, lambda job: study(kind, scenario, typed, job))

    def stop(self) -> None:
        """Stops any search, which keeps the best that it has found."""
        if self.job:
            self.job.stop()

    def _start(self, kind: str, seconds: float | None, search: Callable[[Job], Result]) -> None:
        def work(job: Job) -> None:
            result = search(job)
            with self._changing():
                if job.is_running:
                    self.answers[kind] = Answer(self._work.scenario.draft, result)
                    job.is_running = False

        def end() -> None:
            if job.is_running:
                with self._changing():
                    job.is_running = False

        self.answers.pop(kind, None)
        job = self.job = Job(kind, seconds, work, end)
        job.start()
