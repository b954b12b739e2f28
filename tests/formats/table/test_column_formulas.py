"""A column that `--column` works out from others."""

from datetime import time

import pytest
from ergobalance import InputError, inspect, read_problem

STUDY = "Element,x,y,z / Unpack,10,12,17 / Seat,5,6, / Wire,8,-,4"
LIFTS = (
    "task,time,lift_count,lift_horizontal,lift_vertical,lift_travel,lift_asymmetry,lift_coupling"
)


def times(problem):
    return [task.time for task in problem.tasks]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("sum(x,y,z)", [39, 11, 12]),
        ("average(x, y, z)", [13, 5.5, 6]),
        ("max(x,y,z)", [17, 6, 8]),
        ("product(x,y)", [120, 30, 8]),
        ("sum(B:D)", [39, 11, 12]),
        ("sum(d:c)", [29, 6, 4]),
        ("sum(B,z)", [27, 5, 12]),
        ("=SUM(x;y)", [22, 11, 8]),
    ],
)
def test_each_function_leaves_out_the_empty_cells(read, formula, expected):
    assert times(read(STUDY, columns={"time": formula})) == expected


def test_the_ends_of_a_range_are_letters_even_where_headers_are(read):
    assert times(read("Task,A,B,C / x,10,2,1 / y,3,3,1", columns={"time": "sum(B:D)"})) == [13, 7]


def test_a_header_that_looks_like_a_formula_is_that_column(read):
    table = "Task,x,max(x) / A,10,11 / B,3,4"
    assert times(read(table, columns={"time": "max(x)"})) == [11, 4]


def test_only_a_column_outside_the_formula_is_told_as_unused(read, tmp_path):
    problem = read(STUDY, columns={"time": "sum(x,y)"})
    assert [each for each in problem.warnings if "The numbers under 'z' were not used" in each]
    found = inspect(tmp_path / "line.csv", columns={"time": "sum(x,y)"})
    assert found.ignored_columns == ["z"]


@pytest.mark.parametrize(
    ("table", "formula", "expected", "unit"),
    [
        ("Task,x (min),y (s) / A,1,20 / B,0.5,5", "sum(B,C)", [80, 35], "s"),
        ("Task,x (min),y / A,1,2 / B,0.5,5", "average(B,C)", [1.5, 2.75], "min"),
        ("Task,x,y / A,10 s,1 min / B,5 s,6 s", "sum(x,y)", [70, 11], "s"),
        ("Task,x (min),y (s) / A,0:30,2 / B,5,6", "sum(B,C)", [32, 306], "s"),
        ("Task,x,y,Unit / A,1,20,s / B,1.5,3,min / C,2,2,s", "sum(x,y)", [21, 270, 4], "s"),
        ("Task,x,y / A,10,2 / B,3,3 / Takt time,60 s,", "sum(x,y)", [12, 6], None),
        ("Task,Time (s),Freq/h / A,10,2 / B,20,3", "product(B,C)", [20, 60], "s"),
        ("Task,Freq,Time (s) / A,1/5,10 / B,x2,20 / C,50%,8", "product(B,C)", [2, 40, 4], "s"),
        ("Task;x;y / A;1.200;2,5 / B;20;3,5", "sum(x,y)", [1202.5, 23.5], None),
    ],
)
def test_the_parts_keep_their_units_and_marks(read, table, formula, expected, unit):
    problem = read(table, columns={"time": formula})
    assert (times(problem), problem.time_unit) == (expected, unit)


def test_clock_cells_and_number_formats_give_units(workbook):
    def edit(sheet):
        sheet["B2"].number_format, sheet["B3"].number_format = '0 "s"', '0 "min"'

    rows = [["Task", "x", "y"], ["A", 10, time(0, 0, 2)], ["B", 2, time(0, 1, 3)]]
    assert times(read_problem(workbook({"Line": rows}, edit), columns={"time": "sum(x,y)"})) == [
        12,
        183,
    ]


def test_weights_in_two_units_are_converted_before_they_are_added(read):
    table = f"{LIFTS},Box (lb),Part (kg) / A,10,1,30,70,30,0,good,10,10"
    problem = read(table, columns={"lift_load": "sum(Box (lb),Part (kg))"})
    assert problem.tasks[0].exposures["lift_load"] == pytest.approx(14.5359237)
    assert not [each for each in problem.warnings if "Box (lb)" in each]


def test_heading_gives_the_station_under_which_a_time_stands(read):
    columns = {"time": "sum(B:C)", "station": "heading(B:C)"}
    problem = read("Task,Press,Wiring / A,10,0 / B,5, / C,-,7 / Total,15,7", columns=columns)
    stations = [problem.station_name(task.station) for task in problem.tasks]
    assert (times(problem), stations) == ([10, 5, 7], ["Press", "Press", "Wiring"])
    with pytest.raises(InputError, match="Row 3 has a cell under each of Press, Wiring"):
        read("Task,Press,Wiring / A,10, / B,5,6 / C,,7", columns=columns)


def test_the_total_of_the_parts_is_compared_with_the_sum(read):
    def warnings(total):
        table = f"Task,x,y / A,10,2 / B,3,3 / Total,{total},5"
        return " ".join(read(table, columns={"time": "sum(x,y)"}).warnings)

    assert "gives a total" not in warnings(13)
    assert "a total of 20, but the times that were read add up to 18" in warnings(15)


def test_words_in_a_row_that_is_no_task_do_no_harm(read):
    table = "Task,x,y / A,10,2 / B,3,3 / Takt,60,sec"
    assert times(read(table, columns={"time": "sum(x,y)"})) == [12, 6]


@pytest.mark.parametrize(
    ("rows", "formula", "cause"),
    [
        ("A,10,10-12 / B,5,6", "average(x,y)", "cell C2: '10-12' is not a number"),
        ("A,10,2 / B,tbd,tbd / C,3,3", "sum(x,y)", "cell B3: 'tbd' is not a number"),
        ("A,10,#REF! / B,5,6", "sum(x,y)", "cell C2: '#REF!'"),
        ('A,"1,200",2 / B,5,6', "sum(x,y)", "cell B2: '1,200' could have .* --decimal"),
        ("A,1e308,1e308 / B,5,6", "sum(x,y)", "cell B2: 1e308 is too large"),
        ("A,10,2 min / B,5,6", "sum(x,y)", "cell C2: only some .* have a unit"),
        ("A,10,2 / B,,3 / C,4,1", "product(x,y)", "task B.*the time is missing"),
        ("A,10,2 / B,5,6", "sum(x,w)", "matches no column.*'Task', 'x', 'y'"),
        ("A,10,2 / B,5,6", "sum(x,B)", "names column B twice"),
        ("A,10,2 / B,5,6", "x+y", "A formula is sum, average"),
        ("A,10,2 / B,5,6", "median(x,y)", "A formula is sum, average"),
    ],
)
def test_a_bad_cell_or_formula_is_named(read, rows, formula, cause):
    with pytest.raises(InputError, match=cause):
        read(f"Task,x,y / {rows}", columns={"time": formula})


def test_a_time_is_not_made_up_from_a_frequency_that_comes_first(read):
    with pytest.raises(InputError, match=r"task B.*the time is missing"):
        read("Task,Freq,Time / A,2,10 / B,3, / C,1,4", columns={"time": "product(Freq,Time)"})
