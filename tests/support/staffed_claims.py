"""How the answers about a small problem with people differ from its enumeration."""

import math
import random
from dataclasses import replace

from ergobalance import InputError, Person, check, size, solve, sweep
from ergobalance.model.options import SolveOptions, checked
from ergobalance.questions.culprits import culprits
from ergobalance.questions.no_line import plain_causes
from ergobalance.questions.solving import prepare
from ergobalance.solvers.settings import Settings

from support.staffed_cases import SKILLS, staffed_case
from support.staffed_lines import NEAR, assignments, valid_lines

EFFORT = {"threads": 1, "iterations": 200}
PRIVATE_WORDS = ("max_load", "max_risk_", "pace", "own limit", "limit on weight")


def differences(kind, seed):
    """How `solve`, its remedies, `check`, `size` and `sweep` differ, and the solve's status."""
    problem, options = staffed_case(kind, seed)
    if len(problem.present) < _todays_stations(problem):  # `closed_lines` enumerates those.
        return [], "closing"
    lines = list(valid_lines(problem, problem.stations, **options))
    try:
        result = solve(problem, **options, **EFFORT)
    except InputError as error:  # Only for rules that contradict each other.
        return [f"refused, though there is a line: {error}"] if lines else [], "refused"
    guards = {name: options[name] for name in ("objective", "max_risk")}
    found = {
        "solve": _of_result(result, lines),
        "remedies": _of_remedies(problem, options, result),
        "clash": _of_clash(problem, options) if result.status == "infeasible" else (),
        "check": _of_check(problem, guards, random.Random(seed)),
    }
    if len(problem.tasks) <= 5:
        found["size"] = _of_size(problem, guards) if problem.cycle_time else ()
        found["sweep"] = _of_sweep(problem, options) if seed % 3 == 0 else ()
    return [f"{name}: {each}" for name in found for each in found[name]], result.status


def _todays_stations(problem):
    of_tasks = max(task.station or 0 for task in problem.tasks)
    of_people = max(person.station or 0 for person in problem.people)
    return max(of_tasks or of_people, len(problem.station_table))


def _is_close(one, other):
    return math.isclose(one, other, rel_tol=1e-8, abs_tol=NEAR)


def _of_result(result, lines):
    printed = " ".join([result.reason or "", *result.warnings, *(r.text for r in result.remedies)])
    yield from (f"it prints {word!r}" for word in PRIVATE_WORDS if word in printed)
    if max(result.problem.exact.time_scale.error, result.problem.risk_scale.error) > 1e-6:
        yield "the check allows for too much rounding"
    if not lines:
        if result.status != "infeasible":
            yield f"{result.status}, but there is no line"
        return
    problem = result.problem
    key = (
        tuple(result.assignment.get(task.id) for task in problem.tasks),
        tuple(station.person for station in result.stations),
    )
    own = next((line for line in lines if (line.assignment, line.people) == key), None)
    if result.status != "optimal" or not own:
        yield f"{result.status}, with a line that is {'' if own else 'not '}valid"
        return
    optimum = min(line.objective for line in lines)
    best = [line for line in lines if _is_close(line.objective, optimum)]
    least_mean = min(line.mean for line in best)
    claims = {
        "objective": (result.objective, optimum),
        "lower bound": (result.lower_bound, optimum),
        "line": (own.objective, optimum),
        "tie": (own.mean, least_mean),
        "counted moves": (len(result.person_moves), own.person_moves),
    }
    # Beyond a method's day, ties are first broken by the index of a day that it covers.
    is_covered = problem.shift != 10 and problem.hours_without_recovery != 8
    # Where values had to be rounded, two equal lines may be a step apart.
    is_exact = all(each.code != "values_rounded" for each in result.findings)
    if is_covered and is_exact:
        fewest = min(line.person_moves for line in best if _is_close(line.mean, least_mean))
        claims["moves"] = own.person_moves, fewest
    yield from (f"{name} {a} != {b}" for name, (a, b) in claims.items() if not _is_close(a, b))
    for at, factor in enumerate(problem.factors):
        if result.factor_bounds[factor] > min(line.peaks[at] for line in lines) + 1e-6:
            yield f"the bound on {factor} is too high"


def _of_check(problem, guards, draw):
    """Checks a valid line, and one that is drawn blindly."""
    cap = None if isinstance(guards["max_risk"], str) else guards["max_risk"]
    problem = replace(problem, keep_people=False, max_overload=None, max_risk=cap)
    guards = guards | {"max_risk": cap}
    lines = {
        (it.assignment, it.people): it for it in valid_lines(problem, problem.stations, **guards)
    }
    names = tuple(draw.sample([person.name for person in problem.people], problem.stations))
    blind = draw.choice(assignments(problem, problem.stations)), names
    for way, names in [blind, *draw.sample(list(lines), min(1, len(lines)))]:
        tasks = [replace(task, station=at) for task, at in zip(problem.tasks, way, strict=True)]
        homes = {name: number for number, name in enumerate(names, start=1)}
        people = [replace(person, station=homes.get(person.name)) for person in problem.people]
        result = check(replace(problem, tasks=tasks, people=people), objective=guards["objective"])
        own = lines.get((way, names))
        if result.valid != bool(own):
            yield f"{way} with {names} is {'' if own else 'not '}valid: {result.broken_rules}"
        elif own and not _is_close(result.objective, own.objective):
            yield f"objective {result.objective} != {own.objective}"
        elif own and result.lower_bound > min(line.objective for line in lines.values()) + 1e-6:
            yield "the lower bound is too high"


def _of_size(problem, guards):
    counts = range(1, min(len(problem.tasks), len(problem.people)) + 1)
    by_count = (list(valid_lines(problem, count, **guards)) for count in counts)
    return _of_result(size(problem, **guards, **EFFORT), next(filter(None, by_count), []))


def _of_sweep(problem, options):
    for count, result in sweep(
        problem, range(1, problem.stations + 2), **options, **EFFORT
    ).results.items():
        lines = list(valid_lines(problem, count, **options))
        yield from (f"{count} stations: {each}" for each in _of_result(result, lines))


def _has_line(problem, options):
    return any(valid_lines(problem, problem.stations, **options))


def clash_in(problem, is_sizing=False, **options):
    """The sentence on the people and tasks that clash, or `None` where arithmetic has a cause."""
    settings = Settings.of(checked(options | {"threads": 1, "iterations": 20}, SolveOptions))
    instance = prepare(problem, settings.options)
    return (
        None if any(plain_causes(instance)) else " ".join(culprits(instance, settings, is_sizing))
    )


def _of_clash(problem, options):
    """Those who are named must leave no line, and must all be needed for that."""
    if (sentence := clash_in(problem, **options)) is None:
        return
    by_id = {task.id: task for task in problem.tasks}

    def freed(person):
        times = {task: time for task, time in person.times.items() if time is not None}
        free = Person(person.name, station=person.station, skills=SKILLS)
        if options.get("no_worse"):
            return replace(free, pace=person.pace, times=times)
        times = {task: min(time, by_id[task].time) for task, time in times.items()}
        return replace(free, pace=min(person.pace, 1), times=times)

    def has_line_with(names):
        people = [p if p.name in (*names, *problem.absent) else freed(p) for p in problem.people]
        return _has_line(replace(problem, people=people), options)

    named = {person.name for person in problem.people if person.name in sentence}
    if has_line_with(named) or any(not has_line_with(named - {name}) for name in named):
        yield f"{sentence!r} names the wrong people"


def _taught(problem, name, skill):
    people = [
        replace(p, skills=[*p.skills, skill]) if p.name == name else p for p in problem.people
    ]
    return replace(problem, people=people)


def _applied(problem, options, remedy):
    """The problem and the options after a remedy, or `None` for one of another feature's table."""
    option, value = remedy.option, remedy.value
    if option == "cycle_time":
        return problem.with_limits(cycle_time=value), options
    if option in ("max_risk", "no_worse", "max_moves"):
        return problem, options | {option: value}
    if option == "skills":
        return _taught(problem, *value.split(": ")), options
    if option == "people":
        others = [person for person in problem.people if person.name != value]
        home = next((person.station for person in problem.people if person.name == value), None)
        return replace(
            problem, people=[*others, Person("New", station=home, skills=SKILLS)]
        ), options
    if option in ("skill", "fixed_station", "not_station", "together", "apart", "station_table"):
        return None
    return replace(problem, **{option: value}), options


def _of_remedies(problem, options, result):
    if result.status != "infeasible":
        return
    for remedy in result.remedies:
        if (changed := _applied(problem, options, remedy)) and not _has_line(*changed):
            yield f"{remedy.text!r} gives no line"
    given = {remedy.option: remedy.value for remedy in result.remedies}
    needed = {skill for task in problem.tasks for skill in task.skill}
    lessons = (
        _taught(problem, person.name, skill) for person in problem.people for skill in needed
    )
    if "skills" not in given and any(_has_line(each, options) for each in lessons):
        yield "one skill for one person would do"
    if problem.cycle_time:
        yield from _of_cycle(problem, options, given.get("cycle_time"))


def _of_cycle(problem, options, cycle):
    limits = [options["max_risk"]]
    for person in problem.people:
        limits += [person.max_risk, *person.max_risks.values()]
    has_moving_limit = any(isinstance(each, str) or (each and problem.indices) for each in limits)
    if not (has_moving_limit or problem.reliability or problem.window or options.get("no_worse")):
        lines = valid_lines(replace(problem, cycle_time=10**6), problem.stations, **options)
        shortest = min((line.longest_time for line in lines), default=0)
        if not _is_close(cycle or 0, shortest):
            yield f"the shortest cycle is {float(shortest)}, not {cycle}"
        return
    # Here the cycle also changes the limits, so there is no short list of cycles to try.
    trials = [cycle * 0.998] if cycle else [problem.cycle_time * 1.5]
    for trial in trials:
        is_allowed = (
            problem.cycle_time < trial <= min(filter(None, _windows(problem)), default=trial)
        )
        if is_allowed and _has_line(problem.with_limits(cycle_time=trial), options):
            yield f"a cycle of {trial} would do, but the remedy is {cycle}"


def _windows(problem):
    return [problem.window, *(setup.window for setup in problem.station_table)]
