"""The tasks to redesign as a table, a page or a chart."""

from pathlib import Path

from ergobalance.base.saving import write_csv
from ergobalance.model.priorities import Priorities
from ergobalance.report import priorities
from ergobalance.report.tables import rows_of
from ergobalance.report.wording import redesigns


def write_priorities(answer: Priorities, path: Path, command: str | None) -> None:
    """Writes the kind of file that the path ends in."""
    if path.suffix == ".csv":
        columns = priorities.row_table(answer)
        write_csv(path, [columns, *rows_of(columns)])
        return
    from ergobalance.report.charts import drawing, yamazumi
    from ergobalance.report.charts import redesigns as gains

    if path.suffix == ".html":
        from ergobalance.report.page.render import render

        names = {"priorities": priorities, "redesigns": redesigns}
        names |= {"gains": gains, "yamazumi": yamazumi}
        page = render("priorities.html", answer, command=command, **names)
        path.write_text(page, encoding="utf-8")
    else:
        drawing.save(gains.redesign_gains(answer), path)
