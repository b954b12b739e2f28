"""Reading takes time in proportion to the table."""

import csv

import pytest
import xlsxwriter
from ergobalance import read_problem


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("tasks", [1000, 10_000, 20_000])
def test_reading(benchmark, report, tmp_path, tasks, suffix):
    rows = [["Task", "Description", "Time (s)", "Area (m)", "RULA", "Predecessors"]]
    for task in range(1, tasks + 1):
        before = ", ".join(str(task - gap) for gap in (1, 7) if task > gap)
        rows.append([task, f"Synthetic task {task}", task % 97 + 0.5, 0.25, task % 7 + 1, before])
    path = tmp_path / f"line.{suffix}"
    if suffix == "csv":
        with path.open("w", newline="") as file:
            csv.writer(file).writerows(rows)
    else:
        with xlsxwriter.Workbook(path) as workbook:
            sheet = workbook.add_worksheet()
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    assert len(benchmark.pedantic(read_problem, [path], rounds=3).tasks) == tasks
    report(f"{tasks:,} tasks, {suffix}: {benchmark.stats['median']:.2f} s")
