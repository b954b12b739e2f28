"""The files that `Save` writes, and those that the page downloads."""

import tempfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ergobalance.base.errors import InputError
from ergobalance.base.saving import protect
from ergobalance.model.result import Result
from ergobalance.report import files
from ergobalance.report.losses import losses


@dataclass(frozen=True)
class Outputs:
    """The paths that the command was given. The page can name no other."""

    reports: Sequence[Path] = ()
    station_sheets: Path | None = None
    order: Path | None = None
    language: str = "en"

    @property
    def paths(self) -> list[Path]:
        """All the files to write."""
        return [*self.reports, *filter(None, (self.station_sheets, self.order))]

    def require_writable(self, inputs: Iterable[Path | None]) -> None:
        """Raises an error if a file cannot be written, or is one of the inputs."""
        inputs = list(inputs)
        for path in self.paths:
            protect(path, inputs)
        if len(set(map(Path.resolve, self.paths))) < len(self.paths):
            raise InputError("Two of the outputs are the same file. Rename one.")
        for path in self.reports:
            files.require_report_path(path)
        if self.station_sheets:
            files.require_sheets_path(self.station_sheets)
        if self.order:
            files.require_order_path(self.order)

    def write(self, result: Result) -> tuple[list[Path], list[str], list[str]]:
        """Returns the files that were written, the warnings, and why any others were not."""
        writers = {path: partial(files.save_report, result) for path in self.reports}
        if self.station_sheets:
            words = files.words_in(self.language)
            writers[self.station_sheets] = partial(files.write_station_sheets, result, words=words)
        if self.order:
            writers[self.order] = partial(files.save_order, result)
        written, faults = list[Path](), list[str]()
        for path, write in writers.items():
            try:
                write(path)
                written.append(path)
            except InputError as error:
                faults += error.faults
        reports = [path for path in self.reports if path in written]
        return written, list(losses(result, reports, self.order in written)), faults


def content_of(ending: str, write: Callable[[Path], object]) -> bytes:
    """Returns what `write` puts into a file whose name has this ending."""
    with tempfile.TemporaryDirectory(prefix="ergobalance-") as folder:
        path = Path(folder, f"download{ending}")
        write(path)
        return path.read_bytes()
