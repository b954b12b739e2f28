"""Added task scores cannot show that a station is safe, and no output may say so."""

import re
import shlex
import zipfile

import pytest
from ergobalance import Bands, Problem, Task, check, read_problem, size, solve, sweep
from support.paths import TABLES

LIFTS = TABLES / "scores" / "gathered-lifts.csv"
HIDDEN = "task,name,time,rula,station\nA,Reach overhead,29,7,1\nB,Scan,29,1,2\n"


@pytest.mark.parametrize("command", ["solve", "check", "size", "sweep --stations 2-3"])
@pytest.mark.parametrize("table", [HIDDEN, HIDDEN.replace(",7,", ",1,"), LIFTS.read_text()])
def test_no_output_clears_a_station(run, tmp_path, command, table):
    (tmp_path / "t.csv").write_text(table)
    outputs = [word for name in ("l.html", "l.xlsx", "l.svg") for word in ("--output", name)]
    done = run(*command.split(), "t.csv", "--cycle", 60, *outputs)
    with zipfile.ZipFile(tmp_path / "l.xlsx") as book:
        cells = book.read("xl/sharedStrings.xml").decode()
    page, chart = ((tmp_path / name).read_text("utf-8") for name in ("l.html", "l.svg"))
    for text in (done.stdout + done.stderr, cells, page, chart):
        assert not re.search(r"(?i)acceptable|no action|\bsafe\b", text)
    for text in (done.stdout, cells, page):
        text = " ".join(text.lower().split())
        assert text.index("worst task") < re.search("highest (station )?risk", text).start()
        assert "does not rule out harm" in text


def test_the_worst_task_comes_first_with_its_score(run, tmp_path):
    (tmp_path / "t.csv").write_text(HIDDEN)
    verdict, first, *_ = run("check", "t.csv", "--cycle", 60).stdout.splitlines()
    assert verdict.startswith("2 stations: a task is at L4.")
    assert first.startswith("Worst task")
    assert "L4 (very high): task A Reach overhead, rula 7, in station 1" in first


def test_a_cap_by_level_names_the_tasks_that_it_does_not_cover(read):
    result = size(read("task,time,rula / A,29,7 / B,29,7"), cycle_time=60, max_risk="L1")
    assert (result.level, len(result.stations)) == ("L1", 2)
    assert "above L1, up to L4: A, B" in result.warnings[-1]


def test_a_cap_that_looks_like_a_level_gets_advice_that_works(read):
    problem = read("task,time,rula / A,29,7")
    flag = size(problem, cycle_time=60, max_risk="2").reason.split()[-2:]
    assert flag == ["--max-risk", "L2."]
    assert size(problem, cycle_time=60, max_risk="L2").valid


def test_gathered_lifts_get_a_warning():
    problem = read_problem(LIFTS)
    assert "gathers lifts" not in " ".join(check(problem).warnings)
    (warning,) = (each for each in solve(problem, cycle_time=60).warnings if "gathers" in each)
    assert "(tasks A, B, C, D)" in warning
    assert "composite lifting index" in warning


def test_gathered_repetitive_tasks_get_one_without_a_line_today(read):
    problem = read("task,time,ocra_index / A,5,2 / B,5,2 / C,5,")
    assert "gathers repetitive tasks" in " ".join(solve(problem, stations=1).warnings)
    assert "gathers" not in " ".join(solve(problem, stations=3).warnings)
    assert sweep(problem, [1, 3]).warnings[-1].startswith("With 1 station: This line gathers")


def test_a_peak_or_a_level_that_gets_worse_is_named():
    tasks = [
        Task("a", 1, station=1, risks={"posture": 15, "force": 0}),
        Task("b", 1, station=2, risks={"posture": 10, "force": 0}),
        Task("c", 1, station=2, risks={"posture": 0, "force": 80}),
    ]
    result = solve(Problem(tasks), stations=1, cycle_time=10)
    assert (
        "posture risk of a station is worse than today's: it rises from 15 to 25"
        in result.warnings[0]
    )
    assert len(result.warnings) == 1
    result = solve(Problem(tasks[:2]), stations=1, cycle_time=10)
    assert "rises from L1 to L2" in result.warnings[-1]


@pytest.mark.parametrize(
    ("method", "yellow", "red"), [("ocra_index", 3.5, 3.6), ("ocra_checklist", 11, 11.1)]
)
def test_ocras_red_zone_is_category_3(method, yellow, red):
    assert [Bands().category(method, each) for each in (yellow, red)] == [2, 3]


@pytest.mark.parametrize(("header", "columns"), [("Risk score", {}), ("REBA", {"risk": "REBA"})])
def test_a_rating_taken_for_a_risk_gets_a_fix_that_works(read, header, columns):
    text = f"task,time,{header} / A,30,13 / B,2,4"
    (warning,) = (each for each in read(text, columns=columns).warnings if "below" in each)
    role, header = shlex.split(warning.rpartition("--column")[2])[0].split("=")
    assert "time for A," in warning
    assert read(text, columns={role: header}).tasks[0].level == "L4"
