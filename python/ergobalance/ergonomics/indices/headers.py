"""The headers of exposures. They have no synonyms, since release 1 ignored such columns."""

import re
from typing import NamedTuple

from ergobalance.ergonomics.indices.exposures import COLUMNS, column_of
from ergobalance.ergonomics.indices.products import ARMS, Products, product_called

_HEADER = re.compile(r"([^(\[]+?)\s*(?:[(\[](.*)[)\]])?")
_JOINED = {name.replace("_", ""): name for name in COLUMNS}
_BETWEEN_WORDS = re.compile(r"[\s._-]+|(?<=[a-z])(?=[A-Z][a-z])|(?<=OCRA)(?=[A-Z][a-z])")
_ROLE = re.compile(
    "((?ai:{}))".format("|".join(name.replace("_", r"[\s._-]*") for name in COLUMNS))
    + r"(?:[\s._-]+|(?=[(\[])|(?<=[a-z\d])(?=[A-Z])|$)"
)
_FROM_WIDE = str.maketrans("（）［］", "()[]")
_BRACKETS = re.compile(r"[(\[].*[)\]]")


class Header(NamedTuple):
    """What the header of an exposure says."""

    role: str
    suffix: str | None
    """An arm or a posture."""
    unit: str | None
    """As it is written."""
    product: str | None = None


def exposure_in(header: str, products: Products = ()) -> Header | None:
    """Returns what a header says, if it is an exposure's on a line with these products.

    `Lift Count`, `lift-count` and `liftCount` all name `lift_count`.
    """
    if products and (own := _of_product(header, products)):
        return own
    found = _plain(header)
    return None if found and found.role == "lifting_index" else found  # It is a task score too.


def _plain(header: str) -> Header | None:
    if not (found := _HEADER.fullmatch(header.strip())):
        return None
    name = "_".join(filter(None, _BETWEEN_WORDS.split(found[1]))).lower()
    name, unit = _JOINED.get(name, name), found[2] and found[2].lower()
    if unit in ARMS:
        name, unit = f"{name}_{unit}", None
    role = next((each for each in COLUMNS if f"{name}_".startswith(f"{each}_")), None)
    if role is None:
        return None
    dimension, words = COLUMNS[role][1].kind.dimension, name.removeprefix(role).split("_")[1:]
    # The longest ending that is a unit, as in lift_count_per_cycle.
    for start in range(len(words)) if dimension and not unit else ():
        if dimension and dimension.unit("_".join(words[start:])):
            words, unit = words[:start], "_".join(words[start:])
            break
    is_known = column_of("_".join([role, *words]))
    return Header(role, "_".join(words) or None, unit) if is_known else None


def _of_product(header: str, products: Products) -> Header | None:
    """A product's name comes last, or before only an arm or a unit. The longest one is taken."""
    if not (split := role_and_rest(header)):
        return None
    role, rest = split
    brackets = "".join(_BRACKETS.findall(rest))
    text = _BRACKETS.sub(" ", rest).strip()
    gaps = list(_BETWEEN_WORDS.finditer(text))
    starts, ends = [0, *(gap.end() for gap in gaps)], [*(gap.start() for gap in gaps), len(text)]
    for end in reversed(ends):
        tail = _plain(f"{role}_{text[end:]}")
        for start in starts if tail and tail.suffix in (None, *ARMS) else ():
            product = product_called(text[start:end].lstrip("_ "), products)
            if product and (found := _plain(f"{role}_{text[:start]}{text[end:]}{brackets}")):
                return found._replace(product=product)
    # Brackets hold a product too, unless some product's name would be a unit or an arm there.
    product, found = product_called(brackets[1:-1], products), _plain(f"{role}_{text}")
    if product and found and not any(_is_unit_or_arm(name, role) for name in products):
        return found._replace(product=product)
    return None


def _is_unit_or_arm(text: str, role: str) -> bool:
    field = COLUMNS[role][1]
    is_unit = field.kind.dimension and field.kind.dimension.unit(text)
    return bool(is_unit or (field.takes_suffix and text.lower() in ARMS))


def role_and_rest(header: str) -> tuple[str, str] | None:
    """Returns the exposure that a header starts with, and the text that follows its name."""
    found = _ROLE.match(header.strip().translate(_FROM_WIDE))
    if not found:
        return None
    return _JOINED[_BETWEEN_WORDS.sub("", found[1]).lower()], found.string[found.end() :]


def is_loosely_spelt(header: str, products: Products = ()) -> bool:
    """Tells whether a header names an exposure in a way that releases 1 and 2 did not read."""
    found = exposure_in(header, products)
    name = re.split(r"[(\[]", header)[0].strip().lower()
    # A product's name may hold spaces.
    is_one_word = found and (found.product or re.fullmatch(r"\S+", name))
    return bool(found and not (name.startswith(found.role) and is_one_word))


def unit_in(header: str, role: str) -> str | None:
    """Returns the unit that a header of the user's own states, in brackets or as its last word."""
    dimension = COLUMNS[role][1].kind.dimension
    texts = [*re.findall(r"[(\[](.*)[)\]]", header), re.split(r"[\s_]", header.strip())[-1]]
    return next(
        (text for text in texts if dimension and dimension.unit(text.replace(" ", ""))), None
    )
