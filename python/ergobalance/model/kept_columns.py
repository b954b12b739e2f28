"""The columns of the user's table that the model does not hold."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ergobalance.base.errors import InputError, quoted
from ergobalance.base.finding import Finding
from ergobalance.ergonomics.indices.headers import role_and_rest
from ergobalance.ergonomics.indices.products import ARMS, Products, product_like
from ergobalance.ergonomics.scores import SCORES
from ergobalance.model import flagged
from ergobalance.model.limits import STATION_OPERATORS
from ergobalance.model.task import LATER_RULE_COLUMNS, RULE_COLUMNS, TASK_FIELDS

UNREAD_SKILLS = "skill"
"""The kind of a skill column that holds grades, or that came with no people table."""
STAFFING = "station_person"
"""The header and the kind of the column in which a saved CSV file names each task's person."""
_LINE_RULES = [name for name in RULE_COLUMNS if name != "redesign"]
# What an unused column of each kind may mean for the line.
_CONSEQUENCES = {
    "side": (
        "A station may get tasks for both sides of the product. If it tells the side, type "
        "--column side={header} with --layout two-sided."
    ),
    "crew": (
        f"If it tells which tasks take two people at once, type --column crew={{header}} with "
        f"--layout two-sided. {flagged.IN_TURN}"
    ),
    "equipment": (
        "A task may be put in a station that lacks its equipment. If it names that, type --column "
        "equipment={header} with --max-equipment or --station-table."
    ),
    "deviation": (
        "Times are taken as fixed, so a station may often run over the cycle time. If it is their "
        "standard deviation, type --column deviation={header} with --reliability."
    ),
    "weight": (
        "Weights and forces add nothing to the risk. For the lifting index, head the weight "
        "lift_load or type --column lift_load={header}, and add the columns lift_count, "
        "lift_horizontal, lift_vertical and lift_travel. For OCRA, a force on the Borg scale is "
        "headed ocra_force."
    ),
    "lift": (
        "It adds nothing to the risk. The lifting index reads lift_count, lift_load, "
        "lift_max_load, lift_horizontal, lift_vertical, lift_travel, lift_asymmetry, "
        "lift_coupling, lift_end_horizontal, lift_end_vertical and lift_end_asymmetry: to give "
        "it one of these roles, type --column ROLE={header}"
    ),
    "left_out": "No index counts what stands there.",
    "unknown_product": (
        "No index counts what stands there, since the header ends in no product's name. The "
        "products are {products:30}. If it is one's own value, correct the header, or type "
        "--column {role}={header}"
    ),
    "exposure": (
        "No index counts what stands there. It needs the rest of its columns, which ergobalance "
        "template lists."
    ),
    "noise": "It adds nothing to the risk. If in dB(A), type --column noise_db={header}",
    "vibration": "It adds nothing to the risk. If in m/s2, type --column vibration_ms2={header}",
    "actions": "It adds nothing to the risk. For OCRA, type --column ocra_actions={header}",
    "score": (
        "It adds nothing to the risk. To count it, add a category column from 1 to 4. For OCRA, a "
        "force on the Borg scale is headed ocra_force."
    ),
    "reba_unused": "It adds nothing to the risk. To count it, type --column reba={header}",
    "fixed": (
        "The line may break it. If it names the station that a task must stay in, type --column "
        "fixed_station={header}"
    ),
    UNREAD_SKILLS: (
        "Anyone is taken to be able to do any task. To use it, give the task table with --people "
        "and a table of the people and their skills."
    ),
    STAFFING: (
        "The line was saved with people, whose skills, times and limits a CSV file does not hold. "
        "Give them again with --people or --person-times."
    ),
    "restriction": f"The line may break it. Use one of the columns {', '.join(_LINE_RULES)}.",
    **{
        name: f"The line may break it. If it is meant as {name}, type --column {name}={{header}}"
        for name in LATER_RULE_COLUMNS
        if name in _LINE_RULES
    },
    "redesign": (
        "priorities may choose any task. If a no there keeps a task out, type --column "
        "redesign={header}"
    ),
}
FLAGGED_COLUMNS = {
    column.name: column
    for column in (*TASK_FIELDS.values(), STATION_OPERATORS)
    if column.under_flag
}
"""The columns that change the line only under a flag, by name."""


@dataclass(frozen=True)
class KeptColumn:
    """Raw scores, or a column that was not read. A saved table keeps it."""

    header: str
    """Its header in the table."""
    cells: Mapping[str, str | float] = field(hash=False)
    """Its cells by task id, without the empty ones."""
    kind: str | None = None
    """The assessment method of raw scores, or what an unused column seems to hold."""
    role: str | None = None
    """Where it was read for a flag: the name of its field, such as `equipment`."""
    errors: Sequence[str] = ()
    """What kept it from being read. They count only once the flag is given."""

    @property
    def factor(self) -> str | None:
        """The risk factor that its scores assess."""
        return SCORES[self.kind].factor if self.kind in SCORES else None

    def __post_init__(self) -> None:
        is_cells = isinstance(self.cells, Mapping) and all(
            issubclass(kind, str | int | float) for kind in set(map(type, self.cells.values()))
        )
        if not (is_cells and isinstance(self.header, str) and isinstance(self.kind, str | None)):
            raise InputError("A kept column needs a header, and text or a number for each task.")
        if self.role not in (None, *FLAGGED_COLUMNS) or not isinstance(self.errors, list | tuple):
            raise InputError(f"The kept column {self.header!r} has a wrong role or wrong errors.")
        object.__setattr__(self, "errors", tuple(map(str, self.errors)))


def unused_but_important(columns: Sequence[KeptColumn]) -> list[KeptColumn]:
    """Returns the columns whose neglect could harm the line."""
    return [column for column in columns if column.kind in _CONSEQUENCES or column.role]


def unused_column_warnings(
    columns: Sequence[KeptColumn], layout: str, products: Products
) -> Iterator[Finding]:
    """Yields a warning for these unused columns, with what follows and how to use them."""
    for column in columns:
        if column.role and (flag := FLAGGED_COLUMNS[column.role].under_flag):
            consequence = flag.otherwise
            if flag is flagged.PARALLEL and layout != "straight":
                consequence = "It is for --parallel, which only a straight line supports."
            warning = _not_used("column_needs_flag", [column.header], consequence)
            if column.errors:
                sentence = "{finding} It must be corrected first. {error}"
                warning = warning.within(sentence, error=column.errors[0])
            yield warning
    for kind, consequence in _CONSEQUENCES.items():
        if headers := [column.header for column in columns if column.kind == kind]:
            values = _likely_role(headers[0], products) if kind == "unknown_product" else {}
            yield _not_used(f"unused_{kind}_column", headers, consequence, **values)


def _likely_role(header: str, products: Products) -> dict[str, Any]:
    """Returns the values that tell how to read a column as the likeliest product's own."""
    role, rest = role_and_rest(header) or ("ROLE", "")
    words = re.split(r"[\s_]+", re.sub(r"[(\[].*[)\]]", "", rest).strip())
    arms = [word.lower() for word in words if word.lower() in ARMS and role.startswith("ocra")]
    name = "_".join(word for word in words if word.lower() not in arms)
    product = product_like(name, products) or "PRODUCT"
    return {"products": products, "role": quoted("_".join([role, *arms, product]))}


def _not_used(code: str, headers: Sequence[str], consequence: str, **values: Any) -> Finding:
    return Finding(
        code,
        "The {headers:column|columns} {headers!r:40} {headers:is|are} not used. " + consequence,
        headers=headers,
        header=quoted(headers[0]),
        **values,
    )
