"""Give each column of the task table a role."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from ergobalance.base.errors import InputError, listing, quoted
from ergobalance.base.units import DecimalMark
from ergobalance.ergonomics.indices.headers import role_and_rest
from ergobalance.ergonomics.indices.products import Products
from ergobalance.ergonomics.scores import SCORES
from ergobalance.formats.options import ReadOptions
from ergobalance.formats.sheet import Cell, Sheet, cells_at, column_letter
from ergobalance.formats.table.flagged_headers import (
    FLAGGED,
    VARIANCE,
    flagged_meaning,
    unit_of_spread,
)
from ergobalance.formats.table.formulas import (
    Formula,
    WorkedOut,
    formula_advice,
    formula_in,
    worked_out,
)
from ergobalance.formats.table.header_row import Header
from ergobalance.formats.table.headers import (
    DIMENSION_OF_ROLE,
    Certainty,
    Meaning,
    meaning_of,
    name_for_flag,
    unit_of,
)
from ergobalance.formats.table.proposals import Proposal, Undecided
from ergobalance.formats.table.time_proposals import missing_time
from ergobalance.formats.table.vocabulary import ROLES, key_of

WEIGHTED = "weighted"
"""Beside the times by product, `time_weighted` holds their mean by demand."""
LINK_ROLES = ("predecessors", "successors")
# Several columns of these roles are all read. Which one holds the ids is settled by the links.
_REPEATABLE = ("task", *SCORES)


@dataclass(frozen=True)
class Column:
    """A column of the table that has a role."""

    index: int
    header: str
    """Or `Column C`, where it has none."""
    meaning: Meaning

    @property
    def role(self) -> str:
        """Returns the column's role, such as `time`, without a product or factor."""
        return self.meaning.role


@dataclass(frozen=True)
class Layout:
    """Where a table stands on its sheet, and the role of each column."""

    sheet: Sheet
    header_row: int | None
    first_row: int
    headers: list[str]
    columns: list[Column]
    numbers_row: int | None = None
    """A row under the header that only numbers the columns."""
    parts: frozenset[int] = frozenset()
    """Columns without a role that went into another: a formula's parts, or its units."""
    faults: Sequence[tuple[int, str]] = ()
    """What a formula could not read, each with its row."""
    products: Products = ()
    """The names that an exposure's header may end in."""

    def having(self, *roles: str) -> list[Column]:
        """Returns the columns that have one of these roles."""
        return [column for column in self.columns if column.role in roles]

    def body(self, index: int) -> list[Cell]:
        """Returns a column's cells under the header."""
        return cells_at(index, self.sheet.rows[self.first_row :])

    def unused(self) -> list[int]:
        """Returns the indices of the columns that have no role."""
        used = {column.index for column in self.columns}
        return [index for index in range(len(self.headers)) if index not in used]

    def title(self, index: int) -> str:
        """Returns a column's header, or a name such as `Column C` if it has none."""
        return self.headers[index] or f"Column {column_letter(index)}"

    def about_column(self, index: int) -> dict[str, Any]:
        """Returns the values by which a `Finding` points at a column: `header`, and its place."""
        return {"header": self.title(index), **self.sheet.location(columns=[index])}


def find_layout(header: Header, options: ReadOptions) -> Layout:
    """Returns the columns' roles, as `--column` gives them or else by their headers."""
    sheet, headers, chosen = header.sheet, header.texts, options.get("columns") or {}
    body = sheet.rows[header.first_row :]

    if not any(row.count("") < len(row) for row in body):
        if header.row is None:
            raise InputError(f"{sheet.place(0)} is empty: there is no task table.")
        end = "the last row" if header.row < len(sheet.rows) else "past the last row"
        raise InputError(f"{sheet.place(header.row)} is {end}: there are no tasks under it.")
    header_note = "The table has no header row, so name its columns by letter."
    if header.row is not None:
        named = listing([repr(text) for text in headers if text], 40)
        header_note = f"{sheet.place(header.row)} has the headers {named}."
    repeated = [meaning_of(text) for text, uses in Counter(headers).items() if uses > 1]
    if not chosen and {"task", "time"} <= {meaning.role for meaning in repeated if meaning}:
        raise InputError(
            f"{header_note} Several tables stand side by side. Put one under the other."
        )
    layout = Layout(sheet, header.row, header.first_row, headers, [])
    mark = options.get("decimal")
    if any(map(role_and_rest, [*headers, *chosen])):
        # The time columns name the products, without which an exposure's header cannot be read.
        others = {role: name for role, name in chosen.items() if not role_and_rest(role)}
        columns = _with_times_settled(_with_roles(layout, others, header_note, mark).columns)
        names = (column.meaning.qualifier for column in columns if column.role == "time")
        layout = replace(
            layout, products=tuple(name for name in names if name and name != WEIGHTED)
        )
    layout = _with_roles(layout, chosen, header_note, mark)
    if not layout.having("time"):
        raise missing_time(header, [each.index for each in layout.columns], options, header_note)
    return replace(layout, columns=_without_rivals(layout.columns, layout.headers))


def _with_roles(
    layout: Layout, chosen: Mapping[str, str], header_note: str, mark: DecimalMark | None
) -> Layout:
    """Returns the layout with every column that has a role, even where several compete for one."""
    headers, products = layout.headers, layout.products
    for role, name in chosen.items():
        layout = _with_chosen_column(layout, role, name, header_note, mark)
    columns, body = list(layout.columns), layout.sheet.rows[layout.first_row :]

    def is_filled(index: int) -> bool:
        return any(index < len(row) and row[index] != "" for row in body)

    taken = {column.index for column in columns} | layout.parts
    # A chosen time also rules out the times by product, unless it is itself by product.
    settled = {_chosen_meaning(role, name, products).label: name for role, name in chosen.items()}
    for index, text in enumerate(headers):
        meaning = meaning_of(text, products)
        if meaning is None or index in taken or meaning.label in settled:
            continue
        # A product's own exposure is no rival of the plain one, but is left out with it.
        if meaning.role in settled and not (meaning.product and settled[meaning.role]):
            continue
        if meaning.role in LINK_ROLES or meaning.label == "time" or is_filled(index):
            columns.append(Column(index, text, meaning))
    if any(column.role == "time" and is_filled(column.index) for column in columns):
        columns = [column for column in columns if column.role != "time" or is_filled(column.index)]
    return replace(layout, columns=columns)


def _chosen_meaning(role: str, header: str, products: Products) -> Meaning:
    meaning = meaning_of(role.strip(), products) or flagged_meaning(role.strip())
    roles = ROLES + FLAGGED
    if meaning is None and products and role_and_rest(role):
        raise InputError(
            f"--column: {role!r} ends in no product's name. They are {listing(products, 30)}."
        )
    if meaning is None or meaning.role not in roles:
        raise InputError(f"--column: {role!r} is not a role. The roles are {', '.join(roles)}.")
    if role == f"time_{header}" and not meaning.qualifier:  # A product may be called S or H.
        meaning = Meaning("time", meaning.certainty, header)
    return replace(meaning, certainty=Certainty.CHOSEN)


def _with_chosen_column(
    layout: Layout, role: str, name: str, header_note: str, mark: DecimalMark | None
) -> Layout:
    """Returns the layout with a role for a header, a letter or a formula, which adds a column."""
    meaning, headers = _chosen_meaning(role, name, layout.products), layout.headers
    if not name:
        return layout
    find = partial(_find_column, headers, f"--column {role}={name}", header_note)
    if name not in headers and (formula := formula_in(name, len(headers), find)):
        rows = range(layout.first_row, len(layout.sheet.rows))
        new = worked_out(formula, meaning.role, layout.sheet, headers, rows, mark)
        index, layout = len(headers), _with_new_column(layout, name, new, formula)
        stated = new.unit
        if meaning.unit and new.unit and meaning.role in DIMENSION_OF_ROLE:
            meaning = replace(meaning, unit=new.unit)  # The parts were converted to it.
    elif meaning.role in ("deviation", VARIANCE):
        index = find(name)
        stated = unit_of_spread(headers[index])
    else:
        index = find(name)
        stated = unit_of(headers[index], meaning.role)
        # The last word of a product's own header may only look like a unit, or follow one.
        if (own := meaning_of(headers[index], layout.products)) and own.product:
            stated = own.unit
    column = Column(index, layout.title(index), replace(meaning, unit=meaning.unit or stated))
    return replace(layout, columns=[*layout.columns, column])


def _find_column(headers: Sequence[str], flag: str, header_note: str, name: str) -> int:
    """Returns the column with this header, exactly or loosely, or else with this letter."""
    tests = (
        [header == name != "" for header in headers],
        [bool(header) and key_of(header) == key_of(name) for header in headers],
        [key_of(header.split("(")[0].split("[")[0]) == key_of(name) != "" for header in headers],
        [column_letter(index) == name.upper() for index in range(len(headers))],
    )
    matches = next(filter(any, tests), [])
    if sum(matches) != 1:
        trouble = "more than one column: give its letter" if matches else "no column"
        raise InputError(f"{flag} matches {trouble}. {header_note}{formula_advice(name)}")
    return matches.index(True)


def _with_new_column(layout: Layout, header: str, new: WorkedOut, formula: Formula) -> Layout:
    rows, width = layout.sheet.rows[: layout.first_row], len(layout.headers)
    for row, cell in zip(layout.sheet.rows[layout.first_row :], new.cells, strict=True):
        is_header = layout.header_row is not None and row == rows[layout.header_row]
        padding = [""] * (width - len(row))
        rows.append([] if is_header else [*row[:width], *padding, cell, *row[width:]])
    return replace(
        layout,
        sheet=replace(layout.sheet, rows=rows),
        headers=[*layout.headers, header],
        parts=layout.parts.union(formula.parts),
        faults=[*layout.faults, *new.faults],
    )


def _without_rivals(columns: list[Column], headers: list[str]) -> list[Column]:
    groups: dict[tuple[str, str | None], list[Column]] = defaultdict(list)
    for column in _with_times_settled(columns):
        meaning = column.meaning
        # An arm's column is no rival of a product's that is called left.
        groups[meaning.label, meaning.product].append(column)
    kept = []
    for (label, _), rivals in groups.items():
        surest = min(column.meaning.certainty for column in rivals)
        # Solving with the wrong time wastes everything, so there an exact name is not enough.
        if label == "time" and surest == Certainty.EXACT:
            surest = Certainty.SYNONYM
        best = [column for column in rivals if column.meaning.certainty <= surest]
        kept += rivals if label in _REPEATABLE else best[:1]
        if label == "ocra":
            roles, name = ("ocra_checklist", "ocra_index"), name_for_flag(headers, best[0].index)
            raise Undecided(
                f"{best[0].header!r} could be either OCRA score.",
                (Proposal({"columns": {role: name}}, is_likely=True) for role in roles),
                f"Head it {' or '.join(roles)}.",
            )
        if len(best) > 1 and label not in (*_REPEATABLE, "name"):
            raise undecided_between(label, best, headers)
    return sorted(kept, key=lambda column: column.index)


def _with_times_settled(columns: list[Column]) -> list[Column]:
    """Returns the columns with one time, or one for each product. A lone product's is the time."""
    times = [column for column in columns if column.role == "time"]
    by_product = [column for column in times if column.meaning.qualifier]
    sure_plain = any(
        column.meaning.certainty < Certainty.HINT for column in times if column not in by_product
    )
    if len(by_product) > 1 and not sure_plain:
        return [column for column in columns if column.role != "time" or column in by_product]

    def as_plain(column: Column) -> Column:
        chosen = column.meaning.certainty == Certainty.CHOSEN
        certainty = column.meaning.certainty if chosen else Certainty.HINT
        return replace(column, meaning=replace(column.meaning, qualifier=None, certainty=certainty))

    return [as_plain(column) if column in by_product else column for column in columns]


def ambiguity(label: str, rivals: Sequence[Column]) -> str:
    """Returns the sentence that says which columns compete for one role."""
    named = listing(
        [f"{column.header!r} (column {column_letter(column.index)})" for column in rivals]
    )
    return f"More than one column could be the {label}: {named}."


def undecided_between(label: str, rivals: Sequence[Column], headers: Sequence[str]) -> Undecided:
    """Returns the error for columns that compete for one role, with a proposal for each."""
    proposals = [
        Proposal({"columns": {label: name_for_flag(headers, column.index)}}, is_likely=True)
        for column in rivals
    ]
    if label == "time" and all(column.meaning.certainty == Certainty.HINT for column in rivals):
        whole = Formula("sum", [column.index for column in rivals]).text(headers)
        proposals.append(Proposal({"columns": {label: whole}}, "if they are its parts"))
    advice = f"Name the right one with --column {quoted(label)}=HEADER"
    return Undecided(ambiguity(label, rivals), proposals, advice)
