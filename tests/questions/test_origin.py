"""Added stations, our own caps, the origin of a line, and threads."""

import csv
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import matplotlib
import numpy as np
import pytest
from ergobalance import (
    InputError,
    Problem,
    Task,
    check,
    generate,
    read_problem,
    save_report,
    size,
    solve,
    sweep,
)
from support.paths import TABLES

STATIONS = TABLES / "stations"


def with_its_table(name):
    return read_problem(STATIONS / f"{name}.csv", station_table=STATIONS / f"{name}-stations.csv")


def test_parallel_operators_find_a_line_in_a_station_table_without_a_station_count():
    problem = with_its_table("parallel-table-unknown")
    limits = {"cycle_time": 58, "parallel": True, "iterations": 20}
    known = solve(problem, stations=3, operators=8, **limits)
    assert known.valid
    assert solve(problem, operators=8, **limits).objective <= known.objective
    assert sweep(problem, operators=[8], **limits).valid
    assert 0 < size(problem, **limits).operators <= 8


@pytest.mark.parametrize("ending", ["csv", "xlsx", "json"])
@pytest.mark.parametrize("has_names", [True, False])
def test_a_saved_line_is_read_with_the_station_that_it_added(tmp_path, ending, has_names):
    table = tmp_path / "stations.csv"
    with (STATIONS / "csv-new-station-stations.csv").open() as file, table.open("w") as copy:
        csv.writer(copy).writerows(row if has_names else row[::2] for row in csv.reader(file))
    problem = read_problem(STATIONS / "csv-new-station.csv", station_table=table)
    limits = {"cycle_time": 57, "layout": "u"}
    result = solve(problem, stations=4, iterations=5, **limits)
    save_report(result, tmp_path / f"new.{ending}")
    again = check(read_problem(tmp_path / f"new.{ending}", station_table=table), **limits)
    assert (again.valid, again.assignment) == (True, result.assignment)
    assert again.stations[-1].name == ("New 1" if has_names else "4")
    assert any("the station table has 3" in warning for warning in again.warnings)


def test_a_number_past_the_station_table_in_a_typed_table_is_still_refused(read, tmp_path):
    (tmp_path / "stations.csv").write_text("station,equipment\n1,a\n2,b\n")
    with pytest.raises(InputError, match="station 3 is not in the station table"):
        read("task,time,station / a,1,1 / b,1,3", station_table=tmp_path / "stations.csv")


def test_an_added_station_keeps_its_operators_and_its_fixed_task(read, tmp_path):
    (tmp_path / "stations.csv").write_text("station\nOP10\n")
    problem = read(
        "task,time,station,station_operators,fixed_station / a,5,OP10,1, / b,15,New 1,3,New 1",
        station_table=tmp_path / "stations.csv",
    )
    assert problem.station_operators == (1, 3)
    assert problem.tasks[1].fixed_station == (2, 2)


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


@pytest.fixture(scope="module")
def line():
    return generate(60, seed=3)


@pytest.mark.parametrize("method", ["grasp", "grasp-python"])
def test_todays_line_is_not_called_grasps(line, method):
    line = replace(line, cycle_time=None, area_limit=None)
    own = solve(line, method=method, iterations=1)
    assert (own.found_by, own.grasp_objective) == (method, own.objective)
    best = solve(line, iterations=10)
    assert (best.found_by, best.grasp_objective) == ("auto", None)
    result = solve(check(line, assignment=best.assignment).problem, method=method, iterations=1)
    assert result.objective == best.objective < own.objective
    assert (result.method, result.found_by) == (method, "today")
    assert result.to_dict()["grasp_objective"] == own.objective
    assert any("is not GRASP's: it is today's line" in each for each in result.warnings)


def test_a_line_that_highs_did_not_improve_is_the_warm_starts():
    problem = Problem([Task(str(at), 5) for at in range(4)], stations=2)
    assert solve(problem, method="milp").found_by == "warm_start"
    assert solve(problem, method="milp", warm_start=False).found_by == "milp"


@pytest.mark.parametrize("given", [{"1": 1}, [1, 2], np.array([1, 2]), []])
def test_a_line_as_warm_start_gets_a_warning(line, given):
    result = solve(line, iterations=1, warm_start=given)
    assert any("warm_start takes True or False" in each for each in result.warnings)
    assert result.settings["warm_start"] is True


@pytest.mark.parametrize("given", [False, np.False_, 0, None])
def test_a_switch_as_warm_start_gets_none(line, given):
    result = solve(line, iterations=1, warm_start=given)
    assert not any("warm_start" in each for each in result.warnings)
    assert result.settings["warm_start"] is False


def test_reports_from_several_threads_leave_matplotlib_as_it_was(tmp_path):
    result = solve(Problem([Task(str(at), at) for at in range(1, 5)], stations=2), iterations=1)
    paths = [tmp_path / f"{at}.{kind}" for at in range(3) for kind in ("html", "svg")]
    before = matplotlib.rcParams["svg.fonttype"]
    with ThreadPoolExecutor(len(paths)) as pool:
        list(pool.map(lambda path: save_report(result, path), paths))
    assert matplotlib.rcParams["svg.fonttype"] == before
    assert all(("<text" in path.read_text()) == (path.suffix == ".html") for path in paths)


def test_check_of_a_sweep_names_the_columns_that_hold_its_lines(tmp_path):
    problem = Problem([Task(str(at), at) for at in range(1, 9)])
    found = sweep(problem, "4-5", iterations=1)
    save_report(found, tmp_path / "sweep.xlsx")
    with pytest.raises(InputError, match=r"line_of_M .* --column station=line_of_5"):
        check(read_problem(tmp_path / "sweep.xlsx"))
    chosen = read_problem(tmp_path / "sweep.xlsx", columns={"station": "line_of_5"})
    assert check(chosen).assignment == found.results[5].assignment
