"""The steps in which a two-sided line differs from a straight one."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from ergobalance.base import rust
from ergobalance.base.exact import show
from ergobalance.base.finding import Finding
from ergobalance.features.feature import Section, StationColumn
from ergobalance.features.groups import Groups
from ergobalance.features.layouts.layout import CoreLayout, Layout
from ergobalance.features.layouts.two_sided import check, schedule, today
from ergobalance.features.layouts.two_sided.schedule import BOTH, needed_side
from ergobalance.features.scaled import Load, ScaledProblem, divide_up
from ergobalance.features.trials import Trials
from ergobalance.model.line import SIDES, Line, Workplace
from ergobalance.model.result import Remedy, Result

# As in `Station.label`.
_WITH_SIDE = re.compile(r"(\d+(?=[LR])|.+(?= )) ?([LR])")


class TwoSided(Layout):
    """A line whose stations are positions, each with a left and a right operator."""

    fields = ("layout", "operators", "side", "crew", "station_side", "station_start")
    flag = "--layout two-sided"
    station_noun = "position"
    workplaces_in_station = 2
    caps_operators = True
    chart = "time_chart"
    workbook_note = "Clear the station_start column to have the times worked out again."
    seconds_for_each_task = 35e-6

    def today(self, operators: int | None = None) -> Line:
        problem = self.problem

        def work_out() -> Line:
            straight = Layout(problem)
            return today.todays_line(problem, straight.workplaces(straight.today()))

        limits = problem.cycle_time, problem.operators, problem.reliability, problem.station_names
        return problem.exact.remembered("today's sides", limits, work_out)

    def arranged(self, line: Line, stations: Collection[int]) -> Line:
        positions = Layout(self.problem).workplaces(line)
        changed = [position for position in positions if position.number in stations]
        return today.rescheduled(self.problem, line, changed)

    def guessed_tasks(self) -> Sequence[str]:
        return today.tasks_without_side(self.problem)

    def station_and_side(self, label: object) -> tuple[object, str | None]:
        if label not in self.problem.station_names and (parts := _WITH_SIDE.fullmatch(str(label))):
            return parts[1], parts[2]
        return label, None

    def workplaces(self, line: Line, station_count: int | None = None) -> list[Workplace]:
        """An operator without work has none, but a position without work has an empty one."""
        problem, count = self.problem, station_count or line.last_station

        def work_out() -> list[Workplace]:
            positions = Layout(problem).workplaces(line, count)
            return schedule.operators_workplaces(problem, line, positions)

        # The check and the scoring of one line both ask for them.
        key = dict(line.assignment), line.sides, line.starts, count, problem.station_names
        return list(problem.exact.remembered("two-sided workplaces", key, work_out))

    def ends(self, workplaces: Sequence[Workplace], times: Sequence[Decimal]) -> list[Decimal]:
        return schedule.ends(self.problem, workplaces, times) or super().ends(workplaces, times)

    def broken(self, line: Line, workplaces: Sequence[Workplace]) -> Iterator[Finding]:
        yield from super().broken(line, workplaces)
        yield from check.broken_sides(self.problem, line, workplaces)
        yield from dict.fromkeys(check.broken_times(self.problem, line, workplaces))

    def for_core(self, scaled: ScaledProblem) -> CoreLayout:
        return rust.TwoSided(
            needed_sides="".join(map(needed_side, self.problem.tasks)),
            todays_sides="".join(map(schedule.todays_side, self.problem.tasks)),
            most_operators=self.most_people(scaled.count),
        )

    def from_core(self, groups: Groups, line: rust.Line) -> Line:
        assignment, sides = super().from_core(groups, line).assignment, line.sides
        tasks = zip(self.problem.tasks, sides, strict=True)
        return Line(
            assignment,
            sides={task.id: side for task, side in tasks if side != BOTH},
            starts=schedule.start_times(
                self.problem, line.order, assignment, dict(enumerate(sides))
            ),
        )

    def to_core(self, groups: Groups, line: Line) -> rust.Line:
        tasks = self.problem.tasks

        def start(task: int) -> tuple[float, bool]:
            """A task that takes no time comes before one that starts with it."""
            return line.starts[tasks[task].id], tasks[task].time > 0

        return rust.Line(
            station_of=[line.assignment[task.id] - 1 for task in tasks],
            sides="".join(BOTH if task.crew == 2 else line.sides[task.id] for task in tasks),
            order=sorted(self.problem.exact.order, key=start),
        )

    def cutting_order(self, groups: Groups, line: rust.Line) -> Sequence[int]:
        return line.order

    def most_people(self, count: int) -> int:
        return min(self.problem.operators or 2 * count, 2 * count)

    def causes(self, scaled: ScaledProblem) -> Iterator[str]:
        people = self.most_people(scaled.count)
        if people < scaled.stations <= len(scaled.times):
            yield f"{people} operators cannot staff {scaled.stations} positions."

    def overflows(self, scaled: ScaledProblem, load: Load) -> Iterator[str]:
        """A task for two counts for each side."""
        room, people = load.room_for(1), self.most_people(scaled.count)
        limit = f"the {load.limit_name} at {show(load.limit)}"
        by_side = Counter[str]()
        for task, steps in zip(self.problem.tasks, load.steps, strict=True):
            by_side[needed_side(task)] += steps
        if (whole := by_side.total() + by_side[BOTH]) > room * people:
            needed = divide_up(whole, room)
            yield (
                f"The operators' tasks add up to {load.amount(whole)}, which is too much for "
                f"{people} operators with {limit}. You need at least {needed} operators in "
                f"{divide_up(needed, 2)} positions."
            )
        for side in SIDES:
            if (steps := by_side[side] + by_side[BOTH]) > room * scaled.stations:
                yield (
                    f"The tasks that need side {side} add up to {load.amount(steps)}, which is too "
                    f"much for {scaled.stations} positions with {limit}. You need at least "
                    f"{divide_up(steps, room)}."
                )

    def limits_in_words(self) -> list[str]:
        return [f"--operators {self.problem.operators}"] if self.problem.operators else []

    def remedies(self, trials: Trials) -> Iterator[Remedy]:
        yield from super().remedies(trials)
        if trials.is_sizing or not self.problem.operators:
            return
        if line := trials.line_with_fewest_people(replace(self.problem, operators=None)):
            people = len(self.workplaces(line))
            if trials.holds(replace(self.problem, operators=people), line):
                yield Remedy("operators", people, f"--operators {people} gives a line.")

    def line_warnings(self, result: Result) -> Iterator[Finding]:
        before = result.before
        if before and not result.is_comparison and result.operators > before.operators:
            warning = Finding(
                "more_people_than_today",
                "This line takes {operators} people, and today's takes {today}.",
                operators=result.operators,
                today=before.operators,
            )
            is_capped = self.problem.operators is not None
            yield warning if is_capped else warning.within("{finding} --operators sets a cap.")

    def assumptions(self) -> Iterator[str]:
        each_operators = (
            "Times, risks and areas are each operator's. A task for a crew of two counts in full "
            "for both."
        )
        if self.problem.reliability is None:
            yield each_operators
        else:
            yield (
                f"{each_operators} Waiting counts as a fixed time, so a delay on one side can make "
                "the other overrun more often than shown."
            )

    def section(self, result: Result) -> Section:
        people, least, proofs = str(result.operators), result.operators_lower_bound, []
        if least == result.operators:
            people += " (the fewest in these positions)"
            proofs = ["No line of these positions has fewer operators."]
        elif least:
            people += f" (not proved: {least} may be enough)"
            proofs = [f"{least} operators may be enough in these positions: this is not proved."]
        waiting = [station.waiting for station in result.stations]
        return Section(
            facts={"Layout": "two-sided", "Positions": str(result.count), "Operators": people},
            proofs=proofs,
            columns=[StationColumn("Waiting", "Waiting", waiting, self.problem.time_unit)],
        )
