"""What the first page and the station sheets say. `test_browser` holds how they look."""

import re
from itertools import pairwise

import pytest
from ergobalance import (
    InputError,
    Problem,
    Task,
    apply_demand,
    check,
    compare,
    save_report,
    save_station_sheets,
    solve,
)
from ergobalance.report.colours import COLOURS, INKS
from matplotlib.colors import to_rgb
from support.pages import Page
from support.paths import EXAMPLES
from support.printed_lines import LINES, example

LOPSIDED = (
    "task,name,time_s,category,predecessors,station / a,Reach,5,4,,1 / b,Lift,40,3,,1 / "
    "c,Scan,10,1,b,2"
)


@pytest.fixture
def text_of(tmp_path):
    def text_of(result, save=save_report):
        save(result, tmp_path / "out.html")
        return Page((tmp_path / "out.html").read_text("utf-8").partition("<body>")[2]).text

    return text_of


def test_the_page_leads_with_the_decision_and_ends_with_the_solver(read, text_of):
    text = text_of(solve(read(LOPSIDED), cycle_time=60))
    parts = [
        "After the change, station 2 is worst off, with a task at L4",
        "Today it is station 1, with a task at L4",
        "does not rule out harm",
        "Who is worst off",
        "1 e-s is 1 s of work at category 1",
        "Station 2's worst task gets worse, from L1 to L4: task a Reach.",
        "What has to move",
        "Task a Reach (1 → 2)",
        "What no balancing can fix",
        "a Reach L4",
        "b Lift L3",
        "The solver's details",
        "Lower bound 120",
        "seed=0",
    ]
    assert re.search(".*".join(map(re.escape, parts)), text), text
    assert not re.search("objective|bound|proved|seed", text.partition("a Reach L4")[0])


def test_todays_worst_off_may_be_so_by_another_measure(text_of):
    text = text_of(LINES["indices"]())
    assert re.search(
        r"is worst off, with [^.]*\.\d[^.]*\(L2\)\. Today it is station 2, with OCRA index 3.6",
        text,
    )


def test_a_station_that_gets_worse_is_named_in_the_terminal_too(read, run):
    read(LOPSIDED)
    assert "Station 2's worst task gets worse, from L1 to L4" in run("solve", "line.csv").stdout


def test_a_floor_is_claimed_only_where_it_holds_for_any_moves(text_of):
    gearbox, floor = example("gearbox-line").with_limits(cycle_time=60), "no line brings every"
    assert f"{floor} station's lifting index below L2" in text_of(solve(gearbox, iterations=20))
    tasks = [
        Task(at, 10, categories={"x": 3 - at // 2 * 2}, station=1 + at // 2) for at in range(4)
    ]
    stuck = solve(Problem(tasks, cycle_time=20), max_moves=0)
    assert (stuck.level, stuck.status) == ("L3", "optimal")
    assert f"{floor} station's average for x below L2" in text_of(stuck)


def test_a_sheet_has_the_work_in_order_and_what_changed(read, text_of):
    table = LOPSIDED.replace("station /", "station,equipment /").replace(",,1 / b", ",,1,hoist / b")
    first, second = text_of(solve(read(table), cycle_time=60), save_station_sheets).split(
        "Station 2 "
    )
    assert "No longer here: a Reach (to station 2)" in first
    assert "The work changes from 45 s to 40 s" in first
    assert "1 a Reach 0 5 hoist L4 NEW, from station 1 2 c Scan 5 10 L1" in second
    assert "Equipment that was not needed here: hoist" in second
    assert "does not rule out harm" in first


@pytest.mark.parametrize("name", ["indices", "u", "two-sided", "parallel"])
def test_each_sheet_has_its_own_tasks_and_indices(text_of, name):
    result = LINES[name]()
    sheets = re.split(r"sheet \d+ of \d+", text_of(result, save_station_sheets))[1:]
    for station, sheet in zip(result.stations, sheets, strict=True):
        names = [result.problem.exact.by_id[task].name for task in station.tasks]
        assert re.search(".*".join(map(re.escape, names)), sheet)
        indices = [index.shown(station.indices[index.factor]) for index in result.problem.indices]
        for words in *indices, *station.equipment, *station.legs.values():
            assert words in sheet
        assert ("take units in turn" in sheet) == (station.operators > 1)


def test_a_task_without_a_station_is_no_gain_and_is_new_where_it_goes(read, text_of):
    whole, partial = read(LOPSIDED), read(LOPSIDED.replace("4,,1", "4,,"))
    text = text_of(compare(whole, partial))
    assert "This line has no station for task a" in text
    assert "better" not in text
    result = solve(partial, cycle_time=60)
    assert "in no station, a goes to station 2" in text_of(result)
    assert re.search("a Reach 0 5 L4 NEW .* New here: 1 task", text_of(result, save_station_sheets))


def test_the_first_page_tells_of_other_limits_and_of_long_products(text_of):
    gearbox = example("gearbox-line").with_limits(cycle_time=60)
    first = text_of(compare(gearbox, gearbox.with_limits(shift=4))).partition("Who is worst")[0]
    assert "shift is 8 before and 4 after" in first
    mixed = solve(
        apply_demand(example("mixed-models"), {"City": 200, "Cargo": 70}),
        stations=3,
        cycle_time=180,
    )
    assert "Some take longer than the cycle" in text_of(mixed).partition("Who is worst")[0]
    assert re.search(
        r"For City For Cargo .* cargo box [\d.]+ 24.63 0 95", text_of(mixed, save_station_sheets)
    )


def test_every_sheet_of_a_broken_line_says_so(read, text_of):
    result = check(read(LOPSIDED), cycle_time=20)
    assert text_of(result, save_station_sheets).count("Do not use this sheet") == 2


def test_sheets_are_refused_before_the_search_or_left_out(run, tmp_path):
    solve_pump = "solve", EXAMPLES / "pump-line.csv"
    assert "must end in .html" in run(*solve_pump, "--station-sheets=s.pdf").stderr
    assert "is both" in run(*solve_pump, "--station-sheets=s.html", "--output=s.html").stderr
    assert run(*solve_pump, "--cycle=5", "--station-sheets=s.html").returncode == 3
    assert not list(tmp_path.iterdir())
    with pytest.raises(InputError, match="no line"):
        save_station_sheets(solve(example("pump-line"), cycle_time=5), tmp_path / "s.html")


def test_the_levels_differ_in_lightness_alone():
    def luminance(colour):
        red, green, blue = (each**2.2 for each in to_rgb(colour))
        return 0.05 + 0.2126 * red + 0.7152 * green + 0.0722 * blue

    assert all(light > 1.4 * dark for light, dark in pairwise(map(luminance, COLOURS.values())))
    for level, colour in COLOURS.items():
        dark, light = sorted(map(luminance, (colour, INKS[level])))
        assert light > 4.5 * dark
