"""Small synthetic problems with people. `benches/test_enumeration.py` has many more of them."""

import pytest
from ergobalance.solvers import native
from support.staffed_cases import KINDS
from support.staffed_claims import differences
from support.station_methods import search_without_annealing


@pytest.mark.parametrize("kind", KINDS)
def test_every_answer_agrees_with_enumeration(kind):
    found = {seed: differences(kind, seed) for seed in range(12)}
    assert {seed: wrong for seed, (wrong, _) in found.items() if wrong} == {}
    assert {"optimal", "infeasible"} <= {status for _, status in found.values()}


@pytest.mark.parametrize("kind", ["own_times", "skills_and_limits", "rules", "indices"])
def test_the_exact_search_needs_no_annealing(kind, monkeypatch):
    monkeypatch.setattr(native, "search", search_without_annealing)
    assert [wrong for seed in range(12, 24) for wrong in differences(kind, seed)[0]] == []
