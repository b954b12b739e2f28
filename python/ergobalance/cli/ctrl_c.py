"""Ctrl-C while a result is saved and printed: it stops slow work, and never costs the line."""

import _thread
import signal
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from ergobalance import Result, Sweep

# The reports of fewer tasks and units are done in a few seconds, so they are finished.
_LEAST_SLOW_SIZE = 1000
# Just after Ctrl-C has ended a search, another is the same key pressed twice.
_DOUBLE_PRESS_SECONDS = 0.5
_RETRY_SECONDS = 0.05


class CtrlC:
    """Takes over the signal for the rest of the command."""

    def __init__(self, subject: Result | Sweep) -> None:
        self.is_pressed = self._may_stop = False
        results = list(subject.results.values()) if isinstance(subject, Sweep) else [subject]
        self._heeded_from = time.monotonic()
        if results[-1].stop_reason == "interrupted":
            self._heeded_from += _DOUBLE_PRESS_SECONDS
        size = sum(len(result.problem.tasks) + len(result.sequence) for result in results)
        is_slow = size >= _LEAST_SLOW_SIZE
        # A shell's background job ignores Ctrl-C, and must go on doing so.
        is_heeded = is_slow and signal.getsignal(signal.SIGINT) is not signal.SIG_IGN
        signal.signal(signal.SIGINT, self._note if is_heeded else signal.SIG_IGN)

    def _note(self, _: int, frame: FrameType | None) -> None:
        if time.monotonic() < self._heeded_from:
            return
        self.is_pressed = True
        if self._may_stop and _is_importing(frame):
            # If matplotlib's extensions are interrupted as they load, Python aborts at its exit.
            threading.Timer(_RETRY_SECONDS, _thread.interrupt_main).start()
        elif self._may_stop:
            self._may_stop = False
            raise KeyboardInterrupt

    @contextmanager
    def stopping(self) -> Iterator[None]:
        """Lets Ctrl-C end the `with` block. Anywhere else it is only noted."""
        try:
            self._may_stop = True
            yield
            self._may_stop = False
        except (KeyboardInterrupt, Exception):
            self._may_stop = False
            # A library that is interrupted may raise an error of its own.
            if not self.is_pressed:
                raise


def _is_importing(frame: FrameType | None) -> bool:
    files = (each.f_code.co_filename for each, _ in traceback.walk_stack(frame))
    return "<frozen importlib._bootstrap>" in files
