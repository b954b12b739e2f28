"""What calamine does not tell about an xls file, by xlrd."""

import io
import re
import struct
from collections.abc import Iterator
from typing import Any

import xlrd

_FORMULA, _END, _PASSWORD, _FONT, _COLUMNS, _SHEET = 0x6, 0xA, 0x2F, 0x31, 0x7D, 0x85
_CALCULATION_ID, _ERROR, _ROW, _FORMAT, _START = 0x1C1, 0x205, 0x208, 0x41E, 0x809
_SHOWS_A_WORD = re.compile(r'[0#?l] *["\\][ "\\(\[]*[^\W\d_]')
# What libraries store for a result that they do not know: zero, or an empty text.
_PLACEHOLDERS = bytes(8), b"\3\0\0\0\0\0\xff\xff"


def read(content: bytes) -> dict[str, dict[str, Any]] | None:
    """Returns the marks of each sheet that has any, or `None` if the file is encrypted."""
    # xlrd is slow, and it does not say which cells are formulas. So the records come first.
    starts, open_parts, formulas = [], [], []
    is_marked = is_calculated = False
    for offset, kind, data in _records(content):
        if kind == _PASSWORD:
            return None
        if kind == _SHEET and data[5] == 0:
            starts.append(int.from_bytes(data[:4], "little"))
        elif kind == _START:
            open_parts.append(offset)
        elif kind == _END:
            del open_parts[-1:]
        elif kind == _FORMULA:
            formulas.append((open_parts[0], struct.unpack_from("<HH", data)))
            is_calculated |= data[6:14] not in _PLACEHOLDERS
        is_calculated |= kind == _CALCULATION_ID
        is_marked = is_marked or _is_mark(kind, data)
    if not is_marked and (is_calculated or not formulas):
        return {}
    book = xlrd.open_workbook(
        file_contents=content,
        logfile=io.StringIO(),
        formatting_info=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
    )
    return {
        sheet.name: _marks(book, sheet)
        | {
            "unknown": []
            if is_calculated
            else [cell for offset, cell in formulas if offset == start]
        }
        for start, sheet in zip(starts, book.sheets(), strict=False)
    }


def _records(content: bytes) -> Iterator[tuple[int, int, bytes]]:
    file = xlrd.compdoc.CompDoc(content, io.StringIO(), ignore_workbook_corruption=True)
    # Unlike `get_named_stream`, this forgives the overlapping sectors that some exports have.
    streams = (file.locate_named_stream(name) for name in ("Workbook", "Book"))
    memory, start, length = next((located for located in streams if located[0]), (b"", 0, 0))
    stream, offset = memory[start : start + length], 0
    while offset + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, offset)
        yield offset, kind, stream[offset + 4 : offset + 4 + size]
        offset += 4 + size


def _is_mark(kind: int, data: bytes) -> bool:
    if kind == _ROW:
        return bool(data[12] & 0x20) or data[6:8] == b"\0\0"
    if kind == _COLUMNS:
        return bool(data[8] & 1) or data[4:6] == b"\0\0"
    if kind == _FORMAT:  # Only one that shows a word after its digits.
        text = (
            data[3:].decode("latin-1")
            if data[4:5] != b"\1"
            else data[5:].decode("utf-16-le", "ignore")
        )
        return bool(_SHOWS_A_WORD.search(text))
    if kind == _FORMULA:
        return data[6] == 2 and data[12:14] == b"\xff\xff"
    return kind == _ERROR or (kind == _FONT and bool(data[2] & 8))


def _marks(book: Any, sheet: Any) -> dict[str, Any]:
    errors, runs, formats = {}, {}, {}
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                errors[row, column] = cell.value
            elif cell.ctype == xlrd.XL_CELL_NUMBER:
                known = book.format_map.get(book.xf_list[cell.xf_index].format_key)
                formats[row, column] = known.format_str if known else ""
            changes = sheet.rich_text_runlist_map.get((row, column), ())
            fonts = [(0, book.xf_list[cell.xf_index].font_index), *changes]
            struck = [(start, bool(book.font_list[font].struck_out)) for start, font in fonts]
            if any(is_struck for _, is_struck in struck):
                runs[row, column] = str(cell.value), struck
    rows, columns = sheet.rowinfo_map.items(), sheet.colinfo_map.items()
    return {
        "errors": errors,
        "runs": runs,
        "formats": formats,
        "rows": [
            index for index, row in rows if row.hidden or not (row.height or row.has_default_height)
        ],
        "columns": [index for index, column in columns if column.hidden or not column.width],
    }
