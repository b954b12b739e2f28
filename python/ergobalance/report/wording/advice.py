"""What the paper advises at each level of risk."""

from collections.abc import Iterator

from ergobalance.ergonomics.levels import Level
from ergobalance.model.peaks import average_level
from ergobalance.model.result import Result
from ergobalance.model.station import Station
from ergobalance.report import indices
from ergobalance.report.labels import named


def station_action(result: Result, station: Station) -> str:
    """Returns a station's verdicts, and the advice for its level or worst task if that is worse."""
    problem, task_level, level = result.problem, station.worst_task_level, station.level
    sentences = [indices.station_verdicts(problem, station)] if problem.indices else []
    if max(task_level, level) == Level.L1:
        if problem.exact.added_factors:
            sentences.append("No task is scored above L1. Assess the station as a whole.")
    elif task_level >= level:
        sentences.append(f"It holds an {task_level} task. {task_level.action}")
    elif not problem.indices or average_level(result, [station]) == level:
        sentences.append(f"Its average is at {level}. {level.action}")
    else:
        sentences.append(level.action)
    return " ".join(sentences)


def actions(result: Result, lowest: Level = Level.L2) -> Iterator[str]:
    """Yields the advice for each level down to `lowest`, with the tasks and stations at it."""
    problem = result.as_worked
    task_levels = {task.id: problem.task_level(task) for task in problem.tasks}
    for level in (each for each in reversed(Level) if each >= lowest):
        tasks = [task for task in task_levels if task_levels[task] == level and level >= Level.L3]
        stations = [station.label for station in result.stations if station.level == level]
        places = [text for text in (named("task", tasks), named("station", stations)) if text]
        if places:
            yield f"{level} at {' and '.join(places)}: {level.action}"
