"""The NIOSH Composite Lifting Index.

It is not monotone: a further lift can lower it a little. It is never under that of its worst lift.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from ergobalance.ergonomics import niosh
from ergobalance.errors import listing
from ergobalance.indices.base import COUNT, NEAR, Cells, Column, Encoded, Index, Work, Workday
from ergobalance.units import AREA, Dimension

_WEIGHT = Dimension(
    "weight",
    {"kg": "1", "g": "0.001", "lb": "0.45359237"},
    {"kg": "kg kgs", "g": "g", "lb": "lb lbs"},
)
_ANGLE = Dimension("angle", {"degrees": "1"}, {"degrees": "degrees degree deg ° º"})
_OUTSIDE = "The lifting equation allows no load there. Check the unit, or redesign the lift."
_COUPLINGS = {word: word for word in ("good", "fair", "poor")}
_COLUMNS = {
    "lift_count": Column("Lifts in each cycle. Empty where nothing is lifted.", COUNT, "cycle"),
    "lift_load": Column("The usual weight of a lift, in kg.", _WEIGHT, "kg", 200),
    "lift_max_load": Column("The heaviest weight, in kg, if it varies.", _WEIGHT, "kg", 200),
    "lift_horizontal": Column(
        "From between the ankles out to the hands, in cm.", AREA, "cm", 63, _OUTSIDE
    ),
    "lift_vertical": Column("The hands' height at the start, in cm.", AREA, "cm", 175, _OUTSIDE),
    "lift_travel": Column("How far the load moves up or down, in cm.", AREA, "cm", 175, _OUTSIDE),
    "lift_asymmetry": Column(
        "The twist of the body, in degrees.", _ANGLE, "degrees", 135, _OUTSIDE
    ),
    "lift_coupling": Column("The grip: good, fair or poor.", words=_COUPLINGS),
    "lifting_index": Column(
        "The task's own NIOSH lifting index. With lift_count, it replaces the other lift columns."
    ),
}
_NEEDED = ("lift_load", "lift_horizontal", "lift_vertical", "lift_travel")
_ASSUMED = {"lift_asymmetry": "no twist", "lift_coupling": "a good grip"}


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
    if_beyond = "there are more lifts a minute than its table allows."

    def value(self, tasks: Sequence[Work], day: Workday) -> float | None:
        terms = [lift.term for task in tasks if (lift := _lift(task.cells, day))]
        if not terms:
            return 0
        most = niosh.most_lifts(terms[0].duration, all(each.starts_high for each in terms))
        if math.fsum(each.lifts_per_minute for each in terms) > most + NEAR:
            return None
        return niosh.combined(terms)

    def encode(self, tasks: Sequence[Work], day: Workday) -> Encoded:
        lifts = {at: lift for at, task in enumerate(tasks) if (lift := _lift(task.cells, day))}
        names = "frequency", "mean", "highest", "low", "rank"
        rows = [[0.0] * len(names)] * len(tasks)
        for rank, at in enumerate(sorted(lifts, key=lambda at: lifts[at].term.order())):
            term, usual = lifts[at]
            is_low = not term.starts_high
            rows[at] = [term.lifts_per_minute, usual, term.independent_index, is_low, rank]
        return [
            ("hours", [day.hours]),
            *zip(names, map(list, zip(*rows, strict=True)), strict=True),
        ]

    def task_faults(self, cells: Cells) -> Iterator[tuple[str, str]]:
        if "lift_count" not in cells:
            if cells.get("lift_load") or cells.get("lift_max_load") or cells.get("lifting_index"):
                yield "lift_count", "the lift needs its lift_count: how many there are in a cycle."
        elif cells["lift_count"] and not ("lifting_index" in cells or _is_described(cells)):
            missing = [name for name in _NEEDED if name not in cells]
            yield missing[0], f"the lift needs its {listing(missing)}, or else its lifting_index."
        if cells.get("lift_max_load", math.inf) < cells.get("lift_load", 0):
            yield "lift_max_load", "it is under the usual weight, lift_load. Raise it, or clear it."

    def day_faults(self, day: Workday) -> Iterator[str]:
        if day.hours > 8:
            yield (
                "The lifting index covers at most 8 hours of work. Give a --shift of 8 or less, "
                "or leave the lifts out with --column lift_count="
            )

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
        for name, assumed in _ASSUMED.items():
            if ids := [task for task, cells in described.items() if name not in cells]:
                yield f"Without a {name}, these lifts count as having {assumed}: {listing(ids)}."
        if ids := [task for task, cells in described.items() if cells["lift_horizontal"] < 5]:
            yield (
                f"The lift_horizontal of tasks {listing(ids)} is under 5 cm. If the distances are "
                "in metres, say so in their headers, as in lift_horizontal_m."
            )
        if ids := [task for task, cells in described.items() if "lifting_index" in cells]:
            yield f"The lift columns take the place of the lifting_index of tasks {listing(ids)}."


def _is_described(cells: Cells) -> bool:
    return all(name in cells for name in _NEEDED)


def _lift(cells: Cells, day: Workday) -> _Lift | None:
    if not cells.get("lift_count"):
        return None
    frequency = 60 * cells["lift_count"] / day.cycle_seconds
    duration: niosh.Duration = (
        "short" if day.hours <= 1 else "moderate" if day.hours <= 2 else "long"
    )
    starts_high = cells.get("lift_vertical", 0) >= 75
    # Past the table's end the station is beyond the method, whatever these come to.
    within = min(frequency, niosh.most_lifts(duration, starts_high))
    multiplier = niosh.frequency_multiplier(within, duration, starts_high)
    if _is_described(cells):
        load, *distances = (cells[name] for name in _NEEDED)
        weight = _weight(
            *distances, cells.get("lift_asymmetry", 0), cells.get("lift_coupling", "good")
        )
        usual, highest = load / weight, cells.get("lift_max_load", load) / weight
    else:
        usual = highest = cells["lifting_index"] * multiplier
    return _Lift(niosh.Term(usual / multiplier, frequency, highest, duration, starts_high), usual)


@lru_cache(maxsize=1 << 15)
def _weight(
    horizontal: float, vertical: float, travel: float, asymmetry: float, coupling: Any
) -> float:
    """The frequency-independent recommended weight."""
    hands = niosh.Hands(horizontal, vertical, asymmetry)
    return niosh.lift(
        load=0, origin=hands, travel=travel, lifts_per_minute=0, duration="long", coupling=coupling
    ).frequency_independent_weight
