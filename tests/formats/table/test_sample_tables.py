"""Invented lines, saved in the ways seen in real task tables."""

import json

import pytest
from click.testing import CliRunner
from ergobalance import InputError, read_problem
from ergobalance.cli import app
from support.paths import TABLES
from support.sample_tables import EXPECTED, VARIANTS

# Of those that may be either read or refused, the ones in which two readings are likely.
REFUSED = {
    "crew-offered-as-links.csv",
    "list-spills-into-notes.csv",
    "quote-swallows-a-row.csv",
    "readings-across-columns.csv",
    "scratch-rows-under-table.xlsx",
    "spaces-then-semicolon.txt",
    "time-under-its-station.xlsx",
}


@pytest.mark.parametrize(("path", "form"), EXPECTED, ids=[path.name for path, _ in EXPECTED])
def test_inspect_reports_what_is_expected(path, form, monkeypatch):
    monkeypatch.chdir(path.parent)
    done = CliRunner().invoke(app, ["inspect", form["file"], *form["flags"], "--json"])
    if "error_mentions" in form:
        assert isinstance(done.exception, InputError)
        assert all(word in str(done.exception) for word in form["error_mentions"])
    elif done.exception and form["file"] in REFUSED:
        assert all(word in str(done.exception) for word in form["or_error_mentions"])
    else:
        printed = json.loads(done.stdout)
        for key in form.keys() & {"tasks", "total_time", "arcs", "total_risk"}:
            assert printed[key] == form[key]
        assert all(word in done.stderr for word in form.get("warning_mentions", ()))


@pytest.mark.parametrize(
    ("path", "original"),
    [
        pytest.param(path, form["variant_of"], id=path.name)
        for path, form in VARIANTS
        if form["flags"] == [] and "arcs" in form
    ],
)
def test_each_arc_joins_the_same_two_tasks(path, original):
    clean = read_problem(TABLES / original)
    assert sorted(read_problem(path).exact.arcs) == sorted(clean.exact.arcs)


def test_inspect_shows_how_the_table_was_read(run):
    done = run("inspect", TABLES / "rows" / "template.xlsx", "--cycle", 100)
    shown = " ".join(done.stdout.split())
    for fact in ("Sheet Line 2", "Header row 6", "time -> time", "Total time 312", "at least 4"):
        assert fact in shown
    assert "no risk column" in done.stderr


@pytest.mark.parametrize("cycle", ["1.5", "1,5", "90s", "1.5 min", "1:30"])
def test_the_cycle_is_converted_to_the_tables_unit(run, cycle):
    done = run("inspect", TABLES / "text" / "spanish-excel.csv", "--cycle", cycle, "--json")
    printed = json.loads(done.stdout)
    assert (printed["cycle_time"], printed["time_unit"]) == (1.5, "min")


def test_a_unit_is_not_guessed_for_a_table_that_states_none(run):
    done = run("solve", TABLES / "headers" / "clean.csv", "--stations", 4, "--cycle", "3min")
    assert done.returncode == 2
    assert "states no unit" in done.stderr


def test_own_bands_change_the_categories(run):
    def risk(*flags):
        return json.loads(
            run("inspect", TABLES / "scores" / "rula-scores.csv", *flags, "--json").stdout
        )["total_risk"]

    assert risk("--bands", "rula=7,8,9") == {"posture": 312} != risk()
