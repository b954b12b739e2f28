"""Each total that the table states, against the sum that was read."""

import math
import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, islice
from typing import Any, NamedTuple

from ergobalance.base.exact import brief, exact
from ergobalance.base.finding import Finding
from ergobalance.base.units import TIME
from ergobalance.formats.sheet import Cell, text_of
from ergobalance.formats.table import vocabulary as known
from ergobalance.formats.table.audit.reading import Reading
from ergobalance.formats.table.layout import Column
from ergobalance.formats.table.numbers import evident_mark, number_in
from ergobalance.formats.table.rows import OTHER_TABLE
from ergobalance.model.problem import Problem

# A total is often given in another unit than the times.
_FACTORS = (60, 1 / 60, 3600, 1 / 3600)
_ROUNDING, _ROUGHEST = 0.003, 0.05
_MOST_WARNINGS, _MOST_TOTALS, _MOST_SECTIONS = 3, 500, 20
_IDLE_WORDS = known.FILLERS | known.TASK_NOUNS | {"grand", "content", "all", "line", "for", "sub"}
# With one of these, a total is of a part of the time, or of something else.
_OTHER_FIGURES = known.SETTING_WORDS | known.FIGURE_WORDS | known.TIME_PARTS
_LABEL_AND_NUMBER = re.compile(r"([^:=]{1,60})[:=]\s*(\d.{0,30})")


class _Label(NamedTuple):
    row: int
    column: int
    text: str
    own_number: str = ""
    """Where it stands in the label's cell, as in `Total: 222 min`."""


def disagreeing_totals(reading: Reading, problem: Problem) -> Iterator[Finding]:
    """Yields a warning for the first few stated totals that the times do not add up to."""
    labels = [label for label in _labels(reading) if _names_a_sum(label.text)][:_MOST_TOTALS]
    if labels:
        yield from islice(_wrong_totals(reading, problem, labels), _MOST_WARNINGS)


def _wrong_totals(
    reading: Reading, problem: Problem, labels: Sequence[_Label]
) -> Iterator[Finding]:
    for column in reading.layout.having("time"):
        sums = _Sums(reading, problem, column)
        texts = {cell for cell in reading.cells(column.index) if isinstance(cell, str)}
        for label in labels:
            for index, cell in _stated(reading, label, column):
                mark = evident_mark({*texts, text_of(cell)}, reading.sheet.separator)
                stated = number_in(cell, reading.options.get("decimal") or mark or ".")
                if not stated:
                    continue
                if not sums.may_give(stated, label.row, _may_be_a_stations(reading, label, labels)):
                    about = reading.sheet.about_cell(label.row, index)
                    is_half = math.isclose(2 * stated, sums.whole, rel_tol=_ROUNDING)
                    yield _wrong_total(
                        is_half, stated=text_of(cell), total=brief(sums.whole), **about
                    )
                break


def _wrong_total(is_half: bool, **values: Any) -> Finding:
    if is_half:
        return Finding(
            "total_is_half",
            "{place} gives a total of {stated}, but the times that were read add up to {total}. "
            "That is half the tasks' time, so subtotals may have been read as tasks.",
            **values,
        )
    return Finding(
        "total_disagrees",
        "{place} gives a total of {stated}, but the times that were read add up to {total}. "
        "Check that each task was read, and that the total is up to date.",
        **values,
    )


def _may_be_a_stations(reading: Reading, label: _Label, labels: Sequence[_Label]) -> bool:
    """Returns whether a total may be one station's.

    A lone plain `Total` is not: if it equals one station's sum, its range is out of date.
    """
    cells = (
        reading.sheet.cell(label.row, column.index) for column in reading.layout.having("station")
    )
    is_plain = known.SUM_WORDS.issuperset(known.words_of(label.text))
    return len(labels) > 1 or not is_plain or any(cell not in ("", label.text) for cell in cells)


def disagreeing_counts(reading: Reading) -> Iterator[Finding]:
    """Yields a warning if the table states another number of tasks than were read."""
    labels = (label for label in _labels(reading) if _names_a_count(label.text))
    task_count = len(reading.ids)
    stated = {}
    for label in labels:
        following = (
            cell for cell in reading.sheet.rows[label.row][label.column + 1 :] if cell != ""
        )
        if count := number_in(label.own_number or next(following, "")):
            stated[label] = count
    # With several, each may count a section. And a total for the tasks may be that of their times.
    if len(stated) == 1:
        ((label, count),) = stated.items()
        whole = math.fsum(filter(None, reading.numbers(reading.time_column.index)))
        if count != task_count and not _agrees(count, whole):
            yield Finding(
                "task_count_disagrees",
                "{place} gives {stated} as {label!r}, but {count:,} tasks were read, whose times "
                "add up to {total}. Check that none is missing.",
                place=reading.sheet.place(label.row),
                stated=brief(count),
                label=label.text,
                count=task_count,
                total=brief(whole),
                cells=[reading.sheet.address(label.row, label.column)],
                **reading.sheet.location(),
            )


def _names_a_count(text: str) -> bool:
    """Returns whether a label counts tasks, as `Number of tasks` does and `Task no` does not."""
    words = known.words_of(text) if len(text) <= 60 else []
    if len(words) < 2:
        return False
    noun = known.singular(words[-1])
    if noun == words[-1]:
        return False
    counting = known.SUM_WORDS | known.ID_NOUNS
    return (
        noun in known.TASK_NOUNS
        and words[0] in counting
        and counting.union(["of"]) >= {*words[:-1]}
    )


def _labels(reading: Reading) -> Iterator[_Label]:
    """Yields the texts above the table, in skipped rows, and beside the tasks under no header."""
    sheet, layout = reading.sheet, reading.layout
    above = range(layout.first_row if layout.header_row is None else layout.header_row)
    skipped = [row for row, reason in reading.rows.reasons.items() if reason != OTHER_TABLE]
    places = [(row, column) for row in (*above, *skipped) for column in range(len(sheet.rows[row]))]
    beside = [column for column in reading.unused if not layout.headers[column]]
    places += ((row, column) for row in reading.rows.tasks[:_MOST_TOTALS] for column in beside)
    for row, column in places:
        if isinstance(cell := sheet.cell(row, column), str) and cell:
            both = _LABEL_AND_NUMBER.fullmatch(cell)
            yield _Label(row, column, *(both.groups() if both else [cell]))


def _names_a_sum(text: str) -> bool:
    """Returns whether a label names a sum of task times.

    `Total`, `Total assembly time` and `Subtotal station 2` do. `Total machine time` does not.
    """
    if text in ("Σ", "∑"):
        return True
    words = known.words_of(text) if len(text) <= 60 else []
    if _names_a_count(text) or known.SUM_WORDS.isdisjoint([*words, "".join(words[:2])]):
        return False
    others = {
        word
        for word in set(words) - known.SUM_WORDS - _IDLE_WORDS
        if not (
            _is_about_time(word) or known.ROLE_OF_NAME.get(word) == "station" or word.isdecimal()
        )
    }
    is_qualified = len(others) == 1 and others.isdisjoint(_OTHER_FIGURES)
    return not others or (is_qualified and any(map(_is_about_time, words)))


def _is_about_time(word: str) -> bool:
    return known.ROLE_OF_NAME.get(word) == "time" or bool(TIME.unit(word))


def _stated(reading: Reading, label: _Label, column: Column) -> Iterator[tuple[int, Cell]]:
    """Yields the columns and cells that may hold a total: under the times, or by its label."""
    cells, is_one_time = reading.sheet.rows[label.row], len(reading.layout.having("time")) == 1
    if label.own_number and is_one_time:
        yield label.column, label.own_number
    if label.row in reading.rows.reasons:
        yield column.index, reading.sheet.cell(label.row, column.index)
    if is_one_time and any(map(_is_about_time, known.words_of(label.text))):
        following = [index for index in range(label.column + 1, len(cells)) if cells[index] != ""]
        yield from ((index, cells[index]) for index in following[:1])


class _Sums:
    """The sums of one time column: for all the tasks, for each station, and for each section."""

    def __init__(self, reading: Reading, problem: Problem, column: Column) -> None:
        product = column.meaning.qualifier or ""
        times: Sequence[float] = [
            task.product_times.get(product, task.time) for task in problem.tasks
        ]
        self.rows, self.running = reading.rows.tasks, [0, *accumulate(times)]
        self.whole = math.fsum(times)
        between = (bisect_left(self.rows, row) for row in reading.rows.skipped)
        self.cuts = sorted({0, len(times), *between})
        self.by_station = defaultdict[int | None, float](float)
        for task, time in zip(problem.tasks, times, strict=True):
            self.by_station[task.station] += time

    def may_give(self, stated: float, row: int, of_station: bool) -> bool:
        """Returns whether a row's total agrees with one of the sums, or counts the tasks.

        A subtotal may close several sections, or open one.
        """
        here = bisect_left(self.rows, row)
        nearest = bisect_left(self.cuts, here)
        cuts = [0, *self.cuts[max(0, nearest - _MOST_SECTIONS) : nearest + _MOST_SECTIONS]]
        sections = (abs(self.running[here] - self.running[cut]) for cut in cuts)
        sums = [self.whole, *sections]
        if of_station:
            sums += self.by_station.values()
        return stated == len(self.rows) or any(_agrees(stated, total) for total in sums)


def _agrees(stated: float, read: float) -> bool:
    """Returns whether two totals agree, to within the rounding of the total or of its times."""
    last_digit = 10.0 ** min(0, int(exact(stated).normalize().as_tuple().exponent))
    slack = _ROUNDING * stated if read % 1 or stated % 1 else 0
    rounding = max(slack, 0.5001 * last_digit)
    # With one digit and another unit, almost any sum would agree.
    in_other_unit = min(rounding, _ROUGHEST * stated)
    return abs(stated - read) <= rounding or any(
        abs(stated - read * factor) <= in_other_unit for factor in _FACTORS
    )
