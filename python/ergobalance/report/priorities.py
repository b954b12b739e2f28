"""The tables of the tasks to redesign."""

from collections.abc import Sequence

from ergobalance.model.priorities import Priorities, Priority, RankedTask
from ergobalance.model.result import Result
from ergobalance.report import changes, labels, tables
from ergobalance.report.stations import places
from ergobalance.report.tables import Columns, Value, filled

RISK, BOUND, GAIN = "Highest risk", "Lower bound", "Gain (%)"


def distinct(answer: Priorities) -> list[Priority]:
    """Returns the first row that has each line. A redesign that gains nothing adds no line."""
    first = {tuple(row.tasks): row for row in reversed(answer.priorities) if row.line}
    return sorted(first.values(), key=lambda row: row.redesigns)


def comparable_today(answer: Priorities) -> Result | None:
    """Returns today's line, unless its risk is for another cycle or for only a part of the work."""
    today = answer.before
    if not today or answer.changes_cycle:
        return None
    return None if changes.unplaced(today) or changes.has_guessed_sides(today) else today


def row_table(answer: Priorities) -> Columns:
    """Returns a row for each number of redesigns, with its tasks and the figures of its line."""
    rows = answer.priorities
    lines = [row.line for row in rows]
    peaks = tables.peak_columns([line or answer for line in lines])
    moves = [len(line.moves) if line and line.before else None for line in lines]
    columns: Columns = {
        "Redesigns": [row.redesigns for row in rows],
        "Tasks": [", ".join(row.tasks) for row in rows],
        RISK: [row.objective for row in rows],
        GAIN: [_percent(row.gain) if row.redesigns else None for row in rows],
        **peaks,
        labels.level_name(answer.problem): [line.level if line else None for line in lines],
        "Moves": moves,
        "Closed": [", ".join(line.closed) if line else None for line in lines],
        BOUND: [row.lower_bound for row in rows],
        "Status": [row.status if row.line else f"no line ({row.status})" for row in rows],
    }
    return filled(columns)


def ranking_table(answer: Priorities, most: int | None = None) -> Columns:
    """Returns a row for each of the best single tasks."""
    ranked, tasks = answer.ranking[:most], answer.problem.exact.by_id
    columns: dict[str, Sequence[Value]] = {
        "Task": [each.task for each in ranked],
        "Name": [tasks[each.task].name for each in ranked],
        RISK: [each.objective for each in ranked],
        GAIN: [_percent(each.gain) for each in ranked],
        "Station": [each.station for each in ranked],
        "Its level": list(map(level_change, ranked)),
    }
    if any(each.people_relieved for each in ranked):
        columns["People relieved"] = [each.people_relieved for each in ranked]
    return filled(columns)


def level_change(ranked: RankedTask) -> str:
    """Returns what a redesign does to its station's level, as in `L3 -> L2`."""
    before, after = ranked.level_before, ranked.level_after
    if before is None:
        return ""
    return f"stays {before}" if after == before else f"{before} -> {after}"


def line_table(answer: Priorities) -> Columns:
    """Returns a row for each task, with its station in each line, and whether it is redesigned."""
    tasks = answer.problem.tasks
    columns: dict[str, Sequence[Value]] = {
        "Task": [task.id for task in tasks],
        "Name": [task.name for task in tasks],
    }
    if answer.before:
        columns["Today"] = list(map(places(answer.before).get, (task.id for task in tasks)))
    for row in distinct(answer):
        place_of = places(row.line) if row.line else {}
        columns[f"With {row.redesigns}"] = [
            f"{place_of[task.id]} (redesigned)" if task.id in row.tasks else place_of[task.id]
            for task in tasks
        ]
    return filled(columns)


def _percent(share: float | None) -> float | None:
    """One that is not zero never shows as zero."""
    if not share:
        return share
    return round(100 * share, 1) or float(f"{100 * share:.1g}")
