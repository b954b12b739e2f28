"""`not_station`, and lists in `fixed_station`. test_rules.py holds both to enumeration."""

import json

import openpyxl
import pytest
from ergobalance import (
    InputError,
    Problem,
    Task,
    check,
    read_problem,
    save_problem,
    save_report,
    size,
    solve,
)

LISTED = ((2, 2), (5, 7))


@pytest.mark.parametrize("column", ["fixed_station", "not_station"])
@pytest.mark.parametrize(
    "cell", ["2, 5-7", "2;5 to 7", "7,6,5,2", "2 5 - 7", "2 or 5–7", "WS2 | WS5-WS7", "2，5~7,"]
)
def test_a_list_is_read_as_people_type_it(read, column, cell):
    problem = read(f'task,time,{column} / A,5,"{cell}" / B,5,')
    assert [getattr(task, column) for task in problem.tasks] == [LISTED, None]


@pytest.mark.parametrize(
    "cell", ["2, x", "7-5", "0", "5-", "<3", "not 2", "2, >5", "-2", ",", "1e9"]
)
def test_a_wrong_cell_is_named(read, cell):
    with pytest.raises(InputError, match=r"C2 \(not_station"):
        read(f'task,time,not_station / A,5,"{cell}" / B,5,')


def test_a_list_that_excel_made_a_number_gets_its_fix(workbook):
    path = workbook({"Tasks": [["task", "time", "Not station"], ["A", 5, 2.5], ["B", 5, None]]})
    with pytest.raises(InputError, match="type that as 2; 5"):
        read_problem(path)


@pytest.mark.parametrize("given", ["2, 5-7", {2, 5, 6, 7}, [2, (5, 7)], [[5, 7], [2, 2], [6, 6]]])
def test_a_program_can_give_a_list(given):
    task = Task("A", 1, fixed_station=given, not_station=given)
    assert (task.fixed_station, task.not_station, task.fixed_range) == (LISTED, LISTED, (2, 7))


def test_two_numbers_stay_a_range_in_fixed_station():
    task = Task("A", 1, fixed_station=[2, 5], not_station=[2, 5])
    assert (task.fixed_station, task.not_station) == ((2, 5), ((2, 2), (5, 5)))
    assert Task("A", 1, not_station=(2, 5)).not_station == ((2, 5),)
    with pytest.raises(InputError, match="Give several stations as a set"):
        Task("A", 1, fixed_station=[2, 5, 7])


@pytest.mark.parametrize("header", ["Forbidden stations", "Not in station", "not stations"])
def test_another_header_is_not_used_but_gets_the_flag(read, header):
    table = f"task,time,station,{header} / A,5,1,2 / B,5,2, / C,5,2,1"
    problem = read(table)
    assert [task.not_station for task in problem.tasks] == [None] * 3
    (warning,) = [each for each in check(problem).warnings if header in each]
    assert "--column not_station=" in warning or "--column 'not_station=" in warning
    assert "fixed_station" not in warning
    assert read(table, columns={"not_station": header}).tasks[0].not_station == ((2, 2),)


@pytest.mark.parametrize("names", [["Weld", "Glue, dry", "A-1", "Pack"], ["a; b", "c", "d", "e"]])
@pytest.mark.parametrize("suffix", [".xlsx", ".csv", ".json"])
def test_a_saved_line_keeps_both_among_named_stations(tmp_path, names, suffix):
    tasks = [Task(at, 5, station=at) for at in range(2, 5)]
    tasks.insert(0, Task("1", 5, station=1, fixed_station={1, 3}, not_station={2, 4, 5}))
    save_report(check(Problem(tasks, station_names=names)), path := tmp_path / f"line{suffix}")
    assert read_problem(path).tasks[0] == tasks[0]


@pytest.mark.parametrize(
    ("rule", "version"),
    [({"fixed_station": {2, 3}}, 1), ({"fixed_station": {1, 3}}, 3), ({"not_station": 2}, 3)],
)
def test_only_what_an_earlier_release_would_misread_needs_version_3(tmp_path, rule, version):
    problem = Problem([Task("A", 5, **rule)])
    save_problem(problem, tmp_path / "line.json")
    saved = json.loads((tmp_path / "line.json").read_text())
    assert (saved["format_version"], saved) == (version, problem.to_dict())
    save_report(check(problem, assignment=[3]), tmp_path / "line.xlsx")
    summary = openpyxl.load_workbook(tmp_path / "line.xlsx")["Summary"]
    assert ("ergobalance workbook format", version) in summary.iter_rows(values_only=True)


def test_the_check_names_the_task_and_the_station():
    tasks = [
        Task("A", 5, station=1, not_station="1, 3"),
        Task("B", 5, station=2, fixed_station="1, 3"),
    ]
    assert check(Problem(tasks)).broken_rules == (
        "Task B is in station 2, but its fixed_station is 1; 3.",
        "Task A is in station 1, but its not_station is 1; 3.",
    )


def test_a_task_with_no_station_left_is_refused():
    with pytest.raises(InputError, match="task A rules out all of its fixed_station"):
        solve(Problem([Task("A", 5, fixed_station="1, 3", not_station="1-3")]), stations=1)


@pytest.mark.parametrize(
    "layout", [{}, {"layout": "u"}, {"layout": "two-sided"}, {"parallel": True}]
)
def test_a_line_grows_until_a_task_has_a_station(layout):
    problem = Problem(
        [Task("A", 1, not_station="1-2"), *(Task(at, 1) for at in range(3))], **layout
    )
    result = size(problem, cycle_time=10, iterations=20)
    assert (result.assignment["A"], result.stations_proved) == (3, True)
    short = solve(problem, cycle_time=10, stations=2, iterations=20)
    assert "not_station of task A puts it after 2" in short.reason
