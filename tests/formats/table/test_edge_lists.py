"""Links that are given apart from the tasks."""

import pytest
from ergobalance import InputError, read_problem

TASKS = [
    ["Task", "Description", "Time"],
    [1, "Seat", 4],
    [2, "Fit", 5],
    [3, "Clip", 7],
    [4, "Pack", 6],
]
PAIRS = [(1, 2), (1, 3), (3, 4)]
ARCS = [(0, 1), (0, 2), (2, 3)]


@pytest.fixture
def linked(read, tmp_path):
    def linked(links, table="task,time / 1,4 / 2,5 / 3,7 / 4,6"):
        (tmp_path / "links.csv").write_text(links.replace(" / ", "\n"), encoding="utf-8")
        return read(table, precedence=tmp_path / "links.csv")

    return linked


@pytest.mark.parametrize(
    "header",
    [
        "From task,To task",
        "From node,To node",
        "Source op id,Target op id",
        "Preceding task,Following task",
        "Predecessor activity,Successor activity",
        "Parent,Child",
        "紧前工序,紧后工序",
        "Alpha,Beta",
        "Links of the fan /  / i,j",
    ],
)
def test_headers(linked, header):
    assert linked(f"{header} / 1,2 / 1,3 / 3,4").exact.arcs == ARCS


def test_the_headers_set_the_direction(linked):
    assert linked("To node,From node / 2,1 / 3,1 / 4,3").exact.arcs == ARCS


@pytest.mark.parametrize(
    "pair", ["{};{}", "{},{}", "{} -> {}", "{}→{}", "({}, {})", "{}-{}", "{} {}"]
)
@pytest.mark.parametrize("header", [[], [["Precedence relations"]]])
def test_both_ids_in_one_cell(workbook, linked, pair, header):
    cells = [*header, *([pair.format(*each)] for each in PAIRS)]
    assert read_problem(workbook({"Line": TASKS, "Links": cells})).exact.arcs == ARCS
    assert linked(" / ".join(cell for (cell,) in cells)).exact.arcs == ARCS


@pytest.mark.parametrize(
    "matrix",
    [
        "from \\ to,1,2,3,4 / 1,0,1,1,0 / 2,0,0,0,0 / 3,0,0,0,1 / 4,0,0,0,0",
        "task \\ predecessor,1,2,3,4 / 1,,,, / 2,x,,, / 3,x,,, / 4,,,x,",
        ",1,2,3,4 / 1,-,1,1, / 2,,-,, / 3,,,-,1 / 4,,,,-",
        "Task,1,2,3,4 / 1,0,0,0,0 / 2,1,0,0,0 / 3,1,0,0,0 / 4,0,0,1,0",
        "Matrix / ,1,2,3,4,Total / 1,0,1,1,0,2 / 2,0,0,0,0,0 / 3,0,0,0,1,1 / 4,0,0,0,0,0",
        ",1,2,3,4 /  / 1,0,1,1,0 / 2,0,0,0,0 /  / 3,0,0,0,1 / 4,0,0,0,0",
        "0 1 1 0 / 0 0 0 0 / 0 0 0 1 / 0 0 0 0",
    ],
)
def test_a_matrix(linked, matrix):
    assert linked(matrix).exact.arcs == ARCS


def test_a_matrix_of_unclear_direction_is_refused_and_the_fix_works(linked):
    matrix = ",1,2,3,4 / 1,,1,, / 2,,,, / 3,,,, / 4,,,1,"
    with pytest.raises(InputError, match=r"write from \\ to in the corner"):
        linked(matrix)
    assert linked("from \\ to" + matrix).exact.arcs == [(0, 1), (3, 2)]


@pytest.mark.parametrize("first", [0, 1, 2])
def test_links_by_row_number(linked, first):
    pairs = " / ".join(f"{a + first},{b + first}" for a, b in ARCS)
    assert linked(pairs, "name,time / Seat,4 / Fit,5 / Clip,7 / Pack,6").exact.arcs == ARCS


@pytest.mark.parametrize(
    ("links", "cause"),
    [
        ("from,to", "gives no link"),
        ("from,to / -,-", "gives no link"),
        ("Task,Before / 1,2", "which task comes first"),
        ("Notes", "holds no link"),
        ("from,to / A,B / B,C / C,D", "joins two tasks"),
        ("from,to / 1,2 / 3,#REF!", "B3.*#REF!"),
        (",1,2,3 / 1,0,1,? / 2,0,0,0 / 3,0,0,0", "cell D2: a cell of a matrix"),
        ("1,2 / 1,3 / 2,4 / 3,4,1", "row 4 must hold two"),
    ],
)
def test_a_bad_edge_list_gets_one_message(linked, links, cause):
    with pytest.raises(InputError, match=cause) as raised:
        linked(links)
    assert len(raised.value.faults) == 1


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("Heater", [["Task", "Time", "Predecessors"], [1, 8], [2, 9, 1]]),
        ("Heater", [["Task", "Norma", "Predecessors"], [1, 18], [2, 19, 1]]),
        ("Heater", [["Task", "Name", "Predecessors"], [1, "Coil"], [2, "Guard", 1]]),
        ("Changeovers", [["From", "To", "Minutes"], [1, 2, 5]]),
        ("Lamp links", [["from", "to"], [1, 2]]),
    ],
)
def test_another_products_sheet_lends_no_links(workbook, name, rows):
    path = workbook({"Fan": TASKS, "Lamp": TASKS, name: rows})
    assert read_problem(path, sheet="Fan").exact.arcs == []


def test_each_product_gets_its_own_edge_list(workbook):
    lists = {"Lamp links": [["from", "to"], [2, 1]], "Fan links": [["from", "to"], *PAIRS]}
    assert (
        read_problem(workbook({"Fan": TASKS, "Lamp": TASKS, **lists}), sheet="Fan").exact.arcs
        == ARCS
    )


def test_a_sheet_of_the_same_tasks_gives_their_links(workbook):
    rows = [["Task", "Name", "Predecessors"], [2, "Fit", 1], [3, "Clip", 1], [4, "Pack", 3]]
    assert read_problem(workbook({"Times": TASKS, "Order": rows})).exact.arcs == ARCS


def test_half_a_link_gets_a_warning(linked):
    assert "missing in row 3" in linked("from,to / 1,2 / ,3").warnings[0]


def test_links_beside_the_tasks(read):
    assert read("task,time,,from,to / 1,4,,1,2 / 2,5,,1,3 / 3,7,,3,4 / 4,6,,,").exact.arcs == ARCS
    assert read("task,time,start,end / 1,4,0,4 / 2,5,4,9").exact.arcs == []


@pytest.mark.parametrize(
    "links",
    [
        *(f"Task,{each} / 2,1 / 3,1 / 4,3" for each in ("Comes after", "Successor of")),
        *(f"Task,{each} / 1,2 / 1,3 / 3,4" for each in ("Must be done before", "Predecessor of")),
        "Task,Tasks that must precede / 2,1 / 3,1 / 4,3",
        "Task,Successor 1,Successor 2 / 1,2,3 / 3,4,",
        "Task,Successors / 1,2,3 / 3,4",
    ],
)
def test_phrases_and_further_columns(linked, links):
    assert linked(links).exact.arcs == ARCS


def test_a_found_edge_list_can_be_left_out(workbook):
    path = workbook({"Line": TASKS, "Links": [["from", "to"], *PAIRS]})
    assert read_problem(path).warnings[0].endswith("--column predecessors=")
    assert read_problem(path, columns={"predecessors": ""}).exact.arcs == []


def test_a_column_that_names_tasks_is_offered_as_the_links(read):
    assert read("task,time,Pi / 1,4, / 2,5,1").warnings[0].endswith("--column predecessors=Pi")


def test_links_beside_the_table_can_be_turned_off(read):
    table = "task,time,,from,to / 1,4,,1,2 / 2,5,,1,3 / 3,7,,3,4 / 4,6"
    assert sorted(read(table).exact.arcs) == ARCS
    assert not read(table, columns={"predecessors": ""}).exact.arcs


def test_a_sheet_of_shifts_is_no_edge_list(workbook):
    shifts = [["Shift", "Start", "End"], ["Early", 6, 14]]
    assert not read_problem(workbook({"Tasks": TASKS, "Shifts": shifts})).exact.arcs


def test_a_found_list_that_joins_no_tasks_can_be_turned_off(workbook):
    path = workbook({"Tasks": TASKS, "Week": [["From", "To"], ["Mon", "Fri"]]})
    with pytest.raises(InputError, match="--column predecessors="):
        read_problem(path)
    assert not read_problem(path, columns={"predecessors": ""}).exact.arcs


@pytest.mark.parametrize("corner", ["from \\ to", ""])
def test_a_matrix_needs_no_column_for_the_first_task(linked, corner):
    problem = linked(f"{corner},2,3,4 / 1,1,1,0 / 2,0,0,0 / 3,0,0,1 / 4,0,0,0")
    assert sorted(problem.exact.arcs) == ARCS


@pytest.mark.parametrize(("label", "cause"), [("", "B1 is empty"), ("one", "one is not a task")])
def test_a_matrix_loses_no_link_to_a_damaged_id(linked, label, cause):
    with pytest.raises(InputError, match=cause):
        linked(f"to \\ from,{label},2,3,4 / 1,0,0,0,0 / 2,1,0,0,0 / 3,1,0,0,0 / 4,0,0,1,0")
