"""The calculators against worked examples, and their tables against checksums."""

import math
from itertools import product

import pytest
from ergobalance import Bands, InputError, Level, Problem, Task, solve
from ergobalance.ergonomics import niosh, ocra, rula
from ergobalance.ergonomics.niosh import Hands

SHORT_US = {"units": "us", "duration": "short", "lifts_per_minute": 0.2}
EASY_LIFT = {"load": 10, "origin": Hands(25, 75), "travel": 25, "lifts_per_minute": 0.1}
EASY_LIFT |= {"duration": "short", "coupling": "good"}
NEUTRAL = dict.fromkeys(
    ["upper_arm", "lower_arm", "wrist", "wrist_twist", "neck", "trunk", "legs"], 1
)


# Examples 1, 1 redesigned, 2 and 4 of the NIOSH Applications Manual, as third parties quote them.
# The manual rounds every multiplier, so its weights differ by up to 2 %.
@pytest.mark.parametrize(
    ("origin", "destination", "travel", "coupling", "rate", "weights"),
    [
        ((23, 15), (23, 63), 48, "fair", 0.2, (16.3, 14.5)),
        ((10, 15), (12, 63), 48, "poor", 0.2, (35.1, 24.6)),
        ((15, 27), (20, 10), 17, "poor", 0.2, (28.0, 18.1)),
        ((10, 22), (20, 59), 37, "fair", 3, (34.9, 15.2)),
    ],
)
def test_niosh_manual_examples(origin, destination, travel, coupling, rate, weights):
    ends = {"origin": Hands(*origin), "destination": Hands(*destination)}
    lift = niosh.lift(
        load=44, travel=travel, coupling=coupling, **ends, **SHORT_US | {"lifts_per_minute": rate}
    )
    found = lift.origin.recommended_weight, lift.destination.recommended_weight
    assert found == pytest.approx(weights, rel=0.025)
    assert lift.lifting_index == pytest.approx(44 / min(weights), rel=0.025)


def test_the_composite_index_matches_another_programs():
    # ErgoCalculator's stored three-task case.
    jobs = [
        (20, Hands(25, 75), 1, "good"),
        (25, Hands(30, 75), 2, "poor"),
        (15, Hands(30, 75, 45), 2, "good"),
    ]
    lifts = [
        niosh.lift(
            load=load,
            origin=hands,
            travel=5,
            lifts_per_minute=rate,
            duration="moderate",
            coupling=grip,
        )
        for load, hands, rate, grip in jobs
    ]
    assert [lift.lifting_index for lift in lifts] == pytest.approx(
        [0.9881, 1.7253, 1.0884], abs=1e-4
    )
    assert niosh.composite_index(lifts) == pytest.approx(2.1483, abs=1e-4)


@pytest.mark.parametrize(
    ("change", "weight"),
    [
        ({}, 23),
        ({"lifts_per_minute": 1.5}, 23 * 0.925),
        ({"origin": Hands(50, 25, 100), "travel": 90}, 23 * 0.5 * 0.85 * 0.68 * 0.87),
        ({"origin": Hands(64, 75)}, 0),
        ({"origin": Hands(25, 176)}, 0),
        ({"origin": Hands(25, 75, 136)}, 0),
        ({"travel": 176}, 0),
        ({"lifts_per_minute": 15.1}, 0),
    ],
)
def test_niosh_in_metric_units_and_at_its_limits(change, weight):
    lift = niosh.lift(**EASY_LIFT | change)
    assert lift.recommended_weight == pytest.approx(weight)
    assert (Bands().category("lifting_index", lift.lifting_index) == 4) == (weight == 0)


def test_rula_table_checksums():
    def total(table, **ranges):
        scores = product(*(range(1, top + 1) for top in ranges.values()))
        inputs = (NEUTRAL | dict(zip(ranges, each, strict=True)) for each in scores)
        return sum(getattr(rula.assess(**each), table) for each in inputs)

    assert total("table_a", upper_arm=6, lower_arm=3, wrist=4, wrist_twist=2) == 705
    assert total("table_b", neck=6, trunk=6, legs=2) == 438
    assert sum(map(int, "".join(rula.TABLE_C))) == 269
    # An older worksheet in circulation has 2 here.
    assert rula.assess(**NEUTRAL | {"upper_arm": 2, "lower_arm": 2}).table_a == 3


def test_rula_worked_examples():
    # The ErgoPlus guide's, as quoted; then two from a thesis, and one from an office study.
    arm = {"upper_arm": 4, "lower_arm": 2, "wrist": 4, "arm_force": 2}
    guide = rula.assess(**NEUTRAL | arm | {"neck": 3, "trunk": 2, "body_force": 2})
    assert guide == rula.Assessment(table_a=5, table_b=3, score_c=7, score_d=5, score=7)
    thesis = rula.assess(
        **NEUTRAL | {"upper_arm": 4, "neck": 3, "trunk": 3}, arm_muscle=1, body_muscle=1
    )
    assert (thesis, thesis.action_level) == (rula.Assessment(4, 4, 5, 5, 6), 3)
    assert (rula.upper_arm_score(58), rula.lower_arm_score(65), rula.wrist_score(16)) == (3, 1, 3)
    force = rula.force_score(3, static_or_repeated=True)
    segments = {"upper_arm": rula.upper_arm_score(18), "lower_arm": rula.lower_arm_score(45)}
    segments |= {
        "wrist": rula.wrist_score(80),
        "neck": rula.neck_score(12),
        "trunk": rula.trunk_score(22),
    }
    loads = {"arm_muscle": 1, "body_muscle": 1, "arm_force": force, "body_force": force}
    assert rula.assess(**NEUTRAL | segments | loads).score == 7


def test_a_rula_boundary_takes_the_lower_score():
    assert [rula.upper_arm_score(angle) for angle in (-21, -20, 20, 45, 90, 91)] == [
        2,
        1,
        1,
        2,
        3,
        4,
    ]
    assert [rula.neck_score(angle) for angle in (-1, 10, 20, 21)] == [4, 1, 2, 3]
    assert [rula.force_score(load) for load in (1.9, 2, 10, 11)] == [0, 1, 1, 2]
    assert rula.upper_arm_score(0, supported=True) == 1


def test_both_ocra_checklists():
    # Another program's test value; then (4 + 2 + 5.5 + 1) × 1.33 × 0.95.
    classic = {"recovery_points": 4, "frequency": 6, "force": 4, "shoulder": 6, "additional": 3}
    assert ocra.checklist(net_minutes=480, stereotypy=1.5, **classic).score == 24.5
    items = {"force": 2, "shoulder": 2, "wrist": 2, "hand": 4, "stereotypy": 1.5, "additional": 1}
    frequency = ocra.frequency_points(45, short_pauses_possible=True)
    revised = ocra.checklist(
        net_minutes=410, hours_without_recovery=4, frequency=frequency, **items
    )
    assert (revised.posture, revised.score) == (5.5, pytest.approx(15.794, abs=1e-3))


@pytest.mark.parametrize(
    ("actions", "force", "posture", "expected"), [(11, 0.85, 0.7, 9.78), (8, 0.95, 0.8, 5.57)]
)
def test_the_ocra_index_matches_another_programs(actions, force, posture, expected):
    rest = {"repetitiveness": 0.7, "additional": 0.9, "recovery": 0.6, "duration": 1}
    result = ocra.index(
        actions_per_cycle=actions, cycle_seconds=10, force=force, posture=posture, **rest
    )
    assert (result.actions_per_minute, round(result.index, 2)) == (6 * actions, expected)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: niosh.lift(**EASY_LIFT | {"coupling": "fine"}), "good, fair, poor"),
        (lambda: niosh.lift(**EASY_LIFT | {"load": math.nan}), "load"),
        (lambda: Hands(30, -1), "vertical"),
        (lambda: rula.assess(**NEUTRAL | {"wrist": 5}), "wrist"),
        (lambda: ocra.checklist(net_minutes=400, frequency=1), "either"),
        (lambda: Bands(rula=(4, 2, 6)), "rising"),
        (lambda: Bands().category("rula", 2.5), "whole number"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_a_stations_level_is_its_average_and_its_worst_task_is_shown_too():
    tasks = [
        Task("a", 10, categories={"lift": 4}),
        Task("b", 80),
        Task("c", 10, risks={"lift": 30}),
    ]
    assert [task.level for task in tasks] == [Level.L4, Level.L1, Level.L3]
    (station,) = solve(Problem(tasks), stations=1, cycle_time=100).stations
    assert (station.level, station.worst_task_level) == (Level.L1, Level.L4)
    assert "Redesign" in station.worst_task_level.action
