from dataclasses import replace

import highspy
import pytest
from ergobalance import InputError, Problem, Task, export_model, read_problem, solve
from generated import enumerated_optimum, problems, synthetic_problem
from hypothesis import given, settings
from hypothesis import strategies as st


@settings(max_examples=250)
@given(problems(7, 4), st.booleans())
def test_the_milp_agrees_with_enumeration(problem, warm_start):
    optimum = enumerated_optimum(problem)
    result = solve(problem, method="milp", warm_start=warm_start, iterations=1)
    assert result.status == ("infeasible" if optimum is None else "optimal")
    assert result.objective == result.lower_bound == optimum


@settings(max_examples=60)
@given(problems(7, 3, largest=(10**5, 10**7, 10**12)), st.booleans())
def test_values_beyond_its_precision_never_give_a_false_claim(problem, warm_start):
    optimum = enumerated_optimum(problem)
    result = solve(problem, method="milp", warm_start=warm_start, iterations=1)
    if optimum is None:
        assert result.objective is None
    else:
        assert result.lower_bound <= optimum <= result.objective <= optimum * 1.001 + 1


def test_infeasibility_that_no_bound_shows_is_proved():
    tasks = [Task(n, time) for n, time in enumerate([7, 7, 7, 5, 3, 3])]
    result = solve(Problem(tasks), stations=2, cycle_time=16, method="milp")
    assert (result.status, result.stop_reason) == ("infeasible", "proved")


def test_it_never_returns_less_than_its_start(example):
    problem = replace(read_problem(example), stations=8, cycle_time=230)
    start = solve(problem, method="grasp", iterations=20)
    result = solve(problem, method="milp", iterations=20, time_limit=0.5)
    assert result.lower_bound <= result.objective <= start.objective


def test_the_thread_count_can_change_between_runs():
    problem = synthetic_problem(3, 8, 3, 2)
    for threads in (1, 2, 1):
        assert solve(problem, method="milp", threads=threads, warm_start=False).status == "optimal"


@pytest.mark.parametrize("name", ["model.lp", "model.MPS"])
def test_an_exported_model_has_the_same_optimum_in_the_users_units(tmp_path, name):
    tasks = synthetic_problem(5, 8, 3, 2).tasks
    halved = [replace(task, risks={f: r / 2 for f, r in task.risks.items()}) for task in tasks]
    problem = Problem(halved, stations=3, cycle_time=20)
    export_model(problem, tmp_path / name)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(tmp_path / name))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(solve(problem, method="milp").objective)


@pytest.mark.parametrize(("name", "cause"), [("model.txt", ".lp or .mps"), ("no/m.lp", "written")])
def test_a_bad_export_path_is_refused(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        export_model(synthetic_problem(0, 4, 2), tmp_path / name)
