"""The headers of exposures. They have no synonyms, since release 1 ignored such columns."""

import re

from ergobalance.ergonomics.indices.exposures import COLUMNS, column_of

_HEADER = re.compile(r"([^(\[]+?)\s*(?:[(\[](.*)[)\]])?")
_JOINED = {name.replace("_", ""): name for name in COLUMNS}
_BETWEEN_WORDS = re.compile(r"[\s._-]+|(?<=[a-z])(?=[A-Z][a-z])|(?<=OCRA)(?=[A-Z][a-z])")


def exposure_in(header: str) -> tuple[str, str | None, str | None] | None:
    """Returns the column's role, its suffix, and the unit as it is written.

    `Lift Count`, `lift-count` and `liftCount` all name `lift_count`.
    """
    if not (found := _HEADER.fullmatch(header.strip())):
        return None
    name = "_".join(filter(None, _BETWEEN_WORDS.split(found[1]))).lower()
    name, unit = _JOINED.get(name, name), found[2] and found[2].lower()
    if unit in ("left", "right"):
        name, unit = f"{name}_{unit}", None
    role = next((each for each in COLUMNS if f"{name}_".startswith(f"{each}_")), None)
    if role is None or role == "lifting_index":  # That one is a task score too.
        return None
    dimension, words = COLUMNS[role][1].kind.dimension, name.removeprefix(role).split("_")[1:]
    # The longest ending that is a unit, as in lift_count_per_cycle.
    for start in range(len(words)) if dimension and not unit else ():
        if dimension and dimension.unit("_".join(words[start:])):
            words, unit = words[:start], "_".join(words[start:])
            break
    return (role, "_".join(words) or None, unit) if column_of("_".join([role, *words])) else None


def is_loosely_spelt(header: str) -> bool:
    """Tells whether a header names an exposure in a way that releases 1 and 2 did not read."""
    found = exposure_in(header)
    name = re.split(r"[(\[]", header)[0].strip().lower()
    return bool(found and not (name.startswith(found[0]) and re.fullmatch(r"\S+", name)))


def unit_in(header: str, role: str) -> str | None:
    """Returns the unit that a header of the user's own states, in brackets or as its last word."""
    dimension = COLUMNS[role][1].kind.dimension
    texts = [*re.findall(r"[(\[](.*)[)\]]", header), re.split(r"[\s_]", header.strip())[-1]]
    return next(
        (text for text in texts if dimension and dimension.unit(text.replace(" ", ""))), None
    )
