"""From a catalogue to `Words`. A plant may have edited it, so nothing in it is trusted."""

import gettext
import os
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TypeAlias

import polib

from ergobalance.base.errors import InputError, listing, quoted, refuse
from ergobalance.base.finding import Finding
from ergobalance.report.language import files
from ergobalance.report.language.words import PLACEHOLDER, Words

_TAG = re.compile(r"[A-Za-z]{2,3}([_-][A-Za-z0-9]{2,8})*")
_PLURAL_FORMS = re.compile(r"nplurals\s*=\s*([1-9])\s*;\s*plural\s*=([^;]+);?")
_ENGLISH_FORMS = "nplurals=2; plural=(n != 1);"
_TRIED_COUNTS = range(200)

Entry: TypeAlias = polib.POEntry | polib.MOEntry


def words_of(language: str | os.PathLike[str]) -> Words:
    """Returns the words of a language's code, or of the catalogue at a path."""
    path = files.path_of(language)
    if path == files.TEMPLATE:
        return Words()
    catalogue = files.parsed(path)
    header = catalogue.metadata
    forms, plural_form = _plural_rule(path, header.get("Plural-Forms") or _ENGLISH_FORMS)
    entries: list[Entry] = [each for each in catalogue if not (each.obsolete or each.msgctxt)]
    given = {entry.msgid: _texts(entry) for entry in entries if "fuzzy" not in entry.flags}
    copies = Counter(entry.msgid for entry in entries)
    translations, missing, faults = {}, [], []
    for wanted in files.parsed(files.TEMPLATE):
        texts, place = given.get(wanted.msgid, []), f"{path}, at {wanted.msgid!r}"
        if copies[wanted.msgid] > 1:
            faults.append(f"{place}: the file has this entry more than once. Keep one.")
        elif texts and all(text.strip() for text in texts):
            faults += (f"{place}: {fault}" for fault in _faults(wanted, texts, forms))
            translations[wanted.msgid] = texts
        else:
            missing.append(wanted.msgid)
    refuse(faults)
    label = _choice(path, header, "X-Unreviewed-Model-Translation", ("no", "yes"))
    return Words(
        tag=_tag(path, header.get("Language", "")),
        translations=translations,
        plural_form=plural_form,
        decimal_mark=_choice(path, header, "X-Decimal-Mark", (".", ",")),
        is_unreviewed=label == "yes",
        warnings=list(_warnings(path, header, missing)),
    )


def _texts(entry: Entry) -> list[str]:
    return [text for _, text in sorted(entry.msgstr_plural.items())] or [entry.msgstr]


def _faults(wanted: Entry, texts: Sequence[str], forms: int) -> Iterator[str]:
    if wanted.msgid_plural and len(texts) != forms:
        yield (
            f"the header's Plural-Forms has nplurals={forms}, so give msgstr[0] to "
            f"msgstr[{forms - 1}], or correct the header."
        )
    elif not wanted.msgid_plural and len(texts) > 1:
        yield "it has no plural. Give one msgstr."
    known = set(PLACEHOLDER.findall(wanted.msgid_plural or wanted.msgid))
    allowed = listing([f"{{{name}}}" for name in sorted(known)]) or "none"
    for form, text in enumerate(texts):
        used = set(PLACEHOLDER.findall(text))
        if used - known or set("{}") & set(PLACEHOLDER.sub("", text)):
            yield (
                f"{text!r} has braces that are no placeholder. Copy each placeholder exactly, "
                f"and do not translate it. This text has {allowed}."
            )
        # A singular may spell its number out.
        elif lacking := known - used - ({"count"} if form < len(texts) - 1 else set()):
            yield f"{text!r} lacks {{{min(lacking)}}}. Put that where its value belongs."


def _plural_rule(path: Path, rule: str) -> tuple[int, Callable[[int], int]]:
    """Returns the number of plural forms, and the function that picks one for a count."""
    fault = InputError(
        f"{path}: the header's Plural-Forms, {rule!r}, is no rule that picks one of its forms. "
        f"That of English is {_ENGLISH_FORMS}"
    )
    if not (found := _PLURAL_FORMS.fullmatch(rule.strip())):
        raise fault
    forms = int(found[1])
    try:
        # It takes only the arithmetic of C on `n`, and of a bounded size.
        formula = gettext.c2py(found[2])
    except (ValueError, SyntaxError):
        raise fault from None

    def plural_form(count: int) -> int:
        try:
            return range(forms).index(formula(count))
        except (ArithmeticError, ValueError):
            raise fault from None

    for count in _TRIED_COUNTS:
        plural_form(count)
    return forms, plural_form


def _tag(path: Path, language: str) -> str:
    code = language.partition("@")[0]
    if code and not _TAG.fullmatch(code):
        raise InputError(
            f"{path}: the header's Language, {language!r}, is no code. Give one like cs or pt_BR."
        )
    return code.replace("_", "-") or "und"


def _choice(path: Path, header: Mapping[str, str], name: str, choices: tuple[str, str]) -> str:
    """The first choice is the default."""
    value = header.get(name, choices[0]).lower()
    if value not in choices:
        raise InputError(
            f"{path}: the header's {name} is {value!r}. Give {choices[0]!r} or {choices[1]!r}."
        )
    return value


def _warnings(path: Path, header: Mapping[str, str], missing: Sequence[str]) -> Iterator[Finding]:
    if missing:
        yield Finding(
            "catalogue_incomplete",
            "In {path}, {count} {count:text is|texts are} missing, empty or marked fuzzy, and "
            "{count:stays|stay} in English: {texts!r:3}. For a catalogue with every entry, type "
            "--language {argument} --save-catalogue new.po",
            path=path,
            count=len(missing),
            texts=missing,
            argument=quoted(str(path)),
        )
    if not header.get("Language"):
        yield Finding(
            "catalogue_without_language",
            "The header of {path} has no Language, so a browser may choose the wrong font. Give "
            "its code there, as in Language: cs",
            path=path,
        )
