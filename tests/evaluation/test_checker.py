import pytest
from ergobalance import Problem, Task, solve
from ergobalance.base import rust
from ergobalance.evaluation.checker import broken_rules
from ergobalance.model.line import Line
from ergobalance.solvers import native
from ergobalance.solvers.outcome import Outcome

PROBLEM = Problem(
    [Task("a", 4, area=1), Task("b", 3, ["a"], area=2), Task("c", 2, area=2)],
    stations=2,
    cycle_time=6,
    area_limit=3,
)


@pytest.mark.parametrize(
    ("stations", "expected"),
    [
        ((1, 2, 1), []),
        ((2, 1, 2), ["Task b (station 1) comes before its predecessor a (station 2)."]),
        ((1, 1, 2), ["Station 1's time is 7, over the cycle time of 6."]),
        ((1, 2, 2), ["Station 2's area is 4, over the limit of 3."]),
        ((1, 2, 3), ["Task c is in none of the 2 stations."]),
        ((1, 2), ["Task c is in none of the 2 stations."]),
    ],
)
def test_each_broken_rule_is_named(stations, expected):
    assert broken_rules(PROBLEM, Line(dict(zip("abc", stations, strict=False)))) == expected


def test_an_empty_station_is_a_broken_rule():
    assert "Station 1 is empty." in broken_rules(PROBLEM, Line(dict.fromkeys("abc", 2)))


@pytest.mark.parametrize(("station_of", "bound"), [([1, 0, 1], 0), ([0, 1, 0], 99)])
def test_a_solvers_wrong_answer_never_reaches_the_caller(monkeypatch, station_of, bound):
    wrong = Outcome(
        line=rust.Line(station_of=station_of), lower_bound=bound, stop_reason="iterations"
    )
    monkeypatch.setattr(native, "grasp", lambda *_: wrong)
    with pytest.raises(RuntimeError, match="own check failed"):
        solve(PROBLEM, method="grasp")


@pytest.mark.parametrize(
    ("time", "cycle_time", "shown"),
    [
        (5900 / 27, 200, "218.519, over the cycle time of 200."),
        (5900 / 27, 650 / 3, "218.519, over the cycle time of 216.667."),
        (5900 / 27, 218.5185, "218.51852, over the cycle time of 218.5185."),
        (200.00001, 200, "200.00001, over the cycle time of 200."),
        (2e-9 / 3, 1e-10, "0.0000000006667, over the cycle time of 0.0000000001."),
        (10**12 + 1, 10**12, "1000000000001, over the cycle time of 1000000000000."),
    ],
)
def test_an_overload_has_few_decimals_and_still_shows(time, cycle_time, shown):
    problem = Problem([Task("a", time)], cycle_time=cycle_time)
    assert broken_rules(problem, Line({"a": 1})) == [f"Station 1's time is {shown}"]
