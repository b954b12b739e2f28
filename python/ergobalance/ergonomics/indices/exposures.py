"""The tasks' exposures: which index each column belongs to, and what is wrong with them."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from ergobalance.ergonomics.indices import INDICES
from ergobalance.ergonomics.indices.base import Cells, Column, Index

COLUMNS = {
    name: (index, each) for index in INDICES.values() for name, each in index.columns.items()
}
# Actions belong to an arm, and not to a posture.
_SUFFIX = re.compile(r"(?!ocra_actions_(?!(left|right)$))(ocra_[a-z]+)(_[^\W_]+)+")


@lru_cache(maxsize=1 << 10)
def column_of(name: str) -> tuple[Index, Column] | None:
    """For a name that may end in a suffix."""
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
    """The indices that these columns belong to, both in their usual order."""
    known = {name: found for name in names if (found := column_of(name))}
    if not known:
        return {}
    ordered = {
        index: [name for each in index.columns.values() for name in known if known[name][1] is each]
        for index in INDICES.values()
    }
    return {index: columns for index, columns in ordered.items() if columns}


def exposure_faults(cells: Cells) -> Iterator[tuple[str, str]]:
    """For one task, each with the column to mend."""
    faults = [(name, fault) for name, value in cells.items() for fault in _faults(name, value)]
    yield from faults or (fault for index in INDICES.values() for fault in index.task_faults(cells))


def _faults(name: object, value: object) -> Iterable[str]:
    if not (isinstance(name, str) and (found := column_of(name))):
        return [f"there is no such exposure. They are {', '.join(COLUMNS)}."]
    column = found[1]
    is_plain = isinstance(value, int | float) and type(value) is not bool and not column.words
    return () if is_plain and 0 <= value <= column.most else column.faults(value)  # type: ignore[operator]
