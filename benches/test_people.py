"""Tasks and people assigned together, against the published results and CP-SAT."""

import csv
import statistics

import pytest
from ergobalance import read_problem, solve

SEEDS = range(3)
SMALL_FAMILIES = ("heskia", "roszieg")
# The reference has three decimals.
NEAR = 5e-4


def rows_of(data, name):
    with data.path(name).open() as file:
        return list(csv.DictReader(file))


def published(data, is_small, time_limit):
    """Each case's row of the reference, with our result."""
    for row in rows_of(data, "workers/reference.csv"):
        if (row["family"] in SMALL_FAMILIES) == is_small:
            problem = read_problem(data.path(f"workers/{row['file']}"))
            yield row, solve(problem, time_limit=time_limit, threads=2)


def excess(row, run):
    return 100 * (run.objective / int(row["best_known"]) - 1)


def surely_reached(row):
    """For one case, the source lists a value under that of its own finished search."""
    return int(row["bb"] if row["bb_s"] else row["best_known"])


def test_small_published_cases(guard, data):
    runs = list(published(data, is_small=True, time_limit=1))
    guard("Proved, of 160", sum(run.status == "optimal" for _, run in runs), at_least=160)
    guard("Not at the published optimum", sum(excess(*each) != 0 for each in runs), at_most=0)
    guard("Longest run, s", max(run.seconds for _, run in runs), at_most=0.3, aim=1)


@pytest.mark.readme
def test_large_published_cases(report, guard, data):
    runs = list(published(data, is_small=False, time_limit=10))
    for group in dict.fromkeys((row["family"], row["workers"]) for row, _ in runs):
        own = [(row, run) for row, run in runs if (row["family"], row["workers"]) == group]
        excesses = [excess(*each) for each in own]
        report(
            f"{group[0]}, {group[1]} people: excess {statistics.mean(excesses):+.2f} %, "
            f"{sum(each <= 0 for each in excesses)} of {len(own)} reached, "
            f"{sum(run.status == 'optimal' for _, run in own)} proved, "
            f"{sum(run.seconds for _, run in own):.0f} s"
        )
    for row, run in runs:
        # A proof or a line against the published values is either news or a fault.
        if excess(row, run) or run.lower_bound > int(row["best_known"]):
            report(
                f"  {row['file']}: {run.objective} ({run.status}), published "
                f"{row['lower_bound']} to {row['best_known']}"
            )
    under = sum(run.objective < int(row["lower_bound"]) for row, run in runs)
    over = sum(run.lower_bound > surely_reached(row) for row, run in runs)
    guard("Lines under a published bound", under, at_most=0)
    guard("Bounds over a published line", over, at_most=0)
    # A line under the best known one does not make up for a miss.
    misses = [max(0, excess(*each)) for each in runs]
    guard("Mean excess, %", statistics.mean(misses), at_most=0.3, aim=0.5)
    guard("Best known reached, of 160", misses.count(0), at_least=150, aim=160)
    guard("Proved", sum(run.status == "optimal" for _, run in runs), at_least=110, aim=110)


def test_skills_paces_and_limits(report, guard, data):
    reference = {row["file"]: row for row in rows_of(data, "people/reference.csv")}
    worse = without_line = 0
    for row in rows_of(data, "people/cases.csv"):
        tasks, people = (data.path(f"people/{row[each]}") for each in ("file", "people"))
        problem = read_problem(tasks, people=people)
        limits = {"stations": int(row["stations"]), "cycle_time": row["cycle"]}
        runs = [solve(problem, seed=seed, time_limit=3, threads=2, **limits) for seed in SEEDS]
        values = [run.objective or float("inf") for run in runs]
        theirs = float(reference[row["file"]]["cpsat"] or "inf")
        report(
            f"{row['file']:14}CP-SAT {theirs:7.2f}, ours {min(values):7.2f} to {max(values):7.2f}, "
            f"bound {runs[0].lower_bound:7.2f}"
        )
        worse += sum(value > theirs + NEAR for value in values)
        without_line += sum(not run.valid for run in runs)
    guard("Runs worse than CP-SAT", worse, at_most=0)
    guard("Runs without a line", without_line, at_most=0)
