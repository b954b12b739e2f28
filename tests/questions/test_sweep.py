import json
from dataclasses import replace

import pytest
from ergobalance import InputError, Interrupted, Problem, Task, check, read_problem, sweep
from hypothesis import given, settings
from support.generated import enumerated_optimum, ruled_problems, synthetic_problem


@pytest.mark.parametrize("seed", range(5))
def test_the_curve_never_rises_however_little_each_count_searches(seed):
    problem = synthetic_problem(seed, 40, 5, 3, largest=50)
    found = sweep(problem, [*range(10, 30), 35], method="grasp", iterations=1, admission=1)
    risks = [result.objective for result in found.results.values()]
    assert risks == sorted(risks, reverse=True)


@settings(max_examples=60)
@given(ruled_problems(5, 3))
def test_each_count_agrees_with_enumeration(problem):
    expected = [enumerated_optimum(replace(problem, stations=m)) for m in range(1, 5)]
    try:
        found = sweep(problem, "1-4", iterations=500)
    except InputError:
        assert expected == [None] * 4
        return
    assert [result.objective for result in found.results.values()] == expected


def test_counts_with_no_line_are_shown_and_the_rest_go_on(run, example, tmp_path):
    names = ["s.html", "s.xlsx", "s.csv", "s.json"]
    outputs = [part for name in names for part in ("--output", name)]
    done = run("sweep", example, "--stations", "6-8", "--cycle", 230, "--iterations", 5, *outputs)
    assert (done.returncode, done.stdout.count("no line (infeasible)")) == (0, 1)
    assert max(map(len, done.stdout.splitlines())) <= 80
    results = json.loads((tmp_path / "s.json").read_text())["results"]
    assert [each["valid"] for each in results] == [False, True, True]
    assert (tmp_path / "s.csv").read_text().splitlines()[1] == "6,,,,,no line (infeasible)"
    assert (tmp_path / "s.html").read_text("utf-8").count("<svg") == 3
    assert check(read_problem(tmp_path / "s.json")).objective == results[1]["objective"]
    eighth = read_problem(tmp_path / "s.xlsx", columns={"station": "line_of_8"})
    assert check(eighth).assignment == results[2]["assignment"]


def test_a_sweep_without_any_line_exits_3(run, example):
    assert run("sweep", example, "--stations", "1,2", "--cycle", 230).returncode == 3


@pytest.mark.parametrize("stations", ["25-19", "a", "0-3", "1-999999999", [], [2.5], None])
def test_bad_counts_are_refused(stations):
    with pytest.raises(InputError, match="stations"):
        sweep(Problem([Task("a", 1)]), stations)


def test_ctrl_c_keeps_the_counts_so_far(example):
    def interrupt(state):
        raise KeyboardInterrupt

    with pytest.raises(Interrupted) as caught:
        sweep(read_problem(example), "1-9", cycle_time=230, method="grasp", progress=interrupt)
    results = caught.value.result.results
    assert (list(results), results[7].stop_reason) == ([*range(1, 8)], "interrupted")


@pytest.mark.parametrize("limit", [{"max_moves": 1}, {"max_risk": 9}, {"cycle_time": 4}])
def test_a_count_that_is_too_short_for_a_fixed_station_does_not_end_the_sweep(limit):
    tasks = [Task("a", 4, station=1), Task("b", 4, station=2), Task("c", 4, fixed_station=3)]
    results = sweep(Problem(tasks), range(2, 4), iterations=5, **limit).results
    assert [result.status for result in results.values()] == ["infeasible", "optimal"]
