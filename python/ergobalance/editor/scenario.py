"""A draft with its figures, and with what the library must be given to search on from it."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from ergobalance.base.errors import InputError
from ergobalance.base.finding import Finding
from ergobalance.editor.draft import Draft
from ergobalance.editor.floor import Floor
from ergobalance.evaluation.checker import broken_rules
from ergobalance.features import layout_of
from ergobalance.model.closure import ClosedProblem
from ergobalance.model.line import Line
from ergobalance.model.options import Objective, Options, checked
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result
from ergobalance.model.task import Task
from ergobalance.questions.checking import check, with_before
from ergobalance.questions.comparing import differences


class Scenario:
    """One draft of a floor. It never changes, so any thread may read it."""

    def __init__(self, floor: Floor, draft: Draft) -> None:
        self.floor, self.draft = floor, draft
        self.whole, self.problem = floor.planned(draft)
        """With all the stations, and with only the open ones. See `Floor.planned`."""
        self.layout = layout_of(self.problem)
        self.objective: Objective = draft.search.get("objective", "mean")
        self.count = draft.stations - len(draft.closed)
        """The number of open stations."""

    @cached_property
    def line(self) -> Line:
        """The draft's line without those who are absent, whose stations the draft keeps."""
        present = {person.name for person in self.problem.present}
        people = [name if name in present else None for name in self.draft.line.people]
        return replace(self.draft.line, people=tuple(people))

    @cached_property
    def placed(self) -> Problem:
        """The problem that has this line as today's, as the saved workbook will."""
        problem, line = self.problem, self.line
        if isinstance(problem, ClosedProblem):
            problem = problem.detached()
        station_of = {name: number for number, name in enumerate(line.people, start=1)}
        return replace(
            problem,
            tasks=[_placed(task, line) for task in problem.tasks],
            people=[replace(each, station=station_of.get(each.name)) for each in problem.people],
            station_operators=line.operators,
            order=line.sequence,
            stations=None,
            today_cycle=None,
            keep_people=False,
        )

    @cached_property
    def checked(self) -> Result:
        """What `check` gives for this line."""
        return check(self.placed, objective=self.objective)

    @cached_property
    def result(self) -> Result:
        """The same, beside the line on the floor."""
        today = self.floor.today(self.objective)
        return with_before(self.checked, today) if today else self.checked

    def for_saving(self) -> Result:
        """Returns the `result` with a warning of each change beside the moves, as `compare` has."""
        result = self.result
        if not result.before:
            return result
        others = differences(result.before.problem, result.problem)
        return replace(result, warnings=(*others, *result.warnings))

    # The search

    @cached_property
    def solve_options(self) -> dict[str, Any]:
        """The options under which `solve` keeps the draft's stations, given the `whole` problem."""
        options, draft, people = dict(self.draft.search), self.draft, len(self.whole.present)
        closes_any = options.get("close")
        options["close"] = [*map(self.whole.station_name, draft.closed), *(closes_any or ())]
        # Then the search closes a station by itself.
        lacks_people = 0 < people < draft.stations <= self.floor.size
        if self.layout.shares_stations:
            if not (options.get("operators") or closes_any):
                options["operators"] = sum(draft.line.operators)
        elif not (options["close"] or lacks_people):
            options["stations"] = draft.stations
        return options

    @cached_property
    def _rule_options(self) -> Options:
        return checked({name: self.draft.search.get(name) for name in ("max_moves", "no_worse")})

    def broken_by(self, line: Line) -> list[Finding]:
        """Returns the rules that a line breaks, with those that compare it with the floor's."""
        return broken_rules(self.problem, line, self._rule_options)

    @cached_property
    def broken(self) -> list[Finding]:
        """What `broken_by` gives for its own line."""
        return self.broken_by(self.line)

    @cached_property
    def task_categories(self) -> Sequence[float]:
        """Each task's highest category, at its standard time."""
        return self.problem.worst_categories

    # For edits

    def task(self, task_id: str) -> Task:
        """Returns a task of the `whole` problem."""
        if task_id not in self.whole.exact.by_id:
            raise InputError(f"There is no task {task_id}.")
        return self.whole.exact.by_id[task_id]

    def among_all(self, station: int) -> int:
        """Returns the number that an open station has when the closed ones count too."""
        if not 1 <= station <= self.count:
            raise InputError(f"There is no station {station}: the line has {self.count}.")
        return self.draft.open_stations[station - 1]

    def with_move(self, line: Line, task: str, station: int, side: str | None) -> Line:
        """Returns a line with a task in another place. Without a side, one is worked out."""
        sides = {each: at for each, at in line.sides.items() if each != task}
        if side and self.layout.workplaces_in_station > 1 and self.task(task).crew != 2:
            sides[task] = side
        moved = replace(line, assignment={**line.assignment, task: station}, sides=sides)
        return self.layout.arranged(moved, {line.assignment[task], station})

    def arranged(self, stations: Collection[int] | None = None) -> Draft:
        """Returns the draft with the order of work made anew in these stations, or in all."""
        line = self.layout.arranged(self.draft.line, stations or range(1, self.count + 1))
        return replace(self.draft, line=line)

    def with_line_of(self, found: Result) -> Draft:
        """Returns the draft with the line and the closed stations that a search has found."""
        numbers = range(1, self.floor.size + 1)
        closed = tuple(each for each in numbers if self.whole.station_name(each) in found.closed)
        line = Line.of(found.stations, found.sequence)
        if not self.layout.shares_stations:
            line = replace(line, operators=())
        # The line now holds what these asked for.
        search = {
            name: value
            for name, value in self.draft.search.items()
            if name not in ("close", "operators")
        }
        stations = line.last_station + len(closed)
        return replace(self.draft, line=line, stations=stations, closed=closed, search=search)


def _placed(task: Task, line: Line) -> Task:
    place: dict[str, Any] = {
        "station": line.assignment[task.id],
        "station_leg": line.legs.get(task.id),
        "station_side": line.sides.get(task.id),
        "station_start": line.starts.get(task.id),
    }
    is_there = all(getattr(task, name) == value for name, value in place.items())
    return task if is_there else replace(task, **place)
