"""Columns that the model does not hold: warned of where they matter, and kept when saved."""

import csv
import json
import shlex

import pytest
from ergobalance import Bands, check, read_problem, save_problem, save_report, solve

TABLE = (
    "Task,Time,RULA,Supplier,Part,Time old,Area / 1,4,5,=Acme,007,9,Body / 2,5,,Bolt Co,12,8,Paint"
)


@pytest.mark.parametrize(
    "header",
    [
        *("Side (L/R)", "No. of operators", "Crew", "Tools", "Machine type", "设备"),
        *(
            "Std dev",
            "Time deviation",
            "σ",
            "REBA score",
            "EAWS",
            "Weight (kg)",
            "Incompatible with",
        ),
    ],
)
def test_a_column_that_matters_is_named(read, header):
    problem = read(f"task,time,{header} / 1,4,2 / 2,5,1")
    assert [task.time for task in problem.tasks] == [4, 5]
    assert f"{header!r} is not used" in " ".join(solve(problem, stations=1).warnings)


@pytest.mark.parametrize("text", ["task,time,Supplier / 1,4,Acme", "task,time,Side / 1,4,"])
def test_other_columns_get_no_warning(read, text):
    assert "not used" not in " ".join(read(text).warnings)


@pytest.mark.parametrize("command", ["solve", "check", "size"])
def test_each_command_and_its_page_name_it(run, tmp_path, command):
    (tmp_path / "t.csv").write_text("task,time,station,Side\n1,4,1,L\n2,5,1,R\n")
    done = run(command, "t.csv", "--cycle", 9, "--output", "line.html")
    assert "'Side' is not used" in done.stderr
    assert "Side&#39; is not used" in (tmp_path / "line.html").read_text("utf-8").split("<svg")[0]


def test_the_flag_offered_for_reba_scores_works(read):
    text = "task,time,REBA score / 1,10,11 / 2,10,3"
    (warning,) = (each for each in read(text).warnings if "REBA" in each)
    role, header = shlex.split(warning.partition("--column")[2])[0].split("=")
    assert [task.level for task in read(text, columns={role: header}).tasks] == ["L4", "L1"]


@pytest.mark.parametrize("name", ["line.xlsx", "line.json", "again.csv"])
@pytest.mark.parametrize("bands", [Bands(), Bands(rula=(5, 6, 7)), Bands(rula=(1, 2, 3))])
def test_a_saved_line_keeps_them_and_reads_back_the_same(read, tmp_path, name, bands):
    result = solve(read(TABLE, bands=bands), stations=2)
    save_report(result, tmp_path / name)
    again = check(read_problem(tmp_path / name))
    assert again.stations == result.stations
    save_report(again, tmp_path / "last.csv")
    columns = zip(*csv.reader((tmp_path / "last.csv").read_text().splitlines()), strict=True)
    kept = {header.removesuffix(" (not used)"): cells for header, *cells in columns}
    assert [kept[each] for each in ("RULA", "Supplier", "Part", "Time old", "Area")] == [
        ["5", ""],
        ["'=Acme", "Bolt Co"],
        ["007", "12"],
        ["9", "8"],
        ["Body", "Paint"],
    ]
    assert "moved_from" not in kept


def test_a_score_lowered_by_hand_does_not_go_unseen(read):
    text = "task,time,category_posture,RULA / 1,4,4,2"
    assert "--column category_posture=" in " ".join(read(text).warnings)
    assert read(text, columns={"category_posture": ""}).tasks[0].level == "L1"


def test_a_saved_problem_still_warns(read, tmp_path):
    save_problem(read("task,time,Side / 1,4,L"), tmp_path / "problem.json")
    assert json.loads((tmp_path / "problem.json").read_text())["format_version"] == 2
    assert "'Side' is not used" in " ".join(read_problem(tmp_path / "problem.json").warnings)
