"""The cells that hold a person's name, pace and limits."""

import re

from ergobalance.base.errors import InputError, refuse
from ergobalance.ergonomics.indices.exposures import COLUMNS
from ergobalance.formats.sheet import DATES_AND_TIMES, Cell, is_not_given, text_of
from ergobalance.formats.table.links import id_of
from ergobalance.formats.table.values import Values
from ergobalance.model.person import SLOWEST_PACE
from ergobalance.model.risk_cap import level_in

_LOAD = COLUMNS["lift_load"][1].kind
WEIGHT = _LOAD.dimension
_PACE_FIX = (
    "The pace multiplies the time: type 1.1 for someone who takes 10 % longer, and 0.91 for an "
    "efficiency of 110 %. Empty is the standard."
)


def name_in(cell: Cell) -> str:
    """Returns the name or the staff number in a cell."""
    if isinstance(cell, DATES_AND_TIMES):
        raise InputError(f"Excel has turned the name into the date {cell}. Type it as text.")
    if not (name := " ".join(id_of(cell).split())).strip("-–—"):
        raise InputError("the name is missing. Give it, or delete the row.")
    return name


def pace_in(values: Values, cell: Cell) -> float:
    """Returns the multiplier of time in a cell."""
    text = text_of(cell)
    if is_not_given(cell) or re.fullmatch(r"100 ?%", text):
        return 1
    if "%" in text:
        raise InputError(f"{text} could mean faster or slower. {_PACE_FIX}")
    try:
        number = cell.strip("x× ") or cell if isinstance(cell, str) else cell
        pace = values.number(number, "pace", least=-(10**15))
    except InputError as error:
        raise InputError(f"{error} {_PACE_FIX}") from None
    if not 0 < pace <= SLOWEST_PACE:
        fault = f"the pace must be above 0 and at most {SLOWEST_PACE}, not {text}. {_PACE_FIX}"
        absence = " For someone who is not here, type --absent NAME." if pace == 0 else ""
        raise InputError(fault + absence)
    return pace


def risk_limit_in(values: Values, cell: Cell) -> float | str | None:
    """Returns the risk or the level in a cell, if it gives one."""
    if _is_no_limit(cell):
        return None
    if level := level_in(text_of(cell).replace(" ", "")):
        return level.value
    try:
        return values.number(cell, "limit")
    except InputError as error:
        raise InputError(f"{error} Type a risk, or L1 to L4, or clear the cell.") from None


def load_limit_in(values: Values, header_unit: str | None, cell: Cell) -> float | None:
    """Returns the weight in a cell in kg, if it gives one."""
    if _is_no_limit(cell):
        return None
    try:
        weight, unit = values.quantity(cell, "weight", WEIGHT)
    except InputError as error:
        raise InputError(f"{error} Type kg, 0 for no lifting, or clear the cell.") from None
    if WEIGHT:
        weight = WEIGHT.convert(weight, unit or WEIGHT.unit(header_unit or "") or "kg", "kg")
    refuse(_LOAD.faults("the weight", weight))
    return weight


def _is_no_limit(cell: Cell) -> bool:
    text = text_of(cell).lower()
    if text == "none":
        raise InputError("none could mean no limit or nothing at all. Clear the cell, or type 0.")
    return is_not_given(cell) or text in ("no limit", "unlimited")
