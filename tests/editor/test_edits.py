"""Moves, pins, stations and what-ifs, and that each draft's figures are those of its saved file."""

import csv
import random

import pytest
from ergobalance import InputError, Problem, Task, check, read_problem, solve
from ergobalance.editor.examples import EXAMPLES as OFFERED
from support.editor import edit_at_random, figures
from support.paths import EXAMPLES

GEARBOX = EXAMPLES / "gearbox-line.csv"


@pytest.fixture
def named_line(tmp_path):
    rows = list(csv.reader(GEARBOX.read_text().splitlines()))
    for row in rows[1:]:
        row[4] = ["Load", "Gears", "Case", "Cover", "Test"][int(row[4]) - 1]
    with (tmp_path / "named.csv").open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    return tmp_path / "named.csv"


@pytest.mark.parametrize("name", [*OFFERED, "named"])
def test_after_random_edits_the_figures_are_those_of_the_saved_file(
    editor, named_line, tmp_path, name
):
    driver = editor(named_line, cycle_time=60) if name == "named" else editor(iterations=3)
    if name != "named":
        driver.open_example(name=name)
    chance, made = random.Random(name), set()
    for _ in range(5):
        made.update(edit_at_random(driver, chance) for _ in range(12))
        assert figures(driver.saved_check(tmp_path)) == figures(driver.result)
    assert len(made) > 7


def test_a_move_has_the_figures_of_check(gearbox):
    problem = read_problem(GEARBOX)
    gearbox.move_task(task="22", station=3)
    wanted = check(
        problem, cycle_time=60, assignment=check(problem, cycle_time=60).assignment | {"22": 3}
    )
    assert figures(gearbox.result) == figures(wanted)
    assert gearbox.result.before.objective == wanted.before.objective != wanted.objective


def test_an_empty_station_keeps_its_name_and_its_person_in_the_workbook(opened, tmp_path):
    driver = opened("mower-line")
    driver.close_station(station=2)
    for task in driver.result.stations[2].tasks:
        driver.move_task(task=task, station=2)
    saved = driver.saved_check(tmp_path)
    assert [(each.name, each.person) for each in saved.stations][2] == ("4", "Dana")
    assert figures(saved) == figures(driver.result)


def test_pins_and_bans_are_columns_that_solve_keeps(gearbox, tmp_path):
    gearbox.pin_task(task="22", is_pinned=True)
    gearbox.ban_station(task="16", station=1, is_banned=True)
    gearbox.pin_station(station=3, is_pinned=True)
    saved = read_problem(gearbox.download(tmp_path))
    line = solve(saved, iterations=20)
    assert (line.assignment["22"], line.stations[2].tasks) == (5, ("12", "13", "14", "15"))
    assert saved.exact.by_id["16"].not_station == ((1, 1), (3, 3))
    gearbox.optimise()
    assert gearbox.result.objective == line.objective


def test_a_pin_stays_with_its_station_when_another_closes(gearbox):
    gearbox.pin_task(task="23", is_pinned=True)
    gearbox.close_station(station=2)
    assert gearbox.result.problem.exact.by_id["23"].fixed_range == (4, 4)
    assert [each.name for each in gearbox.result.stations] == ["1", "3", "4", "5"]
    assert len(gearbox.result.moves) == 5
    with pytest.raises(InputError, match="pinned in station 5: 23"):
        gearbox.close_station(station=4)
    gearbox.reopen_station(number=2)
    assert [len(each.tasks) for each in gearbox.result.stations] == [11, 0, 4, 5, 4]


def test_a_pin_does_not_lift_a_rule_of_the_table(editor):
    tasks = [
        Task("a", 1, station=1, fixed_station=1),
        Task("b", 1, station=2),
        Task("c", 1, station=1),
    ]
    driver = editor(Problem(tasks))
    driver.move_task(task="a", station=2)
    with pytest.raises(InputError, match="The table fixes task a in station 1"):
        driver.pin_task(task="a", is_pinned=True)
    driver.pin_station(station=2, is_pinned=True)
    assert [each.code for each in driver.result.broken_rules] == ["fixed_station"]


def test_today_stays_as_it_is_under_every_what_if(gearbox):
    today = figures(gearbox.result.before)
    gearbox.set_setting(name="cycle_time", typed="1.25min")
    gearbox.change_task(task="5", cells={"time": "0.25min", "lift_load": "2 kg"})
    task = gearbox.result.problem.exact.by_id["5"]
    assert (gearbox.result.problem.cycle_time, task.time, task.exposures["lift_load"]) == (
        75,
        15,
        2,
    )
    assert figures(gearbox.result.before) == today
    assert "Divided by the cycle" in gearbox.state["line"]["summary"]["change"]
    told = {each.code for each in gearbox.scenario.for_saving().findings}
    assert {"limits_differ", "tasks_differ"} <= told


def test_the_demand_weights_the_times_and_may_set_the_cycle(opened):
    driver = opened("cab-line")
    units = {"Basic": "30", "Farm": "0", "Forest": "0", "Premium": "0"}
    driver.set_demand(units=units, working_time="5h30")
    assert driver.result.stations[0].time == 520
    assert (driver.result.problem.cycle_time, driver.result.problem.window) == (660, 858)


def test_someone_who_is_back_has_their_station_again(opened):
    driver = opened("mower-line")
    driver.set_absent(person="Bruno", is_absent=True)
    assert [each.code for each in driver.result.broken_rules] == ["no_person"]
    driver.set_absent(person="Bruno", is_absent=False)
    assert (driver.result.valid, driver.result.stations[1].person) == (True, "Bruno")


@pytest.mark.parametrize(
    ("command", "arguments", "message"),
    [
        ("move_task", {"task": "99", "station": 1}, "no task 99"),
        ("move_task", {"task": "1", "station": 6}, "no station 6"),
        ("move_task", {"task": "1", "station": "2"}, "station has the wrong type"),
        ("move_task", {"task": "1"}, "not valid"),
        ("set_setting", {"name": "cycle_time", "typed": "fast"}, "--cycle"),
        ("set_setting", {"name": "cycle_time", "typed": ""}, "needs the cycle time"),
        ("set_setting", {"name": "max_moves", "typed": "-1"}, "whole number"),
        ("set_setting", {"name": "threads", "typed": "1"}, "no setting"),
        ("change_task", {"task": "1", "cells": {"time": ""}}, "needs a number"),
        ("change_task", {"task": "1", "cells": {"time": "-3"}}, "time"),
        ("change_task", {"task": "2", "cells": {"lift_count": "1"}}, "lift_"),
        ("set_demand", {"units": {"": "400"}, "working_time": ""}, "working time too"),
        ("set_absent", {"person": "Ana", "is_absent": True}, "needs the people"),
        ("keep_scenario", {"name": " "}, "a name"),
        ("keep_scenario", {"name": "Today"}, "taken"),
        ("close", {}, "no command"),
    ],
)
def test_a_bad_edit_is_refused_and_changes_nothing(gearbox, command, arguments, message):
    before = gearbox.state
    with pytest.raises(InputError, match=message):
        gearbox.start(command, **arguments)
    assert gearbox.state == before


def test_a_measure_cannot_be_edited_away(editor):
    tasks = [Task("a", 9, station=1, exposures={"noise_db": 95}), Task("b", 9, station=2)]
    driver = editor(Problem(tasks, cycle_time=10, time_unit="s"))
    with pytest.raises(InputError, match="would seem to be gone"):
        driver.change_task(task="a", cells={"noise_db": ""})


def test_a_task_without_a_station_gets_one_and_no_gain_is_claimed(editor):
    tasks = [Task("a", 5, station=1), Task("b", 5, station=2), Task("c", 5, ["b"])]
    driver = editor(Problem(tasks))
    assert driver.result.assignment["c"] == 2
    assert "not known" in driver.state["line"]["summary"]["change"]


@pytest.mark.parametrize(
    ("options", "counts"),
    [
        ({"stations": 6}, [6, 5, 4, 5, 4, 0]),
        ({"stations": 4}, [6, 5, 4, 9]),
        ({"close": 2}, [11, 4, 5, 4]),
    ],
)
def test_the_flags_give_the_first_draft_its_stations(editor, options, counts):
    stations = editor(GEARBOX, cycle_time=80, **options).state["line"]["chart"]["stations"]
    assert [len(each["lanes"][0]["tasks"]) for each in stations] == counts


def test_a_table_that_has_no_valid_line_still_shows_one(editor):
    driver = editor(EXAMPLES / "cargo-bike.csv", stations=3, cycle_time=230)
    assert {each.code for each in driver.result.broken_rules} == {"over_cycle_time"}
