"""What a user who typed `--max-risk` may have misunderstood."""

from dataclasses import replace

from ergobalance.base.finding import Finding
from ergobalance.model.result import Result
from ergobalance.model.risk_cap import level_in


def with_advice_on_cap(result: Result, given: float | str | None) -> Result:
    """Returns the result with a note that a level is an average, or that a number is no level."""
    problem = result.problem
    if level := level_in(given):
        above = [task for task in problem.tasks if task.level > level]
        if above and result.stations:
            warning = Finding(
                "tasks_above_cap",
                "--max-risk {level} limits only each station's average. These tasks are still "
                "above {level}, up to {worst}: {tasks}. Only redesign can lower them.",
                tasks=[task.id for task in above],
                level=level,
                worst=max(task.level for task in above),
            )
            return replace(result, warnings=(*result.warnings, warning))
    elif given is not None and not result.stations and problem.max_risk in (1, 2, 3, 4):
        flags = f"--max-risk L{problem.max_risk}"
        if problem.cycle_time is None:
            flags += " with --cycle"
        advice = (
            f"A number caps the risk itself (time × category). If you mean level "
            f"{problem.max_risk}, type {flags}."
        )
        return replace(result, reason=f"{result.reason} {advice}")
    return result
