"""How long each solver needs to reach the value that CP-SAT has after 60 s."""

import math
from statistics import median

import cpsat
from cases import load_cases
from ergobalance import solve

MOST_ROUNDS = 1024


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


def test_time_to_cpsats_value(data, report):
    ratios = []
    # Every second case, so that no choice of ours favours either solver.
    for case in load_cases(data / "ergo" / "reference.csv")[::2]:
        objective, theirs = cpsat.solve(case.problem, 60)
        if objective is None:
            report(f"{case.name:26} CP-SAT found no line")
            continue
        ours = seconds_to_reach(case.problem, objective)
        ratios.append(theirs / ours)
        report(
            f"{case.name:26} {objective:9.2f}: CP-SAT {theirs:5.1f} s, "
            f"auto {ours:6.3f} s, {ratios[-1]:,.0f}×"
        )
    report(f"Median over {len(ratios)} cases: {median(ratios):.0f}×")
    assert median(ratios) >= 100
