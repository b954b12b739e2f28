"""The previews of a held task, and the suggested moves."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace

from ergobalance.base.exact import plain
from ergobalance.base.text import counted, figure, percent, shown
from ergobalance.editor.scenario import Scenario
from ergobalance.editor.single_moves import Trial, best_moves, moves_to, objections, tried
from ergobalance.editor.views.blocks import Json
from ergobalance.ergonomics.levels import Level
from ergobalance.evaluation.scoring import Risks
from ergobalance.model.peaks import severity, station_level
from ergobalance.model.station import label_of
from ergobalance.model.task import task_name
from ergobalance.report import changes, indices
from ergobalance.report.privacy import without_personal_reasons

_SECONDS_FOR_PREVIEWS, _SECONDS_FOR_SUGGESTIONS = 0.06, 1.5
_MOST_SUGGESTIONS = 5


def previews(scenario: Scenario, task: str, stations: Sequence[int]) -> list[Json]:
    """Returns what would follow if a task went to these stations.

    On a long line it does only the first few, and the page asks again for the rest.
    """
    scenario.task(task)
    deadline, found = time.perf_counter() + _SECONDS_FOR_PREVIEWS, list[Json]()
    for station in stations:
        scenario.among_all(station)
        found += (
            _preview(scenario, tried(scenario, each)) for each in moves_to(scenario, task, station)
        )
        if time.perf_counter() > deadline:
            break
    return found


def _preview(scenario: Scenario, trial: Trial) -> Json:
    task, number, side = trial.move
    problem, score = scenario.problem, trial.score
    position = problem.exact.positions[task]
    there = [row for row, each in enumerate(score.workplaces) if position in each.tasks]
    reasons = without_personal_reasons(objections(scenario, trial), problem)
    worst = _worst(scenario, score, there)
    now = (
        at for at in scenario.checked.stations if at.number == number and side in (None, at.side)
    )
    level_now = min((max(at.level, at.worst_task_level) for at in now), default=Level.L1)
    return {
        "station": number,
        "side": side,
        "reasons": list(map(shown, reasons)),
        "time": figure(plain(max(score.times[row] for row in there)), problem.time_unit),
        "worst_there": worst,
        "rises_from": level_now if worst and worst["level"] > level_now else None,
        "worst_on_line": _worst(scenario, score, range(len(score.workplaces))),
        "objective": figure(score.objective),
        "change": _change(scenario, trial),
    }


def _worst(scenario: Scenario, score: Risks, rows: Sequence[int]) -> Json | None:
    """Returns the highest index or average in some workplaces, or else a task that is worse."""
    problem = scenario.problem
    if not problem.is_assessed:
        return None
    found = list[tuple[Level, float, str, str]]()
    for index in problem.indices:
        value = max((score.indices[index.factor][row] for row in rows), key=severity)
        name, text = indices.heading(index).removesuffix(" index"), indices.cell(index, value)
        found.append((index.level(value), index.category(value), name, shown(text)))
    for factor in problem.exact.added_factors:
        risk = max(score.risks[factor][row] for row in rows)
        name = shown(factor) if len(problem.factors) > 1 else "Risk"
        category = plain(risk) / (plain(score.pace) or 1)
        found.append((station_level(risk, score.pace), category, name, figure(plain(risk))))
    level, _, name, text = max(found)
    tasks = (task for row in rows for task in score.workplaces[row].tasks)
    if (of_task := Level.of(max(map(scenario.task_categories.__getitem__, tasks)))) > level:
        level, name, text = of_task, "Worst task", of_task.size
    return {"level": level, "name": name, "text": text}


def _change(scenario: Scenario, trial: Trial) -> str:
    old, new = scenario.checked.objective or 0, trial.score.objective
    if not old or abs(new / old - 1) < 1e-9:
        return "the same"
    return f"{'+' if new > old else '−'}{percent(abs(new / old - 1))}"


def suggestions(scenario: Scenario, is_unwanted: Callable[[], bool]) -> Json:
    """Returns the best single moves that are found in a short time."""
    deadline = time.perf_counter() + _SECONDS_FOR_SUGGESTIONS
    trials, is_complete = best_moves(
        scenario, lambda: is_unwanted() or time.perf_counter() > deadline
    )
    shown_trials = [] if is_unwanted() else trials[:_MOST_SUGGESTIONS]
    return {
        "moves": [_suggestion(scenario, trial) for trial in shown_trials],
        "is_complete": is_complete,
        "was_cut_short": is_unwanted(),
    }


def _suggestion(scenario: Scenario, trial: Trial) -> Json:
    task, station, side = trial.move
    line = scenario.with_move(scenario.draft.line, task, station, side)
    after = Scenario(scenario.floor, replace(scenario.draft, line=line)).checked
    effect = f"Risk {figure(trial.score.objective)} ({_change(scenario, trial)})"
    if mended := len(scenario.broken) - len(trial.broken):
        effect = f"Mends {counted(mended, 'broken rule')}. {effect}"
    return {
        **trial.move._asdict(),
        "title": shown(task_name(scenario.task(task))),
        "place": shown(label_of(scenario.problem.station_name(station), side)),
        "effect": effect,
        "setbacks": list(map(shown, changes.setbacks(replace(after, before=scenario.checked)))),
    }
