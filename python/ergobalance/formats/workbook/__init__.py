"""Workbooks, and what other programs export under a workbook's name. The content tells which.

Every file passes through here, so each reader is imported only when it is needed.
"""

import re
from pathlib import Path

from ergobalance.base.errors import InputError
from ergobalance.base.finding import Finding
from ergobalance.formats.sheet import OLE, ZIP, Sheet
from ergobalance.formats.workbook.refusals import SAVE_AGAIN, Unreadable, not_a_workbook

_BARE_XLS = b"\t\0\4\0", b"\t\2\6\0", b"\t\4\6\0", b"\t\x08"
_OTHER_FILES = {
    b"%PDF-": "a PDF document",
    b"{\\rtf": "a text document (RTF)",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}
_OWN_PAGE = b'<meta name="generator" content="ergobalance">'
# A benchmark file starts with <number of tasks>, and a cell of a text file may hold tags.
_MARKUP = (
    rb"(?i)<(\?xml|!doctype|(\w+:)?workbook\b|(html|head|body|meta|script|div|h1)\b)"
    rb"|[^,;\t{\[<]*+(?=<)(?s:.*?)<table[\s>]"
    rb"|([\w-]+:.*\n([ \t].*\n)*){0,20}?content-type:\s*multipart/related"
)


def workbook_sheets(
    content: bytes, path: Path, encoding: str | None, warnings: list[Finding]
) -> list[Sheet] | None:
    """Returns the sheets of a workbook or a web page, or `None` for a file of plain text."""
    try:
        if content.startswith(ZIP):
            from ergobalance.formats.workbook.archive import archive_sheets

            return archive_sheets(content)
        if content.startswith(OLE):
            from ergobalance.formats.workbook.xls import xls_sheets

            return xls_sheets(content)
        if _OWN_PAGE in content[:500]:
            raise Unreadable("is a report, which holds no task table. Give its .xlsx or .json.")
        if _is_markup(content):
            from ergobalance.formats.workbook.markup import markup_sheets

            return markup_sheets(content, path, encoding, warnings)
        if content.startswith(_BARE_XLS):
            raise Unreadable(f"is in a very old Excel format. {SAVE_AGAIN}")
        for start, kind in _OTHER_FILES.items():
            if content.startswith(start):
                raise Unreadable(not_a_workbook(kind))
    except InputError:
        raise
    except Unreadable as error:
        raise InputError(f"{path} {error}") from None
    except Exception as error:  # Each decompressor and parser has errors of its own.
        raise InputError(
            f"{path} cannot be read as a workbook: it is damaged ({error!s:.200}). {SAVE_AGAIN}"
        ) from error
    return None


def _is_markup(content: bytes) -> bool:
    # Without its zeros and its mark, UTF-16 is as good as ASCII here.
    start = content[:200_000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe").lstrip()
    return bool(re.match(_MARKUP, start))
