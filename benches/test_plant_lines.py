"""Parallel operators, equipment and varying times, against CP-SAT."""

import math

import cpsat
import pytest
from ergobalance import solve
from plant_cases import FEATURES, LINES, plant_line


@pytest.mark.parametrize("feature", FEATURES)
def test_against_cpsat(report, data, feature):
    worse = 0
    for name in LINES:
        problem = plant_line(data, name, feature)
        theirs = cpsat.solve(problem, 30)[0] or math.inf
        runs = [solve(problem, time_limit=2, threads=2, seed=seed) for seed in range(3)]
        ours = [run.objective or math.inf for run in runs]
        worse += sum(each > theirs + 1e-6 or each == math.inf for each in ours)
        report(
            f"{feature:16}{name:15}{runs[0].operators:4} operators: CP-SAT {theirs:8.2f}, auto "
            f"{min(ours):8.2f} to {max(ours):8.2f}, bound {runs[0].lower_bound:8.2f}"
        )
    assert not worse
