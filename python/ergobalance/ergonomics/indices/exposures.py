"""The tasks' exposures: which index each column belongs to, and what is wrong with them."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import Any

from ergobalance.base.exact import plain
from ergobalance.base.field import Field
from ergobalance.base.kinds import Kind
from ergobalance.base.read_only import ReadOnlyDict
from ergobalance.ergonomics.indices import INDICES
from ergobalance.ergonomics.indices.base import Cells, Exposure, Index

COLUMNS = {
    name: (index, column._replace(name=name, release=max(2, column.release)))
    for index in INDICES.values()
    for name, column in index.columns.items()
}
"""Each exposure's index and field, by name. None is older than release 2."""
# Actions belong to an arm, and not to a posture.
_SUFFIX = re.compile(r"(?!ocra_actions_(?!(left|right)$))(ocra_[a-z]+)(_[^\W_]+)+")


@lru_cache(maxsize=1 << 10)
def column_of(name: str) -> tuple[Index, Field] | None:
    """Returns the index and the field of a column, whose name may end in a suffix."""
    if found := _SUFFIX.fullmatch(name):
        known = COLUMNS.get(found[2])
        is_one_arm = not {"left", "right"} <= set(name.split("_"))
        return (
            known
            if known and known[1].takes_suffix and is_one_arm and name == name.lower()
            else None
        )
    return COLUMNS.get(name)


def by_index(names: Iterable[str]) -> dict[Index, list[str]]:
    """Returns the indices that these columns belong to, both in their usual order."""
    known = {name: found for name in names if (found := column_of(name))}
    if not known:
        return {}
    ordered = {
        index: [name for column in index.columns for name in known if known[name][1].name == column]
        for index in INDICES.values()
    }
    return {index: columns for index, columns in ordered.items() if columns}


def exposure_faults(cells: Cells) -> Iterator[tuple[str, str]]:
    """Yields each column to mend in one task's exposures, with what is wrong there."""
    faults = [(name, fault) for name, value in cells.items() for fault in _faults(name, value)]
    yield from faults or (fault for index in INDICES.values() for fault in index.task_faults(cells))


def _faults(name: object, value: Any) -> Iterable[str]:
    if not (isinstance(name, str) and (found := column_of(name))):
        return [f"there is no such exposure. They are {', '.join(COLUMNS)}."]
    kind = found[1].kind
    # A long line has many cells, and nearly all are plain numbers.
    if type(value) in (int, float) and isinstance(kind, Exposure) and 0 <= value <= kind.most:
        return ()
    return kind.faults("it", value)


class Exposures(Kind):
    """A task's exposures, by column."""

    def faults(self, subject: str, value: Any) -> Iterable[str]:
        if not isinstance(value, Mapping):
            return [f"give {subject} as a mapping by column, not as {value!r}."]
        return (f"{name}: {fault}" for name, fault in exposure_faults(value))

    def converted(self, value: Cells) -> Cells | None:
        cells = (
            (name, cell if isinstance(cell, str) else plain(cell)) for name, cell in value.items()
        )
        return ReadOnlyDict(cells) or None

    def release_of(self, value: Cells) -> int:
        return max(found[1].release for name in value if (found := column_of(name)))
