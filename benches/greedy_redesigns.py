"""The way to choose redesigns without `priorities`: edit the table and solve, task by task."""

from dataclasses import replace

from ergobalance import check, solve


def redesigned(problem, ids):
    """The Nissan tables have no empty cell that is filled in from other tasks."""
    tasks = [
        replace(task, categories=dict.fromkeys(task.categories, 1), exposures=None)
        if task.id in ids
        else task
        for task in problem.tasks
    ]
    return replace(problem, tasks=tasks)


def greedy(problem, redesigns, **effort):
    """Yields the tasks, the objective and the number of solves, for 0, 1, 2 … redesigns.

    Each step solves for every further task, and keeps the first with the lowest objective. A solve
    is left out only where a true bound shows that it would not be kept.
    """
    best = solve(problem, **effort)
    chosen = ()
    yield chosen, best.objective, 1
    for _ in range(redesigns):
        winner, lowest, solves = None, float("inf"), 0
        for task in problem.tasks:
            if task.id not in chosen:
                changed = redesigned(problem, {*chosen, task.id})
                if check(changed, assignment=best.assignment).lower_bound < lowest:
                    solves += 1
                    if (objective := solve(changed, **effort).objective or lowest) < lowest:
                        winner, lowest = task.id, objective
        chosen += (winner,)
        yield chosen, lowest, solves
