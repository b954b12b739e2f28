"""Files to `Problem`, and back."""

from ergobalance.formats.demand_plan import read_demand
from ergobalance.formats.inspection import Inspection
from ergobalance.formats.problem_json import save_problem
from ergobalance.formats.reading import inspect, read_problem
from ergobalance.formats.template import write_template

__all__ = ["Inspection", "inspect", "read_demand", "read_problem", "save_problem", "write_template"]
