"""The public names, which the package loads on first use."""

from ergobalance._core import __version__
from ergobalance.demand import apply_demand
from ergobalance.ergonomics import Bands, Level
from ergobalance.errors import InputError
from ergobalance.formats import (
    Inspection,
    inspect,
    read_demand,
    read_problem,
    save_problem,
    write_template,
)
from ergobalance.problem import Problem
from ergobalance.questions.batching.outcome import Batch
from ergobalance.questions.batching.running import batch
from ergobalance.questions.checking import check
from ergobalance.questions.sizing import size
from ergobalance.questions.solving import export_model, solve
from ergobalance.questions.sweeping import sweep
from ergobalance.report.files import save_report
from ergobalance.result import Interrupted, Move, Progress, Remedy, Result, Station, Sweep
from ergobalance.station_setup import StationSetup
from ergobalance.task import Task

__all__ = [
    "Bands",
    "Batch",
    "InputError",
    "Inspection",
    "Interrupted",
    "Level",
    "Move",
    "Problem",
    "Progress",
    "Remedy",
    "Result",
    "Station",
    "StationSetup",
    "Sweep",
    "Task",
    "__version__",
    "apply_demand",
    "batch",
    "check",
    "export_model",
    "inspect",
    "read_demand",
    "read_problem",
    "save_problem",
    "save_report",
    "size",
    "solve",
    "sweep",
    "write_template",
]
