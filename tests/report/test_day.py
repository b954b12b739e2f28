"""Each unit's overload, against figures worked out by hand and against the checker."""

from dataclasses import replace

import pytest
from ergobalance import Problem, Task, check
from ergobalance.report import day
from support.mixed_lines import by_hand, tight


def test_a_late_start_is_handed_on_and_stops_at_the_window():
    result = check(by_hand())
    first, second = result.stations
    spans = [(0, 14), (4, 18), (6, 20), (6, 11), (1, 6), (0, 5)]
    assert list(day.work_spans(result, first)) == spans
    assert (day.overloads(result, first), day.overloads(result, second)) == ({2: 2, 3: 4}, {6: 1})


def test_the_units_overloads_add_up_to_the_checkers():
    result = check(tight(8, 5, 200))
    assert result.overload > 0
    assert sum(unit.time for unit in day.unit_overloads(result)) == pytest.approx(result.overload)


def test_work_that_ends_just_at_the_window_is_no_overload():
    task = Task("a", 0.2, product_times={"A": 0.2}, station=1)
    problem = Problem([task], cycle_time=0.1, window=0.3, demand={"A": 3})
    result = check(replace(problem, order=["A"] * 3))
    assert [unit.time for unit in day.unit_overloads(result)] == [0, 0, 0.1]
