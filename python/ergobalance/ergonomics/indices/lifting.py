"""The NIOSH Composite Lifting Index, or the index of the heaviest load if that is higher.

It is not monotone: a further lift can lower it a little. It is never under that of its worst lift.
"""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from ergobalance.base.errors import listing
from ergobalance.base.exact import brief
from ergobalance.base.units import AREA, Dimension
from ergobalance.ergonomics import niosh
from ergobalance.ergonomics.indices.base import (
    COUNT,
    NEAR,
    Cells,
    Column,
    Encoded,
    Index,
    Work,
    Workday,
)

_WEIGHT = Dimension(
    "weight",
    {"kg": "1", "g": "0.001", "lb": "0.45359237"},
    {"kg": "kg kgs", "g": "g", "lb": "lb lbs"},
)
_ANGLE = Dimension("angle", {"degrees": "1"}, {"degrees": "degrees degree deg ° º"})
_OUTSIDE = "The lifting equation allows no load there. Check the unit, or redesign the lift."
_COUPLINGS = {word: word for word in ("good", "fair", "poor")}
# The method's limits of 25 and 70 inches, which its metric form rounds down.
_FURTHEST, _HIGHEST = 63.5, 177.8
_WIDEST_ANGLE = 135
_LONGEST_DAY = 8
# The body itself keeps a load further from the ankles than this.
_DOUBTFUL_REACH = 15
_METRIC = niosh.CONSTANTS["metric"]._replace(furthest=_FURTHEST, highest=_HIGHEST)


def _length(note: str, most: float) -> Column:
    return Column(note, AREA, "cm", most, _OUTSIDE)


def _angle(note: str) -> Column:
    return Column(note, _ANGLE, "degrees", _WIDEST_ANGLE, _OUTSIDE)


_COLUMNS = {
    "lift_count": Column("Lifts in each cycle. Empty where nothing is lifted.", COUNT, "cycle"),
    "lift_load": Column("The usual weight of a lift, in kg.", _WEIGHT, "kg", 200),
    "lift_max_load": Column("The heaviest weight, in kg, if it varies.", _WEIGHT, "kg", 200),
    "lift_horizontal": _length("From between the ankles out to the hands, in cm.", _FURTHEST),
    "lift_vertical": _length("The hands' height at the start, in cm.", _HIGHEST),
    "lift_travel": _length("How far the load moves up or down, in cm.", _HIGHEST),
    "lift_asymmetry": _angle(
        "The angle of the load from straight ahead, in degrees. Write 0 for none: empty counts as "
        f"{_WIDEST_ANGLE}."
    ),
    "lift_coupling": Column("The grip: good, fair or poor. Empty is poor.", words=_COUPLINGS),
    "lift_end_horizontal": _length(
        "The reach where the load is put down, in cm, if it is placed with care.", _FURTHEST
    ),
    "lift_end_vertical": _length("The hands' height there, in cm.", _HIGHEST),
    "lift_end_asymmetry": _angle("The angle of the load there, in degrees."),
    "lifting_index": Column(
        "The task's own NIOSH lifting index. With lift_count, it can replace the rest of a lift."
    ),
}
_NEEDED = ("lift_load", "lift_horizontal", "lift_vertical", "lift_travel")
_DESTINATION = ("lift_end_horizontal", "lift_end_vertical", "lift_end_asymmetry")
_WORST = {"lift_asymmetry": _WIDEST_ANGLE, "lift_coupling": "poor"}
# A given index covers the posture, so beside it the other cells only show the least that it can be.
_BEST = {
    "lift_load": 0,
    "lift_horizontal": 25,
    "lift_vertical": 75,
    "lift_travel": 25,
    "lift_asymmetry": 0,
    "lift_coupling": "good",
}


class _Lift(NamedTuple):
    term: niosh.Term
    usual_index: float
    """The frequency-independent index of the usual load."""


class LiftingIndex(Index):
    factor = "handling"
    title = "lifting index"
    bands = (1, 2, 3)
    verdicts = ("acceptable", "increased risk", "high risk", "very high risk")
    columns = _COLUMNS
    scope = "The lifting index covers two-handed lifts, not carrying, pushing or pulling."

    def parts(self, tasks: Sequence[Work], day: Workday) -> list[_Lift | None]:
        return [_lift(task.cells, day) for task in tasks]

    def value(
        self, parts: list[_Lift | None], positions: Sequence[int], day: Workday
    ) -> float | None:
        terms = [lift.term for at in positions if (lift := parts[at])]
        if not terms:
            return 0
        if day.hours > _LONGEST_DAY:
            return None
        most = niosh.most_lifts(terms[0].duration, all(each.starts_high for each in terms))
        if math.fsum(each.lifts_per_minute for each in terms) > most + NEAR:
            return None
        # The composite index all but ignores a heavy load that is rare.
        return max(niosh.combined(terms), *(each.independent_index for each in terms))

    def encode(self, parts: list[_Lift | None], day: Workday) -> Encoded:
        lifts = {at: lift for at, lift in enumerate(parts) if lift}
        names = "frequency", "mean", "highest", "low", "rank"
        rows = [[0.0] * len(names)] * len(parts)
        for rank, at in enumerate(sorted(lifts, key=lambda at: lifts[at].term.order())):
            term, usual = lifts[at]
            is_low = not term.starts_high
            rows[at] = [term.lifts_per_minute, usual, term.independent_index, is_low, rank]
        return [
            ("hours", [day.hours]),
            *zip(names, map(list, zip(*rows, strict=True)), strict=True),
        ]

    def covered_day(self, day: Workday) -> Workday:
        return day._replace(hours=min(day.hours, _LONGEST_DAY))

    def why_beyond(self, day: Workday) -> str:
        if day.hours > _LONGEST_DAY:
            return f"it sets no safe load for a day of more than {_LONGEST_DAY} hours."
        return "there are more lifts a minute than its table allows."

    def task_faults(self, cells: Cells) -> Iterator[tuple[str, str]]:
        if "lift_count" not in cells:
            if cells.get("lift_load") or cells.get("lift_max_load") or cells.get("lifting_index"):
                yield "lift_count", "the lift needs its lift_count: how many there are in a cycle."
        elif cells["lift_count"] and not ("lifting_index" in cells or _is_described(cells)):
            missing = [name for name in _NEEDED if name not in cells]
            yield missing[0], f"the lift needs its {listing(missing)}, or else its lifting_index."
        if cells.get("lift_max_load", math.inf) < cells.get("lift_load", 0):
            yield "lift_max_load", "it is under the usual weight, lift_load. Raise it, or clear it."

    def warnings(self, tasks: Mapping[str, Cells]) -> Iterator[str]:
        lifts = {task: cells for task, cells in tasks.items() if cells.get("lift_count")}
        described = {task: cells for task, cells in lifts.items() if _is_described(cells)}
        idle = (task for task, cells in tasks.items() if cells.get("lift_count") == 0)
        if ids := [
            task
            for task in idle
            if tasks[task].get("lift_load") or tasks[task].get("lifting_index")
        ]:
            yield f"The lift_count is 0, so the lifts of these tasks do not count: {listing(ids)}."
        if ids := [task for task, cells in described.items() if "lift_asymmetry" not in cells]:
            yield (
                f"Without a lift_asymmetry, the lifts of tasks {listing(ids)} count as the worst "
                f"case, {_WIDEST_ANGLE} degrees. Give the angle, or 0 for a load straight ahead."
            )
        if ids := [task for task, cells in described.items() if "lift_coupling" not in cells]:
            yield (
                f"Without a lift_coupling, the lifts of tasks {listing(ids)} count as having a "
                "poor grip. Give good, fair or poor."
            )
        for name in "lift_horizontal", "lift_end_horizontal":
            reaches = {task: cells.get(name, math.inf) for task, cells in described.items()}
            if ids := [task for task, reach in reaches.items() if reach < _DOUBTFUL_REACH]:
                yield (
                    f"The {name} of tasks {listing(ids)} is under {_DOUBTFUL_REACH} cm. If the "
                    f"distances are in metres or inches, say so in their headers, as in {name}_m."
                )
        yield from _destination_warnings(described)
        if ids := [task for task, cells in described.items() if "lifting_index" in cells]:
            yield (
                f"Tasks {listing(ids)} have both a lifting_index and the lift columns. The one "
                "that gives the higher index counts."
            )

    def day_warnings(self, day: Workday) -> Iterator[str]:
        if _duration(day) != "long":
            yield (
                f"The lifting index allows more on a shift of {brief(day.hours)} h only if "
                "recovery follows, with no further lifting. If you are not sure of that, give the "
                "whole working day as --shift."
            )

    def assumptions(self, columns: Collection[str], day: Workday) -> Iterator[str]:
        if "lift_load" in columns and set(_DESTINATION).isdisjoint(columns):
            yield (
                "Lifts are assessed only where they start. For a load that is placed with care, "
                "give the lift_end columns."
            )


def _destination_warnings(lifts: Mapping[str, Cells]) -> Iterator[str]:
    placed = {task: cells for task, cells in lifts.items() if cells.keys() & _DESTINATION}
    if ids := [
        task
        for task, cells in placed.items()
        if cells["lift_travel"] and "lift_end_vertical" not in cells
    ]:
        yield (
            f"The lifts of tasks {listing(ids)} move up or down, but have no lift_end_vertical. "
            "They count as ending at the starting height, so the index may be too low. Give it."
        )
    if ids := [task for task, cells in placed.items() if _rise(cells) > _counted_travel(cells)]:
        yield (
            f"The lift_travel of tasks {listing(ids)} is less than the way from lift_vertical to "
            "lift_end_vertical, so the index may be too low. Correct one of the three."
        )


def _rise(cells: Cells) -> float:
    start: float = cells["lift_vertical"]
    return float(abs(cells.get("lift_end_vertical", start) - start))


def _counted_travel(cells: Cells) -> float:
    """The equation counts no less than 25 cm. One more allows for rounded measures."""
    return float(max(cells["lift_travel"], 25) + 1)


def _is_described(cells: Cells) -> bool:
    return all(name in cells for name in _NEEDED)


def _duration(day: Workday) -> niosh.Duration:
    return "short" if day.hours <= 1 else "moderate" if day.hours <= 2 else "long"


def _lift(cells: Cells, day: Workday) -> _Lift | None:
    if not cells.get("lift_count"):
        return None
    frequency, duration = 60 * cells["lift_count"] / day.cycle_seconds, _duration(day)
    starts_high = cells.get("lift_vertical", 0) >= 75
    # Past the table's end the station is beyond the method, whatever these come to.
    within = min(frequency, niosh.most_lifts(duration, starts_high))
    multiplier = niosh.frequency_multiplier(within, duration, starts_high)
    cells = {**(_WORST if _is_described(cells) else _BEST), **cells}
    weight = _recommended_weight(cells)
    usual = max(cells["lift_load"] / weight, cells.get("lifting_index", 0) * multiplier)
    highest = max(usual, cells.get("lift_max_load", 0) / weight)
    return _Lift(niosh.Term(usual / multiplier, frequency, highest, duration, starts_high), usual)


def _recommended_weight(cells: Cells) -> float:
    """The frequency-independent one, at the worse end of the lift."""
    start = cells["lift_horizontal"], cells["lift_vertical"], cells["lift_asymmetry"]
    end = tuple(map(cells.get, _DESTINATION, start))
    travel, coupling = cells["lift_travel"], cells["lift_coupling"]
    return min(_weight_at(*start, travel, coupling), _weight_at(*end, travel, coupling))


@lru_cache(maxsize=1 << 15)
def _weight_at(
    horizontal: float, vertical: float, asymmetry: float, travel: float, coupling: str
) -> float:
    hands = niosh.Hands(horizontal, vertical, asymmetry)
    return niosh.multipliers_at(hands, travel, coupling, _METRIC).frequency_independent_weight
