"""People's own times: their table, and the worker-assignment benchmark files."""

import pytest
from ergobalance import InputError, inspect, read_problem, solve
from support.people_tables import PEOPLE, TASKS, TIMES, codes, staffed

# Synthetic. Worker 2 takes task 1 in 3, and worker 1 the others in 2 + 4.
WORKERS = "3\n9 3\n2 Inf\n4 5\n1 2\n2 3\n"


def times(problem):
    return {person.name: dict(person.times) for person in problem.people if person.times}


def test_a_cell_is_a_time_or_cannot_or_the_standard(tmp_path):
    problem = staffed(tmp_path, people=PEOPLE, person_times=TIMES.replace("Ann", "ANN"))
    assert times(problem) == {"Ann": {"A": 18.5}, "Cy": {"A": None, "D": 12}}
    assert problem.tasks[0].time == 20


def test_units_stand_in_the_header_or_the_cell(tmp_path):
    table = "Task;Description;Ann (min);Ho Min / a;Weld;0,5;0:45 / B;Clip;12 s;X / Total;;1;1"
    problem = staffed(tmp_path, person_times=table)
    assert times(problem) == {"Ann": {"A": 30, "B": 12}, "Ho Min": {"A": 45, "B": None}}


def test_without_a_people_table_the_columns_are_the_people_and_skills_are_unused(tmp_path):
    problem = staffed(tmp_path, person_times="task,Sam,2,3 / A,5,x,x")
    assert "unused_skill_column" in codes(problem)
    assert solve(problem, iterations=5).stations[0].person == "Sam"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Ann", "Anne", r"cell B1: Anne is not among the people\. Did you mean 'Ann'"),
        ("Cy", "ann", r"cell C1: ann has two columns"),
        ("Cy", "", r"cell C1 is empty"),
        ("D,", "Z,", r"cell A3 .*no task 'Z'"),
        ("D,", "A,", r"cell A3 .*A is in row 2 too"),
        ("12", "-", r"cell C3 .*could mean that they cannot"),
        ("12", "-3", r"cell C3 \(Cy of task D\)"),
        ("12", "slow", r"cell C3 .*or x if they cannot"),
        ("task", "who", r"no column headed task"),
    ],
)
def test_an_error_names_the_cell(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        staffed(tmp_path, people=PEOPLE, person_times=TIMES.replace(old, new))


def test_a_unit_needs_that_of_the_tasks_and_a_zero_is_doubted(tmp_path):
    with pytest.raises(InputError, match="time has no unit"):
        staffed(tmp_path, TASKS.replace("time_s", "time"), person_times="task,Ann / A,1 min")
    assert "own_time_zero" in codes(staffed(tmp_path, person_times="task,Ann / A,0"))


@pytest.mark.parametrize("text", [WORKERS, WORKERS + "-1 -1\n", WORKERS.replace("\n", " \r\n")])
def test_a_worker_assignment_file_solves_to_its_cycle(tmp_path, text):
    (path := tmp_path / "case").write_bytes(text.encode())
    read = inspect(path)
    assert (read.format, [task.time for task in read.problem.tasks]) == ("ALWABP", [3, 2, 4])
    result = solve(read.problem, iterations=20)
    assert (result.objective, [each.person for each in result.stations]) == (6, ["2", "1"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("4\n1 2 3\n4 5 6\n7 8 9\n1 2\n-1 -1", "Line 5 must hold a time or Inf for each of the 3"),
        ("5\n1 2 3\n4 5 6\n7 8 9\n", "declares 5 tasks, but gives times for 3"),
        (WORKERS + "3 4", "Line 7 names 4"),
        ("3\n1 20\n2 30\n3 25\n", "--column"),
    ],
)
def test_a_damaged_file_or_a_numbered_table_is_refused(tmp_path, text, message):
    (path := tmp_path / "case.txt").write_text(text)
    with pytest.raises(InputError, match=message):
        read_problem(path)


@pytest.mark.parametrize(("name", "size"), [("heskia-01", (28, 4)), ("tonge-80", (70, 17))])
def test_the_published_files_are_read(data, name, size):
    problem = read_problem(data / "workers" / f"{name}.txt")
    assert (len(problem.tasks), len(problem.people)) == size
