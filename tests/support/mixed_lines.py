"""Synthetic mixed-model lines with a window and a launch order, from the example up."""

from dataclasses import replace

from ergobalance import Problem, StationSetup, Task, check, generate, read_problem, sequence

from support.paths import EXAMPLES

CAB, CAB_DEMAND, CAB_ORDER = (EXAMPLES / f"cab-{name}.csv" for name in ("line", "demand", "order"))
CAB_DAY = CAB, "--cycle", 600, "--demand", CAB_DEMAND
QUICK = {"iterations": 2, "threads": 1}


def cab(**limits):
    return read_problem(CAB, demand=CAB_DEMAND).with_limits(cycle_time=600, **limits)


def cab_today():
    return check(cab(window=780), order=CAB_ORDER)


def cab_plan(window=780):
    return sequence(cab(window=window), order=CAB_ORDER, **QUICK)


def tight(stations, products, units, names="P{}", station_names=None):
    """A running line with little slack, with today's order in batches."""
    made = generate(5 * stations, products=products, stations=stations, factors=1)
    renamed = {name: names.format(name[1:]) for name in made.products}
    total, done, tasks = sum(task.time for task in made.tasks), 0, []
    for task in made.tasks:
        times = {renamed[name]: time for name, time in task.product_times.items()}
        station = 1 + int(stations * (done + task.time / 2) / total)
        tasks.append(replace(task, product_times=times, station=station))
        done += task.time
    order = [[*renamed.values()][at * products // units] for at in range(units)]
    cycle = round(1.1 * total / stations)
    return replace(
        made,
        tasks=tasks,
        demand={name: order.count(name) for name in renamed.values()},
        order=order,
        cycle_time=cycle,
        window=round(1.3 * cycle),
        station_names=[station_names.format(at + 1) for at in range(stations) if station_names],
    )


def by_hand(first="A", second="B"):
    """Station 1 cannot finish 2 s of the second unit and 4 s of the third, and station 2 1 s."""
    tasks = [
        Task("a", 9.5, product_times={first: 14, second: 5}, station=1),
        Task("b", 10, product_times={first: 8, second: 12}, station=2),
    ]
    return Problem(
        tasks,
        cycle_time=10,
        window=16,
        time_unit="s",
        demand={first: 3, second: 3},
        order=[first] * 3 + [second] * 3,
        station_table=[StationSetup(), StationSetup(window=15)],
    )
