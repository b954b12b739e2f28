"""U-shaped lines: legs, today's order and the rules."""

from dataclasses import replace

import pytest
from ergobalance import InputError, Problem, Task, check, read_problem, size, solve


def chain(*stations, **fields):
    """Tasks a, b, c and so on, each after the one before. A field has one value for each."""
    ids = "abcdefgh"
    tasks = [
        Task(
            ids[at],
            5,
            [ids[at - 1]] if at else [],
            station=station,
            **{k: v[at] for k, v in fields.items()},
        )
        for at, station in enumerate(stations)
    ]
    return Problem(tasks, layout="u")


def test_an_operator_may_do_the_first_and_the_last_task():
    problem = Problem([Task("a", 4), Task("b", 10, ["a"]), Task("c", 6, ["b"])], cycle_time=10)
    assert size(problem).count == 3
    found = size(problem, layout="u")
    assert [each.legs for each in found.stations] == [{"a": "entry", "c": "exit"}, {"b": "entry"}]


def test_todays_legs_are_worked_out():
    checked = check(chain(1, 2, 3, 2, 1))
    assert checked.valid
    assert checked.stations[1].legs == {"b": "entry", "d": "exit"}
    assert not check(chain(1, 2, 3, 2, 1), layout="straight").valid


def test_an_order_that_no_u_allows_is_named():
    assert check(chain(2, 1, 2)).broken_rules == (
        "Task c (station 2, exit leg) comes before its predecessor b (station 1, exit leg). "
        "No U allows this order: b must itself follow a (station 2, entry leg).",
    )


def test_given_legs_are_verified():
    assert check(chain(1, 2, 1, station_leg=["entry", "exit", "exit"])).valid
    assert check(chain(1, 2, 1, station_leg=["entry", "exit", "entry"])).broken_rules == (
        "Task c (station 1, entry leg) comes before its predecessor b (station 2, exit leg).",
    )


def test_a_task_that_stays_keeps_its_leg():
    problem = chain(1, 2, 2, 1, station_leg=["entry", "exit", "exit", "exit"])
    assert solve(problem).stations[1].legs == {"b": "exit", "c": "exit"}


def test_rules_may_use_both_legs():
    together = chain(None, None, None, None, together=[["x"], [], [], ["x"]])
    assert solve(together, stations=3).stations[0].legs == {"a": "entry", "d": "exit"}
    assert solve(together, stations=3, layout="straight").status == "infeasible"
    fixed = chain(None, None, None, fixed_station=[2, None, 1])
    assert solve(fixed, stations=2, cycle_time=10).stations[0].legs["c"] == "exit"


def test_a_group_is_placed_among_more_ready_tasks_than_a_beam_lists(data):
    problem = read_problem(data / "scholl" / "SCHOLL.IN2")
    ends = ("1", "297")
    tasks = [replace(task, together=["x"]) if task.id in ends else task for task in problem.tasks]
    assert solve(Problem(tasks, layout="u"), stations=27, cycle_time=2787, iterations=20).valid


def test_a_group_that_cannot_be_is_explained():
    problem = chain(None, None, None, together=[["x"], [], ["x"]])
    reason = solve(problem, stations=2, cycle_time=9).reason
    assert "Tasks a, c must be together, which needs a cycle time of at least 10." in reason
    tasks = [replace(task, apart=task.together) for task in problem.tasks]
    with pytest.raises(InputError, match=r"must also be apart \(x\)"):
        solve(replace(problem, tasks=tasks), stations=2)


def test_a_column_headed_leg_is_read_only_if_it_holds_legs(tmp_path):
    for cell, leg in ("exit", "exit"), ("2", None):
        (path := tmp_path / "line.csv").write_text(f"task,time,station,Leg\na,1,1,{cell}\n")
        assert read_problem(path).tasks[0].station_leg == leg


def test_a_wrong_leg_names_its_cell(tmp_path):
    (path := tmp_path / "line.csv").write_text(
        "task,time,station,station_leg\na,1,1,Entry\nb,2,1,top\n"
    )
    assert check(read_problem(path)).valid
    with pytest.raises(InputError, match=r"(?i)row 3.*station_leg.*'top' is not a leg"):
        check(read_problem(path), layout="u")
