"""What `priorities` prints and saves, and what reads back."""

import json
from dataclasses import replace

import openpyxl
import pytest
from ergobalance import InputError, check, figures, priorities, read_problem, save_report
from support.pages import Page, report_text
from support.paths import EXAMPLES

PUMP = EXAMPLES / "pump-line.csv"
COMMAND = "priorities", PUMP, "--cycle", 90, "--max-moves", 0, "--iterations", 5
AT_MOST = "the most that a redesign could give"


@pytest.fixture(scope="module")
def answer():
    problem = read_problem(PUMP)
    tasks = [replace(t, redesign="no") if t.id == "30" else t for t in problem.tasks]
    return priorities(replace(problem, tasks=tasks), cycle_time=90, max_moves=1, iterations=5)


def test_the_terminal_fits_one_screen_and_details_has_the_lines(run):
    short, long = run(*COMMAND), run(*COMMAND, "--details")
    assert short.returncode == long.returncode == 0
    assert len(short.stdout.splitlines()) <= 30
    for done in short, long:
        assert max(map(len, done.stdout.splitlines())) <= 80
        assert AT_MOST in " ".join(done.stdout.split())
        assert "at once whatever the gain: task 60" in done.stdout
    assert "With 2 redesigns: tasks" in long.stdout


def test_the_json_has_a_row_for_each_count(run):
    rows = json.loads(run(*COMMAND, "--redesigns", 2, "--json").stdout)["priorities"]
    assert [len(row["tasks"]) for row in rows] == [0, 1, 2]
    for row in rows:
        assert (row["status"], row["lower_bound"]) == ("optimal", row["objective"])
        assert (row["assignment"], row["moves"]) == (rows[0]["assignment"], [])


def test_a_negative_count_is_bad_input(run):
    done = run(*COMMAND, "--redesigns", -1)
    assert (done.returncode, done.stdout) == (2, "")
    assert "--redesigns" in done.stderr


@pytest.mark.parametrize("name", ["out.xlsx", "out.json"])
def test_a_saved_file_reads_back_without_any_redesign(answer, tmp_path, name):
    save_report(answer, tmp_path / name)
    problem = read_problem(tmp_path / name)
    assert check(problem).objective == answer.objective > answer.priorities[1].objective
    assert [task.id for task in problem.tasks if task.redesign] == ["30"]


def test_the_page_and_the_workbook_have_the_table_and_the_chart(answer, tmp_path):
    for name in "out.html", "out.xlsx", "out.csv":
        save_report(answer, tmp_path / name)
    page, book = Page((tmp_path / "out.html").read_text()), tmp_path / "out.xlsx"
    assert "The best line that each choice allows" in page.text
    assert all(AT_MOST in text for text in (page.text, report_text(book)))
    sheet = openpyxl.load_workbook(book)["Priorities"]
    assert [row[2] for row in sheet.values][1:] == [row.objective for row in answer.priorities]
    assert vars(sheet)["_charts"]
    assert "(redesigned)" in report_text(book)
    assert len((tmp_path / "out.csv").read_text().splitlines()) == 5


def test_a_line_that_needs_a_redesign_is_an_answer(run, tmp_path):
    name = "<b>$x^$</b>"
    (tmp_path / "line.csv").write_text(
        f"task,name,time,category,station\na,{name},10,4,2\nb,,10,1,1\n"
    )
    command = "priorities", "line.csv", "--cycle", 10, "--max-risk", "L2"
    done = run(*command, "--output", "out.xlsx", "--output", "out.html")
    assert done.returncode == 0
    assert f"Redesign task a {name} first: that gives a line" in done.stdout
    assert "b" not in Page((tmp_path / "out.html").read_text()).tags
    assert check(read_problem(tmp_path / "out.xlsx")).assignment == {"a": 2, "b": 1}
    none = run(*command, "--redesigns", 0, "--output", "none.html", "--output", "none.png")
    assert none.returncode == 3
    assert "No line exists" in none.stdout
    assert not (tmp_path / "none.png").exists()


def test_no_page_tells_why_a_person_is_kept_from_a_task(run, tmp_path):
    (tmp_path / "line.csv").write_text("task,time,lifting_index\na,10,2.5\nb,10,\n")
    (tmp_path / "people.csv").write_text("person,max_load\nAna,7.25\nBo,7.25\n")
    done = run("priorities", "line.csv", "--people", "people.csv", "--output", "out.html")
    assert done.returncode == 0
    text = report_text(tmp_path / "out.html")
    assert "Ana" in text
    assert not any(word in text for word in ("max_load", "7.25"))


def test_the_chart_needs_priorities(answer):
    assert len(figures.redesign_gains(answer).axes) == 2
    with pytest.raises(InputError, match="priorities"):
        figures.redesign_gains(answer.priorities[0].line)


def test_a_warning_names_the_row_that_it_is_about(run, tmp_path):
    rows = "a,10,4,1,1", "b,10,4,1,1", "c,10,1,3,2"
    header = "task,time,category_posture,category_reach,station"
    (tmp_path / "line.csv").write_text("\n".join([header, *rows]))
    done = run("priorities", "line.csv", "--redesigns", 2, "--iterations", 5)
    assert "Without redesign: The highest reach risk of a station is worse" in done.stderr
