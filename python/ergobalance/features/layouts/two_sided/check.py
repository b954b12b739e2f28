"""The check of the sides and the start times."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from ergobalance.base.exact import ARITHMETIC, exact, show
from ergobalance.features.layouts.arrangement import Arrangement, Workplace
from ergobalance.features.layouts.two_sided.schedule import BOTH, NOISE, needed_side
from ergobalance.model.problem import Problem
from ergobalance.model.task import EITHER, SIDES


def broken_sides(
    problem: Problem,
    placed: Mapping[str, int],
    arrangement: Arrangement,
    workplaces: Sequence[Workplace],
) -> Iterator[str]:
    if (people := sum(bool(each.tasks) for each in workplaces)) > (problem.operators or people):
        yield f"The line has {people} operators, over the limit of {problem.operators}."
    for task in (task for task in problem.tasks if task.id in placed):
        side = arrangement.sides.get(task.id)
        if task.id not in arrangement.starts or (task.crew != 2 and side not in SIDES):
            yield f"Task {task.id} lacks its side or its start time."
        elif needed_side(task) not in (side, EITHER, BOTH):
            yield f"Task {task.id} is done on side {side}, but it needs side {task.side}."


def broken_times(
    problem: Problem,
    placed: Mapping[str, int],
    given: Mapping[str, float],
    workplaces: Sequence[Workplace],
) -> Iterator[str]:
    tasks, scale = problem.tasks, problem.exact.time_scale
    timed = [task for task in tasks if task.id in placed and task.id in given]
    starts = {task.id: exact(given[task.id]) for task in timed}
    ends = {task.id: ARITHMETIC.add(starts[task.id], exact(task.time)) for task in timed}
    fix = " Correct its station_start, or clear it." * bool(problem.exact.having("station_start"))

    def is_after(time: Decimal, limit: Decimal, slack: Decimal = Decimal(0)) -> bool:
        if time <= limit:
            return False
        return ARITHMETIC.subtract(time, limit) > ARITHMETIC.fma(time, NOISE, slack)

    def too_early(task: str, other: str, end: Decimal) -> str:
        return f"Task {task} starts at {show(starts[task])}, but {other} ends at {show(end)}.{fix}"

    for task in timed:
        for before in task.predecessors:
            if (
                before in ends
                and placed[before] == placed[task.id]
                and is_after(ends[before], starts[task.id])
            ):
                yield too_early(task.id, f"its predecessor {before}", ends[before])
    for workplace in workplaces:
        own = sorted(
            (starts[it], ends[it], it) for at in workplace.tasks if (it := tasks[at].id) in ends
        )
        busy = Decimal(0), ""
        for start, end, name in own:
            if is_after(busy[0], start):
                yield too_early(name, f"task {busy[1]} of operator {workplace.label}", busy[0])
            busy = max(busy, (end, name))
        # Without waiting, the check of the station's time tells of it.
        slack = ARITHMETIC.multiply(scale.error, len(timed))
        if (
            problem.cycle_time
            and workplace.waiting
            and is_after(busy[0], exact(problem.cycle_time), slack)
        ):
            yield (
                f"Operator {workplace.label} waits for {show(workplace.waiting)} and ends task "
                f"{busy[1]} at {show(busy[0])}, after the cycle time of {show(problem.cycle_time)}."
            )
