"""U-shaped and two-sided lines, against published results, CP-SAT and our own straight lines."""

import csv
import math
from dataclasses import replace
from statistics import mean

import cpsat_two_sided
import pytest
from cases import load_cases
from ergobalance import generate, read_problem, size, solve

SEEDS = range(3)
# The shortest and the longest cycle of each large line, each with a number of risk factors.
TWO_SIDED_FACTORS = {
    **{"P65_326.txt": 3, "P65_544.txt": 1, "P148_204.txt": 1},
    **{"P148_510.txt": 3, "P205_1133.txt": 3, "P205_2832.txt": 1},
}


def rows(table):
    for row in csv.DictReader(table.read_text().splitlines()):
        name = row.pop("file")
        yield name, read_problem(table.parent / name), {key: int(text) for key, text in row.items()}


def test_u_line_sizes(data, report, guard):
    reached = proved = lower = 0
    for name, problem, row in rows(data.path("scholl/ualbp1.csv")):
        result = size(problem, layout="u", cycle_time=row["cycle"], time_limit=2, threads=2)
        known = row["stations_best"]
        assert result.stations_lower_bound <= known, name
        reached += result.count <= known
        lower += result.count < known
        proved += result.stations_proved
        if result.count != known or not result.stations_proved:
            report(
                f"{name}, cycle {row['cycle']}: {result.count}, bound "
                f"{result.stations_lower_bound}, listed {known}"
            )
    report(f"U-lines: {lower} are under the listed count")
    guard("At the listed count or under it", reached, at_least=269)
    guard("Proved", proved, at_least=260)


@pytest.mark.parametrize("seed", SEEDS)
def test_two_sided_sizes(data, report, guard, seed):
    reached = lower = proved = people = 0
    for name, problem, row in rows(data.path("two-sided/reference.csv")):
        result = size(problem, layout="two-sided", time_limit=1, threads=2, seed=seed)
        known = row["cpsat_positions"]
        assert row["positions_lower"] <= result.count, name
        assert result.stations_lower_bound <= known, name
        reached += result.count <= known
        lower += result.count < known
        proved += result.stations_proved
        people += result.operators == result.operators_lower_bound
        if (
            result.count != known
            or not result.stations_proved
            or result.operators != result.operators_lower_bound
        ):
            report(
                f"{name}: {result.count} positions, bound {result.stations_lower_bound}, "
                f"CP-SAT {known}; {result.operators} people, bound {result.operators_lower_bound}"
            )
    report(f"Two-sided, seed {seed}: {lower} are under CP-SAT's positions")
    guard("At CP-SAT's positions or under them", reached, at_least=59)
    guard("Positions proved", proved, at_least=57)
    guard("People proved", people, at_least=57)


def test_risk_on_a_two_sided_line(data, report, guard):
    """The risks are synthetic. Each line has one position more than CP-SAT needs for its times."""
    excesses = []
    for name, tasks, row in rows(data.path("two-sided/reference.csv")):
        if name not in TWO_SIDED_FACTORS:
            continue
        problem = replace(
            generate(tasks, factors=TWO_SIDED_FACTORS[name], seed=1),
            layout="two-sided",
            stations=row["cpsat_positions"] + 1,
        )
        theirs = cpsat_two_sided.solve(problem, 30) or math.inf
        runs = [solve(problem, time_limit=2, threads=2, seed=seed) for seed in SEEDS]
        ours = [run.objective for run in runs]
        excesses += [100 * (each / theirs - 1) for each in ours if each > theirs + 1e-6]
        report(
            f"{name:14} CP-SAT {theirs:8.2f}, auto {min(ours):8.2f} to {max(ours):8.2f}, "
            f"bound {runs[0].lower_bound:8.2f}"
        )
    guard("Runs worse than CP-SAT", len(excesses), at_most=9, aim=0)
    guard("Worst excess, %", max(excesses, default=0), at_most=1.2, aim=0)


@pytest.mark.parametrize("seed", SEEDS)
def test_risk_on_a_u_line(data, report, guard, seed):
    gains, proved = {}, 0
    for case in load_cases(data.path("ergo/reference.csv")):
        straight, u = (
            solve(case.problem, layout=layout, time_limit=case.seconds, threads=2, seed=seed)
            for layout in ("straight", "u")
        )
        assert u.lower_bound <= straight.objective
        gains[case.name] = 100 * (1 - u.objective / straight.objective)
        proved += u.status == "optimal"
    worse = {name: round(gain, 3) for name, gain in gains.items() if gain < 0}
    report(
        f"U against straight, seed {seed}: lower on {sum(gain > 0 for gain in gains.values())}, by "
        f"{max(gains.values()):.2f} % at most; worse on {worse}"
    )
    guard("Cases where the U is worse", len(worse), at_most=0)
    guard("Mean gain, %", mean(gains.values()), at_least=1.7)
    guard("Proved", proved, at_least=9)
