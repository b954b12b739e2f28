"""The columns of exposures, and the index that each belongs to."""

import re
from collections.abc import Iterable
from functools import lru_cache

from ergobalance.base.field import Field
from ergobalance.ergonomics.indices import INDICES
from ergobalance.ergonomics.indices.base import Index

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
