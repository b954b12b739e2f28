"""The list of features: the layouts, rules and measures that a problem can have.

Readers, solvers, questions and reports loop over the features in use, and name none.
"""

from ergobalance.features.feature import Feature
from ergobalance.features.layouts import layout_of
from ergobalance.features.layouts.layout import Layout
from ergobalance.features.measures.added_risk import AddedRisk
from ergobalance.features.measures.measure import Measure
from ergobalance.features.measures.whole_station import WholeStationIndices
from ergobalance.features.rules.apart import Apart
from ergobalance.features.rules.area_limit import AreaLimit
from ergobalance.features.rules.cycle_time import CycleTime
from ergobalance.features.rules.fixed_station import FixedStation
from ergobalance.features.rules.max_equipment import MaxEquipment
from ergobalance.features.rules.move_budget import MoveBudget
from ergobalance.features.rules.not_station import NotStation
from ergobalance.features.rules.overload import Overload
from ergobalance.features.rules.people.feature import People
from ergobalance.features.rules.reliability import Reliability
from ergobalance.features.rules.risk_caps import RiskCaps
from ergobalance.features.rules.station_table import StationTable
from ergobalance.features.rules.together import Together
from ergobalance.features.rules.window import Window
from ergobalance.model.options import Options
from ergobalance.model.problem import Problem

__all__ = ["Feature", "Layout", "Measure", "features_of", "layout_of", "measures_of"]

# Broken rules, remedies and warnings come in this order.
RULES: tuple[type[Feature], ...] = (
    CycleTime,
    AreaLimit,
    RiskCaps,
    FixedStation,
    NotStation,
    Together,
    Apart,
    MoveBudget,
    MaxEquipment,
    StationTable,
    Reliability,
    Window,
    Overload,
    People,
)
MEASURES: tuple[type[Measure], ...] = (AddedRisk, WholeStationIndices)


def features_of(problem: Problem, options: Options | None = None) -> list[Feature]:
    """Returns the problem's layout, and then the rules and the measures that are in use."""
    others = (kind(problem, options) for kind in (*RULES, *MEASURES))
    return [layout_of(problem), *(feature for feature in others if feature.is_used)]


def measures_of(problem: Problem) -> list[Measure]:
    """Returns the measures that are in use, in the order of the problem's factors."""
    measures = (kind(problem) for kind in MEASURES)
    return [measure for measure in measures if measure.is_used]
