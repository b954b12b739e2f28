"""Numbers and users' text, made fit for a terminal."""

import re

from rich.text import Text

# Control characters could move the cursor or retitle the window; bidi overrides reorder the text.
_UNSAFE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def literal(text: str, style: str = "") -> Text:
    """Users' text, shown as it is and never obeyed."""
    return Text(_UNSAFE.sub(lambda found: ascii(found[0])[1:-1], text), style=style)


def figure(value: float, unit: str | None = None) -> str:
    """A number for reading: two decimals, or four digits of a small one."""
    digits = f"{value:.4g}" if value < 100 else f"{value:,.2f}".rstrip("0").rstrip(".")
    return f"{digits} {unit}" if unit else digits
