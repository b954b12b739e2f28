"""What the tools for researchers cost."""

import json
import subprocess
import sys
import time
from statistics import median

import numpy as np
import pytest
from ergobalance import Problem, generate, solve

MILLION = 10**6
PEAK_MEMORY = """
import re, sys, numpy, ergobalance
line, keep = ergobalance.generate(140, factors=1), sys.argv[1] == "keep"
ergobalance.solve(line, method="grasp", iterations=10**6, threads=2, keep_iterations=keep)
print(int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024)
"""


@pytest.mark.readme
def test_the_bench_command(report, guard):
    started = time.perf_counter()
    printed = subprocess.check_output([sys.executable, "-m", "ergobalance", "bench", "--json"])
    seconds, found = time.perf_counter() - started, json.loads(printed)
    report(
        f"bench, {seconds:.1f} s on {found['machine']}: Python {found['python_microseconds']:.0f} "
        f"µs, Rust {found['rust_microseconds']:.1f} µs ({found['python_ratio']:.0f}×), "
        f"{found['threads']} threads {found['thread_ratio']:.2f}×"
    )
    assert found["same_line"]
    guard("Time, s", seconds, at_most=13)
    guard("Times as fast as Python", found["python_ratio"], at_least=50)
    if found["threads"] > 1:
        guard("Gain from all threads", found["thread_ratio"], at_least=1.6)


@pytest.mark.parametrize("threads", [1, 2])
def test_the_time_to_keep_a_million_iterations(guard, threads):
    line = generate(140, factors=1)

    def seconds(keep):
        options = {"iterations": MILLION, "threads": threads, "keep_iterations": keep}
        return solve(line, method="grasp", **options).seconds

    extra = 100 * (median(seconds(True) / seconds(False) for _ in range(7)) - 1)
    guard(f"A million kept iterations, threads: {threads}, % more time", extra, at_most=8, aim=5)


@pytest.mark.skipif(sys.platform != "linux", reason="reads Linux's peak memory")
def test_the_memory_to_keep_a_million_iterations(guard):
    command = [sys.executable, "-c", PEAK_MEMORY]
    kept, plain = (float(subprocess.check_output([*command, each])) for each in ("keep", "drop"))
    guard("A million kept iterations, MB more", kept - plain, at_most=24)


def test_arrays_in_and_a_frame_out(guard):
    random, count = np.random.default_rng(0), 20_000
    first = random.integers(0, count - 30, 30_000)
    arcs = np.column_stack([first, first + random.integers(1, 30, len(first))])
    arrays = random.integers(1, 99, count), arcs, random.integers(1, 5, (count, 3))
    started = time.perf_counter()
    problem = Problem.from_arrays(*arrays)
    seconds_in = time.perf_counter() - started
    result = solve(problem, stations=count // 7, time_limit=1)
    result.to_frame()  # It imports pandas.
    started = time.perf_counter()
    assert len(result.to_frame()) == count
    seconds_out = time.perf_counter() - started
    guard("20,000 tasks, from_arrays, s", seconds_in, at_most=0.6)
    guard("20,000 tasks, to_frame, s", seconds_out, at_most=0.35)
