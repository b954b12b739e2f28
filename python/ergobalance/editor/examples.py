"""The synthetic lines that the start page offers. They are copies of those in `examples/`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ergobalance.editor.table import Table

FOLDER = Path(__file__).with_name("example_tables")


class Example(NamedTuple):
    """A file, with the flags that it needs."""

    title: str
    about: str
    limits: Mapping[str, Any]
    second_tables: Mapping[str, str] = {}


EXAMPLES = {
    "gearbox-line.csv": Example(
        "Gearbox line", "Lifts, hand work and noise in five stations.", {"cycle_time": "60"}
    ),
    "pump-line.csv": Example(
        "Pump line", "A plant's own headers, with task scores and rules.", {"cycle_time": "90"}
    ),
    "mower-line.csv": Example(
        "Mower line",
        "Seven people with skills and limits.",
        {"cycle_time": "60"},
        {"people": "mower-people.csv"},
    ),
    "cab-line.csv": Example(
        "Cab line",
        "Four products, a demand and a window.",
        {"cycle_time": "600", "window": "130%"},
        {"demand": "cab-demand.csv"},
    ),
    "motor-cell.csv": Example(
        "Motor cell", "A U-shaped cell.", {"cycle_time": "52", "layout": "u"}
    ),
    "van-line.csv": Example(
        "Van line",
        "Two sides, and tasks for two people.",
        {"cycle_time": "75", "layout": "two-sided"},
    ),
    "shirt-line.csv": Example(
        "Shirt line",
        "Long tasks that several operators share.",
        {"cycle_time": "45", "parallel": True},
    ),
}


def example_table(name: str) -> Table:
    """Returns the table of one of the `EXAMPLES`."""
    example = EXAMPLES[name]
    options: Any = {option: FOLDER / file for option, file in example.second_tables.items()}
    return Table(
        FOLDER / name, options, example.limits, {each.name: each for each in options.values()}
    )
