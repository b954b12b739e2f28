"""Each kind of untidiness, beyond the one example of it among the sample tables."""

import pandas as pd
import polars as pl
import pytest
from ergobalance import InputError, inspect, read_problem
from ergobalance.formats.table.headers import meaning_of


def times(problem):
    return {task.id: task.time for task in problem.tasks}


@pytest.mark.parametrize(
    ("headers", "label", "unit"),
    [
        (
            "TASK_ID|Task #|Op. No.|Nº de tarea|N° opération|Görev No|Work element|taskId",
            "task",
            None,
        ),
        ("Task Name|Descripción de la tarea|Libellé|Bezeichnung|İş Tanımı", "name", None),
        ("Std. Time (sec)|Tiempo estándar [s]|Zeit in s|Süre (sn)|duration_s|Time/s", "time", "s"),
        ("Durée (min)|Tempo padrão (min.)|Time in minutes|SMV|time_min|Minutes", "time", "min"),
        ("PROCESSING TIME|Temps opératoire|Vorgabezeit|Time (mm:ss)", "time", None),
        (
            "Predecessor(s)|Predecessor IDs|Tareas precedentes|Antériorités|Depends on",
            "predecessors",
            None,
        ),
        (
            "Atividades predecessoras|Direkte Vorgänger|Öncül Görevler|Must follow",
            "predecessors",
            None,
        ),
        ("Area (m)|area_m|Espacio [m]", "area", "m"),
        (
            "Category (posture)|Posture category|Categoría postura|category_Posture",
            "category_posture",
            None,
        ),
        ("RULA score|Puntuación RULA|RULA (left)", "rula", None),
        ("OCRA Check-list|OCRA (checklist)", "ocra_checklist", None),
        ("NIOSH LI|Lifting Index", "lifting_index", None),
        ("time_V6_s", "time_V6", "s"),
    ],
)
def test_headers_in_common_wording(headers, label, unit):
    for header in headers.split("|"):
        meaning = meaning_of(header)
        assert (header, meaning.label, meaning.unit) == (header, label, unit)


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        *(
            (cell, "1 2")
            for cell in ["1; 2", "1 and 2", "1 y 2", "1 & 2", "['1', '2']", "(1.0, 2.0)"]
        ),
        *(
            (cell, "1 2")
            for cell in ["1/2", "01|02", "1, 2,", "1\n2", "1 + 2", "1 UND 2", "1, and 2"]
        ),
        *(
            (cell, "1 2 5")
            for cell in ["1-5", "1 – 5", "1..5", "1 to 5", "1 bis 5", "1-2 5", "[1-2, 5]"]
        ),
        *((cell, "") for cell in ["", "—", "None", "n/a", "0", "[]", "Keine", "nan", "0.0", "Yok"]),
        ("1-5-7", "1 5 7"),
    ],
)
def test_ways_to_list_predecessors(read, cell, expected):
    problem = read(f'task,time,predecessors / 1,1, / 2,1, / 5,1, / 7,1, / 9,1,"{cell}"')
    assert problem.tasks[-1].predecessors == tuple(expected.split())


@pytest.mark.parametrize(
    ("ids", "cell", "expected"),
    [
        ("0|1", "0", "0"),
        ("A|E|F", "A e F", "A|F"),
        ("a|e|f", "a e f", "a|e|f"),
        ("A-1|A-2|A-3", "A-1 A-3", "A-1|A-3"),
        ("A-1|A-2|A-3", "A-1 - A-3", "A-1|A-2|A-3"),
        ("OP10|OP20|OP30", "op10-op30", "OP10|OP20|OP30"),
        ("1.1|1.10|2.1", "1.10, 2.1", "1.10|2.1"),
        ("Cut and trim|Fit seal", "Cut and trim, fit seal", "Cut and trim|Fit seal"),
        ("ä|加", "加 ä", "加|ä"),
    ],
)
def test_an_id_is_never_taken_for_a_word_or_a_range(ids, cell, expected):
    records = [{"task": task, "time": 1} for task in ids.split("|")]
    problem = read_problem([*records, {"task": "last", "time": 1, "predecessors": cell}])
    assert problem.tasks[-1].predecessors == tuple(expected.split("|"))


@pytest.mark.parametrize(
    ("text", "expected", "unit"),
    [
        ("task;time / a;1,5 / b;1.200,5", [1.5, 1200.5], None),
        ("task;time / a;1,250 / b;2", [1.25, 2], None),
        ('task,time / a,"1,250" / b,2.5', [1250, 2.5], None),
        ("task,time / a,1.250 / b,1 250", [1.25, 1250], None),
        ("task,time / a,1:02:03 / b,0:07.5", [3723, 7.5], "s"),
        ("task,time / a,30 s / b,1.5 min", [30, 90], "s"),
        ("task,time (min) / a,0:30 / b,2", [0.5, 2], "min"),
        ("task,time / ,(min) / a,1 / b,2", [1, 2], "min"),
        ("sep=; / task;time / a;1 / b;2", [1, 2], None),
        ("task name   task time / fit seal    1 / fit cap     2", [1, 2], None),
        ("task time / a 1 / b 2", [1, 2], None),
        ("| task | time | / |---|---| / | a | 1 | / | b | 2 |", [1, 2], None),
    ],
)
def test_ways_to_write_times(read, text, expected, unit):
    problem = read(text)
    assert (list(times(problem).values()), problem.time_unit) == (expected, unit)


@pytest.mark.parametrize(
    "around",
    [
        "Total,,9,",
        "Demand,,270,",
        ",Total time,9,",
        ",,9,",
        " / Takt time,,60, / Approved by,J,,",
        "Note: times are from the spring study",
        " / Shift length,,480,",
        "task,name,time,predecessors",
    ],
)
def test_totals_and_notes_are_not_tasks(read, around):
    text = "Line 4 / task,name,time,predecessors / 1,a,4, / Second half /  / 2,b,5,1 / "
    assert times(read(text + around)) == {"1": 4, "2": 5}


def test_a_task_that_only_sounds_like_a_total_is_kept(read):
    problem = read("task,time,predecessors / Fit,1, / Total check,2,Fit / Pack,3,")
    assert list(times(problem)) == ["Fit", "Total check", "Pack"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("task,time / 1,4 / 2,", r"cell B3 \(time of task 2\): the time is missing"),
        ("task,time / 1,4 /  / 2,", "the time is missing"),
        ("task,name,time / 1,a,4 / ,b,5 / 3,c,6", "cell A3.*no id"),
        ("task,time / 4,1 / 4.0,1", "id 4 is already used in row 2"),
        ("task,time / 1,-4", "at least 0"),
        ("task,time / 1,inf", "not a number"),
        ("task,time / 1,1e999", "finite"),
        ("task;time / 1;1.250", "--decimal"),
        ("task,time / 1,1:06 / 2,42", "other cells have none"),
        (
            "task,time,predecessors / 1,1, / 2,1, / 3,1,1,2",
            "more cells than the header has in row 4",
        ),
        ("task,time,predecessors, / 1,1,, / 2,1,, / 3,1,1,2", "under no header"),
        ("task,time,predecessors / 1,1, / 2,1,03-Apr", "into a date"),
        ("task,time,predecessors / 1,1, / 2,1,#N/A", "shows the error #N/A"),
        ('task,name,time / 1,"open,1 / 2,b,1', "quotes"),
        ("task,time,time / 1,1,2", "--column time=B\n.*--column time=C"),
        ("task,Time min,Time max / 1,1,2", '--column time="Time max"'),
        ("Kod,Norma / 1,2", "(?s)'Kod', 'Norma'.*--column time=Norma"),
        ("task,time,OCRA / 1,1,9", "--column ocra_index=OCRA"),
        ("task,time,rula / 1,1,8", "from 1 to 7"),
        ("task,time,lifting_index / 1,1,-1", "at least 0"),
        ("task,time,category / 1,1,2 / 2,1,", "category is missing"),
        ("task,time", "no tasks"),
    ],
)
def test_what_is_unclear_is_refused_with_its_place_and_fix(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_all_faults_come_at_once(read):
    with pytest.raises(InputError) as raised:
        read("task,time,predecessors,rula / 1,x,2,3 / 2,1,1,9 / 3,1,8,")
    for cause in ("'x' is not a number", "8 is not a task", "not 9", "loop: 1 -> 2 -> 1"):
        assert cause in str(raised.value)


def test_chosen_columns_settle_rivals_and_keep_their_unit(read):
    text = "task,Zeit alt,Norma (min),area / 1,1,2,3"
    problem = read(text, columns={"time": "norma", "area": ""})
    assert (times(problem), problem.time_unit, problem.tasks[0].area) == ({"1": 2}, "min", 0)
    assert read("task;time / 1;1.250", decimal=",").tasks[0].time == 1250


def test_the_ids_are_the_column_that_the_predecessors_name(read):
    problem = read("ID,Task,Time,Predecessors / 1,Fit seal,4, / 2,Fit cap,5,1")
    assert [(task.id, task.name) for task in problem.tasks] == [("1", "Fit seal"), ("2", "Fit cap")]
    assert "taken from 'ID'" in problem.warnings[0]
    assert list(times(read("id,task,time / 501,1,4 / 502,2,5"))) == ["1", "2"]


def test_missing_and_unrelated_columns_are_warned_of(read):
    warnings = " ".join(read("task,time,Area,Category / 1,4,Body shop,Manual").warnings)
    for words in ("no precedence column", "no risk column", "'Area' holds words"):
        assert words in warnings


def test_scores_become_categories_and_empty_ones_are_counted():
    scores = [(2, 7.54, 1), (3, 7.55, None), (None, 22.6, 2.01)]
    read = inspect(
        {"task": n, "time": 1, "rula": rula, "ocra_checklist": ocra, "lifting_index": lift}
        for n, (rula, ocra, lift) in enumerate(scores)
    )
    categories = [tuple(task.categories.values()) for task in read.problem.tasks]
    assert categories == [(1, 1, 1), (2, 2, 1), (1, 4, 3)]
    assert read.empty_scores == {"rula": 1, "ocra_checklist": 0, "lifting_index": 1}


@pytest.mark.parametrize("edges", ["from,to\n1,2\n", "1;2\n", "Task,Predecessor\n1,-\n2,1\n"])
def test_an_edge_list_in_a_second_file(read, tmp_path, edges):
    (tmp_path / "edges.csv").write_text(edges)
    problem = read("task,time / 1,4 / 2,5", precedence=tmp_path / "edges.csv")
    assert [task.predecessors for task in problem.tasks] == [(), ("1",)]


@pytest.mark.parametrize(
    "frame", [list, pd.DataFrame, pl.DataFrame, lambda rows: pd.DataFrame(rows).set_index("task")]
)
@pytest.mark.parametrize("links", [(None, 1), ([], [1])])
def test_records_and_frames(frame, links):
    rows = [{"task": n, "time": n / 2, "predecessors": each} for n, each in enumerate(links, 1)]
    tasks = read_problem(frame(rows)).tasks
    assert [(task.id, task.time, task.predecessors) for task in tasks] == [
        ("1", 0.5, ()),
        ("2", 1, ("1",)),
    ]


def test_too_many_tasks_or_links_are_refused(read):
    with pytest.raises(InputError, match="limit of 20,000 tasks"):
        read("task,time / " + " / ".join(f"{n},1" for n in range(20_001)))
    with pytest.raises(InputError, match="limit of 1,000,000 precedence links"):
        read("task,time,predecessors / " + " / ".join(f"{n},1,1-{n - 1}" for n in range(1, 3000)))


@pytest.mark.parametrize("mark", ['""""', "〃", "ditto", "-do-"])
def test_a_ditto_mark_repeats_the_task_above(read, mark):
    problem = read(
        "task,time,predecessors,together / Seat,14,, / Feet,9,Seat,g / Subtotal,23,, / "
        f"Lead,{mark},{mark},{mark}"
    )
    _, feet, lead = problem.tasks
    assert (lead.time, list(lead.predecessors), lead.together) == (9, ["Seat"], feet.together)
    assert "ditto mark under 'predecessors'" in " ".join(problem.warnings)


@pytest.mark.parametrize("parts", ["manual time,walk time", "min,sec", "time_walk,time_machine"])
def test_a_time_in_parts_asks_for_their_sum(read, parts):
    with pytest.raises(InputError, match=r"total time (17|843 s).*--column time=.sum"):
        read(f"task,{parts} / 1,14,3")
    assert read(f"task,{parts},time / 1,14,3,17").tasks[0].time == 17


@pytest.mark.parametrize("rows", ["2,9,x,{0} / 3,21,y,{0}", "2,9,{0},x / 3,21,{0},y"])
def test_bare_ditto_marks_swallow_no_task(read, rows):
    table = f"task,time,remark,tool / 1,14,glue,gun / {rows} / 4,33,,"
    with pytest.raises(InputError, match=r"Row 3 .* write the word ditto"):
        read(table.format('"'))
    assert len(read(table.format("ditto")).tasks) == 4


def test_a_wrong_value_is_reported_in_each_row_that_has_it():
    times = [1, "x", 1, "x", 1]
    with pytest.raises(InputError, match=r"(?s)B3.*B5"):
        read_problem([{"task": at + 1, "time": time} for at, time in enumerate(times)])
