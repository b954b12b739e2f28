"""Who was read from a people table, as text for a terminal. It shows no limit and no pace."""

from rich.console import Console

from ergobalance.base.errors import listing
from ergobalance.base.text import counted
from ergobalance.model.person import Person
from ergobalance.model.problem import Problem
from ergobalance.report.terminal.console import labelled

_MOST_SHOWN = 60


def print_people(problem: Problem) -> None:
    """Prints each person with their station and skills, and how many have limits or own times."""

    def described(person: Person) -> str:
        place = (
            f"station {problem.station_name(person.station)}" if person.station else "no station"
        )
        skills = f"; {listing(person.skills)}" if person.skills else ""
        return f"{person.name} ({place}{skills})"

    people = problem.people
    lines = list(map(described, people[:_MOST_SHOWN]))
    if len(people) > _MOST_SHOWN:
        lines.append(f"and {counted(len(people) - _MOST_SHOWN, 'other')}")
    limited = sum(
        bool(person.max_risks) or (person.max_risk, person.max_load) != (None, None)
        for person in people
    )
    timed = sum(person.pace != 1 or bool(person.times) for person in people)
    rows = {
        "People": "\n".join(lines),
        "With limits": f"{limited} of {len(people)}",
        "With own times": f"{timed} of {len(people)}",
    }
    Console().print()
    Console().print(labelled(rows))
