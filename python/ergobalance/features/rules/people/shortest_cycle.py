"""The shortest cycle at which these people can work a line."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ergobalance.base.exact import exact
from ergobalance.features.rules import loads
from ergobalance.features.rules.people.abilities import heaviest_lift
from ergobalance.features.trials import Trials
from ergobalance.model.options import Options
from ergobalance.model.person import Person
from ergobalance.model.problem import Problem
from ergobalance.model.risk_cap import with_max_risk
from ergobalance.model.station import Station
from ergobalance.model.task import Task

# A very long cycle can fail where a shorter one works: an index's risk is its category × the cycle.
_MODEST_RISES = (3, 2, 1.5, 1.25, 1.1, 1.03)


def shortest_cycle(problem: Problem, options: Options, trials: Trials) -> float | None:
    """Returns the shortest cycle that was seen to give a line, if any was."""
    on_time_alone = _on_time_alone(problem)
    if not (line := trials.best_line(on_time_alone, no_worse=False)):
        return None
    at_cycle, cycle = partial(_at_cycle, problem, options), problem.cycle_time or 0
    least = _longest_time(trials.stations_of(on_time_alone, line))
    if least > cycle and trials.holds(at_cycle(least), line):
        return least
    # Limits on risk, and margins, may need more than the times alone do.
    windows = filter(None, [problem.window, *problem.mix.own_windows.values()])
    attempts = [
        2 * max(least, cycle, _most_work(problem)),
        *sorted(windows)[:1],
        *(rise * max(least, cycle) for rise in _MODEST_RISES),
    ]
    return loads.least_by_trials(trials, at_cycle, cycle, attempts, _longest_time)


def _at_cycle(problem: Problem, options: Options, cycle: float) -> Problem:
    """Returns what `--cycle` would give: a level, a window in % and today's peaks all follow it."""
    changed = problem.with_limits(cycle_time=cycle, window=options.get("window"))
    if options.get("cycle_time") or problem.source:
        # A cycle that was typed is replaced by the new one, and does not become today's.
        changed = replace(changed, today_cycle=problem.today_cycle)
    return with_max_risk(changed, options.get("max_risk"))


def _longest_time(stations: Sequence[Station]) -> float:
    return loads.rounded_up(exact(max(station.time for station in stations)))


def _most_work(problem: Problem) -> float:
    """Returns a time in which anyone could do all the tasks."""
    standard = sum(task.time for task in problem.tasks)
    return max(
        person.pace * standard + sum(filter(None, person.times.values()))
        for person in problem.present
    )


def _on_time_alone(problem: Problem) -> Problem:
    """Returns the problem without a cycle, in which a station's only risk is its time.

    The lifts go with the other risks, so a skill stands in for each max_load that they pass.
    """
    max_loads = sorted({each.max_load for each in problem.people if each.max_load is not None})

    def skills_for(weight: float | None) -> list[str]:
        return [f"lifts over {most} kg" for most in max_loads if weight is None or weight > most]

    def without_risks(task: Task) -> Task:
        skill = [*task.skill, *skills_for(heaviest_lift(problem, task))[-1:]]
        return replace(task, categories={}, risks={}, exposures=None, skill=skill)

    def without_limits(person: Person) -> Person:
        skills = [*person.skills, *skills_for(person.max_load)]
        return replace(person, skills=skills, max_risk=None, max_risks={}, max_load=None)

    return replace(
        problem,
        tasks=list(map(without_risks, problem.tasks)),
        people=list(map(without_limits, problem.people)),
        cycle_time=None,
        today_cycle=None,
        max_risk=None,
        window=None,
        max_overload=None,
        reliability=None,
    )
