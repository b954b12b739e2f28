"""The headers of the columns that only a flag uses. They play no part in finding the table."""

import re
from functools import lru_cache

from ergobalance.base.units import TIME
from ergobalance.formats.table import vocabulary as known
from ergobalance.formats.table.headers import NOT_USED, Certainty, Meaning, unit_of
from ergobalance.formats.table.vocabulary import singular, words_of

VARIANCE = "variance"
"""Its root is the deviation."""
FLAGGED = tuple(dict.fromkeys(known.FLAGGED_ROLE_OF_NAME.values()))
_LONGEST_HEADER = 120


@lru_cache(maxsize=4096)
def flagged_meaning(header: str) -> Meaning | None:
    """Returns which flagged column a header names, if any."""
    if len(header) > _LONGEST_HEADER or header.endswith(NOT_USED) or "%" in header:
        return None
    words = words_of(header)
    if words[:1] == ["no"] or words[:2] == ["number", "of"]:  # A count, as in "No. of machines".
        words = [*words[1:], "count"]
    core = [word for word in words if not _is_idle(word)]
    kinds = {known.FLAGGED_ROLE_OF_NAME.get(singular(word)) for word in core}
    # "Station" and "start" may be idle words too, so a unit alone is left out first.
    unitless = "".join(word for word in words if not TIME.unit(word))
    keys = "".join(words), unitless, "".join(core), singular("".join(core))
    role = next(filter(None, map(known.FLAGGED_ROLE_OF_NAME.get, keys)), None)
    # As in "Machine / tool".
    role = role or ("equipment" if kinds == {"equipment"} else None)
    is_timed = any(known.ROLE_OF_NAME.get(word) == "time" or TIME.unit(word) for word in words[1:])
    if role is None or (role == "equipment" and is_timed and words[-1] != "s"):
        return None
    unit = unit_of_spread(header) if role in ("deviation", VARIANCE, "station_start") else None
    is_exact = header.lower() == role or (unit and header.lower().rpartition("_")[0] == role)
    return Meaning(role, Certainty.EXACT if is_exact else Certainty.SYNONYM, unit=unit)


def unit_of_spread(header: str) -> str | None:
    """Returns the unit in a header. A variance in `min²` has its root in `min`."""
    return unit_of(re.sub(r"(?<=[^\W\d])\s*(²|\^?2)|\b(squared?|sq)\b", "", header), "time")


def _is_idle(word: str) -> bool:
    return (
        word in known.FILLERS
        or word in known.TASK_NOUNS
        or word in known.ID_NOUNS
        or word in known.FLAGGED_FILLERS
        or known.ROLE_OF_NAME.get(word) in ("time", "name")
        or TIME.unit(word.removesuffix("2")) is not None
    )
