"""The NIOSH Composite Lifting Index, or the index of the heaviest load if that is higher.

It is not monotone: a further lift can lower it a little. It is never under that of its worst lift.
"""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from ergobalance.base.errors import listing
from ergobalance.base.field import Field
from ergobalance.base.finding import Finding, warn_of
from ergobalance.base.kinds import Choice
from ergobalance.base.units import AREA, Dimension
from ergobalance.ergonomics import niosh
from ergobalance.ergonomics.indices.base import (
    COUNT,
    NEAR,
    Cells,
    Encoded,
    Exposure,
    Index,
    Stays,
    Terms,
    Work,
    Workday,
)
from ergobalance.ergonomics.scores.lifting import LIFTING_INDEX

_WEIGHT = Dimension(
    "weight",
    {"kg": "1", "g": "0.001", "lb": "0.45359237"},
    {"kg": "kg kgs", "g": "g", "lb": "lb lbs"},
)
_ANGLE = Dimension("angle", {"degrees": "1"}, {"degrees": "degrees degree deg ° º"})
_OUTSIDE = "The lifting equation allows no load there. Check the unit, or redesign the lift."
# The method's limits of 25 and 70 inches, which its metric form rounds down.
_FURTHEST, _HIGHEST = 63.5, 177.8
_WIDEST_ANGLE = 135
_LONGEST_DAY = 8
_CLASS_HOURS = (1, 2, _LONGEST_DAY)
# The body itself keeps a load further from the ankles than this.
_DOUBTFUL_REACH = 15
_METRIC = niosh.CONSTANTS["metric"]._replace(furthest=_FURTHEST, highest=_HIGHEST)


_LOAD = Exposure(_WEIGHT, "kg", 200)
_REACH = Exposure(AREA, "cm", _FURTHEST, _OUTSIDE)
_HEIGHT = Exposure(AREA, "cm", _HIGHEST, _OUTSIDE)
_TWIST = Exposure(_ANGLE, "degrees", _WIDEST_ANGLE, _OUTSIDE)
_COLUMNS = {
    "lift_count": Field(
        Exposure(COUNT, "cycle"), "Lifts in each cycle. Empty where nothing is lifted."
    ),
    "lift_load": Field(_LOAD, "The usual weight of a lift, in kg."),
    "lift_max_load": Field(_LOAD, "The heaviest weight, in kg, if it varies."),
    "lift_horizontal": Field(_REACH, "From between the ankles out to the hands, in cm."),
    "lift_vertical": Field(_HEIGHT, "The hands' height at the start, in cm."),
    "lift_travel": Field(_HEIGHT, "How far the load moves up or down, in cm."),
    "lift_asymmetry": Field(
        _TWIST,
        "The angle of the load from straight ahead, in degrees. Write 0 for none: empty counts as "
        f"{_WIDEST_ANGLE}.",
    ),
    "lift_coupling": Field(
        Choice("good", "fair", "poor"), "The grip: good, fair or poor. Empty is poor."
    ),
    "lift_end_horizontal": Field(
        _REACH, "The reach where the load is put down, in cm, if it is placed with care.", release=3
    ),
    "lift_end_vertical": Field(_HEIGHT, "The hands' height there, in cm.", release=3),
    "lift_end_asymmetry": Field(_TWIST, "The angle of the load there, in degrees.", release=3),
    "lifting_index": Field(Exposure(), LIFTING_INDEX.help),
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
    """The index for manual handling."""

    factor = "handling"
    title = "lifting index"
    bands = (1, 2, 3)
    verdicts = ("acceptable", "increased risk", "high risk", "very high risk")
    columns = _COLUMNS
    scope = "The lifting index covers two-handed lifts, not carrying, pushing or pulling."
    depends_on_pace = False
    day_rule = (
        "A person's lifting index is that of their worst station, in the duration class of all "
        "their time in stations with lifts."
    )
    without_relief = (
        "A turn at a lift counts in full for anyone who lifts for more than 2 hours a day, so "
        "rotation may only expose more people to it."
    )
    relief_needs = "That holds only if the rest of their day is light work, in which they recover."

    def parts(self, tasks: Sequence[Work], day: Workday) -> list[_Lift | None]:
        return [_lift(task, day) for task in tasks]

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

    def least_value(
        self, parts: list[_Lift | None], positions: Sequence[int], day: Workday
    ) -> float | None:
        """That of the worst single lift."""
        if self.value(parts, positions, day) is None:
            return None
        return max((self.value(parts, (at,), day) or 0 for at in positions), default=0)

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

    def terms(
        self,
        parts_on: Callable[[Workday], list[_Lift | None]],
        positions: Sequence[int],
        day: Workday,
    ) -> Terms:
        """1 if it has lifts, and then its index in each duration class. Beyond is infinite."""
        days = [day._replace(hours=hours) for hours in _CLASS_HOURS]
        values = (self.value(parts_on(each), positions, each) for each in days)
        has_lifts = any(map(parts_on(days[0]).__getitem__, positions))
        return float(has_lifts), *(math.inf if value is None else value for value in values)

    def of_stays(self, stays: Stays, day: Workday) -> float | None:
        lifting = math.fsum(hours for terms, hours in stays.stations if terms[0])
        for term, most in enumerate(_CLASS_HOURS, start=1):
            if lifting <= most + NEAR:
                highest = max(terms[term] for terms, _ in stays.stations)
                return None if math.isinf(highest) else highest
        return None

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

    def warnings(self, tasks: Mapping[str, Cells]) -> Iterator[Finding]:
        described = {
            task: cells
            for task, cells in tasks.items()
            if cells.get("lift_count") and _is_described(cells)
        }
        idle = {task: cells for task, cells in tasks.items() if cells.get("lift_count") == 0}
        yield from warn_of(
            [
                task
                for task, cells in idle.items()
                if cells.get("lift_load") or cells.get("lifting_index")
            ],
            "lift_count_zero",
            "The lift_count is 0, so the lifts of these tasks do not count: {tasks}.",
        )
        yield from warn_of(
            [task for task, cells in described.items() if "lift_asymmetry" not in cells],
            "no_lift_asymmetry",
            "Without a lift_asymmetry, the lifts of {tasks:task|tasks} {tasks} count as the worst "
            "case, {angle} degrees. Give the angle, or 0 for a load straight ahead.",
            angle=_WIDEST_ANGLE,
        )
        yield from warn_of(
            [task for task, cells in described.items() if "lift_coupling" not in cells],
            "no_lift_coupling",
            "Without a lift_coupling, the lifts of {tasks:task|tasks} {tasks} count as having a "
            "poor grip. Give good, fair or poor.",
        )
        for column in "lift_horizontal", "lift_end_horizontal":
            reaches = {task: cells.get(column, math.inf) for task, cells in described.items()}
            yield from warn_of(
                [task for task, reach in reaches.items() if reach < _DOUBTFUL_REACH],
                "doubtful_reach",
                "The {column} of {tasks:task|tasks} {tasks} is under {reach} cm. If the distances "
                "are in metres or inches, say so in their headers, as in {column}_m.",
                column=column,
                reach=_DOUBTFUL_REACH,
            )
        yield from _destination_warnings(described)
        yield from warn_of(
            [task for task, cells in described.items() if "lifting_index" in cells],
            "lift_given_twice",
            "{tasks:Task|Tasks} {tasks} {tasks:has|have} both a lifting_index and the lift "
            "columns. The one that gives the higher index counts.",
        )

    def day_warnings(self, day: Workday) -> Iterator[Finding]:
        if _duration(day) != "long":
            yield Finding(
                "lifting_needs_recovery",
                "The lifting index allows more on a shift of {hours:.6g} h only if recovery "
                "follows, with no further lifting. If you are not sure of that, give the whole "
                "working day as --shift.",
                hours=day.hours,
            )

    def assumptions(self, columns: Collection[str], day: Workday) -> Iterator[str]:
        if "lift_load" in columns and set(_DESTINATION).isdisjoint(columns):
            yield (
                "Lifts are assessed only where they start. For a load that is placed with care, "
                "give the lift_end columns."
            )


def _destination_warnings(lifts: Mapping[str, Cells]) -> Iterator[Finding]:
    placed = {task: cells for task, cells in lifts.items() if cells.keys() & _DESTINATION}
    moving = {task: cells for task, cells in placed.items() if cells["lift_travel"]}
    yield from warn_of(
        [task for task, cells in moving.items() if "lift_end_vertical" not in cells],
        "no_lift_end_vertical",
        "The lifts of {tasks:task|tasks} {tasks} move up or down, but have no lift_end_vertical. "
        "They count as ending at the starting height, so the index may be too low. Give it.",
    )
    yield from warn_of(
        [task for task, cells in placed.items() if _rise(cells) > _counted_travel(cells)],
        "lift_travel_too_short",
        "The lift_travel of {tasks:task|tasks} {tasks} is less than the way from lift_vertical to "
        "lift_end_vertical, so the index may be too low. Correct one of the three.",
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
    if day.hours <= 1:
        return "short"
    return "moderate" if day.hours <= 2 else "long"


def _lift(task: Work, day: Workday) -> _Lift | None:
    cells = task.cells
    if not cells.get("lift_count"):
        return None
    frequency, duration = 60 * cells["lift_count"] / day.cycle_seconds, _duration(day)
    starts_high = cells.get("lift_vertical", 0) >= 75
    # Past the table's end the station is beyond the method, whatever these come to.
    most = niosh.most_lifts(duration, starts_high)
    # A given lifting_index goes with the count beside it, whatever the product's share.
    multiplier = niosh.frequency_multiplier(min(frequency, most), duration, starts_high)
    cells = {**(_WORST if _is_described(cells) else _BEST), **cells}
    weight = _recommended_weight(cells)
    usual = max(cells["lift_load"] / weight, cells.get("lifting_index", 0) * multiplier)
    highest = max(usual, cells.get("lift_max_load", 0) / weight)
    if task.units != 1:
        frequency *= task.units
        multiplier = niosh.frequency_multiplier(min(frequency, most), duration, starts_high)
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
