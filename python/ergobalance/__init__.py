"""Balance an assembly line so that its worst ergonomic risk is as low as possible."""

from ergobalance._core import __version__
from ergobalance.errors import InputError
from ergobalance.formats import read_problem
from ergobalance.problem import Problem, Task
from ergobalance.result import Interrupted, Progress, Result, Station
from ergobalance.solvers import export_model, solve

__all__ = [
    "InputError",
    "Interrupted",
    "Problem",
    "Progress",
    "Result",
    "Station",
    "Task",
    "__version__",
    "export_model",
    "read_problem",
    "solve",
]
