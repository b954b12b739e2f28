"""The page."""

import re
from dataclasses import replace
from pathlib import Path

import pytest
from ergobalance import Problem, Task, read_problem, save_report, solve
from support.pages import Page

MARKUP = r"</svg><script>document.title='x'</script><img src=x>$\frac{$ 泵"


@pytest.fixture
def rebalanced(example):
    first = solve(read_problem(example), stations=8, cycle_time=230, method="grasp", iterations=1)
    tasks = [replace(task, station=first.assignment[task.id]) for task in first.problem.tasks]
    return solve(replace(first.problem, tasks=tasks), max_moves=4, iterations=20, seed=7)


@pytest.fixture
def marked_up():
    task = Task(MARKUP, 5, name=MARKUP, categories={MARKUP: 4, "b": 1}, product_times={MARKUP: 5})
    return solve(Problem([task], source=Path("<img src=x>.csv")), stations=1)


def test_the_page_tells_the_whole_story_and_needs_no_network(rebalanced, tmp_path):
    save_report(rebalanced, tmp_path / "line.html", command="ergobalance solve bike.csv")
    html = (tmp_path / "line.html").read_text("utf-8")
    page = Page(html)
    assert page.tags.count("svg") == 3 + (len(rebalanced.trace) > 2)
    assert all(link.startswith("#") for link in page.links)
    assert not re.search(r"https?:|url\((?!#)", html)
    for words in (
        f"Moving {len(rebalanced.moves)} tasks lowers the risk",
        "within 4 moves of today's",
        f"moved from {rebalanced.moves[0].before}",
        "Redesign at once.",
        "ergobalance solve bike.csv",
        "seed=7",
        "no substitute for assessing",
    ):
        assert words in page.text


def test_the_tasks_to_redesign_are_ranked_by_level_and_share(tmp_path):
    categories = {"small": (1, 4), "safe": (30, 2), "mid": (2, 3), "large": (10, 3)}
    tasks = [Task(name, t, categories={"posture": c}) for name, (t, c) in categories.items()]
    save_report(solve(Problem(tasks), stations=2), tmp_path / "line.html")
    text = Page((tmp_path / "line.html").read_text("utf-8")).text
    assert re.search(
        r"\(%\) small L4 posture \d 4 large L3 posture \d 30 mid L3 posture \d 6", text
    )


def test_a_line_without_risk_data_is_not_called_safe(tmp_path):
    save_report(solve(Problem([Task("a", 1)]), stations=1), tmp_path / "line.html")
    assert "levels tell nothing" in (tmp_path / "line.html").read_text("utf-8")


def test_markup_stays_text(marked_up, tmp_path):
    save_report(marked_up, tmp_path / "line.html", command=MARKUP)
    page = Page((tmp_path / "line.html").read_text("utf-8"))
    assert not {"script", "img"} & set(page.tags)
    assert page.text.count(MARKUP) >= 8
