"""Solving with whole-station indices, and the guards on a line."""

import json
from dataclasses import replace
from statistics import fmean

import pytest
from ergobalance import (
    InputError,
    Problem,
    Task,
    batch,
    check,
    export_model,
    read_problem,
    size,
    solve,
    sweep,
)
from ergobalance.evaluation.checker import broken_rules
from ergobalance.model.line import Line
from ergobalance.solvers import native
from support.exported import solve_file
from support.paths import GEARBOX, TABLES
from support.station_methods import (
    differences,
    measured_case,
    search_without_annealing,
    valid_lines,
)


def highest(result, factor):
    return max(station.indices[factor] for station in result.stations)


def peaks(result):
    return [max(each.risk[factor] for each in result.stations) for factor in result.problem.factors]


@pytest.mark.parametrize("first", range(4))
def test_every_claim_agrees_with_enumeration(first, monkeypatch):
    if first % 2:
        monkeypatch.setattr(native, "search", search_without_annealing)
    found = {seed: differences(seed) for seed in range(first, 160, 4)}
    assert {seed: each for seed, (each, _) in found.items() if each} == {}
    assert {"optimal", "infeasible"} <= {status for _, status in found.values()}


def test_the_milp_honours_the_guards(tmp_path):
    cases = (case for case in map(measured_case, range(400)) if not case[0].indices)
    solved = 0
    for problem, options in cases:
        if lines := list(valid_lines(problem, **options)):
            optimum, mean, _ = min(lines, key=lambda line: line[:2])
            result = solve(problem, method="milp", threads=1, warm_start=solved % 2, **options)
            assert (result.status, result.objective) == ("optimal", pytest.approx(optimum))
            assert fmean(peaks(result)) == pytest.approx(mean)
            export_model(problem, tmp_path / "m.lp", **options)
            assert solve_file(tmp_path / "m.lp") == pytest.approx(optimum)
            solved += 1
    assert solved > 20


def test_lifts_are_not_gathered_and_that_is_proved():
    problem = read_problem(TABLES / "exposures" / "gathered-lifts-measured.csv")
    gathered = [replace(task, station=1 if task.exposures else 2) for task in problem.tasks]
    problem = replace(problem, tasks=gathered)
    result = solve(problem, cycle_time=60, iterations=20)
    assert highest(result.before, "handling") == pytest.approx(3.478, abs=1e-3)
    assert (result.status, highest(result, "handling")) == (
        "optimal",
        pytest.approx(1.391, abs=1e-3),
    )


def test_the_best_line_may_need_a_further_lift_in_its_worst_station(monkeypatch):
    monkeypatch.setattr(native, "search", search_without_annealing)

    def lift(load, count):
        place = {"lift_horizontal": 25, "lift_vertical": 75, "lift_travel": 25}
        easy = {"lift_asymmetry": 0, "lift_coupling": "good"}
        return {"lift_load": load, "lift_count": count, **place, **easy}

    tasks = [
        Task("A", 10, exposures=lift(10, 0.2), together=["a"], station=1),
        Task("B", 10, exposures=lift(9.4, 0.8), together=["a"], station=1),
        Task("C", 10, exposures=lift(9.3, 1.5), station=2),
        Task("D", 10, station=2),
    ]
    problem = Problem(tasks, stations=2, cycle_time=60, time_unit="s", shift=1)
    result = solve(problem, iterations=20)
    assert (result.status, highest(result, "handling")) == (
        "optimal",
        pytest.approx(0.452, abs=5e-4),
    )
    # One station meets this cap, although two would not if C left it.
    fewest = size(replace(problem, tasks=tasks[:3]), max_risk=60 * 1.455, iterations=20)
    assert (fewest.status, len(fewest.stations)) == ("optimal", 1)


def test_an_iteration_limit_gives_the_same_line_on_any_number_of_threads():
    tasks = [
        Task(
            at,
            3 + at * 7 % 11,
            [at - 9] if at > 9 else [],
            exposures={"noise_db": 70 + at * 5 % 23, "ocra_actions": at % 9},
        )
        for at in range(90)
    ]
    problem = Problem(tasks, stations=9, cycle_time=95, time_unit="s")
    one, three = (solve(problem, iterations=6, threads=threads) for threads in (1, 3))
    assert (one.stop_reason, one.assignment) == ("iterations", three.assignment)
    assert one.lower_bound < one.objective


def test_a_move_budget_and_a_sweep_work_with_indices():
    problem = read_problem(GEARBOX).with_limits(cycle_time=60)
    lines = [solve(problem, max_moves=moves, iterations=50) for moves in (0, 1, 3)]
    assert [len(each.moves) for each in lines] == [0, 1, 3]
    assert lines[0].objective == check(problem).objective > lines[1].objective > lines[2].objective
    results = sweep(problem, "4-6", iterations=50).results
    assert [each.status for each in results.values()] == ["infeasible", "optimal", "optimal"]
    assert results[6].objective < results[5].objective < lines[2].objective


@pytest.fixture
def trading():
    """Equation 1 gains by moving B to A, but that raises the highest posture risk."""
    risks = {"A": (6, 1), "B": (2, 4), "C": (3, 7)}
    tasks = [
        Task(name, 1, risks={"posture": a, "reach": b}, station=1 + (name > "A"))
        for name, (a, b) in risks.items()
    ]
    return Problem(tasks, cycle_time=4)


def test_the_guards_stop_one_peak_from_paying_for_another(trading):
    free = solve(trading)
    assert (peaks(free.before), peaks(free)) == ([6, 11], [8, 7])
    assert any("--no-worse rules that out" in each for each in free.warnings)
    guarded = solve(trading, no_worse=True)
    assert (guarded.status, peaks(guarded), guarded.settings["no_worse"]) == (
        "optimal",
        [6, 11],
        True,
    )
    assert broken_rules(trading, Line(free.assignment), {"no_worse": True}) == [
        "Station 1's posture risk is 8, over today's peak of 6."
    ]


def test_no_worse_holds_past_the_top_category(read):
    table = "task,time_s,station,noise_db,category_posture"
    problem = read(f"{table} / A,15,1,106,1 / B,15,2,106,1 / C,25,1,70,4 / D,25,2,70,1")
    free, guarded = (solve(problem, cycle_time=60, no_worse=each) for each in (False, True))
    assert [round(highest(each, "noise")) for each in (free, guarded)] == [103, 100]


def test_no_worse_always_allows_todays_line():
    for actions in range(200, 2000, 37):
        task = Task("A", 7, exposures={"ocra_actions": actions, "ocra_force": 7.3}, station=1)
        problem = Problem([task], cycle_time=97, time_unit="s")
        assert solve(problem, no_worse=True, threads=1).status == "optimal"


def test_the_worst_objective_is_reported_in_its_own_terms(trading):
    result = solve(trading, objective="worst")
    assert (result.objective, result.lower_bound, peaks(result)) == (8, 8, [8, 7])
    assert result.before.objective == check(trading, objective="worst").objective == 11


def test_a_cap_that_no_line_meets_gets_a_remedy_that_works(trading):
    refused = solve(trading, max_risk=7)
    (remedy,) = (each for each in refused.remedies if each.option == "max_risk")
    assert (refused.status, remedy.value) == ("infeasible", 8)
    refused = solve(trading, max_risk=8, no_worse=True)
    assert "today's peaks" in refused.reason
    assert {each.option: each.value for each in refused.remedies} == {
        "stations": 3,
        "max_risk": 11,
        "no_worse": False,
    }


def test_a_task_that_is_over_the_cap_by_itself_is_named():
    result = solve(read_problem(GEARBOX), cycle_time=60, max_risk="L1", iterations=20)
    assert "the daily noise is too high for tasks 6 (83.06 dB(A))" in result.reason
    (remedy,) = result.remedies
    assert solve(read_problem(GEARBOX), cycle_time=60, max_risk=remedy.value, iterations=50).valid


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "grasp", "objective": "worst"}, "grasp does not support --objective worst"),
        ({"method": "grasp-python", "no_worse": True}, "does not support --no-worse"),
        ({"method": "grasp", "max_risk": 9}, "does not support max_risk"),
        ({"objective": "best"}, "must be mean or worst"),
        ({"shift": 480}, "--shift is in hours"),
        ({"hours_without_recovery": 9}, "at most 8"),
    ],
)
def test_wrong_options_are_refused_by_name(trading, options, message):
    with pytest.raises(InputError, match=message):
        solve(trading, **options)


def test_what_cannot_honour_an_index_says_so(tmp_path):
    problem = read_problem(GEARBOX).with_limits(cycle_time=60)
    for method in "grasp", "grasp-python", "milp":
        with pytest.raises(InputError, match=f"{method} .* not support the OCRA index"):
            solve(problem, method=method)
    with pytest.raises(InputError, match="cannot hold the lifting index"):
        export_model(problem, tmp_path / "m.lp")
    unplaced = [replace(task, station=None) for task in problem.tasks]
    with pytest.raises(InputError, match=r"--no-worse .* needs a station column"):
        solve(replace(problem, tasks=unplaced), stations=5, no_worse=True)


def test_the_flags_and_a_plan_reach_the_search(run, tmp_path):
    flags = "--cycle 60 --shift 2h --hours-without-recovery 1"
    flags += " --objective worst --no-worse --max-risk L2"
    printed = json.loads(run("solve", GEARBOX, *flags.split(), "--json").stdout)
    assert (printed["shift"], printed["hours_without_recovery"], printed["max_risk"]) == (2, 1, 180)
    assert printed["objective"] == max(max(each["risk"].values()) for each in printed["stations"])
    (plan := tmp_path / "plan.toml").write_text(
        f'files = ["{GEARBOX.as_posix()}"]\ncycle = 60\nshift = 2\nhours_without_recovery = 1\n'
        'objective = ["worst", "mean"]\nno_worse = true\n'
    )
    worst, mean = batch(plan, threads=1).rows
    assert (worst["objective"], worst["best"]) == ("worst", pytest.approx(printed["objective"]))
    assert mean["best"] < worst["best"]
