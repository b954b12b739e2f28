"""Stations that several operators share."""

import openpyxl
import pytest
from ergobalance import (
    InputError,
    Problem,
    Task,
    check,
    read_problem,
    save_report,
    size,
    solve,
    sweep,
)

LINE = "task,time,category,predecessors,station / a,8,1,,1 / b,25,3,a,2 / c,4,1,b,2 / d,9,2,c,3"


def staffing(result):
    return [(" ".join(station.tasks), station.operators) for station in result.stations]


def test_a_station_holds_k_cycles_and_each_operator_bears_a_kth(read):
    result = solve(read(LINE), operators=5, cycle_time=10, parallel=True)
    assert staffing(result) == [("a", 1), ("b c", 3), ("d", 1)]
    shared = result.stations[1]
    assert (shared.operators, shared.time, shared.risk) == (3, 29, {"overall": 79 / 3})
    assert (result.status, result.operators, result.efficiency) == ("optimal", 5, 46 / 50)


def test_size_counts_people(read):
    result = size(read(LINE), cycle_time=10, parallel=True)
    assert (result.operators, len(result.stations), result.stations_proved) == (5, 3, True)


@pytest.mark.parametrize(("stations", "operators"), [(5, None), (3, 5)])
def test_a_long_task_gets_the_remedy(read, stations, operators):
    result = solve(read(LINE), stations=stations, cycle_time=10)
    (remedy,) = (each for each in result.remedies if each.option == "parallel")
    assert (remedy.value, remedy.operators, "--parallel" in remedy.text) == (True, operators, True)
    assert "--parallel" in size(read(LINE), cycle_time=10).remedies[0].text


def test_the_column_sets_the_allowances_only_under_the_flag(read):
    problem = read("task,time,Max operators / a,10,3 / b,1, / c,1,")
    alone = solve(problem, operators=3)
    assert (alone.objective, "--parallel" in " ".join(alone.warnings)) == (10, True)
    assert staffing(solve(problem, operators=3, parallel=True)) == [("a b c", 3)]
    assert "at most 5 operators" in solve(problem, operators=6, parallel=True).reason


def test_without_a_cycle_the_pace_is_the_total_over_the_operators():
    problem = Problem([Task("a", 10), Task("b", 2, ["a"])], parallel=True)
    assert staffing(solve(problem, operators=4)) == [("a b", 4)]
    with pytest.raises(InputError, match="parallel column"):
        size(problem, max_risk=5)


def test_stations_alone_count_people_and_with_count_fix_both(read):
    problem = read("task,time,parallel / a,6,3 / b,3,3 / c,3,3")
    people = solve(problem, stations=3, parallel=True)
    assert (staffing(people), "counts people" in " ".join(people.warnings)) == (
        [("a b c", 3)],
        True,
    )
    assert len(solve(problem, stations=2, operators=3, parallel=True).stations) == 2
    with pytest.raises(InputError, match="add --parallel"):
        solve(problem, stations=2, operators=3)


def test_todays_operators_are_worked_out_with_a_warning_unless_given(read):
    guessed = check(read(LINE), cycle_time=10, parallel=True)
    assert (guessed.valid, guessed.operators) == (True, 5)
    assert "worked out from the times" in " ".join(guessed.warnings)
    given = read("task,time,station,station_operators / a,8,1,2 / b,25,2,2 / c,4,2,2")
    assert check(given, cycle_time=10, parallel=True).broken_rules == (
        "Station 1 has 2 operators, but none of its tasks allows more than 1. A parallel column "
        "can allow more.",
        "Station 2's time is 14.5 for each of its 2 operators, over the cycle time of 10.",
    )
    with pytest.raises(InputError, match="the line has 4"):
        check(given, cycle_time=10, parallel=True, operators=5)


def test_in_a_saved_workbook_the_operators_stay_with_their_stations(read, tmp_path):
    problem = read("task,time,parallel,fixed_station / a,9,2,1 / b,8,2,2")
    save_report(solve(problem, operators=3, parallel=True), path := tmp_path / "line.xlsx")
    book = openpyxl.load_workbook(path)
    book["Tasks"]["B2"], book["Tasks"]["B3"] = 2, 1
    book.save(path)
    assert staffing(check(read_problem(path))) == [("b", 2), ("a", 1)]


def test_a_line_of_a_saved_sweep_reads_back(read, tmp_path):
    found = sweep(read("task,time,parallel / a,9,3 / b,8,"), "3-4", parallel=True)
    save_report(found, tmp_path / "sweep.xlsx")
    again = check(read_problem(tmp_path / "sweep.xlsx", columns={"station": "line_of_4"}))
    assert again.stations == found.results[4].stations


def test_a_task_that_too_few_may_share_is_named(read):
    problem = read("task,time,parallel,deviation / a,19,2,0 / b,12,,0 / c,9,,2")
    reason = size(problem, cycle_time=10, parallel=True, reliability=0.9).reason
    assert "Too few operators may share task b " in reason
    assert "too small for task c (11.56)" in reason


def test_an_index_is_one_operators(read):
    text = "task,time_s,station,noise_db,vibration_ms2,ocra_actions,lift_count,lift_load,"
    text += "lift_horizontal,lift_vertical,lift_travel / a,50,1,88,4,30,2,9,30,60,40"
    shared = check(read(text), cycle_time=30, parallel=True).stations[0]
    alone = check(read(text), cycle_time=60).stations[0]
    assert (shared.operators, shared.indices) == (2, alone.indices)
    assert shared.risk["noise"] == pytest.approx(alone.risk["noise"] / 2)


@pytest.mark.parametrize("cell", ["0", "1.5", "many", "101"])
def test_a_wrong_allowance_counts_only_under_the_flag(read, cell):
    problem = read(f"task,time,parallel / a,4,2 / b,5,{cell}")
    assert "cell C3" in " ".join(solve(problem, stations=2).warnings)
    with pytest.raises(InputError, match="cell C3"):
        solve(problem, operators=2, parallel=True)


def test_size_refuses_a_line_that_needs_more_operators_than_we_can_plan():
    tasks = [Task(str(at), 95) for at in range(250)]
    with pytest.raises(InputError, match="at most 20,000 operators"):
        size(Problem(tasks), cycle_time=1, parallel=True)


def test_a_cause_that_holds_for_any_number_of_operators_is_still_infeasible():
    tasks = [Task(str(at), 5, area=3, parallel=100) for at in range(250)]
    assert size(Problem(tasks), cycle_time=1, area_limit=2, parallel=True).status == "infeasible"


@pytest.mark.parametrize(("ask", "count"), [(size, {}), (solve, {"operators": 200})])
def test_a_task_that_needs_more_operators_than_a_station_can_have_is_refused(ask, count):
    with pytest.raises(InputError, match=r"at most 100 operators .* tasks long"):
        ask(Problem([Task("long", 150)]), cycle_time=1, parallel=True, **count)
