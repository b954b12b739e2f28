"""Large synthetic lines with many people, on which a line is easy to find."""

import random

from ergobalance import Person, Problem, Task

SKILLS = ("weld", "glue", "test", "paint", "wire", "pack")


def crowded_problem(people, tasks, paces=1, has_own_times=False, has_today=False):
    """Everyone works. Each has most of the skills, and one in ten has a limit."""
    draw = random.Random(people + tasks)
    made = [
        Task(
            number,
            draw.randint(5, 30),
            [other for other in range(max(0, number - 12), number) if draw.random() < 0.1],
            categories={"posture": draw.randint(1, 4), "handling": draw.choice([1, 1, 1, 2, 3])},
            skill=[draw.choice(SKILLS)] if draw.random() < 0.1 else [],
            station=1 + number * people // tasks if has_today else None,
        )
        for number in range(tasks)
    ]
    cycle = round(1.5 * sum(task.time for task in made) / people) + 10

    def person(number):
        timed = made if has_own_times else ()
        return Person(
            f"P{number}",
            station=number + 1 if has_today else None,
            skills=[skill for skill in SKILLS if draw.random() < 0.8],
            pace=round(0.8 + 0.4 * (number % paces) / paces, 4) if paces > 1 else 1,
            max_risks={"handling": round(cycle * draw.uniform(1.2, 2))} if number % 10 == 0 else {},
            max_load=10 if number % 50 == 1 else None,
            times={task.id: round(task.time * draw.uniform(0.8, 1.3), 1) for task in timed},
        )

    return Problem(made, people=list(map(person, range(people))), stations=people, cycle_time=cycle)
