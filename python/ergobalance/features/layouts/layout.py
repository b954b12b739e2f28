"""What every layout does. Each overrides the steps in which it differs from a straight line."""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain, repeat

from ergobalance.base import rust
from ergobalance.base.exact import show, totals
from ergobalance.base.finding import Finding
from ergobalance.base.precedence import workable_order
from ergobalance.base.text import counted
from ergobalance.features.feature import Feature
from ergobalance.features.groups import Groups
from ergobalance.features.scaled import Load, ScaledProblem
from ergobalance.features.trials import Trials
from ergobalance.model.line import Line, Workplace
from ergobalance.model.result import Remedy, Result
from ergobalance.model.task import MAX_TASKS, todays_assignment

CoreLayout = rust.Straight | rust.ULine | rust.Parallel | rust.TwoSided
_FEWER_COUNTS_TRIED = 8


class Layout(Feature):
    """The shape of a line: where a task can be, and who does it."""

    flag: str | None = None
    """What asks for it. Only `auto` takes a layout that has one."""
    station_noun = "station"
    is_one_way = True
    """Whether the product passes the stations only in the order of their numbers."""
    workplaces_in_station = 1
    shares_stations = False
    """Whether several operators can take units in turn in one workplace."""
    caps_operators = False
    """Whether `operators` is a cap on the people, beside the number of stations."""
    sharing_advice = "On a straight line, --parallel lets several operators share a long task."
    """For a task that is longer than the cycle."""
    chart: str | None = None
    """The name of its own chart, in `report/charts` and among the page's templates."""
    workbook_note = ""
    """For someone who edits a saved workbook."""
    seconds_for_each_task = 0.0
    """Roughly how much longer it takes to check and score a line than on a straight one."""

    @property
    def is_used(self) -> bool:
        return True

    @property
    def has_more_people(self) -> bool:
        """Whether a line can have more people than stations."""
        return self.shares_stations or self.workplaces_in_station > 1

    @property
    def has_waiting(self) -> bool:
        """Whether an operator may have to wait for another in the same station."""
        return self.workplaces_in_station > 1

    def faults(self) -> Iterator[str]:
        for role in self.fields:
            yield from self.problem.column_errors(role)

    # Today's line

    def today(self, operators: int | None = None) -> Line:
        """Returns today's line, with what the tasks leave open worked out.

        `operators` is the number of people on it, if that is known.
        """
        assignment = todays_assignment(self.problem.tasks)
        if not self.problem.people:
            return Line(assignment)
        residents = {person.station: person.name for person in self.problem.present}
        numbers = range(1, max(assignment.values(), default=0) + 1)
        return Line(assignment, people=tuple(map(residents.get, numbers)))

    def todays_count(self) -> int:
        """Returns what `size` would count in today's line, or 0 without one."""
        placed = self.problem.exact.having("station")
        return max((task.station or 0 for _, task in placed), default=0)

    def count_of_todays_plant(self) -> int:
        """Returns today's count, with any further stations that only the station table has."""
        problem = self.problem
        of_people = max((person.station or 0 for person in problem.people), default=0)
        return max(self.todays_count() or of_people, len(problem.station_table))

    def guessed_tasks(self) -> Sequence[str]:
        """Returns the ids of the tasks whose workplace today has to be guessed."""
        return ()

    def station_and_side(self, label: object) -> tuple[object, str | None]:
        """Returns the two parts of a workplace's label that a user has given."""
        return label, None

    def arranged(self, line: Line, stations: Collection[int]) -> Line:
        """Returns a line with its legs, sides and starts mended, after these stations changed."""
        return line

    # The check

    def workplaces(self, line: Line, station_count: int | None = None) -> list[Workplace]:
        """Returns the workplaces of so many stations, or else up to the last one used.

        Tasks that are in none of those stations are left out.
        """
        problem, assignment = self.problem, line.assignment
        ids = [task.id for task in problem.tasks]
        count = line.last_station if station_count is None else station_count
        members = {number: list[int]() for number in range(1, count + 1)}
        for task in problem.exact.order:
            if (station := assignment.get(ids[task])) in members:
                members[station].append(task)
        operators = chain(line.operators, repeat(1))
        return [
            Workplace(number, problem.station_name(number), tasks, people)
            for (number, tasks), people in zip(members.items(), operators, strict=False)
        ]

    def ends(self, workplaces: Sequence[Workplace], times: Sequence[Decimal]) -> list[Decimal]:
        """Returns when each workplace would be done, if the tasks took these times."""
        return totals(times, (workplace.tasks for workplace in workplaces))

    def broken(self, line: Line, workplaces: Sequence[Workplace]) -> Iterator[Finding]:
        assignment, name = line.assignment, self.problem.station_name
        for task in self.problem.tasks:
            station = assignment.get(task.id)
            for before in task.predecessors:
                if station is not None and assignment.get(before, 0) > station:
                    yield Finding(
                        "precedence",
                        "Task {tasks[0]} (station {station}) comes before its predecessor "
                        "{tasks[1]} (station {predecessor_station}).",
                        tasks=[task.id, before],
                        stations=[station, assignment[before]],
                        station=name(station),
                        predecessor_station=name(assignment[before]),
                    )

    # For the solvers

    def for_core(self, scaled: ScaledProblem) -> CoreLayout:
        """Returns what the core needs to know of the layout."""
        return rust.Straight()

    def from_core(self, groups: Groups, line: rust.Line) -> Line:
        """Returns a solver's line in the user's terms."""
        station_of = line.station_of
        placed = zip(self.problem.tasks, groups.of_task, strict=True)
        assignment = {task.id: station_of[group] + 1 for task, group in placed}
        sequence = [self.problem.mix.products[product] for product in line.sequence]
        people = tuple(self.problem.present[person].name for person in line.people)
        return Line(assignment, operators=line.operators, sequence=tuple(sequence), people=people)

    def to_core(self, groups: Groups, line: Line) -> rust.Line:
        """Returns a valid line in the solvers' terms."""
        firsts = (self.problem.tasks[members[0]] for members in groups.members)
        number_of = {person.name: number for number, person in enumerate(self.problem.present)}
        return rust.Line(
            station_of=[line.assignment[task.id] - 1 for task in firsts],
            operators=line.operators if self.shares_stations else (),
            sequence=self.problem.mix.numbered(line.sequence) if line.sequence else (),
            people=[number_of[name] for name in line.people if name],
        )

    def cutting_order(self, groups: Groups, line: rust.Line) -> Sequence[int]:
        """Returns the groups in an order in which any station can be cut in two."""
        return workable_order(len(groups.members), groups.arcs)

    def most_people(self, count: int) -> int:
        """Returns how many people a line of this count can have."""
        return count

    def highest_count(self, scaled: ScaledProblem) -> int:
        """Returns the count of the line that has each task in a station of its own."""
        people = len(self.problem.present) or MAX_TASKS
        return min(len(scaled.times), self.problem.operators or people)

    # Where there is no line

    def overflows(self, scaled: ScaledProblem, load: Load) -> Iterator[str]:
        """Yields why the whole line cannot hold a load, where arithmetic shows that."""
        whole = sum(load.steps)
        if whole > load.room_for(load.holders):
            needed = bisect_left(range(whole), whole, key=load.room_for)
            yield (
                f"The tasks add up to {load.amount(whole)}, which is too much for {load.holders} "
                f"{load.holder_noun}s with the {load.limit_name} at {show(load.limit)}. You need "
                f"at least {needed} {load.holder_noun}s, or the {load.limit_name} at "
                f"{load.least_limit} or more."
            )

    def beyond_our_limits(self, count: int | None) -> Iterable[str]:
        """Returns errors where a limit of ergobalance may be all that rules out a line.

        `count` is that of the line, unless any would do.
        """
        return ()

    def no_order_fits(self, scaled: ScaledProblem, limits: str) -> str:
        """Returns the reason for a proof that took a search."""
        stations = f"{scaled.stations} {self.station_noun}s"
        return f"No order of the tasks fits into {stations} within {limits}."

    def remedies(self, trials: Trials) -> Iterator[Remedy]:
        problem, count = self.problem, trials.scaled.count
        if trials.is_sizing:
            return
        can_grow = self._can_be_sized and (not problem.people or len(problem.present) > count)
        trial = trials.shortest_line(problem, count + 1) if can_grow else None
        # A further operator needs a task that allows one, or a station with equipment.
        is_limited = problem.station_table or problem.operators or problem.people
        if not trial and (self.shares_stations or is_limited):
            counts = range(count - 1, 0, -1)[:_FEWER_COUNTS_TRIED]
            shorter = (trials.line_in(problem.with_count(fewer)) for fewer in counts)
            trial = next(filter(None, shorter), None)
        if trial:
            text = f"{trial.count} {problem.count_noun}s give a line."
            yield Remedy(problem.count_option, trial.count, text)

    @property
    def _can_be_sized(self) -> bool:
        return True

    # The report

    def size_in_words(self, result: Result) -> str:
        """Returns how large a line is, as in `5 stations`."""
        stations = counted(result.stations[-1].number, self.station_noun)
        if self.has_more_people:
            return f"{counted(result.operators, 'operator')} in {stations}"
        return stations
