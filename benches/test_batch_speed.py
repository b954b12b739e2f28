"""What a batch adds to its runs, and how well it fills two cores."""

import shutil
import time
from statistics import median

from ergobalance import batch

RUNS = 1000
SETTINGS = {"stations": 21, "method": "grasp", "iterations": 1000}


def test_a_thousand_short_runs(data, report, guard, tmp_path):
    shutil.copy(data.path("ergo/nissan-f1.csv"), tmp_path / "line.csv")
    entries = {"files": "line.csv", "cycle": 180, "seeds": f"1-{RUNS}", **SETTINGS}
    plan = tmp_path / "plan.toml"
    plan.write_text("".join(f"{key} = {value!r}\n" for key, value in entries.items()))

    def batched(threads):
        """The seconds that it takes, and how many of them are not spent solving."""
        started = time.perf_counter()
        found = batch(plan, threads=threads)
        seconds = time.perf_counter() - started
        assert (found.finished, found.resumed) == (RUNS, 0)
        found.log.unlink()
        return seconds, seconds - RUNS * found.rows[0]["seconds"]

    rounds = [(*batched(1), batched(2)[0]) for _ in range(5)]
    one, extra, two = map(median, zip(*rounds, strict=True))
    scaling = median(one / two for one, _, two in rounds)
    overhead = 1000 * extra / RUNS
    report(f"{RUNS:,} runs: on one core {one:.1f} s, on two {two:.1f} s")
    guard("Gain from two cores", scaling, at_least=1.55, aim=1.7)
    guard("Overhead of a run, ms", overhead, at_most=2)
