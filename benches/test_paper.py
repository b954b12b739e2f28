"""The paper's experiment (its tables II to V), on its line with synthetic categories."""

import time
from functools import partial
from itertools import product
from statistics import mean

from ergobalance import read_problem, solve, sweep

COUNTS = range(19, 26)
ADMISSIONS = (0.25, 0.5, 1)
ITERATIONS = (1000, 5000)
MILP_SECONDS = 60
SEEDS = range(10)


def table(title, results):
    """The highest and the lowest station time and risk, for each number of stations."""
    times = [[station.time for station in result.stations] for result in results]
    risks = [[max(station.risk.values()) for station in result.stations] for result in results]
    rows = {
        title: COUNTS,
        "highest time": map(max, times),
        "highest risk": map(max, risks),
        "lowest time": map(min, times),
        "lowest risk": map(min, risks),
        "proved": ("yes" if result.status == "optimal" else "no" for result in results),
    }
    lines = (f"{name:30}" + "".join(f"{cell:>6}" for cell in cells) for name, cells in rows.items())
    return "\n".join(lines) + "\n"


def excess(results, others):
    pairs = zip(results, others, strict=True)
    return mean(100 * (result.objective / other.objective - 1) for result, other in pairs)


def grasp_runs(problem, seed):
    run = partial(solve, problem, method="grasp", seed=seed)
    return {
        (admission, count): [run(stations=m, admission=admission, iterations=count) for m in COUNTS]
        for admission, count in product(ADMISSIONS, ITERATIONS)
    }


def test_the_papers_experiment(data, report, guard):
    problem = read_problem(data.path("ergo/nissan-f1.csv")).with_limits(cycle_time=180)
    started = time.perf_counter()
    grasp = grasp_runs(problem, seed=0)
    seconds = time.perf_counter() - started
    # As in the paper, each count starts from the line of the count before.
    milp = list(sweep(problem, COUNTS, method="milp", time_limit=MILP_SECONDS).results.values())
    auto = list(sweep(problem, COUNTS).results.values())

    report("The categories are synthetic, so these risks are not the paper's.\n")
    for (admission, count), results in grasp.items():
        report(table(f"grasp, Λ {admission:.0%}, {count} iterations", results))
    for name, results in ("milp", milp), ("auto", auto):
        report(table(f"{name}, {sum(each.seconds for each in results):.1f} s in all", results))
    by_seed = [grasp_runs(problem, seed) for seed in SEEDS]
    for admission, count in grasp:
        behind = [excess(runs[admission, count], milp) for runs in by_seed]
        report(
            f"Λ {admission:.0%}, {count} iterations: {behind[0]:+.2f} % on the MILP, "
            f"{mean(behind):+.2f} % over {len(SEEDS)} seeds"
        )
    best = [min(runs, key=lambda run: run.objective) for runs in zip(*grasp.values(), strict=True)]
    guard("The best of GRASP over the MILP, %", excess(best, milp), at_most=3)
    guard("auto over the MILP, %", excess(auto, milp), at_most=0)
    guard("Proved by auto", sum(each.status == "optimal" for each in auto), at_least=len(COUNTS))
    guard("The 42 GRASP runs, s", seconds, at_most=1)
