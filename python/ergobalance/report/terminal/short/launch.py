"""A launch order in short: the overload, the stations that have any, and the order."""

from collections.abc import Iterator, Sequence

from rich.console import Console, RenderableType

from ergobalance.model.result import LaunchPlan
from ergobalance.report import changes
from ergobalance.report.labels import named
from ergobalance.report.staffing import person_column
from ergobalance.report.tables import Value
from ergobalance.report.terminal.console import labelled
from ergobalance.report.terminal.launch import order_blocks
from ergobalance.report.terminal.short import pieces
from ergobalance.report.wording import launch
from ergobalance.report.wording.facts import proof

_DETAILS = ("Lower bound", "Gap", "Line")
_CAUTION = f"Caution: overload needs a relief operator, at an unknown risk. {pieces.MORE}"


def launch_blocks(plan: LaunchPlan, console: Console) -> Iterator[RenderableType]:
    """Yields what `sequence` prints."""
    answer, stations = launch.answer(plan), plan.stations
    facts = {label: text for label, text in answer.items() if label not in _DETAILS}
    facts["Search"] = proof(plan)
    if plan.before and (worse := changes.with_more_overload(plan)):
        facts["Gets worse"] = f"the overload of {named('station', worse, 30)}"
    yield labelled(facts)
    columns: dict[str, Sequence[Value]] = {
        "Station": [station.label for station in stations],
        **person_column(plan),
    }
    if plan.before:
        columns["Today"] = [station.overload for station in plan.before.stations]
    columns["Overload"] = [station.overload for station in stations]
    rows = pieces.worst_rows(stations, lambda station: station.overload or 0)
    yield from pieces.fitting_tables(pieces.only_rows(columns, rows), console)
    if others := len(stations) - len(rows):
        yield f"These have the most overload. --details has the other {others:,}."
    yield from ("", *order_blocks(plan, console), "", _CAUTION)
