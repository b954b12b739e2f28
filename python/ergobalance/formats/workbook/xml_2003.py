"""XML Spreadsheet 2003, which many business programs export under the name .xls."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element

from ergobalance.formats.sheet import NOT_CALCULATED, Cell, Sheet
from ergobalance.formats.workbook.grid import Grid, sheets_of, text_in, unit_in_format
from ergobalance.formats.workbook.times import DAY_ZERO, formatted
from ergobalance.formats.workbook.xml_tree import attributes, is_on, is_zero

_Style = tuple[bool, str]
"""Whether it is struck through, and its number format."""
_PLAIN = False, ""


def xml_2003_sheets(workbook: Element) -> list[Sheet]:
    """Returns the sheets of a workbook, from its parsed XML."""
    styles: dict[str | None, _Style] = {}
    for style in workbook.iterfind("Styles/Style"):
        about = attributes(style)
        is_struck, number_format = styles.get(about.get("Parent", "Default"), _PLAIN)
        if (font := style.find("Font")) is not None:
            is_struck = is_on(attributes(font).get("StrikeThrough"))
        if (number := style.find("NumberFormat")) is not None:
            number_format = attributes(number).get("Format", "")
        styles[about.get("ID", "")] = is_struck, number_format
    return sheets_of(_grid(sheet, styles) for sheet in workbook.iterfind("Worksheet"))


def _placed(
    parent: Element, path: str, more: str
) -> Iterator[tuple[range, Element, dict[str, str]]]:
    """Yields each element with the rows or columns that it covers, and its attributes.

    Each follows the last one, unless it has an index.
    """
    start = 0
    for element in parent.iterfind(path):
        about = attributes(element)
        start = max(int(about.get("Index", 0)) - 1, start)
        span = range(start, start + 1 + max(int(about.get(more, 0)), 0))
        start = span.stop
        yield span, element, about


def _grid(sheet: Element, styles: dict[str | None, _Style]) -> Grid:
    is_hidden = "Hidden" in sheet.findtext("WorksheetOptions/Visible", "")
    grid, column_styles = Grid(attributes(sheet).get("Name"), is_hidden), []
    for columns, _, about in _placed(sheet, "Table/Column", "Span"):
        if is_on(about.get("Hidden")) or is_zero(about.get("Width")):
            grid.hidden_columns.append(columns)
        if "StyleID" in about:
            column_styles.append((columns, about["StyleID"]))
    for rows, line, of_row in _placed(sheet, "Table/Row", "Span"):
        if is_on(of_row.get("Hidden")) or is_zero(of_row.get("Height")):
            grid.hidden_rows.append(rows)
        for columns, cell, about in _placed(line, "Cell", "MergeAcross"):
            of_column = (style for span, style in column_styles if columns.start in span)
            style = about.get("StyleID") or of_row.get("StyleID") or next(of_column, "Default")
            is_struck, number_format = styles.get(style, _PLAIN)
            if (data := cell.find("Data")) is None:
                data = Element("Data")
            # Where only a part is struck, the cell's style may be that of its first letter.
            runs = list(_runs(data, is_struck and data.find(".//S") is None))
            kind = attributes(data).get("Type")
            value = _value(text_in(runs), kind, number_format)
            if "Formula" in about and value == "" and kind != "String":
                value = NOT_CALCULATED
            grid.put(rows.start, columns.start, value, runs)
            if unit := unit_in_format(number_format):
                grid.shown_units[rows.start, columns.start] = unit
            grid.span(rows.start, columns.start, 1 + int(about.get("MergeDown", 0)), len(columns))
    return grid


def _runs(element: Element, is_struck: bool) -> Iterator[tuple[str, bool]]:
    yield element.text or "", is_struck
    for child in element:
        yield from _runs(child, is_struck or child.tag == "S")
        yield child.tail or "", is_struck


def _value(text: str, kind: str | None, number_format: str) -> Cell:
    try:
        if kind == "Number":
            return formatted(float(text), number_format)
        if kind == "DateTime":
            days = (datetime.fromisoformat(text).replace(tzinfo=None) - DAY_ZERO) / timedelta(1)
            # Excel believes in 29 February 1900, so it starts to count a day later.
            if 1 <= days < 61:
                days -= 1
            value = formatted(days, number_format)
            if isinstance(value, float):
                return formatted(days, "h" if days < 1 else "d")
            return value
    except ValueError:
        return text
    return str(is_on(text)) if kind == "Boolean" else text
