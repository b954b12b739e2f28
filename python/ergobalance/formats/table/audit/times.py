"""Numbers under a time's header that may not be each task's own time in that unit."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ergobalance.base.finding import Finding
from ergobalance.base.units import TIME
from ergobalance.formats.sheet import is_number, text_of
from ergobalance.formats.table.audit.reading import Reading
from ergobalance.formats.table.headers import unit_of
from ergobalance.formats.table.layout import Column
from ergobalance.formats.table.rows import NOTE

_FACTOR_AND_UNIT = re.compile(r"(?<![^\s(\[×x*])\d[\d.,/^-]*\s*([^\W\d]+)")
_MINUTES_AND_SECONDS = re.compile(r"(?i)\b(mm?|mins?)[.,](ss?|secs?)\b")
# Of 40,320 orders of eight times, one rises all the way.
_FEWEST_RISING = 8


def doubtful_times(reading: Reading) -> Iterator[Finding]:
    """Yields a warning where a time column may be in another unit, or be a running total."""
    for column in reading.layout.having("time"):
        yield from _scaled_unit(column)
        yield from _changed_unit(reading, column)
        yield from _running_clock(reading, column)


def _scaled_unit(column: Column) -> Iterator[Finding]:
    unit = column.meaning.unit
    if _MINUTES_AND_SECONDS.search(column.header):
        yield Finding(
            "minutes_and_seconds_as_decimals",
            "{header!r} was read as decimal numbers, so 1.30 is less than one and a half. For "
            "minutes and seconds, write 1:30.",
            header=column.header,
        )
    elif unit and unit in map(TIME.unit, _FACTOR_AND_UNIT.findall(column.header)):
        yield Finding(
            "unit_factor_ignored",
            "{header!r} was read as plain {unit}, without the number in it. If that is a part of "
            "the unit, convert the times.",
            header=column.header,
            unit=unit,
        )


def _changed_unit(reading: Reading, column: Column) -> Iterator[Finding]:
    """Yields a warning where the skipped header of a second block states another unit."""
    if not column.meaning.unit:
        return
    sheet, tasks = reading.sheet, reading.rows.tasks
    for row, reason in reading.rows.reasons.items():
        cell = sheet.cell(row, column.index)
        if reason == NOTE and tasks[0] < row < tasks[-1] and not is_number(cell):
            stated = unit_of(text_of(cell)[:120], "time")
            if stated not in (None, column.meaning.unit):
                yield Finding(
                    "unit_changes_midway",
                    "{place} says {text!r}, but the times after it were read as {unit}. If they "
                    "are in {stated}, type that in each cell.",
                    text=cell,
                    unit=column.meaning.unit,
                    stated=stated,
                    **sheet.about_cell(row, column.index),
                )


def _running_clock(reading: Reading, column: Column) -> Iterator[Finding]:
    """Yields a warning for times that only rise, unevenly, as on a stopwatch left running."""
    if len(reading.rows.tasks) < _FEWEST_RISING or reading.is_time_chosen:
        return
    times = [time or 0 for time in reading.numbers(column.index)]
    if not all(earlier < later for earlier, later in pairwise(times)):
        return
    steps = {round(later - earlier, 6) for earlier, later in pairwise(times)}
    if len(steps) > 2 and times[0] < times[-1] / 4:
        yield Finding(
            "times_like_running_total",
            "The times under {header!r} rise in every row, as a running total does, but each was "
            "read as one task's own. If they run on, give their differences.",
            header=column.header,
        )
