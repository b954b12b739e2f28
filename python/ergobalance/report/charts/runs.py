"""The course of a run, for researchers."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any, Literal

import numpy as np
from matplotlib.figure import Figure

from ergobalance.base.errors import InputError
from ergobalance.base.text import counted, visible
from ergobalance.ergonomics.levels import Level
from ergobalance.model.result import LaunchPlan, Result
from ergobalance.report.charts import drawing
from ergobalance.report.colours import COLOURS, SERIES
from ergobalance.report.labels import risk_unit, with_unit

_MOST_BINS = 60
_MARKERS = "osD^v<>P"
_HISTOGRAMS: list[dict[str, Any]] = [
    {"fill": True, "color": COLOURS[Level.L2]},
    {"color": "black", "linewidth": 1.5},
]


def convergence(
    results: Result | Mapping[str, Result], by: Literal["seconds", "iterations"] = "seconds"
) -> Figure:
    """Returns a chart of the best objective and the lower bound as a run went on.

    Args:
        results: A result of `solve`, `size` or `sequence`, or several under their names.
        by: What runs along the bottom: `seconds` or `iterations`.
    """
    best_name = "Best order" if isinstance(results, LaunchPlan) else "Best line"
    runs = {best_name: results} if isinstance(results, Result) else results
    if by not in ("seconds", "iterations"):
        raise InputError(f"Draw a trace by seconds or by iterations, not by {by!r}.")
    if not (isinstance(runs, Mapping) and all(isinstance(run, Result) for run in runs.values())):
        raise InputError('Give a Result, or several by name, as in {"auto": result}.')
    if not (runs and all(each.trace for each in runs.values())):
        raise InputError(
            "There is no trace to draw. solve and size make one, unless no line exists."
        )
    if len({isinstance(run, LaunchPlan) for run in runs.values()}) > 1:
        raise InputError("A launch order's overload and a line's risk need a chart each.")
    chart, (axes,) = drawing.sheet(3.8, by.capitalize())
    keys = []
    for (name, run), colour, marker in zip(runs.items(), cycle(SERIES), cycle(_MARKERS)):
        trace = [*run.trace, run.trace[-1]]
        # A line from before the first iteration needs a place on the logarithmic axis.
        least = 1 if by == "iterations" else 1e-6
        xs = [max(least, getattr(each, by)) for each in (*run.trace, run)]
        best = np.array([each.objective for each in trace], float)
        is_news = np.diff(np.nan_to_num(best, nan=np.inf).clip(max=1e300), prepend=1e300) < 0
        style: dict[str, Any] = {"color": colour, "where": "post"}
        label = visible(str(name))[:30].replace("$", r"\$")
        keys += axes.step(xs, best, marker=marker, ms=4, markevery=is_news, label=label, **style)
        bound = axes.step(xs, [each.lower_bound for each in trace], ls="--", lw=1, **style)
    first = next(iter(runs.values()))
    bound[0].set_label(drawing.bound_label(first))
    left, right = axes.dataLim.intervalx
    if right > 30 * left:  # Most gains come at the very start.
        axes.set_xscale("log")
    axes.xaxis.set_major_formatter(lambda value, _: f"{value:,.12g}")
    axes.xaxis.set_minor_formatter("")
    if isinstance(first, LaunchPlan):
        axes.set_ylabel(with_unit("Overload", first.problem.time_unit))
    else:
        axes.set_ylabel(with_unit("Highest risk", risk_unit(first.problem)))
    drawing.legend(axes, [*keys, *bound])
    return chart


def iterations(result: Result) -> Figure:
    """Returns a histogram of GRASP's objectives, before and after local search.

    Args:
        result: A result of `solve` with `method="grasp"` and `keep_iterations=True`.
    """
    if not isinstance(result, Result):
        raise InputError(f"Give one Result, not {type(result).__name__}.")
    if result.constructed is None or result.improved is None:
        raise InputError('Solve with method="grasp" and keep_iterations=True to draw this.')
    kept = {"Constructed": result.constructed, "After local search": result.improved}
    objectives = {label: values[~np.isnan(values)] for label, values in kept.items()}
    distinct = np.unique(np.concatenate([*objectives.values()]))
    if not len(distinct):
        raise InputError("Every iteration failed, so there is nothing to draw.")
    # Objectives lie on a grid. Bins of whole steps keep it from showing as false peaks.
    step = np.diff(distinct).min() if len(distinct) > 1 else 1
    width = step * np.ceil((distinct[-1] - distinct[0] + step) / step / _MOST_BINS)
    edges = np.arange(distinct[0] - step / 2, distinct[-1] + width, width)
    chart, (axes,) = drawing.sheet(3.8, with_unit("Highest risk", risk_unit(result.problem)))
    keys = [
        axes.stairs(np.histogram(values, edges)[0], edges, label=label, **style)
        for (label, values), style in zip(objectives.items(), _HISTOGRAMS, strict=True)
    ]
    label = f"Iterations ({counted(result.failed_iterations, 'failure')} left out)"
    axes.set_ylabel(label if result.failed_iterations else "Iterations")
    drawing.legend(axes, keys)
    return chart
