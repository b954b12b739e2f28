"""What `rotate` prints and saves, and what reads back."""

import csv
import json
from dataclasses import replace

import openpyxl
import pytest
from ergobalance import (
    InputError,
    check,
    figures,
    read_problem,
    rotate,
    save_report,
    save_station_sheets,
)
from support.pages import Page, report_text
from support.paths import EXAMPLES

LINE, PEOPLE = EXAMPLES / "mower-line.csv", EXAMPLES / "mower-people.csv"
COMMAND = "rotate", LINE, "--people", PEOPLE, "--cycle", 60, "--iterations", 20


@pytest.fixture(scope="module")
def plan():
    problem = read_problem(LINE, people=PEOPLE)
    return rotate(problem, "2h,2h,1h30,2h30", cycle_time=60, iterations=20)


def edited(plan, path, cells):
    save_report(plan, path)
    book = openpyxl.load_workbook(path)
    for address, value in cells.items():
        book["Rota"][address] = value
    book.save(path)
    return path


def test_the_terminal_gives_the_worst_station_beside_the_worst_person(run):
    done = run(*COMMAND, "--periods", 4)
    assert done.returncode == 0
    for words in "Worst person", "Worst station", "each period", "does not remove it", "off":
        assert words in done.stdout
    assert max(map(len, done.stdout.splitlines())) <= 80
    assert "who was better off" in done.stderr or "who were better off" in done.stderr


def test_the_json_and_the_csv_agree(run, tmp_path):
    answer = json.loads(run(*COMMAND, "--periods", 4, "--json", "--output", "rota.csv").stdout)
    rows = list(csv.DictReader((tmp_path / "rota.csv").read_text().splitlines()))
    assert answer["lower_bound"] <= answer["objective"] < answer["before"]["objective"]
    assert answer["worst_people"]["noise"]["index"] < answer["worst_stations"]["noise"]["index"]
    for row, day, today in zip(rows, answer["people"], answer["before"]["people"], strict=True):
        stations = [str(each or "off") for each in answer["rota"][row["Person"]]]
        assert [row[f"Period {number} (2h)"] for number in range(1, 5)] == stations
        assert float(row["Risk: posture"]) == day["risk"]["posture"]
        assert float(row["Daily noise, today"]) == round(today["indices"]["noise"], 2)
        assert row["Daily noise, worst station"] == str(
            answer["worst_stations"]["noise"]["station"]
        )


def test_no_rota_exits_with_3_and_writes_no_wall(run, tmp_path):
    absent = "--absent", "Amara", "--absent", "Goran"
    done = run(
        *COMMAND, "--periods", 4, *absent, "--station-sheets", "w.html", "--output", "r.html"
    )
    assert (done.returncode, (tmp_path / "w.html").exists()) == (3, False)
    assert "No rota exists" in done.stdout
    assert "No rota exists" in report_text(tmp_path / "r.html")


@pytest.mark.parametrize("suffix", [".xlsx", ".json"])
def test_a_saved_rota_reads_back_as_the_one_to_beat(plan, tmp_path, suffix):
    save_report(plan, first := tmp_path / f"rota{suffix}")
    # Nor may a check of the line lose it.
    save_report(check(read_problem(first)), second := tmp_path / f"checked{suffix}")
    again = rotate(read_problem(second), iterations=20)
    assert (again.before.rota, again.periods) == (plan.rota, plan.periods)
    assert (again.before.objective, again.before.valid) == (plan.objective, True)
    assert again.objective <= plan.objective


def test_a_rota_without_people_reads_back_with_any_periods_and_names(read, tmp_path):
    problem = read("task,time,category,station / a,9,4,Off / b,9,1,=1+1 / c,9,2,Paint 2")
    plan = rotate(problem, 7, shift=7.5, iterations=5)
    save_report(plan, tmp_path / "rota.xlsx")
    again = rotate(read_problem(tmp_path / "rota.xlsx"), iterations=5)
    assert (again.before.rota, again.before.objective) == (plan.rota, plan.objective)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"C3": 9}, "cell C3: '9' is not a station"),
        ({"A3": "amara"}, "cell A3: each row needs a person of its own"),
        ({"B1": "Period 1"}, "cell B1: give the period's length"),
        ({"A1": "Who"}, "needs a column headed Person"),
    ],
)
def test_a_spoilt_sheet_names_the_cell(plan, tmp_path, cells, message):
    with pytest.raises(InputError, match=f"(?s){message}.*delete the sheet 'Rota'"):
        read_problem(edited(plan, tmp_path / "rota.xlsx", cells))


def test_why_an_edited_rota_is_wrong_stays_off_paper(plan, run, tmp_path):
    # Emil may not lift the weights of station 3.
    path = edited(plan, tmp_path / "rota.xlsx", {"B6": 3})
    files = "--output", "r.html", "--output", "r.xlsx", "--station-sheets", "w.html"
    done = run("rotate", path, "--iterations", 20, *files)
    assert done.returncode == 0
    assert "Emil's max_load" in " ".join(done.stdout.split())
    assert "station 3 has 2 people" in done.stdout
    summary = str(list(openpyxl.load_workbook(tmp_path / "r.xlsx")["Summary"].values))
    for text in summary, report_text(tmp_path / "r.html"), report_text(tmp_path / "w.html"):
        assert "max_load" not in text
        assert "own limit" not in text
        assert "worst station" in text
    assert "cannot stay as it is" in summary


def test_the_wall_has_the_rota_and_nobody_s_figures(plan, tmp_path):
    people = [replace(each, name=f"<b>{each.name}") for each in plan.problem.people]
    plan = rotate(replace(plan.problem, people=people), 4, iterations=20)
    save_station_sheets(plan, tmp_path / "wall.html")
    page = Page((tmp_path / "wall.html").read_text("utf-8").partition("<body>")[2])
    for person, day in plan.rota.items():
        assert " ".join([person, *(str(each or "off") for each in day)]) in page.text
        assert page.text.count(person) == 1
    assert "b" not in page.tags
    assert "1.15" not in page.text


def test_the_chart_shows_each_day_today_and_the_worst_station(plan):
    (axes,) = figures.person_days(plan, ["posture"]).axes
    heights = [path.vertices[:, 1].max() for path in axes.collections[0].get_paths()]
    station, today = (list(each.get_ydata()) for each in axes.lines)
    assert heights == [day.risk["posture"] for day in plan.people]
    assert today == [day.risk["posture"] for day in plan.before.people]
    assert station[0] == plan.worst_stations["posture"].risk["posture"]
    with pytest.raises(InputError, match="no rota"):
        figures.person_days(plan.line)
