"""A rota as text for a terminal: the answer, who works where, and each person's day."""

from collections.abc import Iterator

from rich.console import Console, RenderableType

from ergobalance.base.text import shown, visible
from ergobalance.model.rota_plan import RotaPlan
from ergobalance.report import rota
from ergobalance.report.tables import Columns
from ergobalance.report.terminal.console import labelled, literal, print_blocks, table, width_of
from ergobalance.report.wording import provenance, rotation

_MOST_FAULTS = 10
_MOST_ROWS = 200
"""A longer table takes seconds to lay out, and nobody reads it in a terminal."""


def print_plan(plan: RotaPlan) -> None:
    """Prints a rota, or why there is none."""
    console = Console()
    print_blocks(_rota(plan, console) if plan.people else _failure(plan), console)
    if plan.before and (faults := plan.before.broken_rules):
        more = [f"and {len(faults) - _MOST_FAULTS} more"] if len(faults) > _MOST_FAULTS else []
        items = (f"- {fault}" for fault in (*faults[:_MOST_FAULTS], *more))
        print_blocks(["", literal("Wrong with today's staffing", "bold"), *items], console)


def plain_rows(plan: RotaPlan) -> Iterator[str]:
    """Yields each person's stations, which takes no time for any rota."""
    for day in plan.people:
        stations = ", ".join(map(shown, rota.places(plan.problem, day.stations)))
        yield visible(f"{day.person}: {stations}")


def _failure(plan: RotaPlan) -> Iterator[RenderableType]:
    verdict, *reasons = rotation.summary(plan)
    yield literal(verdict, "bold")
    yield from reasons


def _rota(plan: RotaPlan, console: Console) -> Iterator[RenderableType]:
    yield from (labelled(rotation.answer(plan)), "", table(rota.worst_table(plan)))
    yield from (rotation.SHARES_ONLY, "", literal("Station in each period", "bold"))
    if len(plan.people) > _MOST_ROWS:
        yield "\n".join(plain_rows(plan))
        yield from ("", "For each person's day, add --output FILE.csv.", "")
    else:
        stations = rota.rota_table(plan.problem, plan.as_rota).items()
        short = {header.removeprefix("Period "): cells for header, cells in stations}
        yield from _in_fitting_parts(short, console, 1)
        yield literal("Each person's day", "bold")
        yield from _in_fitting_parts(rota.day_table(plan), console, 2 if plan.before else 1)
    yield from rotation.assumptions(plan)
    if effort := provenance.effort(plan):
        yield literal(effort, "dim")


def _in_fitting_parts(
    columns: Columns, console: Console, together: int
) -> Iterator[RenderableType]:
    """Yields a wide table in parts, in which so many columns always stay `together`."""
    first, *others = [(header.replace(" ", "\n"), cells) for header, cells in columns.items()]
    part = [first]
    for at in range(0, len(others), together):
        further = others[at : at + together]
        if len(part) > 1 and width_of(dict(part + further)) > console.width:
            yield from (table(dict(part)), "")
            part = [first]
        part += further
    yield from (table(dict(part)), "")
