"""A day in several stations, against worked examples.

The welder is annex D of ISO 9612, and the forester example E.3 of ISO 5349-2. The others were
worked out for this project.
"""

import math

import pytest
from ergobalance import Problem, Rota, Task, rotate
from ergobalance.ergonomics.indices import INDICES
from ergobalance.ergonomics.indices.base import Stays, Workday

DAY = Workday(cycle_seconds=60, hours=8, hours_without_recovery=4)


@pytest.mark.parametrize(
    ("stations", "hourly", "slow"),
    [
        ([(54, 0.5, 2), (45, 0.7, 2), (36, 1, 2), (18, 1, 2)], 3.14286, 5.04762),
        # The published ratio is 2.2 here, which is green.
        ([(30, 0.01, 2), (30, 1, 6)], 42.9167, 125.417),
        ([(90, 1, 4), (9, 0.5, 4)], 3.66667, 5),
        # From the first of these to the second, the published complex index falls to 5.1.
        ([(90, 0.5, 1.5), (88.2, 1, 6.5)], 5.85625, 7.92812),
        ([(90, 0.5, 1.5), (91.8, 1, 6.5)], 6.01875, 8.00938),
    ],
)
def test_ocra_goes_by_the_longest_stay(stations, hourly, slow):
    stays = [((f / (18 * m), m), hours) for f, m, hours in stations]
    values = [INDICES["repetition"].of_stays(Stays(stays, longest), DAY) for longest in (1, 1.5)]
    assert values == pytest.approx([hourly, slow], rel=1e-5)


def day_in(stations, hours, shift=8):
    """Rates someone who works these stations in turn. Each is a list of tasks' exposures."""
    tasks = [
        Task(f"{number}-{at}", 60 / len(cells), station=number, exposures=own or None)
        for number, cells in enumerate(stations, start=1)
        for at, own in enumerate(cells)
    ]
    count = len(stations)
    days = {str(at + 1): [(at + turn) % count + 1 for turn in range(count)] for at in range(count)}
    problem = Problem(tasks, cycle_time=60, time_unit="s", shift=shift, rota=Rota(hours, days))
    today = rotate(problem, iterations=2).before
    (factor,) = problem.factors
    return today.people[0].indices[factor], today.worst_stations[factor].indices[factor]


def lift(independent_index, count):
    ideal = {"lift_horizontal": 25, "lift_vertical": 75, "lift_travel": 25, "lift_asymmetry": 0}
    load = {"lift_load": 23 * independent_index, "lift_count": count, "lift_coupling": "good"}
    return ideal | load


def test_lifting_goes_by_the_class_of_the_whole_day():
    stations = [[lift(0.8, 4)], [lift(0.6, 1), lift(0.5, 2)], [{}]]
    assert day_in(stations, [1, 3, 4]) == pytest.approx((1.77778, 1.77778), rel=1e-5)
    assert day_in([[lift(0.8, 4)], [{}]], [1, 7]) == pytest.approx((0.952381, 1.77778), rel=1e-5)


def test_lifting_is_beyond_the_method_only_past_eight_hours_of_it():
    stations = [[lift(0.8, 4)], [{}]]
    assert day_in(stations, [8, 2], shift=10) == (pytest.approx(1.77778, rel=1e-5), None)
    assert day_in(stations, [9, 1], shift=10) == (None, None)


@pytest.mark.parametrize(
    ("column", "levels", "hours", "expected"),
    [
        ("noise_db", [70, 80.8, 90.1], [1.5, 5, 1.5], 84.2956),
        ("noise_db", [92, 78], [2, 6], 86.4694),
        ("vibration_ms2", [4.6, 6, 3.6, 0], [2, 1, 2, 3], 3.60971),
    ],
)
def test_noise_and_vibration_add_up_energy(column, levels, hours, expected):
    stations = [[{column: level}] for level in levels]
    assert day_in(stations, hours) == pytest.approx((expected, max(levels)), rel=1e-5)


def test_each_arm_is_rated_apart():
    left, right = ({"ocra_actions_left": a, "ocra_actions_right": 72 - a} for a in (72, 0))
    assert day_in([[left], [right]], [1, 1], shift=2) == pytest.approx((4 / 3, 8 / 3))


def test_a_station_beyond_the_method_spoils_any_day():
    stays = Stays([((math.inf, 1), 1), ((0, 1), 7)], 1)
    assert INDICES["repetition"].of_stays(stays, DAY) is None
