import json
from dataclasses import replace

import pytest
from ergobalance import InputError, Problem, Task, check, read_problem, save_report, sweep

TODAY = """task,time,predecessors,station,fixed_station,together,apart
a,4,,WS2,1,,oil
b,5,a,WS1,,Jig,
c,3,,WS2,,jig,oil
d,1,,,,,
"""


def test_every_broken_rule_is_named_and_the_line_is_still_scored(run, tmp_path):
    (tmp_path / "today.csv").write_text(TODAY)
    done = run("check", "today.csv", "--cycle", 6, "--json")
    printed = json.loads(done.stdout)
    assert (done.returncode, printed["valid"], printed["objective"]) == (3, False, 7)
    causes = [
        "d is in none",
        "predecessor a",
        "over the cycle",
        "fixed_station is WS1",
        "together (jig)",
        "apart (oil)",
    ]
    for rule, cause in zip(printed["broken_rules"], causes, strict=True):
        assert cause in rule


def test_solve_shows_before_and_after_with_the_moves(run, tmp_path):
    (tmp_path / "today.csv").write_text(TODAY)
    shown = " ".join(run("solve", "today.csv", "--details").stdout.split())
    for words in ("Before After", "Broken rules 5 0", "a: station WS2 -> WS1"):
        assert words in shown


def test_efficiency_is_work_over_the_stations_time():
    line = Problem([Task("a", 6, station=1), Task("b", 9, station=2)])
    assert (check(line, cycle_time=10).efficiency, check(line).efficiency) == (0.75, 15 / 18)


@pytest.mark.parametrize(
    ("column", "cells", "warning"),
    [
        ("Ergonomic risk", (4, 1), "looks like a rating"),
        ("together", (2, 1), "each on one task only"),
        ("apart", ("no", "No"), "No task has an area"),
    ],
)
def test_columns_that_may_mean_something_else_get_a_warning(column, cells, warning):
    rows = [{"task": at + 1, "time": 9, "station": 1, column: cells[at]} for at in range(2)]
    result = check(read_problem(rows), area_limit=3)
    assert result.valid
    assert warning in " ".join(result.warnings)


def test_there_must_be_a_line(example):
    with pytest.raises(InputError, match="station column"):
        check(read_problem(example))


def test_the_published_nissan_lines_give_their_published_loads(data):
    problem = read_problem(data / "nissan" / "nissan140.csv")
    lines = json.loads((data / "nissan" / "published-lines.json").read_text())
    assert len(lines) == 2
    for line in lines.values():
        station_of = {str(task): each["station"] for each in line for task in each["tasks"]}
        tasks = [replace(task, station=station_of[task.id]) for task in problem.tasks]
        result = check(replace(problem, tasks=tasks), cycle_time="3min", area_limit="400cm")
        assert result.valid
        assert [each.time for each in result.stations] == [
            each["published_load_plan1_s"] for each in line
        ]


def test_check_of_a_sweep_names_the_columns_that_hold_its_lines(tmp_path):
    problem = Problem([Task(str(at), at) for at in range(1, 9)])
    found = sweep(problem, "4-5", iterations=1)
    save_report(found, tmp_path / "sweep.xlsx")
    with pytest.raises(InputError, match=r"line_of_M .* --column station=line_of_5"):
        check(read_problem(tmp_path / "sweep.xlsx"))
    chosen = read_problem(tmp_path / "sweep.xlsx", columns={"station": "line_of_5"})
    assert check(chosen).assignment == found.results[5].assignment
