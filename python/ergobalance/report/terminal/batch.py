"""A batch's summary as text for a terminal."""

from collections.abc import Mapping, Sequence
from itertools import takewhile
from pathlib import PurePath
from typing import Any

from rich.console import Console

from ergobalance.base.text import counted
from ergobalance.experiments.batching.outcome import Batch
from ergobalance.report.tables import Columns, filled
from ergobalance.report.terminal.console import print_blocks, table


def print_batch(batch: Batch) -> None:
    """Prints a row for each case of a batch, and where its files are."""
    rows = batch.rows

    def column(name: str, digits: int = 12) -> list[Any]:
        return [row.get(name) and round(row[name], digits) for row in rows]

    columns: Columns = {
        "Case": _labels(rows),
        "Lines": ["error" if row["error"] else f"{row['lines']}/{row['runs']}" for row in rows],
        "Best": column("best"),
        "Mean": column("mean"),
        "Spread": column("spread"),
        "Mean\noverload": column("mean_overload"),
        "Mean\ntime s": column("seconds", 3),
        "Mean\ngap %": column("mean_gap_percent", 2),
    }
    resumed = f", {batch.resumed:,} of them earlier" if batch.resumed else ""
    closing = f"{batch.finished:,} of {counted(batch.runs, 'run')} finished{resumed}."
    files = f"Summary: {batch.summary}", f"Log: {batch.log}"
    print_blocks([table(filled(columns)), "", closing, *files], Console())


def _labels(rows: Sequence[Mapping[str, Any]]) -> list[str]:
    """Returns each row's file, with the settings that tell it from that file's other rows."""
    names = list(takewhile("runs".__ne__, rows[0]))[1:]
    is_one_folder = len({PurePath(row["file"]).parent for row in rows}) == 1
    values: dict[tuple[str, str], set[object]] = {}
    for row in rows:
        for name in names:
            values.setdefault((row["file"], name), set()).add(row[name])

    def label(row: Mapping[str, Any]) -> str:
        varying = (
            name for name in names if len(values[row["file"], name]) > 1 and row[name] is not None
        )
        settings = (row[name] if name == "method" else f"{name}={row[name]}" for name in varying)
        return " ".join([PurePath(row["file"]).name if is_one_folder else row["file"], *settings])

    return list(map(label, rows))
