"""The steps of a piece of work, for `Undo` and `Redo`."""

from collections.abc import Mapping
from typing import NamedTuple

from ergobalance.editor.draft import Draft


class Step(NamedTuple):
    """All that there is to undo, as it stands after one edit."""

    label: str
    draft: Draft
    scenarios: Mapping[str, Draft]
    """The drafts that are kept, by name."""


class History:
    """The steps in order, and the one that is shown. Those after it can be redone."""

    def __init__(self, steps: list[Step], position: int = 0) -> None:
        self.steps, self.position = steps, position

    @property
    def present(self) -> Step:
        """The step that is shown."""
        return self.steps[self.position]

    @property
    def to_undo(self) -> str | None:
        """The label of the step that `Undo` would take back, if there is one."""
        return self.present.label if self.position else None

    @property
    def to_redo(self) -> str | None:
        """The label of the step that `Redo` would make again, if there is one."""
        following = self.steps[self.position + 1 : self.position + 2]
        return following[0].label if following else None

    def put(self, position: int, step: Step) -> None:
        """Makes a step the one at this position, and the last."""
        self.steps[position:] = [step]
        self.position = position
