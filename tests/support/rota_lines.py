"""Synthetic lines of any size, whose people can rotate."""

import random

from ergobalance import Person, Problem, Task

SKILLS = ("weld", "torque", "crane", "test", "glue", "wiring")


def exposures(draw):
    lift = {"lift_horizontal": 35, "lift_vertical": 70, "lift_travel": 40, "lift_asymmetry": 0}
    lift |= {"lift_count": 1, "lift_load": draw.randint(3, 18), "lift_coupling": "good"}
    return (lift if draw.random() < 0.05 else {}) | {
        "noise_db": draw.choice([76, 78, 80, 84, 90]),
        "ocra_actions": draw.randint(10, 50),
        "ocra_force": draw.choice([0, 0.5, 1, 3]),
        "ocra_severe": draw.choice([0, 0.25, 0.75]),
    }


def crewed_line(stations, seed=0, *, paces=(1,), spare=0, has_indices=False):
    """Three tasks to a station, with two added factors. Two stations in five need a skill."""
    draw, tasks, people = random.Random(seed), [], []
    for station in range(1, stations + 1):
        needed = [draw.choice(SKILLS)] if draw.random() < 0.4 else []
        for part in "abc":
            categories = draw.choices([1, 2, 3, 4], [55, 30, 11, 4], k=2)
            tasks.append(
                Task(
                    f"{station}{part}",
                    draw.randint(40, 60),
                    station=station,
                    categories=dict(zip(("posture", "reach"), categories, strict=True)),
                    skill=needed if part == "a" else [],
                    exposures=exposures(draw) if has_indices else None,
                )
            )
        skills = [skill for skill in SKILLS if skill in needed or draw.random() < 0.4]
        people.append(
            Person(f"W{station}", station=station, skills=skills, pace=draw.choice(paces))
        )
    people += (Person(f"S{number}", skills=SKILLS[:2]) for number in range(1, spare + 1))
    return Problem(tasks, people=people, cycle_time=180 * max(paces), time_unit="s")
