"""A U-shaped line: the product passes the entry legs of stations 1 to m, then the exit legs m to 1.

A station's two legs share one operator and one cycle. The solvers give each task only its station.
"""

from collections.abc import Iterator, Mapping, Sequence

from ergobalance.base.precedence import Arcs, neighbours
from ergobalance.features.layouts.arrangement import Arrangement, Workplace
from ergobalance.features.layouts.straight import Straight
from ergobalance.model.problem import Problem
from ergobalance.model.task import ENTRY, EXIT, todays_assignment


class ULine(Straight):
    name = "u"
    roles = ("station_leg",)

    def today(self, problem: Problem, operators: int | None = None) -> Arrangement:
        given = {task.id: task.station_leg for task in problem.tasks if task.station_leg}
        return Arrangement(legs=_legs(problem, todays_assignment(problem.tasks), given, {}))

    def workplaces(
        self, problem: Problem, assignment: Mapping[str, int], arrangement: Arrangement, count: int
    ) -> list[Workplace]:
        def is_on_exit(task: int) -> bool:
            return arrangement.legs.get(problem.tasks[task].id) == EXIT

        stations = super().workplaces(problem, assignment, arrangement, count)
        return [each._replace(tasks=sorted(each.tasks, key=is_on_exit)) for each in stations]

    def broken(
        self,
        problem: Problem,
        placed: Mapping[str, int],
        arrangement: Arrangement,
        workplaces: Sequence[Workplace],
    ) -> Iterator[str]:
        legs, by_id = arrangement.legs, problem.exact.by_id
        route = [(at.number, ENTRY) for at in workplaces] + [
            (at.number, EXIT) for at in workplaces[::-1]
        ]
        stop = {place: at for at, place in enumerate(route)}
        reached = {
            task: stop.get((station, legs.get(task, ""))) for task, station in placed.items()
        }

        def where(task: str) -> str:
            return f"{task} (station {problem.station_name(placed[task])}, {legs[task]} leg)"

        def cause(task: str) -> str | None:
            """A predecessor that keeps the task from its entry leg."""
            entry = stop[placed[task], ENTRY]
            later = (each for each in by_id[task].predecessors if (reached.get(each) or 0) > entry)
            return None if by_id[task].station_leg else next(later, None)

        for task in (task for task in problem.tasks if task.id in placed):
            if (own := reached[task.id]) is None:
                yield f"Task {task.id} is on neither leg of its station."
                continue
            for before in (each for each in task.predecessors if (reached.get(each) or 0) > own):
                reason = cause(before)
                yield f"Task {where(task.id)} comes before its predecessor {where(before)}." + (
                    f" No U allows this order: {before} must itself follow {where(reason)}."
                    if reason
                    else ""
                )

    def arrangement_of(self, problem: Problem, line: Sequence[int]) -> Arrangement:
        """A task that stays in its station keeps today's leg where it can."""
        assignment = {task.id: at + 1 for task, at in zip(problem.tasks, line, strict=True)}
        today = self.today(problem).legs if problem.exact.having("station") else {}
        staying = (task.id for task in problem.tasks if task.station == assignment[task.id])
        return Arrangement(
            legs=_legs(problem, assignment, {}, {task: today[task] for task in staying})
        )

    def cutting_order(self, problem: Problem, arcs: Arcs, line: Sequence[int]) -> Sequence[int]:
        legs, order = self.arrangement_of(problem, line).legs, problem.exact.order
        entries = [task for task in order if legs[problem.tasks[task].id] == ENTRY]
        return entries + [task for task in order[::-1] if legs[problem.tasks[task].id] == EXIT]


def _legs(
    problem: Problem,
    assignment: Mapping[str, int],
    given: Mapping[str, str],
    preferred: Mapping[str, str],
) -> dict[str, str]:
    """Legs that keep the links, if any do. A task is on its entry leg unless there is a reason."""
    ids, turn = [task.id for task in problem.tasks], 2 * max(assignment.values(), default=0) + 1
    order = [task for task in problem.exact.order if ids[task] in assignment]
    before, after = neighbours(len(ids), problem.exact.arcs)
    # Places count the legs along the product's way, so an exit leg's is `turn` less its station.
    latest, place, legs = [turn] * len(ids), [0] * len(ids), {}
    for task in reversed(order):
        station = assignment[ids[task]]
        limit = min((latest[it] for it in after[task]), default=turn)
        latest[task] = turn - station if turn - station <= limit else station
    for task in order:
        station = assignment[ids[task]]
        is_forced = any(place[each] > station for each in before[task])
        is_wanted = preferred.get(ids[task]) == EXIT and latest[task] > station
        legs[ids[task]] = given.get(ids[task]) or (EXIT if is_forced or is_wanted else ENTRY)
        place[task] = station if legs[ids[task]] == ENTRY else turn - station
    return legs
