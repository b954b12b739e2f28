"""The tasks to redesign as text for a terminal."""

from collections.abc import Iterator

from rich.console import Console, RenderableType

from ergobalance.model.priorities import Priorities, Priority
from ergobalance.report import changes, priorities, staffing, tables
from ergobalance.report.stations import working_order
from ergobalance.report.tables import Columns
from ergobalance.report.terminal.console import labelled, literal, print_blocks
from ergobalance.report.terminal.short import pieces
from ergobalance.report.wording import caveats, provenance, redesigns

_RANKED_IN_SHORT = 5


def print_priorities(answer: Priorities, details: bool) -> None:
    """Prints the choices and the best single tasks and, with `details`, each choice's line."""
    console = Console()
    print_blocks(_blocks(answer, details, console), console)


def _blocks(answer: Priorities, details: bool, console: Console) -> Iterator[RenderableType]:
    yield literal(redesigns.verdict(answer), "bold")
    yield from redesigns.remarks(answer)
    if not answer.has_line:
        return
    yield from pieces.fitting_tables(_short(answer, priorities.row_table(answer), details), console)
    if answer.ranking:
        ranking = priorities.ranking_table(answer, None if details else _RANKED_IN_SHORT)
        yield from ("", literal(redesigns.ranking_title(answer), "bold"))
        yield pieces.plain_table(_short(answer, ranking, details))
    if details:
        for row in priorities.distinct(answer):
            yield from _line(answer, row, console)
        yield from ("", redesigns.AT_MOST, *caveats.limits_of_levels(answer.problem))
        yield literal(provenance.effort(answer) or "", "dim")
    else:
        yield from ("", *filter(None, [redesigns.worse_off(answer)]), redesigns.AT_MOST)
        yield pieces.caution(answer.problem)


def _short(answer: Priorities, columns: Columns, has_bound: bool) -> Columns:
    """Returns a table with headers that fit 80 letters."""
    short = map(pieces.index_header, answer.problem.indices)
    headers = dict(zip(tables.peak_columns([answer]), short, strict=True))
    headers |= {priorities.RISK: "Risk", priorities.BOUND: "Bound", priorities.GAIN: "Gain %"}
    headers |= {"Average level": "Level", "People relieved": "People"}
    return {
        headers.get(header, header): cells
        for header, cells in columns.items()
        if has_bound or header != priorities.BOUND
    }


def _line(answer: Priorities, row: Priority, console: Console) -> Iterator[RenderableType]:
    if not (line := row.line):
        return
    tasks = f": {redesigns.tasks_named(answer, row.tasks)}" if row.tasks else ""
    yield from ("", literal(redesigns.title(row) + tasks, "bold"))
    yield from redesigns.own_warnings(answer, row)
    if facts := staffing.facts(line, with_moves=True):
        yield labelled(facts)
    yield from pieces.fitting_tables(tables.station_table(line), console)
    yield from ("", labelled({station.label: working_order(station) for station in line.stations}))
    if moves := changes.moves_of(line):
        yield from ("", pieces.plain_table(changes.move_table(moves)))
    if setbacks := changes.setbacks(line):
        yield from ("", literal("What gets worse", "bold"), pieces.bullets(setbacks))
