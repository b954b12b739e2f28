"""What a solve returns, in the user's units."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from ergobalance._core import __version__
from ergobalance.ergonomics.levels import Level
from ergobalance.problem import Problem

RESULT_FORMAT_VERSION = 1

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
StopReason = Literal["proved", "iterations", "time_limit", "interrupted", "precision"]


@dataclass(frozen=True, kw_only=True)
class Station:
    """One station of a line, with its tasks in a workable order."""

    number: int
    tasks: Sequence[str]
    time: float
    area: float
    risk: Mapping[str, float] = field(hash=False)
    level: Level
    """Of its highest risk ÷ the cycle time, or ÷ the longest station time where there is none."""
    worst_task_level: Level
    """An average hides an L4 task, and no balancing removes one."""


@dataclass(frozen=True, kw_only=True)
class Result:
    """A line, or the lack of one, and how it was found."""

    status: Status
    """`optimal` and `infeasible` are proved; `unknown` is neither a line nor a proof."""
    objective: float | None
    """The mean over the factors of each one's highest station risk (equation 1)."""
    lower_bound: float | None
    """No line has a lower objective. `None` if there is no line at all."""
    stations: Sequence[Station] = field(repr=False)
    reason: str | None
    """Why there is no line, where there is none."""
    method: str
    iterations: int
    failed_iterations: int
    """GRASP iterations whose sequence could not be cut within the limits."""
    seconds: float
    seed: int
    stop_reason: StopReason
    warnings: Sequence[str]
    problem: Problem = field(repr=False)
    """The problem that was solved, with the limits that applied."""

    @property
    def assignment(self) -> dict[str, int]:
        """Each task's station, from 1. Empty without a line."""
        station_of = {task: station.number for station in self.stations for task in station.tasks}
        return {task.id: station_of[task.id] for task in self.problem.tasks if station_of}

    @property
    def gap(self) -> float | None:
        """The share of the objective that a better line might still save."""
        if self.objective is None or self.lower_bound is None:
            return None
        return 1 - self.lower_bound / self.objective if self.objective else 0.0

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        return {
            "format_version": RESULT_FORMAT_VERSION,
            "status": self.status,
            "objective": self.objective,
            "lower_bound": self.lower_bound,
            "gap": self.gap,
            "reason": self.reason,
            "assignment": self.assignment,
            "stations": [{**asdict(each), "tasks": list(each.tasks)} for each in self.stations],
            "factors": list(self.problem.factors),
            "station_count": self.problem.stations,
            "cycle_time": self.problem.cycle_time,
            "area_limit": self.problem.area_limit,
            "time_unit": self.problem.time_unit,
            "area_unit": self.problem.area_unit,
            "method": self.method,
            "iterations": self.iterations,
            "failed_iterations": self.failed_iterations,
            "seconds": self.seconds,
            "seed": self.seed,
            "stop_reason": self.stop_reason,
            "warnings": list(self.warnings),
            "version": __version__,
            "problem": self.problem.to_dict(),
        }


@dataclass(frozen=True, kw_only=True)
class Progress:
    """The state of a running solve."""

    seconds: float
    iterations: int
    objective: float | None
    lower_bound: float


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a solve. `result` holds the best line found until then."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result
