"""Tables whose header, ids or direction must be found from their data."""

import json
import re
import shlex

import pytest
from ergobalance import InputError, read_problem

LINE = [("1", 14, ()), ("2", 9, ("1",)), ("3", 21, ("1",)), ("4", 33, ("2", "3"))]


def line(problem):
    return [(task.id, task.time, task.predecessors) for task in problem.tasks]


def following(read, text, advice):
    """The problem that is read with the flags that the refusal gives after `advice`."""
    with pytest.raises(InputError) as raised:
        read(text)
    (message,) = raised.value.faults
    words = shlex.split(re.search(f"{advice}(.*)", message)[1])
    return read(text, columns=dict(each.split("=") for each in words[1::2]))


@pytest.mark.parametrize(
    "text",
    [
        "1 14 0 / 2 9 1 / 3 21 1 / 4 33 2,3",
        "1;-;14 / 2;1;9 / 3;1;21 / 4;2 3;33",
        "4 / 1\t14 / 2\t9\t1 / 3\t21\t1 / 4\t33\t2, 3",
        'Fan line / 1,Seat,14, / 2,Label,9,1 / 3,Lead,21,1 / 4,Pack,33,"2,3"',
    ],
)
def test_the_letters_offered_for_a_table_without_a_header_work(read, text):
    assert line(following(read, text, "links?:")) == LINE


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("B,12 / A,7 / T,5", [12, 7, 5]),
        ("1,Pick,12 / 2,Process,20 / 3,Test,15", [12, 20, 15]),
        ("Label,12 / Pack,7", [12, 7]),
        ("Fit 2 bolts,12 / Pack it,7", [12, 7]),
        ("1 12,5 / 2 7,5", [12.5, 7.5]),
        ("12 / 7,5 / 5", [12, 7.5, 5]),
        ("12 / 7 / 5 / 5", [12, 7, 5, 5]),
    ],
)
def test_the_first_task_is_never_taken_for_a_header(read, text, times):
    assert [task.time for task in following(read, text, "links?:").tasks] == times


def test_letters_also_name_the_columns_under_a_header(read):
    for header in "Kod,Norma", "Task,2024":
        problem = read(f"{header} / 1,14 / 2,9", columns={"task": "A", "time": "B"})
        assert [task.time for task in problem.tasks] == [14, 9]


def test_the_flags_offered_for_product_times_work(read):
    problem = following(read, "task,DX 40,S / 1,14,28 / 2,9,1", "products:")
    assert problem.tasks[0].product_times == {"DX 40": 14, "S": 28}


@pytest.mark.parametrize(
    "header",
    [
        "工序号,作业时间（秒）,紧前工序",
        "作業編號,標準工時(秒),先行作業",
        "作業番号,作業時間【秒】,先行作業",
        "タスク,所要時間(秒),前工程",
        "공정번호,작업시간(초),선행공정",
        "Task numbers,Durations (s),Prerequisites",
    ],
)
def test_east_asian_and_plural_headers(read, header):
    problem = read(f"{header} / 1,14,无 / 2,9,1 / 3,21,1 / 4,33,2、3")
    assert (line(problem), problem.time_unit) == (LINE, "s")


@pytest.mark.parametrize(
    ("header", "encoding"),
    [("工序,时间", "gbk"), ("作業,時間", "cp932"), ("작업,시간", "cp949"), ("任務,時間", "cp950")],
)
def test_east_asian_code_pages_are_recognised(tmp_path, header, encoding):
    (tmp_path / "line.csv").write_text(f"{header}\n{header[:2]}1,14\n", encoding)
    assert line(read_problem(tmp_path / "line.csv")) == [(f"{header[:2]}1", 14, ())]


@pytest.mark.parametrize(
    "text",
    [
        "Build,Time,Predecessors / 1,14, / 2,9,1 / 3,21,1 / 4,33,2 3",
        ",Time,Predecessors / 1,14, / 2,9,1 / 3,21,1 / 4,33,2 3",
        "Task,Key,Time,Predecessors / 501,1,14, / 502,2,9,1 / 503,3,21,1 / 504,4,33,2 3",
        "Time,Predecessors / 14, / 9,1 / 21,1 / 33,2 3",
        "Task,Time,Predecessors / Walk,14,0 / Fit,9,1 / Walk,21,1 / Pack,33,2 3",
        "Task,Time,Predecessors / 1E+00,14, / 2.00E+00,9,1 / 3,21,1e+00 / 4,33,2E+00 3E+00",
        'Task,1,2,3,4 / Time,14,9,21,33 / Predecessors,,1,1,"2, 3"',
        'Fan / ,Task,1,2,3,4,Total / ,Time,14,9,21,33,77 / ,Predecessors,,1,1,"2, 3"',
    ],
)
def test_the_ids_are_found_from_the_data(read, text):
    assert line(read(text)) == LINE


@pytest.mark.parametrize(("first", "how"), [(0, "from 0"), (2, "by their row in the sheet")])
def test_links_may_count_rows_from_another_number(read, first, how):
    problem = read(f"name,time,predecessors / Seat,1, / Fit,2,{first} / Pack,3,{first + 1}")
    assert sorted(problem.exact.arcs) == [(0, 1), (1, 2)]
    assert how in problem.warnings[0]


def test_an_error_in_a_transposed_table_names_the_cell_that_the_user_sees(read):
    with pytest.raises(InputError, match="Column D, cell D2"):
        read("Task,1,2,3 / Time,14,9,x")


RECORDS = [{"id": task, "time": time, "predecessors": list(links)} for task, time, links in LINE]
UNLINKED = [{"id": task, "time": time} for task, time, _ in LINE]
PAIRS = [[1, 2], [1, 3], [2, 4], [3, 4]]


@pytest.mark.parametrize(
    "document",
    [
        {"results": RECORDS},
        {"line": {"name": "fan", "operations": RECORDS}, "version": 3},
        {"tasks": UNLINKED, "precedence": PAIRS},
        {"nodes": UNLINKED, "edges": [{"source": a, "target": b} for a, b in PAIRS]},
        {"tasks": {each["id"]: {**each, "id": None} for each in RECORDS}},
        {key: [each[key] for each in RECORDS] for key in RECORDS[0]},
        {"times": {t: time for t, time, _ in LINE}, "predecessors": {t: p for t, _, p in LINE}},
    ],
)
def test_tables_inside_json(tmp_path, document):
    (tmp_path / "line.json").write_text(json.dumps(document))
    assert line(read_problem(tmp_path / "line.json")) == LINE


@pytest.mark.parametrize(
    "text", ['{"a": 1}', "Dear all, / the line is late.", "n = 3; / t = [1, 2];"]
)
def test_a_file_that_holds_no_table_says_so(read, text):
    with pytest.raises(InputError, match="No task table"):
        read(text)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([f"{n},5,X{n}," for n in range(1, 30)], "--column task=HEADER"),
        ([f"{n},slow,," for n in range(1, 30)], "--column time=HEADER"),
        ([f"{n % 2},5,," for n in range(30)], "number the rows with --column task=$"),
        ([f"{n},5,,{9 if n < 6 else 1}" for n in range(1, 30)], r"also in D3 \(9\), D4"),
    ],
)
def test_one_cause_gives_one_message(read, rows, cause):
    with pytest.raises(InputError, match=cause) as raised:
        read(" / ".join(["task,time,predecessors,rula", *rows]))
    assert len(raised.value.faults) == 1


def test_leaving_the_ids_out_numbers_the_rows(read):
    assert [task.id for task in read("task,time / 1,4 / 1,5", columns={"task": ""}).tasks] == [
        "1",
        "2",
    ]


def test_each_score_under_a_spanning_header_is_read(read):
    problem = read("Task,Time,RULA, / ,,Left,Right / A,10,2,7")
    assert problem.tasks[0].categories == {"posture": 4}


@pytest.mark.parametrize("parts", ["VA,NVA,Total", "1,2,Avg"])
def test_the_total_or_mean_under_a_time_header_is_the_time(read, parts):
    assert line(read(f"Task,Time (s),, / ,{parts} / A,10,4,14")) == [("A", 14, ())]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Task,Time (s), / ,Manual,Walk / A,10,4", "parts of one time"),
        ("Task,Time,Task,Time / A,12,C,15", "side by side"),
        ("Task,Cycle,Time / Cut,1,10 / Sew,1,20 / Cut,2,11 / Sew,2,21", "already used"),
    ],
)
def test_a_table_of_another_shape_is_refused(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_tasks_inside_the_stations_of_a_json(tmp_path):
    stations = [{"name": "Press", "tasks": RECORDS[:2]}, {"name": "Weld", "tasks": RECORDS[2:]}]
    (tmp_path / "line.json").write_text(json.dumps({"stations": stations}))
    problem = read_problem(tmp_path / "line.json")
    assert (line(problem), problem.station_names) == (LINE, ("Press", "Weld"))
