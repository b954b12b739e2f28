"""The people table: a row for each person."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from ergobalance._core import MAX_PEOPLE
from ergobalance.base.errors import InputError, listing, refuse
from ergobalance.base.finding import Finding
from ergobalance.base.units import DecimalMark
from ergobalance.formats.people import cells
from ergobalance.formats.people.headers import KNOWN, MATRIX, find_layout
from ergobalance.formats.people.matrix import LEVELS, read_matrix
from ergobalance.formats.people.rows import body_rows, with_shown_units, with_words_joined
from ergobalance.formats.people.stations import read_stations
from ergobalance.formats.sheet import Sheet, is_not_given, is_number, text_of
from ergobalance.formats.table.flagged_columns import skills_in
from ergobalance.formats.table.formatting import formatting_warnings
from ergobalance.formats.table.headers import NOT_USED, Certainty, Meaning
from ergobalance.formats.table.layout import Column, Layout
from ergobalance.formats.table.stations import StationTable
from ergobalance.formats.table.unused_columns import WORKED_OUT
from ergobalance.formats.table.values import Values
from ergobalance.formats.table.vocabulary import (
    FACTOR_OF_NAME,
    LIMIT_WORDS,
    has_word,
    key_of,
    words_of,
)
from ergobalance.model.person import Person, did_you_mean, label_key
from ergobalance.model.problem import Problem


class PeopleTable(NamedTuple):
    """A people table as it was read."""

    people: Sequence[Person]
    station_names: Sequence[str] = ()
    unused_headers: Sequence[str] = ()
    note: str = ""
    """What may explain why nobody has a skill."""


def needed_skills(problem: Problem) -> dict[str, str]:
    """Returns the skills that the tasks need, each in its first spelling under its key."""
    skills = [skill for _, task in problem.exact.having("skill") for skill in task.skill]
    return {label_key(skill): skill for skill in reversed(skills)}


def read_people(
    sheets: Sequence[Sheet],
    problem: Problem,
    warnings: list[Finding],
    *,
    mark: DecimalMark | None,
    stations: StationTable | None,
    line: str | None,
) -> PeopleTable:
    """Returns the people in whichever of the sheets lists them.

    `line` is the header of the tasks' stations. In a saved sweep, the people have one like it.
    """
    needed = needed_skills(problem)
    layout = _with_line(with_words_joined(find_layout(sheets, needed)), line)
    layout = with_shown_units(layout, cells.WEIGHT) if cells.WEIGHT else layout
    layout = _with_percent_signs(layout)
    sheet, (names,) = layout.sheet, layout.having("name")
    filled = sum(any(row) for row in sheet.rows[layout.first_row :])
    rows = body_rows(layout, names.index, warnings) if filled <= 2 * MAX_PEOPLE else range(filled)
    if not 1 <= len(rows) <= MAX_PEOPLE:
        raise InputError(
            f"{sheet.place(layout.first_row - 1)} has {len(rows):,} people under it, and a line "
            f"takes 1 to {MAX_PEOPLE:,}. List those of one line and shift."
        )
    values = Values(layout, rows, mark)
    fields: dict[str, Sequence[Any]] = {"name": _names(values, names), **_limits(values, problem)}
    station_names: Sequence[str] = ()
    for column in layout.having("station"):
        fields["station"], station_names = read_stations(values, column, problem, stations)
    for column in layout.having("pace"):
        fields["pace"] = values.each_distinct(column, partial(cells.pace_in, values), 1)
    marked, has_levels = read_matrix(values)
    listed = [_listed_skills(values, column, needed) for column in layout.having("skill")]
    fields["skills"] = [
        [skill for skills in own for skill in skills] for own in zip(marked, *listed, strict=True)
    ]
    values.errors.advice.clear()
    refuse([*values.faults, *values.errors.messages()])

    unused = _unused(layout, rows)
    warnings += map(Finding.of, values.warnings)
    warnings += formatting_warnings(sheet, rows, [column.index for column in layout.columns])
    warnings += _unused_warnings(layout, unused)
    people = [
        Person(**dict(zip(fields, row, strict=True))) for row in zip(*fields.values(), strict=True)
    ]
    note = f" The skills matrix has levels. {LEVELS}" if has_levels else ""
    return PeopleTable(people, station_names, list(map(layout.title, unused)), note)


def _with_line(layout: Layout, line: str | None) -> Layout:
    if layout.having("station") or not (line and WORKED_OUT.fullmatch(line)):
        return layout
    meaning = Meaning("station", Certainty.CHOSEN)
    chosen = [Column(at, line, meaning) for at, each in enumerate(layout.headers) if each == line]
    return replace(layout, columns=[*layout.columns, *chosen[:1]])


def _with_percent_signs(layout: Layout) -> Layout:
    """Returns the layout with each pace as the percentage that its format or header makes it."""
    sheet, shown = layout.sheet, dict[tuple[int, int], str]()
    for column in layout.having("pace"):
        for row, cell in enumerate(layout.body(column.index), start=layout.first_row):
            if (row, column.index) in sheet.percentages and isinstance(cell, int | float):
                shown[row, column.index] = f"{100 * cell:g}%"
            elif "%" in column.header and is_number(cell):
                shown[row, column.index] = f"{text_of(cell).rstrip('% ')}%"
    return replace(layout, sheet=sheet.with_cells(shown))


def _names(values: Values, column: Column) -> list[str]:
    names, first_rows = values.each(column, cells.name_in, ""), dict[str, int]()
    for row, name in zip(values.rows, names, strict=True):
        if name and (first := first_rows.setdefault(label_key(name), row)) != row:
            fault = (
                f"{name} is in {values.layout.sheet.rows_named([first])} too. Give each person one "
                "row, and tell two of the same name apart by an initial or a number."
            )
            values.add_error(row, column, fault)
    return names


def _limits(values: Values, problem: Problem) -> dict[str, Sequence[Any]]:
    layout, fields = values.layout, dict[str, Sequence[Any]]()
    for column in layout.having("max_load"):
        read = partial(cells.load_limit_in, values, column.meaning.unit)
        fields["max_load"] = values.each_distinct(column, read, None)
    by_factor: dict[str, list[float | str | None]] = {}
    for column in layout.having("max_risk"):
        limits = values.each_distinct(column, partial(cells.risk_limit_in, values), None)
        if not (given := column.meaning.qualifier):
            fields["max_risk"] = limits
        elif any(limit is not None for limit in limits):
            place = layout.sheet.place(layout.first_row - 1, column.index)
            if not (factor := _factor(given, problem.factors)):
                values.faults.append(
                    f"{place}: {column.header} cannot be kept, since the tasks have no such risk "
                    f"factor.{did_you_mean(given, problem.factors)} They have "
                    f"{listing(problem.factors)}. Correct the header, or assess the tasks for it."
                )
            elif by_factor.setdefault(factor, limits) is not limits:
                values.faults.append(f"{place}: {factor} has two columns. Join them in one.")
    fields["max_risks"] = [
        {factor: limits[at] for factor, limits in by_factor.items() if limits[at] is not None}
        for at in range(len(values.rows))
    ]
    return fields


def _factor(text: str, factors: Sequence[str]) -> str | None:
    by_key = {key_of(factor): factor for factor in factors} | {each: each for each in factors}
    spellings = text, key_of(text), FACTOR_OF_NAME.get(key_of(text), "")
    return next(filter(None, map(by_key.get, spellings)), None)


def _listed_skills(values: Values, column: Column, needed: Mapping[str, str]) -> list[list[str]]:
    """Returns each person's skills in a column. One that just misses a task's gets a warning."""
    listed: list[list[str]] = values.each_distinct(column, skills_in, [])
    first_rows: dict[str, int] = {}
    for row, skills in zip(values.rows, listed, strict=True):
        for skill in skills:
            first_rows.setdefault(skill, row)
    strays = [skill for skill in first_rows if needed and label_key(skill) not in needed]
    # Each search is slow, and a table with more strays than this has skills of other lines.
    for skill in strays[:200]:
        question = did_you_mean(skill, needed.values())
        if not question and (key_of(skill) == "all" or needed.keys() & words_of(skill)):
            question = " List each skill by its name alone, with ; between them."
        if question:
            values.warnings.append(
                Finding(
                    "skill_not_needed",
                    "{place}: no task needs the skill {skill!r}, so it counts for nothing.{fix}",
                    skill=skill,
                    fix=question,
                    **values.layout.sheet.about_cell(first_rows[skill], column.index),
                )
            )
    return listed


def _unused(layout: Layout, rows: Sequence[int]) -> list[int]:
    """Returns the filled columns that were not read, unless their header asks for that."""
    return [
        index
        for index in layout.unused()
        if not (WORKED_OUT.fullmatch(header := layout.headers[index]) or header.endswith(NOT_USED))
        if not all(map(is_not_given, layout.sheet.column(index, rows)))
    ]


def _unused_warnings(layout: Layout, unused: Sequence[int]) -> Iterator[Finding]:
    """They are printed on pages, so they quote no cell."""
    sheet, others = layout.sheet, []
    for index in unused:
        header = layout.title(index)
        question = did_you_mean(header, ["max_load", "max_risk", "pace", "skills", "station"])
        forbids = re.match(r"(?i)no[ _-]\w", header)
        if not (question or forbids or has_word(header, LIMIT_WORDS)):
            others.append(index)
            continue
        yield Finding(
            "people_limit_unused",
            "In {table}, the column {header!r} is not used, so the line may break what it says."
            "{question} Give a limit as max_load or max_risk, a task that someone cannot do in "
            "--person-times, a speed as pace (1.2 takes 20 % longer), and an absence as --absent.",
            table=sheet.title,
            question=question,
            **layout.about_column(index),
        )
    if others:
        in_matrix = " A skill counts only if a task needs it." if layout.having(MATRIX) else ""
        yield Finding(
            "people_columns_ignored",
            "In {table}, these columns were ignored: {headers!r}. Those that are read are "
            "{known}.{in_matrix}",
            table=sheet.title,
            headers=list(map(layout.title, others)),
            known=KNOWN,
            in_matrix=in_matrix,
            **sheet.location(columns=others),
        )
