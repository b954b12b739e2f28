"""The columns that change the line only under a flag: see `FLAGGED_COLUMNS`.

A table must stay usable without the flag. So an error in one of them is kept with the column, and
counts only once its flag is given.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from ergobalance.base.errors import InputError, quoted
from ergobalance.base.exact import plain
from ergobalance.base.finding import Finding
from ergobalance.base.units import TIME, DecimalMark
from ergobalance.formats.options import flags_for
from ergobalance.formats.sheet import DATES_AND_TIMES, Cell, is_not_given, text_of
from ergobalance.formats.table.flagged_headers import VARIANCE, flagged_meaning
from ergobalance.formats.table.headers import Certainty, name_for_flag
from ergobalance.formats.table.layout import Column, Layout, ambiguity
from ergobalance.formats.table.links import id_of
from ergobalance.formats.table.unused_columns import kept_cells
from ergobalance.formats.table.values import Values
from ergobalance.formats.table.vocabulary import GRADE_WORDS, key_of, words_of
from ergobalance.formats.table.word_cells import (
    crew_in,
    labels_in,
    leg_in,
    may_be_leg,
    side_in,
    station_side_in,
)
from ergobalance.model.kept_columns import FLAGGED_COLUMNS, UNREAD_SKILLS, KeptColumn
from ergobalance.model.station_setup import (
    MAX_PARALLEL,
    StationSetup,
    is_operator_count,
    lacking_everywhere,
)


@dataclass
class Flagged:
    """What was read from the columns that need a flag."""

    values: dict[str, list[Any]] = field(default_factory=dict)
    """By role, then task."""
    columns: list[Column] = field(default_factory=list)
    kept: dict[int, KeptColumn] = field(default_factory=dict)
    """By the column's index. One that was read has no cells, and only tells its header."""
    skill_cells: dict[str, str] = field(default_factory=dict)
    """With people: where each task's skills stand."""


def without_flagged(layout: Layout) -> tuple[Layout, list[Column]]:
    """Returns the layout without the flagged columns that `--column` named, and those columns.

    They must not sway the reading of the rest.
    """
    named = layout.having(*FLAGGED_COLUMNS, VARIANCE)
    return replace(layout, columns=[each for each in layout.columns if each not in named]), named


def read_flagged(
    table: Values,
    ids: Sequence[str],
    named: Sequence[Column],
    chosen: Mapping[str, str],
    *,
    mark: DecimalMark | None,
    time_unit: str | None,
    setups: Sequence[StationSetup],
    has_people: bool,
) -> Flagged:
    """Reads the flagged columns. The errors of those `named` by `--column` count at once."""
    layout, found = table.layout, Flagged()
    for role, rivals in _candidates(table, named, chosen).items():
        column = rivals[0]
        if role == "skill" and has_people:
            places = (layout.sheet.place(row, column.index) for row in table.rows)
            found.skill_cells = dict(zip(ids, places, strict=True))
        elif role == "skill" and column not in named:
            cells = kept_cells(layout, column.index, table.rows, ids)
            if all(map(_is_grade, set(cells.values()))):
                found.kept[column.index] = KeptColumn(column.header, cells, UNREAD_SKILLS)
                continue
        values = Values(replace(layout, columns=[*layout.columns, column]), table.rows, mark)
        readers: dict[str, Callable[[Cell], Any]] = {
            "equipment": partial(_equipment, setups),
            "skill": lambda cell: skills_in(cell) or (),
            "deviation": partial(_time, values, column, time_unit),
            "station_start": partial(_time, values, column, time_unit),
            "side": side_in,
            "crew": partial(crew_in, values),
            "station_side": station_side_in,
            "station_leg": leg_in,
        }
        reader = readers.get(role, partial(operator_count, values))
        read = values.each_distinct(column, reader, reader(""))
        errors = list(values.errors.messages())
        if len(rivals) > 1:
            flags = (
                flags_for({"columns": {column.role: name_for_flag(layout.headers, it.index)}})
                for it in rivals
            )
            errors = [f"{ambiguity(column.role, rivals)} Type {' or '.join(flags)}"]
        elif role == "deviation":
            errors = [*_not_a_deviation(column), *errors]
        is_needed = role == "equipment" and any(each.equipment is not None for each in setups)
        if column in named or is_needed or (role == "skill" and has_people):
            table.faults += errors
        cells = kept_cells(layout, column.index, table.rows, ids) if errors else {}
        found.kept[column.index] = KeptColumn(column.header, cells, role=role, errors=errors)
        if not errors:
            found.values[role] = read
            found.columns.append(column)
            table.warnings += values.warnings
    return found


def _candidates(
    table: Values, named: Sequence[Column], chosen: Mapping[str, str]
) -> dict[str, list[Column]]:
    """For each role, the columns that are surest to have it."""

    def role_of(name: str) -> str:
        return "deviation" if name == VARIANCE else name

    layout, by_role = table.layout, defaultdict[str, list[Column]](list)
    settled = {role_of(each.role) for each in map(flagged_meaning, chosen) if each}
    # A saved sweep has several columns for each of its lines.
    of_sweep = {
        each.header.replace("line_of_", f"{part}_of_"): f"station_{part}"
        for each in layout.having("station")
        for part in ("operators", "leg", "side", "start")
    }
    for column in named:
        by_role[role_of(column.role)].append(column)
    for index in set(layout.unused()) - {column.index for column in named}:
        header = layout.headers[index]
        meaning = flagged_meaning(of_sweep.get(header, header))
        # Under this header, a posture score is as likely.
        if key_of(header) == "leg" and all(map(may_be_leg, layout.sheet.column(index, table.rows))):
            meaning = flagged_meaning("station_leg")
        is_filled = meaning and not all(map(is_not_given, layout.sheet.column(index, table.rows)))
        if meaning and is_filled and role_of(meaning.role) not in settled:
            by_role[role_of(meaning.role)].append(Column(index, layout.title(index), meaning))

    def doubt(column: Column) -> tuple[Certainty, bool]:
        return column.meaning.certainty, column.role == VARIANCE

    return {
        role: sorted(
            (c for c in found if doubt(c) == min(map(doubt, found))), key=lambda c: c.index
        )
        for role, found in by_role.items()
    }


def _not_a_deviation(column: Column) -> Iterator[str]:
    """What the header itself says against the role that `--column` gave it."""
    own = flagged_meaning(column.header)
    if "%" in column.header or {"cv", "pct", "percent"}.intersection(words_of(column.header)):
        yield (
            f"{column.header!r} holds shares of the time, but a deviation is a time. Add a column "
            "headed deviation that holds each share × the time."
        )
    elif own and own.role == VARIANCE != column.role:
        yield f"{column.header!r} holds variances. Type --column variance={quoted(column.header)}"


def _is_grade(cell: Cell) -> bool:
    """Tells whether a cell may be a grade, such as `3`, `B` or `semi-skilled`, and no name."""
    words = words_of(text_of(cell))
    return all(word in GRADE_WORDS or re.fullmatch(r"[a-z]|\d+", word) for word in words)


def equipment_in(cell: Cell) -> list[str]:
    """Returns the labels of the equipment in a cell."""
    return _labels("equipment", cell)


def skills_in(cell: Cell) -> list[str]:
    """Returns the skills in a cell."""
    return _labels("skill", cell)


def _labels(role: str, cell: Cell) -> list[str]:
    if isinstance(cell, DATES_AND_TIMES):
        raise InputError(f"Excel has turned the {role} into the date {cell}. Type it as text.")
    return [each for each in labels_in(id_of(cell)) if not is_not_given(each)]


def _equipment(setups: Sequence[StationSetup], cell: Cell) -> Sequence[str]:
    labels = equipment_in(cell)
    if setups and (fault := lacking_everywhere(setups, labels)):
        raise InputError(fault)
    return labels or ()


def _time(values: Values, column: Column, time_unit: str | None, cell: Cell) -> float | None:
    if is_not_given(cell):
        return None
    if isinstance(cell, str):
        cell = re.sub(r"^(±|\+/?-)\s*", "", cell)
    value, unit = values.quantity(cell, column.role, TIME, least=-(10**15))
    if value < 0:
        fix = "clear the cell"
        if column.role != "station_start":
            fix = "clear the cell for a time that does not vary"
        raise InputError(
            f"the {column.role} is {value}, but it cannot be negative. Remove the sign, or {fix}."
        )
    if column.role == VARIANCE:
        value = math.sqrt(value)
    unit = unit or column.meaning.unit
    if unit and not time_unit:
        raise InputError(
            f"this is in {unit}, but the time has no unit. Head that time_{unit} or the like."
        )
    return plain(TIME.convert(value, unit, time_unit) if unit and time_unit else value)


def operator_count(values: Values, cell: Cell) -> int | None:
    """Returns the number of operators in a cell, if it gives one."""
    if is_not_given(cell):
        return None
    count = values.quantity(cell, "number of operators", None, least=-(10**15))[0]
    if not is_operator_count(count):
        raise InputError(f"give a whole number of operators from 1 to {MAX_PARALLEL}, not {count}.")
    return int(count)


def operators_by_station(
    counts: Sequence[int | None],
    stations: Sequence[int | None],
    names: Sequence[str],
    warnings: list[str],
) -> list[int | None]:
    """Returns each station's operators, from the number that each of its tasks gives.

    A task that was moved by hand still has its old station's, so the majority decides.
    """
    votes = defaultdict[int, Counter[int]](Counter)
    for count, station in zip(counts, stations, strict=False):
        if count and station:
            votes[station][count] += 1
    # On a tie, fewer operators never understate the risk.
    chosen = {at: min(each, key=lambda n: (-each[n], n)) for at, each in votes.items()}
    if differing := [station for station in sorted(votes) if len(votes[station]) > 1]:
        warning = Finding(
            "station_operators_differ",
            "The tasks of a station differ in their station_operators. The most common number, or "
            "else the lowest, was taken for stations {counts}. When you move a task, give it its "
            "new station's number of operators too.",
            stations=differing,
            counts=[f"{names[at - 1] if names else at} ({chosen[at]})" for at in differing],
        )
        warnings.append(warning)
    return [chosen.get(at) for at in range(1, max(chosen, default=0) + 1)]
