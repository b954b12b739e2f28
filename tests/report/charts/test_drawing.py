"""The charts."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import matplotlib
import pytest
from ergobalance import Problem, Task, figures, read_problem, save_report, solve


def test_reports_from_several_threads_leave_matplotlib_as_it_was(tmp_path):
    result = solve(Problem([Task(str(at), at) for at in range(1, 5)], stations=2), iterations=1)
    paths = [tmp_path / f"{at}.{kind}" for at in range(3) for kind in ("html", "svg")]
    before = matplotlib.rcParams["svg.fonttype"]
    with ThreadPoolExecutor(len(paths)) as pool:
        list(pool.map(lambda path: save_report(result, path), paths))
    assert matplotlib.rcParams["svg.fonttype"] == before
    assert all(("<text" in path.read_text()) == (path.suffix == ".html") for path in paths)


@pytest.fixture
def rebalanced(example):
    first = solve(read_problem(example), stations=8, cycle_time=230, method="grasp", iterations=1)
    tasks = [replace(task, station=first.assignment[task.id]) for task in first.problem.tasks]
    return solve(replace(first.problem, tasks=tasks), max_moves=4, iterations=20, seed=7)


def test_the_yamazumi_stacks_every_task_to_its_stations_time(rebalanced):
    (axes,) = figures.yamazumi(rebalanced).axes
    blocks = [path.get_extents() for path in axes.collections[0].get_paths()]
    tops = {round(block.x0 + block.width / 2): block.y1 for block in blocks}
    assert len(blocks) == 40
    assert tops == {station.number: station.time for station in rebalanced.stations}
    assert list(axes.lines[0].get_ydata()) == [230, 230]


def test_each_factor_is_drawn_against_its_own_bound(rebalanced):
    panels = figures.risks(rebalanced).axes
    for axes, (factor, bound) in zip(panels, rebalanced.factor_bounds.items(), strict=True):
        heights = [path.get_extents().y1 for path in axes.collections[0].get_paths()]
        assert heights == [station.risk[factor] for station in rebalanced.stations]
        assert axes.lines[0].get_ydata()[0] == bound <= max(heights)


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.svg", b"<?xml")])
def test_the_chart_is_exported(rebalanced, tmp_path, name, start):
    save_report(rebalanced, tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)
