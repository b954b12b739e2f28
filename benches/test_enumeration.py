"""Every status, bound and optimum of small synthetic problems, against enumeration."""

from collections import Counter
from functools import partial

import pytest
from ergobalance.solvers import native
from support import (
    closed_lines,
    layout_lines,
    plant_lines,
    product_exposures,
    small_mixes,
    staffed_cases,
    staffed_claims,
    station_methods,
)

KINDS = {
    "station_methods": station_methods.differences,
    "product_exposures": product_exposures.differences,
    "plant_lines": plant_lines.differences,
    "window": partial(small_mixes.differences, False),
    "max_overload": partial(small_mixes.differences, True),
    "u": partial(layout_lines.differences, "u"),
    "two-sided": partial(layout_lines.differences, "two-sided"),
    **{f"people_{kind}": partial(staffed_claims.differences, kind) for kind in staffed_cases.KINDS},
}


@pytest.mark.parametrize("anneals", [True, False])
@pytest.mark.parametrize("kind", KINDS)
def test_against_enumeration(report, monkeypatch, kind, anneals):
    if not anneals:
        monkeypatch.setattr(native, "search", station_methods.search_without_annealing)
    found = {seed: KINDS[kind](seed) for seed in range(2000)}
    wrong = [seed for seed, (each, _) in found.items() if each]
    statuses = dict(Counter(status for _, status in found.values()))
    report(
        f"{kind}, {'with' if anneals else 'without'} annealing: "
        f"{len(wrong)} of 2,000 differ; {statuses}"
    )
    assert not wrong


def test_launch_orders_against_enumeration(report):
    found = {seed: small_mixes.launch_differences(seed) for seed in range(2000)}
    wrong = [seed for seed, (each, _) in found.items() if each]
    kinds = dict(Counter(kind for _, kind in found.values()))
    report(f"launch orders: {len(wrong)} of 2,000 differ; {kinds}")
    assert not wrong


@pytest.mark.parametrize("with_people", [False, True])
def test_closures_against_enumeration(report, with_people):
    seen = closed_lines.hold_to_enumeration(range(2000), with_people)
    report(f"closures, {'with' if with_people else 'without'} people: {dict(seen)}")
    assert {"optimal", "infeasible"} <= set(seen)
