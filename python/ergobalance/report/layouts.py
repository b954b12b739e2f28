"""U-shaped and two-sided lines in a report. A straight line gets nothing."""

from collections.abc import Iterator

from ergobalance.base.text import counted, figure
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result
from ergobalance.model.station import Station
from ergobalance.model.task import ENTRY, EXIT

_WALKING = (
    "On a U, an operator works on both legs of a station. Walking and turning between them are in "
    "neither the times nor the risks."
)
_EACH_SIDE = (
    "Times, risks and areas are each operator's. A task for a crew of two counts in full for both."
)
_WAITING = (
    "Waiting counts as a fixed time, so a delay on one side can make the other overrun more "
    "often than shown."
)


def assumptions(problem: Problem) -> Iterator[str]:
    if problem.layout == "u":
        yield _WALKING
    if problem.is_two_sided:
        yield _EACH_SIDE + f" {_WAITING}" * (problem.reliability is not None)


def facts(result: Result) -> dict[str, str]:
    """By label."""
    if result.problem.layout == "u":
        both = sum(len(set(station.legs.values())) > 1 for station in result.stations)
        return {
            "Layout": (
                f"U-shaped, with work on both legs in {both} of {counted(result.count, 'station')}"
            )
        }
    if not result.problem.is_two_sided:
        return {}
    people = str(result.operators)
    if least := result.operators_lower_bound:
        proof = (
            "the fewest in these positions"
            if least == result.operators
            else f"not proved: {least} may be enough"
        )
        people += f" ({proof})"
    return {"Layout": "two-sided", "Positions": str(result.count), "Operators": people}


def size_of(result: Result) -> str:
    if result.problem.parallel or result.problem.is_two_sided:
        places = counted(
            result.stations[-1].number, "position" if result.problem.is_two_sided else "station"
        )
        return f"{counted(result.operators, 'operator')} in {places}"
    return counted(len(result.stations), "station") + " on a U" * (result.problem.layout == "u")


def sentences(result: Result) -> Iterator[str]:
    if (least := result.operators_lower_bound) == result.operators:
        yield "No line of these positions has fewer operators."
    elif least:
        yield f"{least} operators may be enough in these positions: this is not proved."


def working_order(station: Station, separator: str = " ") -> str:
    if station.legs:
        legs = {
            leg: [task for task in station.tasks if station.legs[task] == leg]
            for leg in (ENTRY, EXIT)
        }
        return "; ".join(f"{leg}: {separator.join(tasks)}" for leg, tasks in legs.items() if tasks)
    if station.starts:
        return ", ".join(f"{task} (at {figure(station.starts[task])})" for task in station.tasks)
    return separator.join(station.tasks)


def waiting_column(result: Result, header: str = "Waiting") -> dict[str, list[float]]:
    return (
        {header: [each.waiting for each in result.stations]} if result.problem.is_two_sided else {}
    )


def places(result: Result) -> dict[str, str]:
    """By task: its station, with its side unless it takes both."""
    found: dict[str, str] = {}
    for station in result.stations:
        found |= {task: station.name if task in found else station.label for task in station.tasks}
    return found
