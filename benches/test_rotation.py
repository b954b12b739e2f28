"""Rotas against CP-SAT, against their own bound, and against enumeration."""

import csv
import time
from collections import Counter

from ergobalance import read_problem, rotate
from support import small_rotas
from support.rota_lines import crewed_line

SEEDS = range(3)
EFFORT = {"time_limit": 2, "threads": 2}
# The reference has three decimals.
NEAR = 5e-4


def rows(path):
    with path.open() as file:
        return list(csv.DictReader(file))


def test_against_cpsat(report, guard, data):
    reference = {row["file"]: row for row in rows(data.path("rota/reference.csv"))}
    worse, unproved, gaps = 0, 0, []
    for case in rows(data.path("rota/cases.csv")):
        tasks, people = (data.path(f"rota/{case[part]}") for part in ("file", "people"))
        problem, theirs = read_problem(tasks, people=people), reference[case["file"]]
        limits = {"periods": case["periods"], "cycle_time": case["cycle"]}
        runs = [rotate(problem, seed=seed, **limits, **EFFORT) for seed in SEEDS]
        values = [run.objective for run in runs]
        assert abs(runs[0].before.objective - float(theirs["no_rotation"])) < NEAR
        report(
            f"{tasks.stem:8} today {theirs['no_rotation']}, CP-SAT {theirs['cpsat']:>7} "
            f"({theirs['cpsat_status']:8}), ours {min(values):.3f} to {max(values):.3f}, bound "
            f"{max(run.lower_bound for run in runs):.3f}, "
            f"{sum(run.status == 'optimal' for run in runs)} proved"
        )
        worse += sum(value > float(theirs["cpsat"]) + NEAR for value in values)
        unproved += sum(theirs["cpsat_status"] == "optimal" != run.status for run in runs)
        gaps += (100 * run.gap for run in runs)
    guard("Runs worse than CP-SAT", worse, at_most=0)
    guard("Runs without a proof that CP-SAT has", unproved, at_most=0)
    guard("The widest gap to our own bound (%)", max(gaps), at_most=1)


def test_synthetic_lines_against_their_bound(report, guard):
    widest = 0
    for stations, periods in (6, 3), (12, 4), (21, 4), (21, 8), (50, 4), (100, 8):
        gaps = [100 * rotate(crewed_line(stations, at), periods, **EFFORT).gap for at in range(5)]
        size = f"{stations} people, {periods} periods"
        report(f"{size}: gap up to {max(gaps):.2f} %, {gaps.count(0)} of 5 proved")
        widest = max(widest, *gaps)
    guard("The widest gap (%)", widest, at_most=1.3, aim=1)


def test_a_thousand_people(report, guard):
    paces, slowest = (0.9, 0.95, 1, 1.05, 1.1), 0
    kinds = {
        "skills": {},
        "paces": {"paces": paces},
        "indices": {"paces": paces, "has_indices": True},
    }
    for name, kind in kinds.items():
        problem, started = crewed_line(1000, **kind), time.perf_counter()
        plan = rotate(problem, 8, **EFFORT)
        seconds = time.perf_counter() - started
        report(
            f"1,000 people, 8 periods, with {name}: {plan.before.objective:.1f} to "
            f"{plan.objective:.1f}, gap {100 * plan.gap:.2f} %, {seconds:.2f} s"
        )
        slowest = max(slowest, seconds)
    guard("The longest run with a limit of 2 s (s)", slowest, at_most=2.7, aim=2)


def test_against_enumeration(report):
    found = {seed: small_rotas.differences(seed) for seed in range(2000)}
    wrong = [seed for seed, (each, _) in found.items() if each]
    statuses = dict(Counter(status for _, status in found.values()))
    report(f"rotas: {len(wrong)} of 2,000 differ; {statuses}")
    assert not wrong
