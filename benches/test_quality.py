"""The default solver on two threads, against published results."""

from dataclasses import replace
from statistics import mean

import pytest
from cases import ROUNDING, Case, load_cases
from ergobalance import generate, read_problem, solve
from ergobalance.base import rust
from ergobalance.solvers.instance import Instance

SEEDS = range(5)
# Scholl's SALBP-2 cases: each graph, with its lowest and highest number of stations.
SALBP_2 = {
    **{"BUXEY": (7, 14), "SAWYER30": (7, 14), "LUTZ1": (8, 12), "GUNTHER": (6, 15)},
    **{"KILBRID": (3, 11), "TONGE70": (3, 25), "ARC83": (3, 22), "ARC111": (3, 27)},
    **{"HAHN": (3, 10), "WARNECKE": (3, 29), "WEE-MAG": (3, 30), "LUTZ2": (9, 28)},
    **{"LUTZ3": (3, 23), "MUKHERJE": (3, 26), "BARTHOLD": (3, 15), "BARTHOL2": (27, 51)},
    "SCHOLL": (25, 52),
}


def test_ergonomic_cases(data, report, guard):
    cases = load_cases(data.path("ergo/reference.csv"))
    runs = [
        [solve(case.problem, time_limit=case.seconds, threads=2, seed=seed) for case in cases]
        for seed in SEEDS
    ]
    for case, results in zip(cases, zip(*runs, strict=True), strict=True):
        objectives = [result.objective for result in results]
        bound = max(result.lower_bound for result in results)
        report(
            f"{case.name:26} {min(objectives):9.2f} to {max(objectives):9.2f}, bound {bound:9.2f}, "
            f"best known {case.reference['best_known']:9.2f}"
        )
        assert bound <= case.reference["best_known"] + ROUNDING
        assert min(objectives) >= case.reference["lower_bound"] - ROUNDING
    by_seed = []
    for seed, results in zip(SEEDS, runs, strict=True):
        pairs = list(zip(cases, results, strict=True))
        excess = [case.excess(result.objective) for case, result in pairs]
        beaten = [case.name for case, result in pairs if case.beaten_by_a_solver(result.objective)]
        proved = [case for case, result in pairs if result.status == "optimal"]
        shared = sum(case.reference["cpsat_proof_s"] is not None for case in proved)
        report(
            f"seed {seed}: excess {mean(excess):+.3f} % (worst {max(excess):+.2f} %), "
            f"{len(proved)} proved ({shared} of CP-SAT's 16), worse than a solver on {beaten}"
        )
        by_seed.append((mean(excess), max(excess), len(beaten), shared, len(proved)))
    means, worst, beaten, shared, proved = zip(*by_seed, strict=True)
    report("The worst of the seeds:")
    guard("Mean excess, %", max(means), at_most=0.1, aim=0.05)
    guard("Worst excess, %", max(worst), at_most=2)
    guard("Cases worse than CP-SAT or HiGHS", max(beaten), at_most=0)
    guard("Proved, of CP-SAT's 16", min(shared), at_least=16)
    guard("Proved", min(proved), at_least=20, aim=22)


@pytest.mark.readme
def test_proofs_on_scholls_graphs(data, report, guard):
    """It needs only the files that the author distributes."""
    graphs = {name: read_problem(data.graph(name)) for name in SALBP_2}
    results = [
        solve(graphs[name], stations=count, time_limit=5, threads=2)
        for name, (fewest, most) in SALBP_2.items()
        for count in range(fewest, most + 1)
    ]
    proved = sum(result.status == "optimal" for result in results)
    report(f"SALBP-2: {len(results)} cases in {sum(each.seconds for each in results):.0f} s")
    guard("Proved", proved, at_least=292, aim=298)
    guard("Largest gap, %", 100 * max(result.gap for result in results), at_most=0.5)


def test_scholl_salbp2(data, report, guard):
    at_best = proved = seconds = 0
    for case in load_cases(data.path("scholl/salbp2.csv")):
        result = solve(case.problem, time_limit=5, threads=2)
        lower, best = case.reference["cycle_lower"], case.reference["cycle_best"]
        assert lower <= result.objective, case.name
        assert result.lower_bound <= best, case.name
        at_best += result.objective <= best
        proved += result.status == "optimal"
        seconds += result.seconds
        if lower < best or result.status != "optimal":
            report(
                f"{case.name:12} {result.lower_bound} to {result.objective} ({result.status}), "
                f"published {lower:.0f} to {best:.0f}"
            )
    report(f"SALBP-2: {proved} proved, {seconds:.0f} s in all")
    guard("At the published best", at_best, at_least=299, aim=302)


def test_ablation(data, report, guard):
    """Each strategy in turn gives its places to the others, on the cases that take real search."""
    ergonomic = load_cases(data.path("ergo/reference.csv"))
    scholl = load_cases(data.path("scholl/salbp2.csv"))
    groups = {
        "three factors": [case for case in ergonomic if len(case.problem.factors) > 1],
        "ARC111": [case for case in scholl if case.name.startswith("ARC111")],
    }
    excess, proved = {}, {}
    for without in (None, "descent", "repair", "annealing", "bounding", "proof"):
        for name, cases in groups.items():
            runs = [_run_without(without, case, seed) for case in cases for seed in range(2)]
            excess[name, without] = mean(each for each, _ in runs)
            proved[name, without] = sum(is_proved for _, is_proved in runs)
            report(
                f"without {without}, {name}: excess {excess[name, without]:+.3f} %, "
                f"{proved[name, without]} of {len(runs)} proved"
            )
    for name, most in zip(groups, (0.35, 0.01), strict=True):
        guard(f"All strategies, {name}: excess, %", excess[name, None], at_most=most)
    for name, least in ("three factors", 12), ("ARC111", 30):
        guard(f"All strategies, {name}: proofs", proved[name, None], at_least=least)
    # Each strategy must earn its place. The next test holds annealing to that.
    name = "three factors"
    for without, least in ("descent", 4), ("bounding", 1), ("proof", 3):
        lost = proved[name, None] - proved[name, without]
        guard(f"Proofs lost without {without}", lost, at_least=least)
    added = excess[name, "repair"] - excess[name, None]
    guard("Excess added without repair, points", added, at_least=0.15)


@pytest.mark.parametrize(
    ("tasks", "factors", "layout"), [(400, 8, "straight"), (6000, 3, "u"), (5000, 16, "straight")]
)
def test_annealing_on_synthetic_lines(report, guard, tasks, factors, layout):
    """These are the kinds of line that get annealing. No setting was chosen on these seeds."""
    lines = [
        replace(generate(tasks, factors=factors, stations=tasks // 9, seed=seed), layout=layout)
        for seed in range(101, 105)
    ]
    excess = [
        mean(_run_without(role, Case("synthetic", line, {}), 0)[0] for line in lines)
        for role in (None, "annealing")
    ]
    report(
        f"{tasks:,} tasks, {factors} factors, {layout}: {excess[0]:.1f} % over the first bound, "
        f"{excess[1]:.1f} % without annealing"
    )
    guard("Excess added without annealing, points", excess[1] - excess[0], at_least=0.5)


def _run_without(role, case, seed):
    instance = Instance.of(case.problem, {})
    limits = rust.Limits(iterations=None, seconds=1.0 if case.reference else 3.0, threads=2)
    outcome = instance.core.search(
        seed=seed, admission=(1, 4), limits=limits, report=lambda *_: None, without=role
    )
    best = case.reference.get("best_known") or case.reference.get("cycle_best")
    best = best or instance.objective(sum(instance.peak_floors))
    objective = instance.objective(instance.peak_sum(outcome.line))
    return 100 * (objective / best - 1), outcome.stop_reason == "proved"
