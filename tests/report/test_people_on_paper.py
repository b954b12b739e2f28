"""Names, absences and closed stations in every report, and what must stay off paper."""

import re
from dataclasses import replace

import pytest
from ergobalance import (
    Person,
    Problem,
    Task,
    check,
    figures,
    save_report,
    save_station_sheets,
    sequence,
    solve,
    sweep,
)
from ergobalance.report import changes
from ergobalance.report.terminal.results import print_result
from support.mixed_lines import QUICK, cab
from support.named_lines import HARD_NAMES, hard_names_on_a_u
from support.pages import Page

NEUTRAL = "Station 2 needs another person or other tasks."
LIMITS = {
    "lacks_skill": {"skills": []},
    "cannot_do_task": {"times": {"c": None}},
    "over_max_load": {"max_load": 3.21},
    "over_own_limit": {"max_risk": 17.65},
}


@pytest.fixture
def html_of(tmp_path):
    def html_of(subject, save=save_report):
        save(subject, tmp_path / "out.html")
        return (tmp_path / "out.html").read_text("utf-8")

    return html_of


def three_stations(**of_ben):
    tasks = [
        Task("a", 10, station=1),
        Task("b", 10, ["a"], station=2),
        Task("c", 20, ["b"], station=2, skill=["weld"], categories={"handling": 2}),
        Task("d", 10, ["c"], station=3),
    ]
    people = [
        Person("Ana", station=1, skills=["weld"]),
        Person("Ben", **{"station": 2, "skills": ["weld"], **of_ben}),
        Person("Cem", station=3),
    ]
    return Problem(tasks, people=people, time_unit="s", cycle_time=60)


def words(text):
    return " ".join(text.split())


def test_the_terminal_and_the_page_tell_who_is_where(capsys, html_of):
    problem = three_stations()
    problem = replace(problem, people=[*problem.people, Person("Dev", pace=4)])
    result = solve(problem, absent="ana", close=3, **QUICK)
    print_result(result)
    text = words(capsys.readouterr().out)
    assert text.startswith("Absent Ana Closed station 3 Off the line Dev")
    assert re.search(r"# Person Time .* 1 Cem 20 .* 2 Ben 30 ", text)
    assert "People moved: 1 - Cem: 3 -> 1 Tasks moved: 2" in text
    page = Page(html_of(result)).text
    assert "Absent: Ana. Closed: station 3. Off the line: Dev." in page
    assert "People who move: Cem\u200e (3 → 1)" in page
    assert "Closing station 3, which moves 2 tasks and 1 person," in page
    assert re.search(r"Station Person Load \(s\) .* 1 Cem 20", page)
    sheets = Page(html_of(result, save_station_sheets)).text
    assert ("Station 1 Cem" in sheets, "Station 2 Ben" in sheets) == (True, True)
    assert "Ana" not in sheets


def test_a_sweep_names_its_people_and_closed_stations(capsys, html_of):
    curve = sweep(three_stations(), "1-2", absent="Cem", **QUICK)
    print_result(curve)
    text = words(capsys.readouterr().out)
    assert ("Absent: Cem." in text, "1 (Ana), 2 (Ben)" in text) == (True, True)
    page = Page(html_of(curve)).text
    assert ("Closed station 3" in page, "Station 2 (Ben):" in page) == (True, True)


def test_every_reason_gives_the_same_page_and_the_same_sheets(html_of):
    texts = set()
    for code, limit in LIMITS.items():
        today = check(three_stations(**limit))
        assert code in {finding.code for finding in today.findings}
        today = replace(today, warnings=(), seconds=0)
        texts.add(
            tuple(Page(html_of(today, save)).text for save in (save_report, save_station_sheets))
        )
    ((page, _),) = texts
    assert page.count(NEUTRAL) == 1


def test_no_reason_and_no_limit_is_anywhere_in_the_html(html_of):
    limits = {name: value for each in LIMITS.values() for name, value in each.items()}
    problem = three_stations(**limits)
    mended, stuck = solve(problem, **QUICK), solve(problem, absent="Ana", **QUICK)
    assert len(mended.before.broken_rules) == 4
    assert ("weld" in stuck.reason, bool(stuck.remedies)) == (True, True)
    mixed = replace(cab(window=780), people=[Person("Ben", station=2, max_risk=17.65)])
    pages = [html_of(each) for each in (mended, stuck, sweep(problem, [2], absent="Ana", **QUICK))]
    pages += [html_of(sequence(mixed, **QUICK)), html_of(mended, save_station_sheets)]
    assert (pages[0].count(NEUTRAL), pages[3].count(NEUTRAL)) == (1, 1)
    for html in pages:
        text = re.sub(r'\b(d|x|y|transform|style)="[^"]*"', "", html)  # Not the charts' points.
        assert not re.search(r"3\.21|17\.65|max_load|own limit|weld|lacks|cannot do|In place", text)


def test_a_sheet_is_the_same_at_any_pace(html_of):
    def sheets(pace):
        result = solve(three_stations(pace=pace), keep_people=True, max_moves=0, **QUICK)
        return html_of(result, save_station_sheets)

    assert sheets(1.13) == sheets(0.87)
    assert "30 s at the standard times" in sheets(1.13)


def test_a_page_adds_up_but_gives_no_tasks_time(html_of):
    result = check(three_stations(pace=1.13))
    text = Page(html_of(result)).text
    assert "33.9" in text
    assert not re.search(r"1\.13|11\.3|22\.6", text)
    (axes,) = figures.yamazumi(result).axes
    tops = [path.vertices[:, 1].max() for path in axes.collections[0].get_paths()]
    assert tops == pytest.approx([10, 11.3, 33.9, 10])
    assert [each.get_text() for each in axes.get_xticklabels()] == ["1\nAna", "2\nBen", "3\nCem"]


def test_each_products_chart_has_the_persons_times():
    people = [Person(f"P{at}", station=at, pace=1 - at / 20) for at in range(1, 7)]
    result = check(replace(cab(), people=people))
    product = result.problem.products[0]
    _, axes = figures.product_yamazumi(result, [product]).axes
    top = max(path.vertices[:, 1].max() for path in axes.collections[0].get_paths())
    assert top == pytest.approx(max(each.product_times[product] for each in result.stations))


def test_hard_names_stay_text_in_a_terminal(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    result = hard_names_on_a_u()
    print_result(result)
    text = capsys.readouterr().out
    assert "\x1b" not in text
    assert HARD_NAMES[2] in "".join(text.split())
    assert all(f" {station.time:g} " in text for station in result.stations)


def test_a_move_to_a_harder_station_is_among_what_gets_worse():
    problem = three_stations(skills=[])
    result = solve(problem, max_moves=0, **QUICK)
    assert changes.setbacks(result) == [
        "Ana's level gets worse, from station 1 (L1) to station 2 (L2)."
    ]
    assert "Moving 2 people leaves the risk as it is" in changes.effect(result, result.before)


def test_a_rise_in_overload_is_among_what_gets_worse():
    def task(name, on_a, on_b, station):
        return Task(name, (on_a + on_b) / 2, product_times={"A": on_a, "B": on_b}, station=station)

    tasks = [task("x", 8, 2, 1), task("y", 2, 8, 1), task("z", 6, 4, 2), task("w", 4, 6, 2)]
    problem = Problem(tasks, cycle_time=10, window=12, demand={"A": 1, "B": 1}, time_unit="s")
    worse = check(problem, assignment={"x": 1, "z": 1, "y": 2, "w": 2})
    assert changes.setbacks(worse) == [
        "The day's overload gets worse, from 0 s to 4 s. It rises in stations 1, 2."
    ]
    assert "overload_rises" in {finding.code for finding in worse.findings}
    assert not changes.setbacks(check(problem, assignment={"x": 2, "y": 2, "z": 1, "w": 1}))
