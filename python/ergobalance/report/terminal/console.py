"""The pieces that text for a terminal is made of."""

from collections.abc import Iterable, Mapping, Sequence

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

from ergobalance.base.text import shown, visible
from ergobalance.report.tables import Columns, rows_of


def literal(text: str, style: str = "") -> Text:
    """Users' text, shown as it is and never obeyed."""
    return Text(visible(text), style=style)


def print_parts(parts: Iterable[RenderableType], console: Console) -> None:
    for part in parts:
        console.print(literal(part) if isinstance(part, str) else part)


def labelled(facts: Mapping[str, str]) -> Table:
    grid = Table.grid(padding=(0, 2))
    grid.add_column(style="bold", no_wrap=True)
    grid.add_column(overflow="fold")
    for label, text in facts.items():
        grid.add_row(literal(label), literal(text))
    return grid


def table(columns: Columns, bars: Sequence[Text] = ()) -> Table:
    """Words to the left and numbers to the right, and perhaps a bar at the end of each row."""
    made = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for header, cells in columns.items():
        is_text = all(isinstance(cell, str | None) for cell in cells)
        made.add_column(literal(header), justify="left" if is_text else "right", overflow="fold")
    if bars:
        made.add_column(overflow="crop", no_wrap=True)
    for at, row in enumerate(rows_of(columns)):
        made.add_row(*(Text(shown(cell)) for cell in row), *bars[at : at + 1])
    return made


def table_with_bars(
    columns: Columns, values: Sequence[float], styles: Sequence[str], console: Console
) -> Table:
    """The highest value's bar takes the width that the columns leave."""
    width = max(5, min(40, console.width - console.measure(table(columns)).maximum - 4))
    mark = "■" if console.encoding.startswith("utf") and not console.legacy_windows else "#"
    highest, pairs = max(values) or 1, zip(values, styles, strict=True)
    return table(columns, [Text(mark * round(each / highest * width), s) for each, s in pairs])
