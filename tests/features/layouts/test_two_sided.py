"""Two-sided lines: sides, crews, start times and the cap on people."""

import json
import random
from dataclasses import replace

import pytest
from ergobalance import (
    InputError,
    Problem,
    Task,
    check,
    read_problem,
    save_report,
    size,
    solve,
    sweep,
)
from support.layout_lines import can_be_scheduled, wrong_order

ALB = (
    "<number of tasks>\n3\n<cycle time>\n5\n<task times>\n1 2\n2 3\n3 2\n"
    "<task directions>\n{}\n<precedence relations>\n1,2\n<end>\n"
)


def line(*tasks, **limits):
    return Problem(tasks, layout="two-sided", **limits)


def today(a=0, b=4, c=4, cycle_time=7, side="R"):
    """b waits for a on the other side, and c follows a on the same."""
    return line(
        Task("a", 4, side="L", station=1, station_start=a),
        Task("b", 3, ["a"], side="R", station=1, station_side=side, station_start=b),
        Task("c", 2, side="L", station=1, station_start=c),
        cycle_time=cycle_time,
    )


def table(tmp_path, text, name="line.csv"):
    (path := tmp_path / name).write_text(text, encoding="utf-8")
    return read_problem(path)


def test_waiting_takes_another_position():
    tasks = Task("a", 4, side="L"), Task("b", 3, ["a"], side="R")
    assert size(line(*tasks, cycle_time=6)).count == 2
    left, right = size(line(*tasks, cycle_time=7)).stations
    assert (left.label, right.label, right.starts, right.waiting) == ("1L", "1R", {"b": 4}, 4)


def test_a_crew_of_two_takes_both_at_once_and_each_bears_the_risk():
    found = size(
        line(Task("a", 2, side="L"), Task("b", 3, ["a"], crew=2, categories={"x": 4}), cycle_time=5)
    )
    assert [(at.side, at.starts["b"], at.risk["x"]) for at in found.stations] == [
        ("L", 2, 14),
        ("R", 2, 12),
    ]


def test_size_takes_the_fewest_people_before_the_lowest_risk():
    problem = line(Task("a", 2), Task("b", 3), cycle_time=5)
    found = size(problem)
    assert (found.operators, found.operators_lower_bound, found.objective) == (1, 1, 5)
    assert solve(problem, stations=1).objective == 3
    assert sweep(problem, [1], operators="1").results[1].objective == 5
    with pytest.raises(InputError, match="does not support a range of --operators"):
        sweep(problem, [1], operators="1-2")


def test_too_few_people_get_a_remedy():
    found = solve(line(Task("a", 2, side="L"), Task("b", 3, side="R")), stations=1, operators=1)
    assert (found.status, [(each.option, each.value) for each in found.remedies]) == (
        "infeasible",
        [("operators", 2)],
    )


@pytest.mark.parametrize(
    ("changes", "broken"),
    [
        ({"b": 3}, "Task b starts at 3, but its predecessor a ends at 4."),
        ({"c": 3.5}, "Task c starts at 3.5, but task a of operator 1L ends at 4."),
        (
            {"cycle_time": 6},
            "Operator 1R waits for 4 and ends task b at 7, after the cycle time of 6.",
        ),
        ({"side": "L", "c": 7, "cycle_time": 9}, "Task b is done on side L, but it needs side R."),
    ],
)
def test_the_check_verifies_sides_and_start_times(changes, broken):
    assert check(today()).valid
    (found,) = check(today(**changes)).broken_rules
    assert found.startswith(broken)


def test_start_times_that_were_edited_in_a_saved_result_are_verified(tmp_path):
    save_report(check(today()), path := tmp_path / "line.json")
    saved = json.loads(path.read_text())
    saved["stations"][1]["starts"]["b"] = 1
    path.write_text(json.dumps(saved))
    assert not check(read_problem(path)).valid


def test_todays_schedule_is_found_whenever_there_is_one():
    outcomes = set()
    for seed in range(400):
        draw = random.Random(seed)
        tasks = [
            Task(
                at,
                draw.randint(0, 6) / 10,
                [other for other in range(at) if draw.random() < 0.25],
                side=draw.choice("LR"),
                crew=draw.choice([1, 1, 1, 1, 2]),
                station=1,
                deviation=0,
            )
            for at in range(6)
        ]
        problem = line(*tasks, cycle_time=draw.randint(10, 18) / 10)
        checked = check(problem)
        placed = [(task, "LR" if task.crew == 2 else task.side) for task in tasks]
        assert checked.valid == can_be_scheduled(problem, placed), seed
        assert not (checked.valid and wrong_order(checked)), seed
        outcomes.add(checked.valid)
    assert outcomes == {True, False}


def test_a_change_of_side_is_a_move_where_todays_side_is_given():
    tasks = [Task(name, 3, station=1, station_side="L") for name in "ab"]
    assert solve(line(*tasks), max_moves=0).objective == 6
    found = solve(line(*tasks), max_moves=1)
    assert (found.objective, [(move.before, move.after) for move in found.moves]) == (3, [(1, 1)])
    assert any("takes 2 people, and today's takes 1" in each for each in found.warnings)
    unknown = check(line(*(replace(task, station_side=None) for task in tasks)))
    assert any("Today's side was guessed for tasks a, b" in each for each in unknown.warnings)


def test_guessed_sides_keep_the_cap_and_show_no_gain(tmp_path):
    problem = line(Task("a", 3, side="L", station=1), Task("b", 3, station=1), cycle_time=6)
    assert check(problem).operators == 2
    assert (check(problem, operators=1).valid, check(problem, operators=1, cycle_time=5).valid) == (
        True,
        False,
    )
    save_report(found := solve(problem, operators=1, no_worse=True), path := tmp_path / "line.html")
    assert (found.objective, found.before.objective) == (6, 6)
    assert "with guessed sides, so the gain is not known" in path.read_text()


def test_operators_given_as_stations_get_a_warning(tmp_path):
    problem = table(tmp_path, "task,time,station\na,1,1L\nb,1,1R\nc,1,Seal\n")
    assert any(
        "Each of 1L, 1R was taken for a position" in each
        for each in check(problem, layout="two-sided").warnings
    )


@pytest.mark.parametrize("kind", ["json", "xlsx"])
def test_a_saved_line_keeps_its_cap(tmp_path, kind):
    save_report(
        solve(line(Task("a", 2), Task("b", 3)), stations=1, operators=1),
        path := tmp_path / f"line.{kind}",
    )
    assert solve(read_problem(path)).operators == 1


def test_tasks_between_two_that_are_together_are_named():
    tasks = Task("a", 4, together=["x"]), Task("b", 4, ["a"]), Task("c", 4, ["b"], together=["x"])
    found = solve(line(*tasks), stations=1, cycle_time=11)
    assert (
        found.reason == "Tasks a, b, c must be together, which needs a cycle time of at least 12."
    )
    assert [(each.option, each.value) for each in found.remedies] == [("cycle_time", 12)]


def test_a_long_line_has_a_line_at_once():
    draw = random.Random(0)
    tasks = [
        Task(
            at,
            draw.randint(1, 100),
            [max(0, at - draw.randint(1, 60))] if at else [],
            side=draw.choice("LRE"),
        )
        for at in range(2000)
    ]
    assert solve(line(*tasks), stations=60, cycle_time=1000, iterations=1).valid


def test_lifts_that_one_operator_has_today_are_not_called_gathered():
    lift = {"categories": {"handling": 3}, "station": 1}
    problem = line(Task("a", 2, side="L", **lift), Task("b", 2, crew=2, **lift))
    assert not any("gathers" in each for each in solve(problem).warnings)


def test_a_product_that_makes_the_other_side_wait_is_over_the_cycle():
    first = Task("a", 4, side="L", station=1, product_times={"x": 2, "y": 6})
    second = Task("b", 3, ["a"], side="R", station=1, product_times={"x": 3, "y": 3})
    checked = check(line(first, second, cycle_time=7))
    assert [each.products_over_cycle for each in checked.stations] == [(), ("y",)]


def test_the_columns_count_only_with_the_layout(tmp_path):
    problem = table(
        tmp_path, "task,time,Task direction,Crew size\na,1,Left,\nb,2, r ,1\nc,3,,2\nd,1,either,\n"
    )
    assert [(t.side, t.crew) for t in problem.tasks] == [
        ("L", None),
        ("R", 1),
        (None, 2),
        ("E", None),
    ]
    straight = solve(problem, stations=1)
    assert (
        straight.objective,
        sum("--layout two-sided" in each for each in straight.warnings),
    ) == (7, 2)
    found = solve(problem, stations=1, layout="two-sided")
    assert (found.objective, any("--layout" in each for each in found.warnings)) == (5, False)


@pytest.mark.parametrize(
    ("cells", "error"),
    [
        ("front,1", r"row 3.*side.*'front' is not a side"),
        ("L/R,1", r"row 3.*side.*'L/R' is not a side"),
        ("L,3", r"row 3.*crew.*the crew is 3, but a position has two operators"),
    ],
)
def test_a_wrong_cell_is_named_once_the_layout_is_given(tmp_path, cells, error):
    problem = table(tmp_path, f"task,time,side,crew\na,1,R,1\nb,2,{cells}\n")
    assert solve(problem, stations=1).valid
    with pytest.raises(InputError, match=f"(?i){error}"):
        solve(problem, stations=1, layout="two-sided")


def test_a_task_refuses_a_wrong_side_or_crew():
    with pytest.raises(InputError, match="its side must be L, R or E, not 'X'"):
        Task("a", 1, side="X")
    with pytest.raises(InputError, match="its crew must be 1 or 2, not 3"):
        Task("a", 1, crew=3)


def test_task_directions_are_read(tmp_path):
    problem = table(tmp_path, ALB.format("1 L\n2 r\n3 E"), "line.alb")
    assert [task.side for task in problem.tasks] == ["L", "R", "E"]
    assert any("--layout two-sided" in each for each in size(problem).warnings)
    for directions, error in (
        ("1 X", "Line 10 must hold"),
        ("4 L", "names 4"),
        ("1 L\n1 R", "second"),
    ):
        with pytest.raises(InputError, match=error):
            table(tmp_path, ALB.format(directions), "line.alb")
