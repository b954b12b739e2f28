"""The values of an xlsx, xlsb, xls or ods file, by calamine."""

import io
from typing import Any

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    SheetTypeEnum,
    SheetVisibleEnum,
)


def read(content: bytes, most_cells: int) -> list[tuple[Any, ...]]:
    """Returns each worksheet's name, whether it is hidden, its merged ranges and its rows."""
    cells, sheets = 0, []
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for about in workbook.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            cells += (last_row + 1) * (last_column + 1)
            if cells > most_cells:
                raise ValueError(f"sheet {about.name!r} takes it over {most_cells:,} cells")
            hidden = about.visible != SheetVisibleEnum.Visible
            rows = sheet.to_python(skip_empty_area=False)
            sheets.append((about.name, hidden, _merged(sheet), rows))
    return sheets


def _merged(sheet: CalamineSheet) -> list[tuple[int, ...]]:
    try:
        return [(*first, *last) for first, last in sheet.merged_cell_ranges or ()]
    except CalamineError:  # It reads none in an ods file. One that has any is not read here.
        return []
