"""Why these people can work no line, where arithmetic shows it. It is printed on pages."""

from collections.abc import Iterator

from ergobalance.base.errors import listing
from ergobalance.base.exact import ARITHMETIC, show
from ergobalance.base.text import counted, plural
from ergobalance.features.rules.people.abilities import Abilities
from ergobalance.features.scaled import ScaledProblem

_MOST_NAMED = 8


def causes(abilities: Abilities, scaled: ScaledProblem) -> Iterator[str]:
    """Yields each cause. None tells why someone may not do a task, unless it is a skill."""
    yield from _too_few_people(len(abilities.problem.present), scaled)
    if lost := [skill for skill in abilities.by_skill if not abilities.holders(skill)]:
        yield from (f"Nobody who is here has {described(abilities, skill)}." for skill in lost)
        return
    yield from _tasks_for_nobody(abilities)
    yield from _scarce_skills(abilities, scaled)


def described(abilities: Abilities, skill: str) -> str:
    """Returns a skill with the tasks that need it, and the people who have it."""
    problem = abilities.problem
    ids = [problem.tasks[task].id for task in abilities.by_skill[skill]]
    if here := [person.name for person in abilities.holders(skill)]:
        holders = f"held by {listing(here, _MOST_NAMED)}"
    else:
        away = [person.name for person in problem.people if not person.lacking([skill])]
        holders = f"absent: {listing(away, _MOST_NAMED)}"
    return f"the skill {skill} ({plural('task', len(ids))} {listing(ids, _MOST_NAMED)}; {holders})"


def _too_few_people(count: int, scaled: ScaledProblem) -> Iterator[str]:
    people = "1 person" if count == 1 else f"{count} people"
    if count < scaled.stations:
        yield f"There are {scaled.stations} stations, but only {people} to work them."
    elif scaled.cycle_time is not None and sum(scaled.times) > count * scaled.cycle_time:
        yield f"More stations would need more than the {people} here."


def _tasks_for_nobody(abilities: Abilities) -> Iterator[str]:
    problem = abilities.problem
    left = set(range(len(problem.tasks)))
    for person in problem.present:
        left &= abilities.barred(person)
        if not left:
            return
    ids = [problem.tasks[task].id for task in sorted(left)]
    yield f"Nobody who is here may do {plural('task', len(ids))} {listing(ids)}."


def _scarce_skills(abilities: Abilities, scaled: ScaledProblem) -> Iterator[str]:
    if scaled.cycle_time is None:
        return
    for skill, tasks in abilities.by_skill.items():
        cycles = min(len(abilities.holders(skill)), scaled.stations)
        time = sum(scaled.times[task] for task in tasks)
        if time > cycles * scaled.cycle_time:
            amount = show(ARITHMETIC.multiply(scaled.scales["time"].step, time))
            yield (
                f"The work with {described(abilities, skill)} takes {amount}, which is more than "
                f"{counted(cycles, 'cycle')}."
            )
