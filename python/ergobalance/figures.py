"""The charts of a report, as matplotlib figures: show them in a notebook, or call `savefig`."""

from ergobalance.report.charts import areas, curve, equipment, indices, risks, yamazumi

__all__ = ["areas", "curve", "equipment", "indices", "risks", "yamazumi"]
