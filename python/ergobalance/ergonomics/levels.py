"""The paper's four levels of risk (its table I)."""

from enum import StrEnum


class Level(StrEnum):
    """A level of risk, from L1 (low) to L4 (very high). Levels compare in order: L1 < L4."""

    L1 = "L1"
    L2 = "L2"
    L3 = "L3"
    L4 = "L4"

    @staticmethod
    def of(category: float) -> "Level":
        """Returns the level of a category.

        Args:
            category: A task's category, or a station's mean. Anything under 2 is L1, and anything
                from 4 up is L4.
        """
        if category >= 4:
            return Level.L4
        if category >= 3:
            return Level.L3
        return Level.L2 if category >= 2 else Level.L1

    @property
    def meaning(self) -> str:
        """Returns the paper's word for a task at this level, such as `acceptable`."""
        return _WORDS[self][0]

    @property
    def size(self) -> str:
        """Returns the word that reports use. It gives no verdict: added scores support none."""
        return _SIZES[self]

    @property
    def action(self) -> str:
        """Returns the sentence that says what the paper recommends at this level."""
        return _WORDS[self][1]


_SIZES = {Level.L1: "low", Level.L2: "moderate", Level.L3: "high", Level.L4: "very high"}
_WORDS = {
    Level.L1: ("acceptable", "No action is needed."),
    Level.L2: ("minor to moderate", "Study the station; improve it in the short or medium term."),
    Level.L3: ("high", "Improve at once, with medical supervision and periodic checks."),
    Level.L4: ("unacceptable", "Redesign at once."),
}
