"""Task ids, and the lists of them that people write in a cell."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice

from ergobalance.base.errors import InputError
from ergobalance.formats.sheet import DATES_AND_TIMES, Cell, text_of
from ergobalance.formats.table.vocabulary import CONJUNCTIONS, NONE_WORDS, RANGE_WORDS, key_of

_MOST_ARCS = 1_000_000
_WRAPPING = "[](){}'\"“”‘’«» \t"
_DASH = r"[-–—‐‑−]"
_PLAIN_SEPARATOR = re.compile(r"[,;] ?| ")
_LETTERS = re.compile(r"[^\W\d]+")
_LEADING_ZEROS = re.compile(r"(?<![\d.,])0+(?=\d)")
_SCIENTIFIC = re.compile(r"\b\d(?:[.,]\d{1,18})?[eE]\+\d\d\b")
_TYPE_AS_TEXT = "Format the column as text and type the ids again, separated by spaces."


def id_of(cell: Cell) -> str:
    """Returns a cell as a task's id. `4`, `4.0`, `4E+00` and ` 4` are one id."""
    text = cell if type(cell) is str else text_of(cell)
    if "." not in text and "+" not in text:
        return text
    if _SCIENTIFIC.fullmatch(text):
        return text_of(float(text.replace(",", ".")))
    whole = re.fullmatch(r"(\d+)\.0+", text) if text.endswith("0") else None
    return whole[1] if whole else text


def _loose(task: str) -> str:
    """Returns an id without its case and its leading zeros."""
    text = " ".join(task.casefold().split())
    return _LEADING_ZEROS.sub("", text) if "0" in text else text


def _position(task: str) -> tuple[str, int] | None:
    """Returns where an id stands in a range: by its closing number, or as a letter."""
    if len(task) == 1 and task.isalpha():
        return " letter", ord(task.upper())
    numbered = re.fullmatch(r"(\D{0,30})(\d{1,15})", task)
    return (numbered[1].casefold(), int(numbered[2])) if numbered else None


class Links:
    """Reads cells that name tasks. `cells` are all that it will be asked to read."""

    def __init__(self, ids: Iterable[str], cells: Iterable[Cell]) -> None:
        self.ids, self.cells = set(ids), list(cells)
        self.ids_hold_separators = bool(_PLAIN_SEPARATOR.search("".join(self.ids)))
        self.first_range: str | None = None
        self.arcs = 0

    # Plain lists of ids need none of these, so each waits for its first use.
    @cached_property
    def words(self) -> set[str]:
        """Returns the runs of letters in the ids, in lower case."""
        return set(_LETTERS.findall(" ".join(self.ids).casefold()))

    @cached_property
    def loose(self) -> dict[str, str]:
        """Returns each id by its spelling without case and leading zeros, where that is unique."""
        spellings = {task: _loose(task) for task in self.ids}
        uses = Counter(spellings.values())
        return {loose: task for task, loose in spellings.items() if uses[loose] == 1}

    @cached_property
    def ordered(self) -> list[tuple[tuple[str, int], str]]:
        """Returns the ids that can stand in a range, each after its position, in that order."""
        return sorted((position, task) for task in self.ids if (position := _position(task)))

    @cached_property
    def dash_separates_ids(self) -> bool:
        """Returns whether a cell has a chain like 4-5-6, so that 4-6 is two tasks, not a range."""
        chain = re.compile(rf"\b\d+ ?{_DASH} ?\d+ ?{_DASH} ?\d+\b|\b[A-Z]-[A-Z]-[A-Z]\b")
        return any(chain.search(cell) for cell in self.cells if isinstance(cell, str))

    @cached_property
    def range(self) -> re.Pattern[str]:
        """Returns the pattern for what stands between the ends of a range."""
        return re.compile(rf"{_DASH}|\.\.+|…|~|:|\s(?:{self._any_of(RANGE_WORDS)})\s")

    @cached_property
    def separators(self) -> list[re.Pattern[str]]:
        """Returns the patterns for what stands between ids, the strongest first."""
        return [
            re.compile(pattern)
            for pattern in (
                r"\n",
                r"[;|]",
                r"[,、，・]",
                rf"(?:^|\s)(?:{self._any_of(CONJUNCTIONS)})\s",
                r"[&+/]",
            )
        ]

    def _any_of(self, words: Iterable[str]) -> str:
        """Returns a pattern for words that are not ids.

        Beside a task E, only a small e is a word.
        """
        usable = (word for word in words if word not in self.ids)
        return "|".join(word if self._spelt(word) else f"(?i:{word})" for word in usable) or "$^"

    def read(self, cell: Cell) -> list[str]:
        """Returns the ids that a cell names, or raises `InputError` for those that are no tasks."""
        if isinstance(cell, DATES_AND_TIMES):
            raise InputError(
                f"Excel has turned this list into the date or time {cell}. {_TYPE_AS_TEXT}"
            )
        if not (text := id_of(cell)):
            return []
        # Most cells are a plain list of ids, which needs none of the care below.
        named = [text] if text in self.ids else _PLAIN_SEPARATOR.split(text)
        if self.ids.issuperset(named) and not (len(named) > 1 and self.ids_hold_separators):
            self.count(len(named))
            return named
        if text not in self.ids:
            text = _SCIENTIFIC.sub(lambda number: id_of(number[0]), text)
            text = re.sub(r"(?<=\d)FS\b(?![-+])", "", text)  # Finish to start, in MS Project.
        named = list(islice(self._split(text, 0), _MOST_ARCS + 1))
        self.count(len(named))
        unknown = dict.fromkeys(task for task in named if task not in self.ids)
        if unknown:
            raise InputError(*(_unknown(task, text_of(cell)) for task in unknown))
        return named

    def count(self, arcs: int) -> None:
        """Adds to the number of links that were read, and raises `TooManyArcs` over the limit."""
        self.arcs += arcs
        if self.arcs > _MOST_ARCS:
            raise TooManyArcs(f"The table is over the limit of {_MOST_ARCS:,} precedence links.")

    def _split(self, text: str, level: int) -> Iterator[str]:
        """Yields the ids in a text, split at ever weaker separators until a piece is an id."""
        if task := self._find(text):
            yield task
        elif means_none(text):
            return
        elif level < len(self.separators):
            for part in self.separators[level].split(text):
                yield from self._split(part.strip(), level + 1)
        elif span := self._span(text):
            yield from span
        elif len(words := text.split()) > 1 and any(map(self._is_known, words)):
            for word in re.sub(rf" ?({_DASH}) ?", r"\1", " ".join(words)).split():
                yield from self._split(word, level)
        else:
            yield text.strip(_WRAPPING)

    def _is_known(self, word: str) -> bool:
        return bool(self._find(word) or self._span(word))

    def _find(self, text: str) -> str | None:
        if text in self.ids:
            return text
        bare = id_of(text.strip(_WRAPPING).removesuffix("."))
        return bare if bare in self.ids else self._spelt(_loose(bare))

    def _spelt(self, loose: str) -> str | None:
        """Returns the id with this loose spelling.

        A strange word spares a long table the search.
        """
        return self.loose.get(loose) if self.words.issuperset(_LETTERS.findall(loose)) else None

    def _span(self, text: str) -> list[str] | None:
        """Returns the tasks of a range such as `4-6`, `OP10 to OP40` or `A..C`."""
        text = text.strip(_WRAPPING)
        tasks = [self._find(part.strip()) for part in re.split(_DASH, text)]
        if self.dash_separates_ids and len(tasks) > 1 and all(tasks):
            return list(filter(None, tasks))
        for mark in self.range.finditer(text[:200]):
            ends = (
                self._find(text[: mark.start()].strip()),
                self._find(text[mark.end() :].strip()),
            )
            first, last = (_position(end) if end else None for end in ends)
            if first and last and first[0] == last[0] and first < last:
                start = bisect_left(self.ordered, first, key=lambda entry: entry[0])
                stop = bisect_right(self.ordered, last, key=lambda entry: entry[0])
                if stop - start > 2:
                    self.first_range = self.first_range or text
                return [task for _, task in self.ordered[start:stop]]
        return None


class TooManyArcs(InputError):
    """Ends the reading at once, where other faults are gathered."""


def means_none(text: str) -> bool:
    """Returns whether a text says that there is no link, as `-`, `0` and `none` do."""
    if "1" <= text[:1] <= "9":
        return False
    key = key_of(text[:40])
    is_error = text.startswith(("#", "?"))
    return not is_error and (key in NONE_WORDS or not key.strip("0") or text == "-1")


def _unknown(task: str, cell: str) -> str:
    if re.fullmatch(r"\d+\.\d+", task):
        return (
            f"{task} is not a task. Excel may have turned the list {task.replace('.', ',')} "
            f"into a number. {_TYPE_AS_TEXT}"
        )
    if re.fullmatch(r"\d\d?[-. ]+[^\W\d]{3,4}\.?|[^\W\d]{3}-\d\d|\d+([-./])\d+\1\d+", cell):
        return f"{cell} is not a task. Excel may have turned a list into a date. {_TYPE_AS_TEXT}"
    return f"{task[:60]} is not a task."
