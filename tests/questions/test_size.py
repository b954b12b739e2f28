import json
from dataclasses import replace

import pytest
from ergobalance import InputError, Level, Problem, Task, read_problem, size
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support.generated import enumerated_optimum, problems, ruled_problems


@settings(max_examples=200)
@given(problems(5, 3) | ruled_problems(5, 3), st.none() | st.integers(1, 70))
def test_the_count_and_the_risk_agree_with_enumeration(problem, max_risk):
    assume(problem.cycle_time or max_risk)
    capped = replace(problem, max_risk=max_risk)
    optima = (
        (m, enumerated_optimum(replace(capped, stations=m)))
        for m in range(1, len(problem.tasks) + 1)
    )
    expected = next((pair for pair in optima if pair[1] is not None), None)
    try:
        result = size(problem, max_risk=max_risk, iterations=500)
    except InputError:
        assert expected is None
        return
    assert result.status == ("optimal" if expected else "infeasible")
    assert expected is None or (len(result.stations), result.objective) == expected
    assert result.stations_proved == bool(expected)


@pytest.mark.parametrize(("level", "stations"), [("L1", 3), ("l2", 2), (Level.L3, 1), ("L4", 1)])
def test_a_level_stops_short_of_the_next(level, stations):
    # Together the three are exactly at 3 × the cycle, and any two at 2 ×.
    tasks = [Task(name, 10, categories={"posture": 3}) for name in "abc"]
    assert len(size(Problem(tasks), cycle_time=30, max_risk=level).stations) == stations


def test_a_level_cap_still_means_that_level_for_other_times():
    result = size(Problem([Task("a", 30, categories={"a": 3})]), cycle_time=65, max_risk="L1")
    assert 129.99 < result.problem.max_risk < 130


def test_an_unproved_count_is_not_optimal(data):
    result = size(read_problem(data / "scholl" / "ARC111.IN2"), cycle_time=6850, iterations=1)
    assert (result.status, result.stations_proved) == ("feasible", False)
    assert (result.stations_lower_bound, len(result.stations)) == (22, 23)


def test_the_command_says_whether_the_count_is_proved(run, example):
    assert (
        "7 (the fewest possible)" in run("size", example, "--cycle", 230, "--iterations", 5).stdout
    )
    done = run("size", example, "--cycle", 230, "--max-risk", 200, "--json")
    assert (done.returncode, json.loads(done.stdout)["status"]) == (3, "infeasible")
    assert "cap on posture risk of 200 is too small for task 6 (210)" in done.stderr
    assert "--cycle" in run("size", example).stderr
