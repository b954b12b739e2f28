"""Each whole-station index against worked examples, and at the edges of its method."""

from dataclasses import astuple

import pytest
from ergobalance import InputError, Problem, Task, check
from ergobalance.ergonomics import niosh, ocra, reba, rula
from ergobalance.ergonomics.indices import INDICES


def station(*tasks, cycle=60, unit="s", **limits):
    """Each task is its time and its exposures."""
    made = [Task(at, time, exposures=cells, station=1) for at, (time, cells) in enumerate(tasks)]
    return check(Problem(made, cycle_time=cycle, time_unit=unit), **limits).stations[0]


def lift(load, count, horizontal=25, vertical=75, travel=25, asymmetry=0, coupling="good"):
    names = "load", "count", "horizontal", "vertical", "travel", "asymmetry", "coupling"
    values = load, count, horizontal, vertical, travel, asymmetry, coupling
    return 1, {f"lift_{name}": value for name, value in zip(names, values, strict=True)}


def lifting(*lifts, **limits):
    return station(*lifts, **limits).indices["handling"]


def hands(*tasks, **limits):
    named = [(time, {f"ocra_{k}": v for k, v in cells.items()}) for time, cells in tasks]
    return station(*named, **limits).indices["repetition"]


def test_the_composite_example_of_the_niosh_manual():
    lifts = lift(1.5 * 23, 1), lift(23, 2), lift(0.67 * 23, 4)
    assert lifting(*lifts, shift=1) == pytest.approx(1.86406, abs=1e-5)


def test_another_programs_composite_index_with_its_load_constant_of_25():
    ends = (81, 34, 0), (123.5, 8.5, 90), (166, 51, 90)
    lifts = [lift(3, 3, 24, *each, "poor") for each in ends]
    assert lifting(*lifts, shift=2) * 23 / 25 == pytest.approx(0.709994, abs=1e-6)


@pytest.mark.parametrize(
    ("given", "weight"),
    [
        ((15, 1 / 12, 50, 75, 40, 0), 10.7238),
        ((12, 3, 25, 55, 95, 0), 15.6771),
        ((20, 0.2, 50, 70, 50, 30), 8.85253),
    ],
)
def test_published_single_lifts(given, weight):
    assert lifting(lift(*given, "fair"), shift=1) == pytest.approx(given[0] / weight, rel=1e-5)


def test_a_published_lift_in_pounds_and_inches():
    hands = niosh.Hands(horizontal=20, vertical=6)
    details = {"travel": 16, "lifts_per_minute": 2.4, "duration": "long", "coupling": "fair"}
    found = niosh.lift(load=12, origin=hands, units="us", **details)
    assert found.frequency_independent_weight == pytest.approx(18.5236, abs=1e-4)


def test_a_further_lift_can_lower_the_index():
    two = lift(10, 0.2), lift(9.4, 0.8)
    assert lifting(*two, shift=1) == pytest.approx(0.461, abs=5e-4)
    assert lifting(*two, lift(9.3, 1.5), shift=1) == pytest.approx(0.452, abs=5e-4)


def test_a_tasks_own_lifting_index_stands_in_for_its_description():
    alone = lifting(lift(12, 2, 30, 60))
    given = 1, {"lift_count": 2, "lifting_index": alone}
    assert lifting(given) == pytest.approx(alone)
    assert lifting(given, given) == pytest.approx(lifting(lift(12, 2, 30, 60), lift(12, 2, 30, 60)))


def test_the_heaviest_load_counts_by_itself_and_for_the_lifts_after_the_worst():
    time, varying = lift(5, 1)
    varying = time, varying | {"lift_max_load": 20}
    assert lifting(varying) == lifting(lift(10, 1), varying) == pytest.approx(20 / 23)
    assert lifting(lift(15, 1), varying) == pytest.approx(
        15 / 23 / 0.75 + 20 / 23 * (1 / 0.65 - 1 / 0.75)
    )


def test_one_low_lift_ends_the_table_sooner_and_beyond_it_is_the_highest_risk():
    assert lifting(lift(1, 8), lift(1, 2)) == pytest.approx(1 / 23 / 0.13)
    assert lifting(lift(1, 6), lift(1, 2, vertical=74)) is not None
    beyond = station(lift(1, 8), lift(1, 0.1, vertical=74))
    assert (beyond.indices, beyond.risk, beyond.level) == (
        {"handling": None},
        {"handling": 600},
        "L4",
    )


def test_lifting_for_over_eight_hours_is_beyond_the_method():
    assert lifting(lift(1, 1), shift="8h30") is None


def test_the_ocra_example_of_twenty_actions():
    assert hands((20, {"actions": 20, "severe": 1})) == pytest.approx(1.5873, abs=1e-4)
    multipliers = {"force": 1, "posture": 0.7, "repetitiveness": 1, "additional": 1}
    found = ocra.index(
        actions_per_cycle=20, cycle_seconds=60, recovery=0.6, duration=1, **multipliers
    )
    assert found.index == pytest.approx(1.5873, abs=1e-4)


@pytest.mark.parametrize(
    ("cells", "limits", "multiplier"),
    [
        ({"force": 3}, {}, 0.35),
        ({"force": 1.5}, {}, 0.75),
        ({"severe": 0.5, "mild": 1}, {}, 0.6),
        ({"severe_wrist": 0.25, "severe_grip": 0.25}, {}, 1),
        ({"additional": 0.5}, {}, 0.925),
        ({"repeated": 0.5}, {}, 1),
        ({"repeated": 0.51}, {}, 0.7),
        ({}, {"shift": 3}, 1.5),
        ({}, {"shift": 9}, 0.5),
        ({}, {"hours_without_recovery": 0}, 1 / 0.6),
    ],
)
def test_each_ocra_multiplier(cells, limits, multiplier):
    assert hands((60, {"actions": 18, **cells}), **limits) == pytest.approx(1 / multiplier)


def test_ocra_rulings_on_peaks_short_cycles_arms_and_recovery():
    assert hands((6, {"actions": 18, "force": 5.5})) == pytest.approx(100)
    assert hands((5, {"actions": 18, "force": 5.5})) == pytest.approx(1)
    assert hands((10, {"actions": 3, "repeated": 1}), cycle=10) == pytest.approx(1 / 0.7)
    left, right = (30, {"actions_left": 18, "force_left": 4}), (30, {"actions_right": 18})
    assert hands(left, right) == pytest.approx(1 / 0.65)
    assert hands((30, {"actions": 9}), right) == pytest.approx(1.5)
    assert hands(right, hours_without_recovery=8) is None


@pytest.mark.parametrize(
    ("periods", "level"),
    [
        ([(15, [98.3]), (15, [89.9]), (420, [73])], 84.1376),
        (
            [(90, [70]), (300, [80.1, 82.2, 79.6]), (90, [86.5, 92.4, 89.3, 93.2, 87.8, 86.2])],
            84.29396,
        ),
    ],
)
def test_published_days_of_noise(periods, level):
    tasks = [(time / len(all), {"noise_db": each}) for time, all in periods for each in all]
    found = station(*tasks, cycle=480, unit="min", background_noise=0)
    assert found.indices["noise"] == pytest.approx(level, abs=1e-4)


@pytest.mark.parametrize(
    ("tools", "dose"),
    [
        ([(16, 0.78125)], 5),
        ([(7.4, 2.5)], 4.136726),
        ([(14.6, 10 / 9)], 5.441099),
        ([(4.6, 2), (6, 1), (3.6, 2)], 3.609709),
        ([(2, 1), (3.5, 3), (10, 0.5)], 3.368048),
    ],
)
def test_published_days_of_vibration(tools, dose):
    tasks = [(hours * 2, {"vibration_ms2": each, "vibration_share": 0.5}) for each, hours in tools]
    assert station(*tasks, cycle=8, unit="h").indices["vibration"] == pytest.approx(dose, abs=1e-6)


@pytest.mark.parametrize(
    ("decibels", "risk", "level"),
    [
        (79, 119.25, "L1"),
        (80, 120, "L2"),
        (80.5, 126, "L2"),
        (85, 180, "L3"),
        (87, 240, "L3"),
        (89, 300, "L4"),
        (120, 600, "L4"),
    ],
)
def test_an_action_value_starts_its_band_and_the_category_stops_at_ten(decibels, risk, level):
    found = station((20, {"noise_db": decibels}), (40, {"noise_db": decibels}))
    assert (found.risk["noise"], found.level) == (risk, level)


@pytest.mark.parametrize(
    ("value", "text"), [(1.391, "1.39"), (1, "1.00"), (1.004, "1.01"), (0.002, "0.01"), (0, "0.00")]
)
def test_a_rounded_index_stays_in_its_band(value, text):
    assert INDICES["handling"].shown(value) == text


def test_published_rula_scores_and_a_checklist_multiplier():
    def scores(*segments):
        names = "upper_arm", "lower_arm", "wrist", "wrist_twist", "neck", "trunk", "legs"
        given = dict(zip(names, segments, strict=True))
        return astuple(rula.assess(**given, arm_muscle=1, body_muscle=1))

    assert scores(2, 2, 1, 1, 1, 1, 1) == (3, 1, 4, 2, 3)
    assert scores(4, 3, 3, 1, 3, 4, 2) == (5, 6, 6, 7, 7)
    found = ocra.checklist(net_minutes=260, frequency=0, hours_without_recovery=0)
    assert found.duration_multiplier == 0.85


def test_published_reba_scores():
    arm = {"upper_arm": 2, "lower_arm": 1}
    assert reba.assess(neck=1, trunk=2, legs=2, load=2, wrist=1, **arm).score == 4
    pushing = reba.assess(neck=2, trunk=4, legs=1, wrist=2, coupling=1, **arm)
    assert (pushing.score_a, pushing.score_b, pushing.table_c) == (5, 3, 4)
    pose = reba.assess(neck=2, trunk=2, legs=2, upper_arm=1, lower_arm=2, wrist=3)
    assert (pose.table_a, pose.table_b, pose.score, pose.action_level) == (4, 3, 4, 2)


def test_reba_segment_scores_and_its_highest_score():
    assert list(map(reba.trunk_score, (0, 20, -20, -21, -70, 60, 61))) == [1, 2, 2, 3, 3, 3, 4]
    assert list(map(reba.neck_score, (0, 20, 21, -1))) == [1, 1, 2, 2]
    assert list(map(reba.legs_score, (0, 45, 61))) == [1, 2, 3]
    assert list(map(reba.load_score, (4.9, 5, 10, 10.1))) == [0, 1, 1, 2]
    assert (reba.wrist_score(-16, deviated_or_twisted=True), reba.lower_arm_score(101)) == (3, 2)
    worst = {"trunk": 5, "neck": 3, "legs": 4, "upper_arm": 6, "lower_arm": 2, "wrist": 3}
    assert reba.assess(**worst, load=3, coupling=3, activity=3).score == 15
    with pytest.raises(InputError, match="trunk must be one of"):
        reba.assess(**worst | {"trunk": 6})
