"""OpenDocument spreadsheets that are flat, or that hold something which calamine misses."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import product
from xml.etree.ElementTree import Element

from ergobalance.formats.sheet import NOT_CALCULATED, Cell, Sheet, clean_text
from ergobalance.formats.workbook.grid import Grid, Runs, check_size, sheets_of, text_in
from ergobalance.formats.workbook.refusals import Unreadable, not_a_workbook
from ergobalance.formats.workbook.times import clock, day
from ergobalance.formats.workbook.xml_tree import attributes, is_zero

_WORD_AFTER_NUMBER = re.compile(r"[-\d.,'’ ]+[(\[]?([^\W\d][^\s)\]]*)[)\]]?")
_GROUPS = re.compile(r"table-(header-)?(rows|columns)|table-(row|column)-group")
_DURATION = re.compile(
    r"(-?)P(?:0+Y)?(?:0+M)?(?:(\d+)D)?T?(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?"
)
_LINE_THROUGH = "text-line-through-style", "text-line-through-type"
_OTHER_VALUES = "string-value", "date-value", "time-value", "boolean-value"
_SPACES = {"s": " ", "tab": "\t", "line-break": "\n"}


class _Styles:
    def __init__(self, *documents: Element) -> None:
        self._styles: dict[tuple[str, str | None], dict[str, str]] = {}
        for style in (element for root in documents for element in root.iterfind("*/style")):
            settings = attributes(style)
            for properties in style:
                settings = attributes(properties) | settings
            # LibreOffice writes either or both.
            if line := [settings[key] for key in _LINE_THROUGH if key in settings]:
                settings["struck"] = "no" if "none" in line else "yes"
            self._styles[settings.get("family", ""), settings.get("name")] = settings

    def get(self, family: str, name: str | None, key: str) -> str | None:
        """Returns a property of a style or of its nearest parent that has it, or else `None`."""
        for _ in range(50):  # Parents may form a circle.
            if not (style := self._styles.get((family, name))):
                break
            if key in style:
                return style[key]
            name = style.get("parent-style-name")
        return None

    def is_struck(self, family: str, name: str | None, otherwise: bool) -> bool:
        """Returns whether a style strikes text through, or `otherwise` if it does not say."""
        struck = self.get(family, name, "struck")
        return otherwise if struck is None else struck == "yes"


def ods_sheets(content: Element, *more_styles: Element) -> list[Sheet]:
    """Returns the sheets of an OpenDocument spreadsheet, from its parsed XML."""
    if (body := content.find("body/spreadsheet")) is None:
        raise Unreadable(not_a_workbook("a text document, a drawing or a presentation"))
    styles = _Styles(*more_styles, content)
    return sheets_of(_grid(table, styles) for table in body.iterfind("table"))


def _lines(parent: Element, kind: str) -> Iterator[Element]:
    for child in parent:
        if child.tag == f"table-{kind}":
            yield child
        elif _GROUPS.fullmatch(child.tag):
            yield from _lines(child, kind)


def _spread(
    table: Element, kind: str, styles: _Styles, hidden: list[range]
) -> Iterator[tuple[range, Element, str | None]]:
    """Yields the rows or the columns, each with its cells' style.

    One element may stand for many.
    """
    start, size = 0, "row-height" if kind == "row" else "column-width"
    for line in _lines(table, kind):
        about = attributes(line)
        repeats = max(int(about.get(f"number-{kind}s-repeated", 1)), 1)
        span = range(start, start + repeats)
        start = span.stop
        is_flat = is_zero(styles.get(f"table-{kind}", about.get("style-name"), size))
        if is_flat or about.get("visibility", "visible") != "visible":
            hidden.append(span)
        yield span, line, about.get("default-cell-style-name")


def _grid(table: Element, styles: _Styles) -> Grid:
    about = attributes(table)
    grid = Grid(
        about.get("name"), styles.get("table", about.get("style-name"), "display") == "false"
    )
    struck_columns = [
        columns
        for columns, _, style in _spread(table, "column", styles, grid.hidden_columns)
        if styles.is_struck("table-cell", style, False)
    ]
    for rows, line, row_style in _spread(table, "row", styles, grid.hidden_rows):
        start = 0
        for cell in line:
            about = attributes(cell)
            repeats = max(int(about.get("number-columns-repeated", 1)), 1)
            columns = range(start, start + repeats)
            start = columns.stop
            spans = [int(about.get(f"number-{kind}-spanned", 1)) for kind in ("rows", "columns")]
            plain = _paragraphs(cell, styles, False)
            value = _value(about, plain)
            if value == "" and spans == [1, 1]:
                continue
            check_size(rows.stop, columns.stop)
            style = about.get("style-name", row_style)
            unit = _WORD_AFTER_NUMBER.fullmatch(text_in(plain)) if "value" in about else None
            for row, column in product(rows, columns):
                by_column = not style and any(column in span for span in struck_columns)
                is_struck = styles.is_struck("table-cell", style, by_column)
                runs = _paragraphs(cell, styles, True) if is_struck else plain
                grid.put(row, column, value, runs or [("", is_struck)])
                grid.span(row, column, *spans)
                if unit:
                    grid.shown_units[row, column] = unit[1]
    return grid


def _paragraphs(cell: Element, styles: _Styles, is_struck: bool) -> Runs:
    runs: Runs = []
    for paragraph in cell.findall("p"):
        runs.append(("\n" if runs else "", False))
        runs += _runs(paragraph, styles, is_struck)
    return runs


def _runs(element: Element, styles: _Styles, is_struck: bool) -> Iterator[tuple[str, bool]]:
    about = attributes(element) if element.keys() else {}
    if "style-name" in about:
        family = "paragraph" if element.tag == "p" else "text"
        is_struck = styles.is_struck(family, about["style-name"], is_struck)
    if element.tag in _SPACES:
        yield _SPACES[element.tag] * min(int(about.get("c", 1)), 100), is_struck
    if element.text:
        yield element.text, is_struck
    for child in element:
        if child.tag != "annotation":
            yield from _runs(child, styles, is_struck)
        if child.tail:
            yield child.tail, is_struck


def _value(about: dict[str, str], runs: Runs) -> Cell:
    text = text_in(runs)
    # The format has no type for an error. Programs store 0 or an empty text beside it.
    if "formula" in about and text.startswith(("#", "Err:")) and text.strip("#"):
        return text
    # A calculated formula has a paragraph, even if that is empty.
    is_bare = "formula" in about and not runs and about.get("value", "0") in ("", "0", "0.0")
    if is_bare and about.keys().isdisjoint(_OTHER_VALUES):
        return NOT_CALCULATED
    try:
        if "value" in about and about.get("value-type") != "string":
            return float(about["value"])
        if "date-value" in about:
            return day(datetime.fromisoformat(about["date-value"]))
        if duration := _DURATION.fullmatch(about.get("time-value", "")):
            days, hours, minutes, seconds = (float(amount or 0) for amount in duration.groups()[1:])
            length = timedelta(days, seconds, minutes=minutes, hours=hours)
            return clock(-length if duration[1] else length)
    except (ValueError, OverflowError):
        pass  # The text remains.
    if "boolean-value" in about:
        return about["boolean-value"].capitalize()
    return clean_text(about.get("string-value", "")) or text or about.get("value", "")
