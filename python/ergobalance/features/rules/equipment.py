"""The equipment that tasks need: a limit on its kinds in a station, and today's stations."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache, partial

from ergobalance.base.errors import listing
from ergobalance.base.exact import ARITHMETIC, exact, show, totals
from ergobalance.features.layouts.arrangement import Workplace
from ergobalance.features.rules.base import Choice, Constraint, Rows, Rule, missing_column
from ergobalance.features.rules.groups import Groups
from ergobalance.model.options import Options
from ergobalance.model.problem import Problem
from ergobalance.model.result import Remedy
from ergobalance.model.station import Station
from ergobalance.model.station_setup import StationSetup, distinct_equipment, equipment_key

_MOST_KINDS = 2000
"""The search keeps a count for each kind in each station."""
_TRIED_KINDS = 6


def needed_in(problem: Problem, tasks: Sequence[int]) -> tuple[str, ...]:
    """What a station with the tasks at these positions needs."""
    if not (labels := problem.exact.equipment):
        return ()
    keys = {equipment_key(each) for task in tasks for each in problem.tasks[task].equipment}
    return tuple(labels[key] for key in sorted(keys))


def _groups_by_kind(groups: Groups) -> dict[str, list[int]]:
    found: dict[str, dict[int, None]] = {}
    for position, task in groups.problem.exact.having("equipment"):
        for label in task.equipment:
            found.setdefault(equipment_key(label), {})[groups.of_task[position]] = None
    return {key: list(members) for key, members in found.items()}


class MaxEquipment(Rule):
    name = "max_equipment"

    def faults(self, problem: Problem) -> Iterator[str]:
        if problem.max_equipment is not None:
            yield from missing_column(problem, "equipment", "--max-equipment")
            if (count := len(problem.exact.equipment)) > _MOST_KINDS:
                yield f"--max-equipment takes {_MOST_KINDS:,} kinds of equipment, not {count:,}."

    def broken_stations(
        self, problem: Problem, stations: Sequence[Workplace], _: Options
    ) -> Iterator[str]:
        most = problem.max_equipment
        for station in stations if most is not None else ():
            if len(kinds := needed_in(problem, station.tasks)) > (most or 0):
                yield (
                    f"Station {station.label} needs {len(kinds)} kinds of "
                    f"equipment ({listing(kinds)}), over the limit of {most}."
                )

    def encode(self, groups: Groups, _: Options) -> Rows:
        """The first row holds the limit, and each further row the groups that need one kind."""
        most = groups.problem.max_equipment
        if most is None or most >= len(groups.problem.exact.equipment):
            return ()
        return [[most], *_groups_by_kind(groups).values()]

    def constraints(self, rows: Rows, groups: Groups, stations: int) -> Iterator[Choice]:
        (most,), *kinds = rows
        for at in range(stations):
            yield Choice([[(group, at) for group in kind] for kind in kinds], most)

    def needs(self, problem: Problem) -> Iterator[tuple[int, str]]:
        if most := problem.max_equipment:
            count = len(problem.exact.equipment)
            reason = f"The tasks need {count} kinds of equipment, with --max-equipment {most}"
            yield -(-count // (most * (1 + problem.is_two_sided))), reason

    def causes(self, groups: Groups) -> Iterator[str]:
        problem, most = groups.problem, groups.problem.max_equipment
        for group, tasks in enumerate(groups.members if most is not None else ()):
            if len(kinds := needed_in(problem, tasks)) > (most or 0):
                yield (
                    f"Task {groups.name(group)} alone needs {listing(kinds)}, so --max-equipment "
                    f"must be at least {len(kinds)}."
                )

    def loosened(self, problem: Problem) -> Iterator[Problem]:
        count = len(problem.exact.equipment)
        if (most := problem.max_equipment or count) < count:
            for each in dict.fromkeys(min(most + more, count) for more in (1, 2, 3, 5, 10, count)):
                yield replace(problem, max_equipment=each)

    def fitted(self, problem: Problem, stations: Sequence[Station]) -> tuple[Problem, Remedy]:
        most = max(len(station.equipment) for station in stations)
        remedy = Remedy(self.name, most, f"--max-equipment {most} gives a line.")
        return replace(problem, max_equipment=most), remedy


class StationTable(Rule):
    """A station past the table's end is new: it has no equipment, and no area of its own."""

    name = "station_table"

    def faults(self, problem: Problem) -> Iterator[str]:
        if lists_equipment(problem):
            yield from problem.column_errors("equipment")
            fault_of = cache(partial(lacking_everywhere, problem.station_table))
            for _, task in problem.exact.having("equipment"):
                if fault := fault_of(task.equipment):
                    yield f"Task {task.id}: {fault}"

    def broken_stations(
        self, problem: Problem, stations: Sequence[Workplace], _: Options
    ) -> Iterator[str]:
        if not problem.station_table:
            return
        areas = totals(problem.exact.areas, (each.tasks for each in stations))
        is_limited = lists_equipment(problem)
        for (number, name, tasks, *_rest), area in zip(stations, areas, strict=True):
            setup = setup_of(problem, number)
            for task in map(problem.tasks.__getitem__, tasks if is_limited else ()):
                if lacking := _lacking(setup, task.equipment):
                    yield f"Task {task.id} needs {listing(lacking)}, which station {name} lacks."
            error = problem.exact.area_scale.error
            if setup.area is not None and area > ARITHMETIC.fma(
                error, len(tasks), exact(setup.area)
            ):
                yield f"Station {name}'s area is {show(area)}, over its own of {show(setup.area)}."

    def encode(self, groups: Groups, _: Options) -> Rows:
        """Each kind has two rows: the groups that need it, and the stations that have it."""
        problem = groups.problem
        if not lists_equipment(problem):
            return ()
        installed = [
            None if setup.equipment is None else set(map(equipment_key, setup.equipment))
            for setup in problem.station_table
        ]
        return [
            row
            for key, needing in _groups_by_kind(groups).items()
            for row in (
                needing,
                [at for at, has in enumerate(installed) if has is None or key in has],
            )
        ]

    def constraints(self, rows: Rows, groups: Groups, stations: int) -> Iterator[Constraint]:
        for needing, having in zip(rows[::2], rows[1::2], strict=True):
            yield from (Constraint([(group, at) for at in having], least=1) for group in needing)

    def needs(self, problem: Problem) -> Iterator[tuple[int, str]]:
        if lists_equipment(problem) and (tasks := problem.exact.having("equipment")):
            firsts = {
                kinds: min(_equipped(problem.station_table, kinds), default=1)
                for kinds in dict.fromkeys(task.equipment for _, task in tasks)
            }
            kinds, first = max(firsts.items(), key=lambda pair: pair[1])
            name = problem.station_name(first)
            yield first, f"In the station table, the first station with {listing(kinds)} is {name}"

    def causes(self, groups: Groups) -> Iterator[str]:
        problem = groups.problem
        if not (table := problem.station_table):
            return
        largest: dict[Sequence[str], Decimal | None] = {}
        areas, is_limited = totals(problem.exact.areas, groups.members), lists_equipment(problem)
        for group, (tasks, area) in enumerate(zip(groups.members, areas, strict=True)):
            if not (kinds := needed_in(problem, tasks) if is_limited else ()):
                continue
            if kinds not in largest:
                own = (table[at - 1].area for at in _equipped(table, kinds))
                rooms = (Decimal("inf") if each is None else exact(each) for each in own)
                largest[kinds] = max(rooms, default=None)
            subject = f"Task {groups.name(group)} needs {listing(kinds)}"
            if (room := largest[kinds]) is None:
                yield f"{subject}, and no station in the station table has all of that."
            elif area > ARITHMETIC.fma(problem.exact.area_scale.error, len(tasks), room):
                yield (
                    f"{subject} and an area of {show(area)}. In the station table, no station "
                    f"with that equipment has more than {show(room)}."
                )

    def loosened(self, problem: Problem) -> Iterator[Problem]:
        """With one kind everywhere, the scarcest first; with every kind; and with any area."""
        table, labels = problem.station_table, problem.exact.equipment

        numbers = range(
            1,
            max(len(table), min(problem.operators or problem.stations or 0, len(problem.tasks)))
            + 1,
        )
        setups = [setup_of(problem, number) for number in numbers]

        def work_in_each(label: str) -> float:
            key, needing = equipment_key(label), problem.exact.having("equipment")
            times = (t.time for _, t in needing if key in map(equipment_key, t.equipment))
            return sum(times) / max(1, len(_equipped(table, [label])))

        if lists_equipment(problem):
            for label in sorted(labels.values(), key=work_in_each, reverse=True)[:_TRIED_KINDS]:
                yield replace(problem, station_table=[_with(each, [label]) for each in setups])
            yield replace(problem, station_table=[replace(each, equipment=None) for each in setups])
        if any(each.area is not None for each in table):
            yield replace(problem, station_table=[replace(each, area=None) for each in setups])
            yield replace(problem, station_table=())

    def tightened(self, problem: Problem, changed: Problem) -> Iterator[Problem]:
        table = changed.station_table
        for at, new in enumerate(table):
            old = setup_of(problem, at + 1)
            added = _lacking(old, new.equipment or ())
            fewer = [
                replace(new, equipment=[it for it in new.equipment or () if it != kind])
                for kind in added
            ]
            for setup in fewer + [replace(new, area=old.area)] * (new.area != old.area):
                yield replace(changed, station_table=[*table[:at], setup, *table[at + 1 :]])

    def fitted(self, problem: Problem, stations: Sequence[Station]) -> tuple[Problem, Remedy]:
        table, changes = list(problem.station_table), []
        table += [setup_of(problem, at + 1) for at in range(len(table), stations[-1].number)]
        for at, station in ((each.number - 1, each) for each in stations):
            if lacking := _lacking(setup := table[at], station.equipment):
                changes.append(f"{' and '.join(lacking)} in station {station.name}")
            if setup.area is not None and station.area > setup.area:
                changes.append(f"an area of {show(station.area)} in station {station.name}")
                setup = replace(setup, area=station.area)
            table[at] = _with(setup, lacking)
        remedy = Remedy(
            self.name,
            "; ".join(changes),
            f"A station table with {listing(changes, 30)} gives a line.",
        )
        return replace(problem, station_table=table), remedy


def lists_equipment(problem: Problem) -> bool:
    return any(setup.equipment is not None for setup in problem.station_table)


def setup_of(problem: Problem, number: int) -> StationSetup:
    if number <= len(problem.station_table):
        return problem.station_table[number - 1]
    return StationSetup(() if lists_equipment(problem) else None)


def lacking_everywhere(table: Sequence[StationSetup], needed: Sequence[str]) -> str | None:
    """What is wrong, if no station has all of this equipment."""
    if any(not _lacking(setup, needed) for setup in table):
        return None
    if nowhere := [label for label in needed if not _equipped(table, [label])]:
        known = distinct_equipment(label for setup in table for label in setup.equipment or ())
        return (
            f"no station in the station table has {listing(nowhere)}. Add it to a station, "
            "correct its spelling, or clear the cell if the task needs none. The stations have "
            f"{listing(known, 30) or 'no equipment'}."
        )
    return (
        f"no one station in the station table has all of {listing(needed)}. Add what is missing "
        "to a station, or split the task."
    )


def own_areas(problem: Problem) -> Mapping[int, float]:
    """By station, from 0."""
    return {at: each.area for at, each in enumerate(problem.station_table) if each.area is not None}


def _lacking(setup: StationSetup, needed: Sequence[str]) -> list[str]:
    if setup.equipment is None or not needed:
        return []
    installed = set(map(equipment_key, setup.equipment))
    return [label for label in needed if equipment_key(label) not in installed]


def _equipped(table: Sequence[StationSetup], needed: Sequence[str]) -> list[int]:
    """The numbers of the stations that have all of it."""
    return [number for number, setup in enumerate(table, start=1) if not _lacking(setup, needed)]


def _with(setup: StationSetup, labels: Sequence[str]) -> StationSetup:
    return (
        setup if setup.equipment is None else replace(setup, equipment=[*setup.equipment, *labels])
    )
