"""What a reader must know about a rota, or about why there is none.

These sentences go on paper, so none of them says why someone is kept from a station.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ergobalance.base.errors import listing
from ergobalance.base.finding import Finding
from ergobalance.base.text import counted, figure, plural
from ergobalance.ergonomics.indices.base import Index
from ergobalance.ergonomics.levels import Level
from ergobalance.features import staffing
from ergobalance.model.line import Line, Workplace
from ergobalance.model.peaks import has_risen, severity
from ergobalance.model.problem import Problem
from ergobalance.model.rota_plan import PersonDay, RotaPlan


def warnings(plan: RotaPlan) -> Iterator[Finding]:
    """Yields where a rota does not help, whom it leaves worse off, and what it assumes."""
    if plan.before and plan.before.broken_rules:
        yield Finding(
            "today_not_valid",
            "Today's staffing cannot stay as it is: it breaks {count} {count:rule|rules}. The "
            "terminal and the JSON list them.",
            count=len(plan.before.broken_rules),
        )
    if not plan.people:
        return
    indices = {index.factor: index for index in plan.problem.indices}
    for factor in plan.problem.factors:
        if plan.before:
            yield from _worse_off(plan, plan.before, factor, indices.get(factor))
        yield from _no_relief(plan, factor, indices.get(factor))
    yield from _spread_hazards(plan)
    for index in indices.values():
        yield from _relief_on_condition(plan, index)
    if any(None in day.stations for day in plan.people):
        noise = ", but for the background noise" if "noise" in indices else ""
        yield Finding(
            "off_line_not_assessed",
            f"Time off the line counts as free of risk{noise}. Nothing here shows that it is: if "
            "people do other work then, add that work as a station.",
        )


def _measure_name(factor: str, index: Index | None) -> str:
    return index.title if index else f"{factor} risk"


def _value(day: PersonDay, factor: str, index: Index | None) -> str:
    return index.shown(day.indices[factor]) if index else figure(day.risk[factor])


def _worse_off(
    plan: RotaPlan, before: RotaPlan, factor: str, index: Index | None
) -> Iterator[Finding]:
    old, new = before.worst_person(factor), plan.worst_person(factor)
    if has_risen(old.severity(factor), new.severity(factor)):
        yield Finding(
            "worst_day_rises",
            "The worst person's {measure} is worse than today's: it rises from {old} to {new}.",
            measure=_measure_name(factor, index),
            factor=factor,
            old=_value(old, factor, index),
            new=_value(new, factor, index),
        )
    levels = {day.person: day.levels[factor] for day in before.people}
    if risen := [day for day in plan.people if day.levels[factor] > levels[day.person]]:
        risen.sort(key=lambda day: day.levels[factor], reverse=True)
        yield Finding(
            "rota_raises_level",
            "This rota raises the {factor} level of {count} {count:person who was|people who were} "
            "better off: {changes:6}. --no-worse rules that out.",
            factor=factor,
            count=len(risen),
            people=[day.person for day in risen],
            changes=[f"{at.person} ({levels[at.person]} to {at.levels[factor]})" for at in risen],
        )


def _no_relief(plan: RotaPlan, factor: str, index: Index | None) -> Iterator[Finding]:
    person, station = plan.worst_person(factor), plan.worst_stations[factor]
    worst = station.severity(factor)
    if worst and not has_risen(person.severity(factor), worst):
        yield Finding(
            "rotation_does_not_help",
            "This rota does not lower the {measure}: the worst person has {value}, as in a "
            "whole day at station {station}.{why}",
            stations=filter(None, station.stations),
            measure=_measure_name(factor, index),
            factor=factor,
            value=_value(person, factor, index),
            station=plan.problem.station_name(station.stations[0] or 0),
            why=f" {index.without_relief}" if index and index.without_relief else "",
        )


def _spread_hazards(plan: RotaPlan) -> Iterator[Finding]:
    """A day's level is no verdict on its worst task."""
    stations = {each.number: each for each in plan.stations if each.worst_task_level == Level.L4}
    people = [day.person for day in plan.people if not stations.keys().isdisjoint(day.stations)]
    if len(people) > len(stations):
        yield Finding(
            "rota_spreads_hazard",
            "{names:Station|Stations} {names} {names:has|have} work at L4, which a day's level can "
            "hide. Under this rota, {count} people do some of it. Redesign that work.",
            stations=stations,
            names=[each.label for each in stations.values()],
            count=len(people),
        )


def _relief_on_condition(plan: RotaPlan, index: Index) -> Iterator[Finding]:
    if not index.relief_needs:
        return
    of_station = {each.number: severity(each.indices[index.factor]) for each in plan.stations}
    if relieved := [
        day.person
        for day in plan.people
        if has_risen(
            day.severity(index.factor), max(of_station.get(at or 0, 0) for at in day.stations)
        )
    ]:
        yield Finding(
            "relief_needs_recovery",
            "The {measure} of {people:6} is under that of their worst station. {condition}",
            measure=index.title,
            people=relieved,
            condition=index.relief_needs,
        )


def clash(
    problem: Problem, line: Line, workplaces: Sequence[Workplace], people: Sequence[str]
) -> str:
    """Returns the reason why there is no rota: only these people may work these stations."""
    if problem.people and len(problem.present) < line.last_station:
        here = len(problem.present)
        return (
            f"The line has {counted(line.last_station, 'station')}, but only {here} "
            f"{'person is' if here == 1 else 'people are'} here. Close a station with solve "
            "--close any, save that line with --output, and rotate on it."
        )
    stations = [
        f"{each.label} ({plural('task', len(each.tasks))} "
        f"{listing([problem.tasks[task].id for task in each.tasks], 6)})"
        for each in workplaces
    ]
    if people:
        return (
            f"The {len(stations)} stations {listing(stations, 8)} need one person each, but only "
            f"{listing(people)} may work any of them. Someone else must be able to take one, or "
            "the line must change: see solve."
        )
    # What a station breaks at the standard times tells nothing about anyone.
    standard = replace(problem, people=(), absent=())
    faults = " ".join(staffing.broken_at_pace(standard, line, workplaces))
    advice = f"{faults} Relax that limit, or" if faults else "Find someone for it, or"
    return (
        f"Nobody who is here may work station {stations[0]}. {advice} change the line with solve."
    )
