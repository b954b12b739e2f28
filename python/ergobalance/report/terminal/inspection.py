"""What was read from a file, as text for a terminal."""

from rich.console import Console

from ergobalance.base.errors import listing
from ergobalance.formats import Inspection
from ergobalance.report.terminal.console import labelled
from ergobalance.report.wording.reading import totals


def print_inspection(inspection: Inspection) -> None:
    """Prints how a file was read, and the totals of its tasks."""
    problem = inspection.problem
    rows = {
        "Format": inspection.format,
        "Sheet": inspection.sheet,
        "Header row": inspection.header_row,
        "Stations": listing(problem.station_names, 60),
        "Equipment": listing(list(problem.exact.equipment.values()), 40),
        "Columns": "\n".join(f"{header} -> {role}" for header, role in inspection.columns.items()),
        "Ignored columns": listing(inspection.ignored_columns, 40),
        "Ignored rows": listing([str(row) for row in inspection.ignored_rows]),
        **totals(inspection),
    }
    Console().print(labelled({label: str(value) for label, value in rows.items() if value}))
