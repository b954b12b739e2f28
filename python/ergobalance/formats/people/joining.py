"""From the options `people` and `person_times` to a problem that has those people."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, cast

from ergobalance._core import MAX_PEOPLE
from ergobalance.base.errors import InputError, listing, refuse
from ergobalance.base.finding import Finding
from ergobalance.formats.inspection import Inspection
from ergobalance.formats.loading import second_table
from ergobalance.formats.options import ReadOptions
from ergobalance.formats.people.stations import with_saved_staffing
from ergobalance.formats.people.table import PeopleTable, needed_skills, read_people
from ergobalance.formats.people.times import read_times
from ergobalance.formats.sheet import Sheet
from ergobalance.formats.table.formatting import filled_down
from ergobalance.formats.table.headers import NOT_USED
from ergobalance.formats.table.stations import StationTable
from ergobalance.formats.table.vocabulary import (
    PERSON_NOUNS,
    PERSON_ROLE_OF_NAME,
    SKILL_WORDS,
    has_word,
)
from ergobalance.model.kept_columns import UNREAD_SKILLS, KeptColumn
from ergobalance.model.person import Person, did_you_mean, label_key
from ergobalance.model.problem import Problem

_HEADER_WORDS = (*PERSON_NOUNS, *PERSON_ROLE_OF_NAME, "task", "name", "station", "maxrisk")


def with_people(
    inspection: Inspection,
    sheets: Sequence[Sheet],
    options: ReadOptions,
    stations: StationTable | None,
) -> Inspection:
    """Returns the inspection with the people and the times that the options name."""
    problem, warnings = inspection.problem, list[Finding]()

    def tables(option: str, words: Iterable[str]) -> list[Sheet]:
        found = second_table(sheets, option, options, warnings, [*_HEADER_WORDS, *words])
        return list(map(filled_down, found))

    if (given := options.get("people")) is not None:
        options = {**options, "people": (given := _listed(given))}
        if isinstance(given, list) and all(isinstance(each, Person) for each in given):
            table = PeopleTable(given)
        else:
            lines = (header for header, role in inspection.columns.items() if role == "station")
            table = read_people(
                tables("people", needed_skills(problem)),
                problem,
                warnings,
                mark=options.get("decimal"),
                stations=stations,
                line=next(lines, None),
            )
        refuse(_skills_that_nobody_has(problem, table, inspection.skill_cells))
        warnings += _unread_skill_warnings(problem)
        problem = replace(
            problem,
            people=_in_place_of(problem.people, table.people, warnings),
            station_names=problem.station_names or table.station_names,
        )
    if options.get("person_times") is not None:
        times = tables("person_times", problem.people_by_name)
        people = read_times(times, problem, warnings, options.get("decimal"))
        problem = replace(problem if problem.people else _without_skills(problem), people=people)
    problem = replace(problem, warnings=(*problem.warnings, *warnings))
    return replace(inspection, problem=with_saved_staffing(problem))


def _listed(given: Any) -> object:
    """Returns people or records as a list, which can be looked at twice. The rest stays."""
    is_table = hasattr(given, "columns") or hasattr(given, "dtype") or isinstance(given, Mapping)
    if isinstance(given, Person):
        return [given]
    if is_table or isinstance(given, str | bytes | os.PathLike) or not isinstance(given, Iterable):
        return cast(object, given)
    items = list(islice(given, MAX_PEOPLE + 1))
    if not 1 <= len(items) <= MAX_PEOPLE:
        raise InputError(f"people must hold 1 to {MAX_PEOPLE:,} people, of one line and shift.")
    if not any(all(isinstance(item, kind) for item in items) for kind in (Person, Mapping)):
        raise InputError("Give people as a path, a list of Person, a list of dicts, or a frame.")
    return items


def _skills_that_nobody_has(
    problem: Problem, table: PeopleTable, cells: Mapping[str, str]
) -> Iterator[str]:
    held = {label_key(skill): skill for person in table.people for skill in person.skills}
    needing: dict[str, list[str]] = {}
    for _, task in problem.exact.having("skill"):
        for key in map(label_key, task.skill):
            if key not in held:
                needing.setdefault(key, []).append(task.id)
    spellings = needed_skills(problem)
    for key, tasks in needing.items():
        first, *others = tasks
        place = f"{cells[first]} (skill of task {first})" if first in cells else f"Task {first}"
        question = did_you_mean(key, [*held.values(), *table.unused_headers])
        also = f" It is also needed for {listing(others)}." if others else ""
        yield (
            f"{place}: nobody has the skill {spellings[key]!r}.{question}{also}{table.note} Add it "
            "to someone's skills, correct its spelling, or clear the cell. To leave out all the "
            "tasks' skills, type --column skill="
        )


def _unread_skill_warnings(problem: Problem) -> Iterator[Finding]:
    for column in problem.kept_columns:
        is_unread = not (column.role or column.kind or column.header.endswith(NOT_USED))
        if is_unread and has_word(column.header, SKILL_WORDS):
            yield Finding(
                "tasks_skill_column_unused",
                "The tasks' column {header!r} is not used, so it keeps nobody from a task. If it "
                "names the skills that they need, head it skill.",
                header=column.header,
            )


def _in_place_of(
    old: Sequence[Person], new: Sequence[Person], warnings: list[Finding]
) -> Sequence[Person]:
    """Returns the new people, with what only the file's own tell of them: times, and stations."""
    if not old:
        return new
    by_name = {label_key(person.name): person for person in old}
    has_stations = any(person.station for person in new)
    people = []
    for person in new:
        before = by_name.get(label_key(person.name), person)
        station = person.station if has_stations else before.station
        people.append(replace(person, station=station, times=person.times or before.times))
    if set(people) != set(old):
        sentence = (
            "The file has people of its own, and those of --people were used in their place. "
            "Anyone who is in both keeps their own times."
        )
        warnings.append(Finding("people_replaced", sentence))
    return people


def _without_skills(problem: Problem) -> Problem:
    """Returns the problem with its skills only kept, since a table of times tells nobody's."""
    cells = {task.id: "; ".join(task.skill) for _, task in problem.exact.having("skill")}
    kept = [
        KeptColumn(column.header, column.cells or cells, UNREAD_SKILLS)
        if column.role == "skill"
        else column
        for column in problem.kept_columns
    ]
    if cells and all(column.kind != UNREAD_SKILLS for column in kept):
        kept.append(KeptColumn("skill", cells, UNREAD_SKILLS))
    tasks = [replace(task, skill=()) for task in problem.tasks] if cells else problem.tasks
    return replace(problem, tasks=tasks, kept_columns=kept)
