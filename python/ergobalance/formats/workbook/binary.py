"""What xls and xlsb files store in the same way."""

from ergobalance.formats.workbook.grid import Runs

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


def error_text(code: int) -> str:
    """Returns the error value that Excel shows for a stored code, such as `#REF!`."""
    return _ERRORS.get(code, "#N/A")


def runs_of(text: str, changes: list[tuple[int, bool]]) -> Runs:
    """Returns a text cut where its font changes. The positions count UTF-16 units."""
    units = text.encode("utf-16-le", "replace")
    ends = [start for start, _ in changes[1:]] + [len(units)]
    return [
        (units[2 * start : 2 * end].decode("utf-16-le", "replace"), is_struck)
        for (start, is_struck), end in zip(changes, ends, strict=True)
    ]
