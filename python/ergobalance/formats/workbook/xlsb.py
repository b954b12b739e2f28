"""What calamine does not tell about an xlsb file. The records are those of [MS-XLSB]."""

from collections.abc import Iterator, Mapping
from struct import iter_unpack, unpack_from

from ergobalance.formats.workbook.binary import error_text, runs_of
from ergobalance.formats.workbook.grid import Grid, unit_in_format

_ROW, _ERROR, _SHARED, _FORMULA_ERROR, _STRING = 0, 3, 7, 11, 19
_FONT, _STYLE, _COLUMNS, _SHEET, _MERGED, _CELL_STYLES = 43, 47, 60, 156, 176, 617
_FORMAT = 44
_FILLED = range(2, 12)
_Style = tuple[bool, str | None]
"""Whether it is struck through, and the word that it shows after a number."""


def xlsb_marks(workbook: bytes, parts: Mapping[str, bytes]) -> dict[str, Grid]:
    """Returns each sheet's errors, units, and hidden, merged and struck cells, by its name."""
    fonts: list[bool] = []
    styles: list[_Style] = []
    units: dict[int, str | None] = {}
    for kind, data in _records(parts["styles"]):
        if kind == _FONT:
            fonts.append(bool(data[2] & 8))
        elif kind == _FORMAT:
            units[unpack_from("<H", data)[0]] = unit_in_format(_text(data, 2)[0])
        elif kind == _CELL_STYLES:
            styles = []  # Those before were the named styles.
        elif kind == _STYLE:
            number_format, font = unpack_from("<HH", data, 2)
            styles.append((fonts[font], units.get(number_format)))
    strings = _records(parts["sharedStrings"] if any(fonts) else b"")
    shared = [data for kind, data in strings if kind == _STRING]
    marks = {}
    for kind, data in _records(workbook):
        if kind == _SHEET and data[8:12] != b"\xff" * 4:
            link, end = _text(data, 8)
            marks[_text(data, end)[0]] = _grid(parts.get(link, b""), fonts, styles, shared)
    return marks


def _grid(sheet: bytes, fonts: list[bool], styles: list[_Style], shared: list[bytes]) -> Grid:
    grid, row, has_strikes = Grid(), 0, any(fonts)
    for kind, data in _records(sheet):
        if kind == _ROW:
            row, _, height, flags = unpack_from("<IIHxB", data)
            if flags & 0x10 or (flags & 0x20 and not height):
                grid.hidden_rows.append(range(row, row + 1))
        elif kind == _COLUMNS:
            first, last, width, _, flags = unpack_from("<IIIIB", data)
            if flags & 1 or not width:
                grid.hidden_columns.append(range(first, last + 1))
        elif kind == _MERGED:
            top, bottom, left, right = unpack_from("<IIII", data)
            grid.merged.append((top, left, bottom, right))
        elif kind in _FILLED:
            column, style = unpack_from("<IH", data)
            if kind in (_ERROR, _FORMULA_ERROR):
                grid.cells[row, column] = error_text(data[8])
            is_struck, unit = styles[style] if style < len(styles) else (False, None)
            if unit:
                grid.shown_units[row, column] = unit
            if not has_strikes:
                continue
            string = shared[unpack_from("<I", data, 8)[0]] if kind == _SHARED else b"\0"
            if string[0] & 1:
                text, end = _text(string, 1)
                runs = string[end + 4 : end + 4 + 4 * unpack_from("<I", string, end)[0]]
                changes = [(start, fonts[font]) for start, font in iter_unpack("<HH", runs)]
                grid.strike(row, column, runs_of(text, [(0, is_struck), *changes]))
            elif is_struck:
                grid.struck[row, column] = ""
    return grid


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    offset = 0
    while offset < len(part):
        kind, offset = _number(part, offset)
        size, offset = _number(part, offset)
        yield kind, part[offset : offset + size]
        offset += size


def _number(part: bytes, offset: int) -> tuple[int, int]:
    """Returns a number stored seven bits a byte, the lowest first, and where it ends."""
    number = 0
    for shift in (0, 7, 14, 21):
        number |= (part[offset] & 0x7F) << shift
        offset += 1
        if part[offset - 1] < 0x80:
            break
    return number, offset


def _text(data: bytes, offset: int) -> tuple[str, int]:
    end = offset + 4 + 2 * unpack_from("<I", data, offset)[0]
    return data[offset + 4 : end].decode("utf-16-le", "replace"), end
