"""The rules that a line must keep, beyond its links and its limits."""

from ergobalance.features.rules.apart import Apart
from ergobalance.features.rules.equipment import MaxEquipment, StationTable
from ergobalance.features.rules.fixed_station import FixedStation
from ergobalance.features.rules.move_budget import MoveBudget
from ergobalance.features.rules.reliability import Reliability
from ergobalance.features.rules.together import Together

_KINDS = FixedStation, Together, Apart, MoveBudget, MaxEquipment, StationTable, Reliability
RULES = {kind.name: kind() for kind in _KINDS}
COLUMN_RULES = {name: rule for name, rule in RULES.items() if rule.headers}
