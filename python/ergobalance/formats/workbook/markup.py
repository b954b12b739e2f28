"""Text with tags: a web page, alone or packed in one file, or a workbook as XML."""

import re
from pathlib import Path

from ergobalance.base.finding import Finding
from ergobalance.formats.sheet import Sheet
from ergobalance.formats.text import decode
from ergobalance.formats.workbook.html_tables import html_sheets
from ergobalance.formats.workbook.ods import ods_sheets
from ergobalance.formats.workbook.refusals import Unreadable, not_a_workbook
from ergobalance.formats.workbook.xml_2003 import xml_2003_sheets
from ergobalance.formats.workbook.xml_tree import parse

# Pages name a character set and use the wider one of Windows, as browsers allow.
_WIDER = {
    "iso-8859-1": "cp1252",
    "us-ascii": "cp1252",
    "iso-8859-9": "cp1254",
    "windows-874": "cp874",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "big5": "cp950",
    "shift_jis": "cp932",
    "x-sjis": "cp932",
    "windows-31j": "cp932",
    "euc-kr": "cp949",
    "ks_c_5601-1987": "cp949",
}
_DECLARED = rb"""(?i)<(?:meta\s[^<>]*charset|\?xml\s[^<>]*encoding)\s*=\s*["']?([\w-]+)"""


def markup_sheets(
    content: bytes, path: Path, encoding: str | None, warnings: list[Finding]
) -> list[Sheet]:
    """Returns the sheets of a web page, a packed web page, or a workbook in XML."""

    def text_of(part: bytes, charset: str | None = None) -> str:
        return decode(part, path, encoding or _declared(part, charset), warnings)

    if re.match(rb"(?is)\s*[\w-]+:.*?multipart/related", content[:5000]):
        import email

        pages = []
        for part in email.message_from_bytes(content.lstrip()).walk():
            kind, data = part.get_content_type(), part.get_payload(decode=True)
            if str(part["Content-Location"]).endswith("/tabstrip.htm"):
                continue  # Excel's row of sheet tabs is a table too.
            if kind in ("text/html", "text/css") and isinstance(data, bytes) and data.strip():
                page = text_of(data, part.get_content_charset())
                pages.append(page if kind == "text/html" else f"<style>{page}</style>")
        return html_sheets("".join(pages))
    text = text_of(content).lstrip()
    root = re.search(r"<(?:\w+:)?(\w+)", text)
    if root and root[1] in ("Workbook", "document"):
        tree = parse(text)
        if root[1] == "Workbook":
            return xml_2003_sheets(tree)
        if tree.find("body") is not None:
            return ods_sheets(tree)
    if text.startswith("<?xml") and not re.search(r"(?i)<(html|tr)[\s>]", text):
        raise Unreadable(not_a_workbook("XML of an unknown kind"))
    return html_sheets(text)


def _declared(content: bytes, charset: str | None) -> str | None:
    """Returns the character set that the file names, if its bytes bear that out."""
    if not charset and (declaration := re.search(_DECLARED, content[:10_000])):
        charset = declaration[1].decode().lower()
    # A file whose declaration can be read as ASCII is not in UTF-16.
    if not charset or charset.startswith(("utf-16", "utf-32")):
        return None
    charset = _WIDER.get(charset, charset)
    try:
        content.decode(charset)
    except (LookupError, ValueError):
        return None
    return charset
