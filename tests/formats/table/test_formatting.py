"""Merged, struck-through and hidden cells in a task table."""

import pytest
from ergobalance import InputError, read_problem
from openpyxl.styles import Font


def merging(*ranges):
    return lambda sheet: [sheet.merge_cells(each) for each in ranges]


def test_a_merged_cell_counts_for_each_of_its_rows(workbook):
    rows = [
        ["task", "time", "station", "rula", "apart"],
        [1, 4, "Press", 7, "oil"],
        [2, 5],
        [3, 6, "Pack", 1],
    ]
    problem = read_problem(workbook({"Line": rows}, merging("C2:C3", "D2:D3", "E2:E3")))
    second = problem.tasks[1]
    assert (second.station, second.categories, second.apart) == (1, {"posture": 4}, ("oil",))


def test_a_time_merged_over_tasks_gets_a_warning(workbook):
    problem = read_problem(workbook({"Line": [["task", "time"], [1, 4], [2]]}, merging("B2:B3")))
    assert [task.time for task in problem.tasks] == [4, 4]
    assert "merged over several tasks at B2" in problem.warnings[0]


def test_a_task_may_take_several_rows(workbook):
    rows = [["task", "time", "predecessors"], [1, 4], [2, 5], [3, 6, 1], [None, None, 2]]
    tasks = read_problem(workbook({"Line": rows}, merging("A4:A5", "B4:B5"))).tasks
    assert [(task.time, task.predecessors) for task in tasks] == [(4, ()), (5, ()), (6, ("1", "2"))]


def test_a_heading_merged_across_the_table_is_no_task(workbook):
    rows = [["task", "time", "predecessors"], ["2nd shift"], [1, 4], [2, 5, 1]]
    assert len(read_problem(workbook({"Line": rows}, merging("A2:C2"))).tasks) == 2


def test_merged_headers(workbook):
    rows = [
        ["Task", "Time (s)", None, "Predecessors", None],
        [None, "Small", "Large"],
        [1, 4, 6],
        [2, 5, 7],
        [3, 1, 1, 1, 2],
    ]
    problem = read_problem(workbook({"Line": rows}, merging("A1:A2", "B1:C1", "D1:E2")))
    assert (problem.tasks[0].product_times, problem.time_unit) == ({"Small": 4, "Large": 6}, "s")
    assert problem.tasks[2].predecessors == ("1", "2")


def test_struck_and_hidden_cells_are_read_and_named(workbook):
    def edit(sheet):
        sheet["C3"].font = Font(strike=True)
        sheet.row_dimensions[2].hidden = sheet.column_dimensions["B"].hidden = True

    problem = read_problem(workbook({"Line": [["task", "time", "after"], [1, 4], [2, 5, 1]]}, edit))
    assert problem.exact.arcs == [(0, 1)]
    for words in ("rows were read like the others: row 2", "column B", "in row 3 (C3)"):
        assert words in " ".join(problem.warnings)


@pytest.mark.parametrize("role", ["time", "predecessors", "rula", "station", "together"])
def test_an_error_value_is_refused_in_any_column(role):
    with pytest.raises(InputError, match="shows the error #N/A"):
        read_problem([{"task": 1, "time": 4}, {"task": 2, "time": 5, role: "#N/A"}])
