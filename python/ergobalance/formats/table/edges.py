"""Find the links that are given apart from the tasks."""

import re
from collections.abc import Sequence

from ergobalance.base.errors import InputError, listing
from ergobalance.base.finding import Finding
from ergobalance.formats.sheet import Cell, Sheet, is_error, is_number, text_of
from ergobalance.formats.table.edge_list import HEADER_PAIRS, EdgeList, End
from ergobalance.formats.table.formatting import filled_down
from ergobalance.formats.table.header_row import header_of
from ergobalance.formats.table.headers import HEADER_SEARCH_ROWS, end_of, meaning_of
from ergobalance.formats.table.layout import Layout
from ergobalance.formats.table.link_matrix import is_an_assignment, read_matrix
from ergobalance.formats.table.links import id_of
from ergobalance.formats.table.proposals import Proposal, Refused
from ergobalance.formats.table.vocabulary import LINK_WORDS, key_of, words_of

_GENERAL_WORDS = LINK_WORDS | {"sheet", "data", "table"}
_MISSING = {"", "n/a", "N/A", "NaN", "nan"}
_ARROW = r"[-=–—]*[<>→⇒➔➝]"
_IN_ONE_CELL = (_ARROW, r"[;|\t]", ",", r"\s(?:[-–—]|to|before)\s", r"\s", r"[-–—:/]")


def given_edge_list(sheets: Sequence[Sheet]) -> EdgeList:
    """Returns the links in the sheets that `--precedence` names, which need no header."""
    candidates = [filled_down(sheet) for sheet in sheets if not sheet.hidden]
    candidates = [sheet for sheet in candidates if not header_of(sheet, {}).is_whole] or candidates
    for read in read_matrix, _headed_pairs, _bare_pairs:
        if edge_lists := list(filter(None, map(read, candidates))):
            return _only(edge_lists)
    raise InputError(
        "--precedence holds no link. It needs two columns of task ids, headed from and to, or a "
        "0/1 matrix with the ids above it and to its left."
    )


def find_edge_list(
    sheets: Sequence[Sheet], layout: Layout, warnings: list[Finding]
) -> EdgeList | None:
    """Returns an edge list beside a table without links, or on a sheet that is no task table."""
    task_sheet, edge_lists = layout.sheet, []
    others = [sheet for sheet in sheets if sheet.name != task_sheet.name and not sheet.hidden]
    products = [sheet.name or "" for sheet in others if header_of(sheet, {}).is_whole]
    for sheet in map(filled_down, others):
        if sheet.name in products or _is_for_another(sheet, task_sheet, products):
            continue
        labels = [sheet.name or "", *(text_of(cell) for row in sheet.rows[:3] for cell in row[:3])]
        if any(map(_tells_of_links, labels)):
            edges = read_matrix(sheet) or _headed_pairs(sheet, layout) or _bare_pairs(sheet)
        elif is_an_assignment(sheet):
            warnings.append(
                Finding(
                    "assignment_grid_ignored",
                    "The grid on {table} puts each task in one place, as an assignment to "
                    "stations does, so it was not read as links.",
                    table=sheet.title,
                    **sheet.location(),
                )
            )
            continue
        else:
            edges = _unasked(sheet, layout)
            if edges and _holds_other_figures(edges, layout):
                continue
        if edges:
            edge_lists.append(edges)
    if not edge_lists:
        return _beside_the_tasks(layout)
    product = _own_words(task_sheet.name)
    named_alike = [edges for edges in edge_lists if _own_words(edges.sheet.name) & product]
    return _only(named_alike or edge_lists)


def _unasked(sheet: Sheet, layout: Layout) -> EdgeList | None:
    """Returns the links on a sheet that does not say that it holds any.

    Its errors must not block the task table, so they come with the flag that ignores it.
    """
    try:
        return read_matrix(sheet) or _headed_pairs(sheet, layout)
    except InputError as error:
        ignoring = Proposal({"columns": {"predecessors": ""}}, "if that sheet holds no links")
        raise Refused(str(error), [ignoring]) from None


def _holds_other_figures(edges: EdgeList, tasks: Layout) -> bool:
    """Returns whether the pairs are no links, but figures such as a shift's Start and End."""
    if not edges.pairs:
        return False
    top = edges.pairs[0][0]
    headers = list(map(text_of, edges.sheet.column(top.column, range(top.row))))
    if not any(key_of(header) in ("start", "before") for header in headers):
        return False
    columns = [*(column.index for column in tasks.having("task", "name")), *tasks.unused()]
    ids = {id_of(cell) for column in columns for cell in tasks.body(column)}
    if not all(map(str.isdecimal, filter(None, ids))):  # Then links may count the rows.
        ids.update(map(str, range(len(tasks.sheet.rows))))
    return not any(all(id_of(end.cell) in ids for end in pair) for pair in edges.pairs)


def _only(edge_lists: Sequence[EdgeList]) -> EdgeList:
    if len(edge_lists) > 1:
        names = listing([repr(edges.sheet.name) for edges in edge_lists])
        raise InputError(f"Several sheets hold an edge list: {names}. Name one with --precedence.")
    return edge_lists[0]


def _own_words(name: str | None) -> set[str]:
    """Returns the words of a sheet's name that could name a product."""
    words = words_of(name or "")
    return {word for word in words if not (meaning_of(word) or word in _GENERAL_WORDS)}


def _is_for_another(sheet: Sheet, task_sheet: Sheet, products: Sequence[str]) -> bool:
    """Returns whether a sheet is another product's, as `Heater links` is for the tasks on `Fan`."""
    words = _own_words(sheet.name)
    ours = len(words & _own_words(task_sheet.name))
    return any(len(words & _own_words(name)) > ours for name in products)


def _tells_of_links(label: str) -> bool:
    meaning = meaning_of(label)
    is_role = meaning is not None and meaning.role in ("predecessors", "successors")
    return is_role or not LINK_WORDS.isdisjoint(words_of(label[:60]))


def _beside_the_tasks(layout: Layout) -> EdgeList | None:
    sheet, unused = layout.sheet, layout.unused()
    if len(unused) < 2 or layout.header_row is None:
        return None
    ends = {end_of(layout.headers[index]): index for index in reversed(unused)}
    if "from" not in ends or "to" not in ends:
        return None if is_an_assignment(sheet) else read_matrix(sheet)
    edges = EdgeList(sheet, _pairs(sheet, layout.first_row, ends["from"], ends["to"]))
    # "From" and "To" may as well be places, and "Start" and "End" times.
    ids = {id_of(cell) for column in layout.having("task") for cell in layout.body(column.index)}
    is_of_ids = all(id_of(end.cell) in ids for pair in edges.pairs for end in pair)
    return edges if edges.pairs and is_of_ids else None


def _pairs(sheet: Sheet, first_row: int, before: int, after: int) -> list[tuple[End, End]]:
    pairs = []
    for row in range(first_row, len(sheet.rows)):
        one, other = (End(sheet.cell(row, column), row, column) for column in (before, after))
        texts = [text for text in (text_of(one.cell), text_of(other.cell)) if text]
        # A word alone in its row is a note.
        if len(texts) == 2 or any(text[0].isdigit() or is_error(text) for text in texts):
            pairs.append((one, other))
    return pairs


def _headed_pairs(sheet: Sheet, tasks: Layout | None = None) -> EdgeList | None:
    """Returns the links under headers such as From and To, unless they are not those of `tasks`."""
    for index, row in enumerate(sheet.rows[:HEADER_SEARCH_ROWS]):
        headers = list(map(text_of, row[:50]))
        ends = list(map(end_of, headers))
        # "Before" and "After" head the two ends, but beside "Task" each tells of that task.
        if "task" in ends and len(set(map(str.lower, headers)) & {"before", "after"}) == 1:
            continue
        for before, after in HEADER_PAIRS:
            if before in ends and after in ends:
                if tasks and _is_foreign(sheet, index, tasks, "task" in (before, after)):
                    return None
                return _under_headers(sheet, index + 1, ends, before, after)
    return None


def _under_headers(sheet: Sheet, row: int, ends: list[str | None], *names: str) -> EdgeList:
    """Returns the links from a row on, under the headers of the two ends in `names`.

    Several columns may hold one end, and a list in the last may run on past the headers.
    """
    while ends[-1] is None and not sheet.cell(row - 1, len(ends) - 1):
        ends.pop()
    ends += ends[-1:] * (min(50, max(map(len, sheet.rows))) - len(ends))
    before, after = (
        [column for column, end in enumerate(ends) if end == name][: 1 if name == "task" else None]
        for name in names
    )
    pairs = [pair for one in before for other in after for pair in _pairs(sheet, row, one, other)]
    # Beside a column of tasks, an empty cell only says that the task has no link.
    first = [] if "task" in names else _pairs(sheet, row, before[0], after[0])
    return EdgeList(sheet, pairs, assumed=_half_links(sheet, first))


def _half_links(sheet: Sheet, pairs: Sequence[tuple[End, End]]) -> Finding | None:
    rows = [one.row for one, other in pairs if {text_of(one.cell), text_of(other.cell)} & _MISSING]
    if not rows:
        return None
    return Finding(
        "link_lacks_a_task",
        "In the edge list, a task is missing in {where}.",
        **sheet.about_rows(rows),
    )


def _is_foreign(sheet: Sheet, header_row: int, tasks: Layout, lists_tasks: bool) -> bool:
    """Returns whether a sheet has times of its own, or other tasks than the task table."""
    ours = {text_of(cell) for row in tasks.sheet.rows for cell in row}
    for column, header in enumerate(map(text_of, sheet.rows[header_row])):
        cells = (sheet.cell(row, column) for row in range(header_row + 1, len(sheet.rows)))
        texts, meaning = [text_of(cell) for cell in cells if cell != ""], meaning_of(header)
        if meaning and meaning.role == "time" and meaning.unit:
            return True
        if not lists_tasks or end_of(header) or not texts:
            continue
        if meaning and meaning.role == "name" and tasks.having("name"):
            if 2 * len(ours.intersection(texts)) < len(set(texts)):
                return True
        elif all(map(is_number, texts)) and key_of(header) not in ("level", "count", "rank"):
            return True
    return False


def _bare_pairs(sheet: Sheet) -> EdgeList | None:
    """Returns the links in two columns of ids, or in one column with both ids in each cell."""
    filled = [
        [End(cell, row, column) for column, cell in enumerate(cells) if _is_end(cell)]
        for row, cells in enumerate(sheet.rows)
    ]
    filled = [ends for ends in filled if ends]
    if 2 * sum(len(ends) == 1 for ends in filled) > len(filled):
        ways = ([_split(ends, mark) for ends in filled] for mark in _IN_ONE_CELL)
        filled = max(ways, key=lambda rows: sum(len(ends) == 2 for ends in rows))
    # Titles come first. A wrong row further down must not be lost.
    while filled and len(filled[0]) != 2 and not is_number(filled[0][0].cell):
        del filled[0]
    if 2 * sum(len(ends) == 2 for ends in filled) <= len(filled):
        return None
    for ends in filled:
        if len(ends) > 2 or (len(ends) == 1 and is_number(ends[0].cell)):
            raise InputError(f"{sheet.place(ends[0].row)} must hold two task ids: from and to.")
    pairs = [(ends[0], ends[1]) for ends in filled if len(ends) == 2]
    first, second = (end_of(text_of(end.cell)) for end in pairs[0])
    if first == "task" and text_of(pairs[0][1].cell).lower() in ("before", "after"):
        raise InputError(
            f"{sheet.place(pairs[0][0].row)} does not show which task comes first. "
            "Head the second column predecessors or successors."
        )
    if (second, first) in HEADER_PAIRS and len(text_of(pairs[0][0].cell)) > 1:
        return EdgeList(sheet, [(after, before) for before, after in pairs[1:]])
    return EdgeList(sheet, pairs, has_header=False)


def _is_end(cell: Cell) -> bool:
    return cell != "" and not re.fullmatch(_ARROW, str(cell))


def _split(ends: list[End], mark: str) -> list[End]:
    text = text_of(ends[0].cell).strip("()[]{};, ")
    ids = [task.strip() for task in re.split(mark, text) if task.strip()]
    return [ends[0]._replace(cell=task) for task in ids] if len(ends) == 1 and ids else ends
