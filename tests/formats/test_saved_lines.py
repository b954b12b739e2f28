"""A line that was saved reads back with all its data and limits."""

import json

import openpyxl
import pytest
from ergobalance import (
    InputError,
    Problem,
    Task,
    apply_demand,
    check,
    compare,
    read_problem,
    save_report,
    solve,
)
from hypothesis import assume, given, settings
from support.generated import ruled_problems
from support.paths import GEARBOX
from support.printed_lines import example


@pytest.mark.parametrize("name", ["gearbox-line", "pump-line", "shirt-line", "van-line"])
@pytest.mark.parametrize("file", ["line.csv", "line.xlsx", "line.json"])
def test_saving_a_line_changes_none_of_its_data(tmp_path, name, file):
    result = solve(example(name), stations=5, cycle_time=500, iterations=2)
    save_report(result, tmp_path / file)
    assert not any("differ" in each for each in compare(result, tmp_path / file).warnings)


def test_a_saved_csv_says_that_it_lacks_the_working_day(run):
    done = run("check", GEARBOX, "--cycle", 60, "--shift", 7, "--output=a.csv", "--output=b.json")
    assert "a.csv does not hold --shift" in done.stderr
    assert "b.json" not in done.stderr


@pytest.mark.parametrize("suffix", [".json", ".xlsx", ".csv"])
def test_a_saved_line_reads_back_with_its_exposures(tmp_path, suffix):
    day = {"cycle_time": 60, "shift": 6, "hours_without_recovery": 0}
    result = solve(read_problem(GEARBOX), iterations=20, **day)
    save_report(result, path := tmp_path / f"line{suffix}")
    again = check(read_problem(path), **day if suffix == ".csv" else {})
    assert again.stations == result.stations
    assert [t.exposures for t in again.problem.tasks] == [t.exposures for t in result.problem.tasks]
    if suffix == ".json":
        assert json.loads(path.read_text())["problem"]["format_version"] == 2


@pytest.fixture
def line(example):
    return solve(read_problem(example), stations=8, cycle_time=230, area_limit=6, iterations=5)


@pytest.mark.parametrize("name", ["line.xlsx", "line.json"])
def test_a_saved_line_reads_back_with_its_limits(line, tmp_path, name):
    save_report(line, tmp_path / name)
    again = check(read_problem(tmp_path / name))
    assert again.stations == line.stations
    assert (again.problem.cycle_time, again.problem.area_limit, again.warnings) == (230, 6, ())


@settings(max_examples=60)
@given(ruled_problems(7, 3))
def test_a_saved_table_holds_the_whole_problem(tmp_path, problem):
    assume(all(task.station for task in problem.tasks))
    save_report(check(problem), tmp_path / "line.csv")
    assert read_problem(tmp_path / "line.csv").tasks == problem.tasks


@pytest.mark.parametrize("name", ["line.xlsx", "line.csv"])
def test_a_mixed_line_keeps_its_weighted_times(tmp_path, name):
    tasks = [Task(at, 0, product_times={"Van": at, "Truck": 10}) for at in (1, 2, 3)]
    result = solve(apply_demand(Problem(tasks, time_unit="s"), {"Van": 2, "Truck": 1}), stations=2)
    save_report(result, tmp_path / name)
    again = check(read_problem(tmp_path / name))
    assert again.stations == result.stations
    assert again.problem.demand == ({"Van": 2, "Truck": 1} if name == "line.xlsx" else {})


def test_an_edited_demand_weights_the_times_anew(tmp_path):
    problem = Problem([Task("a", 0, product_times={"Van": 10, "Truck": 50})])
    result = solve(apply_demand(problem, {"Van": 3, "Truck": 1}), stations=1)
    save_report(result, tmp_path / "line.xlsx")
    book = openpyxl.load_workbook(tmp_path / "line.xlsx")
    next(row for row in book["Summary"] if row[0].value == "Demand for Truck")[1].value = 9
    book.save(tmp_path / "line.xlsx")
    again = check(read_problem(tmp_path / "line.xlsx"))
    assert (result.objective, again.objective) == (20, 40)
    assert "weighted_time_renewed" in [finding.code for finding in again.findings]


def test_a_task_moved_by_hand_is_scored_again(run, line, tmp_path):
    save_report(line, tmp_path / "line.xlsx")
    book = openpyxl.load_workbook(tmp_path / "line.xlsx")
    assert book.sheetnames == ["Summary", "Stations", "Tasks"]
    assert book["Tasks"]["C1"].value == "station"
    book["Tasks"]["C2"] = 8
    book.save(tmp_path / "moved.xlsx")
    done = run("check", "moved.xlsx", "--json")
    assert (done.returncode, json.loads(done.stdout)["assignment"]["1"]) == (3, 8)
    assert "over the cycle time of 230" in done.stderr


@pytest.mark.parametrize(
    ("label", "cell", "cause"),
    [("Cycle time", "3 min", "not a plain number"), ("ergobalance workbook format", 4, "later")],
)
def test_a_summary_that_cannot_be_read_is_refused(line, tmp_path, label, cell, cause):
    save_report(line, tmp_path / "line.xlsx")
    book = openpyxl.load_workbook(tmp_path / "line.xlsx")
    next(row for row in book["Summary"] if row[0].value == label)[1].value = cell
    book.save(tmp_path / "line.xlsx")
    with pytest.raises(InputError, match=cause):
        read_problem(tmp_path / "line.xlsx")
