"""What holds for every method."""

import decimal
import math

import pytest
from ergobalance import InputError, Interrupted, Problem, Task, read_problem, solve
from support.generated import synthetic_problem

every_method = pytest.mark.parametrize("method", ["auto", "grasp", "grasp-python", "milp"])


def timed(*times, **limits):
    return Problem([Task(f"t{n}", time, area=time) for n, time in enumerate(times, 1)], **limits)


@every_method
def test_the_objective_is_the_mean_of_each_factors_own_peak(method):
    tasks = [Task("a", 1, risks={"x": 10, "y": 2}), Task("b", 1, risks={"x": 1, "y": 7})]
    result = solve(Problem(tasks), stations=2, method=method, iterations=5)
    assert (result.status, result.objective, result.gap) == ("optimal", 8.5, 0)


@every_method
@pytest.mark.parametrize(
    ("times", "cycle_time"),
    [((0.1, 0.2), 0.3), ((0.1 + 0.2, 0.7), 1), ((2 / 3,) * 3, 2), ((1e-9, 2e-9), 3e-9)],
)
def test_decimals_that_add_up_to_the_cycle_fit(method, times, cycle_time):
    result = solve(timed(*times), stations=1, cycle_time=cycle_time, method=method, iterations=5)
    assert result.objective == pytest.approx(cycle_time, rel=1e-12)


def test_the_smallest_excess_does_not_fit():
    assert solve(timed(0.1, 0.2000000001), stations=1, cycle_time=0.3).status == "infeasible"


def test_rounding_is_reported_and_only_when_it_happens():
    def warnings(*times):
        return " ".join(solve(timed(*times), stations=1, iterations=1).warnings)

    assert "time, area and risk had to be rounded down, by less than 1e-13" in warnings(1 / 3, 2)
    assert "rounded" not in warnings(0.333333, 10**6)


def test_the_callers_decimal_context_changes_nothing():
    with decimal.localcontext(prec=2):
        assert solve(timed(100.25, 200.5), stations=1, iterations=1).objective == 300.75


@every_method
def test_tasks_are_listed_in_a_workable_order(method):
    problem = synthetic_problem(1, 12, 2, density=3)
    result = solve(problem, method=method, iterations=5)
    order = [task for station in result.stations for task in station.tasks]
    for task in problem.tasks:
        assert all(order.index(before) < order.index(task.id) for before in task.predecessors)


@pytest.mark.parametrize(
    ("limits", "reason"),
    [
        ({"stations": 3, "cycle_time": 7}, "task t2 (7.5). It must be at least 7.5."),
        ({"stations": 2, "cycle_time": 8}, "at least 3 stations, or the cycle time at 10 or more"),
        ({"stations": 2, "area_limit": 8}, "at least 3 stations, or the area limit at 10 or more"),
        ({"stations": 3, "area_limit": 0}, "tasks t1 (5), t2 (7.5), t3 (5)"),
        ({"stations": 4}, "Use at most 3."),
    ],
)
def test_an_impossible_problem_says_why(limits, reason):
    result = solve(timed(5, 7.5, 5), **limits)
    assert (result.status, result.objective, result.assignment) == ("infeasible", None, {})
    assert reason in result.reason


def test_a_packing_bound_proves_what_the_totals_do_not():
    result = solve(timed(6, 6, 7), stations=2, cycle_time=10, method="grasp")
    assert (result.status, result.iterations) == ("infeasible", 0)
    assert "No order of the tasks fits" in result.reason


@pytest.mark.parametrize(
    ("option", "value", "flag"),
    [
        ("admission", 0, "--admission"),
        ("admission", 25, "--admission"),
        ("admission", math.nan, "--admission"),
        ("iterations", 0, "--iterations"),
        ("threads", 0, "--threads"),
        ("seed", -1, "--seed"),
        ("time_limit", 0, "--time-limit"),
        ("time_limit", math.inf, "--time-limit"),
        ("method", "tabu", "--method"),
        ("stations", 0, "--stations"),
        ("stations", 1.5, "whole number"),
        ("stations", None, "--stations"),
        ("cycle_time", -1, "--cycle"),
        ("area_limit", math.nan, "--area"),
    ],
)
def test_a_bad_option_is_named(option, value, flag):
    with pytest.raises(InputError, match=flag):
        solve(timed(1, 2), **{"stations": 1, option: value})


def test_a_limit_given_to_solve_overrides_the_problems():
    problem = timed(4, 4, stations=1, cycle_time=5)
    assert solve(problem).status == "infeasible"
    assert solve(problem, cycle_time=8, iterations=1).objective == 8


def test_a_line_without_risk_data_says_so(example):
    assert "category 1" in solve(timed(1), stations=1, iterations=1).warnings[0]
    assert not solve(read_problem(example), stations=4, iterations=1).warnings


@pytest.fixture
def hard():
    return synthetic_problem(0, 70, 9, 4, largest=1000, density=0.7)


@every_method
def test_progress_is_reported_until_the_time_limit(hard, method):
    seen = []
    result = solve(hard, method=method, time_limit=0.6, progress=seen.append)
    assert result.stop_reason == "time_limit"
    assert seen[-1].lower_bound <= result.lower_bound <= result.objective <= seen[-1].objective


@every_method
def test_ctrl_c_hands_over_the_best_line(hard, method):
    def press_ctrl_c(state):
        if state.objective is not None:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as raised:
        solve(hard, method=method, time_limit=60, progress=press_ctrl_c)
    result = raised.value.result
    assert (result.status, result.stop_reason) == ("feasible", "interrupted")


@every_method
def test_an_error_in_the_callback_stops_the_run_and_is_raised(hard, method):
    with pytest.raises(ZeroDivisionError):
        solve(hard, method=method, time_limit=60, iterations=None, progress=lambda _: 1 / 0)
