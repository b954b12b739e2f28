"""U-shaped and two-sided lines, against published results, CP-SAT and our own straight lines."""

import csv
from statistics import mean

import pytest
from cases import load_cases
from ergobalance import read_problem, size, solve

SEEDS = range(3)


def rows(table):
    for row in csv.DictReader(table.read_text().splitlines()):
        name = row.pop("file")
        yield name, read_problem(table.parent / name), {key: int(text) for key, text in row.items()}


def test_u_line_sizes(data, report):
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
    report(f"U-lines: {reached} reach the listed count, {lower} are under it, {proved} proved")
    assert reached == 269
    assert proved >= 260


@pytest.mark.parametrize("seed", SEEDS)
def test_two_sided_sizes(data, report, seed):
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
    report(
        f"Two-sided, seed {seed}: {reached} reach CP-SAT's positions, {lower} are under them, "
        f"{proved} proved; the people are proved too in {people}"
    )
    assert reached == 59
    assert proved >= 57


@pytest.mark.parametrize("seed", SEEDS)
def test_risk_on_a_u_line(data, report, seed):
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
        f"{mean(gains.values()):.2f} % over all and {max(gains.values()):.2f} % at most; "
        f"{proved} proved; worse on {worse}"
    )
    assert not worse
