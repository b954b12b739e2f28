"""The words in `synonyms.toml`, and the plain spelling in which they are looked up."""

import re
import tomllib
import unicodedata
from pathlib import Path

_TABLE = tomllib.loads(Path(__file__).with_name("synonyms.toml").read_text(encoding="utf-8"))
_LETTERS = str.maketrans(
    {"ı": "i", "#": " no ", "№": " no ", "°": "o", "χ": "chi", "'": "", "’": ""}
)


def _listed(name: str) -> frozenset[str]:
    return frozenset(_TABLE[name].split())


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
NO_WORDS = _listed("no_words")
CONJUNCTIONS = _listed("conjunctions")
RANGE_WORDS = _listed("range_words")
TOTALS = _listed("totals")
PLAN_WORDS = _listed("plan_words")
PRODUCT_WORDS = _listed("product_words")
UNRELATED = _listed("unrelated")
ROLE_OF_NAME = _roles("names")
ROLE_OF_HINT = _roles("hints")
END_OF_NAME = _roles("names", edge_ends=True)
ROLES = tuple(role for role in _TABLE["roles"] if role not in ("ocra", "from", "to"))
FACTOR_OF_NAME = {word: name for name, words in _TABLE["factors"].items() for word in words.split()}
IMPLIED_UNITS: dict[str, str] = _TABLE["implied_units"]


def words_of(text: str) -> list[str]:
    """`İşlem Süresi`, `durationSec` and `TASK_ID` as plain lower-case words."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|ID)", " ", text).casefold().translate(_LETTERS)
    bare = (each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    return re.findall(r"[^\W_]+", "".join(bare))


def key_of(text: str) -> str:
    return "".join(words_of(text))


def known_words(text: str) -> int:
    """How many words are in the vocabulary, which tells a code page from its rivals."""
    return sum(word in ROLE_OF_NAME or word in TASK_NOUNS for word in words_of(text))
