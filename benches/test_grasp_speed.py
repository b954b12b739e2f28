"""GRASP in Rust against pure Python, against another build, and on two threads against one."""

import subprocess
import sys
from statistics import median

import pytest
from ergobalance import read_problem, solve

# File, limits, and the Python iterations that take about a quarter of a second.
CASES = [
    ("nissan-f1", {"stations": 21, "cycle_time": 180}, 500),
    ("nissan-f3", {"stations": 21, "cycle_time": 180, "area_limit": 450}, 300),
    ("scholl-f1", {"stations": 25, "cycle_time": 3205}, 120),
    ("otto1000-1-f1", {"stations": 100, "cycle_time": 1547}, 40),
    ("otto1000-1-f3", {"stations": 100, "cycle_time": 1547, "area_limit": 125}, 6),
]

# How many times as fast: the guard, and any aim.
OVER_PYTHON = {
    "nissan-f1": (85, 200),
    "nissan-f3": (80, None),
    "scholl-f1": (60, None),
    "otto1000-1-f1": (45, None),
    "otto1000-1-f3": (190, None),
}
OVER_RELEASE_1 = {
    "nissan-f1": (1.5, None),
    "nissan-f3": (1.05, None),
    "scholl-f1": (1.25, None),
    "otto1000-1-f1": (1.15, None),
    "otto1000-1-f3": (1.75, 4),
}

PEAK_MEMORY = """
import re, sys, ergobalance
problem = ergobalance.read_problem(sys.argv[1])
ergobalance.solve(problem, stations=21, cycle_time=180, method="grasp", iterations=int(sys.argv[2]))
print(int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024)
"""


@pytest.mark.parametrize(("name", "limits", "count"), CASES, ids=[case[0] for case in CASES])
def test_time_per_iteration(benchmark, data, report, guard, name, limits, count):
    problem = read_problem(data.path(f"ergo/{name}.csv"))
    rounds = []

    def microseconds(method, iterations, threads):
        # A run of one iteration measures the set-up, which is taken off.
        long, short = (
            solve(problem, method=method, iterations=each, threads=threads, **limits).seconds
            for each in (iterations + 1, 1)
        )
        return (long - short) / iterations * 1e6

    def side_by_side():
        # Taking turns puts all three under the same noise.
        python = microseconds("grasp-python", count, 1)
        rounds.append((python, *(microseconds("grasp", 100 * count * n, n) for n in (1, 2))))

    benchmark.pedantic(side_by_side, rounds=15)
    python, one, two = map(median, zip(*rounds, strict=True))
    speed_up = median(python / one for python, one, _ in rounds)
    scaling = median(one / two for _, one, two in rounds)
    benchmark.extra_info.update(python_us=python, rust_us=one, rust_two_threads_us=two)
    report(f"{name}: Python {python:,.0f} µs, Rust {one:.1f} µs, on two threads {two:.1f} µs")
    least, aim = OVER_PYTHON[name]
    guard("Times as fast as Python", speed_up, at_least=least, aim=aim)
    guard("Gain from two threads", scaling, at_least=1.6, aim=1.8)


@pytest.mark.parametrize(("name", "limits", "count"), CASES, ids=[case[0] for case in CASES])
def test_against_another_build(other_build, data, report, guard, name, limits, count):
    read = f"problem = read_problem({str(data.path(f'ergo/{name}.csv'))!r})"
    options = {"method": "grasp", "iterations": 100 * count, "threads": 1, **limits}
    speed = other_build.race(f"solve(problem, **{options})", read)
    report(f"{name}, {100 * count:,} iterations: {speed}")
    show = f"from ergobalance import *\n{read}\nprint(solve(problem, **{options}).assignment)"
    ours = subprocess.check_output([sys.executable, "-c", show], text=True)
    assert ours == other_build.output(show)
    guard("Times as fast", speed.ratio, **other_build.limits(*OVER_RELEASE_1[name]))


@pytest.mark.skipif(sys.platform != "linux", reason="reads Linux's peak memory")
def test_memory_does_not_grow_with_iterations(data, report, guard):
    command = [sys.executable, "-c", PEAK_MEMORY, data.path("ergo/nissan-f1.csv")]
    few, many = (float(subprocess.check_output([*command, n])) for n in ("1000", "10000000"))
    report(f"Peak memory: {few:.0f} MB for 1,000 iterations, {many:.0f} MB for 10,000,000")
    guard("Peak memory, MB", many, at_most=70)
    guard("Growth, MB", many - few, at_most=5)
