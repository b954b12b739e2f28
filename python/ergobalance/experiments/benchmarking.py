"""How fast GRASP is on this machine: Rust against pure Python, and all threads against one."""

import platform
import re
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from statistics import median
from typing import Any

from ergobalance._core import __version__
from ergobalance.base.errors import InputError
from ergobalance.base.text import counted
from ergobalance.experiments.synthetic import generate
from ergobalance.model.options import Method, checked
from ergobalance.model.problem import Problem
from ergobalance.model.result import Interrupted, Result
from ergobalance.questions.limits import with_limits, with_todays_count
from ergobalance.questions.solving import solve
from ergobalance.solvers.settings import Settings

_ROUNDS = 9
_FEWEST_ROUNDS = 3
# The size of the paper's line.
_TASKS = 140


@dataclass(frozen=True, kw_only=True)
class Speed:
    """What `bench` measured. Each figure is the median of the rounds."""

    __module__ = "ergobalance"

    python_ratio: float
    """How many times as fast as pure Python the Rust core is, on one thread."""
    thread_ratio: float
    """How many times as fast all `threads` are as one."""
    same_line: bool
    """Whether Python, one thread and all threads agreed on the line and on every iteration."""
    python_microseconds: float
    """The time of one iteration in pure Python."""
    rust_microseconds: float
    """The time of one iteration in Rust, on one thread."""
    threaded_microseconds: float
    """The time of one iteration in Rust, on all threads."""
    threads: int
    """How many threads were compared with one."""
    rounds: int
    """How often the three took turns."""
    iterations_compared: int
    """How many iterations `same_line` is about."""
    line: str
    """The line that was timed, in words."""
    machine: str
    """The processor, the system and the version of Python."""

    def to_dict(self) -> dict[str, Any]:
        """Returns the object that `--json` prints."""
        return {"format_version": 1, **asdict(self), "version": __version__}


def bench(
    problem: Problem | None = None,
    *,
    stations: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
) -> Speed:
    """Time GRASP on a problem, or on a synthetic line, for about `time_limit` seconds (10).

    Python, one thread and all threads take turns, which puts them under the same noise.

    Args:
        problem: The line to time. By default it is a synthetic one of 140 tasks.
        stations: The number of stations, if not the problem's own.
        time_limit: Roughly how many seconds it may take.
        threads: How many threads are compared with one. By default, every core.
        seed: The seed of the runs.
    """
    limit = 10 if time_limit is None else time_limit
    settings = Settings.of(checked({"stations": stations, "time_limit": limit, "threads": threads}))
    own = generate(_TASKS, factors=1, stations=stations) if problem is None else problem
    line, cores = with_todays_count(with_limits(own, settings.options)), settings.thread_count
    slot = float(limit) / (3 * _ROUNDS + 5)
    try:
        sides: list[tuple[Method, int]] = [("grasp-python", 1), ("grasp", 1), ("grasp", cores)]
        runners = [_Runner(line, method, count, seed, slot) for method, count in sides]
        python, one, many = runners
        is_same = _agree(python, one) and _agree(many, one)
        rounds: list[list[float]] = []
        while len(rounds) < _FEWEST_ROUNDS or (len(rounds) < _ROUNDS and settings.seconds_left()):
            rounds.append([runner.microseconds() for runner in runners])
    except Interrupted:
        raise KeyboardInterrupt from None
    python_time, one_time, many_time = map(median, zip(*rounds, strict=True))
    name = "synthetic" if problem is None else "given"
    if line.source:
        name = line.source.name
    factors = counted(len(line.factors), "risk factor")
    return Speed(
        python_ratio=median(slow / fast for slow, fast, _ in rounds),
        thread_ratio=median(slow / fast for _, slow, fast in rounds),
        same_line=is_same,
        python_microseconds=python_time,
        rust_microseconds=one_time,
        threaded_microseconds=many_time,
        threads=cores,
        rounds=len(rounds),
        iterations_compared=python.iterations,
        line=f"{name}: {len(line.tasks):,} tasks, {line.stations:,} stations, {factors}",
        machine=_machine(),
    )


class _Runner:
    """One side of the comparison, with as many iterations as take about `seconds`."""

    def __init__(self, line: Problem, method: Method, threads: int, seed: int, seconds: float):
        self._line = line
        self._options: dict[str, Any] = {"method": method, "threads": threads, "seed": seed}
        if (first := self.run(iterations=1)).status == "infeasible":
            raise InputError(f"There is nothing to time, since no line exists. {first.reason}")
        self.iterations = max(2, self.run(time_limit=seconds + first.seconds).iterations)

    def run(self, **limits: Any) -> Result:
        return solve(self._line, **self._options, **limits)

    def microseconds(self) -> float:
        """A run of one iteration measures the set-up and the final check, which are taken off."""
        long, short = (self.run(iterations=each).seconds for each in (self.iterations + 1, 1))
        # A pause during the short run can make it the longer one.
        return 1e6 * (long - short if long > short else long) / self.iterations


def _agree(runner: _Runner, other: _Runner) -> bool:
    def course(result: Result) -> tuple[object, ...]:
        kept = (result.constructed, result.improved)
        return result.assignment, *(each.tobytes() for each in kept if each is not None)

    count = min(runner.iterations, other.iterations)
    ours, theirs = (each.run(iterations=count, keep_iterations=True) for each in (runner, other))
    return course(ours) == course(theirs)


def _machine() -> str:
    processor = platform.machine()
    with suppress(OSError):
        if found := re.search(r"model name\s*:\s*(.+)", Path("/proc/cpuinfo").read_text()):
            processor = found[1]
    python = f"{platform.python_implementation()} {platform.python_version()}"
    return f"{processor}, {platform.system()}, {python}"
