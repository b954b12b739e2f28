"""A station table, and the stations that a line adds to it."""

import csv

import pytest
from ergobalance import InputError, check, read_problem, save_report, size, solve, sweep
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
