"""Optimise, its remedies, the previews and suggestions, and the other questions."""

import random
from dataclasses import replace

import pytest
from ergobalance import (
    InputError,
    Person,
    Problem,
    StationSetup,
    Task,
    generate,
    read_problem,
    solve,
)
from ergobalance.editor.examples import EXAMPLES as OFFERED
from ergobalance.editor.single_moves import best_moves, moves_to
from support.paths import EXAMPLES

GEARBOX = EXAMPLES / "gearbox-line.csv"


def remedy(driver, words):
    offered = driver.ask("personal_reasons")["outcome"]["remedies"]
    return next(each["number"] for each in offered if words in each["text"])


def test_optimise_proves_the_optimum_and_is_one_step(gearbox):
    gearbox.optimise()
    assert gearbox.result.objective == solve(read_problem(GEARBOX), cycle_time=60).objective
    assert gearbox.state["outcome"]["text"] == "Proved optimal."
    gearbox.undo()
    assert (gearbox.result.moves, gearbox.state["outcome"]) == ([], None)


def test_the_budget_counts_from_the_floor(gearbox):
    gearbox.optimise()
    gearbox.set_setting(name="max_moves", typed="2")
    assert "9 tasks are moved" in gearbox.state["line"]["findings"]["over_search_limits"][0]["text"]
    gearbox.optimise()
    wanted = solve(read_problem(GEARBOX), cycle_time=60, max_moves=2)
    assert (gearbox.result.objective, len(gearbox.result.moves)) == (wanted.objective, 2)


def test_stop_keeps_the_best_line_and_no_edit_passes_meanwhile(editor, wait_until):
    driver = editor(generate(tasks=300, exposures=True, stations=30), time_limit=600)
    driver.add_station()
    driver.start("optimise")
    wait_until(lambda: driver.state["line"]["undo"] == "Optimise")
    with pytest.raises(InputError, match="Press Stop first"):
        driver.start("undo")
    driver.stop()
    assert not driver.state["job"]["is_running"]
    assert (driver.result.valid, len(driver.result.stations)) == (True, 31)
    driver.undo()
    assert driver.state["line"]["undo"].startswith("Add station")


def test_too_few_people_close_a_station(opened):
    driver = opened("mower-line")
    driver.set_setting(name="cycle_time", typed="70")
    for name in "Bruno", "Goran":
        driver.set_absent(person=name, is_absent=True)
    driver.optimise()
    assert (driver.result.valid, len(driver.result.closed)) == (True, 1)


def two_tasks(first=None, second=None, **limits):
    tasks = [Task("a", 6, station=1, **first or {}), Task("b", 6, ["a"], station=2, **second or {})]
    return Problem(tasks, **{"cycle_time": 10} | limits)


WELD = {"skill": ["weld"]}
CREW = [Person("Ana", station=1, skills=["weld"]), Person("Ben", station=2)]
LIMITED = [Person("Ana", station=1, max_risk=1), Person("Ben", station=2)]
TABLE = [StationSetup(equipment=["press"]), StationSetup(equipment=[])]


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (two_tasks(cycle_time=5), "A cycle time"),
        (two_tasks(cycle_time=5), "--parallel"),
        (two_tasks(max_risk=5), "A risk cap"),
        (two_tasks({"not_station": 1}), "Dropping the not_station"),
        (two_tasks(WELD, WELD, people=CREW), "Ben learns"),
        (two_tasks(people=LIMITED), "One more person"),
        (two_tasks(people=LIMITED, keep_people=True), "In place of Ana"),
        (two_tasks(None, {"equipment": ["press"]}, station_table=TABLE), "A station table"),
        (
            Problem(
                [Task(name, 6, station=1 + at // 2) for at, name in enumerate("abc")], cycle_time=10
            ),
            "3 stations",
        ),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_remedy_gives_a_line(editor, problem, words):
    driver = editor(problem)
    driver.optimise()
    assert not driver.state["outcome"]["has_line"]
    driver.use_remedy(number=remedy(driver, words))
    assert driver.state["outcome"]["has_line"]
    assert driver.result.valid
    # No remedy lifts a person's limit.
    assert driver.result.problem.people_by_name.get("Ana", LIMITED[0]).max_risk == (
        None if problem.people == tuple(CREW) else 1
    )


def test_pins_that_contradict_each_other_have_remedies(gearbox):
    gearbox.move_task(task="24", station=1)
    gearbox.pin_task(task="24", is_pinned=True)
    gearbox.pin_station(station=3, is_pinned=True)
    gearbox.optimise()
    assert "must follow" in gearbox.state["outcome"]["text"]
    gearbox.use_remedy(number=remedy(gearbox, "Unpin task 24"))
    assert gearbox.result.valid


def test_reasons_about_people_come_only_on_request(editor):
    driver = editor(two_tasks(people=LIMITED))
    driver.optimise()
    shown = [driver.state, driver.ask("previews", task="b", stations=[1, 2])]
    shown += [
        driver.ask("comparison", first="Today", second="The draft"),
        driver.ask("task", task="a"),
    ]
    assert "needs another person" in str(shown)
    assert "own limit" not in str(shown)
    assert "Ana's own limit" in str(driver.ask("personal_reasons")["broken"])


@pytest.mark.parametrize("name", OFFERED)
def test_a_preview_tells_what_the_move_then_gives(opened, name):
    driver, chance = opened(name.removesuffix(".csv")), random.Random(name)
    for _ in range(8):
        task = chance.choice(driver.scenario.whole.tasks).id
        station = chance.randint(1, driver.scenario.count)
        preview = chance.choice(driver.ask("previews", task=task, stations=[station])["previews"])
        driver.move_task(task=task, station=station, side=preview["side"])
        assert driver.state["line"]["summary"]["value"] == preview["objective"]
        there = [each for each in driver.result.stations if task in each.tasks]
        assert preview["worst_there"]["level"] == max(
            max(at.level, at.worst_task_level) for at in there
        )
        assert bool(preview["reasons"]) == bool(driver.scenario.broken)
        driver.undo()


@pytest.mark.parametrize("name", OFFERED)
def test_the_suggestions_are_the_best_of_all_single_moves(opened, name):
    driver, chance = opened(name.removesuffix(".csv")), random.Random(name)

    def valid_moves():
        scenario = driver.scenario
        for task in scenario.whole.tasks:
            for station in range(1, scenario.count + 1):
                for move in moves_to(scenario, task.id, station):
                    if not scenario.broken_by(line := scenario.with_move(scenario.line, *move)):
                        draft = replace(scenario.draft, line=line)
                        yield move, type(scenario)(scenario.floor, draft).checked.objective

    if not driver.result.problem.parallel:  # There, the cycle decides who may share a station.
        driver.set_setting(name="cycle_time", typed=str(1.3 * driver.result.pace))
    worst, _ = max(valid_moves(), key=lambda each: (each[1], chance.random()))
    driver.move_task(**worst._asdict())
    found, is_complete = best_moves(driver.scenario, lambda: False)
    helping = {move.task for move, risk in valid_moves() if risk < driver.result.objective - 1e-6}
    assert is_complete
    assert {trial.move.task for trial in found} == helping != set()
    assert found[0].score.objective == min(risk for _, risk in valid_moves())


def test_a_suggestion_mends_a_broken_rule_first(gearbox):
    gearbox.move_task(task="24", station=1)
    first = gearbox.ask("suggestions")["moves"][0]
    assert (first["task"], first["station"]) == ("24", 5)
    assert first["effect"].startswith("Mends")


def test_the_launch_order_that_is_used_is_saved(opened, tmp_path):
    driver = opened("cab-line")
    driver.study(kind="order")
    driver.use_order()
    found = driver.session.searches.answers["order"].result
    assert driver.saved_check(tmp_path).sequence == found.sequence
    driver.move_task(task="4", station=2)
    assert not driver.ask("answer", kind="order")["is_current"]


def test_why_there_is_no_rota_comes_only_on_request(editor):
    driver = editor(two_tasks(people=LIMITED))
    driver.study(kind="rota", typed="2")
    assert driver.ask("answer", kind="rota")["has_personal"]
    reason = driver.session.searches.answers["rota"].result.reason
    assert reason not in str(driver.ask("answer", kind="rota"))
    assert reason in str(driver.ask("answer", kind="rota", with_personal=True))


def test_a_study_that_cannot_be_made_says_why(opened):
    driver = opened("van-line")
    driver.study(kind="rota", typed="4")
    assert "two-sided" in driver.state["job"]["fault"]
