"""One station in words."""

from ergobalance.base.text import chance, figure
from ergobalance.model.result import Result
from ergobalance.model.station import Station


def working_order(station: Station, separator: str = " ") -> str:
    """Returns the ids of a station's tasks in order, with any legs or start times."""
    if station.legs:
        by_leg: dict[str, list[str]] = {}
        for task in station.tasks:
            by_leg.setdefault(station.legs[task], []).append(task)
        return "; ".join(f"{leg}: {separator.join(tasks)}" for leg, tasks in by_leg.items())
    if station.starts:
        return ", ".join(f"{task} (at {figure(station.starts[task])})" for task in station.tasks)
    return separator.join(station.tasks)


def places(result: Result) -> dict[str, str]:
    """Returns the label of each task's workplace, or of its station if it is in several."""
    labels: dict[str, str] = {}
    for station in result.stations:
        for task in station.tasks:
            labels[task] = station.name if task in labels else station.label
    return labels


def equipment(station: Station) -> str:
    """Returns the equipment that a station needs."""
    needed = ", ".join(station.equipment)
    if needed and station.operators > 1:
        return f"{needed} (a set for each of {station.operators})"
    return needed


def overruns(station: Station) -> str | None:
    """Returns how often a station overruns, as in `4.2 % of units`, if its times vary."""
    return None if station.overrun_chance is None else f"{chance(station.overrun_chance)} of units"


def station_facts(station: Station) -> str:
    """Returns the sentences for the head of a station's list of tasks."""
    sentences = []
    if station.operators > 1:
        sentences.append(f"{station.operators} operators take units in turn.")
    if station.equipment:
        sentences.append(f"Equipment: {equipment(station)}.")
    if station.overrun_chance is not None:
        sentences.append(f"It overruns for {overruns(station)}.")
    return " ".join(sentences)
