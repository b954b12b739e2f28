"""Synthetic lines of every kind and size that the page and the station sheets must fit."""

from dataclasses import replace
from pathlib import Path

from ergobalance import Problem, Task, check, compare, generate, read_problem, sequence, size, solve

from support.mixed_lines import QUICK, by_hand, cab, cab_plan, tight
from support.named_lines import hard_names_on_a_u, many_names
from support.paths import EXAMPLES

MARKUP = r"</svg><script>document.title='x'</script><img src=x>$\frac{$"
_NAMES = (
    "Scan label",
    "Fit and torque the four bolts of the rear bracket",
    "Lift the housing from the pallet onto the fixture, then check that both dowels are seated",
)


def example(name):
    return read_problem(EXAMPLES / f"{name}.csv")


def running(problem):
    """With names, and today's line from stations that are filled in order."""
    total, done, tasks = sum(task.time for task in problem.tasks), 0, []
    for at, task in enumerate(problem.tasks):
        station = 1 + int(problem.stations * (done + task.time / 2) / total)
        tasks.append(replace(task, name=_NAMES[at % 3], station=station))
        done += task.time
    return replace(problem, tasks=tasks, cycle_time=round(1.3 * problem.cycle_time))


def sixty(**options):
    problem = running(generate(420, seed=1, exposures=True, factors=1))
    names = [f"OP{10 * number}" for number in range(1, 61)]
    return solve(replace(problem, station_names=names), iterations=2, **options)


def crowded():
    """Long words, many factors and products, and a line that breaks rules."""
    problem = running(generate(28, seed=2, factors=9, stations=2))
    products = [f"Variant_with_a_long_name_{number}" for number in range(12)]
    tasks = [
        replace(
            task,
            name="Getriebegehäusedeckelschraubenanzugsmomentprüfung" * (1 + int(task.id) % 2),
            product_times=dict.fromkeys(products, task.time),
        )
        for task in problem.tasks
    ]
    names = ["Vormontage Hinterachse links außen", "Endkontrolle und Verpackung"]
    line = replace(problem, tasks=tasks, station_names=names)
    return check(line, assignment=[2 - at % 2 for at in range(len(tasks))])


def own_exposures():
    """All four indices, each with a worst product."""
    problem = running(generate(42, seed=3, exposures=True))
    own = {"noise_db": 78, "noise_db_Long wheelbase": 91, "vibration_ms2_Cargo": 4}
    tasks = [
        replace(
            task,
            product_times={"City": task.time, "Cargo": task.time, "Long wheelbase": task.time},
            exposures={**task.exposures, **own, "ocra_actions_Cargo": task.time},
        )
        for task in problem.tasks
    ]
    return solve(replace(problem, tasks=tasks), max_moves=6, iterations=5)


def marked_up():
    def task(name, station):
        risks = {"categories": {MARKUP: 4, "b": 1}, "product_times": {MARKUP: 5}}
        return Task(name, 5, name=MARKUP, equipment=[MARKUP], station=station, **risks)

    tasks = [task(MARKUP, 1), task("b", 1), task("c", 1), task("d", 2)]
    source, names = Path("<img src=x>.csv"), [MARKUP, "<b>"]
    return solve(Problem(tasks, source=source, station_names=names), max_moves=1, iterations=5)


LINES = {
    "indices": lambda: solve(example("gearbox-line"), cycle_time=60, iterations=30),
    "six stations": lambda: solve(running(generate(42)), max_moves=6, iterations=10),
    "sixty stations": sixty,
    "u": lambda: size(example("motor-cell"), cycle_time=52, layout="u", iterations=10),
    "sixty on a u": lambda: solve(generate(420), layout="u", iterations=2),
    "two-sided": lambda: size(example("van-line"), cycle_time=75, layout="two-sided", iterations=9),
    "sixty on two sides": lambda: solve(
        generate(420, factors=1), stations=30, cycle_time=170, layout="two-sided", iterations=1
    ),
    "parallel": lambda: size(
        example("shirt-line"), cycle_time=45, parallel=True, reliability=0.95, iterations=10
    ),
    "comparison": lambda: compare(
        example("pump-line"),
        solve(example("pump-line"), cycle_time=90, iterations=9),
        cycle_time=90,
    ),
    "mixed models": lambda: solve(example("mixed-models"), stations=3, cycle_time=190),
    "own exposures": own_exposures,
    "far over the cycle": lambda: solve(cab(), **QUICK),
    "window": lambda: solve(cab(window=780), **QUICK),
    "crowded": crowded,
    "marked up": marked_up,
    "many names": many_names,
    "hard names on a U": hard_names_on_a_u,
}
PLANS = {
    "example": lambda: cab_plan(700),
    "long names": lambda: sequence(
        tight(7, 14, 60, "Variant_with_a_long_name_{}", "Vormontage Hinterachse links außen {}"),
        **QUICK,
    ),
    "long day": lambda: sequence(tight(41, 60, 2000, station_names="OP{}0"), **QUICK),
    "marked up": lambda: sequence(
        replace(by_hand(MARKUP, "<b>"), station_names=[MARKUP, "<b>"], window=13), **QUICK
    ),
}
LOPSIDED = (
    "task,name,time_s,category,predecessors,station / a,Reach,5,4,,1 / b,Lift,40,3,,1 / "
    "c,Scan,10,1,b,2"
)
