"""GRASP in Rust against pure Python, against release 1, and on two threads against one."""

import subprocess
import sys
from statistics import median

import pytest
from ergobalance import read_problem, solve
from turns import against

# File, limits, and the Python iterations that take about a quarter of a second.
CASES = [
    ("nissan-f1", {"stations": 21, "cycle_time": 180}, 500),
    ("nissan-f3", {"stations": 21, "cycle_time": 180, "area_limit": 450}, 300),
    ("scholl-f1", {"stations": 25, "cycle_time": 3205}, 120),
    ("otto1000-1-f1", {"stations": 100, "cycle_time": 1547}, 40),
    ("otto1000-1-f3", {"stations": 100, "cycle_time": 1547, "area_limit": 125}, 6),
]

OVER_RELEASE_1 = {"nissan-f1": 1.5, "otto1000-1-f3": 4}

PEAK_MEMORY = """
import resource, sys, ergobalance
problem = ergobalance.read_problem(sys.argv[1])
ergobalance.solve(problem, stations=21, cycle_time=180, method="grasp", iterations=int(sys.argv[2]))
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
"""


@pytest.mark.parametrize(("name", "limits", "count"), CASES, ids=[case[0] for case in CASES])
def test_time_per_iteration(benchmark, data, report, name, limits, count):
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
    report(
        f"{name}: Python {python:,.0f} µs, Rust {one:.1f} µs ({speed_up:.0f}×), "
        f"two threads {two:.1f} µs ({scaling:.2f}×)"
    )
    if name == "nissan-f1":
        assert speed_up >= 200
        assert scaling >= 1.8


@pytest.mark.parametrize(("name", "limits", "count"), CASES, ids=[case[0] for case in CASES])
def test_against_release_1(release_1, data, report, name, limits, count):
    read = f"problem = read_problem({str(data.path(f'ergo/{name}.csv'))!r})"
    options = {"method": "grasp", "iterations": 100 * count, "threads": 1, **limits}
    speed = against(release_1, f"solve(problem, **{options})", read)
    report(f"{name}, {100 * count:,} iterations: {speed}")
    show = f"from ergobalance import *\n{read}\nprint(solve(problem, **{options}).assignment)"
    now, before = (
        subprocess.check_output([each, "-c", show]) for each in (sys.executable, release_1)
    )
    assert now == before
    assert speed.ratio >= OVER_RELEASE_1.get(name, 1)


@pytest.mark.skipif(sys.platform != "linux", reason="reads Linux's peak memory")
def test_memory_does_not_grow_with_iterations(data, report):
    command = [sys.executable, "-c", PEAK_MEMORY, data.path("ergo/nissan-f1.csv")]
    few, many = (float(subprocess.check_output([*command, n])) for n in ("1000", "10000000"))
    report(f"Peak memory: {few:.0f} MB for 1,000 iterations, {many:.0f} MB for 10,000,000")
    assert many < 100
