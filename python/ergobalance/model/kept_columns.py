"""The columns of the user's table that the model does not hold."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ergobalance.base.errors import InputError, listing, quoted
from ergobalance.ergonomics.scores import SCORES

_IN_TURN = (
    "For operators who take units in turn, type --parallel. Add --column parallel={header} if "
    "it tells how many may share a task, and --column station_operators={header} if it tells "
    "how many a station has today."
)
# What an unused column of each kind may mean for the line.
_CONSEQUENCES = {
    "side": (
        "A station may get tasks for both sides of the product. If it tells the side, type "
        "--column side={header} with --layout two-sided."
    ),
    "crew": (
        f"If it tells which tasks take two people at once, type --column crew={{header}} with "
        f"--layout two-sided. {_IN_TURN}"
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
    "restriction": "The line may break it. Use the columns fixed_station, together and apart.",
}
_EACH_ALONE = "Every station is planned for one operator. To use it, type --parallel."
_ONE_SIDE = "Each station is taken as one operator. To use it, type --layout two-sided."
FLAGGED_ROLES = {
    "equipment": (
        "Each station's equipment is listed, but a task may be put anywhere. To limit that, type "
        "--max-equipment K or --station-table with a table that has an equipment column."
    ),
    "deviation": (
        "Times are taken as fixed, so a station may often run over the cycle time. To use it, "
        "type --reliability 0.95 or the like."
    ),
    "parallel": _EACH_ALONE,
    "station_operators": _EACH_ALONE,
    "side": (
        "A station may get tasks for both sides of the product. To use it, type --layout two-sided."
    ),
    "crew": (
        "Every task is planned for one person. For tasks that take two at once, type --layout "
        f"two-sided. {_IN_TURN}"
    ),
    "station_side": _ONE_SIDE,
    "station_start": _ONE_SIDE,
    "station_leg": "The line is not taken as a U. To use it, type --layout u.",
}
"""The columns that change the line only under a flag, each with what follows without the flag."""


@dataclass(frozen=True)
class KeptColumn:
    """Raw scores, or a column that was not read. A saved table keeps it."""

    header: str
    cells: Mapping[str, str | float] = field(hash=False)
    """By task id, without the empty ones."""
    kind: str | None = None
    """The assessment method of raw scores, or what an unused column seems to hold."""
    role: str | None = None
    """Where it was read for a flag: one of `FLAGGED_ROLES`."""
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
        if self.role not in (None, *FLAGGED_ROLES) or not isinstance(self.errors, list | tuple):
            raise InputError(f"The kept column {self.header!r} has a wrong role or wrong errors.")
        object.__setattr__(self, "errors", tuple(map(str, self.errors)))


def unused_but_important(columns: Sequence[KeptColumn]) -> list[KeptColumn]:
    return [column for column in columns if column.kind in _CONSEQUENCES or column.role]


def unused_column_warnings(columns: Sequence[KeptColumn], layout: str) -> Iterator[str]:
    for column in (each for each in columns if each.role):
        errors = f" It must be corrected first. {column.errors[0]}" if column.errors else ""
        consequence = FLAGGED_ROLES[column.role or ""].format(header=quoted(column.header))
        if consequence == _EACH_ALONE and layout != "straight":
            consequence = "It is for --parallel, which only a straight line supports."
        yield f"The column {column.header!r} is not used. {consequence}{errors}"
    for kind, consequence in _CONSEQUENCES.items():
        if headers := [column.header for column in columns if column.kind == kind]:
            named = listing(list(map(repr, headers)), 40)
            subject = f"columns {named} are" if len(headers) > 1 else f"column {named} is"
            advice = consequence.format(header=quoted(headers[0]))
            yield f"The {subject} not used. {advice}"
