"""The terminal, and the files that `--output` writes."""

import csv
import json
import re
import subprocess
import sys
import zipfile
from dataclasses import replace

import openpyxl
import pytest
from ergobalance import (
    InputError,
    Problem,
    Task,
    apply_demand,
    check,
    read_problem,
    save_report,
    solve,
)
from hypothesis import assume, given, settings
from support.generated import ruled_problems

LIMITS = ["--stations", 8, "--cycle", 230, "--iterations", 5]
TEXTS = [
    "=1+1",
    "@SUM(A1)",
    "-2+3",
    "=it's",
    "<r>x</r>",
    "http://a.test",
    "{=A1}",
    "a, b",
    "泵 007",
]


@pytest.fixture
def line(example):
    return solve(read_problem(example), stations=8, cycle_time=230, area_limit=6, iterations=5)


@pytest.mark.parametrize(("encoding", "mark"), [("utf-8", "■"), ("cp1252", "#"), ("ascii", "#")])
def test_the_answer_comes_first_and_the_bars_fit_any_terminal(run, example, encoding, mark):
    done = run("solve", example, *LIMITS, PYTHONIOENCODING=encoding)
    lines = done.stdout.splitlines()
    labels = [line[:13].strip() for line in lines if line[:13].strip()]
    assert labels[:5] == ["Worst task", "Highest risk", "Average level", "Lower bound", "Gap"]
    assert sum(mark * 10 in line for line in lines) == 8
    assert max(map(len, lines)) <= 80
    assert not re.search(r"\x1b|\\[ux]", done.stdout)


def test_no_color_is_obeyed(run, example):
    forced = {"FORCE_COLOR": "1", "TERM": "xterm"}
    coloured = re.compile(r"\x1b\[[\d;]*3\dm")
    assert coloured.search(run("solve", example, *LIMITS, **forced).stdout)
    assert not coloured.search(run("solve", example, *LIMITS, NO_COLOR="1", **forced).stdout)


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
    assert "worked out anew" in again.warnings[0]


def test_the_library_never_overwrites_the_input_either(example, tmp_path):
    (tmp_path / "in.csv").write_bytes(example.read_bytes())
    with pytest.raises(InputError, match="is an input"):
        save_report(solve(read_problem(tmp_path / "in.csv"), stations=1), tmp_path / "in.csv")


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


def test_the_workbook_has_native_charts(line, tmp_path):
    save_report(line, tmp_path / "line.xlsx")
    with zipfile.ZipFile(tmp_path / "line.xlsx") as book:
        assert b"Stations!$C$2:$C$9" in book.read("xl/charts/chart1.xml")


def test_users_text_stays_text_in_tables(tmp_path):
    links = [[], *([each] for each in TEXTS)]
    tasks = [Task(text, 1, before, name=text) for text, before in zip(TEXTS, links, strict=False)]
    result = solve(Problem(tasks), stations=2)
    for name in "line.xlsx", "line.csv":
        save_report(result, tmp_path / name)
        read = read_problem(tmp_path / name).tasks
        assert [replace(task, station=None) for task in read] == tasks
    for sheet in openpyxl.load_workbook(tmp_path / "line.xlsx"):
        assert not any(cell.data_type == "f" or cell.hyperlink for row in sheet for cell in row)
    rows = csv.reader((tmp_path / "line.csv").read_text("utf-8-sig").splitlines())
    assert not any(cell.startswith(tuple("=+-@")) for row in rows for cell in row)


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("absent/line.html", "cannot be written"),
        ("folder.csv", "cannot be written"),
        ("line.pdf", "must end in"),
        ("./folder.csv/../in.csv", "is an input"),
    ],
)
def test_a_bad_output_is_refused_before_the_solve(run, example, tmp_path, path, cause):
    (tmp_path / "folder.csv").mkdir()
    (tmp_path / "in.csv").write_bytes(example.read_bytes())
    endless = ["--stations", 8, "--method", "grasp", "--iterations", 10**12]
    done = run("solve", "in.csv", *endless, "--output", "fine.json", "--output", path)
    assert (done.returncode, cause in done.stderr) == (2, True)
    assert sorted(each.name for each in tmp_path.iterdir()) == ["folder.csv", "in.csv"]


def test_a_failed_write_leaves_the_old_file_whole(tmp_path):
    (tmp_path / "line.xlsx").write_text("old")
    result = solve(Problem([Task("a", 1, name="x" * 40_000)]), stations=1)
    with pytest.raises(InputError, match="more than a workbook can hold"):
        save_report(result, tmp_path / "line.xlsx")
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]


def test_no_line_does_not_replace_a_saved_table(run, example, tmp_path):
    (tmp_path / "line.csv").write_text("old")
    outputs = ["--output", "line.csv", "--output", "line.html"]
    done = run("solve", example, "--stations", 2, "--cycle", 230, *outputs)
    assert (done.returncode, (tmp_path / "line.csv").read_text()) == (3, "old")
    assert "7 stations give a line" in (tmp_path / "line.html").read_text()


def test_a_plain_solve_loads_no_heavy_library(example):
    command = [sys.executable, "-X", "importtime", "-m", "ergobalance", "solve", example]
    done = subprocess.run([*command, *map(str, LIMITS)], capture_output=True, text=True, check=True)
    loaded = set(re.findall(r"\| +(\w+)", done.stderr))
    assert "rich" in loaded
    heavy = {"matplotlib", "jinja2", "xlsxwriter", "python_calamine", "highspy", "numpy", "dask"}
    assert not loaded & heavy
