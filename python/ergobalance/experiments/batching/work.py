"""What a worker does with a job: a run, a part of one, or the joining of the parts."""

import json
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ergobalance.base import rust
from ergobalance.base.errors import InputError
from ergobalance.base.saving import writing
from ergobalance.ergonomics.bands import Bands
from ergobalance.experiments.batching.cases import LIMITS
from ergobalance.experiments.batching.runs import Input, Run
from ergobalance.formats import read_problem
from ergobalance.formats.demand_plan import with_demand
from ergobalance.formats.problem_json import problem_from
from ergobalance.model.options import checked
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result
from ergobalance.questions import running
from ergobalance.questions.limits import for_new_line
from ergobalance.questions.no_line import is_ruled_out
from ergobalance.questions.solving import closures_of, prepare
from ergobalance.solvers import native
from ergobalance.solvers.instance import Instance, station_loads
from ergobalance.solvers.outcome import Outcome, quiet
from ergobalance.solvers.settings import Settings

Record = dict[str, Any]
_ROUND_TRIP_SECONDS = 0.05


@dataclass(frozen=True)
class Job:
    """One run, a part of one, or the joining of its parts."""

    run: Run
    iterations: range | None = None
    """For a part of a split run."""
    parts: Sequence[Record] = ()
    """For joining them, in the order of their iterations."""

    @property
    def key(self) -> str:
        """What the log calls it."""
        return self.run.key if self.iterations is None else self.run.part_key(self.iterations)


def do_some(jobs: Sequence[tuple[Job, int]]) -> list[Record | str]:
    """Does the first few jobs, and returns for each its entry for the log, or what went wrong.

    Very short runs come back together, since a round trip would cost as much as one of them.
    """
    started, ended = time.perf_counter(), list[Record | str]()
    for job, threads in jobs:
        try:
            ended.append(_do(job, threads))
        except InputError as error:
            ended.append(str(error))
        except Exception as error:  # One run's error must not end the others.
            ended.append(repr(error))
        if time.perf_counter() - started > _ROUND_TRIP_SECONDS:
            break
    return ended


def _do(job: Job, threads: int) -> Record:
    run = job.run
    given = {LIMITS.get(name, name): value for name, value in run.limits.items()}
    demand = given.pop("demand", None)
    limits = tuple(given.items())
    options = checked({**run.settings, **dict(limits), "threads": threads})
    settings, instance = Settings.of(options, watched=False), _instance(run.input, limits, demand)
    # Only some of a file's runs wait for it to be read, so that counts for none.
    settings = replace(settings, started=time.perf_counter() - sum(p["seconds"] for p in job.parts))
    heading = {"key": job.key, "file": run.input.name, "sha256": run.input.sha256}
    if not isinstance(instance, Instance):
        result = _with_closing(instance, settings, is_split=bool(run.ranges))
    elif job.iterations is not None:
        return heading | _part(instance, settings, job.iterations)
    else:
        solver = _joiner(job.parts) if job.parts else None
        result = running.run(instance, settings, solver=solver, with_remedies=False)
    # A line's overload holds only for its demand and its order.
    day = {"demand": dict(result.problem.demand), "sequence": list(result.sequence)}
    return heading | result.summary_dict() | {name: each for name, each in day.items() if each}


@lru_cache(maxsize=8)
def _problem(source: Input) -> Problem | InputError:
    """The error is kept too, or a bad file would be read again for each of its runs."""
    if not source.is_file:
        return problem_from(json.loads(source.content), [])
    with writing(f"A temporary copy of {source.name}"), TemporaryDirectory() as folder:
        path = Path(folder, Path(source.name).name)
        path.write_bytes(source.content)
        options = json.loads(source.reading)
        if "bands" in options:
            options["bands"] = Bands(**{name: tuple(it) for name, it in options["bands"].items()})
        for option, table in source.tables:
            if table.fault:
                options[option] = table.name
                continue
            options[option] = copy = Path(folder, f"table of {option}", Path(table.name).name)
            copy.parent.mkdir()
            copy.write_bytes(table.content)
        try:
            return read_problem(path, **options)
        except InputError as error:
            return InputError(*(fault.replace(str(path), path.name) for fault in error.faults))


@lru_cache(maxsize=4)
def _instance(
    source: Input, limits: tuple[tuple[str, Any], ...], demand: str | None
) -> Instance | Problem:
    """Where stations close, each closure has its own instance, so the problem is returned."""
    if isinstance(problem := _problem(source), InputError):
        raise InputError(*problem.faults)
    problem, options = with_demand(problem, [], {"demand": demand}), checked(dict(limits))
    if problem.people or options["close"]:
        limited = for_new_line(problem, options)
        if closures_of(limited, options):
            return limited
    return prepare(problem, options)


def _with_closing(problem: Problem, settings: Settings, is_split: bool) -> Result:
    from ergobalance.questions.closing.solving import solve_closing

    if is_split:
        raise InputError("A run that closes stations cannot be split. Leave split out.")
    closures = closures_of(problem, settings.options)
    assert closures
    return solve_closing(closures, settings, with_remedies=False)


def _part(instance: Instance, settings: Settings, iterations: range) -> Record:
    running.refuse_what_the_method_cannot_do(instance, settings)
    outcome = Outcome(line=None, stop_reason="proved")
    if not is_ruled_out(instance):
        settings = replace(settings, iterations=len(iterations))
        outcome = native.grasp(instance, settings, quiet, iterations.start)
    return {
        "part": [iterations.start, iterations.stop],
        "station_of": outcome.line and outcome.line.station_of,
        "iterations": outcome.iterations,
        "failed_iterations": outcome.failed_iterations,
        "seconds": settings.elapsed(),
    }


def _joiner(parts: Sequence[Record]) -> running.Solver:
    """Picks as GRASP does: the lowest peaks, then the highest lowest risk, then the earliest."""

    def join(instance: Instance, *_: object) -> Outcome:
        def score(line: rust.Line) -> tuple[int, int]:
            station_of, stations = line.station_of, instance.stations
            loads = (station_loads(risks, station_of, stations) for risks in instance.risks)
            return instance.peak_sum(line), -min(map(sum, zip(*loads, strict=True)))

        lines = (rust.Line(station_of=part["station_of"]) for part in parts if part["station_of"])
        return Outcome(
            line=min(lines, key=score, default=None),
            stop_reason="iterations",
            iterations=sum(part["iterations"] for part in parts),
            failed_iterations=sum(part["failed_iterations"] for part in parts),
        )

    return join
