"""How long each solver needs to reach the value that CP-SAT has after 60 s."""

import math
from itertools import product
from statistics import median

import cpsat
import pytest
from ergobalance import generate, solve

MOST_ROUNDS = 1024
# The sizes of Scholl's harder graphs, each with one factor and with three.
TASKS = (45, 70, 100, 140, 200, 300)


def seconds_to_reach(problem, objective):
    """Runs are repeatable, so the fewest rounds that reach the value can be found and timed.

    The time is that of a whole `solve`: scaling, bounds and the final check included.
    """

    def run(rounds):
        return solve(problem, iterations=rounds, threads=2)

    rounds = 1
    while rounds <= MOST_ROUNDS:
        reached = run(rounds).objective
        if reached is not None and reached <= objective:
            return median(run(rounds).seconds for _ in range(3))
        rounds += 1 + rounds // 5
    return math.inf


@pytest.mark.readme
def test_time_to_cpsats_value(report, guard):
    ratios = []
    for seed, (tasks, factors) in enumerate(product(TASKS, (1, 3))):
        name, problem = (
            f"{tasks} tasks, factors: {factors}",
            generate(tasks, seed=seed, factors=factors),
        )
        objective, theirs = cpsat.solve(problem, 60)
        if objective is None:
            report(f"{name:26} CP-SAT found no line")
            continue
        ours = seconds_to_reach(problem, objective)
        ratios.append(theirs / ours)
        report(
            f"{name:26} {objective:9.2f}: CP-SAT {theirs:5.1f} s, "
            f"auto {ours:6.3f} s, {ratios[-1]:,.0f}×"
        )
    guard(f"Times as fast, the median of {len(ratios)} cases", median(ratios), at_least=100)
