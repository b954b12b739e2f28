"""What would let these people work a line: a skill to learn, another station, or someone else."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, islice

from ergobalance.features.rules.people.abilities import Abilities
from ergobalance.features.trials import Trials
from ergobalance.model.person import Person, label_key
from ergobalance.model.problem import Problem
from ergobalance.model.result import Remedy

_MOST_LESSONS_NAMED, _MOST_SKILLS_TRIED, _MOST_TRIALS_FOR_A_SKILL = 2, 30, 30
_MOST_STAND_INS_TRIED = 8


def remedies(abilities: Abilities, trials: Trials) -> Iterator[Remedy]:
    """Yields each change that has been seen to give a line. None lifts a person's limit."""
    problem = abilities.problem
    has_lesson = False
    for lesson in islice(_lessons(abilities, trials), _MOST_LESSONS_NAMED):
        has_lesson = True
        yield lesson
    if problem.keep_people and trials.line_in(replace(problem, keep_people=False)):
        yield Remedy("keep_people", False, "Leaving out --keep-people gives a line.")
    if not has_lesson:
        yield from islice(_other_people(abilities, trials), 1)


def _lessons(abilities: Abilities, trials: Trials) -> Iterator[Remedy]:
    """Yields skills that are enough if one more person has them, the scarcest first."""
    problem = abilities.problem

    def holders_for_its_work(skill: str) -> float:
        time = sum(problem.tasks[task].time for task in abilities.by_skill[skill])
        return len(abilities.holders(skill)) / (time or 1)

    for skill in sorted(abilities.by_skill, key=holders_for_its_work)[:_MOST_SKILLS_TRIED]:
        if name := _learner(abilities, trials, skill):
            text = f"If {name} learns {skill}, there is a line."
            yield Remedy("skills", f"{name}: {skill}", text)


def _learner(abilities: Abilities, trials: Trials, skill: str) -> str | None:
    """Teaches groups, and halves them. If a whole group is no help, then none of its people is."""
    problem = abilities.problem
    ids = [problem.tasks[task].id for task in abilities.by_skill[skill]]
    groups = [[person.name for person in problem.present if person.lacking([skill])]]
    for _ in range(_MOST_TRIALS_FOR_A_SKILL):
        if not (groups and (group := groups.pop())):
            break
        if not (trial := trials.line_in(_taught(problem, skill, group))):
            continue
        at_work = {trial.line.person_in(trial.line.assignment[task]) for task in ids}
        users = [name for name in group if name in at_work]
        if len(users) <= 1:
            return next(iter(users), None)
        # Those who use the skill on this line are the likeliest to be enough by themselves.
        group.sort(key=at_work.__contains__)
        groups += group[: len(group) // 2], group[len(group) // 2 :]
    return None


def _taught(problem: Problem, skill: str, names: Sequence[str]) -> Problem:
    learners = set(names)
    people = [
        replace(person, skills=[*person.skills, skill]) if person.name in learners else person
        for person in problem.people
    ]
    return replace(problem, people=people)


def _other_people(abilities: Abilities, trials: Trials) -> Iterator[Remedy]:
    """A newcomer comes first, since that singles nobody out."""
    problem, skills = abilities.problem, list(abilities.by_skill)
    taken = set(map(label_key, problem.people_by_name))
    name = next(name for name in map(str, count()) if name not in taken)
    if trials.line_in(replace(problem, people=[*problem.people, Person(name, skills=skills)])):
        text = "One more person, who can do every task, gives a line."
        yield Remedy("people", "one more", text)
    if not problem.keep_people:
        return

    def restrictions(person: Person) -> tuple[bool, int, float]:
        return bool(abilities.caps(person)), len(abilities.barred_sets(person)), person.pace

    for person in sorted(problem.present, key=restrictions, reverse=True)[:_MOST_STAND_INS_TRIED]:
        stand_in = Person(person.name, station=person.station, skills=skills)
        people = [stand_in if each is person else each for each in problem.people]
        if trials.line_in(replace(problem, people=people)):
            text = f"In place of {person.name}, someone who can do every task gives a line."
            yield Remedy("people", person.name, text)
