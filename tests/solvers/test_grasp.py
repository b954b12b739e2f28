import random
from fractions import Fraction
from itertools import combinations, pairwise

import pytest
from ergobalance import Problem, Task, read_problem, solve
from ergobalance.solvers.grasp_python import construct
from ergobalance.solvers.grasp_python.improve import improve
from ergobalance.solvers.grasp_python.split import split
from ergobalance.solvers.grasp_python.stations import Stations
from ergobalance.solvers.grasp_python.tasks import Tasks
from ergobalance.solvers.instance import Instance
from hypothesis import given, settings
from hypothesis import strategies as st
from support.generated import enumerated_optimum, problems, synthetic_problem


def essence(result):
    return result.status, result.assignment, result.iterations, result.failed_iterations


def tasks_of(problem):
    return Tasks(Instance.of(problem, {}))


@settings(max_examples=300)
@given(
    problems(150, 20, factors=(1, 1, 2, 3, 7), largest=(1, 3, 9, 60, 10**9)),
    st.integers(0, 2**64 - 1),
    st.sampled_from([0.1, 0.25, 0.5, 1]),
    st.sampled_from([1, 6]),
)
def test_rust_and_python_give_the_same_line(problem, seed, admission, iterations):
    options = {"seed": seed, "admission": admission, "iterations": iterations}
    python = solve(problem, method="grasp-python", **options)
    assert essence(solve(problem, method="grasp", **options)) == essence(python)


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_the_line_does_not_depend_on_the_threads(example, threads):
    options = {"stations": 8, "cycle_time": 215, "iterations": 700}
    python = solve(read_problem(example), method="grasp-python", **options)
    rust = solve(read_problem(example), method="grasp", threads=threads, **options)
    assert 0 < rust.failed_iterations < 700
    assert essence(rust) == essence(python)


@given(problems(7, 4))
def test_grasp_claims_nothing_that_enumeration_denies(problem):
    optimum, result = enumerated_optimum(problem), solve(problem, method="grasp", iterations=50)
    if optimum is None:
        assert result.status in ("infeasible", "unknown")
    else:
        assert result.lower_bound <= optimum
        assert result.objective is None or result.objective >= optimum


@given(problems(25, 3, largest=(1, 2, 9)))
def test_the_greedy_sequence_follows_equations_10_and_11(problem):
    tasks = tasks_of(problem)

    def followers(task):
        return {task}.union(*map(followers, tasks.successors[task]))

    def g(task):
        n = len(expected) + 1
        return sum(
            (sum(risks[each] for each in [*expected, task]) - Fraction(n * sum(risks), tasks.count))
            ** 2
            for risks in tasks.risks_by_factor
        )

    f = [sum(tasks.risks[each] for each in followers(task)) for task in range(tasks.count)]
    expected = []
    while waiting := set(range(tasks.count)).difference(expected):
        ready = [task for task in waiting if waiting.isdisjoint(tasks.predecessors[task])]
        expected.append(min(ready, key=lambda task: (-f[task], g(task), task)))
    assert construct.Sequencer(tasks, (1, 1000)).draw(0, 0) == expected


def test_admission_is_exact_where_floating_point_would_round_up():
    problem = Problem([Task(number, 100 - number) for number in range(30)], stations=30)
    firsts = {
        solve(problem, method="grasp", admission=0.1, iterations=1, seed=seed).stations[0].tasks[0]
        for seed in range(60)
    }
    assert firsts == {"0", "1", "2"}


@given(problems(10, 4))
def test_the_split_is_the_best_of_all_cuts(problem):
    tasks = tasks_of(problem)
    sequence = construct.Sequencer(tasks, (1, 1)).draw(0, 0)

    def highest(values, runs):
        return max(sum(values[task] for task in run) for run in runs)

    cuts = combinations(range(1, tasks.count), tasks.stations - 1)
    splits = ([sequence[a:b] for a, b in pairwise([0, *cut, tasks.count])] for cut in cuts)
    valid = [
        runs
        for runs in splits
        if highest(tasks.times, runs) <= tasks.cycle_time
        and highest(tasks.areas, runs) <= tasks.area_limit
    ]
    chosen = split(tasks, sequence)
    assert chosen in (valid or [None])
    assert all(highest(tasks.risks, chosen) <= highest(tasks.risks, runs) for runs in valid)


@pytest.mark.parametrize("factors", [1, 3])
def test_the_short_cuts_agree_with_scoring_the_whole_line(factors):
    def score(runs):
        loads = [[sum(risks[t] for t in run) for run in runs] for risks in tasks.risks_by_factor]
        squares = sum(load**2 for factor in loads for load in factor)
        return sum(map(max, loads)), -min(map(sum, zip(*loads, strict=True))), squares

    draw = random.Random(0)
    for seed in range(1500):
        tasks = tasks_of(synthetic_problem(seed, 12, 4, factors, largest=4, density=0))
        runs = [list(range(station, 12, 4)) for station in range(4)]
        source, target = draw.sample(range(4), 2)
        task, other = runs[source][0], draw.choice([None, runs[target][0]])
        moved = [[each for each in run if each not in (task, other)] for run in runs]
        moved[target].append(task)
        moved[source].extend([] if other is None else [other])
        gains = Stations(tasks, runs).gains(source, target, task, other)
        assert gains == (score(moved) < score(runs))


def test_the_search_passes_two_stations_tied_at_the_top():
    tasks = tasks_of(Problem([Task(number, 1) for number in range(8)], stations=4))
    line = Stations(tasks, [[0, 1, 2], [3], [4, 5, 6], [7]])
    improve(line)
    assert line.risks == [2, 2, 2, 2]


def test_failing_every_iteration_is_unknown_and_not_infeasible():
    # The only line is 6+4 | 5+5, and the greedy sequence 6 5 5 4 cannot be cut into it.
    problem = Problem([Task(n, time) for n, time in enumerate([6, 5, 5, 4])], cycle_time=10)
    result = solve(problem, stations=2, method="grasp", iterations=20, admission=0.01)
    assert (result.status, result.failed_iterations, result.objective) == ("unknown", 20, None)
    assert "may still exist" in result.reason
