"""`compare`, and `check` of an assignment."""

import csv
import json
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from ergobalance import (
    InputError,
    Move,
    Problem,
    Task,
    check,
    compare,
    read_problem,
    save_report,
    size,
    solve,
)
from support.paths import EXAMPLES
from support.printed_lines import example

NAMED = "task,time,rula,station / a,5,1,Press / b,4,7,Press / c,6,3,Weld / d,3,1,Pack"


@pytest.fixture
def edited(tmp_path):
    """Our line as a workbook, and a copy in which an engineer moved one task."""
    ours = solve(example("gearbox-line"), cycle_time=60, iterations=30)
    save_report(ours, tmp_path / "ours.xlsx")
    book = openpyxl.load_workbook(tmp_path / "ours.xlsx")
    headers, *rows = book["Tasks"].iter_rows()
    station = [cell.value for cell in headers].index("station")
    rows[0][station].value = 2
    book.save(tmp_path / "edited.xlsx")
    return ours


def test_its_json_is_that_of_checking_the_second_line(edited, run):
    both = run("compare", "ours.xlsx", "edited.xlsx", "--json")
    first, second = (run("check", name, "--json") for name in ("ours.xlsx", "edited.xlsx"))
    assert both.returncode == second.returncode == 3
    both, first, second = (json.loads(each.stdout) for each in (both, first, second))
    assert both["moves"] == [{"task": "1", "before": 1, "after": 2}]
    assert both["before"] == {key: first[key] for key in both["before"]}
    differing = {key for key in second if second[key] != both[key]}
    assert differing <= {"before", "findings", "moves", "seconds", "warnings"}
    assert set(second["warnings"]) <= set(both["warnings"])


def test_every_output_has_before_and_after(edited, run, tmp_path):
    outputs = [f"--output=out.{kind}" for kind in ("html", "xlsx", "csv", "svg")]
    done = run(
        "compare", EXAMPLES / "gearbox-line.csv", "ours.xlsx", *outputs, "--station-sheets=s.html"
    )
    assert done.returncode == 0
    assert "has those of the other line: cycle_time=60" in done.stderr
    assert "Lifting index L2 1.96 L2 1.26" in " ".join(done.stdout.split())
    for name in "out.html", "s.html":
        assert "<th>Before</th><th>After</th>" in (tmp_path / name).read_text("utf-8")
    assert "<!-- Before -->" in (tmp_path / "out.svg").read_text("utf-8")
    with (tmp_path / "out.csv").open() as file:
        origins = {row["task"]: row["moved_from"] for row in csv.DictReader(file)}
    assert {move.task: str(move.before) for move in edited.moves}.items() <= origins.items()
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert "Before: Lifting index" in next(book["Stations"].values)
    assert sum(row[0] == "Move" for row in book["Summary"].values) == len(edited.moves)
    assert check(read_problem(tmp_path / "out.xlsx")).assignment == edited.assignment


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("motor-cell", {"layout": "u", "cycle_time": 52}),
        ("van-line", {"layout": "two-sided", "cycle_time": 75}),
        ("shirt-line", {"parallel": True, "cycle_time": 45}),
    ],
)
@pytest.mark.parametrize("kind", ["json", "xlsx", "csv"])
def test_a_line_equals_its_saved_copy(tmp_path, name, options, kind):
    result = size(example(name), iterations=5, **options)
    save_report(result, path := tmp_path / f"line.{kind}")
    for found in compare(result, path), compare(path, result):
        assert (found.moves, found.valid) == ([], True)
        assert found.stations == found.before.stations == result.stations
        assert not [each for each in found.warnings if "only change" in each or "different" in each]


def test_lines_of_two_layouts_keep_their_own(tmp_path):
    van = example("van-line")
    lines = [
        size(van, cycle_time=75, layout=each, iterations=3) for each in ("straight", "two-sided")
    ]
    for before, after in lines, lines[::-1]:
        found = compare(before, after)
        assert (found.before.stations, found.stations) == (before.stations, after.stations)
        assert "layout is" in found.warnings[0]
        for kind in "html", "xlsx", "csv":
            save_report(found, tmp_path / f"both.{kind}")


def test_stations_are_matched_by_name(read):
    before = read(NAMED)
    after = read("task,time,rula,station / a,5,1,weld / b,4,7,Ｗｅｌｄ / c,6,3,weld / d,3,1,Pack")
    found = compare(before, after)
    assert found.moves == [Move("a", 1, 1), Move("b", 1, 1)]
    assert [found.station_before(each).number for each in found.stations] == [2, 3]


def test_sorting_a_saved_workbook_keeps_the_order_of_its_stations(read, tmp_path):
    save_report(check(read(NAMED)), path := tmp_path / "saved.xlsx")
    book = openpyxl.load_workbook(path)
    _, *rows = book["Tasks"].values
    book["Tasks"].delete_rows(2, len(rows))
    for row in reversed(rows):
        book["Tasks"].append(row)
    book.save(tmp_path / "sorted.xlsx")
    found = compare(path, tmp_path / "sorted.xlsx")
    assert [task.id for task in found.problem.tasks] == list("dcba")
    assert (found.assignment, found.moves) == (found.before.assignment, [])


def test_a_renamed_station_and_a_report_are_told_of(read, tmp_path):
    found = compare(read(NAMED), read(NAMED.replace("Weld", "Welding")))
    assert found.warnings[0].startswith("Station Welding stands where Weld stood")
    save_report(found, tmp_path / "line.html")
    with pytest.raises(InputError, match="is a report"):
        compare(found, tmp_path / "line.html")


def test_a_change_in_the_tasks_is_not_passed_off_as_a_move(read):
    found = compare(read(NAMED), read(NAMED.replace("b,4,7", "b,4,2")))
    assert found.objective < found.before.objective
    assert found.warnings[0].startswith("The moves are not the only change")
    assert found.warnings[0].endswith(": categories of task b.")


@pytest.mark.parametrize(
    ("second", "words"),
    [
        (NAMED.replace("d,3", "e,3"), r"first line .* has d\.[\s\S]*second line .* has e\."),
        (NAMED.replace("rula", "niosh"), "different risks"),
        (NAMED.replace("station", "note"), "In the second line.*needs a station column"),
    ],
)
def test_lines_that_cannot_be_compared_are_refused(read, second, words):
    with pytest.raises(InputError, match=words):
        compare(read(NAMED), read(second))


def test_reading_options_may_fit_only_one_file(run, tmp_path):
    (tmp_path / "a.csv").write_text("task,effort,station\na,5,1\nb,4,1\nc,6,2\n")
    run("solve", "a.csv", "--column", "time=effort", "--output", "b.csv")
    assert run("compare", "a.csv", "b.csv", "--column", "time=effort").returncode == 0
    assert run("compare", "b.csv", "b.csv", "--column", "time=effort").returncode == 2
    assert "is an input" in run("compare", "a.csv", "b.csv", "--output", "b.csv").stderr


def test_an_assignment_is_scored_as_a_station_column_would_be(read):
    problem = read(NAMED)
    moved = check(read(NAMED.replace("7,Press", "7,Weld")))
    by_name = {"a": "press", "b": "Weld", "c": "Weld", "d": "Pack"}
    for assignment in by_name, moved.assignment, np.array([1, 2, 2, 3]):
        found = check(problem, assignment=assignment)
        assert (found.stations, found.moves) == (moved.stations, [Move("b", 1, 2)])
        assert found.before.stations == check(problem).stations


def test_an_assignment_may_name_new_stations_or_leave_a_task_out():
    problem = Problem([Task(1, 5), Task(2, 4, [1])])
    found = check(problem, assignment={1: "OP20", 2: "OP10"})
    assert [each.name for each in found.stations] == ["OP10", "OP20"]
    assert (found.valid, found.before) == (False, None)
    assert "Task 2 is in none" in check(problem, assignment={1: 1}).broken_rules[0]


def test_an_assignment_is_told_of_another_count_and_of_the_order_of_names():
    problem = Problem([Task(1, 5), Task(2, 4, [1])], stations=1)
    found = check(problem, assignment={2: "Press", 1: "Weld"})
    assert found.valid
    assert "in the order Weld, Press" in found.warnings[0]
    assert "The problem's stations are 1, but this line has 2" in found.warnings[1]


def test_an_assignment_may_give_the_sides():
    van = example("van-line").with_limits(layout="two-sided", cycle_time=75)
    line, other = size(van, iterations=3), solve(van, stations=4, iterations=3)
    labels = {task: each.label for each in line.stations for task in each.tasks}
    found = check(compare(other, other).problem, assignment=labels)
    assert (found.valid, found.objective, found.before.count) == (True, line.objective, 4)


@pytest.mark.parametrize(
    ("assignment", "words"),
    [
        ({"a": 1, "z": 1}, "names z, which the problem does not have"),
        ({"a": 0}, "station 0.*counts from 1"),
        ({"a": 1.5}, "station 1.5"),
        ({"a": float("nan")}, "station nan"),
        ({"a": "Paint"}, "'Paint'.*one of Press, Weld, Pack"),
        ({}, "empty"),
        ([1, 2], "2 stations for 4 tasks"),
        (np.ones((4, 1)), "flat list"),
        ("1234", "flat list"),
    ],
)
def test_a_bad_assignment_is_refused(read, assignment, words):
    with pytest.raises(InputError, match=words):
        check(read(NAMED), assignment=assignment)


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("deviation", 2),
        ("equipment", ["press"]),
        ("parallel", 2),
        ("side", "L"),
        ("crew", 2),
        ("fixed_station", 1),
        ("together", ["x"]),
        ("apart", ["y"]),
        ("time", 3),
        ("area", 9),
    ],
)
def test_compare_names_whatever_else_has_changed(field, value):
    old = example("gearbox-line").with_limits(cycle_time=60)
    new = replace(old, tasks=[replace(old.tasks[0], **{field: value}), *old.tasks[1:]])
    expected = f"These differ: {field.replace('_', ' ')} of task 1."
    assert any(each.endswith(expected) for each in compare(old, new).warnings)
