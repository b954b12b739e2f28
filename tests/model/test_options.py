"""The values that an option takes."""

import numpy as np
import pytest
from ergobalance import InputError, Problem, Task, check, compare, generate, save_report, solve
from support.paths import GEARBOX
from support.printed_lines import example


def saved(tmp_path, name, problem, **limits):
    save_report(check(problem, **limits), tmp_path / name)
    return tmp_path / name


@pytest.mark.parametrize("limit", ["hours_without_recovery", "background_noise", "area_limit"])
def test_a_limit_of_zero_is_a_limit(tmp_path, limit):
    path = saved(tmp_path, "zero.json", example("gearbox-line"), cycle_time=60, **{limit: 0})
    result = compare(GEARBOX, path)
    assert getattr(result.before.problem, limit) == 0
    assert result.before.objective == result.objective


@pytest.mark.parametrize("true", [True, np.True_, 1])
def test_any_true_value_meets_the_same_refusal(true):
    with pytest.raises(InputError, match="--parallel is not supported with --layout u"):
        solve(example("pump-line"), parallel=true, layout="u")


@pytest.mark.parametrize("false", [False, np.False_, 0])
def test_any_false_value_turns_parallel_off(false):
    problem = Problem([Task("a", 5), Task("b", 5)], parallel=True, stations=1, operators=2)
    assert problem.with_limits(parallel=false).stations == 2


@pytest.mark.parametrize("option", ["parallel", "no_worse"])
@pytest.mark.parametrize("value", ["no", 2, np.array([True, False])])
def test_a_switch_takes_nothing_else(option, value):
    with pytest.raises(InputError, match=f"{option} must be True or False"):
        solve(example("pump-line"), **{option: value})


@pytest.fixture(scope="module")
def line():
    return generate(60, seed=3)


@pytest.mark.parametrize("given", [{"1": 1}, [1, 2], np.array([1, 2]), []])
def test_a_line_as_warm_start_gets_a_warning(line, given):
    result = solve(line, iterations=1, warm_start=given)
    assert any("warm_start takes True or False" in each for each in result.warnings)
    assert result.settings["warm_start"] is True


@pytest.mark.parametrize("given", [False, np.False_, 0, None])
def test_a_switch_as_warm_start_gets_none(line, given):
    result = solve(line, iterations=1, warm_start=given)
    assert not any("warm_start" in each for each in result.warnings)
    assert result.settings["warm_start"] is False
