"""The people of two lines that are compared."""

from collections.abc import Iterator
from dataclasses import replace

from ergobalance.base.finding import Finding
from ergobalance.formats.people.stations import station_count, with_saved_staffing
from ergobalance.formats.table.stations import station_key
from ergobalance.model.person import Person, label_key
from ergobalance.model.problem import Problem


def with_people_of(other: Problem, table: Problem) -> Problem:
    """Returns a table's problem with the other line's people, in the stations of the same names."""
    numbers = range(1, station_count(table) + 1)
    number_of = {station_key(table.station_name(number)): number for number in numbers}
    people = [
        replace(
            person,
            station=person.station
            and number_of.get(station_key(other.station_name(person.station))),
        )
        for person in other.people
    ]
    staffed = with_saved_staffing(replace(table, people=people, warnings=()))
    stale = set(table.assumptions()).difference(staffed.assumptions())
    sentence = "The table holds no people, so it has those of the other line."
    if len(staffed.kept_columns) == len(table.kept_columns):
        sentence += " They are taken to work in the same stations. If not, give --people."
    warnings = [warning for warning in table.warnings if warning not in stale]
    return replace(staffed, warnings=(*warnings, Finding("people_from_other_line", sentence)))


def people_differences(first: Problem, second: Problem) -> Iterator[Finding]:
    """Yields a warning if the people differ in more than their stations.

    It is printed on pages, so it tells neither whose data differ, nor how.
    """
    if not (first.people and second.people):
        yield Finding(
            "people_on_one_line",
            "Only the {ordinal} line has people. The other is scored with standard times, and "
            "with no skills or personal limits.",
            ordinal="first" if first.people else "second",
        )
        return
    old, new = ({label_key(it.name): it for it in each.people} for each in (first, second))
    if names := [
        person.name for key, person in (old | new).items() if (key in old) != (key in new)
    ]:
        sentence = "The lines have different people. Only one of them lists {names}."
        yield Finding("people_listed_differ", sentence, names=names)
    if any(_data(old[key]) != _data(new[key]) for key in old.keys() & new.keys()):
        yield Finding(
            "people_differ",
            "The people's skills, times or limits are not the same in both lines, and each line is "
            "scored with its own.",
        )


def _data(person: Person) -> Person:
    return replace(person, name="-", station=None, skills=sorted(map(label_key, person.skills)))
