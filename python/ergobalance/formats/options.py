"""What settles the things that a file leaves open."""

from collections.abc import Iterator, Mapping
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
    station_table: object
    """Today's stations: a second file, the name of a worksheet, or records."""
    bands: Bands | None
    """How assessment scores become categories."""
    encoding: str | None
    """The encoding of a text file that is not Unicode."""
    decimal: DecimalMark | None
    """The decimal mark, for numbers such as `1.234` that could be read either way."""


def option_faults(options: ReadOptions) -> Iterator[str]:
    known = ReadOptions.__optional_keys__
    for name in options.keys() - known:
        yield f"{name} is not an option. The options are {', '.join(sorted(known))}."
    if options.get("decimal") not in (None, ".", ","):
        yield "The decimal mark (--decimal) must be . or ,"
    if not isinstance(options.get("bands"), Bands | None):
        yield "Give bands as in Bands(rula=(3, 5, 6))."
    if not isinstance(options.get("columns"), Mapping | None):
        yield 'Give columns as in {"time": "SAM"}.'
