"""The equipment column, the limit on its kinds, and the station table."""

import pytest
from ergobalance import InputError, check, read_problem, save_problem, save_report, size, solve

LINE = (
    "task,time,area_m,station,Machine,predecessors / a,4,1,1,Press, / b,4,2,1,drill;press,a / "
    "c,4,1,2,Oven,a / d,4,1,2,-,c"
)
TABLE = "station,name,equipment,area (cm) / 1,Left,PRESS; Drill,300 / 2,Right,oven,"


@pytest.fixture
def with_table(read, tmp_path):
    def with_table(table=TABLE, line=LINE):
        (tmp_path / "stations.csv").write_text(table.replace(" / ", "\n"), encoding="utf-8")
        return read(line, station_table=tmp_path / "stations.csv")

    return with_table


@pytest.mark.parametrize(
    "header",
    ["equipment", "Machine", "M/C Type", "Tools required", "Machine / tool", "Máquina", "设备"],
)
def test_the_headers_that_plants_use(read, header):
    assert read(f"task,time,{header}\n1,4,SNLS".replace(" / ", "/")).tasks[0].equipment == ("SNLS",)


@pytest.mark.parametrize("header", ["No. of machines", "Tool cost", "Machine (not used)"])
def test_other_headers_are_not_taken(read, header):
    assert read(f"task,time,{header} / 1,4,2").tasks[0].equipment == ()


def test_two_candidates_are_an_error_only_under_a_flag(read):
    text = "task,time,Machine,Tool / 1,4,A,x / 2,4,B,x"
    assert solve(read(text), stations=1).valid
    with pytest.raises(InputError, match="--column equipment=Machine or --column equipment=Tool"):
        solve(read(text), stations=1, max_equipment=1)
    assert solve(read(text, columns={"equipment": "Tool"}), stations=1, max_equipment=1).valid
    with pytest.raises(InputError, match="--column equipment=HEADER"):
        solve(read(text, columns={"equipment": ""}), stations=1, max_equipment=1)


@pytest.mark.parametrize("chosen", ["Tool", ""])
def test_a_choice_of_column_survives_saving(read, tmp_path, chosen):
    problem = read("task,time,Machine,Tool / 1,4,A,x", columns={"equipment": chosen})
    save_report(result := solve(problem, stations=1), tmp_path / "saved.csv")
    again = check(read_problem(tmp_path / "saved.csv"))
    assert again.stations == result.stations
    assert "Machine" in (tmp_path / "saved.csv").read_text("utf-8")


def test_each_station_lists_its_needs_and_keeps_the_limit(read):
    today = check(read(LINE), max_equipment=1)
    assert [each.equipment for each in today.stations] == [("drill", "Press"), ("Oven",)]
    assert "needs 2 kinds" in today.broken_rules[0]
    assert len(size(read(LINE), cycle_time=99, max_equipment=2).stations) == 2
    refused = solve(read(LINE), stations=3, max_equipment=1)
    assert "Task b alone needs" in refused.reason
    assert [(each.option, each.value) for each in refused.remedies] == [("max_equipment", 2)]


def test_the_table_gives_names_equipment_and_areas(with_table):
    problem = with_table()
    assert (problem.station_names, problem.station_table[0].area) == (("Left", "Right"), 3)
    assert solve(problem).assignment == {"a": 1, "b": 1, "c": 2, "d": 2}
    moved = with_table(line=LINE.replace("c,4,1,2", "c,4,1,Left"))
    assert check(moved).broken_rules == (
        "Task c needs Oven, which station Left lacks.",
        "Station Left's area is 4, over its own of 3.",
    )


def test_a_row_of_units_and_a_code_fence_are_no_stations(with_table):
    table = TABLE.replace(" (cm) /", " / ,,,(cm) /")
    assert with_table(f"``` / {table} / ```") == with_table()


def test_the_table_sets_the_order_and_may_be_a_sheet(workbook):
    tasks = [
        ["task", "time", "station", "fixed_station"],
        ["a", 1, "OP10", "Weld"],
        ["b", 1, "OP20"],
    ]
    stations = [["Line 4"], [], ["Station", "Station name"], ["OP20", "Paint"], ["op 10", "Weld"]]
    problem = read_problem(workbook({"Cells": stations, "Tasks": tasks}), station_table="Cells")
    assert [(task.station, task.fixed_station) for task in problem.tasks] == [
        (2, (2, 2)),
        (1, None),
    ]
    with pytest.raises(InputError, match="The sheets are 'Cells', 'Tasks'"):
        read_problem(problem.source, station_table="cell")


def test_it_applies_to_a_saved_problem_too(read, with_table, tmp_path):
    expected = with_table()
    save_problem(read(LINE), tmp_path / "saved.json")
    assert (
        read_problem(tmp_path / "saved.json", station_table=tmp_path / "stations.csv") == expected
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("oven", "kiln", r"cell E4 .*no station in the station table has Oven\. Add it"),
        ("PRESS; Drill,300 / 2,Right,", "Press,3 / 2,Right,drill;", "cell E3 .*has all of"),
        ("2,Right", "3,Right", r"cell D4 .*station 2 is not in the station table .* Add a row"),
        ("2,Right", "1,Right", r"stations\.csv, row 3, cell A3 .*one row"),
        ("300", "-3", r"stations\.csv, row 2, cell D2"),
        ("station,name,equipment,area (cm)", "a,b,c,d", "no column headed station"),
    ],
)
def test_a_mismatch_names_the_cell_and_the_fix(with_table, old, new, message):
    with pytest.raises(InputError, match=message):
        with_table(TABLE.replace(old, new))


def test_the_remedy_names_the_change_to_the_table(with_table):
    table = "station,equipment,area / 1,oven, / 2,press;drill,"
    result = solve(with_table(table))
    assert "--station-table" in result.reason
    (remedy,) = (each for each in result.remedies if each.option == "station_table")
    assert remedy.text == "A station table with Press in station 1 gives a line."
    assert solve(with_table(table.replace("oven", "oven;press"))).valid


def test_a_new_station_has_no_equipment_and_survives_in_a_workbook(with_table, tmp_path):
    result = solve(with_table(), stations=3)
    assert (result.stations[2].name, result.stations[2].tasks) == ("New 1", ("d",))
    save_report(result, tmp_path / "line.xlsx")
    assert check(read_problem(tmp_path / "line.xlsx")).stations == result.stations


def test_a_station_of_more_tasks_than_the_beam_has_slots(read):
    rows = (f"{at},1,tool {at % 6}" for at in range(900))
    result = size(
        read("task,time,tool / " + " / ".join(rows)), cycle_time=310, max_equipment=2, iterations=30
    )
    assert (len(result.stations), result.stations_proved) == (3, True)
