"""The people table, and the tasks' skill column."""

import json

import pandas as pd
import pytest
from ergobalance import InputError, Person, read_problem, solve, write_template
from openpyxl import load_workbook
from support.people_tables import PEOPLE, SECRETS, TASKS, codes, places, rows_in, staffed, written

EXPECTED = (
    Person("Ann", station=1, skills=["weld", "glue"]),
    Person("Ben", station=2, skills=["GLUE"], pace=1.137, max_risk="L3"),
    Person("Cy", station=3, max_risks={"posture": 977}, max_load=13.25),
    Person("Di", skills=["weld"], pace=0.9),
)
PLAIN = "task,time_s,station / A,1,1 / B,2,2"


def test_every_column_is_read(tmp_path):
    problem = staffed(tmp_path, people=PEOPLE)
    assert problem.people == EXPECTED
    assert [task.skill for task in problem.tasks] == [("weld",), (), ("Glue",), ()]


def test_a_table_as_a_plant_keeps_it_gives_the_same_people(tmp_path):
    table = """Line 4, early shift

Staff no;Operator name;Workstation;Skill 1;Skill 2;Pace;Max. risk;Max risk (Posture);Max lift (g)
17;Ann;WS1;weld;glue;100 %;-;;
18;Ben;ws 2;GLUE;;1,137;l3;;
19;Cy;3.0;-;;;;977;13250
20;Di;spare;weld;;x0,9;;;n/a
Total;;;2;;;;;

;Updated in May;;;;;;;
""".replace("Total;;", ";Total;").replace("3.0", "03")
    problem = staffed(tmp_path, people=table)
    assert problem.people == EXPECTED
    assert {"people_rows_skipped", "people_columns_ignored"} <= set(codes(problem))


def test_a_bare_list_keeps_whole_names(tmp_path):
    problem = staffed(tmp_path, PLAIN, people="person / Ann Lee / Soma / Ben van Dyk")
    assert list(problem.people_by_name) == ["Ann Lee", "Soma", "Ben van Dyk"]


def test_python_may_give_people_records_or_a_frame(tmp_path):
    paths = written(tmp_path, tasks=TASKS, people=PEOPLE)
    records = [person.to_dict() for person in EXPECTED]
    for people in EXPECTED, iter(EXPECTED), records, pd.read_csv(paths["people"]):
        assert read_problem(paths["tasks"], people=people).people == EXPECTED
    for people in [], ["Ann"], [EXPECTED[0], records[1]], 4:
        with pytest.raises(InputError, match=r"people|Give a file"):
            read_problem(paths["tasks"], people=people)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Di,", "ANN,", r"cell A5 .*ANN is in row 2 too"),
        ("Di,", ",", r"cell A5 .*name is missing"),
        ("Di,,", "Di,2,", r"cell B5 .*in row 3 too, but each station has one person"),
        ("Di,,", "Di,4,", r"cell B5 .*no station 4\. They have 1 to 3"),
        ("Di,,", "Di,Cell 2,", r"cell B5 .*no station Cell 2"),
        ("0.9", "0", r"cell D5 .*above 0.*--absent"),
        ("0.9", "110", r"cell D5 .*0\.91 for an efficiency of 110 %"),
        ("0.9", "120%", r"cell D5 .*could mean faster or slower"),
        ("L3", "L5", r"cell E3 .*L1 to L4"),
        ("13.25", "none", r"cell G4 .*type 0"),
        ("13.25", "-1", r"cell G4"),
        ("max_risk_posture", "max_risk_postur", r"cell F1.*Did you mean 'posture'"),
        ("max_risk_posture", "pace", r"More than one column could be the pace"),
        ("weld", "wled", r"cell D2 \(skill of task A\): nobody has.*'weld'\. Did you mean 'wled'"),
        ("weld; glue,,,,", "weld, glue,,,,5", r"more cells than its header in row 2"),
        ("person,", "who,", r"no column headed person"),
    ],
)
def test_an_error_names_the_cell_and_the_fix(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        staffed(tmp_path, people=PEOPLE.replace(old, new))


def test_stations_go_by_the_names_of_the_tasks_or_of_the_station_table(tmp_path):
    tasks = "task,time,station / A,1,OP10 / B,1,OP20"
    problem = staffed(tmp_path, tasks, people="person,station / Ann,op 20 / Ben,10")
    assert places(problem) == {"Ann": 2, "Ben": 1}
    tables = {"people": "person,station / Ann,Press / Ben,OP10"}
    problem = staffed(
        tmp_path, tasks, station_table="station,name / OP20,Press / OP10,Oven", **tables
    )
    assert places(problem) == {"Ann": 1, "Ben": 2}


def test_people_name_the_stations_where_no_task_does(tmp_path):
    problem = staffed(tmp_path, "task,time / A,1 / B,1", people="person,station / A,OP20 / B,OP10")
    assert (places(problem), problem.station_names) == ({"A": 2, "B": 1}, ("OP10", "OP20"))


def test_a_weight_may_have_its_unit_in_the_cell_or_its_format(workbook):
    people = [["person", "max_load"], ["Ann", 10], ["Ben", "20 lb"], ["Cy", 0]]

    def edit(sheet):
        sheet["B2"].number_format = '0 "lb"'

    path = workbook({"Staff": people, "Tasks": [["task", "time"], ["A", 1]]}, edit)
    loads = [person.max_load for person in read_problem(path, people="staff").people]
    assert loads == [4.5359237, 9.0718474, 0]


@pytest.mark.parametrize(
    "header", ["Restrictions", "Efficiency", "max_lod", "No lifting", "Absent"]
)
def test_an_unused_limit_gets_a_warning_without_its_cells(tmp_path, header):
    problem = staffed(tmp_path, PLAIN, people=f"person,{header} / Ann,77 / Ben,")
    (warning,) = (each for each in problem.warnings if each.code == "people_limit_unused")
    assert header in warning
    assert "77" not in json.dumps(warning.to_dict())
    assert "Ann" not in warning


def test_a_skill_that_just_misses_gets_a_question(tmp_path):
    problem = staffed(tmp_path, people=PEOPLE.replace("Di,,weld", "Di,,weldd"))
    assert any("cell C5" in each and "Did you mean 'weld'?" in each for each in problem.warnings)


def test_a_thousand_people_are_read_and_too_many_are_refused(tmp_path):
    def table(count):
        return "person,pace\n" + "".join(f"P{number},1.1\n" for number in range(count))

    assert len(staffed(tmp_path, PLAIN, people=table(1000)).people) == 1000
    for count in 5001, 20_000:
        with pytest.raises(InputError, match=f"{count:,} people.*5,000"):
            staffed(tmp_path, PLAIN, people=table(count))


def test_skills_change_nothing_without_people(tmp_path):
    problem = staffed(tmp_path)
    assert any("'skill' is not used" in each and "--people" in each for each in problem.warnings)
    bare = read_problem(tmp_path / "tasks.csv", columns={"skill": ""})
    lines = (solve(each, iterations=5).assignment for each in (problem, bare))
    assert next(lines) == next(lines)


@pytest.mark.parametrize("grades", [("3", "1,5"), ("A", "B+"), ("Semi-skilled", "no")])
def test_grades_are_kept_as_they_are_unless_there_are_people(tmp_path, grades):
    tasks = "task;time;Skill / A;1;{} / B;2;{}".format(*grades)
    problem = staffed(tmp_path, tasks)
    assert problem.to_dict()["format_version"] == 1
    assert tuple(map(str, problem.kept_columns[0].cells.values())) == grades
    assert "unused_skill_column" in codes(problem)
    people = f"person;skills / Ann;{grades[0]}|{grades[1]}"
    assert staffed(tmp_path, tasks, people=people).tasks[0].skill == grades[:1]


def test_another_header_for_skills_gets_a_warning(tmp_path):
    problem = staffed(tmp_path, "task,time,Qualification / A,1,weld", people="person / Ann")
    assert "tasks_skill_column_unused" in codes(problem)


def test_a_sheet_of_ones_own_needs_the_flag(workbook):
    path = workbook({"Tasks": rows_in(TASKS), "People": rows_in(PEOPLE)})
    problem = read_problem(path)
    assert not problem.people
    assert any("type --people People" in each for each in problem.warnings)
    problem = read_problem(path, people="people")
    assert (problem.people, "sheet_needs_flag" in codes(problem)) == (EXPECTED, False)


def test_the_people_of_a_template_count_once_it_has_some(tmp_path):
    write_template(path := tmp_path / "line.xlsx")
    assert not read_problem(path).people
    book = load_workbook(path)
    for column, cell in enumerate(["Ann", None, None, 1.1, None, 12], start=1):
        book["People"].cell(2, column, cell)
    book.save(path)
    assert read_problem(path).people == (Person("Ann", pace=1.1, max_load=12),)


def test_inspect_shows_who_was_read_and_saves_the_option(run, tmp_path):
    written(tmp_path, tasks=TASKS, people=PEOPLE)
    done = run("inspect", "tasks.csv", "--people", "people.csv", "--save-mapping", "plant.toml")
    assert "Ann (station 1; weld, glue)" in done.stdout
    again = run("inspect", "tasks.csv", "--mapping", "plant.toml", "--json")
    assert json.loads(again.stdout)["people"][3] == {
        "person": "Di",
        "station": None,
        "skills": ["weld"],
    }
    told = done.stdout + done.stderr + again.stdout
    assert [secret for secret in SECRETS if secret in told] == []


@pytest.mark.parametrize("flag", ["--people", "--person-times"])
def test_the_tables_are_never_overwritten(run, tmp_path, flag):
    written(tmp_path, tasks=TASKS, people=PEOPLE)
    done = run("solve", "tasks.csv", flag, "people.csv", "--output", "people.csv")
    assert (done.returncode, (tmp_path / "people.csv").read_text()) == (2, PEOPLE)
    assert "never overwritten" in done.stderr


@pytest.mark.parametrize("shown_as", ["0%", "0.0%"])
def test_a_pace_that_excel_shows_as_a_percentage_is_refused_too(workbook, shown_as):
    def edit(sheet):
        sheet["B2"].number_format = sheet["B3"].number_format = shown_as

    people = [["person", "Pace"], ["Ann", 1], ["Ben", 0.8]]
    path = workbook({"Staff": people, "Tasks": [["task", "time"], ["A", 1]]}, edit)
    with pytest.raises(InputError, match=r"^Sheet 'Staff', row 3, cell B3 .*80% could mean"):
        read_problem(path, people="Staff")
