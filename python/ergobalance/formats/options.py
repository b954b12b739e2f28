"""What settles the things that a file leaves open."""

from collections.abc import Mapping
from typing import TypedDict

from ergobalance.ergonomics.bands import Bands
from ergobalance.units import DecimalMark


class ReadOptions(TypedDict, total=False):
    columns: Mapping[str, str] | None
    """Role to header, as in `{"time": "SAM"}`. An empty header leaves the role out."""
    sheet: str | None
    """The worksheet that holds the tasks."""
    precedence: object
    """An edge list: a second file, the name of a worksheet, or records."""
    bands: Bands | None
    """How assessment scores become categories."""
    encoding: str | None
    """The encoding of a text file that is not Unicode."""
    decimal: DecimalMark | None
    """The decimal mark, for numbers such as `1.234` that could be read either way."""
