"""Finds and parses gettext catalogues, and writes one for a plant to edit."""

import codecs
import os
import re
import struct
from contextlib import suppress
from pathlib import Path
from typing import TypeAlias

import polib

from ergobalance.base.errors import InputError
from ergobalance.report.language import LANGUAGES

FOLDER = Path(__file__).with_name("catalogues")
TEMPLATE = FOLDER / "template.pot"
_SUFFIXES = (".po", ".pot", ".mo")
# polib takes a line that lacks its closing quote, and drops the last letter in its place.
_PO_LINE = re.compile(r'(#.*|(msg(ctxt|id|id_plural|str|str\[\d\])\s+)?"([^"\\]|\\.)*")?')

Catalogue: TypeAlias = polib.POFile | polib.MOFile


def path_of(language: str | os.PathLike[str]) -> Path:
    """Returns the file for a language's code or a catalogue's path. English has the template."""
    if isinstance(language, str) and (code := language.strip().lower()) in LANGUAGES:
        return TEMPLATE if code == "en" else FOLDER / f"{code}.po"
    if isinstance(language, str | os.PathLike) and Path(language).suffix.lower() in _SUFFIXES:
        return Path(language)
    raise InputError(
        f"There is no language {str(language)!r}. Give --language one of {', '.join(LANGUAGES)}, "
        "or the path of a .po or .mo file. --save-catalogue FILE.po writes one to fill in."
    )


def parsed(path: Path) -> Catalogue:
    """Returns the entries and the header of a .po or .mo file."""
    try:
        content = path.read_bytes()
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise InputError(f"The catalogue {path} cannot be read: {cause}. Check its path.") from None
    if path.suffix.lower() != ".mo":
        return _parsed_po(path, _decoded(path, content))
    # Each of its texts ends in a zero. polib would take a file that is cut off in the last one.
    if content.endswith(b"\0"):
        with suppress(OSError, ValueError, LookupError, struct.error):
            return polib.mofile(str(path))
    raise InputError(
        f"{path} is damaged, or is no .mo file. Compile it again, or give the .po file."
    )


def _decoded(path: Path, content: bytes) -> str:
    """An editor may have changed the encoding, and left the header as it was."""
    encodings = ["utf-8-sig", polib.detect_encoding(str(path))]
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    for encoding in encodings:
        try:
            return content.decode(encoding)
        except (UnicodeError, LookupError):
            continue
    raise InputError(f"{path} is not in the encoding that its header names. Save it as UTF-8.")


def _parsed_po(path: Path, text: str) -> polib.POFile:
    for number, line in enumerate(text.splitlines(), start=1):
        if not _PO_LINE.fullmatch(line.strip()):
            raise InputError(
                f'{path}, line {number}: write it as msgstr "the text", with a straight quote at '
                'each end, and \\" for a quote inside.'
            )
    try:
        return polib.pofile(f"{text}\n", encoding="utf-8")
    except (OSError, ValueError) as error:
        line = "".join(re.findall(r"line \d+", str(error))[:1]) or "an entry"
        raise InputError(
            f"{path}, {line}: this is out of place. Each msgid needs one msgstr after it."
        ) from None


def up_to_date(catalogue: Catalogue, template: Catalogue) -> polib.POFile:
    """Returns a catalogue with the template's entries and hints, and its own translations."""
    merged = polib.POFile(wrapwidth=100)
    merged.header = getattr(catalogue, "header", "") or getattr(template, "header", "")
    merged.metadata = catalogue.metadata | {"Content-Type": "text/plain; charset=UTF-8"}
    own = {entry.msgid: entry for entry in catalogue if not (entry.obsolete or entry.msgctxt)}
    forms = re.findall(r"nplurals\s*=\s*(\d)\b", catalogue.metadata.get("Plural-Forms", ""))
    for wanted in template:
        entry = polib.POEntry(
            msgid=wanted.msgid,
            msgid_plural=wanted.msgid_plural,
            comment=wanted.comment,
            flags=list(wanted.flags),
        )
        if wanted.msgid_plural:
            entry.msgstr_plural = dict.fromkeys(range(int(forms[0]) if forms else 2), "")
        if old := own.pop(wanted.msgid, None):
            entry.msgstr, entry.tcomment = old.msgstr, old.tcomment
            entry.msgstr_plural = old.msgstr_plural or entry.msgstr_plural
            entry.flags += ["fuzzy"] if "fuzzy" in old.flags else []
        merged.append(entry)
    # A translator can reuse these for a sentence that was reworded.
    for old in own.values():
        texts = {"msgstr": old.msgstr, "msgstr_plural": old.msgstr_plural}
        merged.append(
            polib.POEntry(msgid=old.msgid, msgid_plural=old.msgid_plural, obsolete=True, **texts)
        )
    return merged
