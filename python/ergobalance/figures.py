"""The charts of a report, as matplotlib figures: show them in a notebook, or call `savefig`."""

from ergobalance.report.charts import areas, curve, equipment, indices, risks
from ergobalance.report.layout_charts import time_chart, u_plan
from ergobalance.report.run_charts import convergence, iterations
from ergobalance.report.yamazumi import before_and_after, yamazumi

__all__ = [
    "areas",
    "before_and_after",
    "convergence",
    "curve",
    "equipment",
    "indices",
    "iterations",
    "risks",
    "time_chart",
    "u_plan",
    "yamazumi",
]
