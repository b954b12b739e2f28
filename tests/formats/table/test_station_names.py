import json
import pickle

import openpyxl
import pytest
from ergobalance import InputError, check, figures, read_problem, save_report, size, solve


def line(*stations, fixed=None):
    rows = [{"task": at, "time": at, "station": each} for at, each in enumerate(stations, 1)]
    rows[0]["fixed_station"] = fixed
    return read_problem(rows)


@pytest.mark.parametrize(
    ("cells", "positions", "names"),
    [
        (["OP20", "OP10", "op 15", "OP15"], [3, 1, 2, 2], "OP10|op 15|OP20"),
        (["OP100", "OP20"], [2, 1], "OP20|OP100"),
        (["Weld", "Press", "weld"], [1, 2, 1], "Weld|Press"),
        (["OP20", "Press", "OP10"], [3, 2, 1], "OP10|Press|OP20"),
        ([1, 0, 2], [2, 1, 3], "0|1|2"),
        ([30, 10, 20], [3, 1, 2], "10|20|30"),
        (["WS2", "Station 1", 2], [2, 1, 2], "Station 1|WS2"),
        ([1, "〃", 2, "TBD"], [1, 1, 2, None], ""),
        ([4, 1, 2], [4, 1, 2], ""),
    ],
)
def test_the_order_along_the_line(cells, positions, names):
    problem = line(*cells)
    assert [task.station for task in problem.tasks] == positions
    assert "|".join(problem.station_names) == names
    assert (f"line: {names.replace('|', ', ')}." in " ".join(problem.warnings)) == bool(names)


@pytest.mark.parametrize(
    ("stations", "fixed", "expected"),
    [
        (["OP-10", "OP-15", "OP-20"], "OP-15 - OP-20", (2, 3)),
        (["OP10", "OP15", "OP20"], 15, (2, 2)),
        (["Press", "Weld", "Pack"], "press to Weld", (1, 2)),
        (["Press", "Weld", "Pack"], 3, (3, 3)),
        ([0, 1, 2], 0, (1, 1)),
        (["WS1", "WS2"], "WS2-7", (2, 7)),
    ],
)
def test_fixed_stations_go_by_the_same_names(stations, fixed, expected):
    assert line(*stations, fixed=fixed).tasks[0].fixed_station == expected


@pytest.mark.parametrize(("stations", "fixed"), [(["OP10", "OP20"], "OP30"), ([10, 20, 30], 2)])
def test_an_unknown_fixed_station_is_refused_with_the_known_ones(stations, fixed):
    with pytest.raises(InputError, match=f"The stations are {stations[0]}, {stations[1]}"):
        line(*stations, fixed=fixed)


def test_every_output_shows_the_names(run, tmp_path):
    (tmp_path / "t.csv").write_text("task,time,station\na,4,Press\nb,5,Press\nc,1,Weld\n")
    done = run("check", "t.csv", "--cycle", 6, "--json")
    printed = json.loads(done.stdout)
    assert [(s["number"], s["name"]) for s in printed["stations"]] == [(1, "Press"), (2, "Weld")]
    assert "Station Press's time" in done.stderr
    shown = run("solve", "t.csv", "--output", "l.html", "--output", "l.xlsx").stdout
    assert "station Press -> Weld" in shown
    assert "moved from Press" in (tmp_path / "l.html").read_text("utf-8")
    assert openpyxl.load_workbook(tmp_path / "l.xlsx")["Stations"]["A3"].value == "Weld"
    (axes,) = figures.yamazumi(check(read_problem(tmp_path / "t.csv"))).axes
    assert [label.get_text() for label in axes.get_xticklabels()] == ["Press", "Weld"]


@pytest.mark.parametrize("name", ["line.csv", "line.xlsx", "line.json"])
@pytest.mark.parametrize("stations", [2, 3, 4])
def test_a_saved_line_keeps_the_names_and_their_order(tmp_path, name, stations):
    result = solve(line("Press", "Weld", "Pack", "Press", fixed="Weld to Pack"), stations=stations)
    assert [each.name for each in result.stations] == ["Press", "Weld", "Pack", "New 1"][:stations]
    save_report(result, tmp_path / name)
    again = check(read_problem(tmp_path / name))
    assert (again.stations, again.problem.tasks[0].fixed_station) == (result.stations, (2, 3))


def test_a_task_moved_by_hand_does_not_change_the_order(read):
    problem = read(
        "task,time,station,station_position / 1,1,Press,2 / 2,1,Weld,2 / 3,1,Press,1 / 4,1,Weld,2"
    )
    assert (problem.station_names, problem.tasks[0].station) == (("Press", "Weld"), 1)


def test_only_a_problem_with_names_needs_the_new_format():
    assert [line(*each).to_dict()["format_version"] for each in (["A", "B"], [1, 2])] == [2, 1]
    result = size(line("A", "B"), cycle_time=2)
    assert pickle.loads(pickle.dumps(result)) == result
