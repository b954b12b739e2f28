"""Who works where, who does not, and which stations are closed."""

from typing import NamedTuple

from ergobalance.base.errors import listing
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result
from ergobalance.model.station import Station
from ergobalance.report.labels import named

_MOST_NAMES = 20
_NO_STATION = "off the line"


class MovedPerson(NamedTuple):
    """Someone who changes their place, with the names of the old one and the new."""

    person: str
    origin: str
    destination: str


def on_one_line(name: str | None) -> str:
    """Returns a person's name without its line breaks, or an empty text for nobody."""
    return " ".join((name or "").split())


def with_person(label: str, station: Station) -> str:
    """Returns a station's label with any person, as in `2 (Ana)`."""
    return f"{label} ({on_one_line(station.person)})" if station.person else label


def person_column(result: Result) -> dict[str, list[str]]:
    """Returns the column that names each station's person, if the line has people."""
    if not result.problem.people:
        return {}
    return {"Person": [on_one_line(station.person) or "(nobody)" for station in result.stations]}


def absent(problem: Problem) -> str:
    """Returns the names of those who are absent, as the people table spells them."""
    present = {person.name for person in problem.present}
    return _listed([person.name for person in problem.people if person.name not in present])


def facts(result: Result, with_moves: bool = False) -> dict[str, str]:
    """Returns who is absent, what is closed, who is off the line and perhaps who moves."""
    working = {station.person for station in result.stations}
    spare = [person.name for person in result.problem.present if person.name not in working]
    found = {
        "Absent": absent(result.problem),
        "Closed": named("station", result.closed, _MOST_NAMES),
        "Off the line": _listed(spare) if result.stations else "",
    }
    if with_moves:
        # Without the mark, a name that reads from the right would turn its arrow round.
        moves = (f"{name}\u200e ({old} → {new})" for name, old, new in moved_people(result))
        found["People who move"] = ", ".join(moves)
    return {label: text for label, text in found.items() if text}


def moved_people(result: Result) -> list[MovedPerson]:
    """Returns those who leave their station, and then those who had none and now have one."""
    earlier, problem = result.problem_before, result.problem
    moved = [
        MovedPerson(
            on_one_line(move.person),
            earlier.station_name(move.before),
            problem.station_name(move.after) if move.after else _NO_STATION,
        )
        for move in result.person_moves
    ]
    if not (placed := {person.name for person in earlier.people if person.station}):
        return moved
    joining = (each for each in result.stations if each.person and each.person not in placed)
    return moved + [MovedPerson(on_one_line(at.person), _NO_STATION, at.name) for at in joining]


def move_table(moves: list[MovedPerson]) -> dict[str, tuple[str, ...]]:
    """Returns a row for each person who moves."""
    headers = "Person", "From station", "To station"
    return dict(zip(headers, zip(*moves, strict=True), strict=True))


def _listed(names: list[str]) -> str:
    return listing(list(map(on_one_line, names)), _MOST_NAMES)
