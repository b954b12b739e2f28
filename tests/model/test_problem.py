import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from ergobalance import InputError, Problem, Task, solve


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"time": -1}, "time must be at least 0"),
        ({"time": math.nan}, "time must be a finite number"),
        ({"time": None}, "time must be a number"),
        ({"time": 10**400}, "time must be at most"),
        ({"area": math.inf}, "area must be a finite number"),
        ({"categories": {"posture": 0.5}}, "posture category must be at least 1"),
        ({"categories": 2}, "must be a mapping"),
        ({"risks": {"posture": -2}}, "posture risk must be at least 0"),
        ({"fixed_station": (7, 4)}, "rising pair"),
        ({"station": 0}, "from 1 up"),
        ({"predecessors": "12"}, "as a list"),
    ],
)
def test_a_bad_value_names_its_task(fields, cause):
    with pytest.raises(InputError, match=f"Task T7: .*{cause}"):
        Task("T7", **{"time": 1, **fields})


def test_a_loop_is_printed_without_the_tasks_that_only_follow_it():
    tasks = [Task("z", 1, ["c"]), Task("a", 1, ["c"]), Task("b", 1, ["a"]), Task("c", 1, ["b"])]
    with pytest.raises(InputError, match=r"loop: c -> a -> b -> c\."):
        Problem(tasks)


def test_all_faults_are_reported_together():
    with pytest.raises(InputError) as raised:
        Problem([Task("a", 1), Task("a", 2), Task("b", 1, ["b", "77"])], cycle_time=0)
    faults = pickle.loads(pickle.dumps(raised.value)).faults
    for fault, cause in zip(faults, ["--cycle", "a is used 2", "77", "b -> b"], strict=True):
        assert cause in fault


@pytest.mark.parametrize("half", [Decimal("0.5"), Fraction(1, 2), np.float32(0.5)])
def test_any_kind_of_number_becomes_a_plain_one(half):
    assert Task(np.int64(4), half) == Task("4", 0.5)


def test_a_factor_that_a_task_lacks_counts_as_category_one():
    problem = Problem([Task("a", 3, categories={"posture": 2.5}), Task("b", 4, risks={"lift": 9})])
    (station,) = solve(problem, stations=1, iterations=1).stations
    assert station.risk == {"posture": 11.5, "lift": 12}


def test_problems_and_results_pickle():
    result = solve(Problem([Task("a", 1), Task("b", 2, ["a"])]), stations=2, iterations=1)
    assert pickle.loads(pickle.dumps(result)) == result
