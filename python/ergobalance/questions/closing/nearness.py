"""How near a shorter line is to today's, if these stations are the ones that close."""

from collections import Counter
from itertools import accumulate

from ergobalance.base import rust
from ergobalance.model.closure import Closure
from ergobalance.model.line import Line
from ergobalance.questions.closing.closures import Closures
from ergobalance.solvers.instance import Instance


def moves(closures: Closures, closure: Closure, line: Line) -> tuple[int, int]:
    """Returns how many people a line moves, and how many tasks, as `Result` counts them."""
    whole = closures.whole
    todays_numbers = [0, *(at for at in range(1, closures.size + 1) if at not in closure)]
    station_of = dict(zip(line.people, todays_numbers[1:], strict=False))
    people = sum(
        station_of[person.name] != person.station
        if person.name in station_of
        else person.station not in closure
        for person in whole.present
        if person.station
    )
    tasks = sum(
        task.is_moved_to(todays_numbers[line.assignment[task.id]], line.sides.get(task.id))
        for _, task in whole.exact.having("station")
    )
    return people, tasks


def nearest_closure(closures: Closures, line: Line) -> Closure:
    """Returns the closure under which a line keeps the most people, and then tasks, in place."""
    whole, candidates = closures.whole, set(closures.ranked)
    staying = Counter((line.assignment[task.id], task.station) for task in whole.tasks)
    for number, name in enumerate(line.people, start=1):
        staying[number, whole.people_by_name[name or ""].station] += len(whole.tasks) + 1
    # Station by station: for each number of picks so far, the most that stays, and those picks.
    best: dict[int, tuple[int, Closure]] = {0: (0, ())}
    others = (at for at in range(1, closures.size + 1) if at not in closures.certain)
    for place, today in enumerate(others, start=1):
        earlier = best
        best = {
            count: (kept + staying[place - count, today], picked)
            for count, (kept, picked) in earlier.items()
            if place - count <= closures.stations
        }
        for count, (kept, picked) in earlier.items() if today in candidates else ():
            if count < closures.picks and kept > best.get(count + 1, (-1,))[0]:
                best[count + 1] = kept, (*picked, today)
    return closures.of(best[closures.picks][1])


def patched_line(closures: Closures, closure: Closure, instance: Instance) -> rust.Line | None:
    """Returns today's line with the closed stations' tasks in their neighbours, if it is valid."""
    whole, problem = closures.whole, instance.problem
    if instance.layout.workplaces_in_station > 1 or not all(task.station for task in whole.tasks):
        return None
    station_of = [(task.station or 0) - 1 for task in problem.tasks]
    for rank, closed in enumerate(closure):
        tasks = [at for at in whole.exact.order if whole.tasks[at].station == closed]
        ends = list(accumulate(whole.tasks[at].time for at in tasks))
        following = closed - rank - 1
        for task, end in zip(tasks, ends, strict=True):
            # Of two closed stations in a row, only the second may send tasks on.
            goes_back = closed + 1 in closure or 2 * end - whole.tasks[task].time < ends[-1]
            neighbour = following - 1 if goes_back else following
            station_of[task] = min(max(neighbour, 0), closures.stations - 1)
    residents = {person.station: at for at, person in enumerate(problem.present)}
    numbers = range(1, closures.stations + 1) if problem.people else ()
    free = (at for at, person in enumerate(problem.present) if person.station not in numbers)
    line = rust.Line(
        station_of=[station_of[members[0]] for members in instance.groups.members],
        operators=instance.layout.today(instance.count).operators,
        people=[residents[at] if at in residents else next(free) for at in numbers],
    )
    return line if instance.is_valid(line) else None
