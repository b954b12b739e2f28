"""Parallel operators, equipment and varying times together, through every question and output."""

import shutil
from dataclasses import replace

import openpyxl
import pytest
from ergobalance import (
    batch,
    check,
    figures,
    read_problem,
    save_problem,
    save_report,
    size,
    solve,
    sweep,
)
from ergobalance.solvers import native
from support.paths import EXAMPLES
from support.plant_lines import differences
from support.station_methods import search_without_annealing

SHIRTS, STATIONS = EXAMPLES / "shirt-line.csv", EXAMPLES / "shirt-stations.csv"
FLAGS = {"cycle_time": 45, "parallel": True, "max_equipment": 2, "reliability": 0.9}


@pytest.fixture(scope="module")
def shirts():
    return size(read_problem(SHIRTS, station_table=STATIONS), **FLAGS, iterations=100)


@pytest.mark.parametrize("first", range(4))
def test_every_claim_agrees_with_enumeration(first, monkeypatch):
    if first % 2:
        monkeypatch.setattr(native, "search", search_without_annealing)
    found = {seed: differences(seed) for seed in range(first, 240, 4)}
    assert {seed: each for seed, (each, _) in found.items() if each} == {}
    assert {"optimal", "infeasible"} <= {status for _, status in found.values()}


def test_without_flags_the_columns_change_nothing():
    problem = read_problem(SHIRTS)
    plain = replace(
        problem, tasks=[replace(t, equipment=(), deviation=None) for t in problem.tasks]
    )
    ours, theirs = (solve(each, stations=8, iterations=20) for each in (problem, plain))
    assert ours.assignment == theirs.assignment
    warned = " ".join(ours.warnings)
    assert all(flag in warned for flag in ("--max-equipment", "--station-table", "--reliability"))


def test_with_flags_they_are_not_warned_of(shirts):
    assert "not used" not in " ".join(shirts.warnings)


@pytest.mark.parametrize("name", ["line.json", "line.xlsx", "line.csv"])
def test_a_saved_line_reads_back_whole(shirts, tmp_path, name):
    save_report(shirts, tmp_path / name)
    is_bare = name.endswith(".csv")
    problem = read_problem(tmp_path / name, station_table=STATIONS if is_bare else None)
    again = check(problem, **FLAGS if is_bare else {})
    assert (again.valid, again.stations) == (True, shirts.stations)
    for field in "station_table", "max_equipment", "reliability", "parallel", "operators":
        assert getattr(again.problem, field) == getattr(shirts.problem, field)
    assert solve(again.problem, max_moves=0).objective == shirts.objective


def test_a_saved_problem_reads_back_unchanged(shirts, tmp_path):
    save_problem(shirts.problem, tmp_path / "problem.json")
    assert read_problem(tmp_path / "problem.json") == shirts.problem
    assert shirts.to_dict()["problem"]["format_version"] == 2


def test_every_report_shows_them(shirts, tmp_path, run):
    for name in "line.html", "line.xlsx", "line.json":
        save_report(shirts, tmp_path / name)
    texts = [
        (tmp_path / "line.html").read_text("utf-8"),
        run("check", "line.json", "--details").stdout,
    ]
    for text in (" ".join(each.split()) for each in texts):
        assert "independent and normally distributed" in text
        assert f"{shirts.operators} in {len(shirts.stations)} stations" in text
        assert "(a set for each of 2)" in text
    headers = next(openpyxl.load_workbook(tmp_path / "line.xlsx")["Stations"].values)
    assert {"Operators", "Overrun (%)", "Equipment"} <= set(headers)
    assert (
        max(
            bar.get_extents().y1
            for bar in figures.yamazumi(shirts).axes[0].collections[0].get_paths()
        )
        <= 45
    )
    assert "Overlock" in [
        each.get_text() for each in figures.equipment(shirts).axes[0].get_yticklabels()
    ]


def test_a_sweep_counts_people(tmp_path):
    found = sweep(
        read_problem(SHIRTS), operators="11-15", cycle_time=45, parallel=True, iterations=9
    )
    assert [each.operators for each in found.results.values()] == [0, 12, 13, 14, 15]
    risks = [each.objective for each in found.results.values()][1:]
    assert risks == sorted(risks, reverse=True)
    for name in "sweep.html", "sweep.xlsx", "sweep.csv":
        save_report(found, tmp_path / name)
    assert (tmp_path / "sweep.csv").read_text("utf-8-sig").startswith("Operators,Stations,")


def test_a_batch_takes_them_and_notices_a_changed_station_table(tmp_path):
    for file in SHIRTS, STATIONS:
        shutil.copy(file, tmp_path)
    (plan := tmp_path / "plan.toml").write_text(
        'files = "shirt-line.csv"\nstation_table = "shirt-stations.csv"\n'
        "cycle = 45\nparallel = true\n"
        'operators = "12-13"\nmax_equipment = 2\nreliability = [0.5, 0.9]\niterations = 20\n'
    )
    found = batch(plan, threads=1)
    problem = read_problem(SHIRTS, station_table=STATIONS)
    assert len(found.rows) == 4
    for row in found.rows:
        flags = FLAGS | {name: row[name] for name in ("operators", "reliability")}
        assert row["best"] == solve(problem, **flags, iterations=20).objective
    assert batch(plan, threads=1).resumed == 4
    (tmp_path / STATIONS.name).write_text(STATIONS.read_text() + "12,Spare,Press\n")
    assert batch(plan, threads=1).resumed == 0


def test_an_iteration_limit_gives_one_line_on_any_number_of_threads(example):
    problem = read_problem(example)
    problem = replace(problem, tasks=[replace(task, parallel=2) for task in problem.tasks])
    lines = (solve(problem, operators=14, parallel=True, iterations=6, threads=n) for n in (1, 3))
    assert next(lines).stations == next(lines).stations
