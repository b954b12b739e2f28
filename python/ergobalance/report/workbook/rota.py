"""What a workbook holds of a rota."""

from collections.abc import Iterator, Sequence

from ergobalance.formats.saved_workbook import DAYS, ROTA
from ergobalance.model.result import Result
from ergobalance.model.rota_plan import RotaPlan
from ergobalance.model.sweep import Sweep
from ergobalance.report import rota
from ergobalance.report.tables import Columns, Value, rows_of
from ergobalance.report.wording import rotation

_NOTE = (
    f"The figures here do not recalculate. To try another rota, change the stations on the sheet "
    f"{ROTA}, save, and run ergobalance rotate on this file. It checks and rates that rota as "
    "today's."
)


def summary_rows(plan: RotaPlan) -> Iterator[Sequence[Value]]:
    """Yields the first rows of the summary."""
    yield "Summary", " ".join(rotation.summary(plan))
    yield from rotation.answer(plan).items()
    worst = rota.worst_table(plan)
    for measure, *cells in rows_of(worst):
        pairs = zip(list(worst)[1:], cells, strict=True)
        yield f"Worst: {measure}", "\n".join(f"{header}: {cell}" for header, cell in pairs)
    yield "Assumptions", " ".join(rotation.assumptions(plan))
    yield "Note", _NOTE


def rota_sheets(subject: Result | Sweep) -> Iterator[tuple[str, Columns]]:
    """Yields the sheets of a new rota, or else that of today's, so that it is not lost."""
    if isinstance(subject, RotaPlan):
        yield ROTA, rota.rota_table(subject.problem, subject.as_rota)
        yield DAYS, rota.day_table(subject)
    elif subject.problem.rota:
        yield ROTA, rota.rota_table(subject.problem, subject.problem.rota)
