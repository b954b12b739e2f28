"""Lines with people read back from what was saved, and can be compared and run in batches."""

import json
from dataclasses import replace

import pytest
from ergobalance import (
    InputError,
    Person,
    batch,
    check,
    compare,
    read_problem,
    save_problem,
    save_report,
    solve,
    sweep,
)
from openpyxl import load_workbook
from support.people_tables import (
    PEOPLE,
    SECRETS,
    TASKS,
    TIMES,
    codes,
    places,
    staffed,
    written,
)


@pytest.fixture
def problem(tmp_path):
    return staffed(tmp_path, people=PEOPLE, person_times=TIMES)


@pytest.fixture
def line(problem):
    return solve(problem, cycle_time=40, absent="Ann", iterations=20)


def staff(result):
    return [station.person for station in result.stations]


def unplaced(people):
    return [replace(person, station=None) for person in people]


def saved(subject, path):
    save_report(subject, path)
    return path


def test_a_problem_reads_back_unchanged(problem, tmp_path):
    save_problem(problem, tmp_path / "problem.json")
    assert read_problem(tmp_path / "problem.json") == problem


@pytest.mark.parametrize("name", ["line.json", "line.xlsx"])
def test_a_line_reads_back_with_its_people_in_place_and_nobody_absent(line, tmp_path, name):
    read = read_problem(saved(line, tmp_path / name))
    assert unplaced(read.people) == unplaced(line.problem.people)
    assert (places(read)["Ann"], read.absent) == (None, ())
    assert [task.time for task in read.tasks] == [20, 10, 25, 15]
    again = check(read)
    assert (again.valid, again.objective, staff(again)) == (True, line.objective, staff(line))


def test_release_2_refuses_what_is_saved_with_people(tmp_path):
    line = check(staffed(tmp_path, "task,time,station / A,1,1", people="person,station / Ann,1"))
    summary = dict(load_workbook(saved(line, tmp_path / "line.xlsx"))["Summary"].values)
    assert line.to_dict()["problem"]["format_version"] == 3
    assert summary["ergobalance workbook format"] == 3


@pytest.mark.parametrize("name", ["line.json", "line.xlsx"])
def test_a_line_that_lost_a_station_keeps_its_names(tmp_path, name):
    tasks = "task,time,station / A,5,1 / B,5,2 / C,5,3"
    problem = staffed(tmp_path, tasks, people="person,station / Ann,1 / Ben,2 / Cy,3 / Di,")
    line = check(replace(problem, station_names=("1", "2", "4")))
    line = replace(line, problem=replace(line.problem, closed=["3"]))
    read = read_problem(saved(line, tmp_path / name))
    assert (read.station_names, read.closed) == (("1", "2", "4"), ())
    assert places(read) == places(problem)
    tasks = "task,time,station / A,5,1 / B,5,3 / C,5,4"
    before = staffed(tmp_path, tasks, people="person,station / Ann,1 / Ben,3 / Cy,4 / Di,2")
    after = compare(before, read)
    assert [move.task for move in after.moves] == ["B"]
    assert [move.person for move in after.person_moves] == ["Ben", "Di"]


def test_a_sweep_reads_back_with_the_people_of_the_line_that_is_read(problem, tmp_path):
    lines = sweep(problem, range(2, 4), cycle_time=60, iterations=20)
    assert staff(check(read_problem(saved(lines, tmp_path / "s.json")))) == staff(lines.results[2])
    read = read_problem(saved(lines, tmp_path / "s.xlsx"), columns={"station": "line_of_3"})
    assert staff(check(read)) == staff(lines.results[3])


def test_a_workbook_has_limits_and_paces_on_their_own_sheets_only(problem, tmp_path):
    people = [*problem.people[:2], replace(problem.people[2], max_risk=1), problem.people[3]]
    broken = check(replace(problem, people=people), cycle_time=40)
    book = load_workbook(saved(broken, tmp_path / "line.xlsx"))
    texts = {sheet.title: str(list(sheet.values)) for sheet in book}
    for secret in (*SECRETS, "own limit"):
        assert [name for name, text in texts.items() if secret in text] in (["People"], [])
    assert "Station 3 needs another person" in texts["Summary"]
    assert all(name in texts["Stations"] for name in ("Ann", "Ben", "Cy"))


def test_names_stay_text_in_a_workbook(tmp_path):
    names = ["=1+1", "task", "007", "Ann (s)"]
    people = [Person(name, times={"A": 2}) for name in names]
    line = solve(replace(staffed(tmp_path, "task,time / A,1"), people=people), iterations=1)
    assert unplaced(read_problem(saved(line, tmp_path / "line.xlsx")).people) == people


def test_own_times_alone_read_back_without_the_skills(tmp_path):
    line = solve(staffed(tmp_path, person_times=TIMES), stations=2, iterations=5)
    assert check(read_problem(saved(line, tmp_path / "line.xlsx"))).objective == line.objective


@pytest.mark.parametrize("name", ["line.json", "line.xlsx"])
def test_a_new_people_table_keeps_the_saved_stations_and_times(line, tmp_path, name):
    new = [Person(person.name, skills=person.skills) for person in line.problem.people]
    read = read_problem(saved(line, tmp_path / name), people=new)
    assert staff(check(read)) == staff(line)
    assert read.people[2].times == {"A": None, "D": 12}
    assert "people_replaced" in codes(read)


def test_a_csv_says_that_it_lost_its_people_and_takes_them_back(line, tmp_path):
    path = saved(line, tmp_path / "line.csv")
    assert [secret for secret in SECRETS if secret in path.read_text()] == []
    assert "unused_station_person_column" in codes(read_problem(path))
    tables = {name: tmp_path / f"{name}.csv" for name in ("people", "person_times")}
    again = check(read_problem(path, **tables), cycle_time=40)
    assert (again.objective, staff(again)) == (line.objective, staff(line))


def test_a_damaged_result_is_refused(line, tmp_path):
    document = line.to_dict()
    document["stations"][0]["person"] = "Nobody"
    (path := tmp_path / "line.json").write_text(json.dumps(document))
    with pytest.raises(InputError, match="Nobody in a station"):
        read_problem(path)


def test_a_frame_names_each_tasks_person(line):
    people = {task: station.person for station in line.stations for task in station.tasks}
    assert dict(line.to_frame()[["task", "person"]].values) == people


def test_another_assignment_keeps_people_in_their_stations(problem):
    result = check(problem, assignment=[1, 2, 2, 3], cycle_time=60)
    assert (staff(result), result.person_moves) == (["Ann", "Ben", "Cy"], [])
    assert result.stations[1].time == pytest.approx(35 * 1.137)
    broken = check(problem, assignment=[1, 1, 3, 3], cycle_time=60)
    assert "lacks_skill" in [finding.code for finding in broken.findings]


def test_compare_gives_the_people_table_only_to_the_line_that_lacks_one(run, line, tmp_path):
    saved(line, tmp_path / "line.json")
    flags = "--people", "people.csv", "--person-times", "person_times.csv", "--json"
    after = json.loads(run("compare", "tasks.csv", "line.json", *flags).stdout)
    assert [station["person"] for station in after["before"]["stations"]] == ["Ann", "Ben", "Cy"]
    assert [station["person"] for station in after["stations"]] == staff(line)
    assert {"person": "Ann", "before": 1, "after": None} in after["person_moves"]


def test_a_table_without_people_takes_those_of_the_other_line(line, tmp_path):
    result = compare(tmp_path / "tasks.csv", line)
    assert staff(result.before) == staff(line)
    assert "people_from_other_line" in codes(result)
    assert "column_needs_flag" not in codes(result)


def test_other_people_are_warned_of_without_their_figures(problem):
    ann, ben, cy, _ = problem.people
    other = replace(problem, people=[ann, replace(ben, pace=1), cy])
    result = compare(problem, other, cycle_time=60)
    assert {"people_differ", "people_listed_differ"} <= set(codes(result))
    assert not any(word in each for each in result.warnings for word in ("Ben", *SECRETS))
    assert "people_on_one_line" in codes(
        compare(problem, replace(problem, people=(), source=None), cycle_time=60)
    )


def test_a_plan_takes_people_and_absences(problem, tmp_path):
    plan = """files = "tasks.csv" / people = "people.csv" / person_times = "person_times.csv"
    cycle = 40 / iterations = 20 / absent = [[], "Ann"] / keep_people = [true, false]"""
    (tmp_path / "plan.toml").write_text(plan.replace(" / ", "\n"))
    rows = batch(tmp_path / "plan.toml", threads=1).rows
    assert [(row["absent"], row["keep_people"]) for row in rows][1:3] == [
        ("", False),
        ("Ann", True),
    ]
    for row in rows:
        limits = {"absent": row["absent"] or None, "keep_people": row["keep_people"]}
        assert row["best"] == solve(problem, cycle_time=40, iterations=20, **limits).objective


def test_a_case_table_names_each_cases_people(tmp_path):
    cases = "file,people / tasks.csv,fast.csv / tasks.csv,slow.csv / workers.csv,"
    fast = "person,skills,pace / A,weld,1 / B,glue,1 / C,,1"
    slow = fast.replace(",1", ",2")
    written(tmp_path, tasks=TASKS, cases=cases, fast=fast, slow=slow, workers="2 / 7 Inf / 9 4")
    rows = batch({"cases": tmp_path / "cases.csv", "iterations": 20}, threads=1).rows
    assert [row["best"] for row in rows] == [60, 120, 7]


FOUR = "task,time,station,predecessors / A,5,1, / B,1,2,A / C,5,3,B / D,5,4,C"
FOUR_PEOPLE = "person,station / Ann,1 / Ben,2 / Cy,3 / Di,4"


def test_a_sweep_that_closed_stations_reads_back_with_their_names(tmp_path):
    problem = staffed(tmp_path, FOUR, people=FOUR_PEOPLE)
    lines = sweep(problem, range(2, 4), absent="Ben", iterations=20)
    path = saved(lines, tmp_path / "lines.xlsx")
    for count, line in lines.results.items():
        again = check(read_problem(path, columns={"station": f"line_of_{count}"}))
        assert (again.valid, staff(again)) == (True, staff(line))
        assert [each.name for each in again.stations] == [each.name for each in line.stations]


def test_a_batch_closes_stations_as_solve_does(tmp_path):
    paths = written(tmp_path, tasks=FOUR, people=FOUR_PEOPLE)
    plan = {"files": paths["tasks"], "people": paths["people"], "iterations": 20}
    rows = batch(plan | {"absent": "Ben", "close": [[], ["any", "any"]]}, threads=1).rows
    assert [(row["close"], row["best"]) for row in rows] == [("", 6), ("any; any", 10)]
