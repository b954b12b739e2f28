"""What U-shaped and two-sided lines have in common: proofs, methods, files and reports."""

import json
import shutil
from dataclasses import replace

import pytest
from ergobalance import (
    InputError,
    batch,
    check,
    export_model,
    figures,
    read_problem,
    save_report,
    size,
    solve,
    sweep,
)
from ergobalance.solvers import native
from support.layout_lines import differences, wrong_order
from support.paths import EXAMPLES, SAMPLES
from support.station_methods import search_without_annealing

SIZED = {"u": ("motor-cell.csv", 52), "two-sided": ("van-line.csv", 75)}


@pytest.fixture(scope="module", params=SIZED)
def line(request):
    name, cycle = SIZED[request.param]
    problem = read_problem(EXAMPLES / name)
    return size(problem, layout=request.param, cycle_time=cycle, iterations=100)


@pytest.mark.parametrize("first", range(2))
@pytest.mark.parametrize("layout", SIZED)
def test_every_claim_agrees_with_enumeration(layout, first, monkeypatch):
    if first:
        monkeypatch.setattr(native, "search", search_without_annealing)
    found = {seed: differences(layout, seed) for seed in range(first, 120, 2)}
    assert {seed: wrong for seed, (wrong, _) in found.items() if wrong} == {}
    assert {"optimal", "infeasible"} <= {status for _, status in found.values()}


def test_the_examples_are_proved(line):
    assert (line.status, line.stations_proved, wrong_order(line)) == ("optimal", True, [])
    assert (line.count, line.operators) == {"u": (4, 4), "two-sided": (3, 6)}[line.problem.layout]


def test_the_threads_do_not_change_the_line(line):
    one, two = (solve(line.problem, stations=5, iterations=5, threads=count) for count in (1, 2))
    assert one.stations == two.stations


@pytest.mark.parametrize("kind", ["json", "xlsx", "csv"])
def test_a_saved_line_reads_back(line, kind, tmp_path):
    save_report(line, path := tmp_path / f"line.{kind}")
    limits = {"layout": line.problem.layout, "cycle_time": line.problem.cycle_time}
    checked = check(read_problem(path), **limits if kind == "csv" else {})
    assert (checked.stations, checked.valid, checked.warnings) == (line.stations, True, ())
    again = solve(checked.problem, max_moves=0, iterations=5)
    assert (again.stations, again.moves) == (line.stations, [])


def test_a_saved_line_is_not_taken_as_straight_in_silence(line, tmp_path):
    save_report(line, path := tmp_path / "line.csv")
    assert any(
        f"--layout {line.problem.layout}" in each for each in check(read_problem(path)).warnings
    )
    assert line.problem.to_dict()["format_version"] == 2


@pytest.mark.parametrize("kind", ["json", "xlsx"])
def test_a_file_saved_in_format_2_opens_whole(line, kind):
    path = SAMPLES / f"{line.problem.layout}-2.{kind}"
    saved = json.loads(path.with_suffix(".json").read_text())
    checked = check(read_problem(path)).to_dict()
    assert (checked["valid"], checked["layout"]) == (True, line.problem.layout)
    for old, new in zip(saved["stations"], checked["stations"], strict=True):
        assert old.items() <= new.items()


def test_a_sweep_never_rises_and_each_of_its_lines_reads_back(line, tmp_path):
    found = sweep(line.problem, range(line.count, line.count + 3), iterations=1)
    risks = [each.objective for each in found.results.values()]
    assert risks == sorted(risks, reverse=True)
    save_report(found, path := tmp_path / "sweep.xlsx")
    save_report(found, tmp_path / "sweep.html")
    for count, result in found.results.items():
        checked = check(read_problem(path, columns={"station": f"line_of_{count}"}))
        assert (checked.stations, checked.warnings) == (result.stations, ())


def test_a_batch_takes_the_layout(line, tmp_path):
    layout, cycle = line.problem.layout, line.problem.cycle_time
    shutil.copy(line.problem.source, tmp_path / "line.csv")
    (plan := tmp_path / "plan.toml").write_text(
        f'files = ["line.csv"]\ncycle = {cycle}\nstations = {line.count}\niterations = 100\n'
        f'layout = ["straight", "{layout}"]\n'
    )
    assert {row["layout"]: row["best"] for row in batch(plan).rows} == {
        "straight": None,
        layout: line.objective,
    }


def test_what_is_not_supported_is_refused_by_name(line, tmp_path):
    flag = f"--layout {line.problem.layout}"
    for method in ("grasp", "grasp-python", "milp"):
        with pytest.raises(InputError, match=f"--method {method} does not support {flag}"):
            solve(line.problem, method=method)
    with pytest.raises(InputError, match=flag):
        export_model(line.problem, tmp_path / "model.lp")
    with pytest.raises(InputError, match=f"--parallel is not supported with {flag}"):
        solve(line.problem, parallel=True)
    with pytest.raises(InputError, match="straight, u or two-sided, not 'ring'"):
        solve(line.problem, layout="ring")


def test_the_page_has_the_picture_and_text_stays_text(line, tmp_path):
    name = "<b>$x^2$"
    tasks = [replace(task, name=name) for task in line.problem.tasks]
    problem = replace(line.problem, tasks=tasks, station_names=[f"<i>{at}" for at in "ABCD"])
    save_report(solve(problem, iterations=5), path := tmp_path / "line.html")
    page = path.read_text()
    assert {"u": "Plan of the U", "two-sided": "Time chart"}[problem.layout] in page
    assert "<b>" not in page
    assert "<i>" not in page
    assert "&lt;b&gt;$x^2$" in page


def test_the_picture_shows_every_task_once(line):
    own, other = (figures.u_plan, figures.time_chart)[:: 1 if line.problem.layout == "u" else -1]
    blocks = own(line).axes[0].collections[0].get_paths()
    assert len(blocks) == len(line.problem.tasks)
    with pytest.raises(InputError, match="Solve it with layout="):
        other(line)
