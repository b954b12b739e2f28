"""Why a file cannot be read, and what to do about it."""

from ergobalance.formats.sheet import MOST_CELLS

SAVE_AGAIN = "Open it in a spreadsheet program and save it as xlsx."
PASSWORD = (
    "is locked with a password. Open it, remove the password, and save it as xlsx. In Excel: "
    "File > Info > Protect Workbook > Encrypt with Password, then empty the box. In LibreOffice: "
    'File > Save As, with "Save with password" off.'
)
COPY_THE_TABLE = "Copy only the table into a new workbook and save that as xlsx."
TOO_LARGE = (
    f"cannot be read as a workbook: it is over the limit of {MOST_CELLS:,} cells. {COPY_THE_TABLE}"
)


class Unreadable(Exception):
    """Holds the words that follow the file's name in a message."""


def not_a_workbook(kind: str) -> str:
    """Returns the words that refuse another kind of file, to follow that file's name."""
    return (
        f"is {kind}, not a workbook. Put the task table into a spreadsheet program and save it "
        "as xlsx."
    )
