"""The edit of a task's own data."""

from typing import Any

from ergobalance.base.errors import InputError
from ergobalance.editor.edits.edit import Edit, with_task_fields
from ergobalance.editor.scenario import Scenario
from ergobalance.editor.task_cells import task_cells


def change_task(scenario: Scenario, task: str, cells: dict[str, str]) -> Edit:
    """Changes some cells of a task at once, since a lift is valid only with all of its own."""
    old, changes = scenario.task(task), dict[str, Any]()
    if not cells:  # A value that was refused has been taken back.
        return Edit("", scenario.draft)
    known = task_cells(scenario.floor.problem, old)
    for header, text in cells.items():
        if header not in known:
            raise InputError(f"Task {task} has no {header}.")
        cell = known[header]
        value = cell.read(text)
        # An empty score would count as the lowest.
        if value is None and cell.attribute != "exposures":
            raise InputError(f"Task {task}: {header} needs a number.")
        if cell.entry is None:
            changes[cell.attribute] = value
            continue
        entries = changes.setdefault(cell.attribute, dict(getattr(old, cell.attribute) or {}))
        if value is None:
            entries.pop(cell.entry, None)
        else:
            entries[cell.entry] = value
    changed = Scenario(scenario.floor, with_task_fields(scenario.draft, {task: changes}))
    return Edit(f"Change task {task}", changed.arranged([scenario.draft.line.assignment[task]]))
