"""A problem reads back the same from every kind of file."""

import csv
import io
import json
from dataclasses import replace

import pytest
from ergobalance import InputError, read_problem, save_problem
from hypothesis import given, settings
from hypothesis import strategies as st
from support.generated import problems
from support.written_files import write_ods, write_xls, write_xlsx

HEADERS = [
    ["task", "time", "area", "risk_f0", "predecessors"],
    ["Tarea", "Duración", "Espacio", "Riesgo f0", "Precedentes"],
    ["Arbeitsgang", "ZEIT", "Fläche", "Risiko f0", "Vorgänger"],
]


def untidy_rows(problem, draw, mark=None):
    joiner, none = draw.choice([" ", ", ", ";", " and "]), draw.choice(["", "-", "none"])
    rows = [draw.choice(HEADERS)]
    for task in problem.tasks:
        numbers = [task.time, task.area, task.risks["f0"]]
        numbers = [str(number).replace(".", mark) for number in numbers] if mark else numbers
        rows.append([task.id, *numbers, joiner.join(task.predecessors) or none])
    title, total = [["Line 4"], []], [[], ["Total", 99]]
    return title * draw.randint(0, 1) + rows + total * draw.randint(0, 1)


@settings(max_examples=200)
@given(problems(15, 1, factors=(1,)), st.randoms(use_true_random=True))
def test_a_text_table_reads_back_the_same(folder, problem, draw):
    text = io.StringIO()
    writer = csv.writer(
        text, delimiter=draw.choice(",;\t|"), lineterminator=draw.choice(["\n", "\r\n", "\r"])
    )
    writer.writerows(untidy_rows(problem, draw, draw.choice(".,")))
    encoding = draw.choice(
        ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp850"]
    )
    (folder / "line.txt").write_bytes(text.getvalue().encode(encoding))
    assert read_problem(folder / "line.txt").tasks == problem.tasks


@pytest.mark.parametrize(
    ("suffix", "write"),
    [("xlsx", write_xlsx), ("xlsm", write_xlsx), ("xls", write_xls), ("ods", write_ods)],
)
@settings(max_examples=8)
@given(problems(15, 1, factors=(1,)), st.randoms(use_true_random=True))
def test_a_workbook_reads_back_the_same(folder, suffix, write, problem, draw):
    write(folder / f"line.{suffix}", {"Line": untidy_rows(problem, draw)})
    assert read_problem(folder / f"line.{suffix}").tasks == problem.tasks


@given(problems(10, 3), st.text())
def test_json_reads_back_the_same(folder, problem, name):
    problem = replace(problem, tasks=[replace(task, name=name) for task in problem.tasks])
    save_problem(problem, folder / "line.json")
    assert read_problem(folder / "line.json") == problem


def test_a_later_format_is_refused(folder):
    (folder / "later.json").write_text(json.dumps({"format_version": 99, "tasks": []}))
    with pytest.raises(InputError, match="later release"):
        read_problem(folder / "later.json")
