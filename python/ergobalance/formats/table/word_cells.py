"""The cells that hold labels, sides, crews and legs."""

import re

from ergobalance.base.errors import InputError
from ergobalance.formats.sheet import Cell, is_not_given, text_of
from ergobalance.formats.table.values import Values
from ergobalance.formats.table.vocabulary import SIDE_OF_WORD, key_of
from ergobalance.model.line import EITHER, ENTRY, EXIT, SIDES

_LEGS = {"entry": ENTRY, "in": ENTRY, "exit": EXIT, "out": EXIT}
_NO_LABEL = "no false falso nao não non faux nein falsch hayir hayır".split()  # noqa: SIM905


def labels_in(text: str) -> list[str]:
    """Returns the labels in a cell. A word for "no" is not one."""
    labels = (" ".join(part.split()) for part in re.split(r"[,;|\n]", text))
    return [label for label in labels if label and label.casefold().rstrip(".") not in _NO_LABEL]


def side_in(cell: Cell) -> str | None:
    """Returns the side that a task needs, if the cell gives one."""
    if (side := _side(cell)) is None and not is_not_given(cell):
        raise InputError(
            f"{text_of(cell)!r} is not a side. Type L, R, or E for either. For a task that takes "
            "both operators at once, type 2 in a column headed crew."
        )
    return side


def station_side_in(cell: Cell) -> str | None:
    """Returns the side on which a task is done, if the cell gives one."""
    if (side := _side(cell)) not in SIDES and not is_not_given(cell):
        raise InputError(
            f"{text_of(cell)!r} is not the side of an operator. Type L or R, or clear the cell."
        )
    return side


def _side(cell: Cell) -> str | None:
    # "L/R" could mean either side or both, so it must not pass as one word.
    word = key_of(text_of(cell)).removesuffix("side")
    return EITHER if word == "lorr" else SIDE_OF_WORD.get(word)


def crew_in(values: Values, cell: Cell) -> int | None:
    """Returns how many people a task takes at once, if the cell says."""
    if is_not_given(cell):
        return None
    if (crew := values.quantity(cell, "crew", None, least=-(10**15))[0]) not in (1, 2):
        fault = f"the crew is {crew}, but a position has two operators, so it must be 1 or 2."
        if crew > 2:
            fault += " Split the task, or plan the extra help by hand and type 2."
        raise InputError(fault)
    return int(crew)


def may_be_leg(cell: Cell) -> bool:
    """Tells whether a cell names a leg of a U, or is empty."""
    return _leg(cell) is not None or is_not_given(cell)


def leg_in(cell: Cell) -> str | None:
    """Returns the leg on which a task is done, if the cell gives one."""
    if not may_be_leg(cell):
        raise InputError(f"{text_of(cell)!r} is not a leg. Type entry or exit, or clear the cell.")
    return _leg(cell)


def _leg(cell: Cell) -> str | None:
    return _LEGS.get(key_of(text_of(cell)).removesuffix("leg"))
