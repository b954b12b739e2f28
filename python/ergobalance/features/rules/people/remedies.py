"""What would let these people work a line: a longer cycle, a skill to learn, or someone else."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from ergobalance.base.exact import exact, plain, total
from ergobalance.features.rules import loads
from ergobalance.features.rules.people.abilities import Abilities
from ergobalance.features.trials import Trials
from ergobalance.model.person import Person
from ergobalance.model.problem import Problem
from ergobalance.model.result import Remedy
from ergobalance.model.station import Station

_SKILLS_TRIED, _PEOPLE_TRIED, _MOST_SKILLS_NAMED = 8, 8, 2


def remedies(abilities: Abilities, trials: Trials) -> Iterator[Remedy]:
    """Yields each change that has been seen to give a line. None lifts a person's limit."""
    problem = abilities.problem
    if (
        problem.cycle_time
        and not trials.is_sizing
        and (cycle := _shortest_cycle(abilities, trials))
    ):
        text = f"A cycle time of {loads.with_unit(cycle, problem.time_unit)} gives a line."
        yield Remedy("cycle_time", cycle, text)
    learnt = list(islice(_skills_to_learn(abilities, trials), _MOST_SKILLS_NAMED))
    yield from learnt
    if problem.keep_people and trials.line_in(replace(problem, keep_people=False)):
        yield Remedy("keep_people", False, "Leaving out --keep-people gives a line.")
    if not learnt:
        yield from islice(_stand_ins(abilities, trials), 1)


def _shortest_cycle(abilities: Abilities, trials: Trials) -> float | None:
    problem = abilities.problem
    quickest = _on_time_alone(abilities)
    if not (line := trials.best_line(quickest, no_worse=False)):
        return None
    least = _longest_time(trials.stations_of(quickest, line))
    longer = replace(problem, cycle_time=least)
    if least > (problem.cycle_time or 0) and trials.holds(longer, line):
        return least
    # Limits on risk, and margins, may need more than the times alone do.
    slowest = max(person.pace for person in problem.present)
    enough = problem.window or plain(total(problem.exact.times) * exact(2 * slowest))
    return loads.least_by_trials(trials, "cycle_time", least, max(enough, least), _longest_time)


def _longest_time(stations: Sequence[Station]) -> float:
    return loads.rounded_up(exact(max(station.time for station in stations)))


def _on_time_alone(abilities: Abilities) -> Problem:
    """Returns the problem without a cycle, in which a station's only risk is its time."""
    problem = abilities.problem
    tasks = [replace(task, categories={}, risks={}, exposures=None) for task in problem.tasks]

    def without_limits(person: Person) -> Person:
        barred = dict.fromkeys(tasks[task].id for task in abilities.barred(person))
        times = {**person.times, **barred}
        return replace(person, times=times, max_risk=None, max_risks={}, max_load=None)

    return replace(
        problem,
        tasks=tasks,
        people=list(map(without_limits, problem.people)),
        cycle_time=None,
        today_cycle=None,
        max_risk=None,
        max_overload=None,
        reliability=None,
    )


def _skills_to_learn(abilities: Abilities, trials: Trials) -> Iterator[Remedy]:
    problem = abilities.problem

    def work_for_each_holder(skill: str) -> float:
        time = sum(problem.tasks[task].time for task in abilities.by_skill[skill])
        return (time + 1) / (len(abilities.holders(skill)) + 1e-9)

    def taught(skill: str, learners: list[Person]) -> Problem:
        people = (
            replace(person, skills=[*person.skills, skill]) if person in learners else person
            for person in problem.people
        )
        return replace(problem, people=list(people))

    for skill in sorted(abilities.by_skill, key=work_for_each_holder, reverse=True)[:_SKILLS_TRIED]:
        lacking = [person for person in problem.present if person.lacking([skill])]
        if not (lacking and (trial := trials.line_in(taught(skill, lacking)))):
            continue
        # Those who use the skill on that line are the likeliest to be enough by themselves.
        ids = (problem.tasks[task].id for task in abilities.by_skill[skill])
        users = {trial.line.person_in(trial.line.assignment[task]) for task in ids}
        lacking.sort(key=lambda person: person.name not in users)
        for person in lacking[:_PEOPLE_TRIED]:
            changed = taught(skill, [person])
            if trials.holds(
                replace(trial.problem, people=changed.people), trial.line
            ) or trials.line_in(changed):
                text = f"If {person.name} learns {skill}, there is a line."
                yield Remedy("skills", f"{person.name}: {skill}", text)
                break


def _stand_ins(abilities: Abilities, trials: Trials) -> Iterator[Remedy]:
    problem = abilities.problem

    def restrictions(person: Person) -> tuple[bool, int, float]:
        return bool(abilities.caps(person)), len(abilities.barred(person)), person.pace

    for person in sorted(problem.present, key=restrictions, reverse=True)[:_PEOPLE_TRIED]:
        stand_in = Person(person.name, station=person.station, skills=list(abilities.by_skill))
        people = [stand_in if each is person else each for each in problem.people]
        if trials.line_in(replace(problem, people=people)):
            text = f"In place of {person.name}, someone who can do every task gives a line."
            yield Remedy("people", person.name, text)
