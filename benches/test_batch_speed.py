"""What a batch adds to its runs, and how well it fills two cores."""

import shutil
import time
from statistics import median

from ergobalance import batch, read_problem, solve

RUNS = 1000
SETTINGS = {"stations": 21, "method": "grasp", "iterations": 1000}


def seconds_for(work):
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def test_a_thousand_short_runs(data, report, tmp_path):
    problem = read_problem(shutil.copy(data / "ergo" / "nissan-f1.csv", tmp_path / "line.csv"))
    entries = {"files": "line.csv", "cycle": 180, "seeds": f"1-{RUNS}", **SETTINGS}
    plan = tmp_path / "plan.toml"
    plan.write_text("".join(f"{key} = {value!r}\n" for key, value in entries.items()))

    def loop():
        for seed in range(RUNS):
            solve(problem, cycle_time=180, threads=1, seed=seed, **SETTINGS)

    def batched(threads):
        found = batch(plan, threads=threads)
        assert (found.finished, found.resumed) == (RUNS, 0)
        found.log.unlink()

    works = loop, lambda: batched(1), lambda: batched(2)
    rounds = [list(map(seconds_for, works)) for _ in range(5)]
    bare, one, two = map(median, zip(*rounds, strict=True))
    scaling = median(one / two for _, one, two in rounds)
    overhead = median(1000 * (one - bare) / RUNS for bare, one, _ in rounds)
    report(
        f"{RUNS:,} runs: a bare loop {bare:.1f} s, a batch on one core {one:.1f} s "
        f"({overhead:+.1f} ms a run), on two {two:.1f} s ({scaling:.2f}×)"
    )
    assert scaling >= 1.7
    assert overhead < 5
