"""What each further move gains, under a move budget."""

from collections.abc import Iterator

from ergobalance.base.errors import listing
from ergobalance.base.text import counted, percent
from ergobalance.model.peaks import has_higher_peak, has_risen, highest
from ergobalance.model.result import Result
from ergobalance.report import tables
from ergobalance.report.changes import gain, has_guessed_sides, moves_of
from ergobalance.report.tables import Columns, Value, filled

_PROOFS = {
    "optimal": "proved",
    "feasible": "not proved",
    "infeasible": "no line exists",
    "unknown": "no line found",
}


def _worse_peaks(line: Result, before: Result) -> Iterator[str]:
    for index in line.problem.indices:
        if has_risen(highest(before, index), highest(line, index)):
            yield index.factor
    for factor in line.problem.exact.added_factors:
        if has_higher_peak(line, before, factor):
            yield factor


def budget_table(result: Result) -> Columns:
    """What each further move gains. Empty without a move budget."""
    steps = dict(result.within_moves or {})
    if not (steps and result.before):
        return {}
    before, lines = result.before, list(steps.values())
    last = None if before.broken_rules or result.changes_cycle else before.objective
    gains: list[Value] = []
    for line in lines:
        is_known = last is not None and line.objective is not None
        gains.append(float(f"{(last or 0) - (line.objective or 0):.9g}") if is_known else None)
        last = line.objective if line.valid else last
    peaks = list(map(tables.highest_indices, lines))

    def moved(line: Result) -> str:
        return listing([f"{each.task} to {each.destination}" for each in moves_of(line)], 20)

    columns: Columns = {
        "Most moves": list(steps),
        "Highest risk": [line.objective for line in lines],
        "Further gain": gains,
        "Gain on today (%)": [
            round(100 * gain(line, before), 1) if line.valid and before.objective else None
            for line in lines
        ],
        **{header: [each[header] for each in peaks] for header in peaks[0]},
        "Best for these moves": [_PROOFS[line.status] for line in lines],
        "Worse peak": [listing([*_worse_peaks(it, before)]) if it.valid else "" for it in lines],
        "Task to station": [moved(line) if line.valid else "" for line in lines],
    }
    return filled(columns)


def budget_advice(result: Result) -> str:
    advice = (
        "Each row is a line of its own, so make all of its moves. To get its report, solve again "
        "with that --max-moves."
    )
    if (most := result.settings["max_moves"]) == len(result.moves):
        return advice
    verdict = "No line is better" if result.status == "optimal" else "No better line was found"
    return f"{advice} {verdict} with up to {counted(most, 'move')}."


def budget_gains(result: Result) -> str | None:
    """The budgets that gain something, in one sentence."""
    before, parts = result.before, list[str]()
    if not (before and before.objective) or has_guessed_sides(before):
        return None
    last = 0.0
    for budget, line in (result.within_moves or {}).items():
        if line.objective is not None and budget and (share := gain(line, before)) > last:
            parts.append(f"{percent(share)} with {counted(budget, 'move')}")
            last = share
    if not parts[1:]:
        return None
    return (
        f"The risk falls by {listing(parts, 20)}. Each number has its own set of moves: making "
        "only some of these may break the line."
    )
