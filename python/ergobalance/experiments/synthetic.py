"""Seeded synthetic lines, for experiments and benchmarks. None of their figures is real."""

import math
from collections.abc import Sequence
from dataclasses import replace
from random import Random
from typing import TypeVar

from ergobalance._core import MAX_FACTORS, MAX_PRODUCTS
from ergobalance.base.errors import InputError, refuse
from ergobalance.base.exact import number_faults
from ergobalance.base.finding import Finding
from ergobalance.base.kinds import Count
from ergobalance.experiments.synthetic_mix import day_demand, with_products
from ergobalance.model.kept_columns import KeptColumn
from ergobalance.model.problem import Problem
from ergobalance.model.task import MAX_TASKS, Task

_Choice = TypeVar("_Choice")
_FACTORS = ("posture", "repetition", "handling")
# Most tasks are mild, and a few need redesign.
_CATEGORIES = (1,) * 10 + (2,) * 6 + (3,) * 3 + (4,)
_TIMES = (3, 4, 5, 5, 6, 7, 8, 9, 10, 10, 12, 14, 15, 17, 20, 24, 28, 33, 40, 48, 60)
_TASKS_PER_STATION = 7
_REACH = 20
"""A task's predecessors are among so many tasks before it."""
_SLACK = 1.15
_SEEDS = 2**64


class _Draws:
    """Random draws from `random()` alone, which gives the same numbers in every Python."""

    def __init__(self, seed: int, purpose: int) -> None:
        self.unit = Random(3 * seed + purpose).random

    def choice(self, values: Sequence[_Choice]) -> _Choice:
        """Returns one of the values, each with the same chance."""
        return values[int(self.unit() * len(values))]


def generate(
    tasks: int | Problem,
    *,
    seed: int = 0,
    factors: int | None = None,
    exposures: bool = False,
    links: float | None = None,
    stations: int | None = None,
    products: int | None = None,
) -> Problem:
    """Returns a synthetic line of so many tasks, or a `Problem`'s tasks with synthetic risks.

    The same arguments give the same problem on every machine. A new line has a number of stations
    and a cycle time at which a valid line exists. A given one keeps its times, links and limits.

    Args:
        tasks: Their number, or a problem whose risks are replaced.
        seed: Another seed gives another line.
        factors: How many risk categories each task gets: by default 3, or none with `exposures`.
        exposures: Give the tasks lifts and hand work, for the lifting and OCRA indices.
        links: For a new line: the mean number of a task's predecessors. By default, 1.5.
        stations: By default, a new line has one for every seven tasks.
        products: Make it a mixed-model line of so many products, with optional tasks and a day's
            demand in whole units. A given task's time becomes that of its longest product.
    """
    is_new = not isinstance(tasks, Problem)
    if factors is None:
        factors = 0 if exposures else len(_FACTORS)
    most_factors = MAX_FACTORS - 2 if exposures else MAX_FACTORS
    faults: list[str] = []
    if is_new:
        faults += Count(1, MAX_TASKS).faults("The number of tasks", tasks)
    faults += Count(0, _SEEDS - 1).faults("The seed (--seed)", seed)
    faults += Count(0, most_factors).faults("The factors (--factors)", factors)
    if links is not None:
        faults += number_faults("The links (--links)", links, 0, _REACH)
    if products is not None:
        faults += Count(2, MAX_PRODUCTS).faults("The products (--products)", products)
    refuse(faults)
    seed = int(seed)
    # Beyond all seeds, these draws repeat none of another line's.
    mixing = _Draws(_SEEDS + seed, 0)
    demand = day_demand(int(products), mixing.unit) if products else {}

    def mixed(plain_tasks: Sequence[Task]) -> Sequence[Task]:
        if not demand:
            return plain_tasks
        return [with_products(task, demand, mixing.unit) for task in plain_tasks]

    if isinstance(tasks, Problem):
        if links is not None:
            raise InputError("A given graph keeps its own links, so leave --links out.")
        if demand and tasks.products:
            raise InputError("The given line has its own products, so leave --products out.")
        line = replace(tasks.with_limits(stations=stations), tasks=mixed(tasks.tasks))
    else:
        new_tasks = _new_tasks(int(tasks), 1.5 if links is None else links, _Draws(seed, 0))
        line = _new_line(mixed(new_tasks), stations)
    if exposures and line.time_unit not in (None, "s"):
        raise InputError(f"Synthetic exposures need times in seconds, and not in {line.time_unit}.")
    # The indices measure repetition and handling.
    names = [*_FACTORS[: 1 if exposures else None], *map("factor_{}".format, range(1, factors))]
    names = names[:factors]
    categories, work = _Draws(seed, 1), _Draws(seed, 2)
    rated = [
        replace(
            task,
            categories={name: categories.choice(_CATEGORIES) for name in names},
            risks={},
            exposures=_exposures(task.time, work) if exposures else None,
        )
        for task in line.tasks
    ]
    if is_new:
        label = f"synthetic line, seed {seed}"
        warning = Finding("synthetic_line", "The line is synthetic, from seed {seed}.", seed=seed)
    elif demand:
        label = f"synthetic risks and products, seed {seed}"
        sentence = "The risks and the products are synthetic, from seed {seed}."
        warning = Finding("synthetic_risks", sentence, seed=seed)
    else:
        label = f"synthetic risks, seed {seed}"
        warning = Finding(
            "synthetic_risks", "The risks are synthetic, from seed {seed}.", seed=seed
        )
    return replace(
        line,
        tasks=rated,
        demand=demand or line.demand,
        time_unit="s" if exposures else line.time_unit,
        kept_columns=[KeptColumn("origin", dict.fromkeys((task.id for task in rated), label))],
        warnings=[warning],
    )


def _new_tasks(count: int, links: float, draws: _Draws) -> list[Task]:
    tasks = []
    for number in range(1, count + 1):
        earlier = range(max(1, number - _REACH), number)
        chance = links / max(len(earlier), _REACH / 4)
        before = [str(other) for other in earlier if draws.unit() < chance]
        tasks.append(Task(str(number), draws.choice(_TIMES), before, given_id=number))
    return tasks


def _new_line(tasks: Sequence[Task], stations: int | None) -> Problem:
    count = len(tasks)
    if stations is None:
        stations = max(min(count, 2), round(count / _TASKS_PER_STATION))
    refuse(Count(1, count).faults("The stations (--stations)", stations))
    times = [task.time for task in tasks]
    longest = max(max(task.product_times.values(), default=task.time) for task in tasks)
    cycle_time = max(longest, math.ceil(_SLACK * sum(times) / stations))
    while _stations_in_order(times, cycle_time) > stations:
        cycle_time += 1
    return Problem(tasks, stations=stations, cycle_time=cycle_time, time_unit="s")


def _stations_in_order(times: Sequence[float], cycle_time: float) -> int:
    """Returns how many stations the tasks fill in their own order, which is a workable one."""
    count, load = 1, 0.0
    for time in times:
        count, load = (count, load + time) if load + time <= cycle_time else (count + 1, time)
    return count


def _exposures(seconds: float, draws: _Draws) -> dict[str, float | str]:
    """Returns a task's exposures, at rates that suit any length. One task in four lifts."""
    cells: dict[str, float | str] = {
        "ocra_actions": round(seconds * (0.2 + 0.6 * draws.unit())),
        "ocra_force": draws.choice((0, 0, 0.5, 0.5, 1, 1, 2, 3)),
        "ocra_severe": draws.choice((0, 0, 0, 0.25, 0.5, 0.75)),
    }
    if draws.unit() < 0.25:
        cells |= {
            "lift_count": max(1, round(seconds / 15)),
            "lift_load": draws.choice(range(3, 15)),
            "lift_horizontal": draws.choice(range(25, 50, 5)),
            "lift_vertical": draws.choice((30, 50, 75, 90, 110)),
            "lift_travel": draws.choice((25, 40, 60)),
            "lift_asymmetry": draws.choice((0, 0, 30, 45)),
            "lift_coupling": draws.choice(("good", "fair", "poor")),
        }
    return cells
