"""The tables of a rota, for every kind of report. None holds a limit, a pace or a reason."""

from collections.abc import Iterator, Sequence

from ergobalance.base.text import figure
from ergobalance.ergonomics.indices.base import Index
from ergobalance.formats.rota_sheet import OFF, period_header
from ergobalance.model.problem import Problem
from ergobalance.model.rota import Rota, changes_in
from ergobalance.model.rota_plan import PersonDay, RotaPlan
from ergobalance.report import indices
from ergobalance.report.labels import risk_name, station_label
from ergobalance.report.tables import Columns, Value


def index_of(problem: Problem, factor: str) -> Index | None:
    """Returns the index that measures a factor, unless its risks are added up."""
    return next((index for index in problem.indices if index.factor == factor), None)


def title(problem: Problem, factor: str) -> str:
    """Returns the heading of a factor's figure."""
    index = index_of(problem, factor)
    return indices.heading(index) if index else risk_name(problem, factor)


def value(problem: Problem, day: PersonDay, factor: str) -> Value:
    """Returns a day's index, or else its added risk, for a table."""
    index = index_of(problem, factor)
    return indices.cell(index, day.indices[factor]) if index else day.risk[factor]


def reading(problem: Problem, day: PersonDay, factor: str) -> str:
    """Returns a day's figure with its level, as in `83.2 dB(A), L2`."""
    index = index_of(problem, factor)
    text = index.shown(day.indices[factor]) if index else figure(day.risk[factor])
    return f"{text}, {day.levels[factor]}"


def station_of(problem: Problem, day: PersonDay) -> str:
    """Returns the name of the station in one of a plan's `worst_stations`."""
    return problem.station_name(day.stations[0] or 0)


def places(problem: Problem, stations: Sequence[int | None]) -> list[Value]:
    """Returns the stations' labels, with a word for the time off the line."""
    is_taken = OFF in map(str.casefold, problem.station_names)
    return [station_label(problem, each) or (None if is_taken else OFF) for each in stations]


def rota_table(problem: Problem, rota: Rota) -> Columns:
    """Returns a row for each person and a column for each period, under headers that read back."""
    periods = zip(rota.hours, zip(*rota.stations.values(), strict=True), strict=True)
    return {
        "Person": list(rota.stations),
        **{
            period_header(number, hours): places(problem, stations)
            for number, (hours, stations) in enumerate(periods, start=1)
        },
    }


def worst_table(plan: RotaPlan) -> Columns:
    """Returns a row for each factor, with the worst station beside the worst person."""
    problem, factors = plan.problem, plan.problem.factors

    def worst_people(of: RotaPlan) -> list[Value]:
        days = ((of.worst_person(factor), factor) for factor in factors)
        return [f"{reading(problem, day, factor)} ({day.person})" for day, factor in days]

    columns: dict[str, Sequence[Value]] = {"Measure": [title(problem, each) for each in factors]}
    if plan.before:
        columns["Worst person today"] = worst_people(plan.before)
    columns["Worst person"] = worst_people(plan)
    columns["Worst station, all day"] = [
        f"{reading(problem, day, factor)} (station {station_of(problem, day)})"
        for factor, day in plan.worst_stations.items()
    ]
    return columns


def todays_days(plan: RotaPlan) -> list[PersonDay]:
    """Returns today's day of each of the plan's people, or nothing if today is not known."""
    if not plan.before:
        return []
    by_name = {day.person: day for day in plan.before.people}
    return [by_name[day.person] for day in plan.people]


def day_table(plan: RotaPlan) -> Columns:
    """Returns a row for each person, with their level and their figures today and in the rota."""
    problem, today = plan.problem, todays_days(plan)
    columns: dict[str, Sequence[Value]] = {"Person": [day.person for day in plan.people]}
    if today:
        columns["Level today"] = [day.level for day in today]
    columns["Level"] = [day.level for day in plan.people]
    for factor in problem.factors:
        heading = title(problem, factor)
        if today:
            columns[f"{heading}, today"] = [value(problem, day, factor) for day in today]
        columns[heading] = [value(problem, day, factor) for day in plan.people]
    return columns


def day_tables(plan: RotaPlan, measures: int) -> Iterator[Columns]:
    """Yields the `day_table` in parts of so many measures, each with today's beside it."""
    first, *others = day_table(plan).items()
    size = measures * (2 if plan.before else 1)
    return (dict([first, *others[at : at + size]]) for at in range(0, len(others), size))


def whole_table(plan: RotaPlan) -> Columns:
    """Returns the rota and the days as one table. Each row also has the worst stations."""
    problem, count = plan.problem, len(plan.people)
    columns = {**rota_table(problem, plan.as_rota)}
    columns["Changes"] = [changes_in(day.stations) for day in plan.people]
    columns |= day_table(plan)
    for factor, day in plan.worst_stations.items():
        heading = title(problem, factor)
        columns[f"{heading}, worst station"] = [station_of(problem, day)] * count
        columns[f"{heading}, all day there"] = [value(problem, day, factor)] * count
    return columns
