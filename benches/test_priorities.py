"""Which tasks to redesign: proofs, quality against solving task by task, and a long line."""

import json
import signal
import subprocess
import sys
import time
from collections import Counter
from dataclasses import replace
from itertools import cycle

import pytest
from ergobalance import priorities, read_problem
from greedy_redesigns import greedy
from support import redesigned_lines

NISSAN = {
    "three factors": ("ergo/nissan-f3.csv", {"stations": 21, "area_limit": 450}),
    "indices": ("stations/nissan.csv", {"stations": 19}),
}
LONG = {
    "three factors": ("ergo/otto1000-1-f3.csv", {"stations": 100, "cycle_time": 1547}),
    "indices": ("stations/otto1000-1.csv", {"stations": 150, "cycle_time": 1000}),
}


def test_against_enumeration(report):
    cases = list(zip(cycle(redesigned_lines.KINDS), range(1000, 1500), strict=False))
    found = {case: redesigned_lines.differences(*case) for case in cases}
    wrong = {case: each for case, (each, _) in found.items() if each}
    statuses = dict(Counter(status for _, (status, _) in found.values()))
    report(f"priorities: {len(wrong)} of {len(cases)} differ; {statuses}")
    assert not wrong


@pytest.mark.parametrize("name", NISSAN)
def test_against_solving_task_by_task(report, guard, data, name):
    file, limits = NISSAN[name]
    problem = replace(read_problem(data.path(file)), cycle_time=180, **limits)
    answer, excess = priorities(problem, time_limit=10, threads=2), []
    steps = greedy(problem, 3, time_limit=1, threads=2)
    for row, (tasks, objective, solves) in zip(answer.priorities, steps, strict=True):
        report(
            f"Nissan, {name}, {row.redesigns} redesigns: {row.objective:.2f} with "
            f"{list(row.tasks)}; task by task {objective:.2f} with {list(tasks)}, {solves} solves"
        )
        excess.append(round(100 * (row.objective / objective - 1), 6))
    guard("Worst excess with redesigns, %", max(excess[1:]), at_most=0.5, aim=0)
    guard("Excess with three redesigns, %", excess[3], at_most=0)


@pytest.mark.parametrize("name", LONG)
def test_time_limit_on_a_long_line(report, guard, data, name):
    file, limits = LONG[name]
    problem, shares = read_problem(data.path(file)), []
    for limit in 1, 10:
        started = time.perf_counter()
        answer = priorities(problem, **limits, time_limit=limit, threads=2)
        shares.append((time.perf_counter() - started) / limit)
        risks = ", ".join(f"{row.objective:.1f}" for row in answer.priorities)
        report(f"1,000 tasks, {name}, {limit} s: {risks}")
    guard("Time taken ÷ the limit", max(shares), at_most=1.1, aim=1)


@pytest.mark.parametrize("name", LONG)
def test_ctrl_c_on_a_long_line(guard, data, name):
    file, limits = LONG[name]
    command = [sys.executable, "-m", "ergobalance", "priorities", data.path(file), "--json"]
    command += ["--stations", str(limits["stations"]), "--cycle", str(limits["cycle_time"])]
    delays = []
    for wait in 4, 8:
        with subprocess.Popen([*command, "--time-limit", "99"], stdout=subprocess.PIPE) as process:
            time.sleep(wait)
            pressed = time.perf_counter()
            process.send_signal(signal.SIGINT)
            rows = json.loads(process.communicate()[0])["priorities"]
        delays.append(time.perf_counter() - pressed)
        assert (process.returncode, [row["valid"] for row in rows]) == (130, [True] * 4)
    assert rows[3]["objective"] < rows[0]["objective"]
    guard(f"Ctrl-C to exit, priorities on 1,000 tasks, {name}, s", max(delays), at_most=1)
