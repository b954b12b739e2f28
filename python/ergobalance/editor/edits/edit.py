"""What an edit returns."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from ergobalance.editor.draft import Draft


class Edit(NamedTuple):
    """A new draft, and what `Undo` calls the step that led to it."""

    label: str
    draft: Draft


def with_task_fields(draft: Draft, changes: Mapping[str, Mapping[str, Any]]) -> Draft:
    """Returns the draft with further changed fields, which come by task."""
    merged = {task: {**draft.tasks.get(task, {}), **fields} for task, fields in changes.items()}
    return replace(draft, tasks={**draft.tasks, **merged})
