"""The error for bad input."""

import re
import shlex
from collections.abc import Iterable, Sequence

_MOST_FAULTS_SHOWN = 50


class InputError(ValueError):
    """A file, a value or an option is wrong.

    Args:
        *faults: One sentence for each fault that was found.
    """

    @property
    def faults(self) -> tuple[str, ...]:
        """Returns one sentence for each fault that was found."""
        return self.args

    def __str__(self) -> str:
        if len(self.faults) == 1:
            return self.faults[0]
        lines = [f"- {fault}" for fault in self.faults[:_MOST_FAULTS_SHOWN]]
        if len(self.faults) > _MOST_FAULTS_SHOWN:
            lines.append(f"... and {len(self.faults) - _MOST_FAULTS_SHOWN} more.")
        return "\n".join([f"{len(self.faults)} errors were found:", *lines])


def refuse(faults: Iterable[str]) -> None:
    """Raises all the faults as one `InputError`, if there are any."""
    if distinct_faults := list(dict.fromkeys(faults)):
        raise InputError(*distinct_faults)


def listing(items: Sequence[str], most: int = 12) -> str:
    """Returns the items joined by commas, with any beyond `most` only counted."""
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more


def quoted(text: str) -> str:
    """Returns the text quoted for a flag that the user may copy into a shell.

    Double quotes are preferred, since they work in Windows' shells too.
    """
    if re.fullmatch(r"[\w=.-]+", text):
        return text
    return shlex.quote(text) if set(text) & set('"$`!\\') else f'"{text}"'
