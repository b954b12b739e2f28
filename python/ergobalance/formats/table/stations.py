"""Today's stations, by number or by name, and the rules' columns, which may name them."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import count
from typing import Any, NamedTuple

from ergobalance.base.errors import InputError, listing
from ergobalance.base.field import Field
from ergobalance.base.finding import Finding
from ergobalance.base.kinds import Text
from ergobalance.formats.sheet import DATES_AND_TIMES, Cell, is_not_given
from ergobalance.formats.table.headers import Certainty, Meaning
from ergobalance.formats.table.layout import Column, Layout
from ergobalance.formats.table.links import id_of
from ergobalance.formats.table.values import Values
from ergobalance.formats.table.vocabulary import ROLE_OF_NAME, key_of
from ergobalance.formats.table.word_cells import labels_in
from ergobalance.model.station_numbers import StationList
from ergobalance.model.station_setup import StationSetup, last_added
from ergobalance.model.task import MAX_TASKS, RULE_COLUMNS

POSITION = "position"
"""`position 7` is the seventh station, whatever the stations are called."""


class _Key(NamedTuple):
    """`OP10`, `op 10` and `OP-010` are one station, and so are `WS4` and `4`."""

    words: tuple[str, ...]
    numbers: tuple[int, ...]


def station_key(name: str) -> _Key:
    """Returns the form in which the names of stations are compared."""
    name = unicodedata.normalize("NFKC", name)  # Wide letters are the same letters.
    words = tuple(re.findall(r"[^\d\s.,#_-]+", name.casefold()))
    numbers = tuple(int(each) for each in re.findall(r"\d{1,18}", name))
    prefix = key_of("".join(words))
    is_general = numbers and (prefix in ("ws", "st") or ROLE_OF_NAME.get(prefix) == "station")
    return _Key(() if is_general else words, numbers)


@dataclass(frozen=True, kw_only=True)
class StationTable:
    """A station table as it was read. Each list is by station, along the line."""

    title: str
    ids: Sequence[str]
    names: Sequence[str]
    setups: Sequence[StationSetup]
    area_units: Sequence[str | None]
    window_units: Sequence[str | None]
    operators: Sequence[int | None]

    @cached_property
    def positions(self) -> dict[_Key, int]:
        """Each station's number, under the keys of its id and of its name."""
        both = (self.names, self.ids)
        return {station_key(each): at for texts in both for at, each in enumerate(texts, start=1)}

    @property
    def shown_names(self) -> Sequence[str]:
        """The stations' names, or none if they are only their numbers."""
        return _unless_numbers(self.names)

    def position_of(self, station: str, is_saved: bool = False) -> int | None:
        """Returns the number of the station with this name, if there is one.

        A new line may add stations at the end: `New 1`, or the next number. Such a number is more
        likely a slip, unless the line `is_saved` by us.
        """
        key, last = station_key(station), len(self.ids)
        if key in self.positions or len(key.numbers) != 1:
            return self.positions.get(key)
        if key.words == ("new",):
            position = last + key.numbers[0] - last_added(self.names)
        elif is_saved and not (key.words or self.shown_names):
            position = key.numbers[0]
        else:
            return None
        return position if last < position <= MAX_TASKS else None

    def lacks(self, station: str) -> str:
        """Returns the error for a station that it does not have."""
        return (
            f"station {station} is not in the station table ({self.title}), which has "
            f"{listing(self.ids, 30)}. Add a row for it there, or correct the station."
        )

    def read(self, is_saved: bool, cell: Cell) -> int | None:
        """Returns the number of the station in a task's cell, or `None` for an empty one."""
        if not (station := station_in(cell)):
            return None
        if not (position := self.position_of(station, is_saved)):
            raise InputError(self.lacks(station))
        return position


def _unless_numbers(names: Sequence[str]) -> Sequence[str]:
    return [] if all(name == str(at) for at, name in enumerate(names, start=1)) else names


def _first_spellings(cells: Sequence[str]) -> dict[_Key, str]:
    found: dict[_Key, str] = {}
    for name in filter(None, dict.fromkeys(cells)):
        found.setdefault(station_key(name), name)
    return found


def line_order(cells: Sequence[str], positions: Sequence[int | None] = ()) -> list[str]:
    """Returns the names of the stations along the line, from each task's station and position."""
    first_spelling = _first_spellings(cells)
    names = list(first_spelling.values())
    if any(positions):
        return _at_positions(
            names, [first_spelling.get(station_key(each), "") for each in cells], positions
        )
    if all(name.isdecimal() and len(name) < 18 for name in names):
        numbers = list(map(int, names))
        if all(numbers) and max(numbers, default=0) <= 2 * len(names):
            return [str(number) for number in range(1, max(numbers, default=0) + 1)]
    # Names that differ only in a number change places among themselves.
    series = defaultdict(list)
    for key in sorted(first_spelling, reverse=True):
        series[key.words].append(first_spelling[key])
    return [series[key.words].pop() for key in first_spelling]


def _in_order(cells: Sequence[str], saved: Sequence[str]) -> Sequence[str]:
    """Sorting a saved workbook's rows must not reorder its stations. A new one keeps its place."""
    if not saved:
        return cells
    rank = {station_key(name): at for at, name in enumerate(saved)}
    names = _first_spellings(cells)
    known = iter(sorted(rank.keys() & names.keys(), key=rank.__getitem__))
    return [names[next(known) if key in rank else key] for key in names]


def _with_empty_stations_named(
    order: list[str], cells: Sequence[str], saved: Sequence[str]
) -> list[str]:
    """No task names an empty station, so only the summary of a saved workbook has its name."""
    used = _first_spellings(cells).keys()
    if len(saved) != len(order):
        return order
    named = [
        name if station_key(name) in used or station_key(listed) in used else listed
        for name, listed in zip(order, saved, strict=True)
    ]
    return named if len(set(map(station_key, named))) == len(named) else order


def _at_positions(
    names: Sequence[str], cells: Sequence[str], positions: Sequence[int | None]
) -> list[str]:
    """A task that was moved by hand still has its old position, so the majority decides."""
    placed: dict[int, str] = {}
    waiting = dict.fromkeys(names)
    for (name, position), _ in Counter(zip(cells, positions, strict=True)).most_common():
        if position and position not in placed and name in waiting:
            placed[position] = name
            del waiting[name]
    placed |= zip((at for at in count(1) if at not in placed), waiting, strict=False)
    return [
        placed.get(at) or (f"{POSITION} {at}" if str(at) in names else str(at))
        for at in range(1, max(placed, default=0) + 1)
    ]


def read_stations_and_rules(
    values: Values, table: StationTable | None
) -> tuple[dict[str, list[Any]], Sequence[str]]:
    """Returns each task's station and rules, by field of `Task`, and any names of the stations."""
    layout, fields = values.layout, dict[str, list[Any]]()
    order: list[str] = []
    for column in layout.having("station"):
        if table:
            is_saved = "level" in layout.headers
            fields["station"] = values.each_distinct(column, partial(table.read, is_saved), None)
            continue
        cells = values.each_distinct(column, station_in, "")
        positions = layout.having("station_position") or _positions_in_sweep(layout, column)
        given = [values.each_distinct(each, _position, None) for each in positions]
        order = line_order(cells if given else _in_order(cells, layout.sheet.station_order), *given)
        if given:
            order = _with_empty_stations_named(order, cells, layout.sheet.station_order)
        position_of = {station_key(name): at for at, name in enumerate(order, start=1)}
        by_cell = {cell: position_of[station_key(cell)] for cell in set(cells) - {""}}
        fields["station"] = list(map(by_cell.get, cells))
    names = _unless_numbers(order)
    if names:
        values.warnings.append(
            Finding(
                "station_order",
                "The stations were taken in this order along the line: {names:60}. For another "
                "order, add a column station_position that numbers them from 1.",
                names=names,
            )
        )
    for column in layout.having(*RULE_COLUMNS):
        read = partial(StationFinder(names, table).read_rule, RULE_COLUMNS[column.role])
        fields[column.role] = values.each_distinct(column, read, read(""))
    return fields, names


def _positions_in_sweep(layout: Layout, stations: Column) -> list[Column]:
    """Returns the column that a saved sweep has beside a line that has closed a station."""
    header = stations.header.replace("line_of_", "position_of_")
    if header == stations.header or header not in layout.headers:
        return []
    meaning = Meaning("station_position", Certainty.EXACT)
    return [Column(layout.headers.index(header), header, meaning)]


def station_in(cell: Cell) -> str:
    """Returns the name of the station in a cell, or nothing if it gives none."""
    if isinstance(cell, DATES_AND_TIMES):
        raise InputError(f"Excel has turned the station into the date {cell}. Type it as text.")
    if re.fullmatch(r"-\d+", name := " ".join(id_of(cell).split())):
        raise InputError(f"{name} is not a station. Give a number from 0 up, or a name.")
    return "" if is_not_given(cell) or name.lower() in ("?", "tbd", "tba", "tbc") else name


def _position(cell: Cell) -> int | None:
    if is_not_given(cell):
        return None
    if not re.fullmatch(r"0*[1-9]\d{0,4}", id_of(cell)) or int(id_of(cell)) > MAX_TASKS:
        raise InputError(f"{id_of(cell)!r} is not a position. Count 1, 2, 3 along the line.")
    return int(id_of(cell))


class StationFinder:
    """Finds the stations that a cell names, among those of the tasks."""

    def __init__(self, names: Sequence[str], table: StationTable | None) -> None:
        self.names = _unless_numbers(table.ids) if table else names
        self.by_key = {station_key(name): at for at, name in enumerate(self.names, start=1)}
        self.table = table
        uses = Counter(key.numbers for key in self.by_key)
        self.by_number = {k.numbers: at for k, at in self.by_key.items() if uses[k.numbers] == 1}
        self.is_counted = all(key.numbers == (at,) for key, at in self.by_key.items())

    def read_rule(self, column: Field, cell: Cell) -> Any:
        """Returns the value of a task's cell in a rule's column."""
        if isinstance(column.kind, Text):  # Only the question that uses it may refuse it.
            return column.default if is_not_given(cell) else id_of(cell)
        if is_not_given(cell):
            return column.default
        if isinstance(cell, DATES_AND_TIMES):
            raise InputError(f"Excel has turned this into the date {cell}. Type it as text: 4 to 7")
        if not isinstance(column.kind, StationList):
            return [label.casefold() for label in labels_in(id_of(cell))]
        try:
            return column.kind.read(id_of(cell), self.find)
        except InputError as error:
            if not self.names:
                raise
            raise InputError(f"{error} The stations are {listing(self.names)}.") from None

    def find(self, text: str) -> int | None:
        """Returns the station with this name, this number in its name, or else this position."""
        key = station_key(text)
        if position := self.by_key.get(key) or (self.table and self.table.position_of(text)):
            return position
        if len(key.numbers) != 1 or text.startswith("-") or not text[-1].isdigit():
            return None
        if key.words == (POSITION,) or self.is_counted:
            return key.numbers[0]
        if key.words:
            return None
        # Beside the stations 10, 20 and 30, a 2 is more likely a slip than a position.
        is_position = any(each.words for each in self.by_key) and key.numbers[0] <= len(self.names)
        return self.by_number.get(key.numbers, key.numbers[0] if is_position else None)
