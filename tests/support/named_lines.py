"""Synthetic lines with people, whose names the pages and the sheets must fit."""

from dataclasses import replace

from ergobalance import Person, generate, solve

from support.mixed_lines import QUICK, cab

MARKUP = r"</svg><script>document.title='x'</script><b>$\frac{$[red]"
HARD_NAMES = (
    "María Fernanda de los Ángeles Guadalupe Hernández-Villalobos y Castellanos",
    "欧阳王小明司马相如诸葛孔明",
    MARKUP,
    "W" * 60,
    "محمد عبد الرحمن",
    "Two\nlines\x1b[2J",
)


def with_hard_names(problem, count):
    """With a person in each station, and two who have none."""
    names = [f"{at}{HARD_NAMES[at % len(HARD_NAMES)]}" for at in range(count + 2)]
    people = [
        Person(name, station=at + 1 if at < count else None, pace=1 - at % 3 / 10)
        for at, name in enumerate(names)
    ]
    return replace(problem, people=people, absent=names[:3], stations=None)


def many_names():
    made = generate(39, stations=13, seed=1, factors=1)
    tasks = [replace(task, station=1 + at // 3) for at, task in enumerate(made.tasks)]
    names = [f"Final assembly {at}" for at in range(13)]
    line = replace(made, tasks=tasks, cycle_time=None, area_limit=None, station_names=names)
    return solve(with_hard_names(line, 13), **QUICK)


def hard_names_on_a_u():
    return solve(with_hard_names(cab(window=1000), 6), cycle_time=800, layout="u", **QUICK)
