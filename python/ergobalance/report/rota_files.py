"""A rota as a table, a page or a chart."""

from pathlib import Path

from ergobalance.base.saving import write_csv
from ergobalance.model.rota_plan import RotaPlan
from ergobalance.report.rota import whole_table
from ergobalance.report.tables import rows_of


def write_rota(plan: RotaPlan, path: Path, command: str | None) -> None:
    """Writes the kind of file that the path ends in."""
    if path.suffix == ".csv":
        columns = whole_table(plan)
        write_csv(path, [columns, *rows_of(columns)])
    elif path.suffix == ".html":
        from ergobalance.report.page.rota_pages import report

        path.write_text(report(plan, command), encoding="utf-8")
    else:
        from ergobalance.report.charts import days, drawing

        drawing.save(days.person_days(plan), path)
