"""The check of a line with people, and the weights that it holds to a `max_load`."""

import math
from dataclasses import replace

import pytest
from ergobalance import KeptColumn, Person, Problem, Task, apply_demand, check, solve
from ergobalance.evaluation.checker import broken_rules
from ergobalance.features.rules.people.abilities import heaviest_lift
from ergobalance.model.line import Line

LIFT = {
    "lift_count": 1,
    "lift_load": 12,
    "lift_horizontal": 30,
    "lift_vertical": 75,
    "lift_travel": 30,
}
DAY = {"cycle_time": 60, "time_unit": "s"}


def line(**second):
    """Bob works the second station, unless `second` says otherwise."""
    tasks = [
        Task("A", 10, station=1, categories={"posture": 1}),
        Task("B", 50, station=2, categories={"posture": 3}, skill=["weld"], exposures=LIFT),
    ]
    bob = Person("Bob", **{"station": 2, "skills": ["WELD"], **second})
    return Problem(tasks, people=[Person("Ann", station=1, skills=["weld"]), bob], **DAY)


@pytest.mark.parametrize(
    ("code", "tasks", "bob"),
    [
        ("lacks_skill", ("B",), {"skills": []}),
        ("cannot_do_task", ("B",), {"times": {"B": None}}),
        ("over_max_load", ("B",), {"max_load": 11.9}),
        ("over_own_limit", (), {"max_risk": 149}),
        ("over_own_limit", (), {"max_risks": {"posture": "L1"}}),
        ("over_own_limit", (), {"max_risks": {"posture": "L2"}, "pace": 1.2}),
        ("over_cycle_time", (), {"pace": 1.21}),
        ("over_cycle_time", (), {"times": {"B": 61}, "pace": 0.5}),
        ("no_person", (), {"station": None}),
    ],
)
def test_a_station_that_does_not_suit_its_person(code, tasks, bob):
    (broken,) = check(line(**bob)).broken_rules
    assert (broken.code, broken.tasks, broken.stations) == (code, tasks, (2,))


def test_a_line_that_is_just_on_each_limit_is_valid():
    assert check(line(max_load=12, max_risks={"posture": 180}, pace=1.2)).valid


def test_someone_who_is_absent_leaves_a_station_empty():
    assert [each.code for each in check(line(), absent="bob").broken_rules] == ["no_person"]


def test_nobody_works_twice_or_moves_against_keep_people():
    def codes(problem, *people):
        return [each.code for each in broken_rules(problem, Line({"A": 1, "B": 2}, people=people))]

    assert codes(line(), "Ann", "Ann") == ["person_twice"]
    assert codes(line(), "Bob", "Ann") == []
    assert codes(replace(line(), keep_people=True), "Bob", "Ann") == ["person_moved"] * 2


@pytest.mark.parametrize(
    ("task", "person"),
    [
        (Task("A", 61, station=1), {"pace": 1.00000000000001}),
        (Task("A", 45, station=1, categories={"posture": 2}), {"pace": 4 / 3, "max_risk": "L1"}),
        (Task("A", 60.00000000000100, station=1), {"pace": 1.02}),
        (Task("A", 59, station=1, exposures={"noise_db": 95}), {"pace": 0.75, "max_risk": 299}),
    ],
)
def test_rounding_does_not_loosen_the_check(task, person):
    problem = Problem([task], people=[Person("Ann", station=1, **person)], **DAY)
    assert not check(problem).valid
    assert max(problem.exact.time_scale.error, problem.risk_scale.error) < 1e-6


def test_rounding_does_not_shut_out_todays_own_line():
    task = Task("A", 2, station=1, categories={"posture": 3}, exposures={"noise_db": 85})
    problem = Problem([task], people=[Person("Ann", station=1, pace=4 / 3)], **DAY)
    assert solve(problem, no_worse=True, iterations=1).valid


def weight(task, *others, demand=None, **fields):
    problem = Problem([task, *others], **fields)
    problem = apply_demand(problem, demand) if demand else problem
    return heaviest_lift(problem, problem.tasks[0])


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({}, 0),
        ({"exposures": {"noise_db": 90}}, 0),
        ({"exposures": LIFT}, 12),
        ({"exposures": LIFT | {"lift_max_load": 20}}, 20),
        ({"exposures": LIFT | {"lifting_index": 2}}, 12),
        ({"exposures": LIFT | {"lift_count": 0}}, 0),
        ({"exposures": {"lift_count": 0, "lifting_index": 2}}, 0),
        ({"exposures": {"lift_count": 1, "lifting_index": 0.5}}, math.inf),
        ({"exposures": {"lift_count": 1, "lifting_index": 0.5, "lift_load": 0}}, math.inf),
        ({"categories": {"handling": 1, "posture": 4}}, 0),
        ({"categories": {"handling": 2}}, math.inf),
        ({"risks": {"handling": 6}}, math.inf),
        ({"categories": {"handling": 2}, "exposures": {"lift_count": 0}}, 0),
    ],
)
def test_the_heaviest_lift_of_a_task(fields, expected):
    assert weight(Task("A", 5, **fields)) == expected
    assert weight(Task("A", 5, **fields), Task("B", 5, exposures=LIFT)) == expected


def test_a_low_lifting_index_is_still_a_lift():
    scores = [KeptColumn("LI", {"A": 0.9}, "lifting_index")]
    assert weight(Task("A", 5, categories={"handling": 1}), kept_columns=scores) == math.inf


@pytest.mark.parametrize(
    ("cells", "times", "demand", "expected"),
    [
        (LIFT | {"lift_load_Y": 20}, (5, 5), None, 20),
        (LIFT | {"lift_load_X": 3, "lift_load_Y": 4}, (5, 5), None, 4),
        (LIFT | {"lift_load_Y": 20, "lift_count_Y": 0}, (5, 5), None, 12),
        (LIFT | {"lift_load_Y": 20}, (10, 0), None, 12),
        (LIFT | {"lift_load_Y": 20}, (5, 5), {"X": 1, "Y": 0}, 12),
        ({"lift_count": 1, "lifting_index": 1, "lift_load_X": 3}, (5, 5), None, math.inf),
    ],
)
def test_the_heaviest_lift_of_any_product_that_is_built(cells, times, demand, expected):
    task = Task("A", 5, product_times=dict(zip("XY", times, strict=True)), exposures=cells)
    assert weight(task, demand=demand) == expected
