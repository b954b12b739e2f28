"""What a batch returns."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True, kw_only=True)
class Batch:
    """The summary of a batch. Each run's own line is in the log.

    Args:
        rows: One row for each case and setting, summed up over its seeds.
        errors: Why some runs could not be made. They are tried again next time.
        warnings: What had to be assumed about the plan, the log and the files.
        runs: How many runs the plan has.
        finished: How many of them are in the log now.
        resumed: How many of the finished runs were in the log already.
        log: The log's path. For a plan given as a mapping, it is `None` unless it was named.
        summary: The path of the summary's CSV file, or `None` in the same way.
    """

    __module__ = "ergobalance"

    rows: Sequence[Mapping[str, Any]]
    errors: Sequence[str]
    warnings: Sequence[str]
    runs: int
    finished: int
    resumed: int
    log: Path | None
    summary: Path | None

    def to_dict(self) -> dict[str, Any]:
        """Returns the object that `--json` prints."""
        paths = {"log": self.log and str(self.log), "summary": self.summary and str(self.summary)}
        return {"format_version": 1, **asdict(self), **paths}
