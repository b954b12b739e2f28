"""Files to `Problem`."""

import os
from pathlib import Path

from ergobalance.errors import InputError
from ergobalance.formats.benchmarks import read_alb, read_in2
from ergobalance.formats.table import read_csv
from ergobalance.problem import Problem


def read_problem(path: str | os.PathLike[str]) -> Problem:
    """Read a CSV task table, or a benchmark file ending in `.IN2` or `.alb`."""
    path = Path(path)
    try:
        text = path.read_bytes().decode("utf-8-sig", errors="replace")
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from error
    return {".in2": read_in2, ".alb": read_alb}.get(path.suffix.lower(), read_csv)(text)
