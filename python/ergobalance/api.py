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
from ergobalance.questions.benchmarking import Speed, bench
from ergobalance.questions.checking import check
from ergobalance.questions.comparing import compare
from ergobalance.questions.sizing import size
from ergobalance.questions.solving import export_model, solve
from ergobalance.questions.sweeping import sweep
from ergobalance.report.files import save_report, save_station_sheets
from ergobalance.result import Interrupted, Move, Progress, Remedy, Result, Sweep
from ergobalance.station import Station
from ergobalance.station_setup import StationSetup
from ergobalance.synthetic import generate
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
    "Speed",
    "Station",
    "StationSetup",
    "Sweep",
    "Task",
    "__version__",
    "apply_demand",
    "batch",
    "bench",
    "check",
    "compare",
    "export_model",
    "generate",
    "inspect",
    "read_demand",
    "read_problem",
    "save_problem",
    "save_report",
    "save_station_sheets",
    "size",
    "solve",
    "sweep",
    "write_template",
]
