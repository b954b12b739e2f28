"""The rules that a line must keep, beyond its links and its limits."""

from ergobalance.rules.apart import Apart
from ergobalance.rules.equipment import MaxEquipment, StationTable
from ergobalance.rules.fixed_station import FixedStation
from ergobalance.rules.move_budget import MoveBudget
from ergobalance.rules.reliability import Reliability
from ergobalance.rules.together import Together

_KINDS = FixedStation, Together, Apart, MoveBudget, MaxEquipment, StationTable, Reliability
RULES = {kind.name: kind() for kind in _KINDS}
COLUMN_RULES = {name: rule for name, rule in RULES.items() if rule.headers}
