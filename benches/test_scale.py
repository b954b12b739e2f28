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
from plant_cases import in_todays_stations, with_equipment

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads Linux's peak memory")

# By tasks, factors and method: the largest gap in percent, any aim for it, and the most MB.
# On the longest lines `auto` has time for few passes, so its gap needs more room.
LIMITS = {
    (140, 3, "auto"): (1.2, None, 90),
    (1400, 3, "auto"): (1.1, 0.7, 80),
    (14_000, 3, "auto"): (2.5, 2, 140),
    (20_000, 3, "auto"): (2.5, None, 160),
    (20_000, 20, "auto"): (18, None, 240),
    (140, 3, "grasp"): (6.5, None, 60),
    (1400, 3, "grasp"): (13.5, None, 60),
    (14_000, 3, "grasp"): (20.5, None, 120),
    (20_000, 3, "grasp"): (21, None, 140),
    (20_000, 20, "grasp"): (30, None, 240),
}
# The most seconds under a limit of 2 s, by layout, without and with a line today.
WITH_FOUR_INDICES = {"straight": (3.7, 3.7), "u": (3.7, 5.2), "two-sided": (4.6, 5)}


def measure(count, factors, method, limit):
    problem = synthetic_line(count, factors)
    started = time.perf_counter()
    result = solve(problem, method=method, time_limit=limit, threads=2)
    seconds = time.perf_counter() - started
    peak = re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]
    return seconds, int(peak) / 1024, result.iterations, result.gap


def measured(report, guard, count, factors, method, limit):
    """Holds the run to its time limit, and returns its gap in percent and its peak memory."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        job = fresh.submit(measure, count, factors, method, limit)
        seconds, megabytes, iterations, gap = job.result()
    report(f"{count:,} tasks, {factors} factors, {method}: {iterations:,} iterations")
    guard(f"Time under a limit of {limit} s", seconds, at_most=1.1 * limit)
    return 100 * gap, megabytes


@pytest.mark.readme
@pytest.mark.parametrize(("count", "factors", "method"), LIMITS)
def test_the_default_time_limit_holds(report, guard, count, factors, method):
    gap, megabytes = measured(report, guard, count, factors, method, 3)
    largest_gap, aim, most_megabytes = LIMITS[count, factors, method]
    guard("Gap, %", gap, at_most=largest_gap, aim=aim)
    guard("Peak memory, MB", megabytes, at_most=most_megabytes)


@pytest.mark.parametrize("seed", [51, 52, 53])
def test_a_station_table_on_a_long_line(guard, seed):
    problem, draw = generate(20_000, seed=seed), Random(seed)
    problem = in_todays_stations(with_equipment(problem, draw), draw)
    gap = solve(problem, time_limit=3, threads=2).gap
    guard(
        f"20,000 tasks in {problem.stations:,} listed stations: gap, %", 100 * gap, at_most=6, aim=5
    )


def test_ten_seconds_against_five_minutes_with_many_factors(report, guard):
    problem = synthetic_line(20_000, 20)
    short, long = (solve(problem, time_limit=limit, threads=2) for limit in (10, 300))
    report(f"20,000 tasks, 20 factors: gap {100 * long.gap:.1f} % after 5 minutes")
    guard("Gap after 10 s, %", 100 * short.gap, at_most=15, aim=13)
    excess = 100 * (short.objective / long.objective - 1)
    guard("Excess of 10 s over 5 minutes, %", excess, at_most=4, aim=2)


@pytest.mark.parametrize(("count", "factors"), [(1100, 5), (2200, 6), (9000, 12), (18_000, 20)])
def test_gaps_on_other_long_lines(report, count, factors):
    """No setting was chosen on these."""
    result = solve(generate(count, factors=factors, seed=count), time_limit=3, threads=2)
    report(f"generate, {count:,} tasks, {factors} factors: gap {100 * result.gap:.1f} %")
    assert result.valid


def test_memory_in_a_long_run(report, guard):
    _, megabytes = measured(report, guard, 1000, 3, "auto", 120)
    guard("Peak memory, MB", megabytes, at_most=120)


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
def test_a_short_limit_with_four_indices(guard, layout, has_today):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        seconds = fresh.submit(measure_indices, layout, has_today, 2).result()
    today = "with" if has_today else "without"
    name = f"20,000 tasks, four indices, {layout}, {today} a line today, s"
    guard(name, seconds, at_most=WITH_FOUR_INDICES[layout][has_today], aim=2.2)
