"""The fewest stations, against published results and the BBR solver."""

import csv
import resource
import sys
from statistics import mean

import pytest
from ergobalance import read_problem, size, solve

SEEDS = range(3)


@pytest.fixture(autouse=True)
def memory_stays_low(guard):
    yield
    if sys.platform == "linux":
        megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        guard("Peak memory so far, MB", megabytes, at_most=500)


def rows(table):
    for row in csv.DictReader(table.read_text().splitlines()):
        name = row.pop("file")
        numbers = {column: int(text) for column, text in row.items() if text}
        yield name, read_problem(table.parent / name), numbers


def otto(data, tasks):
    table = data.path("otto-hard/reference.csv")
    return [row for row in rows(table) if len(row[1].tasks) == tasks]


def sized(problem, known, **options):
    result = size(problem, **options)
    assert result.stations_lower_bound <= known
    return len(result.stations), result.stations_proved


def test_scholl_salbp1(data, report, guard):
    reached = proved = 0
    for name, problem, row in rows(data.path("scholl/salbp1.csv")):
        known = row["stations_best"]
        count, is_proved = sized(problem, known, cycle_time=row["cycle"], time_limit=5, threads=2)
        assert count >= row["stations_lower"], name
        reached += count <= known
        proved += is_proved
        if not is_proved:
            report(f"{name}, cycle {row['cycle']}: {count} not proved, published {known}")
    guard("SALBP-1, at the published count", reached, at_least=269)
    guard("SALBP-1, proved", proved, at_least=269)


def test_otto_100_tasks(data, guard):
    behind = ahead = proved = 0
    for name, problem, row in otto(data, 100):
        count, is_proved = sized(problem, row["best_known"], time_limit=10, threads=1)
        assert count >= row["lower_bound"], name
        behind += count > row["bbr_10s"]
        ahead += count < row["bbr_10s"]
        proved += is_proved
    guard("100 tasks, behind BBR", behind, at_most=0)
    guard("100 tasks, ahead of BBR", ahead, at_least=2)
    guard("100 tasks, proved", proved, at_least=100)


def test_otto_1000_tasks(data, report, guard):
    cases, counts = otto(data, 1000), []
    for name, problem, row in cases:
        known = row["best_known"]
        counts.append([sized(problem, known, time_limit=10, threads=1, seed=n)[0] for n in SEEDS])
        if set(counts[-1]) != {known}:
            report(f"{name}: {counts[-1]}, best known {known}, BBR {row['bbr_10s']}")
    by_seed = []
    for seed in SEEDS:
        pairs = [(each[seed], row) for each, (*_, row) in zip(counts, cases, strict=True)]
        excess = [100 * (count / row["best_known"] - 1) for count, row in pairs]
        behind = sum(count > row["bbr_10s"] for count, row in pairs)
        ahead = sum(count < row["bbr_10s"] for count, row in pairs)
        report(
            f"1,000 tasks, seed {seed}: ahead of BBR on {ahead}, behind on {behind}, "
            f"excess {mean(excess):+.2f} % (worst {max(excess):+.2f} %)"
        )
        by_seed.append((behind, ahead, mean(excess), max(excess)))
    spread = max(100 * (max(each) / min(each) - 1) for each in counts)
    behind, ahead, means, worst = zip(*by_seed, strict=True)
    report("The worst of the seeds:")
    guard("Behind BBR", max(behind), at_most=0)
    guard("Ahead of BBR", min(ahead), at_least=18)
    guard("Mean excess, %", max(means), at_most=-0.5, aim=-1.5)
    guard("Worst excess, %", max(worst), at_most=1)
    guard("Largest difference between seeds, %", spread, at_most=1)


@pytest.mark.parametrize("tasks", [100, 1000])
def test_solve_finds_a_line_at_the_best_known_count(data, report, tasks):
    missed = []
    for name, problem, row in otto(data, tasks):
        # `solve` uses all its time, so a short run comes first.
        for seconds in (0.5, 10):
            result = solve(problem, stations=row["best_known"], time_limit=seconds, threads=2)
            assert result.status != "infeasible", name
            if result.valid:
                break
        missed += [name] * (not result.valid)
    report(f"{tasks:,} tasks, at the best known count: no line for {missed}")
    assert not missed
