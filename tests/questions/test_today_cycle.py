"""A gain is reported only against the line that really ran, and in terms that can be compared."""

import json

import pytest
from ergobalance import InputError, Problem, Task, check, compare, read_problem, save_report, solve
from ergobalance.report import changes, readings
from support.pages import report_text
from support.paths import GEARBOX
from support.printed_lines import example


def ocra(result):
    return max(station.indices["repetition"] for station in result.stations)


def saved(tmp_path, name, problem, **limits):
    save_report(check(problem, **limits), tmp_path / name)
    return tmp_path / name


@pytest.mark.parametrize(
    ("name", "slow", "fast"), [("gearbox-line", 66, 58), ("pump-line", 99, 90)]
)
def test_a_faster_cycle_is_never_shown_as_a_gain(tmp_path, name, slow, fast):
    before, after = (check(example(name), cycle_time=cycle) for cycle in (slow, fast))
    result = compare(before, after)
    table = changes.comparison(result.before, result)
    rows = {label: (old, new) for label, old, new in zip(*table.values(), strict=True)}
    assert "Highest risk" not in rows
    assert rows["Highest risk ÷ cycle"] == (round(before.category, 2), round(after.category, 2))
    assert before.category < after.category
    assert "raises the risk category" in changes.effect(result, result.before)
    added = [each for each in readings.measures(result) if each.name.startswith("Added")]
    assert all(each.change.startswith("worse") for each in added)
    assert any("worse than before" in each for each in result.warnings)
    for path in tmp_path / "line.html", tmp_path / "line.xlsx":
        save_report(result, path)
        assert "Before: Risk" not in report_text(path)
        assert f"is at {before.objective:.4g}" not in report_text(path)


@pytest.mark.parametrize("name", ["line.json", "line.xlsx"])
def test_a_saved_line_is_today_at_its_own_cycle(run, tmp_path, name):
    path = saved(tmp_path, name, example("gearbox-line"), cycle_time=60)
    flags = "--cycle", 50, "--stations", 6, "--iterations", 5, "--json"
    result = json.loads(run("solve", path, *flags).stdout)
    by_flag = json.loads(run("solve", GEARBOX, "--today-cycle", "1min", *flags).stdout)
    before = result["before"]
    assert max(each["indices"]["repetition"] for each in before["stations"]) == pytest.approx(
        3.6, abs=0.05
    )
    assert (result["today_cycle"], before["cycle_time"], before["valid"]) == (60, 60, True)
    assert by_flag["before"] == before


@pytest.mark.parametrize("name", ["line.json", "line.xlsx"])
def test_a_new_line_is_saved_with_its_own_cycle(tmp_path, name):
    result = solve(example("gearbox-line"), cycle_time=70, today_cycle=60, iterations=5)
    save_report(result, tmp_path / name)
    again = read_problem(tmp_path / name)
    assert (again.cycle_time, again.today_cycle) == (70, None)


def test_no_worse_holds_a_faster_line_to_the_indices_of_today():
    work = {"ocra_actions": 10, "ocra_force": 0}
    tasks = [Task(at, 10, exposures=work, station=1 + at // 3) for at in range(6)]
    today = Problem(tasks, cycle_time=60, time_unit="s")
    assert solve(today, cycle_time=50, no_worse=True).status == "infeasible"
    result = solve(today, cycle_time=40, stations=3, no_worse=True)
    assert ocra(result) == pytest.approx(ocra(result.before)) == ocra(check(today))


def test_no_worse_holds_a_faster_line_to_the_average_category_of_today():
    tasks = [Task(at, 10, categories={"posture": 3}, station=1 + at // 3) for at in range(6)]
    today = Problem(tasks, cycle_time=60)
    assert solve(today, cycle_time=50, no_worse=True).status == "infeasible"
    result = solve(today, cycle_time=40, stations=3, no_worse=True)
    assert result.category == result.before.category
    assert not any("worse" in each for each in result.warnings)


def test_the_gain_of_each_move_is_not_the_gain_of_a_shorter_cycle():
    from ergobalance.report.budgets import budget_table

    result = solve(
        example("gearbox-line"), cycle_time=58, today_cycle=66, max_moves=2, iterations=9
    )
    assert budget_table(result)["Gain on today (%)"][0] < 0


def test_parallel_operators_are_counted_at_the_cycle_of_today():
    tasks = [Task("a", 80, parallel=4, station=1), Task("b", 20, station=2)]
    result = solve(Problem(tasks, cycle_time=40, parallel=True), cycle_time=20, iterations=5)
    assert result.before.operators == result.problem.operators == 3


def test_check_at_another_cycle_shows_what_that_cycle_does():
    result = check(example("gearbox-line"), cycle_time=58, today_cycle=66)
    assert (result.before.pace, result.pace, result.moves) == (66, 58, [])
    assert ocra(result) > ocra(result.before)


def test_the_cycle_of_today_is_only_for_the_first_line_of_a_comparison(tmp_path):
    new = saved(tmp_path, "new.json", example("gearbox-line"), cycle_time=58)
    result = compare(GEARBOX, new, today_cycle=66)
    assert (result.before.pace, result.pace) == (66, 58)
    assert any("--today-cycle" in each for each in compare(GEARBOX, new).warnings)


@pytest.mark.parametrize("limits", [{"today_cycle": 60}, {"today_cycle": 0, "cycle_time": 60}])
def test_a_cycle_of_today_that_cannot_be_used_is_refused(limits):
    with pytest.raises(InputError, match="--today-cycle"):
        solve(example("pump-line"), **limits)


def test_a_new_shift_is_said_to_change_the_figures_of_today():
    problem = example("gearbox-line").with_limits(cycle_time=60, shift=6)
    assert any("today's line too" in each for each in check(problem, shift=8).warnings)
    assert not any("today's line too" in each for each in check(problem, shift=6).warnings)


@pytest.mark.parametrize(("today_cycle", "warns"), [(None, True), (60, False)])
def test_a_table_that_cannot_run_at_the_cycle_is_asked_for_its_own(today_cycle, warns):
    result = solve(
        read_problem(GEARBOX), cycle_time=50, stations=6, today_cycle=today_cycle, iterations=1
    )
    assert any("real cycle with --today-cycle" in each for each in result.warnings) == warns


def test_compare_says_when_a_line_is_not_scored_at_its_own_cycle():
    lines = [check(read_problem(GEARBOX), cycle_time=cycle) for cycle in (60, 66)]
    (warning,) = (each for each in compare(*lines, cycle_time=66).warnings if "scored at" in each)
    assert "first line is 60, but it was scored at 66" in warning
