"""The files that `--output` writes."""

import csv
import zipfile
from dataclasses import replace

import openpyxl
import pytest
from ergobalance import InputError, Problem, Task, read_problem, save_report, solve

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


def test_the_library_never_overwrites_the_input_either(example, tmp_path):
    (tmp_path / "in.csv").write_bytes(example.read_bytes())
    with pytest.raises(InputError, match="is an input"):
        save_report(solve(read_problem(tmp_path / "in.csv"), stations=1), tmp_path / "in.csv")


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
