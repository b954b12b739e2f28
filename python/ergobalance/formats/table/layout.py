"""Find the task table among the sheets, and give each of its columns a role."""

import shlex
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from ergobalance.ergonomics.bands import FACTOR_OF_SCORE
from ergobalance.errors import InputError, listing, refuse
from ergobalance.formats.sheet import Sheet, column_letter, text_of
from ergobalance.formats.table.headers import (
    HEADER_SEARCH_ROWS,
    WHOLE_HEADER,
    Certainty,
    Meaning,
    header_likeness,
    meaning_of,
    unit_of,
)
from ergobalance.formats.table.vocabulary import ROLES, key_of
from ergobalance.units import AREA, TIME

# Several columns of these roles are all read. Which one holds the ids is settled by the links.
_REPEATABLE = ("task", *FACTOR_OF_SCORE)


@dataclass(frozen=True)
class Column:
    index: int
    header: str
    meaning: Meaning

    @property
    def role(self) -> str:
        return self.meaning.role


@dataclass(frozen=True)
class Layout:
    sheet: Sheet
    header_row: int
    first_row: int
    headers: list[str]
    columns: list[Column]

    def having(self, *roles: str) -> list[Column]:
        return [column for column in self.columns if column.role in roles]


def find_layout(sheets: Sequence[Sheet], name: str | None, chosen: Mapping[str, str]) -> Layout:
    sheet = _task_sheet(sheets, name, chosen)
    header_row = _header_row(sheet, chosen)[1]
    headers, first_row = _headers(sheet, header_row)
    body = sheet.rows[first_row:]
    filled = {index for row in body for index, cell in enumerate(row) if cell != ""}
    if not filled:
        raise InputError(f"{sheet.place(header_row)} is the last row: there are no tasks under it.")
    found = (
        f"{sheet.place(header_row)} has the headers {listing([repr(h) for h in headers if h], 40)}."
    )
    columns = _chosen_columns(headers, chosen, found)
    taken = {column.index for column in columns}
    # A chosen time also rules out the times by product, unless it is itself by product.
    settled = {_chosen_meaning(role).label for role in chosen}
    for index, header in enumerate(headers):
        meaning = meaning_of(header)
        if meaning is None or index in taken or {meaning.label, meaning.role} & settled:
            continue
        if (
            index in filled
            or meaning.role in ("predecessors", "successors")
            or meaning.label == "time"
        ):
            columns.append(Column(index, header, meaning))
    if any(column.role == "time" and column.index in filled for column in columns):
        columns = [each for each in columns if each.role != "time" or each.index in filled]
    return Layout(sheet, header_row, first_row, headers, _without_rivals(columns, headers, found))


def _task_sheet(sheets: Sequence[Sheet], name: str | None, chosen: Mapping[str, str]) -> Sheet:
    names = listing([repr(sheet.name) for sheet in sheets if sheet.name])
    if name is not None:
        named = [
            sheet for sheet in sheets if (sheet.name or "").strip().lower() == name.strip().lower()
        ]
        if not named:
            raise InputError(f"There is no sheet {name!r}. The file's sheets: {names or 'none'}.")
        return named[0]
    shown = [(_header_row(sheet, chosen)[0], sheet) for sheet in sheets if not sheet.hidden]
    if not shown:
        raise InputError(f"The workbook shows no sheet. Name one of {names} with --sheet.")
    tables = [sheet for likeness, sheet in shown if likeness > WHOLE_HEADER]
    if len(tables) > 1:
        flags = " or ".join(f"--sheet {_quoted(sheet.name or '')}" for sheet in tables)
        raise InputError(f"Several sheets hold a task table. Choose one: {flags}")
    return max(shown, key=lambda pair: (pair[0], len(pair[1].rows)))[1]


def _header_row(sheet: Sheet, chosen: Mapping[str, str]) -> tuple[int, int]:
    """The likeness of the row most like a header, and that row; on a tie, the widest or first."""
    filled = (index for index, row in enumerate(sheet.rows) if any(cell != "" for cell in row))

    def merit(index: int) -> tuple[int, int, int]:
        likeness = header_likeness(sheet.rows[index], chosen)
        width = sum(cell != "" for cell in sheet.rows[index])
        # One known word may be chance, as with a task called Label.
        return likeness * (likeness > 1), min(width, 2), -index

    likeness, _, index = max(map(merit, islice(filled, HEADER_SEARCH_ROWS)), default=(0, 0, 0))
    return likeness, -index


def _headers(sheet: Sheet, row: int) -> tuple[list[str], int]:
    """The headers and the first row under them. A second row of units or sub-headers joins in."""
    if not sheet.rows:
        raise InputError(f"{sheet.place(0)} is empty: there is no task table.")
    headers = [" ".join(text_of(cell).split()) for cell in sheet.rows[row]]
    below = [text_of(cell) for cell in sheet.rows[row + 1]] if row + 1 < len(sheet.rows) else []
    units = [bool(TIME.unit(key_of(text)) or AREA.unit(key_of(text))) for text in below]
    known = [
        unit or meaning_of(text) for text, unit in zip(below, units, strict=True) if key_of(text)
    ]
    if not known or not all(known):
        return headers, row + 1
    headers += [""] * (len(below) - len(headers))
    for index, (text, is_unit) in enumerate(zip(below, units, strict=True)):
        if key_of(text):
            headers[index] = f"{headers[index]} ({text.strip('()[]')})" if is_unit else text
    return headers, row + 2


def _chosen_meaning(role: str) -> Meaning:
    meaning = meaning_of(role.strip())
    if meaning is None or meaning.role not in ROLES:
        raise InputError(f"--column: {role!r} is not a role. The roles are {', '.join(ROLES)}.")
    return replace(meaning, certainty=Certainty.CHOSEN)


def _chosen_columns(headers: list[str], chosen: Mapping[str, str], found: str) -> list[Column]:
    """A column is named by its header, exactly or loosely, or else by its letter."""
    columns = []
    for role, name in chosen.items():
        meaning = _chosen_meaning(role)
        if not name:
            continue
        tests = (
            [header == name for header in headers],
            [bool(header) and key_of(header) == key_of(name) for header in headers],
            [
                key_of(header.split("(")[0].split("[")[0]) == key_of(name) != ""
                for header in headers
            ],
            [column_letter(index) == name for index in range(len(headers))],
        )
        matches = next(filter(any, tests), [])
        if sum(matches) != 1:
            trouble = "more than one column: give its letter" if matches else "no column"
            raise InputError(f"--column {role}={name} matches {trouble}. {found}")
        index = matches.index(True)
        unit = meaning.unit or unit_of(headers[index], meaning.role)
        columns.append(Column(index, headers[index], replace(meaning, unit=unit)))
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
                f"--column {role}={_quoted(best[0].header)}"
                for role in ("ocra_checklist", "ocra_index")
            )
            faults.append(
                f"{best[0].header!r} could be either OCRA score. Type {' or '.join(flags)}"
            )
        elif len(best) > 1 and label not in (*_REPEATABLE, "name"):
            faults.append(ambiguity(label, best, headers))
    for role, stand_ins in ("task", {"task", "name"}), ("time", {"time"}):
        if not stand_ins & {column.role for column in kept}:
            faults.append(f"No {role} column was found. Name it with --column {role}=HEADER")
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
        return [column for column in columns if column.role != "time" or column in by_product]

    def as_plain(column: Column) -> Column:
        chosen = column.meaning.certainty == Certainty.CHOSEN
        certainty = column.meaning.certainty if chosen else Certainty.HINT
        return replace(column, meaning=replace(column.meaning, qualifier=None, certainty=certainty))

    return [as_plain(column) if column in by_product else column for column in columns]


def ambiguity(label: str, rivals: Sequence[Column], headers: Sequence[str]) -> str:
    def name(column: Column) -> str:
        repeated = headers.count(column.header) > 1
        return column_letter(column.index) if repeated else _quoted(column.header)

    flags = " or ".join(f"--column {label}={name(column)}" for column in rivals[:10])
    named = listing([f"{each.header!r} (column {column_letter(each.index)})" for each in rivals])
    return f"More than one column could be the {label}: {named}. Type {flags}"


def _quoted(text: str) -> str:
    """Double quotes work in Windows' shells too."""
    if text.replace("_", "").isalnum():
        return text
    return shlex.quote(text) if set(text) & set('"$`!\\') else f'"{text}"'
