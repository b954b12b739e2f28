"""Every set of redesigns on every line of a small synthetic problem.

The lines come from the other enumerations, without any cap. Risks and caps are worked out here,
from the real table alone, so nothing that it assumes can change with a redesign.
"""

import math
import random
from dataclasses import replace
from functools import cache, partial
from itertools import combinations, pairwise, permutations, product

from ergobalance import InputError, priorities

from support import layout_lines, plant_lines, product_exposures, staffed_lines
from support.closed_lines import _can_work, _closures, _keeps_links, _suits, closing_case
from support.generated import all_lines, moves_to
from support.staffed_cases import KINDS as STAFFED_KINDS
from support.staffed_cases import staffed_case
from support.station_methods import measured_case, station_risks

NEAR = 1e-7
# A line is a set of workplaces. Each has its tasks' ids, its operators, and its person's name.


def _straight(case, seed):
    problem, options = case(seed)
    most = options["max_moves"]
    lines = (each for each in all_lines(problem) if most is None or moves_to(problem, each) <= most)
    return problem, options, [[(ids, 1, None) for ids in line] for line in lines]


def _uncapped(options):
    return {**options, "max_risk": None, "no_worse": False}


def _plant(seed):
    problem, options = plant_lines.plant_case(seed)
    count = problem.operators or problem.stations
    lines = plant_lines.valid_lines(problem, count, **_uncapped(options))
    return problem, options, [[(*each, None) for each in line] for line in lines]


def _laid_out(layout, seed):
    problem, options = layout_lines.layout_case(layout, seed)
    lines = layout_lines.valid_lines(problem, problem.stations, **_uncapped(options))
    return problem, options, [[(ids, 1, None) for _, _, ids in line] for line in lines]


def _staffed(seed):
    problem, options = staffed_case(sorted(STAFFED_KINDS)[seed % len(STAFFED_KINDS)], seed)
    free = [replace(each, max_risk=None, max_risks={}, max_load=None) for each in problem.people]
    lines = staffed_lines.valid_lines(
        replace(problem, people=free), problem.stations, **_uncapped(options)
    )

    def workplaces(line):
        placed = list(zip(problem.tasks, line.assignment, strict=True))
        return [
            ([task.id for task, at in placed if at == number], 1, name)
            for number, name in enumerate(line.people, start=1)
        ]

    return problem, options, list(map(workplaces, lines))


def _closing(seed):
    problem, options = closing_case(seed, with_people=seed % 2)
    size, cycle = max(task.station for task in problem.tasks), options.get("cycle_time")
    present = [each for each in problem.people if each.name not in options.get("absent", ())]
    lines = []
    for closed in _closures(size, present, options):
        numbers = [at for at in range(1, size + 1) if at not in closed]
        crews = list(permutations(present, len(numbers))) or [[None] * len(numbers)]
        if options.get("keep_people"):
            staying = {(each, each.station) for each in present if each.station in numbers}
            crews = [crew for crew in crews if staying <= set(zip(crew, numbers, strict=True))]
        for places in product(numbers, repeat=len(problem.tasks)):
            placed = list(zip(problem.tasks, places, strict=True))
            stations = [[task for task, at in placed if at == number] for number in numbers]
            if (
                all(stations)
                and sum(task.station != at for task, at in placed) <= options.get("max_moves", 99)
                and _keeps_links(placed, options.get("layout") == "u")
                and all(map(partial(_suits, problem), stations, numbers))
            ):
                works = (list(zip(stations, crew, strict=True)) for crew in crews)
                lines += (
                    [([task.id for task in tasks], 1, who and who.name) for tasks, who in work]
                    for work in works
                    if all(_can_work(*each, cycle) for each in work)
                )
    return problem, options, lines


KINDS = {
    "indices": partial(_straight, measured_case),
    "products": partial(_straight, product_exposures.mixed_case),
    "plant": _plant,
    "u": partial(_laid_out, "u"),
    "two-sided": partial(_laid_out, "two-sided"),
    "people": _staffed,
    "closing": _closing,
}


def _redesigned(task):
    risks = {factor: min(risk, task.time) for factor, risk in task.risks.items()}
    return replace(task, categories={}, risks=risks, exposures=None)


class Judge:
    """Gives the objective of a line with some tasks redesigned, or infinity if it passes a cap."""

    def __init__(self, problem, options):
        self.problem, self.options = problem, options
        self.people = {person.name: person for person in problem.people}
        self.workplace = cache(self._workplace)
        self.caps = [math.inf] * len(problem.factors)
        if options.get("no_worse"):
            self.caps = staffed_lines.todays_peaks(problem) if problem.people else self._today()

    def _today(self):
        places, counts = {}, self.problem.station_operators
        for task in self.problem.tasks:
            sides = ("LR" if task.crew == 2 else task.station_side) or "-"
            for side in sides if self.problem.is_two_sided else "-":
                places.setdefault((task.station, side), []).append(task)
        risks = [
            self._risks(tasks, counts[at - 1] if counts else 1, None)
            for (at, _), tasks in places.items()
        ]
        return [max(each[2] for each in factor) for factor in zip(*risks, strict=True)]

    def _risks(self, tasks, operators, person):
        if person or not (self.problem.indices or self.problem.parallel):
            done = [staffed_lines.as_done(task, person) for task in tasks]
            return staffed_lines.station_risks(self.problem, done)
        if self.problem.products:
            return product_exposures.station_risks(self.problem, tasks)
        return station_risks(self.problem, tasks, operators)

    def _workplace(self, ids, operators, name, chosen):
        problem, person = self.problem, self.people.get(name)
        tasks = [_redesigned(t) if t.id in chosen else t for t in problem.tasks if t.id in ids]
        risks = self._risks(tasks, operators, person)
        is_valid = not person or all(staffed_lines.may_do(problem, person, t) for t in tasks)
        for factor, risk, cap in zip(problem.factors, risks, self.caps, strict=True):
            own = (person.max_risk, person.max_risks.get(factor)) if person else ()
            limits = self.options.get("max_risk"), *own
            is_valid &= risk[2] <= cap + 1e-9
            is_valid &= all(staffed_lines.is_under(limit, risk) for limit in limits)
        return [risk[0] if is_valid else math.inf for risk in risks]

    def __call__(self, line, chosen):
        risks = (self.workplace(*each, each[0] & chosen) for each in line)
        peaks = list(map(max, zip(*risks, strict=True)))
        return max(peaks) if self.options.get("objective") == "worst" else sum(peaks) / len(peaks)


def _line(workplaces):
    return frozenset((frozenset(ids), operators, name) for ids, operators, name in workplaces)


def _is_near(value, other):
    return math.isclose(value, other, rel_tol=NEAR)


def differences(kind, seed, iterations=200):
    """How `priorities` differs from enumeration, and the status and the tasks of its last row."""
    problem, options, lines = KINDS[kind](seed)
    draw, lines = random.Random(seed), set(map(_line, lines))
    tasks = [replace(task, redesign=draw.choice([None] * 5 + ["no"])) for task in problem.tasks]
    most, problem = draw.choice([1, 2, 3, 3, 3]), replace(problem, tasks=tasks)
    try:
        answer = priorities(problem, redesigns=most, **options, iterations=iterations, threads=1)
    except InputError:  # Only without risks, or for rules that contradict each other.
        return ["refused"] if lines and problem.is_assessed else [], ("refused", 0)
    judge, allowed = Judge(problem, options), [task.id for task in tasks if not task.redesign]
    optima = {
        chosen: min((judge(line, chosen) for line in lines), default=math.inf)
        for count in range(most + 1)
        for chosen in map(frozenset, combinations(allowed, count))
    }
    found = [] if len(answer.priorities) == most + 1 else ["a row is missing"]
    for count, row in enumerate(answer.priorities):
        within = {chosen: value for chosen, value in optima.items() if len(chosen) <= count}
        found += (f"{count}: {each}" for each in _of_row(row, within, lines, judge))
    found += _of_ranking(answer, optima)
    return found, (answer.priorities[-1].status, len(answer.priorities[-1].tasks))


def _of_row(row, optima, lines, judge):
    best, chosen = min(optima.values()), frozenset(row.tasks)
    if row.status != ("optimal" if best < math.inf else "infeasible"):
        yield f"{row.status}, but the optimum is {best}"
    if not row.line:
        return
    if not (_is_near(row.objective, best) and _is_near(row.lower_bound, best)):
        yield f"{row.objective} and the bound {row.lower_bound}, but the optimum is {best}"
    line = _line((each.tasks, each.operators, each.person) for each in row.line.stations)
    if not (chosen in optima and line in lines and _is_near(judge(line, chosen), row.objective)):
        yield "its line is not valid for its tasks, or has another objective"
    if any(len(other) < len(chosen) and _is_near(value, best) for other, value in optima.items()):
        yield "fewer tasks gain as much"


def _of_ranking(answer, optima):
    without = optima[frozenset()]
    singles = {min(tasks): min(each, without) for tasks, each in optima.items() if len(tasks) == 1}
    for each in answer.ranking:
        if not _is_near(each.objective, singles[each.task]):
            yield f"task {each.task} gives {singles[each.task]}, and not {each.objective}"
        if each.lower_bound > singles[each.task] * (1 + NEAR):
            yield f"the bound of task {each.task} is false"
    gaining = {task for task, value in singles.items() if not _is_near(value, without)}
    if gaining - {each.task for each in answer.ranking}:
        yield "a task that gains is not ranked"
    if any(a.objective > b.objective * (1 + NEAR) for a, b in pairwise(answer.ranking)):
        yield "the ranking is out of order"
