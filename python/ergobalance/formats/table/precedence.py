"""Each task's predecessors, from whichever of the table's columns or an edge list gives them."""

from collections.abc import Sequence
from itertools import chain

from ergobalance.base.errors import InputError
from ergobalance.base.finding import Finding
from ergobalance.formats.sheet import text_of
from ergobalance.formats.table.cell_errors import CellErrors, refuse_error_value
from ergobalance.formats.table.edge_list import EdgeList, End
from ergobalance.formats.table.formatting import formatting_warnings
from ergobalance.formats.table.layout import LINK_ROLES
from ergobalance.formats.table.links import Links, TooManyArcs, id_of
from ergobalance.formats.table.values import Values


def read_predecessors(
    values: Values, ids: Sequence[str], edges: EdgeList | None
) -> dict[str, list[str]]:
    """Returns each task's predecessors by id. Errors and warnings are added to `values`."""
    columns = values.layout.having(*LINK_ROLES)
    links = Links(filter(None, ids), chain(*map(values.cells, columns)))
    predecessors: dict[str, list[str]] = {task: [] for task in ids}
    for column in columns:
        lists = values.each(column, links.read, list[str]())
        for task, named in zip(ids, lists, strict=True):
            if column.role == "predecessors":
                predecessors[task] += named
            else:
                for after in named:
                    predecessors[after].append(task)
    if edges is not None:
        _read_edges(values, edges, links, predecessors)
    elif columns and not links.arcs and len(ids) > 1:
        values.warnings.append(
            Finding(
                "link_column_empty",
                "{header!r} is empty, so the tasks may be done in any order.",
                header=columns[0].header,
            )
        )
    if links.first_range:
        values.warnings.append(
            Finding(
                "link_ranges_expanded",
                "Ranges such as {example} were read as all tasks from first to last.",
                example=links.first_range,
            )
        )
    return predecessors


def _read_edges(
    values: Values, edges: EdgeList, links: Links, predecessors: dict[str, list[str]]
) -> None:
    errors, pairs, linked = CellErrors(edges.sheet), edges.pairs, False

    def tasks_at(end: End) -> list[str]:
        try:
            refuse_error_value(end.cell)
            return links.read(end.cell)
        except TooManyArcs:
            raise
        except InputError as error:
            errors.add(end.row, end.column, "", *error.faults)
            return []

    if not edges.has_header and not any(_may_be_id(end, links) for end in pairs[0]):
        first, second = (text_of(end.cell) for end in pairs[0])
        values.warnings.append(
            Finding(
                "link_direction_assumed",
                "In {table}, {first!r} was taken to come before {second!r}.",
                table=edges.sheet.title,
                first=first,
                second=second,
                **edges.sheet.location(),
            )
        )
        pairs = pairs[1:]
    for pair in pairs:
        before, after = map(tasks_at, pair)
        links.count(len(before) * len(after) - len(before) - len(after))
        linked |= bool(before and after)
        for task in after:
            predecessors[task] += before
    faults = list(errors.messages())
    if faults and not linked:
        faults = [
            f"{faults[0]} No link in {edges.sheet.title} joins two tasks. If the ids are in "
            "another column of the task table, name it with --column task=HEADER"
        ]
        if not edges.sheet.file:
            faults[0] += ". If these are not links, type --column predecessors= and no --precedence"
    elif not linked:
        faults = [
            f"The edge list in {edges.sheet.title} gives no link. Write one pair of task ids in "
            "each row. If the tasks may be done in any order, remove the list."
        ]
    values.faults += faults
    ends = [end for pair in pairs for end in pair]
    rows, columns = sorted({end.row for end in ends}), sorted({end.column for end in ends})
    values.warnings += formatting_warnings(edges.sheet, rows, columns)
    if edges.assumed:
        values.warnings.append(edges.assumed)


def _may_be_id(end: End, links: Links) -> bool:
    text = id_of(end.cell)
    return text in links.ids or text[:1].isdigit() or (text[-1:].isdigit() and len(text) < 5)
