"""The error for bad input."""

import re
import shlex
from collections.abc import Iterable, Sequence

_MOST_FAULTS_SHOWN = 50


class InputError(ValueError):
    """A file, a value or an option is wrong. `faults` holds one sentence for each fault found."""

    @property
    def faults(self) -> tuple[str, ...]:
        return self.args

    def __str__(self) -> str:
        if len(self.faults) == 1:
            return self.faults[0]
        lines = [f"- {fault}" for fault in self.faults[:_MOST_FAULTS_SHOWN]]
        if len(self.faults) > _MOST_FAULTS_SHOWN:
            lines.append(f"... and {len(self.faults) - _MOST_FAULTS_SHOWN} more.")
        return "\n".join([f"{len(self.faults)} errors were found:", *lines])


def refuse(faults: Iterable[str]) -> None:
    """Raise all the faults as one error, if there are any."""
    if found := list(dict.fromkeys(faults)):
        raise InputError(*found)


def listing(items: Sequence[str], most: int = 12) -> str:
    """Join items for a message, cutting a long list short."""
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more


def quoted(text: str) -> str:
    """For a flag that the user may copy. Double quotes work in Windows' shells too."""
    if re.fullmatch(r"[\w=.-]+", text):
        return text
    return shlex.quote(text) if set(text) & set('"$`!\\') else f'"{text}"'
