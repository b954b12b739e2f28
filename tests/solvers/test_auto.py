import random

import pytest
from ergobalance import Problem, Task, read_problem, solve
from hypothesis import given, settings
from hypothesis import strategies as st
from support.generated import enumerated_optimum, problems, synthetic_problem


@settings(max_examples=300)
@given(problems(8, 4, factors=(1, 2, 3, 8), largest=(1, 2, 9, 60, 10**11)), st.integers(0, 99))
def test_auto_proves_what_enumeration_finds(problem, seed):
    optimum, result = enumerated_optimum(problem), solve(problem, iterations=1000, seed=seed)
    assert result.status == ("infeasible" if optimum is None else "optimal")
    assert result.objective == result.lower_bound == optimum
    assert result.stop_reason == "proved"


@settings(max_examples=50)
@given(problems(17, 6))
def test_auto_and_the_milp_prove_the_same(problem):
    auto, milp = solve(problem, iterations=2000), solve(problem, method="milp", iterations=10)
    assert (auto.status, auto.objective) == (milp.status, milp.objective)


def planted(seed, stations, per_station):
    """Every station of a hidden line takes exactly 1,000, so nothing but perfect fills will do."""
    draw, tasks = random.Random(seed), []
    for _ in range(stations):
        cuts = [0, *sorted(draw.choices(range(1001), k=per_station - 1)), 1000]
        for index in range(per_station):
            recent = [task.id for task in tasks[-3 * per_station :]]
            before = draw.sample(recent, min(len(recent), draw.randint(0, 2)))
            tasks.append(Task(len(tasks), cuts[index + 1] - cuts[index], before))
    draw.shuffle(tasks)
    return Problem(tasks, stations=stations)


@pytest.mark.parametrize(("stations", "per_station"), [(8, 4), (12, 7), (3, 150)])
@pytest.mark.parametrize("seed", range(3))
def test_a_planted_perfect_line_is_found(seed, stations, per_station):
    result = solve(planted(seed, stations, per_station), iterations=500)
    assert (result.status, result.objective) == ("optimal", 1000)


def test_a_first_line_is_found_where_every_grasp_sequence_fails():
    problem = planted(0, 10, 5)
    assert solve(problem, cycle_time=1000, method="grasp", iterations=5000).status == "unknown"
    assert solve(problem, cycle_time=1000, iterations=500).status == "optimal"


def test_it_stays_ahead_of_grasp_on_a_very_long_line():
    problem = synthetic_problem(1, 8000, 1100, 3, largest=99)
    grasp = solve(problem, method="grasp", iterations=100)
    assert solve(problem, iterations=40).gap < 0.9 * grasp.gap


def test_an_iteration_limit_gives_one_line_on_any_number_of_threads():
    problem = synthetic_problem(1, 90, 12, 3, largest=200, slack=1.3)
    first, *others = (solve(problem, iterations=15, threads=threads) for threads in (1, 2, 9))
    assert (first.iterations, first.stop_reason) == (15, "iterations")
    for other in others:
        assert (other.assignment, other.lower_bound) == (first.assignment, first.lower_bound)
    assert solve(problem, iterations=15, seed=1).assignment != first.assignment


def test_it_proves_a_published_optimum_far_above_the_average_load(data):
    result = solve(read_problem(data / "scholl" / "ARC83.IN2"), stations=18, iterations=1000)
    assert (result.status, result.objective) == ("optimal", 4317)
