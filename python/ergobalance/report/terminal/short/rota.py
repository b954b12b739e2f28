"""A rota in short: the worst day, the worst station beside it, and who works where."""

from collections.abc import Iterator, Sequence

from rich.console import Console, RenderableType

from ergobalance.model.rota_plan import RotaPlan
from ergobalance.report import rota
from ergobalance.report.tables import Value
from ergobalance.report.terminal.console import labelled, literal
from ergobalance.report.terminal.short import pieces
from ergobalance.report.terminal.short.changes import some_faults
from ergobalance.report.wording import rotation
from ergobalance.report.wording.facts import proof

_CAUTION = f"Caution: rotation shares a risk and does not remove it. {pieces.MORE}"


def rota_blocks(plan: RotaPlan, console: Console) -> Iterator[RenderableType]:
    """Yields what `rotate` prints for a rota."""
    yield literal(_verdict(plan), "bold")
    facts = rotation.answer(plan)
    del facts["Lower bound"], facts["Gap"]
    yield labelled(facts | {"Search": proof(plan)})
    yield from ("", pieces.plain_table(rota.worst_table(plan)))
    yield from _people(plan, console)
    if plan.before and (faults := plan.before.broken_rules):
        yield from ("", literal("Wrong with today's staffing", "bold"))
        yield pieces.bullets(some_faults(faults))
    yield from ("", _CAUTION)


def _verdict(plan: RotaPlan) -> str:
    if not plan.problem.is_assessed:
        return "No task has a risk assessment, so this rota shares only time."
    verdict = f"The worst person's day is at {plan.level}"
    if plan.before:
        verdict += f", today {plan.before.level}"
    task_level = max(station.worst_task_level for station in plan.stations)
    if task_level > max(day.level for day in plan.people):
        return f"A task is at {task_level}. {verdict}."
    return f"{verdict}."


def _people(plan: RotaPlan, console: Console) -> Iterator[RenderableType]:
    people, today = plan.people, rota.todays_days(plan)
    columns: dict[str, Sequence[Value]] = {"Person": [day.person for day in people]}
    if today:
        columns["Today"] = [day.level for day in today]
    columns["Level"] = [day.level for day in people]
    columns["Station in each period"] = [
        ", ".join(str(each or "-") for each in rota.places(plan.problem, day.stations))
        for day in people
    ]
    rows = pieces.worst_rows(people, lambda day: (day.level, max(day.risk.values())))
    yield from ("", pieces.plain_table(pieces.only_rows(columns, rows)))
    if others := [day for at, day in enumerate(people) if at not in rows]:
        level = max(day.level for day in others)
        yield f"These are worst off. --details has the other {len(others):,}, who reach {level}."
