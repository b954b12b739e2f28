"""The audit of a reading. The guesses only propose one, and this can refuse it.

Every number in the table must be accounted for: by a role, by evidence such as a total that
matches, by a flag, or else by a warning that names it. Where another reading is as likely, the
table is refused with both.
"""

from collections.abc import Iterator

from ergobalance.base.finding import Finding
from ergobalance.formats.table.audit import (
    columns,
    continued,
    links,
    products,
    rows,
    shape,
    times,
    totals,
)
from ergobalance.formats.table.audit.reading import Reading
from ergobalance.formats.table.proposals import Doubt
from ergobalance.model.problem import Problem


def refuse_in_doubt(reading: Reading) -> None:
    """Raises `Refused` if another reading of the table is as likely as this one.

    It comes before the cells are read, since a wrong reading makes their errors misleading.
    """
    shape.refuse_other_shapes(reading)
    continued.refuse_tasks_beside(reading)
    products.refuse_parts_and_stages(reading)
    rows.refuse_rows_in_doubt(reading)
    links.refuse_lost_links(reading)


def unaccounted_for(reading: Reading, problem: Problem) -> Iterator[Doubt | Finding]:
    """Yields the warnings about what the problem leaves out of the table."""
    yield from totals.disagreeing_totals(reading, problem)
    yield from totals.disagreeing_counts(reading)
    yield from rows.doubtful_rows(reading)
    yield from shape.rows_of_several_tasks(reading)
    yield from continued.tasks_on_other_sheets(reading)
    yield from times.doubtful_times(reading)
    likely = links.likely_links(reading)
    yield from columns.doubtful_columns(reading, likely.column if likely else None)
    yield from links.missing_links(reading, likely)
