"""What calamine does not tell about an xlsx file. A sheet is parsed only where needed."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from itertools import product
from xml.etree.ElementTree import Element

from ergobalance.formats.sheet import NOT_CALCULATED
from ergobalance.formats.workbook.grid import Grid, Place, Runs, check_size, unit_in_format
from ergobalance.formats.workbook.xml_tree import attributes, is_on, is_zero, parse

# Each starts with plain bytes, which makes the search quick.
_HIDING = rb"""hidden=["'][1t]""", rb"""ht=["']0[.0]*["']""", rb"""width=["']0[.0]*["']"""
_STRIKE = rb"""strike(?:\s*/?>|\s+val=["'][1t])"""
# Only a pace means something else as a percentage, so no other sheet is parsed for one.
_PACE = re.compile(rb"(?i)>\s*(?:pace|time.?(?:factor|multiplier))")
_NO_RESULT = rb"(?!<(?:\w+:)?v(?:\s[^<>/]*)?>[^<])"
_REAL_RESULT = rb"<(?:\w+:)?v(?:\s[^<>/]*)?>(?!0?<|0\.0<)"


def xlsx_marks(workbook: bytes, parts: Mapping[str, bytes]) -> dict[str, Grid]:
    """Returns the missing results, units, and hidden and struck cells of each sheet with any."""
    listed = map(attributes, parse(workbook).iterfind("sheets/sheet"))
    sheets = {about["name"]: parts.get(about.get("id", ""), b"") for about in listed}
    # XlsxWriter stores 0 for every formula, and asks the program that opens it to calculate.
    is_unfinished = bool(re.search(rb"""fullCalcOnLoad=["'][1t]|calcOnSave=["'][0f]""", workbook))
    has_placeholders = is_unfinished and not any(
        _follows_formula(_REAL_RESULT, xml) for xml in sheets.values()
    )
    styles, strings = _struck_styles(parts["styles"]), parts["sharedStrings"]
    units = _unit_styles(parts["styles"])
    percent = _percent_styles(parts["styles"])
    has_struck_strings = bool(re.search(_STRIKE, strings))
    shared = cache(lambda: parse(strings).findall("si"))
    # Excel gives a cell the style of its row or column when the cell is filled, and never later.
    inherits = b"rupBuild" not in workbook
    marks = {}
    for name, xml in sheets.items():
        lacks_results = _follows_formula(b"" if has_placeholders else _NO_RESULT, xml)
        is_struck = has_struck_strings or _uses(styles, xml) or re.search(_STRIKE, xml)
        has_units = _uses(set(units), xml)
        has_percentages = _uses(percent, xml) and any(map(_PACE.search, (xml, strings)))
        needs_cells = lacks_results or is_struck or has_units or has_percentages
        if xml and (needs_cells or any(re.search(pattern, xml) for pattern in _HIDING)):
            if not needs_cells:
                xml = re.sub(rb"(?s)<c\s.*?(</row>|\Z)", b"</row>", xml)  # The rows are enough.
            sheet, marks[name] = parse(xml), Grid()
            _hide(marks[name], sheet)
            if lacks_results:
                _mark_formulas(marks[name], sheet, has_placeholders)
            if is_struck:
                _strike(marks[name], sheet, styles, shared, inherits)
            if has_units:
                _mark_units(marks[name], sheet, units)
            if has_percentages:
                cells = _cells(sheet)
                marks[name].percentages = {at for at, cell, _ in cells if cell.get("s") in percent}
    return marks


def _follows_formula(pattern: bytes, xml: bytes) -> bool:
    data = re.search(rb"<((?:\w+:)?)sheetData", xml)
    prefix = data[1] if data else b""
    if b"<%bf" % prefix not in xml:
        return False
    ends = rb"</%bf>" % prefix, rb"<%bf\b[^<>]*/>" % prefix
    return any(re.search(end + rb"\s*+" + pattern, xml) for end in ends)


def _uses(styles: set[str], xml: bytes) -> bool:
    """Returns whether a sheet uses one of the styles. A workbook also keeps unused ones."""
    named = rb"""=["'](?:%b)["']""" % "|".join(styles).encode()
    return bool(styles) and ("0" in styles or bool(re.search(rb"s(?:tyle)?" + named, xml)))


def _rows(sheet: Element) -> Iterator[tuple[int, Element]]:
    index = -1
    for row in sheet.iterfind("sheetData/row"):
        index = int(row.get("r", index + 2)) - 1
        yield index, row


def _cells(sheet: Element) -> Iterator[tuple[Place, Element, Element]]:
    for index, row in _rows(sheet):
        place = index, -1
        for cell in row.findall("c"):
            name = cell.get("r")
            place = _place(name) if name else (place[0], place[1] + 1)
            if len(cell):
                yield place, cell, row


def _place(name: str) -> Place:
    letters, column = name.rstrip("0123456789"), 0
    for letter in letters.upper().replace("$", ""):
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(name[len(letters) :]) - 1, column - 1


def _columns(sheet: Element) -> Iterator[tuple[range, Element]]:
    for element in sheet.iterfind("cols/col"):
        yield range(max(int(element.get("min", 1)) - 1, 0), int(element.get("max", 0))), element


def _hide(grid: Grid, sheet: Element) -> None:
    for index, row in _rows(sheet):
        if is_on(row.get("hidden")) or is_zero(row.get("ht")):
            grid.hidden_rows.append(range(index, index + 1))
    for columns, element in _columns(sheet):
        if is_on(element.get("hidden")) or is_zero(element.get("width")):
            grid.hidden_columns.append(columns)


def _mark_formulas(grid: Grid, sheet: Element, has_placeholders: bool) -> None:
    marked = 0
    for (row, column), cell, _ in _cells(sheet):
        if (formula := cell.find("f")) is None or cell.find("is") is not None:
            continue
        value = cell.findtext("v")
        is_empty_text = value == "" and cell.get("t") == "str"
        if has_placeholders or not (value or is_empty_text):
            last = row, column
            if formula.get("t") == "array" and (area := formula.get("ref")):
                last = _place(area.rpartition(":")[2])
            rows, columns = range(row, last[0] + 1), range(column, last[1] + 1)
            marked += len(rows) * len(columns)
            check_size(marked)
            grid.cells.update(dict.fromkeys(product(rows, columns), NOT_CALCULATED))


def _mark_units(grid: Grid, sheet: Element, units: Mapping[str, str]) -> None:
    for place, cell, _ in _cells(sheet):
        if unit := units.get(cell.get("s", "0")):
            grid.shown_units[place] = unit


def _unit_styles(xml: bytes) -> dict[str, str]:
    """Returns the word that each style shows after a number, where it has one."""
    if b"formatCode" not in xml:
        return {}
    styles = parse(xml)
    formats = styles.iterfind("numFmts/numFmt")
    units = {code.get("numFmtId"): unit_in_format(code.get("formatCode", "")) for code in formats}
    by_style = (units.get(xf.get("numFmtId")) for xf in styles.iterfind("cellXfs/xf"))
    return {str(index): unit for index, unit in enumerate(by_style) if unit}


def _percent_styles(xml: bytes) -> set[str]:
    """Returns the styles that show a number as a percentage. The formats 9 and 10 are built in."""
    if not re.search(rb"""%|numFmtId=["'](9|10)["']""", xml):
        return set()
    styles = parse(xml)
    own = styles.iterfind("numFmts/numFmt")
    formats = {
        "9",
        "10",
        *(each.get("numFmtId") for each in own if "%" in each.get("formatCode", "")),
    }
    listed = enumerate(styles.iterfind("cellXfs/xf"))
    return {str(index) for index, xf in listed if xf.get("numFmtId") in formats}


def _is_struck(font: Element) -> bool:
    strike = font.find("strike")
    return strike is not None and is_on(strike.get("val", "1"))


def _struck_styles(xml: bytes) -> set[str]:
    if not re.search(_STRIKE, xml):
        return set()
    styles = parse(xml)
    fonts = {
        str(index) for index, font in enumerate(styles.iterfind("fonts/font")) if _is_struck(font)
    }
    named = {
        str(index): xf.get("fontId") for index, xf in enumerate(styles.iterfind("cellStyleXfs/xf"))
    }
    return {
        str(index)
        for index, xf in enumerate(styles.iterfind("cellXfs/xf"))
        if xf.get("fontId", named.get(xf.get("xfId", ""))) in fonts
    }


def _strike(
    grid: Grid,
    sheet: Element,
    styles: set[str],
    shared: Callable[[], list[Element]],
    inherits: bool,
) -> None:
    struck_columns = [
        columns for columns, element in _columns(sheet) if element.get("style") in styles
    ]
    for place, cell, row in _cells(sheet):
        style = cell.get("s", row.get("s") if inherits else None)
        is_struck = (style or "0") in styles
        if inherits and style is None:
            is_struck |= any(place[1] in columns for columns in struck_columns)
        text = cell.find("is")
        if cell.get("t") == "s" and (index := cell.findtext("v")):
            text = shared()[int(index)]
        if text is not None and text.find("r") is not None:
            grid.strike(*place, _runs(text, is_struck))
        elif is_struck:
            grid.struck[place] = ""


def _runs(text: Element, is_struck: bool) -> Runs:
    """Returns the pieces of a rich text. One without a font of its own has the cell's."""
    runs = []
    for run in (text, *text.findall("r")):
        font = run.find("rPr")
        piece = re.sub(
            r"_x(00[\dA-F]{2})_", lambda code: chr(int(code[1], 16)), run.findtext("t", "")
        )
        runs.append((piece, is_struck if font is None else _is_struck(font)))
    return runs
