"""Windows and launch orders, against CP-SAT and a plain annealer."""

import csv
import multiprocessing
import random
import re
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from ergobalance import Problem, Task, apply_demand, read_problem, sequence, solve

SEEDS = range(3)
EFFORT = {"time_limit": 3, "threads": 2}
# The reference has three decimals.
NEAR = 5e-4


def cases(data, folder):
    """Each case's name, its problem with its limits, and its row of the reference."""
    with data.path(f"{folder}/reference.csv").open() as file:
        reference = {row["file"]: row for row in csv.DictReader(file)}
    with data.path(f"{folder}/cases.csv").open() as file:
        for row in csv.DictReader(file):
            problem = read_problem(data.path(f"{folder}/{row['file']}"), demand=row["demand"])
            limits = {"cycle_time": row["cycle"], "window": row["window"]}
            limited = problem.with_limits(stations=int(row["stations"]), **limits)
            yield row["file"].removesuffix(".csv"), limited, reference[row["file"]]


def span(runs):
    values = [run.objective for run in runs if run.valid]
    found = f"{min(values):9.3f} to {max(values):9.3f}" if values else "no line"
    proved = sum(run.status in ("optimal", "infeasible") for run in runs)
    bound = max(run.lower_bound or 0 for run in runs)
    return f"{found}, bound {bound:9.3f}, {len(values)} found, {proved} proved"


def against_cpsat(report, data, column, **options):
    """Returns the runs that are worse than CP-SAT, that lack its proof, and that have no answer."""
    worse = unproved = unknown = 0
    for name, problem, reference in cases(data, "mixed"):
        runs = [solve(problem, seed=seed, **options, **EFFORT) for seed in SEEDS]
        theirs, status = float(reference[column] or "inf"), reference[f"{column}_status"]
        report(f"{name:10}CP-SAT {theirs:8.3f} ({status:10}), ours {span(runs)}")
        worse += sum((run.objective or float("inf")) > theirs + NEAR for run in runs)
        unproved += sum(status == "optimal" and run.status != "optimal" for run in runs)
        unknown += sum(run.status == "unknown" for run in runs)
    return worse, unproved, unknown


def test_window(report, guard, data):
    worse, unproved, unknown = against_cpsat(report, data, "cpsat_window")
    guard("Runs worse than CP-SAT", worse, at_most=1, aim=0)
    guard("Runs without a proof that CP-SAT has", unproved, at_most=0)
    guard("Runs without a line", unknown, at_most=0)


def test_no_overload(report, guard, data):
    worse, _, unknown = against_cpsat(report, data, "cpsat_level", max_overload=0)
    guard("Runs worse than CP-SAT in an even order", worse, at_most=1, aim=0)
    guard("Runs without a line", unknown, at_most=3, aim=0)


def test_launch_orders(report, guard, data):
    by_size = sorted(cases(data, "launch"), key=lambda case: sum(case[1].demand.values()))
    for rank, (name, problem, reference) in enumerate(by_size):
        runs = [sequence(problem, seed=seed, **EFFORT) for seed in SEEDS]
        annealer, cpsat = (float(reference[each] or "inf") for each in ("anneal_10s", "cpsat"))
        report(f"{name:14}annealer {annealer:6.0f}, CP-SAT {cpsat:6.0f}, ours {span(runs)}")
        worst = max(run.objective for run in runs)
        guard("Over the better of the two", worst - min(annealer, cpsat), at_most=0)
        if rank < 2:
            guard("Runs not proved", sum(run.status != "optimal" for run in runs), at_most=0)
        elif rank >= len(by_size) - 3:
            guard("Under the annealer, %", 100 * (1 - worst / annealer), at_least=1.8, aim=3)


def measure_a_long_day():
    draw, names = random.Random(1), [f"P{at}" for at in range(200)]
    tasks = [
        Task(
            at,
            1,
            station=at + 1,
            product_times={name: round(draw.gauss(172, 20)) for name in names},
        )
        for at in range(100)
    ]
    problem = apply_demand(Problem(tasks, cycle_time=180, window=216), dict.fromkeys(names, 50))
    started = time.perf_counter()
    plan = sequence(problem, **EFFORT)
    seconds = time.perf_counter() - started
    peak = re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]
    return seconds, int(peak) / 1024, plan.trace[0].objective, plan.objective, plan.lower_bound


def test_a_long_day(report, guard):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        seconds, megabytes, even, best, bound = pool.submit(measure_a_long_day).result()
    report(f"10,000 units, 100 stations, 200 products: even {even}, ours {best}, bound {bound}")
    guard("Seconds, under a limit of 3", seconds, at_most=3.3)
    guard("MB", megabytes, at_most=100, aim=300)
