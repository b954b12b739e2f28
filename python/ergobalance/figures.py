"""The charts of a report, as matplotlib figures: show them in a notebook, or call `savefig`."""

from ergobalance.report.charts import areas, curve, equipment, indices, risks, yamazumi
from ergobalance.report.layout_charts import time_chart, u_plan

__all__ = ["areas", "curve", "equipment", "indices", "risks", "time_chart", "u_plan", "yamazumi"]
