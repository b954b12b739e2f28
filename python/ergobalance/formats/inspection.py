"""What was read, and how."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ergobalance.base.exact import plain, total
from ergobalance.model.problem import Problem


@dataclass(frozen=True, kw_only=True)
class Inspection:
    problem: Problem = field(repr=False)
    format: str
    sheet: str | None = None
    header_row: int | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    """The role of each column that was used, by header."""
    ignored_columns: Sequence[str] = ()
    ignored_rows: Sequence[int] = ()
    """The totals and notes under the header."""
    empty_scores: Mapping[str, int] = field(default_factory=dict)
    """How many tasks each assessment method does not apply to."""

    @property
    def fewest_stations(self) -> int | None:
        """What the total time and area need under the limits. `None` without a limit."""
        problem, needs = self.problem, []
        limited = (
            (problem.exact.times, problem.exact.time_scale, problem.cycle_time),
            (problem.exact.areas, problem.exact.area_scale, problem.area_limit),
        )
        for values, scale, limit in limited:
            if room := scale.count_limit(limit):
                needs.append(max(1, -(-sum(scale.counts(values)) // room)))
        return -(-max(needs) // (1 + problem.is_two_sided)) if needs else None

    @property
    def warnings(self) -> Sequence[str]:
        """The problem's, and what it still lacks. A later call may give that, so it keeps none."""
        return *self.problem.warnings, *self.problem.needs_of_indices()

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        problem = self.problem
        return {
            "tasks": len(problem.tasks),
            "total_time": plain(total(problem.exact.times)),
            "arcs": len(problem.exact.arcs),
            "factors": list(problem.factors),
            "measures": dict.fromkeys(problem.exact.added_factors, "added")
            | {index.factor: index.title for index in problem.indices},
            "time_unit": problem.time_unit,
            "longest_time": max(task.time for task in problem.tasks),
            "total_area": plain(total(problem.exact.areas)),
            "area_unit": problem.area_unit,
            "total_risk": {
                name: plain(total(risks)) for name, risks in problem.exact.risks.items()
            },
            "cycle_time": problem.cycle_time,
            "area_limit": problem.area_limit,
            "fewest_stations": self.fewest_stations,
            "format": self.format,
            "sheet": self.sheet,
            "header_row": self.header_row,
            "columns": dict(self.columns),
            "ignored_columns": list(self.ignored_columns),
            "ignored_rows": list(self.ignored_rows),
            "empty_scores": dict(self.empty_scores),
            "warnings": list(self.warnings),
        }
