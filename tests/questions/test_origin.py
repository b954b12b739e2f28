"""A result says which method found its line."""

from dataclasses import replace

import pytest
from ergobalance import Problem, Task, check, generate, solve


@pytest.fixture(scope="module")
def line():
    return generate(60, seed=3)


@pytest.mark.parametrize("method", ["grasp", "grasp-python"])
def test_todays_line_is_not_called_grasps(line, method):
    line = replace(line, cycle_time=None, area_limit=None)
    own = solve(line, method=method, iterations=1)
    assert (own.found_by, own.grasp_objective) == (method, own.objective)
    best = solve(line, iterations=10)
    assert (best.found_by, best.grasp_objective) == ("auto", None)
    result = solve(check(line, assignment=best.assignment).problem, method=method, iterations=1)
    assert result.objective == best.objective < own.objective
    assert (result.method, result.found_by) == (method, "today")
    assert result.to_dict()["grasp_objective"] == own.objective
    assert any("is not GRASP's: it is today's line" in each for each in result.warnings)


def test_a_line_that_highs_did_not_improve_is_the_warm_starts():
    problem = Problem([Task(str(at), 5) for at in range(4)], stations=2)
    assert solve(problem, method="milp").found_by == "warm_start"
    assert solve(problem, method="milp", warm_start=False).found_by == "milp"
