"""What the station sheets say. `test_browser` holds how they look."""

import re

import pytest
from ergobalance import InputError, Problem, Task, check, compare, save_station_sheets, solve
from support.lifted_lines import busy_line, lift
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
    assert re.search(r"Window 16 s.* Relief Needed for 2 .* 2, 3 \(6 s a day.* Window 15 s", text)
    assert "For A For B" in text


def one_task(exposures, products=(), **fields):
    times = {"product_times": dict.fromkeys(products, 10)}
    task = Task("a", 10, exposures=exposures, station=1, **(times | fields))
    return check(Problem([task], cycle_time=60, time_unit="s"))


@pytest.mark.parametrize(
    ("exposures", "load", "heaviest"),
    [
        (lift(lift_load=12), "12 kg", "12 kg"),
        (lift(lift_load=12, lift_max_load=12), "12 kg", "12 kg"),
        (lift(lift_load=12, lift_max_load=18.5), "12 kg, up to 18.5 kg", "18.5 kg"),
        (lift(lift_load=3, lift_count=4), "3 kg (4 times)", "3 kg"),
        (lift(lift_load=3, lift_count=0.25), "3 kg (lifts per unit: 0.25)", "3 kg"),
        ({"lift_count": 1, "lifting_index": 1, "lift_max_load": 9}, "up to 9 kg", "9 kg"),
        ({"lift_count": 1, "lifting_index": 1}, "weight not known", None),
    ],
)
def test_a_lift_has_its_weight(text_of, exposures, load, heaviest):
    text = text_of(one_task(exposures), save_station_sheets)
    assert f"1 a 0 10 {load} L" in text
    assert f"Heaviest lift {heaviest} Tasks" in text if heaviest else "Heaviest" not in text


@pytest.mark.parametrize(
    ("products", "own", "load"),
    [
        ("AB", {"lift_load_B": 14}, "B: 14 kg A: 6 kg"),
        ("AB", {"lift_load_B": 6}, "6 kg"),
        ("AB", {"noise_db_B": 90}, "6 kg"),
        ("AB", {"lift_count_B": 0}, "A: 6 kg"),
        ("ABC", {"lift_load_A": 9, "lift_load_C": 9}, "A, C: 9 kg B: 6 kg"),
        ("ABCDE", {"lift_load_C": 2}, "C: 2 kg Other products: 6 kg"),
        ("ABCDEF", {"lift_load_C": 2, "lift_count_F": 0}, "A, B, D, E: 6 kg C: 2 kg"),
    ],
)
def test_a_weight_is_by_product_only_where_that_differs(text_of, products, own, load):
    text = text_of(one_task(lift(lift_load=6, **own), products), save_station_sheets)
    assert re.search(rf"(10|All) {load} L\d", text)


def test_a_weight_that_is_not_known_is_never_taken_for_none(read, text_of):
    def text(result):
        return text_of(result, save_station_sheets)

    assert "18 kg or more: some weights are not known" in text(busy_line())
    assert "weight not known" in text(one_task(None, categories={"handling": 3}))
    scored = read("task,time,lifting index,station / a,5,0.8,1 / b,5,,1")
    assert text(check(scored)).count("weight not known") == 1
    assert "No weights were given" in text(one_task(None, categories={"posture": 3}))


def test_weights_and_tools_that_no_rule_reads_are_shown_as_they_stand(read, text_of):
    table = "task,time,Weight (lb),Machine,Tool,station / a,5,26.5,Press,Key,1 / b,5,,,Saw,1"
    text = text_of(check(read(table)), save_station_sheets)
    assert "1 a 0 5 Weight (lb): 26.5 Press, Key 2 b 5 5 Saw" in text
    assert "kg" not in text


@pytest.mark.parametrize("name", ["indices", "parallel", "comparison", "window"])
def test_a_sheet_has_no_solver_s_terms(text_of, name):
    text = text_of(LINES[name](), save_station_sheets)
    assert not re.search(r"\be-s\b|ergo-s|Added risk|categor|objective|bound|optimal|valid", text)


def test_a_sheet_says_which_level_rises_and_which_product_is_worse(text_of):
    text = text_of(busy_line(), save_station_sheets).partition("sheet 2 of 2")[2]
    assert "Lifting index: the risk rises from L2 to L3." in text
    assert "Lifting index L2 1.90 increased risk L3 2.51 high risk worse" in text
    assert "Lifting index on a day of only Cargo: 2.73 (L3)." in text
