"""`--window`: every product fits every station."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest
from ergobalance import (
    InputError,
    Problem,
    StationSetup,
    Task,
    apply_demand,
    check,
    export_model,
    read_problem,
    size,
    solve,
    sweep,
)
from support import small_mixes
from support.exported import solve_file
from support.paths import EXAMPLES


def line(*times, demand=None, **limits):
    """A task for each pair of the times of A and B, all in station 1."""
    tasks = [
        Task(at, 1, station=1, product_times={"A": a, "B": b}) for at, (a, b) in enumerate(times, 1)
    ]
    return apply_demand(Problem(tasks, **limits), demand or {"A": 3, "B": 1})


@pytest.fixture(scope="module")
def cabs():
    problem = read_problem(EXAMPLES / "cab-line.csv", demand=EXAMPLES / "cab-demand.csv")
    return problem.with_limits(cycle_time=600)


@pytest.mark.parametrize(("method", "seeds"), [("auto", 120), ("milp", 100)])
def test_every_claim_agrees_with_enumeration(method, seeds):
    found = {seed: small_mixes.differences(False, seed, method) for seed in range(seeds)}
    assert {seed: each for seed, (each, _) in found.items() if each} == {}
    assert {"optimal", "infeasible"} <= {status for _, status in found.values()}


def test_the_exported_model_keeps_the_window(tmp_path):
    problem = line((4, 16), (4, 16), (14, 0), cycle_time=30, stations=2)
    tasks = [replace(task, risks={"x": 4 if task.id == "3" else 2}) for task in problem.tasks]
    for window, optimum in (32, 4), (30, 6):
        export_model(replace(problem, tasks=tasks), tmp_path / "line.lp", window=window)
        assert solve_file(tmp_path / "line.lp") == pytest.approx(optimum)


def test_the_check_names_the_station_and_the_products():
    (broken,) = check(line((5, 9), (6, 5), cycle_time=12), window="115%").broken_rules
    assert broken == "In station 1, B takes 14, over the window of 13.8."
    assert (broken.code, broken.stations, broken.values["products"]) == ("over_window", (1,), ["B"])


def test_a_product_that_is_not_built_need_not_fit():
    assert check(line((5, 90), demand={"A": 4, "B": 0}), cycle_time=6, window=6).valid


def test_a_share_is_of_the_cycle_that_the_working_time_gives(run):
    flags = ["--demand", "City=200,Cargo=70", "--working-time", "2x6h45", "--window", "150%"]
    done = run("size", EXAMPLES / "mixed-models.csv", *flags, "--iterations", 5, "--json")
    assert json.loads(done.stdout)["window"] == 270


def test_a_stations_own_window_wins():
    problem = line((5, 14), cycle_time=10, window=12)
    assert not check(problem).valid
    assert check(replace(problem, station_table=[StationSetup(window=14)])).stations[0].window == 14


def test_a_task_over_the_window_is_named_with_remedies():
    result = solve(line((5, 19), (5, 5), (1, 1), cycle_time=10), stations=2, window=12)
    assert result.status == "infeasible"
    assert "The window of 12 is too short for task 1 (19 for B)." in result.reason
    assert [(each.option, each.value) for each in result.remedies] == [("window", 19)]


def test_no_remedy_is_one_that_would_be_refused():
    problem = line((20, 20), (5, 5), cycle_time=10, window=12)
    assert solve(problem, stations=2).remedies == ()
    assert {"cycle_time", "parallel"} == {
        each.option for each in solve(replace(problem, window=None), stations=2).remedies
    }


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"window": 9}, "is under the cycle time of 10. Give at least the cycle"),
        ({"window": "90%"}, "of 9 is under the cycle"),
        ({"window": "long"}, "--window: 'long' is not a number"),
        ({"window": 12, "parallel": True}, "not supported with --parallel"),
        ({"window": 12, "layout": "two-sided"}, "not supported with --layout two-sided"),
        ({"window": 12, "method": "grasp"}, "does not support --window"),
    ],
)
def test_what_cannot_be_done_is_refused_by_name(options, message):
    with pytest.raises(InputError, match=message):
        solve(line((5, 9), cycle_time=10), **options)


def test_a_share_needs_a_cycle():
    with pytest.raises(InputError, match="give --cycle too"):
        solve(line((5, 9)), window="120%")


def test_todays_slower_line_is_scored_though_the_new_window_is_shorter():
    result = solve(line((5, 5), (5, 6), cycle_time=12), cycle_time=6, window=7, stations=2)
    assert (result.valid, result.before.valid) == (True, True)


def test_without_a_window_the_first_warning_asks_for_one(cabs):
    first = solve(cabs, iterations=5).warnings[0]
    assert (first.code, first.values["product"]) == ("product_far_over_cycle", "Premium")
    assert "--window" in first
    fitting = solve(cabs, window="130%", iterations=5)
    assert "product_far_over_cycle" not in [each.code for each in fitting.findings]
    assert max(max(each.product_times.values()) for each in fitting.stations) <= 780


def test_size_and_sweep_keep_the_window(cabs):
    sized = size(cabs, window="110%", iterations=10)
    swept = sweep(cabs, range(sized.count - 1, sized.count + 2), window="110%", iterations=10)
    assert [each.valid for each in swept.results.values()] == [False, True, True]
    assert sized.count > size(cabs, iterations=10).count


@pytest.mark.parametrize("seed", range(20))
def test_weighted_times_that_never_end_are_counted_exactly(seed):
    """Thirds and sevenths that fill the cycle exactly must fit, and one part more must not."""
    demand = {"A": 1 + seed % 5, "B": 2 + 4 * (seed % 2)}
    problem = line((7 + seed, 3), (2, 9), (5, 11 + seed), demand=demand)
    work = sum(task.product_times[name] * demand[name] for task in problem.tasks for name in demand)
    exact, part = Fraction(work, sum(demand.values())), Fraction(1, sum(demand.values()))
    fitting = solve(problem, stations=1, cycle_time=float(exact))
    assert fitting.status == "optimal"
    assert "values_rounded" not in [each.code for each in fitting.findings]
    assert solve(problem, stations=1, cycle_time=float(exact - part)).status == "infeasible"
