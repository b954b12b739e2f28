"""The words in `synonyms.toml` and in the fields, and the spelling in which they are looked up."""

import re
import tomllib
import unicodedata
from collections.abc import Collection
from functools import cache, lru_cache
from pathlib import Path

from ergobalance.ergonomics.indices.exposures import COLUMNS
from ergobalance.ergonomics.scores import SCORES
from ergobalance.model.kept_columns import FLAGGED_COLUMNS
from ergobalance.model.task import LATER_RULE_COLUMNS, RULE_COLUMNS

_SOURCE = Path(__file__).with_name("synonyms.toml").read_text(encoding="utf-8")
_TABLE = tomllib.loads(_SOURCE)
_TABLE["roles"] |= {role: {"names": each.headers} for role, each in (SCORES | RULE_COLUMNS).items()}
_TABLE["roles"] |= {role: {} for role in (*LATER_RULE_COLUMNS, *COLUMNS) if role not in SCORES}
_TABLE["concerns"] |= {role: each.headers for role, each in LATER_RULE_COLUMNS.items()}
_TABLE["flagged"] = {role: each.headers for role, each in FLAGGED_COLUMNS.items()} | _TABLE[
    "flagged"
]
_ACCENTS = re.compile("[\u0300-\u036f]")
_EAST_ASIAN = "[\u3040-\u9fff\uac00-\ud7a3]+"
_LETTERS = str.maketrans(
    {"ı": "i", "#": " no ", "№": " no ", "°": "o", "χ": "chi", "'": "", "’": ""}
)


def _bare(text: str) -> str:
    """Without accents. Korean and Japanese letters come apart and are put together again."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", _ACCENTS.sub("", unicodedata.normalize("NFKD", text)))


def _listed(name: str) -> frozenset[str]:
    return frozenset(_TABLE[name].split())


def _by_word(name: str) -> dict[str, str]:
    return {word: key for key, words in _TABLE[name].items() for word in words.split()}


def _roles(kind: str, edge_ends: bool = False) -> dict[str, str]:
    return {
        word: role
        for role, entry in _TABLE["roles"].items()
        if (role in ("from", "to")) == edge_ends
        for word in entry.get(kind, "").split()
    }


TASK_NOUNS = _listed("task_nouns")
ID_NOUNS = _listed("id_nouns")
FILLERS = _listed("fillers")
NONE_WORDS = _listed("none")
CONJUNCTIONS = _listed("conjunctions")
RANGE_WORDS = _listed("range_words")
TOTALS = _listed("totals")
SETTING_WORDS = _listed("settings")
FIGURE_WORDS = _listed("figures")
SUMMARY_WORDS = _listed("summary_words")
SUM_WORDS = TOTALS - _listed("not_sums")
TIME_PARTS = _listed("time_parts")
TIME_STAGES = _listed("time_stages")
FREQUENCY_WORDS = _listed("frequency_words")
RESULT_WORDS = _listed("result_words")
UNIT_WORDS = _listed("unit_words")
NOTE_WORDS = _listed("note_words")
LINK_WORDS = _listed("link_words")
PLAN_WORDS = _listed("plan_words")
PRODUCT_WORDS = _listed("product_words")
PERSON_NOUNS = _listed("person_nouns")
SPARE_WORDS = _listed("spare_words")
LIMIT_WORDS = _listed("limit_words")
SKILL_WORDS = _listed("skill_words")
GROUP_WORDS = _listed("group_words")
ABOUT_A_TASK = _listed("about_a_task")
CANNOT_WORDS = _listed("cannot_words")
GRADE_WORDS = _listed("grade_words")
UNRELATED = _listed("unrelated")
ROLE_OF_NAME = _roles("names")
ROLE_OF_HINT = _roles("hints")
END_OF_NAME = _roles("names", edge_ends=True)
ROLES = tuple(role for role in _TABLE["roles"] if role not in ("ocra", "from", "to"))
FACTOR_OF_NAME = _by_word("factors")
FLAGGED_ROLE_OF_NAME = _by_word("flagged")
FLAGGED_FILLERS = _listed("flagged_fillers")
PERSON_ROLE_OF_NAME = _by_word("people")
MARK_OF_WORD = _by_word("marks")
SIDE_OF_WORD = _by_word("sides")
CONCERN_OF_WORD = _by_word("concerns")
IMPLIED_UNITS: dict[str, str] = _TABLE["implied_units"]


def words_of(text: str) -> list[str]:
    """Returns a text such as `İşlem Süresi` or `durationSec` as plain lower-case words."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|ID)", " ", text).casefold().translate(_LETTERS)
    text = _bare(text)
    if text and max(text) >= "\u3040":
        text = _east_asian_words().sub(r" \g<0> ", text)
    return re.findall(r"[^\W_]+", text)


@cache
def _east_asian_words() -> re.Pattern[str]:
    """These languages put no space between words, so the longest known word is taken."""
    words = set(re.findall(_EAST_ASIAN, " ".join([_SOURCE, *FLAGGED_ROLE_OF_NAME, *ROLE_OF_NAME])))
    return re.compile("|".join(sorted(words, key=lambda word: (-len(word), word))))


def singular(word: str) -> str:
    """Returns a word without the s of an English plural."""
    return word[:-1] if len(word) > 3 and word.endswith("s") else word


def has_word(text: str, among: Collection[str]) -> bool:
    """Tells whether a text has one of these words, in the singular or the plural."""
    return any(word in among or singular(word) in among for word in words_of(text[:120]))


@lru_cache(maxsize=4096)
def key_of(text: str) -> str:
    """Returns the spelling in which a whole header is looked up."""
    return "".join(words_of(text))


def known_words(text: str) -> int:
    """Returns how many words are in the vocabulary, which tells code pages apart."""
    return sum(word in ROLE_OF_NAME or word in TASK_NOUNS for word in words_of(text))
