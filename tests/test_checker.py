import pytest
from ergobalance import Problem, Task, solve
from ergobalance.checker import broken_rules
from ergobalance.solvers import native
from ergobalance.solvers.scaled import Outcome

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
    assert broken_rules(PROBLEM, dict(zip("abc", stations, strict=False))) == expected


def test_an_empty_station_is_a_broken_rule():
    assert "Station 1 is empty." in broken_rules(PROBLEM, dict.fromkeys("abc", 2))


@pytest.mark.parametrize(("station_of", "bound"), [([1, 0, 1], 0), ([0, 1, 0], 99)])
def test_a_solvers_wrong_answer_never_reaches_the_caller(monkeypatch, station_of, bound):
    wrong = Outcome(station_of=station_of, lower_bound=bound, stop_reason="iterations")
    monkeypatch.setattr(native, "grasp", lambda *_: wrong)
    with pytest.raises(RuntimeError, match="own check failed"):
        solve(PROBLEM, method="grasp")
