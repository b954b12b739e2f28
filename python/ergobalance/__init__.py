"""Balance an assembly line so that its worst ergonomic risk is as low as possible."""

from ergobalance._core import __version__
from ergobalance.ergonomics import Bands, Level
from ergobalance.errors import InputError
from ergobalance.formats import Inspection, inspect, read_problem, save_problem, write_template
from ergobalance.problem import Problem
from ergobalance.result import Interrupted, Progress, Result, Station
from ergobalance.solvers import export_model, solve
from ergobalance.task import Task

__all__ = [
    "Bands",
    "InputError",
    "Inspection",
    "Interrupted",
    "Level",
    "Problem",
    "Progress",
    "Result",
    "Station",
    "Task",
    "__version__",
    "export_model",
    "inspect",
    "read_problem",
    "save_problem",
    "solve",
    "write_template",
]
