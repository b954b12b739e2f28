"""Charts, as matplotlib figures."""

from importlib import import_module
from typing import Any


def chart_named(name: str) -> Any:
    """Returns the function that draws a `Layout.chart`, from the file of the same name."""
    return getattr(import_module(f"{__name__}.{name}"), name)
