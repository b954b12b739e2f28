"""The check of the sides and the start times."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from ergobalance.base.exact import ARITHMETIC, exact
from ergobalance.base.finding import Finding
from ergobalance.features.layouts.two_sided.schedule import BOTH, NOISE, needed_side
from ergobalance.model.line import EITHER, SIDES, Line, Workplace
from ergobalance.model.problem import Problem


def broken_sides(
    problem: Problem, line: Line, workplaces: Sequence[Workplace]
) -> Iterator[Finding]:
    """Yields each task on a wrong side, and a breach of the cap on the people."""
    people = len([workplace for workplace in workplaces if workplace.tasks])
    if problem.operators and people > problem.operators:
        yield Finding(
            "too_many_operators",
            "The line has {operators} operators, over the limit of {limit}.",
            operators=people,
            limit=problem.operators,
        )
    for task in (task for task in problem.tasks if task.id in line.assignment):
        side = line.sides.get(task.id)
        if task.id not in line.starts or (task.crew != 2 and side not in SIDES):
            sentence = "Task {tasks} lacks its side or its start time."
            yield Finding("no_side_or_start", sentence, tasks=[task.id])
        elif needed_side(task) not in (side, EITHER, BOTH):
            yield Finding(
                "wrong_side",
                "Task {tasks} is done on side {side}, but it needs side {needed}.",
                tasks=[task.id],
                stations=[line.assignment[task.id]],
                side=side,
                needed=task.side,
            )


def broken_times(
    problem: Problem, line: Line, workplaces: Sequence[Workplace]
) -> Iterator[Finding]:
    """Yields each task that starts too early, and each operator whom waiting makes too late."""
    tasks, position_of = problem.tasks, line.assignment
    timed = [task for task in tasks if task.id in position_of and task.id in line.starts]
    starts = {task.id: exact(line.starts[task.id]) for task in timed}
    ends = {task.id: ARITHMETIC.add(starts[task.id], exact(task.time)) for task in timed}

    def too_early(code: str, sentence: str, task: str, other: str, **values: str) -> Finding:
        finding = Finding(
            code,
            sentence,
            tasks=[task, other],
            stations=[position_of[task]],
            start=starts[task],
            end=ends[other],
            **values,
        )
        if problem.exact.having("station_start"):
            return finding.within("{finding} Correct its station_start, or clear it.")
        return finding

    for task in timed:
        for before in task.predecessors:
            is_beside = before in ends and position_of[before] == position_of[task.id]
            if is_beside and _is_after(ends[before], starts[task.id]):
                yield too_early(
                    "starts_before_predecessor",
                    "Task {tasks[0]} starts at {start}, but its predecessor {tasks[1]} ends at "
                    "{end}.",
                    task.id,
                    before,
                )
    rounding = ARITHMETIC.multiply(problem.exact.time_scale.error, len(timed))
    for workplace in workplaces:
        ids = (tasks[task].id for task in workplace.tasks)
        spans = sorted((starts[task], ends[task], task) for task in ids if task in ends)
        busy_until, last_task = Decimal(0), ""
        for start, end, task_id in spans:
            if _is_after(busy_until, start):
                yield too_early(
                    "tasks_overlap",
                    "Task {tasks[0]} starts at {start}, but task {tasks[1]} of operator {operator} "
                    "ends at {end}.",
                    task_id,
                    last_task,
                    operator=workplace.label,
                )
            busy_until, last_task = max((busy_until, last_task), (end, task_id))
        # Without waiting, the check of the station's time tells of it.
        cycle = problem.cycle_time
        if cycle and workplace.waiting and _is_after(busy_until, exact(cycle), rounding):
            yield Finding(
                "waiting_passes_cycle",
                "Operator {operator} waits for {waiting} and ends task {tasks} at {end}, after the "
                "cycle time of {limit}.",
                tasks=[last_task],
                stations=[workplace.number],
                operator=workplace.label,
                waiting=workplace.waiting,
                end=busy_until,
                limit=cycle,
            )


def _is_after(time: Decimal, limit: Decimal, slack: Decimal = Decimal(0)) -> bool:
    return time > limit and ARITHMETIC.subtract(time, limit) > ARITHMETIC.fma(time, NOISE, slack)
