"""Every method, on the largest, smallest and emptiest problems."""

import pytest
from ergobalance import InputError, Problem, Task, solve

METHODS = ["auto", "grasp", "grasp-python", "milp"]


def tasks_of(*times, **fields):
    return [Task(at, time, **fields) for at, time in enumerate(times)]


EXTREMES = {
    "huge": (tasks_of(3e12, 2e12, 1e12 + 1, categories={"a": 4}), 2, 12e12 + 4),
    "tiny": (tasks_of(3e-9, 2e-9, 1e-9), 2, 3e-9),
    "huge and tiny": (tasks_of(1e12, 1e12, 1e-9), 3, 1e12),
    "no risk": (tasks_of(1, 2, 3, risks={"a": 0}), 2, 0),
    "no time": (tasks_of(0, 0, 0), 2, 0),
    "one task": (tasks_of(7), 1, 7),
    "one station": (tasks_of(1, 2, 3), 1, 6),
    "a station each": (tasks_of(1, 2, 3), 3, 3),
    "20 factors": (tasks_of(1, 2, 3, categories={f"f{n}": n for n in range(1, 21)}), 2, 31.5),
}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("case", EXTREMES)
def test_extreme_values_give_the_right_answer(case, method):
    tasks, stations, best = EXTREMES[case]
    result = solve(Problem(tasks), stations=stations, method=method, iterations=50, admission=1)
    assert result.lower_bound <= result.objective == best


@pytest.fixture(scope="module")
def chain():
    return Problem([Task(at, 1, [at - 1] if at else []) for at in range(10_000)])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("stations", [1, 100, 10_000])
def test_a_chain_of_10000(chain, method, stations):
    result = solve(chain, stations=stations, method=method, iterations=1)
    assert (result.status, result.objective) == ("optimal", 10_000 / stations)


def test_what_cannot_be_held_is_refused():
    with pytest.raises(InputError, match="at most 1e"):
        Task("a", 1e300)
    with pytest.raises(InputError, match="62 risk factors"):
        Problem(tasks_of(1, categories=dict.fromkeys(range(63), 1)))
