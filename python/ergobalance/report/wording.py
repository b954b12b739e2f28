"""A result in words, the same in every kind of report."""

from collections.abc import Iterator, Mapping

from ergobalance._core import __version__
from ergobalance.base.errors import listing
from ergobalance.base.exact import brief
from ergobalance.base.text import counted, figure, percent, shown
from ergobalance.ergonomics.levels import Level
from ergobalance.features import layout_of
from ergobalance.model.peaks import average_level
from ergobalance.model.problem import PROBLEM_FIELDS, Problem
from ergobalance.model.result import Result, Sweep
from ergobalance.model.station import Station
from ergobalance.model.task import Task, task_name
from ergobalance.model.task_list import DEFAULT_FACTOR
from ergobalance.report import budgets, changes, indices, sections
from ergobalance.report.sections import section_of
from ergobalance.report.tables import hazards, level_name, risk_unit, within_budget

_ADDED_RISK = (
    "Risk here is time × category, added up within a station (Bautista et al., 2015). With times "
    "in seconds its unit is the ergo-second (e-s). It is a planning aid, and no substitute for "
    "assessing the finished station."
)
_INDEX_RISK = (
    "For a whole-station index, risk is the cycle time × a category that runs from 1 at no "
    "exposure to 2, 3 and 4 at the ends of the index's bands."
)
_AVERAGES = (
    "A station's level is an average of its task scores. A low average does not rule out harm: "
    "only an assessment of the whole station can."
)
_UNASSESSED = "No task has a risk assessment, so risk is only time and the levels tell nothing."
_MOST_SETBACKS = 8
_STOP_WORDS = {
    "proved": "stopped with a proof",
    "iterations": "stopped at the iteration limit",
    "time_limit": "stopped at the time limit",
    "interrupted": "interrupted",
}


def caution(problem: Problem) -> str:
    of_indices = [_INDEX_RISK, *indices.assumptions(problem)] if problem.indices else []
    return " ".join(
        [_ADDED_RISK] * bool(problem.exact.added_factors)
        + of_indices
        + [*sections.assumptions(problem)]
    )


def limits_of_levels(problem: Problem) -> Iterator[str]:
    """What a low level cannot show, and what the figures assume."""
    if not problem.indices:
        yield _AVERAGES
    elif added := problem.exact.added_factors:
        yield _AVERAGES.replace("A station's level", f"For {listing(added)}, a station's level")
    yield from indices.assumptions(problem)
    yield from sections.assumptions(problem)


def main_caveats(problem: Problem) -> Iterator[str]:
    """In short, why the figures cannot show that a station is safe."""
    if not problem.is_assessed:
        yield _UNASSESSED
        return
    if problem.indices:
        yield "An index covers one kind of risk as the table gives it, so it cannot rule out harm."
    if added := problem.exact.added_factors:
        subject = f"For {listing(added, 4)}, task" if problem.indices else "Task"
        yield f"{subject} scores are only added up here, and a low average does not rule out harm."
    yield "Have an ergonomist assess each finished station."


def _objective(result: Result) -> str:
    """How the factors' peaks are combined, where there are several."""
    return "highest" if result.settings.get("objective") == "worst" else "mean"


def answer(result: Result) -> dict[str, str]:
    """The few facts that come first, by label. There must be a line."""
    problem, facts = result.problem, indices.facts(result)
    if worst := worst_task(problem, result.assignment):
        facts = (
            {"Worst task": worst} | facts
            if _task_is_worse(result)
            else facts | {"Worst task": worst}
        )
    facts |= section_of(result).facts
    if result.stations_lower_bound:
        fewest = f"not proved: {result.stations_lower_bound} may be enough"
        proof = "the fewest possible" if result.stations_proved else fewest
        label = f"{problem.count_noun.capitalize()}s"
        facts[label] = f"{facts.get(label, result.operators)} ({proof})"
    unit, several = risk_unit(problem), len(problem.factors) > 1
    meaning = (
        f"the objective: {_objective(result)} of each factor's peak" if several else "the objective"
    )
    facts["Highest risk"] = f"{figure(result.objective or 0, unit)} ({meaning})"
    facts[level_name(problem)] = f"{result.level} in the worst station"
    if not problem.is_assessed:
        facts["Average level"] = f"{result.level} by default, since no task has a risk assessment"
    if result.lower_bound is not None:
        scope = within_budget(result)
        only = f" (only{scope}: more moves may go lower)" * bool(scope)
        facts["Lower bound"] = figure(result.lower_bound, unit) + only
        facts["Gap"] = (
            f"{percent(result.gap)} (not proved optimal{scope})" if result.gap else "none"
        )
        if result.status == "optimal":
            facts["Gap"] += f" (proved optimal{scope})"
    if result.efficiency is not None:
        cycle = figure(result.pace, problem.time_unit)
        facts["Efficiency"] = f"{percent(result.efficiency)} at a cycle of {cycle}"
    if problem.max_risk is not None:
        facts["Risk cap"] = f"{brief(problem.max_risk)} for each factor in each station"
    return facts


def _task_is_worse(result: Result) -> bool:
    """Whether a task's level is above that of every index. The worse comes first."""
    return max(each.worst_task_level for each in result.stations) > indices.highest_level(result)


def worst_task(problem: Problem, assignment: Mapping[str, int]) -> str | None:
    """Its level, its name, what it was scored for, and where it is."""
    if not problem.is_assessed:
        return None
    scores = [each for each in problem.kept_columns if each.factor]

    def severity(task: Task) -> tuple[float, bool, float]:
        is_scored = any(task.id in column.cells for column in scores)
        return max(problem.task_categories(task).values(), default=1), is_scored, task.time

    task = max(problem.tasks, key=severity)
    level, categories = problem.task_level(task), problem.task_categories(task)
    if level == Level.L1 and not problem.exact.added_factors:
        return None  # The indices say more.
    factor = max(problem.factors, key=lambda name: categories.get(name, 1))
    causes = [
        f"{column.header} {shown(column.cells[task.id])}"
        for column in scores
        if column.factor == factor and task.id in column.cells
    ]
    details = [
        f"task {task_name(task)}",
        *(causes or [f"for {factor}"] * (factor != DEFAULT_FACTOR)),
    ]
    if task.id in assignment:
        details.append(f"in station {problem.station_name(assignment[task.id])}")
    alike = sum(problem.task_level(each) == level for each in problem.tasks) - 1
    more = f"; {counted(alike, 'more task')} at {level}" * bool(alike)
    return f"{level} ({level.size}): {', '.join(details)}{more}"


def no_line(result: Result) -> str:
    verdict = "No line exists" if result.status == "infeasible" else "No line was found"
    return f"{verdict}{within_budget(result)} ({result.status})."


def summary(result: Result) -> Iterator[str]:
    """Plain sentences for someone who will read nothing else."""
    if result.objective is None or result.level is None:
        yield from filter(None, [no_line(result), result.reason])
        yield from (remedy.text for remedy in result.remedies)
        return
    problem, level = result.problem, result.level
    risk = figure(result.objective, risk_unit(problem))
    if result.broken_rules:
        yield f"This line is not valid: it breaks {counted(len(result.broken_rules), 'rule')}."
    findings = list(indices.sentences(result))
    if worst := worst_task(problem, result.assignment):
        findings.insert(
            0 if _task_is_worse(result) else len(findings), f"The worst task is at {worst}."
        )
    yield from findings
    setbacks = changes.setbacks(result)
    yield from setbacks[:_MOST_SETBACKS]
    if more := len(setbacks[_MOST_SETBACKS:]):
        yield f"A level gets worse in {counted(more, 'more case')}."
    over = f", as a mean over {len(problem.factors)} factors"
    over *= len(problem.factors) > 1 and _objective(result) == "mean"
    yield (
        f"With {layout_of(result.problem).size_in_words(result)} for "
        f"{counted(len(problem.tasks), 'task')}, the highest station risk is {risk}{over}."
    )
    yield from section_of(result).sentences
    yield from _levels(problem, level)
    yield from proofs(result)
    if unused := [repr(each.header) for each in problem.unused_columns()]:
        columns = f"column{'s' * (len(unused) > 1)} {listing(unused)}"
        yield f"All of this ignores the {columns}: see the warnings."
    if result.before:
        yield from filter(
            None, [changes.effect(result, result.before), budgets.budget_gains(result)]
        )


def proofs(result: Result) -> Iterator[str]:
    """What the search has ruled out, and what it has not."""
    noun = result.problem.count_noun
    if result.stations_proved:
        yield f"No line has fewer {noun}s."
    elif result.stations_lower_bound:
        yield f"{result.stations_lower_bound} {noun}s may be enough: this is not proved."
    yield from section_of(result).proofs
    rivals = "line of this size"
    if (moves := result.settings.get("max_moves")) is not None:
        rivals = f"line within {counted(moves, 'move')} of today's"
    if result.problem.max_risk is not None or result.settings.get("no_worse"):
        rivals += " under these caps"
    if result.gap:
        yield f"Another {rivals} could lower the risk by {percent(result.gap)} at most."
    elif result.valid:
        yield f"No {rivals} has a lower risk: that is proved."


def _levels(problem: Problem, level: Level) -> Iterator[str]:
    if not problem.is_assessed:
        yield _UNASSESSED
        yield from sections.assumptions(problem)
        return
    found = hazards(problem)
    action = f" {level.action}" * (level > Level.L1)
    subject = "station" if problem.indices else "station's average"
    yield f"The worst {subject} is at {level}.{action}"
    yield from limits_of_levels(problem)
    if found:
        share = sum(each.share or 0 for each in found)
        with_share = f", with {percent(share)} of all the risk," * (not problem.indices)
        tasks = counted(len(found), "task")
        yield f"{tasks} at L3 or L4{with_share} can be improved only by redesign."


def sweep_summary(sweep: Sweep) -> Iterator[str]:
    unit, noun = risk_unit(sweep.problem), sweep.problem.count_noun
    lines = [(count, each.objective or 0) for count, each in sweep.results.items() if each.valid]
    if not lines:
        yield f"None of these numbers of {noun}s gave a line."
        return
    if worst := worst_task(sweep.problem, {}):
        yield f"The worst task is at {worst}."
    (fewest, high), (most, low) = lines[0], lines[-1]
    yield f"With {counted(fewest, noun)} the highest risk is {figure(high, unit)}."
    if most > fewest and low < high:
        yield (
            f"With {most} it is {figure(low, unit)}, {percent(1 - low / high)} lower: "
            f"{figure((high - low) / (most - fewest), unit)} for each extra {noun}."
        )
    elif most > fewest:
        yield f"With {most} it is {'no lower' if low == high else 'higher'}."
    if scope := within_budget(next(iter(sweep.results.values()))):
        yield f"The bounds and proofs hold only{scope} of today's line."
    yield from limits_of_levels(sweep.problem)
    if sweep.problem.cycle_time is None:
        yield (
            "With no cycle time (--cycle), each level uses that line's longest station time, so "
            "it can rise as the risk falls."
        )


def station_action(result: Result, station: Station) -> str:
    """The paper's advice for the worse of its worst task and its level, or the lack of any."""
    problem, worst, level = result.problem, station.worst_task_level, station.level
    if max(worst, level) == Level.L1:
        advice = "No task is scored above L1. Assess the station as a whole."
        advice *= bool(problem.exact.added_factors)
    elif worst >= level:
        advice = f"It holds an {worst} task. {worst.action}"
    else:
        is_average = not problem.indices or average_level(result, [station]) == level
        advice = f"Its average is at {level}. " * is_average + level.action
    return (
        f"{indices.station_verdicts(problem, station)} {advice}".strip()
        if problem.indices
        else advice
    )


def actions(result: Result) -> Iterator[str]:
    """The paper's advice for each level in use."""
    levels = [(task.id, result.problem.task_level(task)) for task in result.problem.tasks]
    for level in reversed(list(Level)[1:]):
        stations = [station.label for station in result.stations if station.level == level]
        tasks = [task for task, its_level in levels if its_level == level >= Level.L3]
        places = {"task": tasks, "station": stations}
        named = [f"{kind}{'s' * (len(at) > 1)} {listing(at)}" for kind, at in places.items() if at]
        if named:
            yield f"{level} at {' and '.join(named)}: {level.action}"


def effort(result: Result) -> str | None:
    if result.stop_reason not in _STOP_WORDS:
        return None
    failed = f" ({result.failed_iterations:,} failed)" if result.failed_iterations else ""
    run = f"{result.method}, seed {result.seed}: {counted(result.iterations, 'iteration')}{failed}"
    return f"{run} in {result.seconds:.2f} s, {_STOP_WORDS[result.stop_reason]}."


def _source(problem: Problem) -> str:
    return problem.source.name if problem.source else "Given in Python"


def provenance(subject: Result | Sweep, command: str | None) -> dict[str, str]:
    """What it takes to run it again, by label."""
    result = subject if isinstance(subject, Result) else next(iter(subject.results.values()))
    problem = subject.problem
    limits: dict[str, object] = {
        name: getattr(problem, name)
        for name, limit in PROBLEM_FIELDS.items()
        if limit.usage and limit.is_set(getattr(problem, name))
    }
    if isinstance(subject, Sweep):
        limits = {problem.count_option: list(subject.results)} | limits
    if problem.station_table:
        limits["station_table"] = counted(len(problem.station_table), "row")
    if problem.demand:
        limits["demand"] = problem.demand
    facts = {
        "Command": command,
        "Input": f"{_source(problem)}: {counted(len(problem.tasks), 'task')}, "
        f"{counted(len(problem.exact.arcs), 'link')}, factors {listing(problem.factors)}",
        "Before": _source(result.before.problem)
        if result.before and result.is_comparison
        else None,
        "Limits": ", ".join(f"{name}={brief(value)}" for name, value in limits.items()),
        "Settings": ", ".join(f"{k}={v}" for k, v in result.settings.items() if v is not None),
        "Run": effort(result) if result is subject else None,
        "Version": f"ergobalance {__version__}",
    }
    return {label: text for label, text in facts.items() if text}
