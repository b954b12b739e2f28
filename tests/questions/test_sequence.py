"""The launch order with the least overload."""

import json
import random
from collections import Counter
from dataclasses import replace

import pytest
from ergobalance import InputError, Interrupted, Problem, Task, apply_demand, sequence, solve
from support import small_mixes


def drawn_line(stations, products, units, seed=0, spread=24):
    draw, names = random.Random(seed), [f"P{at}" for at in range(products)]
    tasks = [
        Task(
            at,
            1,
            station=at + 1,
            product_times={name: min(216, round(draw.gauss(170, spread))) for name in names},
        )
        for at in range(stations)
    ]
    demand = Counter([*names, *draw.choices(names, k=units - products)])
    return apply_demand(Problem(tasks, cycle_time=180, window=216), demand)


def test_every_claim_agrees_with_enumeration():
    found = {seed: small_mixes.launch_differences(seed) for seed in range(150)}
    assert {seed: each for seed, (each, _) in found.items() if each} == {}
    assert {"overload", "none"} == {kind for _, kind in found.values()}


@pytest.mark.parametrize(("stations", "products", "units"), [(40, 5, 450), (5, 3, 4100)])
def test_a_long_day_gets_a_better_order_and_a_true_bound_on_any_threads(stations, products, units):
    problem = drawn_line(stations, products, units)
    plan, other = (sequence(problem, iterations=30, threads=n) for n in (1, 3))
    assert plan.sequence == other.sequence
    assert Counter(plan.sequence) == problem.demand
    own = small_mixes.overloads(problem, [[task.id] for task in problem.tasks], plan.sequence)
    assert [station.overload for station in plan.stations] == own
    assert plan.lower_bound <= plan.objective == sum(own) < plan.trace[0].objective


def test_among_equal_orders_each_product_is_spread_evenly():
    """A needs B or C after it, which an even order does not give, and D may go anywhere."""
    times = {"A": 14, "B": 6, "C": 6, "D": 10}
    demand = {"A": 40, "B": 15, "C": 26, "D": 30}
    task = Task("T", 1, station=1, product_times=times)
    plan = sequence(apply_demand(Problem([task]), demand), cycle_time=10, window=14, iterations=50)
    assert (plan.status, plan.overload) == ("optimal", 0)
    for name, units in demand.items():
        places = [at for at, each in enumerate(plan.sequence) if each == name]
        assert max(abs(at * units / 111 - rank) for rank, at in enumerate(places)) < 2, name


def test_todays_order_is_scored_and_is_never_better():
    problem = drawn_line(6, 3, 40)
    best = sequence(problem, iterations=100)
    batches = sorted(best.sequence)
    plan = sequence(problem, order=[name.lower() for name in batches], iterations=5)
    assert list(plan.before.sequence) == batches
    assert plan.to_dict()["before"]["overload"] == plan.before.objective > plan.objective
    assert sequence(problem, order=best.sequence, time_limit=1e-6).objective == best.objective


def test_a_product_over_the_window_is_overload_and_no_error(run, tmp_path):
    (tmp_path / "line.csv").write_text("task,time_A,time_B,station\n1,20,4,1\n")
    flags = ["--cycle", 10, "--window", 12, "--demand", "A=2,B=3", "--json"]
    done = run("sequence", "line.csv", *flags)
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["status"]) == (0, "optimal")
    assert answer["objective"] == answer["overload"] == answer["stations"][0]["overload"] == 16


def test_a_solve_with_a_window_gives_an_order_only_for_whole_units():
    problem = drawn_line(4, 3, 12)
    assert Counter(solve(problem, cycle_time=200, iterations=2).sequence) == problem.demand
    shares = apply_demand(problem, {"P0": 0.5, "P1": 0.3, "P2": 0.2})
    answer = solve(shares, cycle_time=200, iterations=2).to_dict()
    assert (answer["valid"], answer["sequence"], answer["overload"]) == (True, None, None)


def test_ctrl_c_keeps_the_best_order_so_far():
    def press(_):
        raise KeyboardInterrupt

    problem = drawn_line(30, 20, 500)
    with pytest.raises(Interrupted) as raised:
        sequence(problem, time_limit=60, progress=press)
    plan = raised.value.result
    assert (plan.stop_reason, Counter(plan.sequence)) == ("interrupted", problem.demand)


@pytest.mark.parametrize(
    ("changes", "order", "message"),
    [
        ({"window": 170}, None, "under the cycle time of 180"),
        ({"window": None}, None, "as in --window 120%"),
        ({"demand": {"P0": 1.5, "P1": 2}}, None, "whole units, and not P0 1.5"),
        ({"demand": {"P0": 10**12, "P1": 2}}, None, "up to 50,000 units"),
        ({}, ["P0", "P1", "P7"], "names 'P7', but the products are P0, P1"),
        ({}, ["P0", "P1"], 'it has 1 of P0, not 2. .* give --demand "P0=1,P1=1"'),
    ],
)
def test_bad_input_gets_its_cause_and_its_fix(changes, order, message):
    problem = apply_demand(drawn_line(2, 2, 3), {"P0": 2, "P1": 1})
    with pytest.raises(InputError, match=message):
        sequence(replace(problem, **changes), order=order)


def test_it_needs_a_whole_line_of_several_products():
    problem = drawn_line(2, 2, 3)
    unplaced = [problem.tasks[0], replace(problem.tasks[1], station=None)]
    with pytest.raises(InputError, match="These tasks have no station: 1"):
        sequence(replace(problem, tasks=unplaced))
    with pytest.raises(InputError, match="needs a mixed-model line"):
        sequence(Problem([Task("A", 5, station=1)]), cycle_time=10, window=12)
    with pytest.raises(InputError, match="can have 2,000 products, not 2,001"):
        sequence(drawn_line(1, 2001, 2001))
