"""Solve the model from a heuristic line, and settle exactly what floating point cannot."""

import math
import operator
from collections.abc import Callable
from dataclasses import replace

import highspy

from ergobalance.base import rust
from ergobalance.features.encoding import LimitedLoad
from ergobalance.model.result import StopReason
from ergobalance.solvers import native
from ergobalance.solvers.instance import Instance, station_loads
from ergobalance.solvers.milp.model import Model, limited_values, require
from ergobalance.solvers.milp.watching import run_watched
from ergobalance.solvers.outcome import Improvement, Outcome, Report
from ergobalance.solvers.settings import Settings

_WARM_START_ITERATIONS = 20_000
_WARM_START_ROUNDS = 20
_WARM_START_SHARE = 0.25
# HiGHS works in floating point. With coefficients near 1,000 it already proves some bounds that
# are too high, so values above this are counted in coarser steps.
LARGEST_COEFFICIENT = 500
# In coarser steps HiGHS seldom closes the gap, so the rest of the time is for the exact search.
_COARSE_SHARE = 0.75
_CHECK_ROUNDS = 5


def solve(
    problem: Instance, settings: Settings, report: Report, known: rust.Line | None
) -> Outcome:
    """Returns the best line of HiGHS and the exact search, which is no worse than `known`."""
    start = replace(_warm_start(problem, settings, report, known), found_by="warm_start")
    if start.stop_reason == "interrupted":
        return start
    if start.line and problem.peak_sum(start.line) == problem.floor:
        return replace(start, stop_reason="proved")
    best, done = _Best(problem, start.line, settings.elapsed), start.iterations
    stop_reason: StopReason
    try:
        is_claimed = _run_highs(
            best, settings, lambda: report(done, best.peak_sum, best.lower_bound)
        )
        stop_reason = _settle(best, is_claimed, settings, lambda _, *state: report(done, *state))
    except KeyboardInterrupt:
        stop_reason = "interrupted"
    later = (each._replace(iterations=done) for each in best.improvements)
    return replace(
        start,
        line=best.line,
        found_by=start.found_by if best.line == start.line else None,
        lower_bound=best.lower_bound,
        stop_reason=stop_reason,
        improvements=[*start.improvements, *later],
    )


def _run_highs(best: "_Best", settings: Settings, report: Callable[[], None]) -> bool:
    """Returns whether it says that the best line is optimal, or that there is none."""
    coarse, risk_step = _coarsen(best.problem)
    if risk_step > 1 or limited_values(coarse) != limited_values(best.problem):
        settings = settings.for_share(_COARSE_SHARE)
    model = _tightened_model(coarse, best.line)
    if model is None:
        return True

    def note_bound(dual_bound: float) -> None:
        bound = _round_bound_up(dual_bound) * risk_step if math.isfinite(dual_bound) else 0
        if bound > best.highs_bound:
            best.highs_bound = bound
            best.note_improvement()

    highs = _configured(model, settings, best.line)
    highs.cbMipImprovingSolution.subscribe(
        lambda event: best.offer(rust.Line(station_of=model.decode(event.data_out.mip_solution)))
    )
    highs.cbMipInterrupt.subscribe(lambda event: note_bound(event.data_out.mip_dual_bound))
    run_watched(highs, report)

    status, statuses = highs.getModelStatus(), highspy.HighsModelStatus
    if status not in (statuses.kOptimal, statuses.kTimeLimit):
        best.highs_bound = 0
        return status == statuses.kInfeasible and best.line is None
    if highs.getInfo().valid:
        note_bound(highs.getInfo().mip_dual_bound)
        if highs.getSolution().value_valid:
            best.offer(rust.Line(station_of=model.decode(highs.getSolution().col_value)))
    return best.peak_sum == best.lower_bound


def _settle(best: "_Best", is_claimed: bool, settings: Settings, report: Report) -> StopReason:
    """The exact search briefly tries to refute HiGHS's claim. Any gap gets all the time left."""
    if is_claimed:
        claimed = best.peak_sum
        reason = _search_exactly(best, replace(settings, iterations=_CHECK_ROUNDS), report)
        if reason == "interrupted":
            return reason
        if best.peak_sum == claimed:
            return "proved"
    return _search_exactly(best, replace(settings, iterations=None), report)


def _search_exactly(best: "_Best", settings: Settings, report: Report) -> StopReason:
    if not settings.seconds_left():
        return "time_limit"

    def tell(rounds: int, peak_sum: int | None, bound: int) -> None:
        report(rounds, peak_sum or best.peak_sum, max(bound, best.lower_bound))

    found = native.search(best.problem, settings, tell, best.line)
    best.improvements += found.improvements
    if found.line is not None:
        best.offer(found.line)
    best.exact_bound = max(best.exact_bound, found.lower_bound)
    is_met = best.peak_sum == best.lower_bound and found.stop_reason != "interrupted"
    return "proved" if is_met else found.stop_reason


class _Best:
    """The best line and bound so far, in the problem's own steps."""

    def __init__(
        self, problem: Instance, line: rust.Line | None, clock: Callable[[], float]
    ) -> None:
        self.problem, self.line, self._clock = problem, line, clock
        self.improvements: list[Improvement] = []
        self.peak_sum = None if line is None else problem.peak_sum(line)
        self.exact_bound, self.highs_bound = problem.floor, 0

    @property
    def lower_bound(self) -> int:
        """A line below HiGHS's bound shows that the bound is wrong."""
        is_wrong = self.peak_sum is not None and self.peak_sum < self.highs_bound
        return self.exact_bound if is_wrong else max(self.exact_bound, self.highs_bound)

    def offer(self, line: rust.Line) -> None:
        """A line that fits in coarse steps may still pass a true limit, and is then dropped."""
        problem = self.problem
        for values, limits in limited_values(problem):
            if any(
                map(operator.gt, station_loads(values, line.station_of, problem.stations), limits)
            ):
                return
        peak_sum = problem.peak_sum(line)
        if self.peak_sum is None or peak_sum < self.peak_sum:
            self.line, self.peak_sum = line, peak_sum
            self.note_improvement()

    def note_improvement(self) -> None:
        self.improvements.append(Improvement(self._clock(), 0, self.peak_sum, self.lower_bound))


def _warm_start(
    problem: Instance, settings: Settings, report: Report, known: rust.Line | None
) -> Outcome:
    """GRASP's line or, under rules that GRASP cannot honour, that of a short search.

    Only the line is taken, so that HiGHS has the first try at every bound and proof.
    """
    if not settings.options["warm_start"]:
        return Outcome(line=known, stop_reason="iterations")
    limited = settings.for_share(_WARM_START_SHARE)
    if problem.beyond_grasp():
        limited = replace(limited, iterations=settings.iterations or _WARM_START_ROUNDS)
        found = native.search(problem, limited, report, known)
    else:
        limited = replace(limited, iterations=settings.iterations or _WARM_START_ITERATIONS)
        found = native.grasp(problem, limited, report)
    lines = filter(None, (known, found.line))
    return replace(
        found,
        line=min(lines, key=problem.peak_sum, default=None),
        lower_bound=0,
        improvements=[each._replace(lower_bound=0) for each in found.improvements],
    )


def _coarsen(problem: Instance) -> tuple[Instance, int]:
    """Round large values down. That only loosens the problem, so its bounds stay true."""
    time, area, risk = (
        max(1, -(-largest // LARGEST_COEFFICIENT))
        for largest in (max(problem.times), max(problem.areas), max(map(max, problem.risks)))
    )
    coarse = replace(
        problem,
        times=[value // time for value in problem.times],
        areas=[value // area for value in problem.areas],
        risks=[[value // risk for value in factor] for factor in problem.risks],
        cycle_time=problem.cycle_time and problem.cycle_time // time,
        area_limit=problem.area_limit and problem.area_limit // area,
        own_areas=[own and own // area for own in problem.own_areas],
        limited_loads=list(map(_coarser, problem.limited_loads)),
        risk_limits=[limit and limit // risk for limit in problem.risk_limits],
    )
    return coarse, risk


def _coarser(load: LimitedLoad) -> LimitedLoad:
    step = max(1, -(-max(load.values) // LARGEST_COEFFICIENT))
    own_limits = [limit // step for limit in load.own_limits]
    return LimitedLoad([value // step for value in load.values], load.limit // step, own_limits)


def _tightened_model(problem: Instance, start: rust.Line | None) -> Model | None:
    """The model of the lines that are no worse than `start`. `None` if no line exists."""
    floors = problem.peak_floors
    if floors is None:
        return None
    ceilings = []
    if start is not None:
        slack = problem.peak_sum(start) - problem.floor
        ceilings = [(problem.floor if problem.worst else floor) + slack for floor in floors]
    windows = problem.core.windows(ceilings)
    return None if windows is None else Model(problem, windows, floors)


def _configured(model: Model, settings: Settings, start: rust.Line | None) -> highspy.Highs:
    highs = model.load()
    # The default gap of 1e-4 would call a line optimal that is not.
    require(highs.setOptionValue("mip_rel_gap", 0.0))
    require(highs.setOptionValue("threads", settings.thread_count))
    require(highs.setOptionValue("random_seed", settings.options["seed"] % 2**31))
    require(highs.setOptionValue("time_limit", settings.seconds_left() or 1e-3))
    if start is not None:
        solution = highspy.HighsSolution()
        solution.col_value = model.encode(start.station_of).tolist()
        require(highs.setSolution(solution))
    return highs


def _round_bound_up(dual_bound: float) -> int:
    """Peak sums are whole, but a bound a hair above a whole number is only noise."""
    return math.ceil(dual_bound - min(0.5, 1e-4 + 1e-6 * abs(dual_bound)))
