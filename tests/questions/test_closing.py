"""Closing stations by name, by the search's choice, and for a lack of people."""

import pickle
from dataclasses import replace
from itertools import combinations

import pytest
from ergobalance import (
    InputError,
    Interrupted,
    Person,
    Problem,
    StationSetup,
    Task,
    export_model,
    generate,
    size,
    solve,
    sweep,
)
from support.closed_lines import hold_to_enumeration
from support.mixed_lines import cab
from support.printed_lines import running

QUICK = {"iterations": 10, "threads": 1}
NAMES = ["Ana", "Ben", "Cem", "Dev"]


def four_stations(changes=(), **limits):
    """A chain of eight equal tasks, two in each station."""
    tasks = [Task(at, 10, [at - 1] if at > 1 else [], station=(at + 1) // 2) for at in range(1, 9)]
    return Problem([replace(task, **dict(changes).get(task.id, {})) for task in tasks], **limits)


def crew(**skills):
    return [
        Person(name, station=at, skills=skills.get(name, ())) for at, name in enumerate(NAMES, 1)
    ]


@pytest.mark.parametrize("with_people", [False, True])
def test_every_claim_holds_for_all_closures(with_people):
    seen = hold_to_enumeration(range(40), with_people)
    assert min(seen["optimal"], seen["infeasible"], seen["remedies"]) >= 3
    assert not seen["cycle not the shortest"]
    assert with_people or not seen["needless moves"]


def test_a_closed_station_moves_only_its_own_tasks():
    result = solve(four_stations(), close=2, **QUICK)
    assert [station.name for station in result.stations] == ["1", "3", "4"]
    assert [(move.task, move.before, move.after) for move in result.moves] == [
        ("3", 2, 1),
        ("4", 2, 2),
    ]
    assert result.to_dict()["closed"] == ["2"]
    assert len(result.before.stations) == 4
    assert result.before.valid
    assert type(result.problem) is Problem
    assert pickle.loads(pickle.dumps(result)).moves == result.moves


def test_each_any_closes_one_more_and_stations_counts_those_that_stay():
    problem = four_stations(station_names=["OP10", "OP20", "OP30", "OP40"])
    assert len(solve(problem, close=["any", "Any"], **QUICK).closed) == 2
    assert solve(problem, close=["op-20", "OP20"], **QUICK).closed == ("OP20",)
    result = solve(problem, close="OP10", stations=2, **QUICK)
    assert (len(result.closed), result.closed[0]) == (2, "OP10")
    assert len(solve(replace(problem, stations=4), close="any", **QUICK).stations) == 3
    assert solve(problem, stations=3, **QUICK).closed == ()
    assert solve(replace(result.problem, tasks=four_stations().tasks[:4]), **QUICK).closed == ()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"close": "7"}, "'7', which is no station of today's line. They are 1, 2, 3, 4"),
        ({"close": -2}, "'-2', which is no station"),
        ({"close": "2,3"}, "repeat the flag"),
        ({"close": ["any"] * 4}, "At least one must stay open"),
        ({"close": 2, "stations": 4}, "leaves 3 of today's 4 stations"),
        ({"close": [2.5]}, r"Give the stations to close \(--close\) as a name"),
        ({"close": True}, "as a name"),
        ({"close": 2, "max_moves": 3, "method": "grasp"}, "does not support --max-moves"),
    ],
)
def test_a_wrong_request_names_its_cause(options, words):
    with pytest.raises(InputError, match=words):
        solve(four_stations(), **options)


def test_closing_needs_a_line_today():
    with pytest.raises(InputError, match="needs a station column"):
        solve(Problem([Task(1, 1), Task(2, 1)], stations=2), close="any")


def test_a_task_that_needs_the_closed_station_is_a_cause():
    fixed = four_stations({"3": {"fixed_station": 2}})
    result = solve(fixed, close=2, **QUICK)
    assert result.status == "infeasible"
    assert "fixed_station of task 3 allows no station that stays open" in result.reason
    assert [(each.option, each.value) for each in result.remedies] == [("fixed_station", "3")]
    assert solve(fixed, close="any", **QUICK).closed != ("2",)
    table = [StationSetup(["press"] if at == 2 else []) for at in range(1, 5)]
    tooled = four_stations({"3": {"equipment": ["press"]}}, station_table=table)
    assert "has press only in station 2" in solve(tooled, close=2, **QUICK).reason


def test_the_closed_stations_tasks_count_against_the_budget():
    short = solve(four_stations(), close=2, max_moves=1, **QUICK)
    assert "Closing moves 2 tasks by itself" in short.reason
    assert [(each.option, each.value) for each in short.remedies] == [("max_moves", 2)]
    result = solve(four_stations(), close=1, max_moves=5, **QUICK)
    steps = {budget: step.objective for budget, step in result.within_moves.items()}
    assert (steps, result.bound_max_moves) == ({2: 40, 3: 30}, 5)


def test_no_worse_compares_with_the_whole_line():
    heavy = four_stations({"3": {"time": 15}, "4": {"time": 25}})
    assert solve(heavy, close=2, no_worse=True, **QUICK).objective == 35
    assert solve(four_stations(), close=2, no_worse=True, **QUICK).status == "infeasible"


def test_an_absence_closes_a_station_and_moves_nobody_for_nothing():
    problem = four_stations(people=crew())
    result = solve(problem, absent="ben", **QUICK)
    assert (result.closed, result.person_moves) == (("2",), [])
    assert [each["person"] for each in result.to_dict()["stations"]] == ["Ana", "Cem", "Dev"]
    assert [each.person for each in result.before.stations] == NAMES
    spare = solve(replace(problem, people=[*crew(), Person("Eli")]), absent="Ben", **QUICK)
    assert (spare.closed, spare.stations[1].person) == ((), "Eli")
    kept = solve(problem, absent="Ben", close=3, keep_people=True, **QUICK)
    assert kept.to_dict()["person_moves"] == [{"person": "Cem", "before": 3, "after": 2}]


def test_people_alone_can_tell_todays_stations():
    tasks = [replace(task, station=None) for task in four_stations().tasks]
    result = solve(Problem(tasks, people=crew()), absent="Ana", close=4, **QUICK)
    assert [(move.person, move.before, move.after) for move in result.person_moves] == [
        ("Dev", 4, 1)
    ]


def test_the_remedies_of_an_absence_work_with_the_same_flags():
    welds = {"1": {"skill": ["weld"]}, "8": {"fixed_station": 4}}
    problem = four_stations(welds, people=crew(Ana=["weld"]))
    (longer,) = solve(problem, absent="Ben", cycle_time=25, **QUICK).remedies
    assert (longer.option, longer.value) == ("cycle_time", 30)
    assert solve(problem, absent="Ben", cycle_time=30, **QUICK).valid
    name, skill = solve(problem, absent="Ana", cycle_time=30, **QUICK).remedies[0].value.split(": ")
    taught = replace(problem, people=crew(Ana=["weld"], **{name: [skill]}))
    assert solve(taught, absent="Ana", cycle_time=30, **QUICK).valid


def test_size_and_sweep_may_close_any_station_for_an_absence():
    problem = four_stations({"8": {"fixed_station": 4}}, people=crew())
    fewest = size(problem, absent="Ben", cycle_time=40, **QUICK)
    assert (fewest.count, fewest.status, fewest.stations[-1].name) == (2, "optimal", "4")
    assert size(problem, absent="Ben", cycle_time=25, **QUICK).status == "infeasible"
    curve = sweep(problem, "2-4", absent="Ben", **QUICK)
    assert [each.objective for each in curve.results.values()] == [40, 30, None]
    assert (curve.results[3].closed, curve.problem.closed) == (("2",), ())


@pytest.mark.parametrize(
    ("changes", "limits", "options"),
    [
        ({}, {}, {"method": "grasp"}),
        ({}, {}, {"method": "grasp-python"}),
        ({"6": {"fixed_station": 3}}, {}, {"method": "milp"}),
        ({"6": {"fixed_station": 3, "side": "L"}}, {"layout": "two-sided"}, {}),
        ({"3": {"time": 50}}, {"parallel": True, "cycle_time": 40}, {}),
        ({"3": {"time": 50}}, {"parallel": True, "cycle_time": 40}, {"operators": 4}),
        ({"4": {"together": ["a"]}, "5": {"together": ["a"]}}, {}, {"max_moves": 2}),
    ],
)
def test_any_is_the_best_of_the_named_closures(changes, limits, options):
    problem = four_stations(changes, **limits)
    named = [solve(problem, close=at, **options, **QUICK) for at in range(1, 5)]
    result = solve(problem, close="any", **options, **QUICK)
    assert result.objective == min(each.objective for each in named if each.valid)
    assert result.lower_bound <= result.objective
    assert result.stations[-1].number == 3


def test_the_stations_keep_their_windows():
    cabs = cab()
    table = [StationSetup(window=1000 + at) for at in range(1, 7)]
    limits = {"cycle_time": 760, "window": 1200, "max_overload": 0, "iterations": 1, "threads": 1}
    result = solve(replace(cabs, station_table=table), close="any", **limits)
    assert [each.window for each in result.stations] == [
        1000 + int(e.name) for e in result.stations
    ]
    assert (len(result.stations), result.overload) == (5, 0)


def test_a_model_holds_one_closure(tmp_path):
    export_model(four_stations(), tmp_path / "model.lp", close=2)
    text = (tmp_path / "model.lp").read_text()
    assert ("x_8_3" in text, "x_8_4" in text) == (True, False)
    with pytest.raises(InputError, match="does not support --close any"):
        export_model(four_stations(), tmp_path / "model.lp", close="any")


def many_closures():
    line = replace(running(generate(60, stations=14, seed=2)), cycle_time=None, area_limit=None)
    tasks = [replace(task, not_station=1 + (task.station + 4) % 14) for task in line.tasks]
    return replace(line, tasks=tasks)


def test_an_iteration_limit_gives_one_line_on_any_threads():
    first, second = (
        solve(many_closures(), close="any", iterations=2, threads=threads) for threads in (1, 2)
    )
    assert (first.closed, first.assignment) == (second.closed, second.assignment)
    assert first.iterations == second.iterations


def test_too_many_closures_to_try_give_a_line_and_no_false_proof():
    tasks = [Task(at, 1 + at % 3, station=at, not_station=at % 12 + 1) for at in range(1, 13)]
    assert len(list(combinations(tasks, 5))) > 256
    result = solve(Problem(tasks), close=["any"] * 5, max_moves=5, iterations=1, threads=1)
    assert (len(result.closed), len(result.moves)) == (5, 5)
    assert result.lower_bound <= 4 <= result.objective


@pytest.mark.parametrize("options", [{}, {"max_moves": 12}])
def test_ctrl_c_keeps_the_best_line(options):
    seen = []

    def progress(state):
        if state.objective is not None:
            seen.append(state.objective)
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as stopped:
        solve(many_closures(), close="any", iterations=2, progress=progress, **options)
    result = stopped.value.result
    assert (result.valid, result.stop_reason, len(result.closed)) == (True, "interrupted", 1)
    assert result.objective <= seen[0]
