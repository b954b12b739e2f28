"""The headers of exposures. Only exact names count, since release 1 ignored such columns."""

import re

from ergobalance.indices.exposures import COLUMNS, column_of

_HEADER = re.compile(r"([^\s(\[]+)\s*(?:[(\[](.*)[)\]])?")


def exposure_in(header: str) -> tuple[str, str | None, str | None] | None:
    """The column's role, its suffix, and the unit as it is written."""
    if not (found := _HEADER.fullmatch(header.strip().lower())):
        return None
    name, unit = found.groups()
    if unit in ("left", "right"):
        name, unit = f"{name}_{unit}", None
    role = next((each for each in COLUMNS if f"{name}_".startswith(f"{each}_")), None)
    if role is None or role == "lifting_index":  # That one is a task score too.
        return None
    dimension, words = COLUMNS[role][1].dimension, name.removeprefix(role).split("_")[1:]
    # The longest ending that is a unit, as in lift_count_per_cycle.
    for start in range(len(words)) if dimension and not unit else ():
        if dimension and dimension.unit("_".join(words[start:])):
            words, unit = words[:start], "_".join(words[start:])
            break
    return (role, "_".join(words) or None, unit) if column_of("_".join([role, *words])) else None


def nearly_exact(header: str) -> str | None:
    """The exposure that a header would name if its words were joined, as `Lift count` would."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", re.split(r"[(\[]", header[:120])[0])
    found = exposure_in("_".join(re.findall(r"[^\W_]+", words)))
    return found and "_".join(filter(None, found[:2]))


def unit_in(header: str, role: str) -> str | None:
    """The unit that a header of the user's own states, in brackets or as its last word."""
    dimension = COLUMNS[role][1].dimension
    texts = [*re.findall(r"[(\[](.*)[)\]]", header), re.split(r"[\s_]", header.strip())[-1]]
    return next(
        (text for text in texts if dimension and dimension.unit(text.replace(" ", ""))), None
    )
