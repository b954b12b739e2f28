"""`--max-overload`: the line and its launch order, found together."""

from dataclasses import replace

import pytest
from ergobalance import InputError, Problem, Task, apply_demand, check, read_problem, solve, sweep
from support import small_mixes
from support.paths import EXAMPLES

LIMITS = {"cycle_time": 600, "window": "130%"}


@pytest.fixture(scope="module")
def cabs():
    return read_problem(EXAMPLES / "cab-line.csv", demand=EXAMPLES / "cab-demand.csv")


def given_line(demand, *stations):
    tasks = [
        Task(at, 1, [at - 1] if at else [], product_times=dict(zip(demand, times, strict=True)))
        for at, times in enumerate(stations)
    ]
    return apply_demand(Problem(tasks, stations=len(tasks), cycle_time=10, window=14), demand)


@pytest.mark.parametrize("first", range(2))
def test_every_claim_agrees_with_enumeration(first):
    found = {seed: small_mixes.differences(True, seed) for seed in range(first, 160, 2)}
    assert {seed: each for seed, (each, _) in found.items() if each} == {}
    assert {"optimal", "infeasible"} <= {status for _, status in found.values()}


def test_a_line_that_no_even_order_suits_is_found():
    """Only C makes up for A, and only D for B, so they must come in those pairs."""
    demand = dict.fromkeys("ABCD", 3)
    problem = given_line(demand, (14, 11, 6, 9), (11, 14, 9, 6))
    result = solve(problem, max_overload=0, iterations=20)
    assert (result.status, result.overload) == ("optimal", 0)
    assert check(problem, assignment=[1, 2], order=list("ABCD" * 3)).overload > 0


def test_stations_that_each_have_an_order_but_share_none_are_infeasible():
    problem = given_line(dict.fromkeys("ABC", 1), (14, 14, 2), (14, 2, 14))
    result = solve(problem, max_overload=3, iterations=20)
    assert result.status == "infeasible"
    assert "an overload of 3 in any launch order" in result.reason
    assert ("max_overload", 4) in [(each.option, each.value) for each in result.remedies]


def test_the_same_iterations_give_the_same_line_and_order_on_any_threads(cabs):
    runs = [solve(cabs, **LIMITS, max_overload=0, iterations=3, threads=n) for n in (1, 3)]
    assert (runs[0].assignment, runs[0].sequence) == (runs[1].assignment, runs[1].sequence)
    assert runs[0].overload == 0


def test_a_sweep_is_never_worse_with_more_stations(cabs):
    first = max(task.station for task in cabs.tasks)
    swept = sweep(cabs, range(first, first + 3), **LIMITS, max_overload=0, iterations=2)
    risks = [result.objective for result in swept.results.values()]
    assert risks == sorted(risks, reverse=True)
    assert [result.overload for result in swept.results.values()] == [0, 0, 0]


def test_a_saved_limit_is_checked_against_the_order():
    problem = replace(given_line({"A": 2, "B": 2}, (14, 6)), max_overload=1)
    (broken,) = check(problem, assignment=[1], order=list("AABB")).broken_rules
    assert (broken.code, broken.values["load"]) == ("over_max_overload", "4")


def test_todays_overload_in_an_order_that_was_only_searched_for_gets_a_warning(cabs):
    def is_warned(result):
        return "todays_order_searched" in [each.code for each in result.findings]

    assert is_warned(check(cabs, **LIMITS))
    assert is_warned(solve(cabs, **LIMITS, iterations=1))
    assert not is_warned(check(cabs, **LIMITS, order=EXAMPLES / "cab-order.csv"))


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({"window": None}, {}, "needs every station's window"),
        ({"cycle_time": None}, {}, "needs the cycle time"),
        ({"demand": {}}, {}, "needs the day's units of each product"),
        ({"demand": {"A": 2.5, "B": 2}}, {}, "in whole units, and not A 2.5"),
        ({}, {"max_overload": -1}, "must be at least 0"),
        ({}, {"method": "milp"}, "does not support --max-overload"),
    ],
)
def test_what_is_missing_is_named(changes, options, message):
    problem = replace(given_line({"A": 2, "B": 2}, (14, 6)), **changes)
    with pytest.raises(InputError, match=message):
        solve(problem, **{"max_overload": 0} | options)
