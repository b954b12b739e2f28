"""Time limits and memory on ever larger synthetic lines, each in a process of its own."""

import multiprocessing
import re
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest
from cases import synthetic_line
from ergobalance import generate, solve

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads Linux's peak memory")

GAPS = {(1400, 3, "auto"): 0.01, (14_000, 3, "auto"): 0.03}


def measure(count, factors, method, limit):
    problem = synthetic_line(count, factors)
    started = time.perf_counter()
    result = solve(problem, method=method, time_limit=limit, threads=2)
    seconds = time.perf_counter() - started
    peak = re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]
    return seconds, int(peak) / 1024, result.iterations, result.gap


def measured(report, count, factors, method, limit):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        job = fresh.submit(measure, count, factors, method, limit)
        seconds, megabytes, iterations, gap = job.result()
    report(
        f"{count:,} tasks, {factors} factors, {method}, limit {limit} s: {seconds:.2f} s, "
        f"{megabytes:.0f} MB, {iterations:,} iterations, gap {100 * gap:.2f} %"
    )
    assert seconds <= limit + max(0.2, 0.1 * limit)
    assert megabytes < 500
    return gap


@pytest.mark.readme
@pytest.mark.parametrize(
    ("count", "factors"), [(140, 3), (1400, 3), (14_000, 3), (20_000, 3), (20_000, 20)]
)
@pytest.mark.parametrize("method", ["auto", "grasp"])
def test_the_default_time_limit_holds(report, count, factors, method):
    gap = measured(report, count, factors, method, 3)
    assert gap <= GAPS.get((count, factors, method), 1)


def test_memory_in_a_long_run(report):
    measured(report, 1000, 3, "auto", 120)


def measure_indices(layout, has_today, limit):
    problem, random = generate(20_000, exposures=True, seed=1), Random(1)
    cycle, tasks, station, load = round(1.15 * problem.cycle_time), [], 1, 0
    for task in problem.tasks:
        if load + task.time > 0.9 * cycle:
            station, load = station + 1, 0
        load += task.time
        more = {"noise_db": random.choice([70, 78, 88]), "vibration_ms2": random.choice([0, 2, 5])}
        today = station if has_today else None
        side = random.choice("LREE")
        tasks.append(replace(task, exposures=task.exposures | more, side=side, station=today))
    problem = replace(problem, tasks=tasks, cycle_time=cycle, stations=station)
    started = time.perf_counter()
    assert solve(problem, layout=layout, time_limit=limit, threads=2).valid
    return time.perf_counter() - started


@pytest.mark.parametrize("layout", ["straight", "u", "two-sided"])
@pytest.mark.parametrize("has_today", [False, True])
def test_a_short_limit_with_four_indices(report, layout, has_today):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        seconds = fresh.submit(measure_indices, layout, has_today, 2).result()
    today = "with" if has_today else "without"
    report(f"20,000 tasks, four indices, {layout}, {today} a line today: {seconds:.2f} s of 2 s")
    assert seconds <= 2.2
