"""What a solve of 20,000 tasks costs besides its search, against another build."""

import pytest

LINE = """
from dataclasses import replace
from cases import synthetic_line
line = synthetic_line(20_000, {factors})
"""
WITH_STATIONS = """
tasks = [replace(task, station=at // 8 + 1) for at, task in enumerate(line.tasks)]
line = Problem(tasks, cycle_time=800)
"""
# A problem remembers what an earlier solve worked out.
FRESH = "problem = replace(line, tasks=list(line.tasks))"
SOLVE = "assert solve(problem, time_limit=0.001, threads=1).stop_reason == 'time_limit'"
CHECK = "assert not check(problem).broken_rules"


@pytest.mark.parametrize(("factors", "lead"), [(3, 1.35), (20, 1.85)])
def test_the_shortest_possible_solve(other_build, report, guard, factors, lead):
    speed = other_build.race(SOLVE, LINE.format(factors=factors), FRESH)
    report(f"20,000 tasks, {factors} factors, set-up and check: {speed}")
    guard("Times as fast", speed.ratio, **other_build.limits(lead, aim=2))


@pytest.mark.parametrize("question", ["check", "solve"])
def test_a_line_with_stations(other_build, report, guard, question):
    statement = {"check": CHECK, "solve": SOLVE}[question]
    speed = other_build.race(statement, LINE.format(factors=3) + WITH_STATIONS, FRESH)
    report(f"20,000 tasks in stations, {question}: {speed}")
    guard("Times as fast", speed.ratio, **other_build.limits(1))
