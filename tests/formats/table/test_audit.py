"""Tables that look like something else: each is read rightly, with a warning, or is refused."""

import json
import re
import shlex
from itertools import accumulate

import pytest
from click.testing import CliRunner
from ergobalance import InputError, read_problem, solve
from ergobalance.cli import app
from support.paths import SAMPLES, TABLES

# One line, which has 8 tasks, a total time of 299 and 9 links.
IDS = range(1, 9)
TIMES = [36, 33, 26, 22, 57, 48, 30, 47]
NAMES = "Unpack shell,Seat gasket,Mount heater,Wire switch,Close base,Clip lid,Boil test,Box kettle"
NAMES = NAMES.split(",")
LINKS = ["", "1", "1", "2", "3 4", "3", "5 6", "7"]
ROW = ",".join(map(str, TIMES))
OFFER = re.compile(r"(\d+) tasks?, total time ([\d.]+)\D*, (\d+) links?[^:\n]*: (--.*)")


def table(header, *columns, mark=",", under=""):
    rows = (mark.join(map(str, row)) for row in zip(*columns, strict=True))
    return "\n".join([header, *rows, under])


def plus(amount):
    return [time + amount for time in TIMES]


def scaled(factor):
    return [round(time * factor, 2) for time in TIMES]


def coded(pattern, texts):
    return [" ".join(map(pattern.format, str(text).split())) for text in texts]


def under_stations(count, empty=""):
    return [
        [time if at * count // 8 == station else empty for at, time in enumerate(TIMES)]
        for station in range(count)
    ]


@pytest.fixture
def inspected(tmp_path):
    """The tasks, total time and links, or `None` for a refusal; and what was told."""

    def inspected(text, flags=""):
        (tmp_path / "line.csv").write_text(text, "utf-8")
        arguments = ["inspect", str(tmp_path / "line.csv"), *shlex.split(flags), "--json"]
        done = CliRunner().invoke(app, arguments)
        if isinstance(done.exception, InputError):
            return None, str(done.exception)
        found = json.loads(done.stdout)
        reading = found["tasks"], round(found["total_time"], 3), found["arcs"]
        return reading, "\n".join(found["warnings"])

    return inspected


@pytest.fixture
def offered(inspected):
    """The readings that a message offers. The flags of each must give what it shows."""

    def offered(text, message):
        offers = OFFER.findall(message)
        shown = [(int(tasks), float(time), int(links)) for tasks, time, links, _ in offers]
        assert [inspected(text, flags)[0] for *_, flags in offers] == shown
        return shown

    return offered


PLAIN = {
    "an odd first id": ("Op,Time\nPREP/X,36\n1,33\n2,26\n3,22", (4, 117, 0)),
    "words after codes": ("Code,Jig,Time\nA-01,m,36\nA-02,m,33\nTrim,m,30\nPack,m,47", (4, 146, 0)),
    "gaps between sections": (
        "Element,Time\nUnpack,36\nSeat,33\n\nMount,26\nWire,22\n\nClose,57\nClip,48",
        (6, 222, 0),
    ),
    "totals that agree": (
        table("Task,Time", IDS, TIMES, under="Total,299\nTotal (min),4.98\nTotal tasks,8"),
        (8, 299, 0),
    ),
    "a running total": (
        table("Task,Time,So far", IDS, TIMES, [36, 69, 95, 117, 174, 222, 252, 299]),
        (8, 299, 0),
    ),
    "readings beside their average": (
        table("Element,r1,r2,Time", NAMES, plus(-1), plus(1), TIMES),
        (8, 299, 0),
    ),
    "a frequency of one": (table("Task,Time,Frequency", IDS, TIMES, [1] * 8), (8, 299, 0)),
    "a count that agrees": ("Number of tasks,8\n" + table("Task,Time", IDS, TIMES), (8, 299, 0)),
    "times in falling order": (table("Task,Time", IDS, sorted(TIMES)[::-1]), (8, 299, 0)),
    "ids in steps": ("Tasks,Time\n10,3\n20,4\n40,9", (3, 16, 0)),
    "a cell of two lines": ('Task,Name,Time\n1,"Unpack,\nlift, 2 hands",36\n2,Seat,33', (2, 69, 0)),
    "a list of two lines": ('Task,Time,Pred\n1,3,\n2,4,\n3,5,\n4,6,"1\n,2,3"', (4, 18, 3)),
    "each row in quotes": ('"Task,Time,Pred"\n"1,36,"\n"2,33,1"\n"3,26,""1,2"""', (3, 95, 3)),
    "emphasis": (
        "| Task | Time | Pred |\n|:--|--:|---|\n| `A` | *36* | |\n| B_x_y | __33__ | **A** |",
        (2, 69, 1),
    ),
    "tasks across, one of them called T": (
        f"Task,P,Q,R,S,T,U,V,W\nmin,{ROW}\nPredecessors,,P,P,Q,R S,R,T U,V",
        (8, 299, 9),
    ),
    "ids under a header that can mean a station": (
        table(
            "Description,Workstation,Precedence,Time",
            *(NAMES, coded("W{}", IDS), coded("W{}", LINKS), TIMES),
        ),
        (8, 299, 9),
    ),
}


@pytest.mark.parametrize(("text", "expected"), PLAIN.values(), ids=PLAIN)
def test_a_table_that_accounts_for_its_numbers_raises_no_doubt(inspected, text, expected):
    reading, told = inspected(text)
    assert reading == expected
    assert not re.search(
        "were not used|was ignored|gives a total|this gives|have a time|Check", told
    )


# Each has a warning, with these words, that offers these readings. Else it is the plain line.
DOUBTED = {
    "unknown numbers": (table("Task,Stopwatch,SMV", IDS, plus(9), TIMES), "'Stopwatch'", []),
    "a rival time": (
        table("Task,Cycle time,Duration", IDS, plus(9), TIMES),
        "'Cycle time' holds times too",
        [(8, 371, 0)],
    ),
    "a pace": (table("Operation,Time,Activity", NAMES, TIMES, [1, 0.85] * 4), "'Activity'", []),
    "rows without ids under a gap": (
        table("No,Element,Time", IDS, NAMES, TIMES, under="\n,Mount heater,9\n,,4"),
        "row 11 (Mount heater: 9), row 12 (4)",
        [],
    ),
    "products": (
        table("Task,Time sedan,Time wagon", IDS, TIMES, TIMES[::-1]),
        "'Time wagon' was taken for time_wagon",
        [],
    ),
    "a frequency as a fraction": (
        table("Task,Time,Occ./cycle", IDS, TIMES, [1, 1, 1, 1, 2, "1/4", 1, 1]),
        "'Occ./cycle' was ignored, so each time counts once",
        [(8, 299 + 57 - 36, 0)],
    ),
    "a frequency in words": (
        table("Task,Time,Frequency", IDS, TIMES, ["every unit", "1 in 5"] * 4),
        "'Frequency' was ignored",
        [],
    ),
    "a frequency under an unknown header": (
        table("Task,Time,Per unit", IDS, TIMES, ["x1", "x2"] * 4),
        "'Per unit'",
        [],
    ),
    "a total above": ("Total time (s),222\n\n" + table("Task,Time", IDS, TIMES), "of 222", []),
    "a total beside": (
        table("Task,Time,,,", IDS, TIMES, ["", ",Total time,222", *[""] * 6]),
        "E3 gives a total of 222, but the times that were read add up to 299",
        [],
    ),
    "a total in its label": (table("Task,Time", IDS, TIMES, under="Total: 222 min"), "of 222", []),
    "a total with a longer label": (
        table("Task,Time", IDS, TIMES, under="Total assembly time,222"),
        "of 222",
        [],
    ),
    "a count above": ("Number of tasks,10\n" + table("Task,Time", IDS, TIMES), "gives 10 as", []),
    "a count under": (table("Task,Time", IDS, TIMES, under="Total tasks: 9"), "gives 9 as", []),
    "a factor in the unit": (table("Task,Time (x10 s)", IDS, TIMES), "read as plain s", []),
    "minutes.seconds": (table("Task,Time (min.sec)", IDS, TIMES), "write 1:30", []),
    "links under an unknown header": (
        table("Job card,Waits on,Time", coded("J{}0", IDS), coded("J{}0", LINKS), TIMES),
        "If 'Waits on' holds the links",
        [(8, 299, 9)],
    ),
    "stations under an unknown header": (
        table("Task,Time,Cell", IDS, TIMES, coded("OP{}0", "11122233")),
        "'Cell' seems to name stations",
        [(8, 299, 0)],
    ),
    "a second column of stations": (
        table(
            "Task,Time,Station,Only in", IDS, TIMES, coded("OP{}0", "11122233"), ["OP10", *[""] * 7]
        ),
        '--column fixed_station="Only in"',
        [(8, 299, 0)],
    ),
    "a rule between tasks": (
        table("Task,Time,Predecessors,Keep with", "ABCDEFGH", TIMES, [""] * 8, [*[""] * 7, "B"]),
        "'Keep with' names other tasks",
        [],
    ),
}


@pytest.mark.parametrize(("text", "words", "others"), DOUBTED.values(), ids=DOUBTED)
def test_what_is_left_out_is_named(inspected, offered, text, words, others):
    reading, told = inspected(text)
    assert reading == (8, 299, 0)
    assert words in told
    assert offered(text, told) == others


@pytest.mark.parametrize(
    ("text", "words", "others"),
    [
        (table("Element,Time", NAMES, TIMES, under="Razem,305"), "nearly the sum", [(8, 299, 0)]),
        (table("Element,Time", NAMES, TIMES, under="Rerata,37.38"), "the mean", [(8, 299, 0)]),
        (table("Element,Time", NAMES, accumulate(TIMES)), "as a running total does", []),
        ("Task,Time (s)\n1,36\n2,33\n\nTask,Time (min)\n3,2\n4,1", "B5 says 'Time (min)'", []),
        ('Station,Tasks,Time\n1,"1,2,3",95\n2,"4, 5",79\n3,6,48', "tasks of a station", []),
        ("Station,Tasks,Time\n1,A B C,95\n2,D E,79", "tasks of a station", []),
    ],
)
def test_a_figure_that_may_be_no_tasks_time_is_named(inspected, offered, text, words, others):
    told = inspected(text)[1]
    assert words in told
    assert offered(text, told) == others


@pytest.mark.parametrize("unit", ["1/100 min", "0,01 min", "min/100"])
def test_hundredths_of_a_minute_are_not_minutes(read, unit):
    assert read(f"Task;Time ({unit}) / A;36 / B;33").time_unit == "cmin"


def test_tasks_that_go_on_in_another_sheet_are_named(workbook):
    first = [["Task", "Time"], ["OP10", 36], ["OP20", 33]]

    def told(*ids):
        path = workbook({"Page 1": first, "Page 2": [[each, 20] for each in ids]})
        return " ".join(read_problem(path).warnings)

    assert "The sheet 'Page 2' goes on with the task OP30" in told("OP30", "OP40")
    assert "Page 2" not in told("OP10", "OP20")


def test_a_row_without_an_id_is_not_taken_for_a_spilled_list(inspected):
    told = inspected("Task,Time,Predecessors\n1,36,\n2,33,1\n,,1\n4,22,2")[1]
    assert "cell A4 (Task): the task has no id" in told


def test_a_huge_table_is_not_read_again_for_a_warning(inspected):
    ids = range(1, 5002)
    reading, told = inspected(table("Task,Time,Qty", ids, [3] * 5001, [1 + it % 2 for it in ids]))
    assert reading == (5001, 15003, 0)
    assert "'Qty' was ignored, so each time counts once. If a task is not done once" in told


# Each is refused with these words, and these are among the readings that it offers.
REFUSED = {
    "a last id unlike the others": (
        table("Op,Time", [*IDS[:7], "Rework"], TIMES),
        "Rework: 47",
        [(8, 299, 0), (7, 252, 0)],
    ),
    "elements that are timed again": (
        table("Element,Time", NAMES, TIMES, under="\nMount heater,9\nWire switch,6"),
        "rows 11-12",
        [(8, 299, 0), (10, 314, 0)],
    ),
    "working under a study": (
        table("Element,r1,r2,Time", NAMES, plus(-1), plus(1), TIMES, under="\nretest,,,9"),
        "row 11",
        [(8, 299, 0), (9, 308, 0)],
    ),
    "stages by their words": (
        table("Tarea;Tiempo observado;Tiempo normal", IDS, TIMES, plus(5), mark=";"),
        "stages of one time",
        [(8, 299, 0), (8, 339, 0)],
    ),
    "stages by their ratio": (
        table("Task,Time nett,Time gros", IDS, TIMES, scaled(1.15)),
        "stages of one time",
        [(8, 299, 0), (8, 343.85, 0)],
    ),
    "before and after": (
        table("Task,Time (before),Time (after)", IDS, TIMES, [*TIMES[:7], 40]),
        "stages of one time",
        [(8, 299, 0), (8, 292, 0)],
    ),
    "minutes and seconds": (table("Task,min,sec", IDS, [0, 1] * 4, TIMES), "'sec'", [(8, 539, 0)]),
    "lists that spill into the next column": (
        "Task,Time,Predecessors,Owner\nA,36,\nB,33,A\nC,26,A\nD,22,B,C",
        "task C stands under 'Owner'",
        [(4, 117, 4), (4, 117, 3)],
    ),
    "lists that spill into the stations": (
        "Task,Time,Predecessors,Station\n1,36,\n2,33,1\n3,26,1\n4,22,2,3",
        "task 3 stands under 'Station'",
        [(4, 117, 4), (4, 117, 3)],
    ),
    "a quote that swallows a row": (
        'Task,Description,Time\n1,Unpack,36\n2,"Seat 3 gasket,33\n3,Mount 2",26\n4,Wire,22',
        "Row 3 has a quote that is not closed",
        [],
    ),
    "a solver's results": (
        "Instance,m,UB,LB,CPU time (s)\nBUXEY,7,47,47,0.1\nSAWYER,8,41,41,0.3\nLUTZ,9,50,49,3.1",
        "those of results",
        [(3, 3.5, 0)],
    ),
    "a solver's log": (
        "Iteration,Fitness,Time\n1,100,0.5\n2,90,0.6\n3,85,0.7",
        "those of results",
        [(3, 1.8, 0)],
    ),
    "the sizes of problems": (
        "Problem,Tasks,Stations,Time\nP1,20,4,0.3\nP2,50,7,1.4\nP3,100,12,9.2",
        "those of results",
        [(3, 10.9, 0)],
    ),
    "a rate": ("Operation,Pcs/hr\nUnpack,100\nSeat,109\nMount,138", "No time column", []),
    "two halves side by side": (
        table("Task,Time,,", IDS[:4], TIMES[:4], IDS[4:], TIMES[4:]),
        "cell C2 goes on with the task 5",
        [(4, 117, 0)],
    ),
    "two halves, as a data frame heads them": (
        table("Task,Time,Task.1,Time.1", "ABCD", TIMES[:4], "EFGH", TIMES[4:]),
        "goes on with the task E",
        [(4, 117, 0)],
    ),
    "no header": ("1 36 0\n2 33 1\n3 26 1\n4 22 2", "no header row", [(4, 117, 3)]),
    "links to the codes of another column": (
        table("Task,Order,Waits on,Time", IDS, coded("5{}0", IDS), coded("5{}0", LINKS), TIMES),
        "'Waits on' names the 'Order' of other rows",
        [(8, 299, 9), (8, 299, 0)],
    ),
    "numbered readings": (
        table("Element,Obs 1,Obs 2,Obs 3,Rating %", NAMES, plus(-3), plus(1), plus(2), plus(70)),
        'time="average(Obs 1,Obs 2,Obs 3)"',
        [(8, 299, 0)],
    ),
    "readings by day": (
        table("Element,Mon,Tue,Wed", NAMES, plus(-3), plus(1), plus(2)),
        'time="average(Mon,Tue,Wed)"',
        [(8, 299, 0), (8, 315, 0)],
    ),
    "across, in another language": (
        f"Czynnosc,A,B,C,D,E,F,G,H\nCzas,{ROW}",
        "--transpose",
        [(8, 299, 0)],
    ),
    "across, under numbers": (f"j,1,2,3,4,5,6,7,8\ntj,{ROW}", "--transpose", [(8, 299, 0)]),
    "across, without labels": (f"A,B,C,D,E,F,G,H\n{ROW}", "--header-row 0", [(8, 299, 0)]),
    "across, with a task called T": (
        f"Krok,M,N,O,P,Q,R,S,T\nCzas,{ROW}",
        "--no-transpose",
        [(8, 299, 0), (1, 47, 0)],
    ),
    "a yamazumi": (
        table("Task,WS1,WS2,WS3,WS4", NAMES, *under_stations(4)),
        "heading(WS1,WS2,WS3,WS4)",
        [(8, 299, 0)],
    ),
    "a yamazumi with zeros and totals": (
        table("Task,Press,Wiring", NAMES, *under_stations(2, 0), under="Total,117,182"),
        "heading(Press,Wiring)",
        [(8, 299, 0)],
    ),
    "blocks under one another": ("Tasks\nA\nB\nTimes\n3\n4\nPredecessors\n-\nA", "task table", []),
}


@pytest.mark.parametrize(("text", "words", "readings"), REFUSED.values(), ids=REFUSED)
def test_a_refusal_offers_flags_that_work(inspected, offered, text, words, readings):
    reading, told = inspected(text)
    assert reading is None
    assert words in told
    found = offered(text, told)
    assert set(readings) <= set(found)
    assert bool(found) == bool(readings)


def test_a_rule_under_an_unknown_header_is_not_dropped_in_silence():
    path = TABLES / "stations" / "fixed-at.csv"
    (warning,) = (each for each in read_problem(path).warnings if "'Fixed at'" in each)
    assert warning.endswith('--column fixed_station="Fixed at"')
    # Without the rule, the two risky tasks are parted.
    assert solve(read_problem(path), stations=2, cycle_time=55).objective == 110
    fixed = read_problem(path, columns={"fixed_station": "Fixed at"})
    assert solve(fixed, stations=2, cycle_time=55).objective == 150


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ((TABLES / "times" / "noise-is-no-time.csv").read_text(), [(2, 50, 1)]),
        (
            "Task,Schall [dB],Gewicht kg,Zeitbedarf TG,Lohn (€)\nA,82,3,30,2\nB,76,4,20,3",
            [(2, 50, 0)],
        ),
        ("Task,Noise dB(A),Predecessors\nA,82,\nB,76,A", []),
    ],
)
def test_noise_is_never_offered_as_a_time(inspected, offered, text, expected):
    reading, told = inspected(text)
    assert (reading, offered(text, told)) == (None, expected)
    assert not re.search('="?(Noise|Schall)', told)


NUMBERED = table("Task,Time", IDS, TIMES, under="Total,299")


@pytest.mark.parametrize(
    ("text", "flags", "expected"),
    [
        (NUMBERED, "--rows 2-4", (3, 95, 0)),
        (NUMBERED, "--rows 2,4:5,9", (4, 131, 0)),
        (NUMBERED, "--rows 9-", (2, 346, 0)),
        (NUMBERED, "--rows 1-9", (8, 299, 0)),
        ("Task,Time\nOld,1\n\nStep,Time,Pred\nA,3,\nB,4,A", "--header-row 4", (2, 7, 1)),
        ("Task,5\nB,4", "--header-row 0 --column task=A --column time=B", (2, 9, 0)),
        ("Task,A,B\nTime,3,4\nPredecessors,,A", "--transpose", (2, 7, 1)),
        (f"Task,A,B,C,D,E,F,G,H\nTime,{ROW}", "--transpose --rows 2-3", (2, 69, 0)),
        ("Task,Time\nA,3\nB,4", "--no-transpose", (2, 7, 0)),
        ("Task~Time~Pred\nA~3,5~\nB~4~A", "--separator '~'", (2, 7.5, 1)),
        ("Task Time Pred\nA 3,5\nB 4 A", "--separator space", (2, 7.5, 1)),
        ("Task\tTime\nA, B\t3\nC; D\t4", "--separator tab", (2, 7, 0)),
    ],
)
def test_flags_settle_the_shape(inspected, text, flags, expected):
    assert inspected(text, flags)[0] == expected


def test_rows_that_a_flag_leaves_out_are_named(inspected):
    told = inspected(NUMBERED, "--rows 2-8")[1]
    assert "row 9 (8: 47)" in told
    assert "a total of 299, but the times that were read add up to 252" in told


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--rows 9-2", "--rows takes row numbers"),
        ("--rows 0-3", "--rows takes row numbers"),
        ("--rows A2:B9", "--rows takes row numbers"),
        ("--rows 40-50", "--rows names no row of the table, which has rows 2-10"),
        ("--header-row 40", "Row 40"),
        ("--separator pipe", "--separator takes one mark, or tab, space"),
    ],
)
def test_a_flag_that_does_not_fit_is_refused(inspected, flags, cause):
    reading, told = inspected(NUMBERED, flags)
    assert reading is None
    assert cause in told


def test_no_transpose_is_not_overruled(inspected):
    text = f"Task,A,B,C,D,E,F,G,H\nTime,{ROW}"
    assert inspected(text)[0] == (8, 299, 0)
    assert inspected(text, "--no-transpose")[0] is None


def test_the_flags_for_a_table_are_refused_for_other_files(workbook):
    with pytest.raises(InputError, match="--separator applies only to a text file"):
        read_problem(workbook({"Line": [["Task", "Time"], ["A", 3]]}), separator=";")
    with pytest.raises(InputError, match="--rows does not apply to a JSON file"):
        read_problem(SAMPLES / "problem-1.json", rows="2-3")


@pytest.mark.parametrize(
    ("text", "flags", "words"),
    [
        ("Task,Time,Unit\nA,10,s\nB,2,m\nC,5,s", "", "'Unit' holds units of time"),
        ("Task,Time\nA,10\nB,40\nC,35\nTotal,85", "--rows 2-", "makes tasks of row 5"),
        ("Task,Time,Station\nA,10,1\nB,40,1\nC,20,2\nD,25,2\nTotal,45,", "", "add up to 95"),
        ("Task,Time (s)\nA,10\nB,40\nC,20\nD,75\nTotal,2", "", "add up to 145"),
        (
            "Task,time_s,Frequency,ocra_actions\nA,10,4,3\nB,9,1,3",
            "--column time=product(B,C)",
            "'ocra_actions' was taken as it stands",
        ),
    ],
)
def test_a_figure_that_may_change_the_line_is_named(inspected, text, flags, words):
    assert words in inspected(text, flags)[1]


@pytest.mark.parametrize("shares", [(100, 50, 10), (1, 0.5, 0.1), ("100%", "50%", "10%")])
def test_a_frequency_in_percent_is_a_share(inspected, offered, shares):
    text = table("Task,Time (s),Frequency (%)", "ABC", (10, 40, 20), shares)
    assert offered(text, inspected(text)[1]) == [(3, 32, 0)]


def test_links_that_name_later_rows_are_offered_as_successors(inspected):
    reading, told = inspected("a1,36,a2\na2,33,a3\na3,26,a4\na4,22,")
    assert reading is None
    assert "--column successors=C" in told
