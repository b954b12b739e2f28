"""The paper's GRASP in plain Python: the readable specification and the speed baseline.

It takes the same short cuts as `rust/core/src/grasp`, and gives the same line for the same seed.
"""

import itertools
import math
from array import array

from ergobalance.base import rust
from ergobalance.model.result import StopReason
from ergobalance.solvers.grasp_python.construct import Sequencer
from ergobalance.solvers.grasp_python.improve import improve
from ergobalance.solvers.grasp_python.split import split
from ergobalance.solvers.grasp_python.stations import Stations
from ergobalance.solvers.grasp_python.tasks import Tasks
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.outcome import Improvement, Outcome, Report
from ergobalance.solvers.settings import Settings

_REPORT_SECONDS = 0.05


def solve(problem: Instance, settings: Settings, report: Report) -> Outcome:
    """Runs GRASP until a limit is reached, and returns its best line."""
    tasks = Tasks(problem)
    sequencer = Sequencer(tasks, settings.admission_ratio)
    best: Stations | None = None
    done = failed = 0
    improvements: list[Improvement] = []
    keep, constructed, improved = settings.options["keep_iterations"], array("d"), array("d")
    deadline = settings.started + (settings.time_limit or math.inf)
    next_report = _REPORT_SECONDS
    stop_reason: StopReason = "iterations"
    try:
        for iteration in itertools.count():
            runs = split(tasks, sequencer.draw(settings.options["seed"], iteration))
            before = after = math.nan
            if runs is None:
                failed += 1
            else:
                line = Stations(tasks, runs)
                if keep:
                    before = line.score()[0]
                is_whole = improve(line, deadline)
                if keep:
                    after = line.score()[0]
                if best is None or line.score() < best.score():
                    best = line
                    improvements.append(Improvement(settings.elapsed(), done + 1, best.score()[0]))
                if not is_whole:
                    stop_reason = "time_limit"
                    break
            if keep:
                constructed.append(before)
                improved.append(after)
            done += 1
            if done == settings.iterations:
                break
            if settings.seconds_left() == 0:
                stop_reason = "time_limit"
                break
            if settings.elapsed() >= next_report:
                report(done, best.score()[0] if best else None, 0)
                next_report = settings.elapsed() + _REPORT_SECONDS
    except KeyboardInterrupt:
        stop_reason = "interrupted"
    kept = None
    if keep:
        import numpy as np

        kept = (
            problem.to_objectives(np.array(constructed[:done])),
            problem.to_objectives(np.array(improved[:done])),
        )
    return Outcome(
        line=rust.Line(station_of=best.station_of) if best else None,
        stop_reason=stop_reason,
        iterations=done,
        failed_iterations=failed,
        improvements=improvements,
        kept=kept,
    )
