"""Launch orders in files, and what else a saved mixed-model line keeps."""

import json
from dataclasses import replace

import openpyxl
import pytest
from ergobalance import (
    InputError,
    check,
    read_problem,
    save_order,
    save_problem,
    save_report,
    sequence,
    solve,
)
from support.mixed_lines import CAB, CAB_DAY, CAB_ORDER, QUICK, by_hand, cab, cab_plan

SHEET = "Launch order"


def test_the_saved_order_has_each_units_overload(tmp_path):
    save_order(check(by_hand()), tmp_path / "order.csv")
    assert (tmp_path / "order.csv").read_text().split() == [
        "position,product,overload_s,overloaded_stations",
        *("1,A,0,", "2,A,2,1", "3,A,4,1", "4,B,0,", "5,B,0,", "6,B,1,2"),
    ]


@pytest.mark.parametrize("kind", ["json", "xlsx"])
def test_a_saved_line_keeps_its_windows_its_limit_and_its_order(tmp_path, kind):
    problem = replace(by_hand(), max_overload=6.5, stations=2)
    save_report(result := check(problem), path := tmp_path / f"line.{kind}")
    again = check(read_problem(path))
    assert (again.problem.window, again.problem.max_overload) == (16, 6.5)
    assert (again.problem.order, again.stations) == (problem.order, result.stations)
    assert [station.window for station in again.stations] == [16, 15]


@pytest.mark.parametrize("kind", ["json", "xlsx"])
def test_the_new_order_is_saved_and_a_limit_of_zero_stays(tmp_path, kind):
    path = tmp_path / f"line.{kind}"
    for result in cab_plan(), solve(cab(window=780), max_overload=0, **QUICK):
        save_report(result, path)
        again = check(read_problem(path))
        assert (again.problem.order, again.valid, again.overload) == (result.sequence, True, 0)
        assert again.problem.max_overload == result.problem.max_overload


@pytest.mark.parametrize("kept", [None, "window", "station_table", "order"])
def test_only_a_file_that_needs_it_has_version_3(tmp_path, kept):
    without = {"window": None, "station_table": (), "order": ()}
    problem = replace(by_hand(), **{name: it for name, it in without.items() if name != kept})
    save_problem(problem, tmp_path / "problem.json")
    save_report(check(problem), tmp_path / "line.xlsx")
    summary = dict(openpyxl.load_workbook(tmp_path / "line.xlsx")["Summary"].values)
    in_json = json.loads((tmp_path / "problem.json").read_text())["format_version"]
    assert {in_json, summary["ergobalance workbook format"]} == {3 if kept else 1}
    assert read_problem(tmp_path / "problem.json") == problem
    if kept == "order":
        assert read_problem(tmp_path / "line.xlsx").order == problem.order


@pytest.mark.parametrize(
    "names", [("=A1", "-b"), ("2", "1"), ("007", "1.50"), ("Total", "Model"), ("Süd 1", "a,b")]
)
@pytest.mark.parametrize("kind", ["csv", "xlsx", "json"])
def test_an_order_is_taken_from_any_saved_file_whatever_its_names(tmp_path, kind, names):
    problem = by_hand(*names)
    save_report(plan := sequence(problem, **QUICK), path := tmp_path / f"plan.{kind}")
    assert check(problem, order=path).sequence == plan.sequence != problem.order


@pytest.mark.parametrize(
    "text",
    [
        "B\nA\nB\nA\nA\nB\n",
        "Monday\n\nModel\nb\nＡ\n B \n\nA\nA\nB\n",
        "B,A,B,A,A,B\n",
        "product;position\nA;2\nA;4\nA;5\nB;1\nB;3\nB;6\n",
    ],
)
def test_an_order_is_read_as_people_type_it(tmp_path, text):
    (tmp_path / "order.csv").write_text(text, encoding="utf-8")
    assert "".join(check(by_hand(), order=tmp_path / "order.csv").sequence) == "BABAAB"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("product\nA\nC\nC\n", r"^order.csv, row 3, cell A3: 'C' in the launch order [^\n]*$"),
        ("position,overload\n1,0\n2,0\n", "no column that names a product"),
    ],
)
def test_a_wrong_order_gets_one_message(tmp_path, text, words):
    (tmp_path / "order.csv").write_text(text)
    with pytest.raises(InputError, match=words):
        check(by_hand(), order=tmp_path / "order.csv")


@pytest.fixture
def edited(tmp_path):
    def edited(**cells):
        save_report(check(by_hand()), path := tmp_path / "line.xlsx")
        book = openpyxl.load_workbook(path)
        for address, value in cells.items():
            book[SHEET][address] = value
        if not cells:
            del book[SHEET]
        book.save(path)
        return path

    return edited


def test_an_edited_order_is_scored(edited):
    assert check(read_problem(edited(B3="B", B6="A"))).overload == 0


@pytest.mark.parametrize(
    ("cell", "words"),
    [("B", "has 2 of A, not 3; 4 of B, not 3"), (None, "2 of A, not 3"), ("C", "cell B3: 'C'")],
)
def test_a_spoilt_order_is_named_with_the_ways_out(edited, cell, words):
    with pytest.raises(InputError, match=f"(?s)Sheet '{SHEET}'.*{words}.*delete the sheet"):
        read_problem(edited(B3=cell))


def test_the_ways_out_lose_nothing_else(edited):
    assert "".join(read_problem(edited(B3="B"), demand="A=2,B=4").order) == "ABABBB"
    assert read_problem(edited()).window == 16
    replanned = read_problem(edited(B3="A"), demand="A=1,B=9")
    assert "order_dropped" in [warning.code for warning in replanned.warnings]


def test_a_station_table_may_give_the_windows_unit_in_a_row_of_its_own(tmp_path):
    rows = "".join(f"{number},13\n" for number in range(1, 7))
    (tmp_path / "stations.csv").write_text(f"station,window\n,min\n{rows}")
    assert read_problem(CAB, station_table=tmp_path / "stations.csv").mix.window_of(1) == 780


def test_a_saved_task_table_warns_of_what_it_loses(run):
    solve_cab = "solve", *CAB_DAY, "--iterations=2", "--output=line.csv"
    told = run(*solve_cab, "--window=780", "--max-overload=0").stderr
    assert "line.csv does not hold --window, --max-overload, --demand, the launch order" in told
    told = run(*solve_cab, "--window=780", "--save-order=order.csv").stderr
    assert told.count("does not hold") == told.count("hold --window, --demand. Give") == 1
    assert "does not hold" not in run(*solve_cab).stderr


@pytest.mark.parametrize(
    "command", [["solve"], ["size"], ["sequence"], ["check"], ["compare", CAB]]
)
def test_every_command_that_gives_a_line_saves_its_order(run, tmp_path, command):
    effort = [] if command[0] in ("check", "compare") else ["--iterations=2"]
    done = run(*command, *CAB_DAY, *effort, "--window=780", "--save-order=order.csv", "--json")
    rows = (tmp_path / "order.csv").read_text().splitlines()[1:]
    assert [row.split(",")[1] for row in rows] == json.loads(done.stdout)["sequence"]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["solve", "--save-order=order.csv"], "--save-order needs every station's window"),
        (["check", "--save-order=order.csv"], "needs every station's window"),
        (["solve", "--save-order=order.xlsx"], "must end in .csv"),
        (["solve", "--save-order=a.csv", "--output=a.csv"], "is both"),
        (["check", "--order", CAB_ORDER, "--save-order", CAB_ORDER], "is an input"),
    ],
)
def test_an_order_that_cannot_be_saved_is_refused(run, tmp_path, flags, words):
    done = run(*flags, *CAB_DAY)
    assert (done.returncode, words in done.stderr, list(tmp_path.iterdir())) == (2, True, [])
