"""The MILP's claims against enumeration, and exported models against `solve`."""

import pytest
from ergobalance import export_model, solve
from ergobalance.solvers.milp import run
from support.exported import about, mixed_model, solve_file
from support.near_ties import claim_and_truth, near_tie


def wrong_seeds(count, size):
    pairs = (claim_and_truth(seed, size) for seed in range(count))
    return [seed for seed, (claim, truth) in enumerate(pairs) if claim != truth]


@pytest.mark.parametrize("power", [3, 4, 5, 6, 9, 12])
def test_nearly_equal_values(report, power):
    wrong = wrong_seeds(400, 10**power)
    report(f"milp, values near 10^{power}: {len(wrong)} of 400 wrong or not proved")
    assert not wrong


def test_highs_alone_at_the_largest_values_that_it_is_given(report, monkeypatch):
    monkeypatch.setattr(run, "_search_exactly", lambda *_: "time_limit")
    wrong = wrong_seeds(2500, size := run.LARGEST_COEFFICIENT)
    report(f"HiGHS alone, values near {size}: {len(wrong)} of 2,500 wrong")
    assert not wrong


@pytest.mark.parametrize(
    ("generator", "size"),
    [(mixed_model, size) for size in (1e-9, 1e-5, 1e-3, 1, 100, 10**6, 10**12)]
    + [(near_tie, 10**power) for power in (4, 5, 12)],
)
def test_exports(report, tmp_path, generator, size):
    wrong = []
    for seed in range(100):
        problem, path = generator(seed, size), tmp_path / ("m.lp" if seed % 3 else "m.mps")
        export_model(problem, path)
        if solve_file(path) != about(solve(problem, threads=1).objective):
            wrong.append(seed)
    report(f"Exports, {generator.__name__} near {size:g}: {len(wrong)} of 100 differ")
    assert not wrong
