"""The length of the working day, and its background noise."""

import pytest
from ergobalance import InputError, Problem, Task, apply_demand, check, read_problem, solve
from support.exposed_lines import LIFT, checked, line, values, warns
from support.paths import TABLES

EXPOSURES = TABLES / "exposures"


def test_without_a_background_level_the_quietest_task_gives_it():
    result = check(read_problem(EXPOSURES / "noise-idle.csv"), cycle_time=60)
    assert values(result, "noise") == pytest.approx([86, 87.3924], abs=0.001)
    assert warns(result, "Task 3 ", "86 dB(A)", "--background-noise")


@pytest.mark.parametrize("level", [86, "86", "86 dB", "86dB(A)"])
def test_the_background_is_the_least_level_of_any_task(level):
    result = check(line({"noise_db": 70}), background_noise=level)
    assert values(result, "noise") == [pytest.approx(86)]


@pytest.mark.parametrize("level", [-1, 141, "loud", True])
def test_a_wrong_background_is_refused(level):
    with pytest.raises(InputError, match="--background-noise"):
        check(line({"noise_db": 70}), background_noise=level)


def test_a_background_without_noise_levels_is_not_dropped_in_silence():
    assert warns(check(line(LIFT), background_noise=90), "--background-noise changes nothing")


def test_on_a_long_shift_the_lifts_are_beyond_the_method_and_still_kept_apart():
    tasks = [
        Task(at, 10, exposures=LIFT | {"lift_count": 3} if at < 2 else None, station=1 + at // 2)
        for at in range(4)
    ]
    result = solve(Problem(tasks, cycle_time=60, time_unit="s", shift=10), iterations=50)
    assert values(result, "handling") == [None, None]
    assert values(result.before, "handling") == [None, 0]
    assert (result.status, result.level) == ("optimal", "L4")
    assert warns(result, "more than 8 hours")
    assert not warns(result, "--shift")


def test_on_a_long_shift_gathered_lifts_are_still_worse_than_today():
    problem = line(LIFT, LIFT, None, time=10, shift=10)
    gathered = check(problem, assignment=[1, 1, 2])
    assert warns(gathered, "lifting index, for 8 hours, is worse")
    assert solve(problem, stations=1, no_worse=True).status == "infeasible"
    assert solve(problem, stations=2, no_worse=True).status == "optimal"


@pytest.mark.parametrize(
    ("working_time", "shift"),
    [("1x10h", 10), ("2x6h45", 6.75), ("9h", 9), ("1h", None), ("40h", None)],
)
def test_the_shift_comes_from_the_working_time(working_time, shift):
    problem = apply_demand(line({"noise_db": 84}), 50, working_time)
    assert problem.shift == shift
    assert any("--shift" in each for each in problem.warnings) == (shift is None)


def test_a_saved_shift_gives_way_to_a_longer_working_time_but_a_flag_does_not():
    assert apply_demand(line({"noise_db": 84}, shift=6), 600, "1x10h").shift == 10
    flags = "--demand", 600, "--working-time", "1x10h", "--shift", 8
    result = checked(EXPOSURES / "long-working-time.csv", *flags)
    assert result["shift"] == 8
    assert any("leave --shift out" in each for each in result["warnings"])


def test_an_unusual_day_is_questioned():
    work = {"ocra_actions": 20, "ocra_force": 0, "ocra_severe": 0}
    assert warns(check(line(work, shift=4)), "whole working day")
    assert warns(check(line(work, shift=10)), "--hours-without-recovery")
    assert not check(line(work, shift=10, hours_without_recovery=5)).warnings
