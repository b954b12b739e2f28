"""The tasks to redesign, in words."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ergobalance.base.errors import listing
from ergobalance.base.finding import Finding
from ergobalance.base.text import counted, figure, percent, plural
from ergobalance.ergonomics.levels import Level
from ergobalance.model.priorities import Priorities, Priority
from ergobalance.model.task import task_name
from ergobalance.report import changes, priorities, tables
from ergobalance.report.labels import named, risk_unit, within_budget

AT_MOST = (
    "A gain is the most that a redesign could give: the task keeps its time, and loses all risk "
    "above category 1."
)


def title(row: Priority) -> str:
    """Returns what a row is called, as in `With 2 redesigns`."""
    return f"With {counted(row.redesigns, 'redesign')}" if row.redesigns else "Without redesign"


def tasks_named(answer: Priorities, ids: Sequence[str]) -> str:
    """Returns tasks in words, as in `tasks 4 Lift door, 7`."""
    tasks = answer.problem.exact.by_id
    return named("task", [task_name(tasks[each]) for each in ids])


def verdict(answer: Priorities) -> str:
    """Returns the sentence that says what to redesign first."""
    rows, unit = answer.priorities, risk_unit(answer.problem)
    first = next((row for row in rows if row.tasks), None)
    if not first:
        return _without_gain(answer)
    subject = f"Redesign {tasks_named(answer, first.tasks)}"
    subject += " first" if len(first.tasks) == 1 else " together"
    new = figure(first.objective or 0, unit)
    if answer.objective is None:
        return f"{subject}: that gives a line, with a highest risk of {new}."
    return (
        f"{subject}: the highest risk can fall from {figure(answer.objective)} to {new}, by "
        f"{percent(first.gain or 0)}."
    )


def _without_gain(answer: Priorities) -> str:
    last, scope = answer.priorities[-1], within_budget(answer)
    choice = f"up to {counted(last.redesigns, 'redesign')}"
    if not last.line:
        verb = "exists" if last.status == "infeasible" else "was found"
        return f"No line {verb}{scope}" + (f", even with {choice}." if last.redesigns else ".")
    risk = figure(last.objective or 0, risk_unit(answer.problem))
    if not last.redesigns:
        return f"Without redesign, the highest risk is {risk}."
    verb = "lowers" if last.status == "optimal" else "was found to lower"
    return f"No choice of {choice} {verb} the highest risk of {risk}{scope}."


def remarks(answer: Priorities) -> Iterator[str]:
    """Yields what a reader could miss in the table."""
    rows = answer.priorities
    chosen = [row for row in priorities.distinct(answer) if row.tasks]
    if not answer.stations:
        verb = "exists" if answer.status == "infeasible" else "was found"
        opening = f"Without redesign, no line {verb}. " if chosen else ""
        yield f"{opening}{answer.reason or ''}".strip()
        yield from (remedy.text for remedy in answer.remedies)
    elif chosen and len(chosen[0].tasks) > 1:
        verb = "lowers" if rows[1].status == "optimal" else "was found to lower"
        yield f"No single redesign {verb} it."
    for earlier, later in pairwise(chosen):
        if dropped := [task for task in earlier.tasks if task not in later.tasks]:
            yield (
                f"The best choice of {len(later.tasks)} leaves out {named('task', dropped)}, so "
                "first decide how many redesigns you can afford."
            )
            break
    if urgent := _urgent(answer, chosen[0].tasks if chosen else ()):
        yield f"At L4, and to be redesigned at once whatever the gain: {named('task', urgent, 6)}."
    if answer.has_line and (scope := within_budget(answer)):
        yield f"The figures hold{scope}. More moves may allow a lower risk."
    if today := priorities.comparable_today(answer):
        risk = figure(today.objective or 0, risk_unit(answer.problem))
        broken = ", and it breaks a rule" if today.broken_rules else ""
        yield f"Today's line has a highest risk of {risk}{broken}."
    if answer.stop_reason == "interrupted":
        yield "The search was interrupted, so other tasks may gain more."
    elif answer.has_line and any(row.status in ("feasible", "unknown") for row in rows):
        yield "Where a row is not proved, a longer search may change its tasks and its gain."


def _urgent(answer: Priorities, first: Sequence[str]) -> list[str]:
    """The highest risk is that of whole stations, so it can pass over a very harmful task."""
    hazards = tables.hazards(answer.problem)
    return [each.task for each in hazards if each.level == Level.L4 and each.task not in first]


def summary(answer: Priorities) -> list[str]:
    """Returns the sentences that sum up the answer, with the verdict first."""
    return [verdict(answer), *remarks(answer), AT_MOST]


def ranking_title(answer: Priorities) -> str:
    """Returns the heading of the single tasks, which tells their order."""
    if answer.priorities[1].tasks:
        return "The best single tasks"
    return "Single tasks, by the stations and people whose level falls"


def own_warnings(answer: Priorities, row: Priority) -> list[Finding]:
    """Returns the warnings about a row's line that are not among those of the whole answer."""
    warnings = row.line.warnings if row.line and row.tasks else ()
    own = (Finding.of(each) for each in warnings if each not in answer.warnings)
    return [each for each in own if each.code != "redesign_supposed"]


def row_warnings(answer: Priorities) -> list[Finding]:
    """Returns the `own_warnings` of all rows: each kind once, for the first row that has it."""
    by_code: dict[str, dict[int, list[Finding]]] = {}
    for row in priorities.distinct(answer):
        for warning in own_warnings(answer, row):
            by_code.setdefault(warning.code, {}).setdefault(row.redesigns, []).append(warning)
    warnings = []
    for by_count in by_code.values():
        first, *others = by_count
        sentence = "With {size}: {finding}"
        *earlier, last = (
            each.within(sentence, size=counted(first, "redesign")) for each in by_count[first]
        )
        if others:
            sentence = "{finding} The like holds with {counts} {noun}: see --details."
            last = last.within(sentence, counts=others, noun=plural("redesign", others[-1]))
        warnings += [*earlier, last]
    return warnings


def worse_off(answer: Priorities) -> str:
    """Returns a sentence on the rows in which a level rises above today's, if there are any."""
    rows = priorities.distinct(answer)
    counts = [row.redesigns for row in rows if row.line and changes.level_setbacks(row.line)]
    if not counts:
        return ""
    return (
        f"With {listing(list(map(str, counts)), 30)} {plural('redesign', counts[-1])}, some "
        "station or person is worse off than today."
    )
