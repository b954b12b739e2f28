"""The table of people's own times: a row for each task, and a column for each person."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from ergobalance._core import MAX_PEOPLE
from ergobalance.base.errors import InputError, listing, refuse
from ergobalance.base.finding import Finding
from ergobalance.base.units import TIME, DecimalMark
from ergobalance.formats.people.rows import body_rows, with_shown_units
from ergobalance.formats.sheet import Cell, Sheet, is_not_given, text_of
from ergobalance.formats.table.formatting import formatting_warnings
from ergobalance.formats.table.headers import (
    HEADER_SEARCH_ROWS,
    NOT_USED,
    Certainty,
    Meaning,
    meaning_of,
)
from ergobalance.formats.table.layout import Column, Layout
from ergobalance.formats.table.links import id_of
from ergobalance.formats.table.values import Values
from ergobalance.formats.table.vocabulary import ABOUT_A_TASK, CANNOT_WORDS, key_of
from ergobalance.model.person import Person, did_you_mean, label_key
from ergobalance.model.problem import Problem

# Only these forms, since Ho Min and Ann S are names.
_WITH_UNIT = re.compile(r"(.+?)(?: ?[(\[](\w+\.?)[)\]]|_([a-z]+))")


def read_times(
    sheets: Sequence[Sheet], problem: Problem, warnings: list[Finding], mark: DecimalMark | None
) -> list[Person]:
    """Returns the problem's people with their own times. Without any, the columns are people."""
    layout = with_shown_units(_find_layout(sheets), TIME)
    sheet, (ids,) = layout.sheet, layout.columns
    rows = body_rows(layout, ids.index, warnings, [task.id for task in problem.tasks])
    if not rows:
        raise InputError(f"{sheet.place(layout.first_row - 1)} has no task under it.")
    known = {label_key(person.name): person.name for person in problem.people}
    columns = _person_columns(layout, rows, known, warnings)
    values = Values(replace(layout, columns=[ids, *columns]), rows, mark)
    tasks, times = _tasks(values, ids, problem), dict[str, dict[str, float | None]]()
    for column in columns:
        read = partial(_time, values, column, problem.time_unit)
        cells: list[float | str | None] = values.each_distinct(column, read, "")
        pairs = zip(tasks, cells, strict=True)
        own = {task: time for task, time in pairs if not isinstance(time, str)}
        times[column.meaning.qualifier or ""] = own
    values.errors.advice.clear()
    refuse(values.errors.messages())
    warnings += map(Finding.of, values.warnings)
    warnings += formatting_warnings(sheet, rows, [column.index for column in (ids, *columns)])
    zeros = (task for own in times.values() for task, time in own.items() if time == 0)
    if instant := [task for task in dict.fromkeys(zeros) if problem.exact.by_id[task].time]:
        sentence = (
            "In {table}, someone takes no time for {tasks:task|tasks} {tasks}. If 0 means that "
            "they cannot do it, type x."
        )
        warnings.append(Finding("own_time_zero", sentence, tasks=instant, table=sheet.title))
    people = problem.people or list(map(Person, times))
    return [replace(each, times=times.get(each.name, each.times)) for each in people]


def _find_layout(sheets: Sequence[Sheet]) -> Layout:
    """Returns the layout of the first row that names the tasks' column, beside others."""
    found = [each for sheet in sheets if not sheet.hidden for each in _layouts(sheet)]
    if not found:
        raise InputError(
            f"{sheets[0].title} is not a table of own times: it has no column headed task. Give it "
            "a row for each task, and a column for each person."
        )

    def doubt(layout: Layout) -> tuple[bool, Certainty, int]:
        is_named = key_of(layout.sheet.name or "") == "persontimes"
        return not is_named, layout.columns[0].meaning.certainty, -sum(map(bool, layout.headers))

    return min(found, key=doubt)


def _layouts(sheet: Sheet) -> Iterator[Layout]:
    for row, cells in enumerate(sheet.rows[:HEADER_SEARCH_ROWS]):
        headers = [" ".join(id_of(cell).split()) for cell in cells]
        meanings = ((index, meaning_of(header)) for index, header in enumerate(headers[:50]))
        ids = [Column(at, headers[at], it) for at, it in meanings if it and it.role == "task"]
        if ids and sum(map(bool, headers)) > 1:
            surest = min(ids, key=lambda column: column.meaning.certainty)
            yield Layout(sheet, row, row + 1, headers, [surest])


def _person_columns(
    layout: Layout, rows: Sequence[int], known: Mapping[str, str], warnings: list[Finding]
) -> list[Column]:
    sheet, columns = layout.sheet, dict[str, Column]()
    if (count := sum(map(bool, layout.headers)) - 1) > MAX_PEOPLE:
        raise InputError(
            f"{sheet.title} has {count:,} people, and a line takes {MAX_PEOPLE:,}. Give only those "
            "of one line and shift."
        )
    faults, ignored = [], []
    for index in layout.unused():
        header, place = layout.headers[index], sheet.place(layout.first_row - 1, index)
        name, unit = _name_and_unit(header, known)
        key = label_key(name)
        if key not in known and (key_of(name) in ABOUT_A_TASK or header.endswith(NOT_USED)):
            ignored.append(index)
        elif not key:
            if any(cell != "" for cell in sheet.column(index, rows)):
                faults.append(f"{place} is empty. Head the column with its person, or delete it.")
        elif known and key not in known:
            faults.append(
                f"{place}: {name} is not among the people.{did_you_mean(name, known.values())} "
                f"They are {listing(list(known.values()), 30)}. Correct the name, add the person "
                "to the people table, or delete the column."
            )
        elif key in columns:
            faults.append(f"{place}: {name} has two columns. Give each person one.")
        else:
            meaning = Meaning("time", Certainty.EXACT, known.get(key, name), unit)
            columns[key] = Column(index, header, meaning)
    refuse(faults)
    if not columns:
        raise InputError(f"{sheet.title} has no column for a person. Head one with each name.")
    if ignored:
        warnings.append(
            Finding(
                "time_columns_ignored",
                "In {table}, these columns name no person, and were ignored: {headers!r}.",
                table=sheet.title,
                headers=list(map(layout.title, ignored)),
                **sheet.location(columns=ignored),
            )
        )
    return list(columns.values())


def _name_and_unit(header: str, known: Mapping[str, str]) -> tuple[str, str | None]:
    parts = None if label_key(header) in known else _WITH_UNIT.fullmatch(header[:200])
    unit = TIME.unit(parts[2] or parts[3]) if parts else None
    return (parts[1], unit) if parts and unit else (header, None)


def _tasks(values: Values, column: Column, problem: Problem) -> list[str]:
    by_id = problem.exact.by_id
    loose = {label_key(task): task for task in by_id}

    def read(cell: Cell) -> str:
        text = id_of(cell)
        if text in by_id:
            return text
        if len(loose) == len(by_id) and label_key(text) in loose:
            return loose[label_key(text)]
        raise InputError(
            f"there is no task {text!r}. The tasks are {listing(list(by_id))}. Correct the id, or "
            "delete the row."
        )

    tasks, first_rows = values.each(column, read, ""), dict[str, int]()
    for row, task in zip(values.rows, tasks, strict=True):
        if task and (first := first_rows.setdefault(task, row)) != row:
            where = values.layout.sheet.rows_named([first])
            values.add_error(row, column, f"{task} is in {where} too. Give each task one row.")
    return tasks


def _time(values: Values, column: Column, time_unit: str | None, cell: Cell) -> float | str | None:
    """Returns a time in the tasks' unit, `None` for one that they cannot do, or else ``."""
    fix = "Type their time, or x if they cannot do it. Empty is the task's time × their pace."
    if cell == "":
        return ""
    if cell == math.inf or text_of(cell).casefold() in CANNOT_WORDS:
        return None
    if is_not_given(cell):
        raise InputError(f"{cell!r} could mean that they cannot do the task. {fix}")
    try:
        time, unit = values.quantity(cell, "time", TIME)
    except InputError as error:
        raise InputError(f"{error} {fix}") from None
    if not (unit := unit or column.meaning.unit):
        return time
    if not time_unit:
        raise InputError(
            f"this is in {unit}, but the tasks' time has no unit. Head that time_{unit}."
        )
    return TIME.convert(time, unit, time_unit)
