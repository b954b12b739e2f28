"""The people in whole numbers. No tasks are merged where there are people, so each is a group."""

from ergobalance.base import rust
from ergobalance.base.exact import exact
from ergobalance.features.rules.people.abilities import Abilities
from ergobalance.model.own_times import own_risk, own_time, stated_times, timing_key
from ergobalance.model.person import Person
from ergobalance.model.problem import Problem


def for_the_core(abilities: Abilities) -> rust.People:
    """Returns those who are present. People with the same times share one timing."""
    problem, persons = abilities.problem, []
    timings: list[rust.Timing] = []
    numbers: dict[object, int] = {}
    for person in problem.present:
        timing = numbers.setdefault(timing_key(person), len(timings))
        if timing == len(timings):
            timings.append(_timing(problem, person))
        caps = abilities.caps(person)
        persons.append(
            rust.Person(
                timing=timing,
                barred_sets=abilities.barred_sets(person),
                limits=caps.risk_limits if caps else (),
                home=person.station and person.station - 1,
            )
        )
    return rust.People(
        persons=persons, timings=timings, task_sets=abilities.sets, must_stay=problem.keep_people
    )


def _timing(problem: Problem, person: Person) -> rust.Timing:
    standard = problem.exact.standard
    times = stated_times(person)
    tasks = [standard.by_id[name] for name in times]
    risks = [
        problem.risk_scale.counts([own_risk(task, factor, person) for task in tasks])
        for factor in standard.added_factors
    ]
    return rust.Timing(
        pace=float(exact(person.pace)),  # The check's fifteen digits, or a risk could round up.
        tasks=[standard.positions[name] for name in times],
        ratios=[times[task.id] / task.time if task.time else 1 for task in tasks],
        times=problem.exact.time_scale.counts([own_time(task, person) for task in tasks]),
        risks=list(zip(*risks, strict=True)) if risks else [()] * len(tasks),
    )
