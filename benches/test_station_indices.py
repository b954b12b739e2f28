"""Whole-station indices: quality against a plain annealer, proofs and memory."""

import csv
import multiprocessing
import re
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from statistics import mean

import pytest
from ergobalance import Problem, generate, read_problem, solve
from support.paths import TABLES

SEEDS = 5


def excesses(data, seconds):
    """For each case: its name, and each seed's excess in percent and gap."""
    with data.path("stations/reference.csv").open() as file:
        for case in csv.DictReader(file):
            problem = read_problem(data.path(f"stations/{case['file']}"))
            limits = {"stations": int(case["stations"]), "cycle_time": int(case["cycle"])}
            limit = seconds(len(problem.tasks))
            found = [
                solve(problem, **limits, time_limit=limit, threads=2, seed=seed)
                for seed in range(SEEDS)
            ]
            # The reference has two decimals.
            excess = [
                100 * (round(each.objective, 2) / float(case["anneal_10s"]) - 1) for each in found
            ]
            yield f"{case['file']}, {case['stations']}", excess, [each.gap for each in found]


@pytest.mark.parametrize("is_quick", [False, True])
def test_against_plain_annealing(report, guard, data, is_quick):
    rows = list(excesses(data, lambda tasks: 0.3 if is_quick else 10 if tasks >= 1000 else 3))
    for name, excess, gaps in rows:
        report(
            f"{name}, {'0.3 s' if is_quick else 'full time'}: {min(excess):+.2f} % to "
            f"{max(excess):+.2f} %, "
            f"{sum(each <= 0 for each in excess)} of {SEEDS} no worse, "
            f"gap to {100 * max(gaps):.2f} %, {gaps.count(0)} proved"
        )
    worse = [each for _, excess, _ in rows for each in excess if each > 0]
    guard("Runs that are worse", len(worse), at_most=22 if is_quick else 3, aim=0)
    guard("Worst excess, %", max(worse, default=0), at_most=0.4 if is_quick else 0.15, aim=0)
    if not is_quick:
        gaps = [gap for *_, gaps in rows for gap in gaps]
        guard("Largest gap, %", 100 * max(gaps), at_most=2, aim=1)
        guard("Cases proved, for a seed", gaps.count(0) / SEEDS, at_least=3, aim=4)


def test_gaps_on_synthetic_lines(report, guard):
    """No setting was chosen on these."""
    gaps = []
    for tasks in (40, 60, 90, 140, 300, 600):
        result = solve(generate(tasks, exposures=True, seed=tasks), time_limit=3, threads=2)
        report(f"{tasks} tasks: {result.objective:.2f}, gap {100 * result.gap:.2f} %")
        gaps.append(100 * result.gap)
    guard("Mean gap, %", mean(gaps), at_most=1.2, aim=1)


def test_gathered_lifts(report):
    table = TABLES / "exposures" / "gathered-lifts-measured.csv"
    result = solve(read_problem(table), cycle_time=60)
    index = max(station.indices["handling"] for station in result.stations)
    report(f"Gathered lifts: lifting index {index:.2f}, {result.status} in {result.seconds:.3f} s")
    assert (result.status, round(index, 2)) == ("optimal", 1.39)


@pytest.mark.parametrize(("count", "least"), [(20, 6), (30, 5), (40, 5)])
def test_how_far_proofs_reach(guard, data, count, least):
    proved = []
    for path in sorted(data.path("stations").glob("*.csv")):
        if path.stem not in ("cases", "reference"):
            tasks = read_problem(path).tasks[:count]
            ids = {task.id for task in tasks}
            tasks = [
                replace(task, predecessors=[*ids.intersection(task.predecessors)]) for task in tasks
            ]
            times, stations = [task.time for task in tasks], count // 5
            cycle_time = max(*times, round(1.2 * sum(times) / stations))
            problem = Problem(tasks, stations=stations, cycle_time=cycle_time, time_unit="s")
            proved.append(solve(problem, threads=2).stop_reason == "proved")
    guard(f"Proved, of {len(proved)} lines cut to {count} tasks", sum(proved), at_least=least)


def measure(path, copies):
    """Copies of a line, side by side."""
    line = read_problem(path).tasks
    tasks = [
        replace(
            task,
            id=f"{copy}-{task.id}",
            predecessors=[f"{copy}-{each}" for each in task.predecessors],
        )
        for copy in range(copies)
        for task in line
    ]
    problem = Problem(tasks, stations=100 * copies, cycle_time=120, time_unit="s")
    started = time.perf_counter()
    result = solve(problem, time_limit=3, threads=2)
    seconds = time.perf_counter() - started
    peak = re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]
    return seconds, int(peak) / 1024, result.objective


@pytest.mark.skipif(sys.platform != "linux", reason="reads Linux's peak memory")
def test_ten_times_the_tasks(report, guard, data):
    for copies, most_megabytes in (1, 65), (10, 125), (20, 165):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
            job = fresh.submit(measure, data.path("stations/otto1000-1.csv"), copies)
            seconds, megabytes, objective = job.result()
        report(f"{copies},000 tasks: objective {objective:.2f}")
        guard("Time under a limit of 3 s", seconds, at_most=3.3)
        guard("Peak memory, MB", megabytes, at_most=most_megabytes)
