"""Many files, settings and seeds in one go, on this machine or a cluster."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True, kw_only=True)
class Batch:
    """What a batch found. Each run's own line is in the log."""

    rows: Sequence[Mapping[str, Any]]
    """The summary: one row for each case and setting, over its seeds."""
    errors: Sequence[str]
    """Why some runs could not be made. They are tried again next time."""
    warnings: Sequence[str]
    runs: int
    finished: int
    resumed: int
    """How many of the finished runs were in the log already."""
    log: Path
    summary: Path

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        paths = {"log": str(self.log), "summary": str(self.summary)}
        return {"format_version": 1, **vars(self), **paths}


def batch(
    plan: str | os.PathLike[str],
    *,
    log: str | os.PathLike[str] | None = None,
    output: str | os.PathLike[str] | None = None,
    threads: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> Batch:
    """Make each run of a plan that its log does not hold yet, and sum them all up.

    It starts processes, so a script must call it under `if __name__ == "__main__":`.

    Args:
        plan: A TOML plan, or a case table to run with the default settings.
        log: Where each result is appended: by default `PLAN.log.jsonl`, beside the plan.
        output: Where the summary goes: by default `PLAN.summary.csv`.
        threads: How many of this machine's cores to fill: by default all.
        scheduler: The address of a Dask scheduler, whose workers then make the runs.
        progress: Called with the number of jobs done, and their total.

    Raises:
        InputError: The plan is wrong, or the log cannot be written. A bad input file is not
            raised: it fails its own runs, and is named in `errors`.
        Interrupted: On Ctrl-C, with the summary so far.
    """
    # Processes and locks would slow the start of every other command.
    from ergobalance.studies.batching.dispatch import run_plan

    plan = Path(plan)
    log = Path(log or plan.parent / f"{plan.stem}.log.jsonl")
    output = Path(output or plan.parent / f"{plan.stem}.summary.csv")
    return run_plan(plan, log, output, threads, scheduler, progress or (lambda done, total: None))
