"""What the station sheets say. `test_browser` holds how they look."""

import re

import pytest
from ergobalance import InputError, check, compare, save_station_sheets, solve
from support.mixed_lines import by_hand, cab
from support.paths import EXAMPLES
from support.printed_lines import LINES, LOPSIDED, example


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


def test_a_sheet_without_room_for_each_product_still_says_which_need_a_task(text_of):
    text = text_of(check(cab()), save_station_sheets)
    for row in "liner [^A]* All L4", "hatch [^A]* Only Forest, Premium L3", "All but Basic L2":
        assert re.search(row, text)


def test_a_sheet_has_its_window_and_the_units_that_need_relief(text_of):
    text = text_of(check(by_hand()), save_station_sheets)
    assert re.search("Window 16 s Overload 6 s a day .* for units 2, 3 .* Window 15 s", text)
    assert "For A For B" in text
