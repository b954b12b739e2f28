"""What each further move gains, under a move budget."""

from ergobalance.base.errors import listing
from ergobalance.base.text import counted, percent
from ergobalance.model.peaks import has_higher_peak, has_risen, highest
from ergobalance.model.result import Result
from ergobalance.report.changes import gain, has_guessed_sides, moves_of
from ergobalance.report.tables import Columns, filled, peak_columns, savings

_PROOFS = {
    "optimal": "proved",
    "feasible": "not proved",
    "infeasible": "no line exists",
    "unknown": "no line found",
}


def _worse_peaks(line: Result, before: Result) -> str:
    indices, added = line.problem.indices, line.problem.exact.added_factors
    worse = [
        each.factor for each in indices if has_risen(highest(before, each), highest(line, each))
    ]
    return listing(worse + [factor for factor in added if has_higher_peak(line, before, factor)])


def budget_table(result: Result) -> Columns:
    """Returns a row for each number of moves, with what it gains. It needs a move budget."""
    steps = dict(result.within_moves or {})
    if not (steps and result.before):
        return {}
    before, lines = result.before, list(steps.values())
    todays_risk = None if before.broken_rules or result.changes_cycle else before.objective

    def moved(line: Result) -> str:
        return listing([f"{move.task} to {move.destination}" for move in moves_of(line)], 20)

    columns: Columns = {
        "Most moves": list(steps),
        "Highest risk": [line.objective for line in lines],
        "Further gain": [each and float(f"{each:.9g}") for each in savings(lines, todays_risk)],
        "Gain on today (%)": [
            round(100 * gain(line, before), 1) if line.valid and before.objective else None
            for line in lines
        ],
        **peak_columns(lines),
        "Best for these moves": [_PROOFS[line.status] for line in lines],
        "Closed": [listing(line.closed) if line.valid else "" for line in lines],
        "Worse peak": [_worse_peaks(line, before) if line.valid else "" for line in lines],
        "Task to station": [moved(line) if line.valid else "" for line in lines],
    }
    return filled(columns)


def budget_advice(result: Result) -> str:
    """Returns how to use the budget table, and whether the moves left unused could gain more."""
    advice = (
        "Each row is a line of its own, so make all of its moves. To get its report, solve again "
        "with that --max-moves."
    )
    most = result.settings["max_moves"]
    if most == len(result.moves):
        return advice
    verdict = "No line is better" if result.status == "optimal" else "No better line was found"
    return f"{advice} {verdict} with up to {counted(most, 'move')}."


def budget_gains(result: Result) -> str | None:
    """Returns what each number of moves gains, in words, if several of them gain something."""
    before, gains = result.before, list[str]()
    if not (before and before.objective) or has_guessed_sides(before):
        return None
    best = 0.0
    for budget, line in (result.within_moves or {}).items():
        if line.objective is not None and budget and gain(line, before) > best:
            best = gain(line, before)
            gains.append(f"{percent(best)} with {counted(budget, 'move')}")
    if len(gains) < 2:
        return None
    return (
        f"The risk falls by {listing(gains, 20)}. Each number has its own set of moves: making "
        "only some of these may break the line."
    )
