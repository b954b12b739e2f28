"""Give each column of the task table a role."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ergobalance.errors import InputError, listing, quoted, refuse
from ergobalance.formats.sheet import Cell, Sheet, cells_at, column_letter
from ergobalance.formats.table.flagged_headers import (
    FLAGGED,
    VARIANCE,
    flagged_meaning,
    unit_of_spread,
)
from ergobalance.formats.table.header_row import Header
from ergobalance.formats.table.headers import Certainty, Meaning, meaning_of, unit_of
from ergobalance.formats.table.no_time_column import explain_missing_time
from ergobalance.formats.table.vocabulary import ROLES, TIME_PARTS, key_of
from ergobalance.scores import SCORES

LINK_ROLES = ("predecessors", "successors")
# Several columns of these roles are all read. Which one holds the ids is settled by the links.
_REPEATABLE = ("task", *SCORES)


@dataclass(frozen=True)
class Column:
    index: int
    header: str
    """Or `Column C`, where it has none."""
    meaning: Meaning

    @property
    def role(self) -> str:
        return self.meaning.role


@dataclass(frozen=True)
class Layout:
    sheet: Sheet
    header_row: int | None
    first_row: int
    headers: list[str]
    columns: list[Column]
    numbers_row: int | None = None
    """A row under the header that only numbers the columns."""

    def having(self, *roles: str) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def body(self, index: int) -> list[Cell]:
        """A column's cells under the header."""
        return cells_at(index, self.sheet.rows[self.first_row :])

    def unused(self) -> list[int]:
        used = {column.index for column in self.columns}
        return [index for index in range(len(self.headers)) if index not in used]

    def title(self, index: int) -> str:
        return _title(self.headers, index)


def find_layout(header: Header, chosen: Mapping[str, str]) -> Layout:
    sheet, headers = header.sheet, header.texts
    body = sheet.rows[header.first_row :]

    def is_filled(index: int) -> bool:
        return any(index < len(row) and row[index] != "" for row in body)

    if not any(row.count("") < len(row) for row in body):
        if header.row is None:
            raise InputError(f"{sheet.place(0)} is empty: there is no task table.")
        raise InputError(f"{sheet.place(header.row)} is the last row: there are no tasks under it.")
    found = "The table has no header row, so name its columns by letter."
    if header.row is not None:
        shown = listing([repr(each) for each in headers if each], 40)
        found = f"{sheet.place(header.row)} has the headers {shown}."
    repeated = [meaning_of(each) for each, uses in Counter(headers).items() if uses > 1]
    if not chosen and {"task", "time"} <= {each.role for each in repeated if each}:
        raise InputError(f"{found} Several tables stand side by side. Put one under the other.")
    columns = _chosen_columns(headers, chosen, found)
    taken = {column.index for column in columns}
    # A chosen time also rules out the times by product, unless it is itself by product.
    settled = {_chosen_meaning(role, name).label for role, name in chosen.items()}
    for index, text in enumerate(headers):
        meaning = meaning_of(text)
        if meaning is None or index in taken or {meaning.label, meaning.role} & settled:
            continue
        if meaning.role in LINK_ROLES or meaning.label == "time" or is_filled(index):
            columns.append(Column(index, text, meaning))
    if any(column.role == "time" and is_filled(column.index) for column in columns):
        columns = [each for each in columns if each.role != "time" or is_filled(each.index)]
    if not any(column.role == "time" for column in columns):
        raise InputError(explain_missing_time(header, [each.index for each in columns], found))
    kept = _without_rivals(columns, headers, found)
    return Layout(sheet, header.row, header.first_row, headers, kept)


def _title(headers: Sequence[str], index: int) -> str:
    return headers[index] or f"Column {column_letter(index)}"


def _chosen_meaning(role: str, header: str) -> Meaning:
    meaning, roles = meaning_of(role.strip()) or flagged_meaning(role.strip()), ROLES + FLAGGED
    if meaning is None or meaning.role not in roles:
        raise InputError(f"--column: {role!r} is not a role. The roles are {', '.join(roles)}.")
    if role == f"time_{header}" and not meaning.qualifier:  # A product may be called S or H.
        meaning = Meaning("time", meaning.certainty, header)
    return replace(meaning, certainty=Certainty.CHOSEN)


def _chosen_columns(headers: list[str], chosen: Mapping[str, str], found: str) -> list[Column]:
    """A column is named by its header, exactly or loosely, or else by its letter."""
    columns = []
    for role, name in chosen.items():
        meaning = _chosen_meaning(role, name)
        if not name:
            continue
        tests = (
            [header == name for header in headers],
            [bool(header) and key_of(header) == key_of(name) for header in headers],
            [
                key_of(header.split("(")[0].split("[")[0]) == key_of(name) != ""
                for header in headers
            ],
            [column_letter(index) == name.upper() for index in range(len(headers))],
        )
        matches = next(filter(any, tests), [])
        if sum(matches) != 1:
            trouble = "more than one column: give its letter" if matches else "no column"
            raise InputError(f"--column {role}={name} matches {trouble}. {found}")
        index = matches.index(True)
        is_spread = meaning.role in ("deviation", VARIANCE)
        stated = (
            unit_of_spread(headers[index]) if is_spread else unit_of(headers[index], meaning.role)
        )
        unit = meaning.unit or stated
        columns.append(Column(index, _title(headers, index), replace(meaning, unit=unit)))
    return columns


def _without_rivals(columns: list[Column], headers: list[str], found: str) -> list[Column]:
    groups: dict[str, list[Column]] = defaultdict(list)
    for column in _with_times_settled(columns):
        groups[column.meaning.label].append(column)
    kept, faults = [], []
    for label, rivals in groups.items():
        surest = min(column.meaning.certainty for column in rivals)
        # Solving with the wrong time wastes everything, so there an exact name is not enough.
        if label == "time" and surest == Certainty.EXACT:
            surest = Certainty.SYNONYM
        best = [column for column in rivals if column.meaning.certainty <= surest]
        kept += rivals if label in _REPEATABLE else best[:1]
        if label == "ocra":
            flags = (
                f"--column {role}={quoted(best[0].header)}"
                for role in ("ocra_checklist", "ocra_index")
            )
            faults.append(
                f"{best[0].header!r} could be either OCRA score. Type {' or '.join(flags)}"
            )
        elif len(best) > 1 and label not in (*_REPEATABLE, "name"):
            faults.append(ambiguity(label, best, headers))
    refuse([f"{fault}\n  {found}" for fault in faults[:1]] + faults[1:])
    return sorted(kept, key=lambda column: column.index)


def _with_times_settled(columns: list[Column]) -> list[Column]:
    """One time column, or one for each product. A lone product's time is simply the time."""
    times = [column for column in columns if column.role == "time"]
    by_product = [column for column in times if column.meaning.qualifier]
    sure_plain = any(
        each.meaning.certainty < Certainty.HINT for each in times if each not in by_product
    )
    if len(by_product) > 1 and not sure_plain:
        unsure = [each for each in by_product if each.meaning.certainty != Certainty.CHOSEN]
        if any(key_of(each.meaning.qualifier or "") in TIME_PARTS for each in unsure):
            raise InputError(
                f"The columns {listing([repr(each.header) for each in by_product])} look like "
                "parts of one time. Add a column headed time that holds the worker's whole time."
            )
        return [column for column in columns if column.role != "time" or column in by_product]

    def as_plain(column: Column) -> Column:
        chosen = column.meaning.certainty == Certainty.CHOSEN
        certainty = column.meaning.certainty if chosen else Certainty.HINT
        return replace(column, meaning=replace(column.meaning, qualifier=None, certainty=certainty))

    return [as_plain(column) if column in by_product else column for column in columns]


def ambiguity(label: str, rivals: Sequence[Column], headers: Sequence[str]) -> str:
    def name(column: Column) -> str:
        repeated = headers.count(column.header) > 1
        return column_letter(column.index) if repeated else quoted(column.header)

    flags = " or ".join(f"--column {label}={name(column)}" for column in rivals[:10])
    named = listing([f"{each.header!r} (column {column_letter(each.index)})" for each in rivals])
    fix = "Type"
    if label == "time" and all(each.meaning.certainty == Certainty.HINT for each in rivals):
        fix = "If they are its parts, add a column headed time that holds their sum. If not, type"
    return f"More than one column could be the {label}: {named}. {fix} {flags}"
