"""Reading options that are kept in a file."""

import json
import shlex
import shutil
import tomllib
import unicodedata
from pathlib import Path

import pytest
from click.testing import CliRunner
from ergobalance import Bands, InputError, batch, inspect, read_problem, save_report, solve
from ergobalance.cli import app
from support.paths import SAMPLES

SAMPLE = SAMPLES / "mapping-1.toml"
TASKS = [
    ["Kettle line"],
    ["Schritt", "Was", "Dauer TG", "Folgt auf", "Haltung", "Platz", "Dauer neu"],
    ["A", "Unpack", 36, None, 3, 1, 30],
    ["B", "Seat", 33, "A", 5, 2, 30],
    ["C", "Mount", 26, "A", 7, 2, 20],
    ["D", "Wire", 22, "B C", 2, 2, 20],
    ["X", "Retest", 9, None, None, None, 5],
]
FLAGS = shlex.split(
    '--sheet "Línea 2" --header-row 2 --rows 3-6 --no-transpose --column task=Schritt '
    '--column name=Was --column "time_s=Dauer TG" --column "predecessors=Folgt auf" '
    "--column rula=Haltung --column station=Platz --bands rula=3,5,6 --demand Orders "
    "--working-time 7.5h"
)


@pytest.fixture
def plant(workbook, tmp_path, monkeypatch):
    """The workbook that the sample fits, which lies beside it as plant.toml."""
    monkeypatch.chdir(tmp_path)
    shutil.copy(SAMPLE, "plant.toml")
    return workbook({"Orders": [["Product", "Demand"], ["Kettle", 300]], "Línea 2": TASKS})


def command(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def printed(*arguments):
    return json.loads(command(*arguments, "--json").stdout)


def facts(problem):
    tasks = [(task.id, task.time, task.categories["posture"]) for task in problem.tasks]
    return tasks, len(problem.exact.arcs), problem.cycle_time, problem.time_unit


AS_MAPPED = [("A", 36, 1), ("B", 33, 2), ("C", 26, 4), ("D", 22, 1)], 4, 90, "s"


def test_the_kept_sample_still_reads_its_table(plant):
    assert facts(read_problem(plant, mapping=SAMPLE)) == AS_MAPPED


def test_a_saved_mapping_stands_for_its_flags(plant):
    with_flags = printed("inspect", plant, *FLAGS, "--save-mapping", "new.toml")
    assert (with_flags["tasks"], with_flags["total_time"], with_flags["arcs"]) == (4, 117, 4)
    assert printed("inspect", plant, "--mapping", "new.toml") == with_flags
    assert tomllib.loads(Path("new.toml").read_text("utf-8")) == tomllib.loads(
        SAMPLE.read_text("utf-8")
    )


@pytest.mark.parametrize(
    ("flags", "key", "value"),
    [
        ("--rows 3-5", "total_time", 95),
        ("--column 'time_s=Dauer neu'", "total_time", 100),
        ("--column 'time_min=Dauer neu'", "time_unit", "min"),
        ("--column 'Time (s)=Dauer neu'", "total_time", 100),
        ("--column predecessors=", "arcs", 0),
        ("--column rula=", "empty_scores", {}),
        ("--column reba=Haltung", "empty_scores", {"reba": 0}),
        ("--bands rula=7,8,9", "total_risk", {"posture": 117}),
        ("--bands reba=2,3,4", "total_risk", {"posture": 228}),
        ("--bands rula=2,4,6", "total_risk", {"posture": 297}),
        ("--demand 450", "cycle_time", 60),
        ("--working-time 10h", "cycle_time", 120),
        ("--cycle 100", "cycle_time", 100),
    ],
)
def test_a_flag_wins_over_the_mapping(plant, flags, key, value):
    assert printed("inspect", plant, "--mapping", "plant.toml", *shlex.split(flags))[key] == value


def test_one_time_takes_the_place_of_the_mappings_products(read, tmp_path):
    (tmp_path / "m.toml").write_text('[columns]\ntime_Van = "x"\ntime_Bus = "y"')
    table, mapping = "task,x,y,z / A,1,3,7 / B,2,4,9", tmp_path / "m.toml"
    assert [task.time for task in read(table, mapping=mapping).tasks] == [2, 3]
    problem = read(table, mapping=mapping, columns={"time": "z"})
    assert [task.time for task in problem.tasks] == [7, 9]


def test_a_mapping_is_saved_again_with_further_flags(plant):
    command("inspect", plant, "--mapping=plant.toml", "--rows=3-5", "--save-mapping=plant.toml")
    tasks, *rest = facts(read_problem(plant, mapping="plant.toml"))
    assert (tasks, rest) == (AS_MAPPED[0][:3], [2, 90, "s"])


@pytest.mark.parametrize(
    ("name", "flags", "cycle"),
    [("check", [], 90), ("solve", [], 90), ("size", [], 90), ("solve", ["--cycle", 70], 70)],
)
def test_other_commands_take_a_mapping(plant, name, flags, cycle):
    found = printed(name, plant, "--mapping", "plant.toml", *flags)
    assert (len(found["stations"]), found["problem"]["cycle_time"]) == (2, cycle)


@pytest.mark.parametrize("saved", ["better.json", "better.xlsx", "better.csv"])
def test_compare_uses_the_mapping_only_for_the_table_that_it_fits(plant, saved):
    save_report(solve(read_problem(plant, mapping="plant.toml"), stations=2), saved)
    done = command("compare", plant, saved, "--mapping", "plant.toml", "--json")
    assert done.exit_code == 0
    assert f"{saved} was read without the options" in done.stderr
    assert f"{plant} was read without" not in done.stderr


def test_a_batch_takes_a_mapping(plant):
    Path("plan.toml").write_text('files = "line.xlsx"\nmapping = "plant.toml"\nstations = 2\n')
    assert not batch("plan.toml", threads=1).errors
    (record,) = map(json.loads, Path("plan.log.jsonl").read_text().splitlines())
    # A and B carry 36 + 2 x 33, and C and D carry 4 x 26 + 22.
    assert record["objective"] == 126


def test_a_batch_refuses_a_mapping_that_names_a_file(plant):
    Path("links.csv").write_text("from,to\nA,B\n")
    Path("own.toml").write_text('precedence = "links.csv"')
    with pytest.raises(InputError, match=r"names the file links\.csv.*name the sheet"):
        batch({"files": "line.xlsx", "mapping": "own.toml", "stations": 2})


def test_paths_start_from_the_mappings_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("kept").mkdir()
    Path("line.csv").write_text("task,time\nA,3\nB,4\n")
    Path("links.csv").write_text("from,to\nA,B\n")
    inspect("line.csv", precedence="links.csv", save_mapping="kept/m.toml")
    assert 'precedence = "../links.csv"' in Path("kept/m.toml").read_text()
    monkeypatch.chdir("kept")
    assert read_problem("../line.csv", mapping="m.toml").tasks[1].predecessors == ("A",)


def test_any_header_and_python_value_survives_saving(tmp_path):
    table, mapping = tmp_path / "line.csv", tmp_path / "m.toml"
    table.write_text('Nr\t12" \\ #1\t工时 ☃\tRULA\nA\t3\t5\t4\nB\t4\t6\t6\n', "utf-8")
    first = inspect(
        table,
        columns={"time_Big van": '12" \\ #1', "time_小": "工时 ☃"},
        demand={"Big van": 3, "小": 1.0},
        bands=Bands(rula=(4, 5, 6)),
        separator="\t",
        decimal=",",
        save_mapping=mapping,
    )
    assert [task.time for task in first.problem.tasks] == [3.5, 4.5]
    assert read_problem(table, mapping=mapping) == first.problem


@pytest.mark.parametrize(
    ("encoding", "edit"),
    [
        ("utf-8-sig", lambda text: text.replace("\n", "\r\n")),
        ("utf-16", lambda text: text.replace("\n", "\r\n")),
        ("cp1252", str),
        ("utf-8", lambda text: unicodedata.normalize("NFD", text)),
        ("utf-8", lambda text: text.replace(" = ", "\u00a0=\u00a0")),
        ("utf-8", lambda text: text.replace("header_row", "Header-Row").replace("Ord", "ORD")),
        ("utf-8", lambda text: text.replace("format_version = 1", "")),
    ],
)
def test_a_mapping_as_editors_save_it(plant, encoding, edit):
    Path("plant.toml").write_bytes(edit(SAMPLE.read_text("utf-8")).encode(encoding))
    assert facts(read_problem(plant, mapping="plant.toml")) == AS_MAPPED


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "is empty"),
        ("sheet = Line", "not valid TOML.*straight quotes"),
        ("sheet = “Line”", "not valid TOML.*straight quotes"),
        (r'precedence = "C:\Users\links.csv"', "not valid TOML.*paths take /"),
        ("format_version = 2", "A later release"),
        ('format_version = "1"', "format_version takes a whole number"),
        ("cycle = 60", "cycle is not a reading option.*limit as a flag"),
        ('time = "SAM"', r"time is not a reading option.*under \[columns\]"),
        ('mapping = "other.toml"', "mapping is not a reading option"),
        ('[columns]\ntime = "SAM"\nsheet = "Line"', "sheet stands under.*Move it above"),
        ("[columns]\ntime = 3", "header for time must be text in quotes"),
        ('header_row = "2"', "header_row takes a whole number"),
        ("header_row = -1", "takes the row's number"),
        ('transpose = "yes"', "transpose takes true or false"),
        ("rows = 3", "rows takes text in quotes"),
        ('rows = "9-2"', "row numbers, as in 2-9"),
        ('decimal = ";"', "must be . or ,"),
        ("[bands]\nmood = [1, 2, 3]", "bands takes rula"),
        ("[bands]\nrula = [6, 4]", "rula"),
        ('[bands]\nrula = ["2", "4", "6"]', "rula"),
    ],
)
def test_a_bad_mapping_is_named_with_its_fault(tmp_path, example, text, cause):
    (tmp_path / "bad.toml").write_text(text, "utf-8")
    with pytest.raises(InputError, match=rf"bad\.toml.*{cause}"):
        read_problem(example, mapping=tmp_path / "bad.toml")


def test_a_missing_mapping_is_named(example):
    with pytest.raises(InputError, match=r"none\.toml cannot be read"):
        read_problem(example, mapping="none.toml")


def test_a_mapping_for_another_table_is_named_with_the_fault(tmp_path, example):
    (tmp_path / "m.toml").write_text('[columns]\ntime = "SAM"')
    with pytest.raises(InputError, match=r"(?s)time=SAM matches no column.*m\.toml"):
        read_problem(example, mapping=tmp_path / "m.toml")


def test_a_task_added_under_the_mappings_rows_is_named(plant):
    warnings = " ".join(read_problem(plant, mapping="plant.toml").warnings)
    assert "not read as tasks: row 7 (X: 9)" in warnings


def test_nothing_is_saved_over_a_table_or_for_a_failed_reading(plant):
    before = plant.read_bytes()
    with pytest.raises(InputError):
        inspect(plant, mapping="plant.toml", save_mapping=plant)
    with pytest.raises(InputError, match=r"must end in \.toml"):
        inspect(plant, mapping="plant.toml", save_mapping="m.json")
    with pytest.raises(InputError, match="matches no column"):
        inspect(plant, mapping="plant.toml", columns={"area": "None"}, save_mapping="m.toml")
    assert plant.read_bytes() == before
    assert sorted(each.name for each in plant.parent.iterdir()) == ["line.xlsx", "plant.toml"]
