"""What one header means."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import lru_cache

from ergobalance.base.units import AREA, TIME
from ergobalance.ergonomics.indices.exposures import COLUMNS
from ergobalance.ergonomics.indices.headers import (
    exposure_in,
    is_loosely_spelt,
    role_and_rest,
    unit_in,
)
from ergobalance.ergonomics.indices.products import Products
from ergobalance.formats.sheet import Cell, column_letter, text_of
from ergobalance.formats.table import vocabulary as known
from ergobalance.formats.table.vocabulary import key_of, singular, words_of
from ergobalance.model.task import LATER_RULE_COLUMNS

HEADER_SEARCH_ROWS = 100
WHOLE_HEADER = 20
"""What a row gains in likeness for having both an id and a time."""
QUALIFIED_ROLES = ("time", "category", "risk")
_DIMENSIONS = {"time": TIME, "area": AREA}
DIMENSION_OF_ROLE = _DIMENSIONS | {
    role: column.kind.dimension
    for role, (_, column) in COLUMNS.items()
    if column.kind.dimension and len(column.kind.dimension.sizes) > 1
}
"""The roles whose numbers may come in several units."""
NOT_USED = " (not used)"
"""Ends the header of a column that a saved table keeps, but that must not be read."""
_BRACKETS = re.compile(r"[(\[{【]([^()\[\]{}【】]*)[)\]}】]")
_SPREAD = re.compile(r"(?i)deviation|variance|sigma|st(an)?d(ard)?[ ._]*dev|stdev")
_HUNDREDTHS = re.compile(r"(?i)(?<![\d.,])(1/100|0[.,]01) ?min\w*|\bmin ?/ ?100\b")
_VERB = "(comes?|done|starts?|performed|be|goes|go)"
# In these a small word turns the direction round.
_LINK_PHRASES = (
    (
        "predecessors",
        rf"successor (of|to)$|(that|which) (must )?precede|(?<!that )must follow .|{_VERB} after",
    ),
    ("successors", rf"predecessor (of|to)$|(that|which) (must )?follow|{_VERB} before|prior to$"),
)
_LONGEST_HEADER = 120


class Certainty(IntEnum):
    """How sure a column's role is: named by the user, documented, a synonym, or only hinted at."""

    CHOSEN = 0
    EXACT = 1
    SYNONYM = 2
    HINT = 3


@dataclass(frozen=True)
class Meaning:
    """The role of a column, such as `time`, with what else its header says."""

    role: str
    certainty: Certainty
    qualifier: str | None = None
    """The product of a time, the factor of a category or a risk, or the suffix of an exposure."""
    unit: str | None = None
    product: str | None = None
    """The product whose own exposure it is."""

    @property
    def label(self) -> str:
        """Returns the role with its qualifier, as `--column` takes it."""
        return "_".join(filter(None, (self.role, self.qualifier, self.product)))


@lru_cache(maxsize=4096)
def meaning_of(header: str, products: Products = ()) -> Meaning | None:
    """Returns the role that a header gives its column in a table with these products, if any."""
    if len(header) > _LONGEST_HEADER or header.endswith(NOT_USED):
        return None
    if products and (exposure := exposure_in(header, products)):
        return Meaning(exposure.role, Certainty.EXACT, *exposure[1:])
    if _SPREAD.search(header) and not exposure_in(header):  # A wrist has a deviation too.
        return None
    if exact := _exact(header):
        return exact
    words, bracketed = _words(header)
    if "".join(words) in known.UNRELATED:
        return None
    for role, phrase in _LINK_PHRASES:
        if re.search(phrase, " ".join(words)):
            return Meaning(role, Certainty.HINT)
    # A trailing unit is not part of the name, as in "durationSec" or "Zeit in s".
    meaning = None
    for role, dimension in _DIMENSIONS.items():
        if words and dimension.unit(words[-1]):
            shorter = _from_words(words[:-1], bracketed)
            if shorter and shorter.role == role:
                meaning = shorter
            elif role == "time" and len(words[-1]) > 2 and not _without_fillers(words[:-1]):
                meaning = Meaning("time", Certainty.HINT)
    meaning = meaning or _from_words(words, bracketed) or _from_plurals(words, bracketed)
    return meaning and replace(meaning, unit=unit_of(header, meaning.role))


def _words(header: str) -> tuple[list[str], list[str]]:
    """Returns a header's words outside brackets, and those inside."""
    header = unicodedata.normalize("NFKC", header)
    bracketed = [word for inside in _BRACKETS.findall(header) for word in words_of(inside)]
    return words_of(_BRACKETS.sub(" ", header)), bracketed


def _from_plurals(words: list[str], bracketed: list[str]) -> Meaning | None:
    meaning = _from_words(list(map(singular, words)), bracketed)
    if meaning is None or meaning.role in ("task", "name", "time", "predecessors", "successors"):
        return meaning
    # "Stations" may be a count, so the user is told how it was read.
    return replace(meaning, certainty=Certainty.HINT)


def concern_of(header: str, products: Products = ()) -> str | None:
    """Returns what an unread column seems to hold, where ignoring that can harm the line."""
    if header.endswith(NOT_USED):
        return None
    if exposure_in(header[:_LONGEST_HEADER], products):
        return "exposure" if is_loosely_spelt(header, products) else "left_out"
    if products and role_and_rest(header) and not meaning_of(header):
        return "unknown_product"
    words = words_of(header[:_LONGEST_HEADER])
    for word in [*words, *map(singular, words), "".join(words)]:
        if word in known.CONCERN_OF_WORD:
            return "reba_unused" if word == "reba" else known.CONCERN_OF_WORD[word]
    return None


def end_of(header: str) -> str | None:
    """Returns whether a column of an edge list holds the `from` or `to` end, or a `task`."""
    words = [word for word in words_of(header[:_LONGEST_HEADER]) if word not in known.TASK_NOUNS]
    if end := known.END_OF_NAME.get("".join(word for word in words if word not in known.ID_NOUNS)):
        return end
    ends = {"predecessors": "from", "successors": "to", "task": "task"}
    if meaning := meaning_of(header):
        return ends.get(meaning.role)
    # One telling word among a few, as in "From node".
    named_ends = {
        known.END_OF_NAME.get(word) or ends.get(known.ROLE_OF_NAME.get(word, ""))
        for word in words
        if len(word) > 1 and word not in known.FILLERS and len(words) <= 3
    } - {None, "task"}
    return named_ends.pop() if len(named_ends) == 1 else None


def unit_of(header: str, role: str) -> str | None:
    """Returns the unit that a header states, in brackets or as its last word."""
    if role not in _DIMENSIONS:
        return unit_in(header, role) if role in COLUMNS else None
    words, bracketed = _words(_HUNDREDTHS.sub("cmin", header))
    if bracketed[-2:] == ["mm", "ss"]:
        return None
    # "in" is a unit only where no other follows it.
    candidates = sorted([*bracketed, *words[-1:]], key="in".__eq__)
    unit = next(filter(None, map(_DIMENSIONS[role].unit, candidates)), None)
    if role == "time" and not unit:
        return next(filter(None, map(known.IMPLIED_UNITS.get, words)), None)
    return unit


def _exact(header: str) -> Meaning | None:
    """Returns the meaning of a documented name: a role, perhaps with a product, factor or unit."""
    if header.lower() in known.ROLES:
        return Meaning(header.lower(), Certainty.EXACT)
    if (joined := "_".join(header.lower().split())) in LATER_RULE_COLUMNS:
        return Meaning(joined, Certainty.EXACT)
    if exposure := exposure_in(header):
        return Meaning(exposure.role, Certainty.EXACT, *exposure[1:])
    role, _, suffix = header.partition("_")
    role, (qualifier, _, last) = role.lower(), suffix.rpartition("_")
    unit = _DIMENSIONS[role].unit(last) if role in _DIMENSIONS else None
    qualifier = qualifier if unit else suffix
    if key_of(header) in known.ROLE_OF_NAME or key_of(header) in known.UNRELATED:
        return None
    if qualifier and role in QUALIFIED_ROLES and not _BRACKETS.search(qualifier):
        is_filler = role == "time" and qualifier.lower() in known.FILLERS and len(qualifier) > 2
        name = qualifier if role == "time" else qualifier.lower()
        return Meaning(role, Certainty.EXACT, None if is_filler else name, unit)
    return Meaning(role, Certainty.EXACT, unit=unit) if unit and not qualifier else None


def _from_words(words: list[str], bracketed: list[str]) -> Meaning | None:
    core = _without_fillers(words)
    for kept in (words, core, [word for word in core if word not in known.ID_NOUNS]):
        for roles, certainty in (
            (known.ROLE_OF_NAME, Certainty.SYNONYM),
            (known.ROLE_OF_HINT, Certainty.HINT),
        ):
            if role := roles.get("".join(kept)):
                if role == "ocra" and bracketed:
                    role = known.ROLE_OF_NAME.get("".join([role, *bracketed]), role)
                return Meaning(role, certainty, _bracketed_qualifier(role, bracketed))
    if words and set(core) <= known.ID_NOUNS and not set(words) <= known.FILLERS - known.ID_NOUNS:
        nouns = bool(known.TASK_NOUNS.intersection(words))
        return Meaning("task", Certainty.SYNONYM if nouns else Certainty.HINT)
    if factor := known.FACTOR_OF_NAME.get("".join(core)):
        return Meaning("category", Certainty.HINT, factor)
    return _qualified(words, core)


def _bracketed_qualifier(role: str, bracketed: list[str]) -> str | None:
    """Returns the factor in "Category (posture)", or the product in "Time (model A)"."""
    if role in ("category", "risk"):
        return known.FACTOR_OF_NAME.get("".join(bracketed))
    if role == "time" and not any(map(TIME.unit, bracketed)) and "ss" not in bracketed:
        return " ".join(bracketed) or None
    return None


def _qualified(words: list[str], core: list[str]) -> Meaning | None:
    """Returns the meaning of a role's name beside other words, as in "Time A" or "Posture risk"."""
    numbered = known.ROLE_OF_NAME.get("".join(core).rstrip("0123456789"))
    if numbered in ("predecessors", "successors"):
        return Meaning(numbered, Certainty.SYNONYM, "".join(core))
    # A product may be called D or L, so the single letters among the fillers stay.
    core = [word for word in words if word in core or len(word) == 1]
    for size in (2, 1):
        for name, rest, leads in (
            (core[:size], core[size:], True),
            (core[-size:], core[:-size], False),
        ):
            role = known.ROLE_OF_NAME.get("".join(name))
            if role == "time" and rest:
                return Meaning(role, Certainty.HINT, " ".join(rest) if leads else None)
            if role in QUALIFIED_ROLES and rest:
                factor = known.FACTOR_OF_NAME.get("".join(rest), "_".join(rest))
                return Meaning(role, Certainty.HINT, factor)
    return None


def _without_fillers(words: Sequence[str]) -> list[str]:
    return [word for word in words if word not in known.FILLERS and word not in known.TASK_NOUNS]


def header_likeness(row: Sequence[Cell], chosen: Mapping[str, str]) -> int:
    """Returns how much a row looks like a header: its roles, and most for an id and a time."""
    headers = [text_of(cell) for cell in row[:500] if isinstance(cell, str) and cell]
    roles = {meaning.role for meaning in map(meaning_of, headers) if meaning}
    roles.update(known.END_OF_NAME.get(header.lower(), "") for header in headers if len(header) > 1)
    roles.update(role.partition("_")[0] for role in chosen_in(headers, chosen))
    roles.discard("")
    is_whole = "time" in roles and not roles.isdisjoint(("task", "name"))
    return len(roles) + WHOLE_HEADER if is_whole else len(roles)


def name_for_flag(headers: Sequence[str], index: int) -> str:
    """Returns what `--column` takes for a column: its header, if that is unique, or its letter."""
    header = headers[index]
    return header if header and headers.count(header) == 1 else column_letter(index)


def chosen_in(headers: Sequence[str], chosen: Mapping[str, str]) -> list[str]:
    """Returns the roles whose `--column` names one of these headers.

    A lone letter is no evidence.
    """
    named = {role: key_of(name) for role, name in chosen.items() if not re.match("[A-Z]?$", name)}
    if not named:
        return []
    keys = {key_of(text) for header in headers for text in (header, header.split("(")[0])}
    return [role for role, key in named.items() if key and key in keys]
