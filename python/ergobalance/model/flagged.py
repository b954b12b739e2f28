"""The flags that some columns need, each with what follows for such a column without it."""

from ergobalance.base.field import UnderFlag
from ergobalance.model.station_setup import lists_equipment

IN_TURN = (
    "For operators who take units in turn, type --parallel. Add --column parallel={header} if "
    "it tells how many may share a task, and --column station_operators={header} if it tells "
    "how many a station has today."
)
EQUIPMENT_LIMITS = UnderFlag(
    lambda problem: problem.max_equipment or lists_equipment(problem.station_table),
    "Each station's equipment is listed, but a task may be put anywhere. To limit that, type "
    "--max-equipment K or --station-table with a table that has an equipment column.",
)
RELIABILITY = UnderFlag(
    lambda problem: problem.reliability,
    "Times are taken as fixed, so a station may often run over the cycle time. To use it, "
    "type --reliability 0.95 or the like.",
)
PARALLEL = UnderFlag(
    lambda problem: problem.parallel,
    "Every station is planned for one operator. To use it, type --parallel.",
)
U_LINE = UnderFlag(
    lambda problem: problem.layout == "u",
    "The line is not taken as a U. To use it, type --layout u.",
)
PEOPLE = UnderFlag(
    lambda problem: problem.people,
    "Anyone is taken to be able to do any task. To use it, type --people with a table of the "
    "people and their skills.",
)
TWO_SIDED = UnderFlag(
    lambda problem: problem.is_two_sided,
    "Each station is taken as one operator. To use it, type --layout two-sided.",
)
TWO_SIDED_FOR_SIDES = TWO_SIDED._replace(
    otherwise="A station may get tasks for both sides of the product. To use it, type --layout "
    "two-sided."
)
TWO_SIDED_FOR_CREWS = TWO_SIDED._replace(
    otherwise="Every task is planned for one person. For tasks that take two at once, type "
    f"--layout two-sided. {IN_TURN}"
)
