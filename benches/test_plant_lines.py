"""Parallel operators, equipment and varying times, against CP-SAT."""

import math

import cpsat
import pytest
from ergobalance import solve
from plant_cases import FEATURES, LINES, plant_line

# Of 15 runs, how many may be worse than CP-SAT, and by how many percent. The aim is none.
MOST_BEHIND = {
    "parallel": (1, 0.5),
    "parallel column": (6, 1.2),
    "max_equipment": (6, 2.5),
    "station_table": (3, 1),
    "reliability": (1, 0.5),
}


@pytest.mark.parametrize("feature", FEATURES)
def test_against_cpsat(report, guard, data, feature):
    excesses = []
    for name in LINES:
        problem = plant_line(data, name, feature)
        theirs = cpsat.solve(problem, 30)[0] or math.inf
        runs = [solve(problem, time_limit=2, threads=2, seed=seed) for seed in range(3)]
        assert all(run.valid for run in runs), name
        ours = [run.objective for run in runs]
        excesses += [100 * (each / theirs - 1) for each in ours if each > theirs + 1e-6]
        report(
            f"{feature:16}{name:15}{runs[0].operators:4} operators: CP-SAT {theirs:8.2f}, auto "
            f"{min(ours):8.2f} to {max(ours):8.2f}, bound {runs[0].lower_bound:8.2f}"
        )
    most_runs, most_percent = MOST_BEHIND[feature]
    guard("Runs worse than CP-SAT", len(excesses), at_most=most_runs, aim=0)
    guard("Worst excess, %", max(excesses, default=0), at_most=most_percent, aim=0)
