"""One task: its links, its rules and its cells."""

from collections.abc import Iterable

from ergobalance.base.kinds import Choice
from ergobalance.base.text import shown
from ergobalance.editor.edits.pins import own_bans, pinned_station_of
from ergobalance.editor.scenario import Scenario
from ergobalance.editor.task_cells import task_cells
from ergobalance.editor.views.blocks import Json
from ergobalance.editor.views.settings import typed
from ergobalance.model.station_numbers import AllowedStations, includes
from ergobalance.model.task import Task, task_name


def task_view(scenario: Scenario, task: str) -> Json:
    """Returns what the panel shows of a selected task."""
    own, whole, line = scenario.task(task), scenario.whole, scenario.line
    today, barred = scenario.floor.problem.exact.by_id[task], own_bans(scenario, task)

    def linked(tasks: Iterable[Task]) -> list[Json]:
        return [
            {
                "id": each.id,
                "title": shown(task_name(each)),
                "station": shown(scenario.problem.station_name(line.assignment[each.id])),
            }
            for each in tasks
        ]

    labels = {"Together": own.together, "Apart": own.apart, "Equipment": own.equipment}
    labels |= {"Skill": own.skill, "Side": own.side or ""}
    return {
        "id": task,
        "title": shown(task_name(own)),
        "predecessors": linked(map(whole.exact.by_id.__getitem__, own.predecessors)),
        "successors": linked(each for each in whole.tasks if task in each.predecessors),
        "pinned_in": shown(AllowedStations().cell(own.fixed_station, whole.station_name)),
        "is_pinned_with_station": pinned_station_of(scenario.draft, task) is not None,
        "banned": [
            station
            for station, among_all in enumerate(scenario.draft.open_stations, start=1)
            if includes(barred, among_all)
        ],
        "labels": [[name, shown(", ".join(each))] for name, each in labels.items() if each],
        "cells": [
            {
                "header": header,
                "help": cell.field.help,
                "unit": None if cell.unit in ("", "1", "cycle") else cell.unit,
                "value": typed(cell.value_in(own)),
                "today": typed(cell.value_in(today)),
                "choices": cell.field.kind.choices if isinstance(cell.field.kind, Choice) else None,
            }
            for header, cell in task_cells(scenario.floor.problem, today).items()
        ],
    }
