"""Whole files: every form reads back the same, and no bytes raise anything but InputError."""

import contextlib
import csv
import datetime
import io
import json
import random
import zipfile
from dataclasses import replace

import pandas as pd
import pytest
import xlsxwriter
import xlwt
from ergobalance import InputError, Problem, Task, read_problem, save_problem
from hypothesis import given, settings
from hypothesis import strategies as st
from support.generated import problems
from support.paths import SAMPLES, TABLES
from support.sample_tables import VARIANTS

HEADERS = [
    ["task", "time", "area", "risk_f0", "predecessors"],
    ["Tarea", "Duración", "Espacio", "Riesgo f0", "Precedentes"],
    ["Arbeitsgang", "ZEIT", "Fläche", "Risiko f0", "Vorgänger"],
]
IN2 = "3\n4\n5\n6\n1,2\n1,3\n-1,-1\nSomeone (1970, p. 4)\n"
ALB = (
    "<number of tasks>\n2\n<cycle time>\n9\n<task times>\n1 4\n2 5\n"
    "<precedence relations>\n1,2\n<end>"
)
DAT = (
    "@noTasks\n2\n@cycleTime\n9\n@noScenarios\n2\n@data\n4\t4.5\t1\n5\t5.5\t2\n"
    "@precs\n1 -> 2\n-1 -> -1"
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("files")


def untidy_rows(problem, draw, mark=None):
    joiner, none = draw.choice([" ", ", ", ";", " and "]), draw.choice(["", "-", "none"])
    rows = [draw.choice(HEADERS)]
    for task in problem.tasks:
        numbers = [task.time, task.area, task.risks["f0"]]
        numbers = [str(number).replace(".", mark) for number in numbers] if mark else numbers
        rows.append([task.id, *numbers, joiner.join(task.predecessors) or none])
    title, total = [["Line 4"], []], [[], ["Total", 99]]
    return title * draw.randint(0, 1) + rows + total * draw.randint(0, 1)


def write_xlsx(path, sheets):
    with xlsxwriter.Workbook(path, {"default_date_format": "d-mmm"}) as workbook:
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    return path


def write_xls(path, sheets):
    workbook = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = workbook.add_sheet(name)
        for index, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(index, column, cell)
    workbook.save(path)


def write_ods(path, sheets):
    (rows,) = sheets.values()
    pd.DataFrame([row + [None] * (5 - len(row)) for row in rows]).to_excel(
        path, header=False, index=False, engine="odf"
    )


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


def test_a_problem_saved_in_format_1_opens_whole():
    first = Task(
        "A", 4.5, name="Mount", area=0.5, categories={"posture": 2}, product_times={"x": 4, "y": 5}
    )
    second = Task("B", 3, ["A"], risks={"handling": 7}, product_times={"x": 3, "y": 3})
    tasks = [
        replace(first, station=1, together=["jig"]),
        replace(second, fixed_station=(2, 3), apart=["oil"]),
    ]
    limits = {"stations": 2, "cycle_time": 9, "area_limit": 1.5, "demand": {"x": 10, "y": 10}}
    expected = Problem(tasks, time_unit="s", area_unit="m", **limits)
    assert read_problem(SAMPLES / "problem-1.json") == expected


def test_a_later_format_is_refused(folder):
    (folder / "later.json").write_text(json.dumps({"format_version": 99, "tasks": []}))
    with pytest.raises(InputError, match="later release"):
        read_problem(folder / "later.json")


@pytest.mark.parametrize(
    ("cell", "cause"),
    [(datetime.date(2020, 4, 3), "into the date"), (1.2, "the list 1,2 into a number")],
)
def test_a_list_that_excel_converted_is_refused_with_its_cell(folder, cell, cause):
    rows = [["task", "time", "predecessors"], [1, 4], [2, 4], [3, 5, cell]]
    with pytest.raises(InputError, match=f"Sheet 'Line', row 4, cell C4.*{cause}.*as text"):
        read_problem(write_xlsx(folder / "line.xlsx", {"Line": rows}))


@pytest.mark.parametrize(("value", "cause"), [("#REF!", "#REF!"), ("", "#NOT-CALCULATED")])
def test_a_broken_formula_is_not_an_empty_cell(folder, value, cause):
    with xlsxwriter.Workbook(folder / "line.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, ["task", "time", "predecessors"])
        sheet.write_row(1, 0, [1, 4])
        sheet.write_formula(1, 2, "=Z9", None, value)
    with pytest.raises(InputError, match=cause):
        read_problem(folder / "line.xlsx")


def test_two_task_sheets_need_a_choice(folder):
    sheets = {name: [["task", "time"], [1, time]] for name, time in [("Old", 4), ("New line", 5)]}
    path = write_xlsx(folder / "line.xlsx", sheets)
    with pytest.raises(InputError, match=r'time 4.*--sheet Old\n.*time 5.*--sheet "New line"'):
        read_problem(path)
    assert read_problem(path, sheet="new line").tasks[0].time == 5


def test_oversized_workbooks_are_refused_and_the_process_lives(folder):
    with xlsxwriter.Workbook(folder / "far.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD1048576", 1)
    with pytest.raises(InputError, match="cannot be read as a workbook"):
        read_problem(folder / "far.xlsx")
    with zipfile.ZipFile(folder / "packed.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(50_000_001))
    with pytest.raises(InputError, match="unpacks to over"):
        read_problem(folder / "packed.xlsx")


@pytest.mark.parametrize(
    ("name", "text", "times", "cycle_time"),
    [("a.IN2", IN2, [4, 5, 6], None), ("a.alb", ALB, [4, 5], 9), ("a.dat", DAT, [4, 5], 9)],
)
def test_benchmark_formats(folder, name, text, times, cycle_time):
    (folder / name).write_text(text)
    problem = read_problem(folder / name)
    assert ([task.time for task in problem.tasks], problem.cycle_time) == (times, cycle_time)
    assert problem.tasks[-1].predecessors == ("1",)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        (
            "a.alb",
            ALB.replace("<end>", "<sector restrictions>\n1 2\n<end>"),
            "<sector restrictions>",
        ),
        ("a.alb", ALB.removesuffix("<end>"), "cut short"),
        ("a.IN2", IN2.replace("3", "4", 1), "declares 4 tasks"),
        ("a.IN2", IN2.replace("3", "2", 1), "Line 4"),
        ("a.IN2", IN2.replace("1,3", "1,9"), "names 9"),
    ],
)
def test_a_faulty_benchmark_file_is_refused(folder, name, text, cause):
    (folder / name).write_text(text)
    with pytest.raises(InputError, match=cause):
        read_problem(folder / name)


def test_every_public_file_loads(data):
    files = [*data.glob("scholl/*.IN2"), *data.glob("otto/*.alb"), *data.glob("nissan/nissan*")]
    loaded = {file.stem: read_problem(file) for file in files}
    assert len(loaded) == 36
    nissan = loaded["nissan140"]
    assert (sum(nissan.exact.times), sum(nissan.exact.areas), len(nissan.exact.arcs)) == (
        2990,
        75.5,
        293,
    )
    assert loaded["nissan_tsalbp_original_plans"].exact.times == nissan.exact.times


def test_damaged_files_raise_only_input_errors(folder):
    samples = [
        *(path for path, _ in VARIANTS),
        TABLES / "headers" / "expected.json",
        *SAMPLES.iterdir(),
    ]
    originals = [(file.suffix, file.read_bytes()) for file in sorted(samples)]
    originals += [(".IN2", IN2.encode()), (".alb", ALB.encode()), (".dat", DAT.encode())]
    pieces = [
        b"",
        b"\0",
        b'"',
        b",",
        b";",
        b"\n",
        b"-",
        b":",
        b"1e999",
        b"9" * 5000,
        b"[",
        b"null",
        b"\xff",
    ]
    draw = random.Random(0)
    for suffix, original in originals:
        for _ in range(5 if suffix == ".xlsx" else 60):
            content = bytearray(original)
            for _ in range(draw.randint(1, 4)):
                at = draw.randrange(len(content) + 1)
                content[at : at + draw.choice([0, 1, 1, 8])] = draw.choice(pieces)
            (path := folder / f"damaged{suffix}").write_bytes(content)
            with contextlib.suppress(InputError):
                assert read_problem(path).tasks


@settings(max_examples=300)
@given(
    st.sampled_from(
        [b"", b"task,time,predecessors\n1,1,", b"task;time\n", b"\xd0\xcf\x11", b"PK\x03\x04"]
    ),
    st.binary() | st.text().map(str.encode),
)
def test_arbitrary_bytes_raise_only_input_errors(folder, start, rest):
    (folder / "any.csv").write_bytes(start + rest)
    with contextlib.suppress(InputError):
        assert read_problem(folder / "any.csv").tasks
