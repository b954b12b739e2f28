"""The tables of a web page, each as a sheet."""

import contextlib
import re
from collections import Counter
from dataclasses import dataclass, field
from html import unescape
from html.parser import HTMLParser

from ergobalance.formats.sheet import NOT_CALCULATED, Cell, Sheet
from ergobalance.formats.workbook.css import Names, StyleSheet, declarations, unescaped
from ergobalance.formats.workbook.grid import Grid, Runs, check_size, sheets_of, text_in
from ergobalance.formats.workbook.refusals import Unreadable, not_a_workbook
from ergobalance.formats.workbook.times import formatted
from ergobalance.formats.workbook.xml_tree import is_zero

# End tags may be left out. A part of a table ends all open parts of its level or below.
_LEVELS = {"td": 3, "th": 3, "tr": 2, "col": 2} | dict.fromkeys(
    ("thead", "tbody", "tfoot", "caption", "colgroup"), 1
)
_VOID = {"br", "col", "hr", "img", "input", "link", "meta", "wbr"}
_BREAKS = {"br", "p", "div", "li", "hr"}
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_NO_CONTENT = r"(?is)<(script|style)\b.*?(?:</\1|\Z)[^<>]*>?|<!--.*?(?:-->|\Z)|<!\[[^<>]*>"
_MOST_DEPTH = 200


@dataclass
class _Element:
    tag: str
    path: tuple[Names, ...] = ()
    about: dict[str, str] = field(default_factory=dict)
    style: dict[str, str] = field(default_factory=dict)
    is_struck: bool = False
    is_hidden: bool = False


@dataclass
class _Table:
    depth: int
    grid: Grid
    row: int = -1
    column: int = 0
    declared_columns: int = 0
    runs: Runs | None = None
    """Of the open cell or caption."""
    taken: dict[int, int] = field(default_factory=dict)
    """By column, the first row that no cell above reaches."""
    shown: dict[int, bool] = field(default_factory=dict)
    """By column, whether any of its cells is shown."""


def html_sheets(page: str) -> list[Sheet]:
    """Returns a sheet for each table of a page that holds anything."""
    parser = _Parser(StyleSheet(page))
    # Python's parser takes very long over many unfinished comments or tags.
    body = re.sub(_NO_CONTENT, "", page)
    end = body.find("<", body.rfind(">") + 1)
    parser.feed(body if end < 0 else body[:end])
    parser.close()
    parser.end_down_to(1)
    grids = [grid for grid in parser.grids if grid.cells]
    if not grids and re.search(r"(?i)<frameset|<x:WorksheetSource", page):
        raise Unreadable(
            "is only the frame of a web page: its sheets are in a separate folder. Put that "
            "folder beside it, open it in Excel, and save it as xlsx."
        )
    if not grids:
        raise Unreadable(not_a_workbook("a web page without a table"))
    names = re.findall(r"<x:ExcelWorksheet>\s*<x:Name>([^<]*)", page)
    for grid, name in zip(parser.grids, names, strict=False):
        grid.name = unescape(name) if len(names) == len(parser.grids) else grid.name
    uses = Counter(grid.name for grid in grids)
    for number, grid in enumerate(grids, 1):
        if len(grids) > 1 and (not grid.name or uses[grid.name] > 1):
            grid.name = f"Table {number}"
    return sheets_of(grids)


class _Parser(HTMLParser):
    def __init__(self, css: StyleSheet) -> None:
        super().__init__()
        self.css = css
        self.grids: list[Grid] = []
        self.tables: list[_Table] = []
        self.open = [_Element("")]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        """Opens an element, after closing any parts of the table that it ends."""
        table = self.tables[-1] if self.tables else None
        if table and tag in _LEVELS:
            inner = range(table.depth + 1, len(self.open))
            ended = (
                depth for depth in inner if _LEVELS.get(self.open[depth].tag, 0) >= _LEVELS[tag]
            )
            self.end_down_to(next(ended, len(self.open)))
            if _LEVELS[tag] == 3 and all(outer.tag != "tr" for outer in self.open[table.depth :]):
                self.handle_starttag("tr", [])
        if tag in _BREAKS:
            self._break(always=tag == "br")
        if len(self.open) > _MOST_DEPTH and tag not in _LEVELS:
            if tag != "table":
                return
            if len(self.tables) > _MOST_DEPTH:
                raise ValueError("too many tables lie inside one another")
        element = self._element(tag, {name: value or "" for name, value in attrs})
        if tag == "table":
            self.grids.append(Grid())
            self.tables.append(_Table(len(self.open), self.grids[-1]))
        elif table and tag in _LEVELS:
            _start(table, element)
        if tag not in _VOID:
            self.open.append(element)

    def _element(self, tag: str, about: dict[str, str]) -> _Element:
        parent = self.open[-1]
        path = (*parent.path, self.css.names(tag, about))
        style = self.css.style(path)
        if "style" in about:
            style = style | declarations(about["style"])
        is_struck = (
            tag in ("s", "del", "strike")
            or "line-through" in style.get("text-decoration", "")
            or style.get("text-line-through", "none") != "none"
        )
        size = {"tr": "height", "col": "width"}.get(tag)
        is_hidden = (
            "hidden" in about
            or style.get("display") == "none"
            or style.get("visibility") in ("hidden", "collapse")
            or bool(size and is_zero(style.get(size, about.get(size))))
            or (parent.is_hidden and _LEVELS.get(parent.tag) == 1)
        )
        return _Element(tag, path, about, style, is_struck or parent.is_struck, is_hidden)

    def handle_startendtag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        """Opens and closes an element that has no content."""
        self.handle_starttag(tag, attrs)
        if tag not in _VOID:
            self.handle_endtag(tag)

    def handle_endtag(self, tag: str) -> None:
        """Closes the innermost element with this tag in the current table, and all inside it."""
        outermost = self.tables[-1].depth if self.tables else 1
        for depth in reversed(range(outermost, len(self.open))):
            if self.open[depth].tag == tag:
                self.end_down_to(depth)
                break
            if tag != "table" and tag not in _LEVELS and self.open[depth].tag in _LEVELS:
                break
        if tag in _BREAKS:
            self._break(always=False)

    def end_down_to(self, depth: int) -> None:
        """Closes the innermost open elements until only `depth` are left."""
        while len(self.open) > depth:
            element = self.open.pop()
            if element.tag == "table":
                self._end_table()
            elif self.tables and element.tag in _LEVELS:
                _end(self.tables[-1], element)

    def _end_table(self) -> None:
        table = self.tables.pop()
        grid = table.grid
        grid.hidden_columns += (
            range(column, column + 1) for column, is_shown in table.shown.items() if not is_shown
        )
        # A table of one cell inside a cell only lays out that cell's text.
        if len(grid.cells) == 1 and self.tables and (runs := self.tables[-1].runs) is not None:
            place, value = grid.cells.popitem()
            left = grid.struck.get(place)
            runs += [(str(value), left is not None), (left or "", False)]

    def _break(self, always: bool) -> None:
        runs = self.tables[-1].runs if self.tables else None
        if runs and (always or runs[-1][0] != "\n"):
            runs.append(("\n", False))

    def handle_data(self, data: str) -> None:
        """Adds text to the open cell or caption, with its spaces folded as a browser does."""
        element, runs = self.open[-1], self.tables[-1].runs if self.tables else None
        # LibreOffice puts a cell's note in a comment element.
        if runs is not None and element.tag != "comment":
            text = re.sub(r"[ \t\r\n\f]+", " ", data)
            if not runs or runs[-1][0][-1] in " \n":
                text = text.lstrip(" ")
            if text:
                # A footnote's number must not become a digit of the value.
                text = text.translate(_RAISED) if element.tag == "sup" else text
                runs.append((text, element.is_struck))


def _count(element: _Element, name: str) -> int:
    digits = re.match(r"\s*(\d{1,7})", element.about.get(name, ""))
    if not digits:
        return 1
    # Without an end, a cell reaches to the last row.
    return int(digits[1]) or (10**7 if name == "rowspan" else 1)


def _start(table: _Table, element: _Element) -> None:
    if element.tag == "tr":
        table.row, table.column = table.row + 1, 0
        if element.is_hidden:
            table.grid.hidden_rows.append(range(table.row, table.row + 1))
    elif element.tag == "col":
        first = table.declared_columns
        table.declared_columns += _count(element, "span")
        if element.is_hidden:
            table.grid.hidden_columns.append(range(first, table.declared_columns))
    elif element.tag in ("td", "th", "caption"):
        table.runs = []
    elif element.tag == "colgroup" and "span" in element.about:
        _start(table, _Element("col", about=element.about, is_hidden=element.is_hidden))


def _end(table: _Table, element: _Element) -> None:
    runs, table.runs = table.runs or [], None
    if element.tag == "caption":
        table.grid.name = text_in(runs) or None
    if element.tag not in ("td", "th"):
        return
    row, column = table.row, table.column
    while table.taken.get(column, 0) > row:
        column += 1
    rows, columns = _count(element, "rowspan"), min(_count(element, "colspan"), 1000)
    table.column = column + columns
    check_size(row + 1, table.column)
    if rows > 1:
        table.taken.update(dict.fromkeys(range(column, table.column), row + rows))
    if columns == 1:
        table.shown[column] = table.shown.get(column, False) or not element.is_hidden
    # Excel also spans the empty cells that a long text runs over.
    if "span" not in element.style.get("mso-ignore", ""):
        table.grid.span(row, column, rows, columns)
    table.grid.put(row, column, _value(element, text_in(runs)), runs)


def _value(cell: _Element, text: str) -> Cell:
    """Returns a cell's value. Excel and LibreOffice give the number beside its rounded text."""
    about = cell.about
    if "x:num" in about or "sdval" in about:
        number_format = unescaped(cell.style.get("mso-number-format", ""))
        number_format = number_format or about.get("sdnum", "").split(";", 2)[-1]
        if re.fullmatch(r"\d+(:\d\d)+([.,]\d+)?", text):
            number_format = "[h]"
        stored = about.get("x:num") or about.get("sdval")
        if not text.startswith(("#", "Err:")) or not text.strip("#"):
            with contextlib.suppress(ValueError):
                return formatted(float(stored or text), number_format)
    return text or (NOT_CALCULATED if "x:fmla" in about and "x:str" not in about else "")
