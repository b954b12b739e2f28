"""All that one running editor holds, for however many tabs."""

import filecmp
import re
import tempfile
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from ergobalance.base.errors import InputError
from ergobalance.editor.floor import Floor
from ergobalance.editor.history import History, Step
from ergobalance.editor.outputs import Outputs
from ergobalance.editor.scenario import Scenario
from ergobalance.editor.searches import Searches
from ergobalance.editor.table import Table
from ergobalance.editor.work import Work
from ergobalance.solvers.settings import RECORDED

_FOR_ANY_LINE = (*RECORDED, "objective")
_SECONDS_TO_STOP = 2
_LONGEST_STEM, _LONGEST_ENDING = 50, 8


class Session:
    """The open table and the open line. Each change raises `revision`.

    A tab sends the revision that it shows with each command, so it cannot change what it has not
    seen.
    """

    def __init__(self, outputs: Outputs, source: Path | None, options: Mapping[str, Any]) -> None:
        self.outputs, self.source = outputs, source
        """What `Save` writes, and the file that the command was given."""
        self.search = {name: options[name] for name in options.keys() & _FOR_ANY_LINE}
        """The command's options that hold for a line which the page opens, too."""
        self.table: Table | None = None
        self.revision = 0
        self.actions = 0
        """Counts the user's actions. One more ends the search for suggestions, which can wait."""
        self.lock = threading.Condition()
        self._open: tuple[Work, Searches] | None = None
        self._uploads = tempfile.TemporaryDirectory(prefix="ergobalance-")

    @property
    def has_line(self) -> bool:
        """Whether a line is open."""
        return self._open is not None

    @property
    def work(self) -> Work:
        """The line that is open."""
        return self._opened()[0]

    @property
    def searches(self) -> Searches:
        """The searches of that line."""
        return self._opened()[1]

    def _opened(self) -> tuple[Work, Searches]:
        if self._open is None:
            raise InputError("No line is open.")
        return self._open

    @contextmanager
    def changing(self) -> Iterator[None]:
        """Lets one thread make a change, and then wakes those that wait for one."""
        with self.lock:
            yield
            self.revision += 1
            self.lock.notify_all()

    def open(self, name: str, scenario: Scenario, table: Table | None = None) -> None:
        """Opens a line at its first draft."""
        self.take_up(name, scenario.floor, History([Step("Open", scenario.draft, {})]))
        self.table = table

    def take_up(self, name: str, floor: Floor, history: History) -> None:
        """Opens a line with its history. Any unsaved work on the last line stays on offer."""
        work = Work(name, floor, history)
        _ = work.scenario.result
        if self._open:
            self.work.close()
        self._open = work, Searches(work, self.changing)
        self.table = None

    def place_for_upload(self, name: str) -> Path:
        """Returns a new path for a file from the page. Only harmless letters of its name stay."""
        stem, _, ending = re.sub(r"[^\w .()+,-]", "_", name).rpartition(".")
        safe = f"{(stem or ending)[-_LONGEST_STEM:].strip(' .') or 'table'}"
        if stem:
            safe += f".{ending[:_LONGEST_ENDING].strip()}"
        return Path(tempfile.mkdtemp(dir=self._uploads.name), safe)

    @property
    def saves_to_files(self) -> bool:
        """Whether `Save` writes the command's files. They are meant for the command's own line."""
        if not self.outputs.paths or self.source not in (None, self.work.floor.problem.source):
            return False
        return not any(map(self._was_uploaded, self.outputs.paths))

    def _was_uploaded(self, output: Path) -> bool:
        """An upload is only a copy, so its content is all that tells that it is this file."""
        with suppress(OSError):
            uploads = Path(self._uploads.name).glob("*/*")
            return any(filecmp.cmp(output, each, shallow=False) for each in uploads)
        return False

    def close(self) -> bool:
        """Ends any search, and tells whether unsaved work is left for the next start."""
        is_left = False
        if self._open:
            self.searches.stop()
            if job := self.searches.job:
                job.wait(_SECONDS_TO_STOP)
            with self.lock:
                is_left = self.work.close()
        self._uploads.cleanup()
        return is_left
