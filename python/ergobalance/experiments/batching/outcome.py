"""What a batch returns."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True, kw_only=True)
class Batch:
    """What a batch found. Each run's own line is in the log."""

    rows: Sequence[Mapping[str, Any]]
    """The summary: one row for each case and setting, over its seeds."""
    errors: Sequence[str]
    """Why some runs could not be made. They are tried again next time."""
    warnings: Sequence[str]
    runs: int
    finished: int
    resumed: int
    """How many of the finished runs were in the log already."""
    log: Path | None
    summary: Path | None
    """For a mapping, each of the two is `None` unless it was named."""

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        paths = {"log": self.log and str(self.log), "summary": self.summary and str(self.summary)}
        return {"format_version": 1, **asdict(self), **paths}
