"""What each operator's printed page holds.

Its times are the standard ones. A figure that follows from a person's own would tell their pace.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ergobalance.base.exact import exact, plain, total
from ergobalance.base.text import percent
from ergobalance.model.line import SIDES
from ergobalance.model.result import Result
from ergobalance.model.station import Station
from ergobalance.report import changes, day
from ergobalance.report.changes import MovedTask
from ergobalance.report.language.words import Words
from ergobalance.report.page import sheet_risks
from ergobalance.report.page.sheet_loads import Load, kilograms, loads_of
from ergobalance.report.page.sheet_scale import LONGEST_WORD, length, longest_word, scale_for
from ergobalance.report.page.sheet_tasks import Column, task_columns, tools_of
from ergobalance.report.privacy import has_own_times
from ergobalance.report.staffing import on_one_line

_MOST_LETTERS_OF_NAMES = 300
_MOST_UNITS = 12
_LEAST_CHANCE = 0.001
_LETTERS_OF_A_RISK = 75
"""A longer row of the table of risks wraps."""


class StationSheet(NamedTuple):
    """The contents of the page for one workplace."""

    title: str
    person: str
    notices: Sequence[str]
    facts: Sequence[tuple[str, str]]
    tasks: Sequence[Column]
    changes: Sequence[str]
    risks: Sequence[sheet_risks.Risk]
    advice: str
    footnote: str
    scale: float
    """Of the text, so that a long list of tasks fits on its page."""


def station_sheets(result: Result, words: Words) -> Iterator[StationSheet]:
    """Yields a sheet for each of the result's stations."""
    problem, moves = result.problem, _moves(result, words)
    loads, notices = loads_of(problem, words), list(_notices(result, words))
    lifts = words.say("A task with no load shown may still involve lifting.")
    if not loads:
        lifts = words.say("No weights were given. A task may still involve lifting.")
    footnote = " ".join([lifts, *sheet_risks.caveats(problem, words)])
    for station in result.stations:
        facts = _facts(result, station, loads, words)
        tasks = task_columns(result, station, moves, loads, words)
        risks = sheet_risks.risks_of(result, station, words)
        news = [*_changes(result, station, moves, words), *sheet_risks.setbacks(risks, words)]
        advice = " ".join(sheet_risks.advice(problem, station, words)) if risks else ""
        title = words.say("Station {station}", station=_place(station, words))
        person = on_one_line(station.person)
        texts = *map("  ".join, facts), *notices, *news, advice, station.label * 4, person * 4
        lines = sum(map(_lines_of, risks)) + (3 if words.is_unreviewed else 0)
        scale = scale_for(tasks, [*map(length, texts), length(footnote) / 1.25], lines)
        yield StationSheet(
            title, person, notices, facts, tasks, news, risks, advice, footnote, scale
        )


def may_break_words(column: Column) -> bool:
    """Tells whether a column has a word that may be too long for the page."""
    return longest_word(column) > LONGEST_WORD


def _lines_of(risk: sheet_risks.Risk) -> float:
    readings = (f"L1 {each.figure} {each.verdict}" for each in (risk.before, risk.after) if each)
    return 1.25 + length(" ".join([risk.name, *readings, risk.change])) // _LETTERS_OF_A_RISK


def _place(station: Station, words: Words) -> str:
    if not station.side:
        return station.name
    if station.side == SIDES[0]:
        # Translators: a station's name, and the side of the line.
        return words.say("{station}, left", station=station.name)
    return words.say("{station}, right", station=station.name)


def _moves(result: Result, words: Words) -> dict[str, MovedTask]:
    """The moves by task, with a word in place of each side's letter."""
    old, new = (
        {station.label: _place(station, words) for station in line.stations}
        for line in (result.before or result, result)
    )
    return {
        move.task: move._replace(
            origin=old.get(str(move.origin), move.origin),
            destination=new.get(str(move.destination), move.destination),
        )
        for move in changes.moves_of(result)
    }


def _notices(result: Result, words: Words) -> Iterator[str]:
    """Yields the warnings that every sheet repeats, since each hangs on its own at the line."""
    if count := len(result.broken_rules):
        yield words.counted(
            "Do not use this sheet. The plan for the line breaks {count} rule.",
            "Do not use this sheet. The plan for the line breaks {count} rules.",
            count,
        )
    if changes.has_guessed_sides(result) and result.method == "check":
        # Translators: the left and the right side of the line.
        yield words.say("Some sides were guessed. Confirm them before you use this sheet.")


def _hides_times(result: Result) -> bool:
    """It holds for all the sheets, so that none stands out."""
    return has_own_times(result.problem) or has_own_times(result.problem_before)


def _standard_time(result: Result, station: Station, product: str | None = None) -> float:
    """Returns the work in a station at the standard times: for one product, or else the mean."""
    tasks = map(result.problem.exact.by_id.__getitem__, station.tasks)
    times = (task.time if product is None else task.product_times[product] for task in tasks)
    return plain(total(map(exact, times)))


def _facts(
    result: Result, station: Station, loads: Mapping[str, Load], words: Words
) -> list[tuple[str, str]]:
    problem, unit, say = result.problem, result.problem.time_unit, words.say
    window = shared = ""
    if station.window and problem.products:
        time = words.figure(station.window, unit)
        window = say("{time}: the longest that you can stay with one unit", time=time)
    if station.operators > 1:
        shared = words.counted(
            "{count} operator does all of these tasks",
            "{count} operators take units in turn. Each does all of these tasks",
            station.operators,
        )
    facts = [
        # Translators: heads the time of all of a station's tasks.
        (say("Work"), _work(result, station, words)),
        # Translators: heads the time in which an operator waits for the other side.
        (say("Waiting"), words.figure(station.waiting, unit) if station.waiting else ""),
        (say("Times"), say("Means over the products, by their demand") if problem.products else ""),
        (say("By product"), ", ".join(_product_times(result, station, words))),
        # Translators: heads the longest time that an operator can stay with one unit.
        (say("Window"), window),
        # Translators: help from a relief operator, for work that cannot be finished in time.
        (say("Relief"), _relief(result, station, words)),
        (say("Operators"), shared),
        (
            say("Heaviest lift"),
            _heaviest([loads[it] for it in station.tasks if it in loads], words),
        ),
        (say("Equipment"), _equipment(result, station, words)),
        # Translators: the length or the floor that parts and tools take.
        (say("Space"), words.figure(station.area, problem.area_unit) if station.area else ""),
        # Translators: heads the share of units that take longer than the cycle allows.
        (say("Over the cycle"), _overruns(station, words)),
    ]
    return [(label, text) for label, text in facts if text]


def _work(result: Result, station: Station, words: Words) -> str:
    cycle, unit = result.problem.cycle_time, result.problem.time_unit
    work = words.figure(_standard_time(result, station), unit)
    if _hides_times(result):
        if not cycle:
            return words.say("{work} at the standard times", work=work)
        return words.say(
            "{work} at the standard times. The cycle is {cycle}",
            work=work,
            cycle=words.figure(cycle, unit),
        )
    if not cycle:
        return work
    available = words.figure(cycle * station.operators, unit)
    # Translators: a unit is one piece of the product, such as one gearbox.
    return words.say("{work} of the {available} for one unit", work=work, available=available)


def _product_times(result: Result, station: Station, words: Words) -> Iterator[str]:
    problem = result.problem
    built = set(problem.mix.products)
    for name, worked in station.product_times.items():
        time = words.figure(_standard_time(result, station, name), problem.time_unit)
        if station.window and worked > station.window and name in built:
            yield words.say("{product} {time} (over the window)", product=name, time=time)
        elif name in station.products_over_cycle:
            yield words.say("{product} {time} (over the cycle)", product=name, time=time)
        else:
            yield f"{name} {time}"


def _relief(result: Result, station: Station, words: Words) -> str:
    if not station.overload:
        # Translators: the launch order is the sequence in which the day's units are built.
        return words.say("Not needed in the planned launch order") if result.sequence else ""
    positions = list(map(str, day.overloads(result, station)))
    listed = positions if len(positions) <= _MOST_UNITS else [*positions[:_MOST_UNITS], "…"]
    # Translators: {units} are their places in that order.
    text = words.counted(
        "Needed for {count} unit of the planned launch order: no. {units}",
        "Needed for {count} units of the planned launch order: no. {units}",
        len(positions),
        units=", ".join(listed),
    )
    if _hides_times(result):
        return text
    time = words.figure(station.overload, result.problem.time_unit)
    daily = words.say("{time} a day", time=time)
    return f"{text} ({daily})"


def _heaviest(loads: Sequence[Load], words: Words) -> str:
    if not (heaviest := max((load.heaviest for load in loads), default=0)):
        return ""
    weight = kilograms(heaviest, words)
    if all(load.is_known for load in loads):
        return weight
    return words.say("{weight} or more: some weights are not known", weight=weight)


def _tools(line: Result, station: Station) -> list[str]:
    tasks = map(line.problem.exact.by_id.__getitem__, station.tasks)
    needed = (tool for task in tasks for tool in tools_of(line.problem, task))
    return list(dict.fromkeys([*station.equipment, *needed]))


def _equipment(result: Result, station: Station, words: Words) -> str:
    tools = ", ".join(_tools(result, station))
    if tools and station.operators > 1:
        return words.say("{tools} (a set for each operator)", tools=tools)
    return tools


def _overruns(station: Station, words: Words) -> str:
    if station.overrun_chance is None:
        return ""
    share = words.digits(percent(max(station.overrun_chance, _LEAST_CHANCE)).rstrip(" %"))
    if station.overrun_chance < _LEAST_CHANCE:
        return words.say("under {percent} % of units", percent=share)
    return words.say("{percent} % of units", percent=share)


def _changes(
    result: Result, station: Station, moves: Mapping[str, MovedTask], words: Words
) -> Iterator[str]:
    if not result.before:
        return
    if not (old := result.station_before(station)):
        yield words.say("This workplace is new.")
        return
    had = result.before.problem.exact.by_id
    joining = (task for task in station.tasks if task not in old.tasks)
    gained = [task for task in joining if task in moves or not had[task].station]
    lost = [moves[task] for task in old.tasks if task in moves and task not in station.tasks]
    if not (gained or lost):
        yield words.say("No task joins or leaves this station.")
    if gained:
        yield words.counted(
            "New here: {count} task, marked NEW above.",
            "New here: {count} tasks, marked NEW above.",
            len(gained),
        )
    if lost:
        # Names would crowd the page of a station that loses many tasks.
        is_named = sum(len(each.name) for each in lost) <= _MOST_LETTERS_OF_NAMES
        by_destination: dict[object, list[str]] = {}
        for move in lost:
            titles = by_destination.setdefault(move.destination, [])
            titles.append(move.title if is_named else move.task)
        leaving = "; ".join(
            words.say("{task} (to station {station})", task=", ".join(titles), station=destination)
            for destination, titles in by_destination.items()
        )
        yield words.say("No longer here: {tasks}.", tasks=leaving)
    if old.person != station.person and station.person:
        yield words.say("{person} is new in this station.", person=on_one_line(station.person))
    times = _standard_time(result.before, old), _standard_time(result, station)
    if times[0] != times[1]:
        then, now = (words.figure(each, result.problem.time_unit) for each in times)
        # Translators: both are times.
        yield words.say("The work changes from {before} to {after}.", before=then, after=now)
    if old.operators != station.operators:
        yield words.say(
            "The number of operators changes from {before} to {after}.",
            before=old.operators,
            after=station.operators,
        )
    old_tools = _tools(result.before, old)
    if tools := [each for each in _tools(result, station) if each not in old_tools]:
        yield words.say("Equipment that was not needed here: {tools}.", tools=", ".join(tools))
