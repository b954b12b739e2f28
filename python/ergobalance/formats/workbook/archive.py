"""Workbooks that are zip archives: xlsx, xlsm, xlsb and ods."""

import io
import posixpath
import re
import zipfile
from collections.abc import Mapping

from ergobalance.formats.sheet import MOST_BYTES, MOST_CELLS, Sheet
from ergobalance.formats.workbook.process import marked_sheets, started
from ergobalance.formats.workbook.refusals import PASSWORD, Unreadable, not_a_workbook
from ergobalance.formats.workbook.xlsx import xlsx_marks
from ergobalance.formats.workbook.xml_tree import parse

_ODS_MARKS = (
    rb"-spanned=",
    rb":visibility=",
    rb":formula=",
    rb"(?:<number:number\b[^<>]*/>|</number:number>)\s*<number:text>\s*[^\s<%]",
    rb'type="error',
    rb"time-value=.(?!PT00H\d\dM\d\dS|00:00:00)",
    rb"line-through-(?:style|type)=.(?!none)",
    rb"row-height=.0[.0]*[a-z]",
    rb"column-width=.0[.0]*[a-z]",
)
_OTHER_FOLDERS = {
    "word/": "a Word document",
    "ppt/": "a PowerPoint presentation",
    "index/document.iwa": "an Apple Numbers or Pages document",
}


def archive_sheets(content: bytes) -> list[Sheet]:
    """Returns the sheets of a zipped workbook."""
    parts = _unpacked(content)
    lowered = {name.lower().replace("\\", "/"): part for name, part in parts.items()}
    if "content.xml" in parts:
        return _ods_sheets(parts)
    main = _main_part(lowered)
    with started("stored_values", _repacked(parts), MOST_CELLS) as values:
        if main.endswith(".bin"):
            from ergobalance.formats.workbook.xlsb import xlsb_marks

            marks = xlsb_marks(lowered[main], _related(lowered, main))
        else:
            marks = xlsx_marks(lowered[main], _related(lowered, main))
        return marked_sheets(values(), marks)


def _ods_sheets(parts: Mapping[str, bytes]) -> list[Sheet]:
    """Returns the sheets, by calamine if the file is plain: it is several times as quick."""
    content, styles = parts["content.xml"], parts.get("styles.xml") or b"<none/>"
    is_marked = any(re.search(mark, xml) for mark in _ODS_MARKS for xml in (content, styles))
    if is_marked or b"<office:spreadsheet" not in content:
        from ergobalance.formats.workbook.ods import ods_sheets

        return ods_sheets(parse(content), parse(styles))
    with started("stored_values", _repacked(parts), MOST_CELLS) as values:
        return marked_sheets(values(), {})


def _unpacked(content: bytes) -> dict[str, bytes]:
    parts = {}
    with zipfile.ZipFile(io.BytesIO(content)) as packed:
        # zipfile never unpacks more than an entry declares.
        if sum(entry.file_size for entry in packed.infolist()) > MOST_BYTES:
            raise Unreadable(f"unpacks to over the limit of {MOST_BYTES // 10**6} MB.")
        for entry in packed.infolist():
            if entry.flag_bits & 1:
                raise Unreadable("is a zip archive with a password. Unpack it first.")
            with packed.open(entry) as file:
                parts[entry.filename] = file.read(entry.file_size)
    if b"encryption-data" in parts.get("META-INF/manifest.xml", b""):
        raise Unreadable(PASSWORD)
    return parts


def _repacked(parts: Mapping[str, bytes]) -> bytes:
    """Returns the archive uncompressed, with error cells as text, which calamine gives as empty."""
    stored = io.BytesIO()
    with zipfile.ZipFile(stored, "w") as copy:
        for name, part in parts.items():
            if name.endswith(".xml") and re.search(rb"""t=["']e["']""", part):
                part = re.sub(rb"""(<(?:\w+:)?c\s[^<>]*?\bt=)["']e["']""", rb'\1"str"', part)
            copy.writestr(name, part)
    return stored.getvalue()


def _main_part(parts: Mapping[str, bytes]) -> str:
    for start, kind in _OTHER_FOLDERS.items():
        if any(name.startswith(start) for name in parts):
            raise Unreadable(not_a_workbook(kind))
    for name in parts:
        if re.fullmatch(r"(\w+/)?workbook\w*\.(xml|bin)", name) and _links_of(name) in parts:
            return name
    if "[content_types].xml" in parts:
        raise ValueError("its list of sheets is missing")
    raise Unreadable("is a zip archive, not a workbook. Unpack it and give the file inside it.")


def _links_of(name: str) -> str:
    folder, file = posixpath.split(name)
    return posixpath.join(folder, "_rels", f"{file}.rels")


def _related(parts: Mapping[str, bytes], main: str) -> dict[str, bytes]:
    """Returns the worksheets by their ids, and the parts `styles` and `sharedStrings`."""
    folder, suffix = posixpath.dirname(main), posixpath.splitext(main)[1]
    paths = {kind: f"{folder}/{kind}{suffix}" for kind in ("styles", "sharedStrings")}
    for link in parse(parts[_links_of(main)]):
        kind, target = posixpath.basename(link.get("Type", "")), link.get("Target", "")
        path = target if target.startswith("xl/") else posixpath.join(folder, target)
        paths[link.get("Id", "") if kind == "worksheet" else kind] = posixpath.normpath(path)
    return {key: parts.get(path.lower().lstrip("/"), b"") for key, path in paths.items()}
