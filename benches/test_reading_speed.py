"""Reading takes time in proportion to the table, and no longer than in another build."""

import csv

import pytest
import xlsxwriter
from ergobalance import read_problem
from turns import cpu_seconds

# By the number of tasks. Twice what the reading takes, or more for the smallest table.
MOST_SECONDS = {
    "csv": {1000: 0.1, 10_000: 0.4, 20_000: 1},
    "xlsx": {1000: 0.25, 10_000: 0.6, 20_000: 1.7},
}
OVER_RELEASE_1 = {"csv": 1.8, "xlsx": 1.4}


def write_table(path, tasks):
    rows = [["Task", "Description", "Time (s)", "Area (m)", "RULA", "Predecessors"]]
    for task in range(1, tasks + 1):
        before = ", ".join(str(task - gap) for gap in (1, 7) if task > gap)
        rows.append([task, f"Synthetic task {task}", task % 97 + 0.5, 0.25, task % 7 + 1, before])
    if path.suffix == ".csv":
        with path.open("w", newline="") as file:
            csv.writer(file).writerows(rows)
    else:
        with xlsxwriter.Workbook(path) as workbook:
            sheet = workbook.add_worksheet()
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    return path


@pytest.mark.benchmark(timer=cpu_seconds)
@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("tasks", [1000, 10_000, 20_000])
def test_reading(benchmark, guard, tmp_path, tasks, suffix):
    path = write_table(tmp_path / f"line.{suffix}", tasks)
    assert len(benchmark.pedantic(read_problem, [path], rounds=3).tasks) == tasks
    seconds = benchmark.stats["median"]
    guard(f"{tasks:,} tasks, {suffix}, CPU s", seconds, at_most=MOST_SECONDS[suffix][tasks])


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_reading_against_another_build(other_build, report, guard, tmp_path, suffix):
    path = write_table(tmp_path / f"line.{suffix}", 10_000)
    speed = other_build.race(f"assert len(read_problem({str(path)!r}).tasks) == 10_000")
    report(f"10,000 tasks, {suffix}: {speed}")
    guard("Times as fast", speed.ratio, **other_build.limits(OVER_RELEASE_1[suffix], aim=2))
