"""Tell the tasks from the totals, notes and unused rows around them.

A row is skipped only on good evidence. In doubt it is a task, whose errors are then reported.
"""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

from ergobalance.base.finding import Finding
from ergobalance.formats.options import row_ranges
from ergobalance.formats.sheet import cells_at, is_number, text_of
from ergobalance.formats.table import summaries
from ergobalance.formats.table.layout import Layout
from ergobalance.formats.table.row_traits import (
    TOTAL,
    WORDS,
    Row,
    by_serial_numbers,
    content_of,
    filled_rows,
    label_in,
)
from ergobalance.formats.table.totals import Label, Sums, label_of

NOTE, OTHER_TABLE, LEFT_OUT = "notes", "another table", "not in --rows"
_UNUSED = "unused"
_CODE = re.compile(r"\S*\d\S*|[A-Z]+([-/_.][A-Z]+)+")
# Fewer tasks than this may add up to another's time by chance.
_BEYOND_CHANCE = 4


@dataclass
class Rows:
    """The rows under a header, sorted into tasks and skipped rows."""

    tasks: list[int] = field(default_factory=list)
    skipped: list[int] = field(default_factory=list)
    reasons: dict[int, str] = field(default_factory=dict)
    """Why each was skipped."""
    warnings: list[Finding] = field(default_factory=list)


def sort_rows(layout: Layout, mentioned: Collection[str], chosen: str | None = None) -> Rows:
    """Returns which rows are tasks, and why each of the others is skipped.

    `mentioned` holds the words of the links: a row that they name is a task. `chosen` is the text
    of `--rows`, which takes the place of every guess.
    """
    layout, mentioned = by_serial_numbers(layout, mentioned)
    rows, sorted_rows = list(filled_rows(layout, mentioned)), Rows()
    if chosen is None:
        sorted_rows.warnings += _Body(layout, rows).skip_all_but_tasks()
    else:
        ranges = row_ranges(chosen)
        for row in rows:
            row.skipped_as = None if any(row.index in span for span in ranges) else LEFT_OUT
    by_reason: dict[str, list[int]] = {}
    if layout.numbers_row is not None:
        sorted_rows.skipped.append(layout.numbers_row)
        by_reason["column numbers"] = [layout.numbers_row]
    for row in rows:
        if row.skipped_as:
            sorted_rows.skipped.append(row.index)
            sorted_rows.reasons[row.index] = row.skipped_as
            by_reason.setdefault(row.skipped_as, []).append(row.index)
        else:
            sorted_rows.tasks.append(row.index)
    sheet = layout.sheet
    above = sheet.rows[: layout.first_row if layout.header_row is None else layout.header_row]
    if settings := [index for index, cells in enumerate(above) if any(map(is_number, cells))]:
        by_reason["above the table"] = settings
    if by_reason:
        named = (f"{sheet.rows_named(group)} ({reason})" for reason, group in by_reason.items())
        sorted_rows.warnings.append(
            Finding(
                "rows_skipped",
                "Skipped, and not read as tasks: {reasons}.",
                reasons="; ".join(named),
                **sheet.location([*settings, *sorted_rows.skipped]),
            )
        )
    return sorted_rows


class _Body:
    """The rows under the header, and what their tasks usually look like."""

    def __init__(self, layout: Layout, rows: Sequence[Row]) -> None:
        self.layout, self.rows = layout, rows
        timed = [row for row in rows if row.timed and row.id]
        self.fewest_cells = min(
            (len(content_of(layout, row.index)) for row in timed[:50]), default=0
        )
        self.has_ids = bool(layout.having("task"))
        self.are_described = 2 * sum(row.described for row in timed) > len(timed)
        sure = {row.shape for row in timed if row.mentioned or row.linked}
        # Settings under the table may outnumber its tasks, so only the first rows count.
        self.shapes = sure | {
            shape for shape, _ in Counter(row.shape for row in timed[:3]).most_common(1)
        }
        counts = Counter(row.shape for row in timed)
        self.shapes |= {shape for shape, count in counts.items() if 3 * count > 2 * len(timed)}
        # Only these can be anything but a task.
        self.loose = [row for row in rows if not row.mentioned]
        self.sums = Sums(layout, [row.index for row in rows if row.timed])

    def skip_all_but_tasks(self) -> Iterator[Finding]:
        """Marks each row that is no task as skipped, and yields warnings about those in doubt."""
        self.skip_other_tables()
        self.skip_unused_rows()
        self.skip_labelled_totals()
        self.skip_summaries()
        if not self.total_counts_all():
            yield from self.skip_sums()
            yield from self.skip_sections()
        self.skip_headings()
        self.skip_notes()
        yield from self.doubted_last_rows()

    def has_odd_id(self, row: Row) -> bool:
        """Returns whether a row's id has another shape than the tasks' ids."""
        return self.has_ids and row.shape not in self.shapes

    def is_odd(self, row: Row) -> bool:
        """Returns whether a row has an odd id, or lacks the description that most tasks have."""
        return self.has_odd_id(row) or (self.are_described and not row.described)

    def skip_other_tables(self) -> None:
        """Skips the rows under the header of another table."""
        for row in summaries.rows_of_other_tables(self.layout, self.rows):
            row.skipped_as = OTHER_TABLE

    def skip_summaries(self) -> None:
        """Skips the rows that break a total down, and the figures under the last task."""

        def is_suspect(row: Row) -> bool:
            if row.mentioned or row.linked:
                return False
            if row.shape == WORDS in self.shapes or not self.has_ids:
                return label_in(self.layout, row) == Label.FIGURE
            return self.has_odd_id(row) and (not row.id or row.shape == WORDS)

        if self.total_counts_all():
            return
        if any(map(is_suspect, self.loose)):
            for row in list(summaries.breakdowns(self.rows, self.sums, is_suspect)):
                row.skipped_as = TOTAL
        for row in summaries.closing_figures(self.layout, self.rows, self.has_odd_id):
            row.skipped_as = TOTAL if row.timed else NOTE

    def total_counts_all(self) -> bool:
        """Returns whether the last timed row adds up all that are left, which makes them tasks."""
        last = next((row for row in reversed(self.rows) if row.timed), None)
        if not last or last.skipped_as != TOTAL:
            return False
        left = sum(self.sums.time(row.index) for row in self.rows if not row.skipped_as)
        return self.sums.matches(last.index, left)

    def skip_headings(self) -> None:
        """Skips names without a time that open the sections, where subtotals close them."""
        totals = [row for row in self.loose if row.skipped_as == TOTAL and row.timed]
        if not totals:
            return
        heads = [
            row
            for before, row, after in zip(
                [None, *self.rows], self.rows, self.rows[1:], strict=False
            )
            if not (row.timed or row.linked or row.mentioned) and row.index < totals[-1].index
            if (before is None or before.skipped_as) and after.timed
            if len(content_of(self.layout, row.index)) <= (2 if row.described else 1)
        ]
        for row in heads:
            # One alone may be a task whose time was forgotten, unless its subtotal names it.
            name = text_of(content_of(self.layout, row.index)[-1]).lower()
            closing = next(total for total in totals if total.index > row.index)
            cells = content_of(self.layout, closing.index)
            is_named = len(name) > 2 and any(name in text_of(cell).lower() for cell in cells)
            if is_named or (len(heads) > 1 and len(totals) > 1):
                row.skipped_as = row.skipped_as or NOTE

    def doubted_last_rows(self) -> Iterator[Finding]:
        """Yields a warning if the last rows may be a summary under unknown labels.

        Where tasks go by their names, no id tells them from such rows.
        """

        def may_be_a_figure(row: Row) -> bool:
            return not (row.mentioned or row.linked) and (row.shape == WORDS or not self.has_ids)

        if self.total_counts_all():
            return
        left = [row for row in reversed(self.rows) if not row.skipped_as]
        total = max((row.index for row in self.loose if row.skipped_as == TOTAL), default=math.inf)
        # Under the last total, any label is in doubt, unless sure tasks go on there too.
        doubted = [row for row in left if row.index > total]
        if not all(map(may_be_a_figure, doubted)):
            doubted = []
        for row in left[len(doubted) :]:
            if not may_be_a_figure(row) or label_in(self.layout, row) != Label.FIGURE:
                break
            doubted.append(row)
        if 0 < 2 * len(doubted) < len(self.rows):
            yield Finding(
                "last_rows_like_summary",
                "These may be a summary, but were read as tasks: {where}. If so, delete them.",
                **self.layout.sheet.about_rows([row.index for row in reversed(doubted)]),
            )

    def skip_sections(self) -> Iterator[Finding]:
        """Skips the subtotals of sections under plain names, or numbered 1 above 1.1.

        Where they may add up by chance, it yields a warning instead.
        """
        timed = [row for row in self.rows if row.timed and not row.skipped_as]
        heads = {
            row.index: row
            for row, following in zip(timed, [*timed[1:], *timed[-1:]], strict=True)
            if not (row.mentioned or row.linked)
            if row.shape == WORDS or not self.has_ids or following.id.startswith(f"{row.id}.")
        }
        subtotals = sorted(self.sums.sections([row.index for row in timed], heads))
        is_named = all(heads[index].shape == WORDS for index in subtotals)
        if subtotals and is_named and len(timed) - len(subtotals) <= _BEYOND_CHANCE:
            yield Finding(
                "rows_like_subtotals",
                "The times in {where} each add up the tasks beside them, but were read as tasks. "
                "If they are subtotals, delete them.",
                **self.layout.sheet.about_rows(subtotals),
            )
            return
        for index in subtotals:
            heads[index].skipped_as = TOTAL

    def skip_unused_rows(self) -> None:
        """Skips a template's spare rows: at most an id, and a formula's 0 as their time."""

        def is_spare(row: Row) -> bool:
            return not (row.mentioned or row.linked or row.described or self.sums.time(row.index))

        def is_label(row: Row) -> bool:
            return self.has_odd_id(row) and not (row.mentioned or row.linked)

        closing = []
        for row in reversed(self.rows):
            if is_spare(row) and row.shape != WORDS:
                closing.append(row)
            elif not is_label(row):
                break
        # One id without a time may be a task whose time was forgotten.
        is_template = self.are_described or sum(bool(row.id) for row in closing) > 2
        spare = closing if is_template and len(closing) < len(self.rows) else []
        for row in [*spare, *(row for row in self.loose if self.has_ids and not row.id)]:
            if is_spare(row):
                has_words = any(not is_number(cell) for cell in content_of(self.layout, row.index))
                row.skipped_as = NOTE if has_words and not row.id else _UNUSED

    def skip_labelled_totals(self) -> None:
        """Skips the rows whose label is that of a total or a setting."""
        sheet, names = self.layout.sheet, self.layout.having("name")
        for row in (row for row in self.loose if not row.skipped_as):
            label = label_of(row.id)
            if self.has_odd_id(row):
                if not any(map(str.isdigit, row.id)):
                    label = label_in(self.layout, row)
                is_total = label == Label.PLAIN or (label == Label.PARTLY and not row.linked)
            else:
                labels = (label_of(sheet.cell(row.index, column.index)) for column in names)
                # Among the ids CR and CS, CT is no cycle time.
                id_label = Label.NONE if row.shape == "aa" else label
                is_total = Label.PLAIN in (id_label, *labels) and not row.linked
            if is_total:
                row.skipped_as = TOTAL

    def skip_sums(self) -> Iterator[Finding]:
        """Skips odd rows whose time adds up others, and yields a warning for each in doubt."""
        sheet = self.layout.sheet
        timed = [row for row in self.rows if row.timed and not row.skipped_as]
        free = [row for row in timed if not (row.mentioned or row.linked)]
        worded = {row.index for row in free if label_in(self.layout, row) >= Label.PARTLY}
        suspects = [row for row in free if self.is_odd(row) or row.index in worded]
        odd = {row.index for row in suspects}
        plain = [row.index for row in timed if row.index not in odd]
        subtotals = self.sums.subtotals(odd, plain) if suspects else {}
        is_pattern = len(subtotals) > 1 and max(subtotals.values()) > 1
        is_total_of_plain = any(
            self.sums.matches(row.index, sum(map(self.sums.time, plain)))
            for row in self.loose[-1:]
            if row.skipped_as == TOTAL and row.timed
        )
        for row in (row for row in suspects if row.index in subtotals):
            is_label = not row.id or row.shape == WORDS not in self.shapes
            # A task may be called "Total check", so its name needs the help of a long sum.
            fewest = 2 if is_label or self.has_odd_id(row) else _BEYOND_CHANCE
            is_long = (is_label or row.index in worded) and subtotals[row.index] >= fewest
            if is_pattern or is_long or is_total_of_plain:
                row.skipped_as = TOTAL
        others = [row.index for row in timed if not row.skipped_as]
        left = {row.index: row for row in free if not row.skipped_as}
        doubted = {index for index in worded if subtotals.get(index, 0) > 1}
        for row in self.sums.grand_totals(left, plain, others):
            is_beyond_chance = len(others) > _BEYOND_CHANCE
            is_outer_label = row.shape == WORDS and row.index in (others[0], others[-1])
            is_likely = is_beyond_chance or (is_outer_label and len(others) == _BEYOND_CHANCE)
            is_labelled = row.index in worded and is_likely
            is_bare = is_beyond_chance and is_outer_label and not row.described
            is_bare = is_bare and any(self.sums.grand_totals({row.index: row}, others))
            if self.is_odd(row) or is_labelled or is_bare:
                row.skipped_as = TOTAL
            elif len(others) >= _BEYOND_CHANCE or row.index in worded:
                doubted.add(row.index)
        for index in sorted(doubted):
            if index in left and not left[index].skipped_as:
                yield Finding(
                    "row_like_a_total",
                    "{place} was read as a task, but its time is the sum of other tasks' times. If "
                    "it is a total, delete it.",
                    **sheet.about_row(index),
                )

    def skip_notes(self) -> None:
        """Skips the headings between the tasks, and whatever follows the table."""
        left = [row for row in self.rows if not row.skipped_as]
        usual = [row for row in left if row.timed and not self.has_odd_id(row)]
        end = (usual or self.rows)[-1].index if self.rows else 0
        last_timed = max((row.index for row in left if row.timed and row.id), default=end)
        is_counted = self.total_counts_all()
        for row in left:
            is_sure = row.mentioned or (is_counted and row.timed and bool(row.id))
            if not (is_sure or self._is_task(row, end, last_timed)):
                row.skipped_as = NOTE
            elif row.index == end + 1:
                end = row.index

    def _is_task(self, row: Row, end: int, last_timed: int) -> bool:
        inside = row.index <= end
        if not self.has_ids:
            return row.timed or row.linked
        if not row.id:
            # A number alone at the end is a sum.
            is_next = row.described and row.index == end + 1
            return row.linked or (row.timed and (row.index < last_timed or is_next))
        if not row.timed:
            if row.shape == WORDS:
                cells = content_of(self.layout, row.index)
                if len(cells) == 1 and (self.fewest_cells > 2 or row.id.endswith(":")):
                    return False  # A heading: a task would have more than its name.
                return inside and (row.linked or row.shape in self.shapes)
            return row.shape in self.shapes or not self.shapes or (inside and row.linked)
        if inside or row.linked or (row.shape != WORDS and "9" in row.shape):
            return True
        if row.index != end + 1:
            return False
        # Under tasks 1, 2 and 3, a closing "Demand, 270" is not a fourth.
        return row.shape != WORDS or row.described or self._is_filled_like_a_task(row)

    def _is_filled_like_a_task(self, row: Row) -> bool:
        """Returns whether a row's id is a code, or it fills as many cells as the tasks do."""
        if label_in(self.layout, row) != Label.NONE:
            return False
        above = self.layout.sheet.rows[max(self.layout.first_row, row.index - 5) : row.index]
        always = [
            column
            for column in range(len(self.layout.headers))
            if "" not in cells_at(column, above)
        ]
        is_as_full = len(always) > 2 and all(
            self.layout.sheet.cell(row.index, column) != "" for column in always
        )
        return is_as_full or bool(_CODE.fullmatch(row.id))
