"""On some files calamine aborts its process and xlrd never ends, so each runs in its own."""

import contextlib
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from ergobalance.formats.sheet import Sheet, clean_text
from ergobalance.formats.workbook.grid import Grid, sheets_of
from ergobalance.formats.workbook.refusals import COPY_THE_TABLE, Unreadable

_MOST_SECONDS = 60


@contextlib.contextmanager
def started(reader: str, *arguments: object) -> Iterator[Callable[[], Any]]:
    """Starts a module of `isolated`, and yields a function that waits for its result."""

    def result() -> Any:
        try:
            output = process.communicate(timeout=_MOST_SECONDS)[0]
        except subprocess.TimeoutExpired:
            cause = f"it takes over {_MOST_SECONDS} seconds"
        else:
            if not process.returncode:
                return pickle.loads(output)
            told = output.decode(errors="replace")[:300]
            cause = told or "it is damaged, or has cells far beyond its table"
        raise Unreadable(f"cannot be read as a workbook: {cause}. {COPY_THE_TABLE}")

    try:
        process = subprocess.Popen(
            [sys.executable, Path(__file__).with_name("isolated"), reader],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, filter(None, sys.path)))},
        )
    except OSError as error:
        raise Unreadable(f"cannot be read: {error}") from error
    with process:
        try:
            assert process.stdin
            with contextlib.suppress(OSError):  # It has ended, and its result says why.
                pickle.dump(arguments, process.stdin)
                process.stdin.flush()
            yield result
        finally:
            process.kill()


def marked_sheets(stored: list[tuple[Any, ...]], marks: Mapping[str, Grid]) -> list[Sheet]:
    """Returns the sheets that `stored_values` read, with the marks that were found for each."""
    grids = []
    for name, hidden, merged, rows in stored:
        grid = marks.get(name) or Grid()
        grid.name, grid.hidden, grid.merged = name, hidden, merged or grid.merged
        for row in rows:
            for column, cell in enumerate(row):
                if type(cell) is str or type(cell) is bool:
                    row[column] = clean_text(str(cell))
        grid.rows = rows
        grids.append(grid)
    return sheets_of(grids)
