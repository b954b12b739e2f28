"""The figures that stand around a total or under the tasks, such as `Machine SMV`."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, pairwise

from ergobalance.formats.sheet import is_number, text_of
from ergobalance.formats.table.headers import meaning_of
from ergobalance.formats.table.layout import Layout
from ergobalance.formats.table.row_traits import TOTAL, WORDS, Row, label_in
from ergobalance.formats.table.totals import Label, Sums, label_of
from ergobalance.formats.table.vocabulary import SUMMARY_WORDS, key_of


def rows_of_other_tables(layout: Layout, rows: Sequence[Row]) -> Iterator[Row]:
    """Yields the rows from another table's header to the end, or to the next header of tasks."""
    sheet, task_roles = layout.sheet, {column.role for column in layout.having("task", "time")}
    is_other = takes_times = False
    for before, row in pairwise(rows):
        if not (row.timed or row.mentioned or any(map(is_number, sheet.rows[row.index]))):
            texts = [text_of(cell) for cell in sheet.rows[row.index] if cell != ""]
            roles = {meaning.role for meaning in map(meaning_of, texts) if meaning}
            over_times = any(
                sheet.cell(row.index, column.index) for column in layout.having("time")
            )
            is_known = over_times and all(map(_heads_figures, texts))
            if len(texts) > 1 and (is_known or (roles and row.index > before.index + 1)):
                is_other, takes_times = not task_roles <= roles, over_times
        # Under a heading that leaves the time column empty, the tasks go on.
        is_other = is_other and (takes_times or not row.timed)
        if is_other and not (row.mentioned and sum(other.id == row.id for other in rows) == 1):
            yield row


def _heads_figures(text: str) -> bool:
    return bool(meaning_of(text) or label_of(text)) or key_of(text) in ("load", "workload")


def breakdowns(rows: Sequence[Row], sums: Sums, is_suspect: Callable[[Row], bool]) -> Iterator[Row]:
    """Yields runs of suspects that add up to the tasks above, or that the next total leaves out."""
    timed = [row for row in rows if row.timed and row.skipped_as in (None, TOTAL)]
    runs = [
        (kind, list(run))
        for kind, run in groupby(timed, lambda row: row.skipped_as or is_suspect(row))
    ]
    whole = section = 0.0
    for position, (kind, run) in enumerate(runs):
        run_time = sum(sums.time(row.index) for row in run)
        if kind == TOTAL:
            section = 0
            continue
        if kind:
            after = runs[position + 1][1][0] if position + 1 < len(runs) else None
            # Between tasks, two that have names may add up to those above by chance.
            is_closing = after is None or after.skipped_as or not any(row.id for row in run)
            totals = [run_time] if len(run) > 1 and is_closing else []
            if after and after.skipped_as:
                totals.append(sums.time(after.index))
            # Rounding must not hide a short task that the total does count.
            if any(
                sums.agree(total, above) and abs(total - above) < run_time / 2
                for total in totals
                for above in (whole, section)
            ):
                yield from run
                continue
        whole, section = whole + run_time, section + run_time


def closing_figures(
    layout: Layout, rows: Sequence[Row], is_odd: Callable[[Row], bool]
) -> Iterator[Row]:
    """Yields the rows after the last task whose labels name figures of the line.

    Where tasks go by their names, one may be called `Machine`, so a total or a gap must come first.
    """
    start = len(rows)
    while start and not (rows[start - 1].linked or rows[start - 1].mentioned):
        row = rows[start - 1]
        if not row.skipped_as and label_in(layout, row) != Label.FIGURE:
            break
        start -= 1
    if not start:
        return
    is_apart = follows_gap = False
    for before, row in pairwise(rows[start - 1 :]):
        follows_gap |= row.index > before.index + 1
        is_apart |= row.skipped_as == TOTAL or (follows_gap and " " in row.id)
        is_apart |= not row.timed and key_of(row.id) in SUMMARY_WORDS
        if not row.skipped_as and (is_odd(row) or (is_apart and row.shape == WORDS)):
            yield row
