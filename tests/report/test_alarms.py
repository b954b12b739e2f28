"""The warning of a product far over the cycle comes first, and once."""

import pytest
from ergobalance import save_report, solve, sweep
from ergobalance.report import wording
from support.mixed_lines import CAB, QUICK, cab
from support.pages import report_text

ALARM = "This line is balanced for the average product"


@pytest.mark.parametrize("command", [["solve"], ["check"], ["size"], ["sweep", "--stations=6-7"]])
def test_it_is_the_first_warning_in_the_terminal(run, command):
    effort = [] if command == ["check"] else ["--iterations", 2]
    done = run(*command, CAB, "--cycle", 620, *effort)
    first, second, *_ = done.stderr.splitlines()
    assert ALARM in first
    assert "No demand" in second
    assert " ".join((done.stderr + done.stdout).split()).count(ALARM) == 1


def test_it_opens_the_summary():
    assert next(wording.summary(solve(cab(), **QUICK))).startswith(ALARM)


@pytest.mark.parametrize("name", ["line.html", "line.xlsx"])
@pytest.mark.parametrize("stations", [6, "6-7"])
def test_it_opens_a_file_and_stands_once(tmp_path, name, stations):
    ask = solve if stations == 6 else sweep
    save_report(ask(cab(), stations=stations, **QUICK), tmp_path / name)
    text = report_text(tmp_path / name)
    assert text.count(ALARM) == 1
    assert "worst" not in text.partition(ALARM)[0]
