"""The pieces that text for a terminal is grid of."""

from collections.abc import Iterable, Mapping, Sequence

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

from ergobalance.base.text import shown, visible
from ergobalance.report.tables import Columns, rows_of


def literal(text: str, style: str = "") -> Text:
    """Returns a text that is printed as it is: no markup or control code in it is obeyed."""
    return Text(visible(text), style=style)


def print_blocks(blocks: Iterable[RenderableType], console: Console) -> None:
    """Prints texts and tables, one under the other."""
    for block in blocks:
        console.print(literal(block) if isinstance(block, str) else block)


def labelled(facts: Mapping[str, str]) -> Table:
    """Returns a table of two columns: each label in bold, and its text."""
    grid = Table.grid(padding=(0, 2))
    grid.add_column(style="bold", no_wrap=True)
    grid.add_column(overflow="fold")
    for label, text in facts.items():
        grid.add_row(literal(label), literal(text))
    return grid


def table(columns: Columns, bars: Sequence[Text] = ()) -> Table:
    """Returns a table with words to the left, numbers to the right, and any bars at the end."""
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for header, cells in columns.items():
        is_text = all(isinstance(cell, str | None) for cell in cells)
        grid.add_column(literal(header), justify="left" if is_text else "right", overflow="fold")
    if bars:
        grid.add_column(overflow="crop", no_wrap=True)
    for position, row in enumerate(rows_of(columns)):
        grid.add_row(*(Text(shown(cell)) for cell in row), *bars[position : position + 1])
    return grid


def width_of(columns: Columns) -> int:
    """Returns the letters in a row of a table in which nothing is wrapped."""
    return Console(width=10_000).measure(table(columns)).maximum


def table_with_bars(
    columns: Columns, values: Sequence[float], styles: Sequence[str], console: Console
) -> Table:
    """Returns a table with a bar for each value. The highest takes the width that is left."""
    width = max(5, min(40, console.width - console.measure(table(columns)).maximum - 4))
    mark = "■" if console.encoding.startswith("utf") and not console.legacy_windows else "#"
    highest, pairs = max(values) or 1, zip(values, styles, strict=True)
    bars = [Text(mark * round(value / highest * width), style) for value, style in pairs]
    return table(columns, bars)
