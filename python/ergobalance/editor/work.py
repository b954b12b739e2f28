"""One line that is open in the editor, with its history and its kept scenarios."""

from collections.abc import Mapping

from ergobalance.base.errors import InputError
from ergobalance.editor.draft import Draft
from ergobalance.editor.edits.edit import Edit
from ergobalance.editor.floor import Floor
from ergobalance.editor.history import History, Step
from ergobalance.editor.journal import Journal
from ergobalance.editor.scenario import Scenario

TODAY, DRAFT = "Today", "The draft"
"""Beside the names of the scenarios, these stand for the line on the floor and the one shown."""
_LONGEST_NAME = 60


class Work:
    """Every change goes through here, and so into the history and the journal."""

    def __init__(self, name: str, floor: Floor, history: History) -> None:
        self.name, self.floor, self.history = name, floor, history
        self.scenario = Scenario(floor, history.present.draft)
        self.saved: Draft | None = history.present.draft
        """The draft that a file holds."""
        self.journal_fault = ""
        """Why the work could not be written down, if it could not."""
        self._journal: Journal | None = None

    @property
    def scenarios(self) -> Mapping[str, Draft]:
        """The drafts that are kept, by name."""
        return self.history.present.scenarios

    def apply(self, edit: Edit, in_place_of_last: bool = False) -> None:
        """Makes an edit. If its line cannot be scored, that raises an error and nothing changes."""
        if edit.draft != self.scenario.draft:
            scenario = Scenario(self.floor, edit.draft)
            _ = scenario.result, scenario.broken
            self.scenario = scenario
            self._add(Step(edit.label, edit.draft, self.scenarios), in_place_of_last)

    def undo(self) -> None:
        """Goes one step back, if there is one."""
        self._go_to(max(self.history.position - 1, 0))

    def redo(self) -> None:
        """Goes one step forward again, if there is one."""
        self._go_to(min(self.history.position + 1, len(self.history.steps) - 1))

    def keep_scenario(self, name: str) -> None:
        """Keeps the draft under a new name."""
        if not 0 < len(name := name.strip()) <= _LONGEST_NAME:
            raise InputError(f"Give the scenario a name of 1 to {_LONGEST_NAME} letters.")
        if name in (TODAY, DRAFT, *self.scenarios):
            raise InputError(f"The name {name} is taken. Give another one.")
        draft = self.scenario.draft
        self._add(Step(f"Keep scenario {name}", draft, {**self.scenarios, name: draft}))

    def open_scenario(self, name: str) -> None:
        """Makes a kept scenario the draft."""
        self.apply(Edit(f"Open scenario {name}", self.kept(name)))

    def delete_scenario(self, name: str) -> None:
        """Forgets a kept scenario."""
        self.kept(name)
        others = {each: draft for each, draft in self.scenarios.items() if each != name}
        self._add(Step(f"Delete scenario {name}", self.scenario.draft, others))

    def kept(self, name: str) -> Draft:
        """Returns the draft of a kept scenario."""
        if name not in self.scenarios:
            raise InputError(f"There is no scenario {name}.")
        return self.scenarios[name]

    def mark_saved(self) -> None:
        """Notes that a file holds the draft. None holds the scenarios, so their journal stays."""
        self.saved = self.scenario.draft
        if self._journal and not self.scenarios:
            self._journal.discard()
            self._journal = None

    def close(self) -> bool:
        """Ends the work, and tells whether any of it is left for the next start to offer."""
        if self.saved == self.scenario.draft and not self.history.to_redo:
            self.mark_saved()
        if self._journal:
            self._journal.close()
        return self._journal is not None

    def write_down(self, is_new_step: bool = False) -> None:
        """Brings the journal up to date. Work that nobody has edited has none."""
        try:
            if self._journal and not self.journal_fault:
                self._journal.note(is_new_step)
            else:  # After a failure it lacks a step, so it starts anew.
                whole = Journal(self.name, self.floor.problem, self.history)
                if self._journal:
                    self._journal.discard()
                self._journal, self.journal_fault = whole, ""
        except (OSError, InputError) as error:
            self.journal_fault = (
                f"Your edits cannot be kept on the disk, so they end with the editor. Save often. "
                f"{error}"
            )

    def _add(self, step: Step, in_place_of_last: bool = False) -> None:
        self.history.put(self.history.position + (0 if in_place_of_last else 1), step)
        self.write_down(is_new_step=True)

    def _go_to(self, position: int) -> None:
        if position != self.history.position:
            self.scenario = Scenario(self.floor, self.history.steps[position].draft)
            self.history.position = position
            self.write_down()
