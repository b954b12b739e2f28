"""Rows that are not tasks are skipped on good evidence only, and named."""

import pytest
from ergobalance import InputError

TIMES = [14, 9, 21, 33, 27]
TASKS = ["1,Seat,14,", "2,Feet,9,1", "3,Lead,21,", "4,Column,33,2", "5,Motor,27,"]
HEADER = "task,name,time,predecessors"


def times(problem):
    return [task.time for task in problem.tasks]


@pytest.mark.parametrize("at", [0, 3, 5])
@pytest.mark.parametrize(
    "row",
    [
        "ALL,,104,",
        "WC,Whole fan,104,",
        ",Fan DF-2,104,",
        "Σ,,104,",
        "6,Total,104,",
        "6,,104,",
        "99,Total for the fan,104,",
        "Total (min),,1.73,",
        "合计,,104,",
        "Takt time,,60,",
        "Daily demand,units,270,",
        ",,0,",
    ],
)
def test_a_total_is_skipped_anywhere_and_under_any_label(read, row, at):
    problem = read(" / ".join([HEADER, *TASKS[:at], row, *TASKS[at:]]))
    assert times(problem) == TIMES
    assert f"not read as tasks: row {at + 2} " in " ".join(problem.warnings)


@pytest.mark.parametrize(
    "rows",
    [
        [*TASKS[:2], "Zone 1,,23,", *TASKS[2:], "Zone 2,,81,", "Line,,104,"],
        ["Bench,,23,", *TASKS[:2], "Conveyor,,81,", *TASKS[2:]],
        [*TASKS[:2], ",,23,", "", *TASKS[2:], ",,81,", ",,104,"],
        [*TASKS[:4], "Subtotal,,77,", TASKS[4], "Subtotal,,27,"],
        [*TASKS, "6,,,", "7,,0,", "8,,,", "WC,,104,"],
        [*TASKS, ",,#DIV/0!,", ",,0,-"],
    ],
)
def test_subtotals_and_unused_rows_are_skipped(read, rows):
    assert times(read(" / ".join([HEADER, *rows]))) == TIMES


@pytest.mark.parametrize(
    "text",
    [
        "task,time / Seat,14 / Feet,9 / Lead,21 / Column,33 / Motor,27 / Whole fan,104",
        "name,time / Whole fan,104 / Seat,14 / Feet,9 / Lead,21 / Column,33 / Motor,27",
        "task,time / Seat,14 / Feet,9 / Lead,21 / Column,33 / Motor,27 /  / Demand per day,270",
        "task,time / A,14 / B,9 / C,21 / D,33 / E,27 / ALL,104",
        "task,time / A,14 / B,9 / C,21 / D,33 / E,27 / WC,104",
        "task,time / 1,14 / 2,9 / 3,21 / 4,33 / 5,27 / 6, / 7, / 8,",
        "time / 14 / 9 / 21 / 33 / 27",
        "Process name,Fan,Cycle time,60 / task,time / 1,14 / 2,9 / 3,21 / 4,33 / 5,27",
    ],
)
def test_tables_without_descriptions_or_links(read, text):
    assert times(read(text)) == TIMES


def test_a_total_of_rounded_times_is_still_one(read):
    assert times(read("task,time / 1,0.33 / 2,0.33 / 3,3.33 / X,4.0")) == [0.33, 0.33, 3.33]


@pytest.mark.parametrize(
    "row",
    [
        "6,Cure the glue,104,",
        "6,,104,5",
        "6,Total torque check,12,",
        "5a,,12,",
        "QC,Final check,12,",
        "Pack,Pack the fan,12,",
        " / 5b,Wipe,12,",
    ],
)
def test_a_task_that_only_resembles_a_total_is_kept(read, row):
    assert len(read(" / ".join([HEADER, *TASKS, row])).tasks) == 6


def test_a_kept_task_that_adds_up_the_others_gets_a_warning(read):
    assert (
        "Row 7 was read as a task" in read(" / ".join([HEADER, *TASKS, "6,Cure,104,"])).warnings[0]
    )


def test_small_sums_are_chance(read):
    assert times(read("task,time / Seat,4 / Feet,5 / Lead,9")) == [4, 5, 9]
    assert times(read("task,time / 1,4 / 2,5 / 2a,9 / 3,1")) == [4, 5, 9, 1]


def test_a_described_task_without_a_time_is_an_error(read):
    with pytest.raises(InputError, match="time is missing"):
        read(" / ".join([HEADER, *TASKS, "6,Pack,,"]))


@pytest.mark.parametrize(
    "text",
    [
        "task,time / Seat,14 / Feet,9 / Front,23 / Lead,21 / Column,33 / Motor,27 / Back,81",
        "no,name,time / 1,Top,23 / 1.1,a,14 / 1.2,b,9 / 2,Hem,81 / 2.1,c,21 / 2.2,d,33 / 2.3,e,27",
        "task,time / A,14 / B,9 / C,21 / D,33 / E,27 /  / Station,Time / WS1,44 / WS2,60",
        "task,time / A,14 / B,9 / C,21 / D,33 / E,27 / C =,30",
        "No,Operation,Time / ,TOP, / 1,Hem,14 / 2,Tag,9 / ,BACK, / 3,Cut,21 / 4,Sew,33 / 5,Cuff,27",
        " / ".join([HEADER, "1,2,3,4", *TASKS, "6,0,0,0", "7,0,0,0"]),
    ],
)
def test_sections_summaries_and_column_numbers_are_not_tasks(read, text):
    assert times(read(text)) == TIMES


def test_a_total_of_half_the_time_gets_a_warning(read):
    problem = read("task,time / 1,10 / 2,20 / 3,30 / 4,5 / 5,7 / 6,12 / Total,42")
    assert "half the tasks' time" in problem.warnings[1]


SEWN = ["1,Hem,14", "2,Tag,9", "3,Cut,21", "4,Sew,33", "5,Cuff,27"]
NAMED = ["Seat,14", "Feet,9", "Lead,21", "Column,33", "Motor,27"]
# Under the second header, the operations' names are the ids.
numbered_headers = pytest.mark.parametrize("header", ["No,Description,SMV", "No,Operation,SMV"])


def lines(*rows):
    return " / ".join(rows)


def warned(problem):
    return " ".join(problem.warnings)


@numbered_headers
@pytest.mark.parametrize(
    "summary",
    [
        ",Machine SMV,35 / ,Manual SMV,12 / Total,,104",
        ",Machine SMV,92 / ,Helper SMV,12",
        ",Sewing,92 / ,Pressing,12",
        ",Sewing,35 / ,Pressing,12 / ,Total,104",
        ",Allowance 10%,10.4 / ,Total,114.4",
        ",Total,104 / ,Allowance 10%,10.4 / ,Standard time,114.4",
    ],
)
def test_figures_without_an_id_beside_the_total_are_skipped(read, header, summary):
    problem = read(lines(header, *SEWN, summary))
    assert times(problem) == TIMES
    assert "not read as tasks: rows 7-" in warned(problem)


def test_figures_before_a_subtotal_are_skipped(read):
    figures = ",Machine SMV,14 / ,Manual SMV,9 / ,Subtotal,23"
    assert times(read(lines("No,Description,SMV", *SEWN[:2], figures, *SEWN[2:]))) == TIMES


@pytest.mark.parametrize("name", ["Pack", "Machine time"])
def test_a_row_that_the_total_counts_needs_an_id(read, name):
    table = lines("No,Description,SMV", *SEWN, f"{{}},{name},12", ",Total,116")
    with pytest.raises(InputError, match=r"A7.*no id\. Give it one"):
        read(table.format(""))
    assert times(read(table.format(6))) == [*TIMES, 12]


@pytest.mark.parametrize(
    ("header", "tasks", "before"),
    [("No,Description,SMV", SEWN, ","), ("No,Operation,SMV", SEWN, ","), ("name,time", NAMED, "")],
)
def test_section_names_among_subtotals_are_skipped(read, header, tasks, before):
    first = f"{before}Front,", *tasks[:2], f"{before}Subtotal,23"
    second = f"{before}Back,", *tasks[2:], f"{before}Subtotal,81"
    problem = read(lines(header, *first, *second))
    assert times(problem) == TIMES
    assert "rows 2, 6 (notes)" in warned(problem)


def test_a_first_task_without_a_time_is_no_section(read):
    with pytest.raises(InputError, match="time is missing"):
        read(lines("name,time", "Unpack,", *NAMED, "Total,104"))


def test_tasks_go_on_under_a_heading_of_known_words(read):
    heading = " / Process,Final assembly,"
    assert times(read(lines("No,Description,SMV", *SEWN[:2], heading, *SEWN[2:]))) == TIMES


@numbered_headers
@pytest.mark.parametrize(
    "row", ["1,2,3", "(1),(2),(3)", "[1],[2],[3]", "-1,-2,-3", "0,1,2", "1.,2.,3.", "(a),(b),(c)"]
)
def test_column_numbers_are_skipped(read, header, row):
    problem = read(lines(header, row, *SEWN))
    assert times(problem) == TIMES
    assert "row 2 (column numbers)" in warned(problem)


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ("task,time / 1,2 / 1,14 / 2,9", ["1", "2"]),
        ("task,time,predecessors / 1,2,3 / Seat,14, / Feet,9,", ["Seat", "Feet"]),
        ("task,time,predecessors / 1,2,3 / 10,14, / 20,9,10", ["10", "20"]),
        ("task,time,successors / 1,2,3 / 2,9,3 / 3,21,", ["1", "2", "3"]),
        ("task,time,area / 1,2,3 / 5,9,3 / 7,21,1", ["1", "5", "7"]),
        ("task,time,category / 1,2,3 / 2,9,L1 / 3,21,L2", ["1", "2", "3"]),
        ("task,time,area,note / 1,2,3,4 / 2a,9,1,heavy / 2b,21,2,light", ["1", "2a", "2b"]),
        ("task,time / 1,2 / 2,9 / Takt time,60 / Demand,400 / Operators,3", ["1", "2"]),
        ("task,time,area,predecessors / 1,2,3, / 5,9,3,1 / 7,21,1,5", ["1", "5", "7"]),
        ("task,time / 1,2 / 5,9 / 7,21", ["1", "5", "7"]),
    ],
)
def test_the_rows_below_tell_column_numbers_from_task_1(read, text, ids):
    assert [task.id for task in read(text).tasks] == ids


@numbered_headers
@pytest.mark.parametrize("gap", [[], [""]])
@pytest.mark.parametrize(
    "block",
    [
        ",Cycle time,60 / ,Line efficiency,87% / ,Number of operators,2",
        ",Manpower,2 / ,Pitch time,52 / ,Target per hour,60",
        "Cycle time,Efficiency,Operators / 60,0.87,2",
        "Station,Tasks,Load / 1,1 2 3,44 / 2,4 5,60",
    ],
)
def test_a_block_under_numbered_tasks_is_skipped(read, header, gap, block):
    assert times(read(lines(header, *SEWN, *gap, block))) == TIMES


@pytest.mark.parametrize("gap", [[], [""]])
@pytest.mark.parametrize(
    "block",
    [
        "Cycle time,60 / Efficiency,87% / Number of operators,2",
        "Total,104 / Bottleneck,33 / Pitch time,52 / Smoothness index,3.2",
        "Summary, / Cycle time:,60 / Balancing efficiency:,87 / Longest task:,33",
        "Machine SMV,92 / Manual SMV,12 / Total,104",
        "Parameter,Value / Cycle time,60 / Operators,2",
    ],
)
def test_a_block_under_named_tasks_is_skipped(read, gap, block):
    assert times(read(lines("task,time", *NAMED, *gap, block))) == TIMES


@pytest.mark.parametrize("last", ["Total,104 / Scrap,3", "Output,3"])
def test_a_doubtful_last_row_is_a_task_with_a_warning(read, last):
    problem = read(lines("task,time", *NAMED, last))
    assert times(problem) == [*TIMES, 3]
    assert "may be a summary" in warned(problem)


@pytest.mark.parametrize("name", ["Total check", "Sum up", "CT scan", "Idle", "Machine"])
def test_a_task_named_like_a_total_may_add_up_two_others(read, name):
    expected = [14, 9, 23, 21, 33, 27]
    assert times(read(lines(HEADER, *TASKS[:2], f"7,{name},23,", *TASKS[2:]))) == expected
    assert times(read(lines("task,time", *NAMED[:2], f"{name},23", *NAMED[2:]))) == expected


@pytest.mark.parametrize(
    "text",
    [
        "task,time / Seat,5 / Feet,5 / Lead,10 / Glue,4 / Pack,6 / Wrap,10",
        "task,time / 1,5 / 1a,5 / 2,7 / 2a,7 / 3,4",
        "task,name,time / 1,Seat,5 / 2,,5 / 3,Lead,10 / 4,,10 / 5,Pack,6",
        "task,time,comment / A,14, / B,9, / C,23,total of two bolts / D,33,",
        "task,time,comment / 1,14, / 2,9, / 3,21, / QC,27,average",
        "task,time / CP,14 / CR,9 / CS,21 / CT,27",
        "task,time / Fit bolt 1,14 / Fit bolt 2,9 / Fit bolt 3,21 / Test,33 / Pack,27",
        "task,time / Unload,5 / Fit,2 / Balance,1 / Manual,6 / Wait,8",
        "task,time / Load,1 / Sum up,9 / Manual,2 / Seat,3 / Balance,6",
    ],
)
def test_ordinary_tables_keep_every_row(read, text):
    assert len(read(text).tasks) == text.count(" / ")


def test_a_total_vouches_for_the_rows_that_it_counts(read):
    problem = read("task,time / Seat,9 / Manual,6 / Machine,3 / Pack,8 / Total,26")
    assert times(problem) == [9, 6, 3, 8]


def test_a_second_table_needs_ids_of_its_own(read):
    table = "task,time / 1,14 / 2,9 /  / Lamp / task,time / {},21 / {},33"
    with pytest.raises(InputError, match=r"^Row 6 starts a second table"):
        read(table.format(1, 2))
    assert times(read(table.format(3, 4))) == TIMES[:4]


def test_a_link_to_a_task_does_not_name_the_total_that_shares_its_word(read):
    problem = read("task,time,pred / Total check,10, / Seat,13,Total check / Pack,5, / Total,28,")
    assert times(problem) == [10, 13, 5]


def test_settings_may_be_as_many_as_the_numbered_tasks(read):
    settings = ",Target per hour,55 / ,Takt time,60 / ,Working hours,8"
    assert times(read(lines("No,Operation,SMV", *SEWN[:3], settings))) == TIMES[:3]


def test_doubtful_rows_above_a_setting_get_a_warning(read):
    problem = read(lines("task,time", *NAMED, "Pitch time,31", "Working hours,8", "Takt time,60"))
    assert "may be a summary, but were read as tasks: rows 7-8" in warned(problem)


def test_a_number_in_a_linked_name_does_not_keep_the_column_numbers(read):
    assert times(read("task,time,pred / 1,2,3 / Fit bolt 1,9, / Oil,4,Fit bolt 1")) == [9, 4]
