"""Each task's predecessors, from whichever of the table's columns or an edge list gives them."""

from collections.abc import Sequence

from ergobalance.errors import InputError
from ergobalance.formats.sheet import text_of
from ergobalance.formats.table.edges import EdgeList
from ergobalance.formats.table.links import Links, TooManyArcs, id_of
from ergobalance.formats.table.values import Values

_NO_COLUMN = (
    "There is no precedence column, so the tasks may be done in any order. If one was missed, "
    "name it with --column predecessors=HEADER, or give an edge list with --precedence FILE."
)


def read_predecessors(
    values: Values, ids: Sequence[str], edges: EdgeList | None
) -> dict[str, list[str]]:
    columns = values.layout.having("predecessors", "successors")
    links = Links(filter(None, ids), (cell for column in columns for cell in values.cells(column)))
    predecessors: dict[str, list[str]] = {task: [] for task in ids}
    for column in columns:
        lists = values.each(column, links.read, list[str]())
        for task, named in zip(ids, lists, strict=True):
            if column.role == "predecessors":
                predecessors[task] += named
            else:
                for after in named:
                    predecessors[after].append(task)
        _refuse_spilled_lists(values, column.index, links)
    if edges is not None:
        _read_edges(values, edges, links, predecessors)
    elif not columns:
        values.warnings.append(_NO_COLUMN)
    elif not links.arcs and len(ids) > 1:
        values.warnings.append(
            f"{columns[0].header!r} is empty, so the tasks may be done in any order."
        )
    if links.first_range:
        values.warnings.append(
            f"Ranges such as {links.first_range} were read as all tasks from first to last."
        )
    return predecessors


def _read_edges(
    values: Values, edges: EdgeList, links: Links, predecessors: dict[str, list[str]]
) -> None:
    for row in edges.rows:
        cells = edges.sheet.rows[row]
        if sum(cell != "" for cell in cells) < 2 and not any(
            text_of(cell)[:1].isdigit() for cell in cells
        ):
            continue
        ends = []
        for column in edges.before, edges.after:
            try:
                ends.append(links.read(edges.sheet.cell(row, column)))
            except TooManyArcs:
                raise
            except InputError as error:
                values.faults += (
                    f"{edges.sheet.place(row, column)}: {each}" for each in error.faults
                )
        if len(ends) == 2:
            links.count(len(ends[0]) * len(ends[1]) - len(ends[0]) - len(ends[1]))
            for after in ends[1]:
                predecessors[after] += ends[0]


def _refuse_spilled_lists(values: Values, column: int, links: Links) -> None:
    """A list typed as 3,4 without quotes runs on into the next cell, where it would be lost."""
    sheet, headers = values.layout.sheet, values.layout.headers
    if any(headers[column + 1 : column + 2]):
        return
    for row in values.rows:
        if (spilled := id_of(sheet.cell(row, column + 1))) in links.ids:
            values.faults.append(
                f"{sheet.place(row, column + 1)}: task {spilled} stands under no header. If it "
                "belongs to the list before it, put the list in one cell, parted by spaces."
            )
