"""Order and loops in the precedence graph. Tasks are their positions in the problem."""

import heapq
import operator
from collections.abc import Sequence
from itertools import starmap

Arcs = Sequence[tuple[int, int]]


def neighbours(task_count: int, arcs: Arcs) -> tuple[list[list[int]], list[list[int]]]:
    """Returns each task's direct predecessors, and each task's direct successors."""
    predecessors: list[list[int]] = [[] for _ in range(task_count)]
    successors: list[list[int]] = [[] for _ in range(task_count)]
    for before, after in arcs:
        predecessors[after].append(before)
        successors[before].append(after)
    return predecessors, successors


def workable_order(task_count: int, arcs: Arcs) -> list[int]:
    """Returns the tasks, each after its predecessors and otherwise in the given order.

    Tasks in a loop, or after one, are left out.
    """
    if all(starmap(operator.lt, arcs)):
        return list(range(task_count))
    predecessors, successors = neighbours(task_count, arcs)
    waiting = [len(before) for before in predecessors]
    ready = [task for task in range(task_count) if not waiting[task]]
    order = []
    while ready:
        task = heapq.heappop(ready)
        order.append(task)
        for after in successors[task]:
            waiting[after] -= 1
            if not waiting[after]:
                heapq.heappush(ready, after)
    return order


def find_loop(task_count: int, arcs: Arcs) -> list[int]:
    """Returns one loop in working order, with its first task again at the end, or else `[]`."""
    order = workable_order(task_count, arcs)
    if len(order) == task_count:
        return []
    stuck = set(range(task_count)).difference(order)
    # Every stuck task waits for another, so walking back must come round.
    waits_for = {after: before for before, after in arcs if before in stuck}
    walked: dict[int, int] = {}
    task = min(stuck)
    while task not in walked:
        walked[task] = len(walked)
        task = waits_for[task]
    return [task, *reversed(list(walked)[walked[task] :])]


def strong_components(task_count: int, arcs: Arcs) -> list[int]:
    """Returns a number for each task, which the tasks of one loop share.

    The numbers follow the tasks' order.
    """
    predecessors, successors = neighbours(task_count, arcs)
    finished, seen = [], set()
    for root in range(task_count):
        if root in seen:
            continue
        seen.add(root)
        path = [(root, iter(successors[root]))]
        while path:
            after = next((task for task in path[-1][1] if task not in seen), None)
            if after is None:
                finished.append(path.pop()[0])
            else:
                seen.add(after)
                path.append((after, iter(successors[after])))
    # Kosaraju: whatever reaches the last task to finish is in its loop.
    leader_of: dict[int, int] = {}
    for leader in reversed(finished):
        waiting = [leader]
        while waiting:
            task = waiting.pop()
            if task not in leader_of:
                leader_of[task] = leader
                waiting += predecessors[task]
    numbers: dict[int, int] = {}
    return [numbers.setdefault(leader_of[task], len(numbers)) for task in range(task_count)]
