"""Which stations may close, and what each choice makes of the problem."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

from ergobalance.base.errors import listing
from ergobalance.base.text import plural
from ergobalance.features import layout_of
from ergobalance.model.closure import ClosedProblem, Closure, closed_problem, is_stranded
from ergobalance.model.options import Options
from ergobalance.model.problem import Problem
from ergobalance.model.station_setup import equipped_stations, lists_equipment
from ergobalance.solvers.instance import Instance


@dataclass(frozen=True)
class Closures:
    """All the ways in which a call lets stations close. Stations have today's numbers."""

    whole: Problem
    options: Options
    size: int
    """The number of stations today."""
    certain: Closure
    """Those that close in any case."""
    candidates: Sequence[int]
    """Those among which the search picks."""
    picks: int
    operators: int | None = None
    """Where operators share stations: their number, if it was given."""

    @property
    def stations(self) -> int:
        """The number of stations that stay open."""
        return self.size - len(self.certain) - self.picks

    @property
    def has_choice(self) -> bool:
        """Whether there is more than one closure."""
        return 0 < self.picks < len(self.candidates)

    @cached_property
    def are_alike(self) -> bool:
        """Whether a line that is valid for one closure is valid for all, with the same figures."""
        whole = self.whole
        has_rules = whole.exact.having("fixed_station") or whole.exact.having("not_station")
        has_budget = self.options["max_moves"] is not None
        is_tied = has_rules or has_budget or whole.station_table or whole.keep_people
        return not self.has_choice or (self.has_one_count and not is_tied)

    @property
    def has_one_count(self) -> bool:
        """Whether every closure leaves as many operators."""
        if self.operators or not self._todays_operators:
            return True
        return len({self._todays_operators[number] for number in self.candidates}) <= 1

    @cached_property
    def _todays_operators(self) -> dict[int, int]:
        """By station, where operators share stations."""
        layout = layout_of(self.whole.today)
        if not layout.shares_stations:
            return {}
        counts, given = layout.today().operators, self.whole.station_operators
        # A station that has no task today has the operators that its table gives, or one.
        known = [*counts, *given[len(counts) :], *[1] * self.size][: self.size]
        return {number: count or 1 for number, count in enumerate(known, start=1)}

    # The closures

    @cached_property
    def _task_counts(self) -> Counter[int | None]:
        return Counter(task.station for task in self.whole.tasks)

    @cached_property
    def ranked(self) -> list[int]:
        """The candidates that can close at all, with the likeliest first.

        If those are too few, it is just enough others to make one closure, which has `obstacles`.
        """
        residents = {person.station for person in self.whole.present}
        work = dict.fromkeys(range(self.size + 1), 0.0)
        for task in self.whole.tasks:
            work[task.station or 0] += task.time

        def drawbacks(number: int) -> tuple[int, bool, float]:
            moves = 0 if self.options["max_moves"] is None else self._task_counts[number]
            return moves, number in residents, work[number]

        ranked = sorted(self.candidates, key=drawbacks)
        possible = [each for each in ranked if not any(self.obstacles(self.of([each])))]
        if len(possible) >= self.picks:
            return possible
        return list(dict.fromkeys([*possible, *ranked]))[: self.picks]

    def of(self, picked: Sequence[int]) -> Closure:
        """Returns the closure of these candidates, and of the stations that close in any case."""
        return tuple(sorted([*self.certain, *picked]))

    @property
    def first(self) -> Closure:
        """The likeliest closure. Under a move budget, none forces fewer moves."""
        return self.of(self.ranked[: self.picks])

    @property
    def count(self) -> int:
        """The number of closures that `each` yields."""
        return math.comb(len(self.ranked), self.picks)

    def each(self) -> Iterator[Closure]:
        """Yields every closure that may have a line, from the `first` on."""
        return map(self.of, combinations(self.ranked, self.picks))

    def exchanges(self, closure: Closure) -> Iterator[Closure]:
        """Yields the closures that differ from this one in one station."""
        picked = [number for number in self.ranked if number in closure]
        for closing in self.ranked:
            for opening in () if closing in closure else reversed(picked):
                yield self.of([closing, *(each for each in picked if each != opening)])

    # One closure

    def forced_moves(self, closure: Closure) -> int:
        """Returns the number of tasks that the closed stations have today."""
        return sum(self._task_counts[number] for number in closure)

    def named(self, closure: Sequence[int]) -> str:
        """Returns stations in words, as in `stations 2, 5`."""
        names = list(map(self.whole.station_name, closure))
        return f"{plural('station', len(names))} {listing(names)}"

    def stranded(self, closure: Closure) -> list[str]:
        """Returns the ids of the tasks whose `fixed_station` leaves them no open station."""
        fixed = self.whole.exact.having("fixed_station")
        return [task.id for _, task in fixed if is_stranded(task, self.size, closure)]

    @cached_property
    def _equipped(self) -> dict[Sequence[str], list[int]]:
        """The stations that have each set of equipment that a task needs."""
        table = self.whole.station_table
        tasks = self.whole.exact.having("equipment") if lists_equipment(table) else ()
        needs = dict.fromkeys(task.equipment for _, task in tasks)
        return {needed: equipped_stations(table, needed) for needed in needs}

    def obstacles(self, closure: Closure) -> Iterator[str]:
        """Yields each reason why some task has nowhere to go."""
        if ids := self.stranded(closure):
            yield (
                f"The fixed_station of {plural('task', len(ids))} {listing(ids)} allows no station "
                "that stays open."
            )
        for needed, stations in self._equipped.items():
            if all(number in closure for number in stations):
                yield f"The station table has {listing(needed)} only in {self.named(stations)}."

    def problem(self, closure: Closure) -> ClosedProblem:
        """Returns the problem without these stations. Any operators who share them go too."""
        problem = closed_problem(self.whole, self.size, closure)
        if not self._todays_operators:
            return problem
        staying = (count for at, count in self._todays_operators.items() if at not in closure)
        return replace(problem, operators=self.operators or sum(staying))

    def relaxed(self) -> Instance:
        """Returns an instance without the rules that tell stations apart.

        Given `has_one_count`, it has the lines of all closures, and so its bounds hold for all.
        """
        problem = self.problem(self.first)
        free = [
            replace(task, fixed_station=None, not_station=None)
            if task.fixed_station or task.not_station
            else task
            for task in problem.tasks
        ]
        problem = replace(problem, tasks=free, station_table=(), keep_people=False)
        if own := self.whole.mix.own_windows:
            windows = list(map(self.whole.mix.window_of, range(1, self.size + 1)))
            longest = max(*own.values(), self.whole.window or 0) if all(windows) else None
            problem = replace(problem, window=longest, max_overload=None)
        return Instance.of(problem, {**self.options, "max_moves": None})
