from dataclasses import replace

import highspy
import pytest
from ergobalance import InputError, Problem, Task, apply_demand, export_model, read_problem, solve
from ergobalance.solvers.milp import run
from hypothesis import given, settings
from hypothesis import strategies as st
from support.exported import about, mixed_model, solve_file
from support.generated import enumerated_optimum, problems, synthetic_problem
from support.near_ties import claim_and_truth, near_tie, optimum
from support.paths import TABLES
from support.plant_lines import plant_case, valid_lines


@settings(max_examples=250)
@given(problems(7, 4), st.booleans())
def test_highs_alone_agrees_with_enumeration(problem, warm_start):
    best = enumerated_optimum(problem)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(run, "_search_exactly", lambda *_: "time_limit")
        result = solve(problem, method="milp", warm_start=warm_start, iterations=1)
    assert result.status == ("infeasible" if best is None else "optimal")
    assert result.objective == result.lower_bound == best


@settings(max_examples=60)
@given(problems(7, 3, largest=(10**5, 10**7, 10**12)), st.booleans())
def test_values_beyond_its_precision_are_settled_exactly(problem, warm_start):
    result = solve(problem, method="milp", warm_start=warm_start, iterations=1)
    assert result.objective == result.lower_bound == enumerated_optimum(problem)
    assert result.stop_reason == "proved"


@pytest.mark.parametrize("size", [500, 10**3, 10**4, 10**5, 10**8, 10**12])
def test_nearly_equal_values_give_the_true_optimum(size):
    for seed in [*range(10), 680, 906]:
        claim, truth = claim_and_truth(seed, size)
        assert claim == truth


@pytest.mark.parametrize("warm_start", [True, False])
@pytest.mark.parametrize(("name", "best"), [("false-proof", 1_499_860 / 3), ("crash", 39_933.5)])
def test_problems_that_mislead_highs_end_at_their_optimum(name, best, warm_start):
    problem = read_problem(TABLES / "milp" / f"milp-{name}.json")
    result = solve(problem, method="milp", threads=1, warm_start=warm_start)
    assert (result.status, result.objective) == ("optimal", best)


@pytest.mark.parametrize("warm_start", [True, False])
@pytest.mark.parametrize("status", ["kInfeasible", "kOptimal", "kSolveError"])
def test_a_wrong_word_from_highs_does_not_stand(monkeypatch, status, warm_start):
    word = getattr(highspy.HighsModelStatus, status)
    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda _: word)
    monkeypatch.setattr(run.Model, "decode", lambda *_: [0, 1, 1, 1, 1, 1, 1])
    monkeypatch.setattr(run, "_round_bound_up", lambda _: 31)
    problem = Problem([Task(n, time) for n, time in enumerate([7, 7, 7, 7, 7, 2, 1])], stations=2)
    result = solve(problem, method="milp", warm_start=warm_start, iterations=1)
    assert (result.status, result.objective) == ("optimal", 21)


def test_infeasibility_that_no_bound_shows_is_proved():
    tasks = [Task(n, time) for n, time in enumerate([7, 7, 7, 5, 3, 3])]
    result = solve(Problem(tasks), stations=2, cycle_time=16, method="milp")
    assert (result.status, result.stop_reason) == ("infeasible", "proved")


def test_it_never_returns_less_than_its_start(example, monkeypatch):
    # On a busy machine the time limit could otherwise cut the start short.
    monkeypatch.setattr(run, "_WARM_START_SHARE", 10**6)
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
    assert solve_file(tmp_path / name) == pytest.approx(solve(problem, method="milp").objective)


@pytest.mark.parametrize("name", ["model.lp", "model.mps"])
def test_an_exported_model_keeps_repeating_decimals(example, tmp_path, name):
    problem = read_problem(example.with_name("mixed-models.csv")).with_limits(stations=3)
    problem = apply_demand(problem, {"City": 200, "Cargo": 70})
    export_model(problem, tmp_path / name)
    assert solve_file(tmp_path / name) == pytest.approx(solve(problem).objective, rel=1e-9)
    assert "multiplied" not in (tmp_path / name).read_text()


@pytest.mark.parametrize("size", [1e-9, 1e-5, 0.01, 100, 10**12])
def test_exported_mixed_models_have_the_optimum_of_solve(tmp_path, size):
    for seed in range(12):
        problem, path = mixed_model(seed, size), tmp_path / ("m.lp" if seed % 3 else "m.mps")
        export_model(problem, path)
        assert solve_file(path) == about(solve(problem).objective)


@pytest.mark.parametrize("size", [10**4, 10**12])
def test_an_exported_limit_holds_to_its_last_digit(tmp_path, size):
    for problem in (near_tie(seed, size) for seed in range(12)):
        export_model(problem, tmp_path / "m.lp")
        assert solve_file(tmp_path / "m.lp") == about(optimum(problem))


@pytest.mark.parametrize(("name", "cause"), [("model.txt", ".lp or .mps"), ("no/m.lp", "written")])
def test_a_bad_export_path_is_refused(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        export_model(synthetic_problem(0, 4, 2), tmp_path / name)


def test_the_milp_and_its_export_hold_the_equipment(tmp_path):
    cases = [
        (problem, options)
        for problem, options in map(plant_case, range(500))
        if not (problem.parallel or problem.reliability or problem.indices)
    ]
    optima = set()
    for at, (problem, options) in enumerate(cases):
        lines = valid_lines(problem, problem.stations, **options)
        optima.add(optimum := min((value for value, _ in lines.values()), default=None))
        try:
            export_model(problem, tmp_path / "model.lp", **options)
        except InputError:
            assert not lines
            continue
        assert solve_file(tmp_path / "model.lp") == about(optimum)
        found = solve(problem, method="milp", warm_start=at % 2, threads=1, **options)
        assert found.objective == about(optimum)
    assert None in optima
    assert len(optima) > 20
