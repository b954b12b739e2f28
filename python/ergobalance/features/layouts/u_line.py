"""A U-shaped line: the product passes the entry legs of stations 1 to m, then the exit legs m to 1.

A station's two legs share one operator and one cycle. The solvers give each task only its station.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from ergobalance.base import rust
from ergobalance.base.finding import Finding
from ergobalance.base.precedence import neighbours
from ergobalance.base.text import counted
from ergobalance.features.feature import Section
from ergobalance.features.groups import Groups
from ergobalance.features.layouts.layout import CoreLayout, Layout
from ergobalance.features.scaled import ScaledProblem
from ergobalance.model.line import ENTRY, EXIT, Line, Workplace
from ergobalance.model.result import Result


class ULine(Layout):
    """A line whose stations each have an entry leg and an exit leg."""

    fields = ("layout", "station_leg")
    flag = "--layout u"
    is_one_way = False
    chart = "u_plan"
    workbook_note = "Clear the station_leg column to have the legs worked out again."
    seconds_for_each_task = 12e-6

    def today(self, operators: int | None = None) -> Line:
        line = super().today()
        given = {task.id: task.station_leg for task in self.problem.tasks if task.station_leg}
        return replace(line, legs=self._legs(line.assignment, given=given, preferred={}))

    def arranged(self, line: Line, stations: Collection[int]) -> Line:
        return replace(line, legs=self._legs(line.assignment, given={}, preferred=line.legs))

    def workplaces(self, line: Line, station_count: int | None = None) -> list[Workplace]:
        def is_on_exit(task: int) -> bool:
            return line.legs.get(self.problem.tasks[task].id) == EXIT

        stations = super().workplaces(line, station_count)
        return [each._replace(tasks=sorted(each.tasks, key=is_on_exit)) for each in stations]

    def broken(self, line: Line, workplaces: Sequence[Workplace]) -> Iterator[Finding]:
        problem, assignment, by_id = self.problem, line.assignment, self.problem.exact.by_id
        numbers = [workplace.number for workplace in workplaces]
        route = [(number, ENTRY) for number in numbers]
        route += [(number, EXIT) for number in reversed(numbers)]
        step_of = {place: step for step, place in enumerate(route)}
        steps = {
            task: step_of.get((station, line.legs.get(task, "")))
            for task, station in assignment.items()
        }

        def later_predecessors(task: str, step: int) -> list[str]:
            return [each for each in by_id[task].predecessors if (steps.get(each) or 0) > step]

        def where(task: str) -> str:
            station = problem.station_name(assignment[task])
            return f"{task} (station {station}, {line.legs[task]} leg)"

        for task in (task.id for task in problem.tasks if task.id in assignment):
            if (step := steps[task]) is None:
                yield Finding(
                    "no_leg", "Task {tasks} is on neither leg of its station.", tasks=[task]
                )
                continue
            for before in later_predecessors(task, step):
                finding = Finding(
                    "precedence_on_u",
                    "Task {task} comes before its predecessor {predecessor}.",
                    tasks=[task, before],
                    stations=[assignment[task], assignment[before]],
                    task=where(task),
                    predecessor=where(before),
                )
                # These keep the predecessor from its own entry leg.
                obstacles = later_predecessors(before, step_of[assignment[before], ENTRY])
                if obstacles and not by_id[before].station_leg:
                    finding = finding.within(
                        "{finding} No U allows this order: {tasks[1]} must itself follow {cause}.",
                        cause=where(obstacles[0]),
                    )
                yield finding

    def for_core(self, scaled: ScaledProblem) -> CoreLayout:
        return rust.ULine()

    def from_core(self, groups: Groups, line: rust.Line) -> Line:
        """A task that stays in its station keeps today's leg where it can."""
        placed = super().from_core(groups, line)
        today = self.today().legs if self.problem.exact.having("station") else {}
        staying = (
            task for task in self.problem.tasks if task.station == placed.assignment[task.id]
        )
        preferred = {task.id: today[task.id] for task in staying}
        return replace(placed, legs=self._legs(placed.assignment, given={}, preferred=preferred))

    def cutting_order(self, groups: Groups, line: rust.Line) -> Sequence[int]:
        tasks, order = self.problem.tasks, self.problem.exact.order
        legs = self.from_core(groups, line).legs
        entries = [task for task in order if legs[tasks[task].id] == ENTRY]
        return entries + [task for task in reversed(order) if legs[tasks[task].id] == EXIT]

    def _legs(
        self, assignment: Mapping[str, int], given: Mapping[str, str], preferred: Mapping[str, str]
    ) -> dict[str, str]:
        """Legs that keep the links, if any do. A task is on its entry leg by default."""
        ids = [task.id for task in self.problem.tasks]
        order = [task for task in self.problem.exact.order if ids[task] in assignment]
        predecessors, successors = neighbours(len(ids), self.problem.exact.arcs)
        # Steps count the legs along the product's way, so an exit leg's is `end` less its station.
        end = 2 * max(assignment.values(), default=0) + 1
        latest_step, step, legs = [end] * len(ids), [0] * len(ids), {}
        for task in reversed(order):
            station = assignment[ids[task]]
            limit = min((latest_step[after] for after in successors[task]), default=end)
            latest_step[task] = end - station if end - station <= limit else station
        for task in order:
            station = assignment[ids[task]]
            is_forced = any(step[before] > station for before in predecessors[task])
            is_wanted = preferred.get(ids[task]) == EXIT and latest_step[task] > station
            legs[ids[task]] = given.get(ids[task]) or (EXIT if is_forced or is_wanted else ENTRY)
            step[task] = station if legs[ids[task]] == ENTRY else end - station
        return legs

    def assumptions(self) -> list[str]:
        return [
            "On a U, an operator works on both legs of a station. Walking and turning between them "
            "are in neither the times nor the risks."
        ]

    def size_in_words(self, result: Result) -> str:
        return f"{super().size_in_words(result)} on a U"

    def section(self, result: Result) -> Section:
        on_both = sum(len(set(station.legs.values())) > 1 for station in result.stations)
        stations = counted(result.count, "station")
        return Section(
            facts={"Layout": f"U-shaped, with work on both legs in {on_both} of {stations}"}
        )
