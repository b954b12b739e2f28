"""`solve` from a line that is given."""

from dataclasses import replace

import pytest
from ergobalance import InputError, Problem, Task, check, generate, read_problem, solve
from support.paths import EXAMPLES


@pytest.mark.parametrize("method", ["auto", "grasp"])
def test_no_line_is_worse_than_the_start(method):
    problem = replace(generate(tasks=120), cycle_time=None, area_limit=None)
    good = solve(problem, iterations=60)
    assert solve(problem, method=method, iterations=1).objective > good.objective
    for start in good, good.assignment, list(good.assignment.values()):
        found = solve(problem, method=method, iterations=1, start=start)
        assert found.objective <= good.objective
        assert (found.before, found.moves) == (None, [])
    assert method == "auto" or found.found_by == "start"


@pytest.mark.parametrize(
    "options", [{"max_moves": 4}, {"close": "any"}, {"layout": "u"}, {"layout": "two-sided"}]
)
def test_a_start_is_kept_under_each_kind_of_search(options):
    problem = read_problem(EXAMPLES / "gearbox-line.csv").with_limits(cycle_time=75)
    good = solve(problem, iterations=30, **options)
    found = solve(problem, time_limit=1e-6, start=good, **options)
    assert found.objective <= good.objective
    assert found.before.objective == good.before.objective


def test_a_start_that_breaks_a_rule_is_refused():
    problem = Problem(
        [Task("a", 1, station=1), Task("b", 1, ["a"], station=2), Task("c", 1, station=2)]
    )
    with pytest.raises(InputError, match="before its predecessor a"):
        solve(problem, start=[2, 1, 1])
    with pytest.raises(InputError, match="1 tasks are moved"):
        solve(problem, start=[1, 1, 2], max_moves=0)
    with pytest.raises(InputError, match="has 3 stations"):
        solve(problem, start=[1, 2, 3])
    with pytest.raises(InputError, match="has the task z"):
        solve(problem, start=check(Problem([Task("z", 1, station=1)])))
    with pytest.raises(InputError, match="has no line"):
        solve(problem, start=solve(problem, cycle_time=1))
