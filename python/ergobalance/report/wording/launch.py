"""What `sequence` has found, in words. Its objective and its bound are overload, and no risk."""

from collections.abc import Iterator

from ergobalance.base.text import counted, figure, percent
from ergobalance.model.result import LaunchPlan
from ergobalance.report.sections import section_of

MODEL = (
    "Stations are modelled as closed and independent: a relief operator finishes the work that is "
    "left at the end of a window, so no station delays another."
)


def answer(plan: LaunchPlan) -> dict[str, str]:
    """Returns the facts that a report gives first, by label."""
    unit = plan.problem.time_unit
    facts = {"Overload": section_of(plan).facts["Overload"]}
    if plan.before:
        facts["Today's order"] = f"{figure(plan.before.overload or 0, unit)} ({_saving(plan)})"
    facts["Lower bound"] = figure(plan.lower_bound or 0, unit)
    is_proved = plan.status == "optimal"
    facts["Gap"] = (
        "none (proved optimal)" if is_proved else f"{percent(plan.gap or 0)} (not proved)"
    )
    facts["Line"] = ", ".join(line_facts(plan))
    return facts


def line_facts(plan: LaunchPlan) -> list[str]:
    """Returns phrases on the size of the line, its cycle and its windows."""
    unit = plan.problem.time_unit
    windows = sorted({station.window or 0 for station in plan.stations})
    window = f"window {figure(windows[0], unit)}"
    if len(windows) > 1:
        window = f"windows {figure(windows[0])} to {figure(windows[-1], unit)}"
    return [
        counted(len(plan.stations), "station"),
        counted(len(plan.problem.mix.products), "product"),
        f"cycle {figure(plan.pace, unit)}",
        window,
    ]


def summary(plan: LaunchPlan) -> Iterator[str]:
    """Yields the sentences that sum up a launch order, for someone who will read nothing else."""
    unit = plan.problem.time_unit
    yield from section_of(plan).sentences
    if plan.before:
        today = figure(plan.before.overload or 0, unit)
        yield f"Today's order has an overload of {today}: {_saving(plan)}."
    if plan.objective and plan.status == "optimal":
        yield "No order has less overload: that is proved."
    elif plan.objective:
        yield f"Another order could lower the overload by {percent(plan.gap or 0)} at most."
    if plan.lower_bound:
        least = figure(plan.lower_bound, unit)
        yield (
            f"Every order leaves at least {least} on this line. To find another line with its "
            "order, use solve with --max-overload."
        )
    yield MODEL
    yield "The relief operator's ergonomic risk is not assessed."


def _saving(plan: LaunchPlan) -> str:
    old, new = (plan.before and plan.before.overload) or 0, plan.overload or 0
    if new >= old:
        return "the new order is no better"
    saved = figure(old - new, plan.problem.time_unit)
    return f"the new order saves {saved}, or {percent(1 - new / old)}"
