"""What `sequence` shows and saves. Its objective is overload, and never a risk."""

import re
import signal
import sys
from dataclasses import replace

import click
import openpyxl
import pytest
from ergobalance import figures, save_report, save_station_sheets, sequence
from ergobalance.cli.output import progress_line
from ergobalance.report.terminal.results import print_briefly, print_result
from support.mixed_lines import CAB_DAY, CAB_ORDER, QUICK, cab_plan, cab_today, tight
from support.pages import report_text

TODAY = "--window", 780, "--order", CAB_ORDER


def test_the_terminal_has_the_overload_today_each_station_and_the_order(run):
    done = run("sequence", *CAB_DAY, *TODAY, "--iterations", 2, "--details")
    text = " ".join(done.stdout.split())
    assert text.startswith("Overload none in a day of 40 units Today's order 2,160 s")
    assert "Lower bound 0 s Gap none (proved optimal)" in text
    assert "1 0 60 2 0 0 3 0 900 4 0 660 5 0 540 6 0 0" in text
    assert text.partition("Launch order")[2].count("Premium") == 6
    assert "closed and independent" in text
    assert "risk" not in text.lower()


def test_a_usual_line_fits_one_screen_and_says_how_to_get_the_whole_order(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    plan = sequence(tight(21, 9, 270), **QUICK)
    print_result(plan)
    printed = capsys.readouterr().out
    assert len(printed.splitlines()) <= 25
    assert max(map(len, printed.splitlines())) <= 80
    assert re.search(r"the first \d+ of 270 units; --save-order", printed)
    assert all(re.search(rf"\b{at.label} +{at.overload:,}\b", printed) for at in plan.stations)


def test_the_brief_form_is_the_whole_order(capsys):
    print_briefly(plan := cab_plan())
    assert capsys.readouterr().out.split("\n")[1:3] == ["Launch order", ", ".join(plan.sequence)]


def test_the_progress_line_names_the_overload(capsys, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    with progress_line(None, "order") as show:
        show(cab_plan(700).trace[-1])
    assert "overload 1,200, bound 1,200" in click.unstyle(capsys.readouterr().err)


def test_ctrl_c_prints_and_saves_the_best_order_so_far(run, tmp_path, monkeypatch):
    def interrupted(problem, **options):
        press = lambda _: signal.raise_signal(signal.SIGINT)  # noqa: E731
        return sequence(problem, **options | {"progress": press})

    signal.signal(signal.SIGINT, signal.default_int_handler)
    monkeypatch.setattr("ergobalance.sequence", interrupted)
    done = run("sequence", *CAB_DAY, "--window", 700, "--iterations", 2, "--output", "order.csv")
    assert (done.returncode, done.stdout.split()[0]) == (130, "Overload")
    assert "interrupted" in done.stdout
    assert len((tmp_path / "order.csv").read_text().splitlines()) == 41


@pytest.mark.parametrize("name", ["plan.html", "plan.xlsx"])
def test_no_file_shows_the_overload_as_a_risk(tmp_path, name):
    save_report(plan := cab_plan(700), tmp_path / name)
    text = report_text(tmp_path / name)
    assert f"cannot finish {plan.overload:,} s in a day of 40 units" in text
    assert f"Every order leaves at least {plan.lower_bound:,} s" in text
    assert "closed and independent" in text
    assert not re.search("Highest risk|e-s|lower risk", text)


def test_the_workbook_has_each_station_today_and_after(tmp_path):
    save_report(cab_plan(), tmp_path / "plan.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "plan.xlsx")["Stations"].values)
    assert [rows[0][:3], rows[3][:3]] == [("Station", "Overload (s)", "Today (s)"), (3, 0, 900)]


def test_the_charts_of_a_plan_are_about_overload(tmp_path):
    plan = cab_plan(700)
    assert figures.convergence(plan).axes[0].get_ylabel() == "Overload (s)"
    save_report(plan, tmp_path / "plan.svg")
    assert "Unit, in launch order" in (tmp_path / "plan.svg").read_text()


def test_a_product_over_the_window_does_not_void_a_plans_sheets_but_a_broken_rule_does(tmp_path):
    def sheets(plan):
        save_station_sheets(plan, tmp_path / "sheets.html")
        return report_text(tmp_path / "sheets.html")

    plan = cab_plan(700)
    text = sheets(plan)
    assert "Premium 780 s (over the window)" in text
    assert not re.search("Do not use|What changed", text)
    too_fast = replace(plan.problem, cycle_time=570)
    assert "breaks 1 rule." in sheets(sequence(too_fast, **QUICK))


def test_a_checked_order_is_not_compared_with_itself(run, tmp_path):
    files = "--output=line.html", "--output=line.xlsx", "--station-sheets=sheets.html"
    texts = [run("check", *CAB_DAY, *TODAY, *files).stdout]
    texts += (report_text(tmp_path / file.partition("=")[2]) for file in files)
    for text in texts:
        assert "900" in text
        assert not re.search("Before(?! you)|After the|moved|What changed|Comparison", text)
    with pytest.raises(ValueError, match="no line before"):
        figures.before_and_after(cab_today())
