"""Standard streams that are closed or full, which must not cost the files that were asked for."""

import io
import os
import sys
from pathlib import Path
from typing import Any, TextIO


class Stream:
    """A standard stream that notes the first write that fails, and drops the rest."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self.failure: OSError | None = None
        if isinstance(stream, io.TextIOWrapper):
            # A legacy code page must not turn a task's name into a crash.
            stream.reconfigure(errors="backslashreplace")

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        """Writes the text and returns its length, even if the write failed."""
        try:
            self._stream.write(text)
        except OSError as error:
            self._fail(error)
        return len(text)

    def flush(self) -> None:
        """Flushes the stream, and notes a failure instead of raising it."""
        try:
            self._stream.flush()
        except OSError as error:
            self._fail(error)

    def _fail(self, error: OSError) -> None:
        self.failure = self.failure or error
        # What is left in the buffer would fail again as Python exits.
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), self._stream.fileno())


def guard() -> Stream:
    """Wraps standard output and standard error in a `Stream`, and returns the first."""
    # A closed stream's number would go to the next file that is opened, and messages into it.
    sys.stdin = sys.stdin or _stand_in(os.O_RDONLY, "r")
    # Opened for reading, so that a write fails as it would on the closed one.
    sys.stdout = answer = Stream(sys.stdout or _stand_in(os.O_RDONLY, "w"))
    sys.stderr = Stream(sys.stderr or _stand_in(os.O_WRONLY, "w"))
    return answer


def _stand_in(flags: int, mode: str) -> Any:
    number = os.open(os.devnull, flags)
    os.set_inheritable(number, True)
    return open(number, mode, encoding="utf-8", closefd=False)
