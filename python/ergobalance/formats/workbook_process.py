"""A script: reads a workbook from standard input and pickles its sheets to standard output.

On failure it prints the cause instead, and exits with 1. It imports nothing of the package.
"""

import contextlib
import io
import pickle
import sys

_MOST_MEMORY = 2 << 30


def main() -> None:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    if sys.platform != "win32":
        import resource

        # Two far-apart cells make calamine allocate everything between them.
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    most_cells, cells, sheets = int(sys.argv[1]), 0, []
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    for about in workbook.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            cells += (last_row + 1) * (last_column + 1)
            if cells > most_cells:
                raise ValueError(f"sheet {about.name!r} takes it over {most_cells:,} cells")
            hidden = about.visible != SheetVisibleEnum.Visible
            sheets.append((about.name, hidden, sheet.to_python(skip_empty_area=False)))
    sys.stdout.buffer.write(pickle.dumps(sheets))


if __name__ == "__main__":
    try:
        main()
    except Exception as error:
        sys.stdout.buffer.write(str(error).encode(errors="replace"))
        sys.exit(1)
