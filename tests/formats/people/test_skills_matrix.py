"""A skills matrix: people down, skills across."""

import pytest
from ergobalance import InputError, read_problem
from support.people_tables import TASKS, codes, rows_in, staffed

SKILLS = [("weld", "Glue"), ("Glue",), ()]


def skills(problem):
    return [person.skills for person in problem.people]


def matrix(yes, no, corner="Name"):
    return f"{corner},Weld,glue / Ann,{yes},{yes} / Ben,{no},{yes} / Cy,{no},{no}"


@pytest.mark.parametrize(
    ("yes", "no"),
    [("x", ""), ("X", "-"), ("✓", "✗"), ("✔️", ""), ("Yes", "No"), ("1", "0"), ("TRUE", "FALSE")],
)
@pytest.mark.parametrize("corner", ["Name", ""])
def test_marks_give_skills(tmp_path, yes, no, corner):
    problem = staffed(tmp_path, people=matrix(yes, no, corner))
    assert (skills(problem), codes(problem)) == (SKILLS, [])


@pytest.mark.parametrize(
    ("yes", "no"),
    [("3", "1"), ("4", "2"), ("U", "I"), ("O", "L"), ("●", "◑"), ("x", "In training")],
)
def test_a_learner_is_not_skilled_and_a_warning_gives_the_rule(tmp_path, yes, no):
    problem = staffed(tmp_path, people=matrix(yes, no))
    assert (skills(problem), codes(problem)) == (SKILLS, ["skill_levels"])


def test_levels_under_another_skill_make_a_one_a_beginner(tmp_path):
    table = "Name,weld,glue,{} / Ann,1,1,3 / Ben,0,1,2"
    with pytest.raises(InputError, match=r"nobody has the skill 'weld'.*has levels"):
        staffed(tmp_path, people=table.format("Paint"))
    assert skills(staffed(tmp_path, people=table.format("Shift"))) == SKILLS[:2]


@pytest.mark.parametrize(
    ("yes", "no", "message"),
    [
        ("✓", "x", "cell B3 .*yes or no"),
        ("○", "×", "yes or no"),
        ("x", "o", "yes or no"),
        ("x", "maybe", "cell B3 .*not a mark"),
        ("1", "0.5", "B3"),
    ],
)
def test_a_doubtful_mark_is_refused(tmp_path, yes, no, message):
    with pytest.raises(InputError, match=message):
        staffed(tmp_path, people=matrix(yes, no))


def test_a_marked_column_that_no_task_needs_is_no_skill(tmp_path):
    problem = staffed(tmp_path, people="person,weld,glue,Light duty,Paint / Ann,x,x,x,x")
    assert skills(problem) == SKILLS[:1]
    assert codes(problem) == ["people_limit_unused", "people_columns_ignored"]


def test_a_header_that_just_misses_is_offered(tmp_path):
    with pytest.raises(InputError, match="Did you mean 'Welding'"):
        staffed(tmp_path, people="person,Welding,glue / Ann,x,x")


def test_a_workbook_may_have_a_title_two_header_rows_and_checkboxes(workbook):
    rows = [
        ["Skills matrix"],
        ["Operator", "Station", "Skills"],
        [None, None, "Weld", "Glue"],
        ["Ann", 1, True, True],
        ["Ben", 2, False, True],
        ["Cy", 3, False, False],
        ["Total trained", None, 1, 2],
    ]
    path = workbook({"Matrix": rows, "Tasks": rows_in(TASKS)}, lambda s: s.merge_cells("A2:A3"))
    problem = read_problem(path, people="Matrix")
    assert skills(problem) == SKILLS
    assert [person.station for person in problem.people] == [1, 2, 3]
