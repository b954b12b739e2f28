"""What can be wrong with the people, whatever the line."""

from collections.abc import Iterator

from ergobalance._core import MAX_TIMED_TASKS
from ergobalance.base.errors import listing
from ergobalance.features.layouts import layout_of
from ergobalance.model.own_times import timing_key
from ergobalance.model.person import Person, did_you_mean, label_key
from ergobalance.model.problem import Problem


def faults(problem: Problem) -> Iterator[str]:
    """Yields an error for each thing that keeps the people from being used."""
    if not problem.people:
        flag = "--absent" if problem.absent else "--keep-people"
        yield f"{flag} needs the people: give their table with --people."
        return
    if (layout := layout_of(problem)).has_more_people:
        yield (
            f"People (--people) are not supported with {layout.flag}, since each station gets one "
            "person. Leave one of the two out."
        )
    yield from problem.column_errors("skill")
    yield from _absences(problem)
    yield from _unknown_skills(problem)
    if problem.keep_people and not any(person.station for person in problem.people):
        yield "--keep-people needs today's stations. Give the people table a station column."
    for person in problem.people:
        yield from _limits(problem, person)
        yield from _times(problem, person)
    timings = len({timing_key(person) for person in problem.present})
    if timings * len(problem.tasks) > MAX_TIMED_TASKS:
        yield (
            f"{timings:,} people with different times on {len(problem.tasks):,} tasks are too "
            f"many: the product can be {MAX_TIMED_TASKS:,}. Round the paces, so that people share "
            "them."
        )


def _absences(problem: Problem) -> Iterator[str]:
    names = list(problem.people_by_name)
    known = set(map(label_key, names))
    for name in problem.absent:
        if label_key(name) not in known:
            yield (
                f"--absent names {name!r}, who is not among the people.{did_you_mean(name, names)} "
                f"They are {listing(names, 30)}."
            )
    if not problem.present:
        yield "--absent names everyone, so nobody is left to work."


def _unknown_skills(problem: Problem) -> Iterator[str]:
    known = {label_key(skill): skill for person in problem.people for skill in person.skills}
    needing: dict[str, list[str]] = {}
    for _, task in problem.exact.having("skill"):
        for skill in task.skill:
            if label_key(skill) not in known:
                needing.setdefault(skill, []).append(task.id)
    for skill, tasks in needing.items():
        yield (
            f"Nobody has the skill {skill!r}, which is in the skill column of task "
            f"{listing(tasks)}.{did_you_mean(skill, known.values())} Add it to someone's skills, "
            "correct its spelling, or clear the cell."
        )


def _limits(problem: Problem, person: Person) -> Iterator[str]:
    for factor in person.max_risks:
        if factor not in problem.factors:
            yield (
                f"The people's max_risk_{factor} cannot be kept, since the tasks have no such risk "
                f"factor.{did_you_mean(factor, problem.factors)} They have "
                f"{listing(problem.factors)}. Correct the header, or assess the tasks for it."
            )
    limits = person.max_risk, *person.max_risks.values()
    if problem.cycle_time is None and any(isinstance(limit, str) for limit in limits):
        yield "A person's max_risk is a level, which is a risk divided by the cycle: give --cycle."


def _times(problem: Problem, person: Person) -> Iterator[str]:
    by_id = problem.exact.standard.by_id
    if unknown := [task for task in person.times if task not in by_id]:
        yield f"{person.name} has times for {listing(unknown)}, but there is no such task."
    for name, time in person.times.items():
        task = by_id.get(name)
        if time is None or not (task and (task.exposures or task.product_times)):
            continue
        if time and not task.time:
            yield (
                f"Task {name} takes no time, so its exposures and products' times cannot follow "
                f"{person.name}'s own time. Give the task its standard time."
            )
        elif task.time and not time:
            yield (
                f"{person.name}'s time for task {name} is 0, which would hide its exposures and "
                "products' times. Give the real time, or x if they cannot do the task."
            )
