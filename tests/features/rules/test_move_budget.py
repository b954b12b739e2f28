"""What each further move gains, and bounds that hold only within a budget."""

from dataclasses import replace

import openpyxl
import pytest
from ergobalance import Interrupted, check, generate, save_report, solve, sweep
from hypothesis import given, settings
from support.generated import enumerated_optimum, ruled_problems
from support.paths import EXAMPLES
from support.printed_lines import example, running


@settings(max_examples=60)
@given(ruled_problems(7, 3))
def test_each_budget_has_the_line_that_enumeration_finds(problem):
    tasks = [replace(task, together=(), apart=(), fixed_station=None) for task in problem.tasks]
    if not any(task.station for task in tasks):
        return
    problem = replace(problem, tasks=tasks)
    result = solve(problem, max_moves=4, iterations=50)
    assert result.objective == pytest.approx(enumerated_optimum(problem, 4))
    assert list(result.within_moves or [0]) == list(range(len(result.moves) + 1))
    for budget, line in (result.within_moves or {}).items():
        assert line.objective == pytest.approx(enumerated_optimum(problem, budget))
        assert line.status == ("optimal" if line.valid else "infeasible")
        assert len(line.moves) <= budget


def test_a_large_budget_gets_a_few_valid_lines_that_never_get_worse():
    problem = running(generate(70, seed=1))
    result = solve(problem, max_moves=40, iterations=6)
    lines = list(result.within_moves.values())
    assert 10 < len(lines) <= 15
    assert [each.objective for each in lines] == sorted(
        (it.objective for it in lines), reverse=True
    )
    assert (lines[0].objective, lines[-1].assignment) == (
        result.before.objective,
        result.assignment,
    )
    for line in lines:
        assert check(problem, assignment=line.assignment).objective == line.objective
        assert result.lower_bound <= line.lower_bound <= line.objective
    assert solve(problem, iterations=1).within_moves is None


def test_ctrl_c_among_the_smaller_budgets_keeps_a_line():
    def interrupt(state):
        raise KeyboardInterrupt

    with pytest.raises(Interrupted) as caught:
        solve(running(generate(300)), max_moves=30, time_limit=60, progress=interrupt)
    result = caught.value.result
    assert result.objective <= result.before.objective
    assert result.lower_bound <= solve(result.problem, max_moves=30, iterations=5).objective


def test_every_output_labels_the_bound_and_shows_the_gains(run, tmp_path):
    outputs = [f"--output=line.{kind}" for kind in ("html", "xlsx")]
    done = run(
        "solve", EXAMPLES / "pump-line.csv", "--cycle=90", "--max-moves=3", "--details", *outputs
    )
    cells = openpyxl.load_workbook(tmp_path / "line.xlsx")["Summary"].values
    for text in done.stdout, (tmp_path / "line.html").read_text("utf-8"), str(list(cells)):
        assert "(only within 3 moves" in text
        assert "proved optimal within 3 moves" in text
        assert "Further" in text


def test_only_a_budget_that_limits_is_named(tmp_path):
    pump = example("pump-line").with_limits(cycle_time=90)
    budgets = [
        solve(pump, max_moves=each).to_dict()["bound_max_moves"] for each in (0, 2, 99, None)
    ]
    assert budgets == [0, 2, None, None]
    save_report(sweep(pump, "4-5", max_moves=2), tmp_path / "curve.csv")
    assert "within 2 moves" in (tmp_path / "curve.csv").read_text()
