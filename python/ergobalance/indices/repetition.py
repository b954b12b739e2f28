"""The OCRA index of the worse arm. It never falls when a station gains a task."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import lru_cache

from ergobalance.ergonomics.inputs import interpolate
from ergobalance.errors import listing
from ergobalance.indices.base import (
    COUNT,
    NEAR,
    Cells,
    Column,
    Encoded,
    Index,
    Work,
    Workday,
    share_column,
)
from ergobalance.units import Dimension

_BORG = Dimension("force", {"Borg": "1"}, {"Borg": "borg cr10 cr-10 borgcr10 borgcr-10 0-10"})
_TIME_WITH = "The share of the task's time, from 0 to 1,"
_COLUMNS = {
    "ocra_actions": Column(
        "OCRA's technical actions in the task. For one arm, add _left or _right to an ocra column.",
        COUNT,
        "cycle",
        takes_suffix=True,
    ),
    "ocra_force": Column(
        "The mean force on Borg's scale, from 0 to 10.",
        _BORG,
        "Borg",
        most=10,
        if_over="Divide a percentage of the highest force by 10.",
        takes_suffix=True,
    ),
    "ocra_severe": share_column(
        f"{_TIME_WITH} with the wrist bent 45 degrees or more, or in a pinch or a wide grip. For "
        "each posture, add a name, as in ocra_severe_wrist.",
        takes_suffix=True,
    ),
    "ocra_mild": share_column(
        f"{_TIME_WITH} with the elbow bent 60 degrees or more, the wrist turned 20 degrees "
        "sideways, or in a narrow grip.",
        takes_suffix=True,
    ),
    "ocra_additional": share_column(
        f"{_TIME_WITH} with vibration, cold, gloves, impacts or the like.", takes_suffix=True
    ),
    "ocra_repeated": share_column(f"{_TIME_WITH} in one repeated movement.", takes_suffix=True),
}
# Each holds the points, and then the multipliers there.
_FORCE = (0.5, 1, 2, 3, 4, 5), (1, 0.85, 0.65, 0.35, 0.2, 0.01)
_SEVERE = (1 / 4, 1 / 3, 1 / 2, 2 / 3, 1), (1, 0.7, 0.65, 0.6, 0.5)
_MILD = (1 / 2, 2 / 3, 1), (1, 0.7, 0.6)
_ADDITIONAL = (1 / 4, 1 / 3, 1 / 2, 2 / 3, 1), (1, 0.95, 0.925, 0.9, 0.8)
_RECOVERY = range(9), (1, 0.9, 0.8, 0.7, 0.6, 0.45, 0.25, 0.1, 0)
_SIDES = ("left", "right")

_Arm = Mapping[tuple[str, str], Sequence[str]]
"""For each kind of column and each posture: the columns to look in, the arm's own first."""


class OcraIndex(Index):
    factor = "repetition"
    title = "OCRA index"
    bands = (2.2, 3.5, 9)
    verdicts = ("acceptable", "borderline", "risk present", "high risk")
    columns = _COLUMNS
    scope = "The OCRA index leaves out overhead work, since its shoulder table is not confirmed."
    if_beyond = "after 8 hours without recovery it allows no action at all."
    needs_recovery = True

    def value(self, tasks: Sequence[Work], day: Workday) -> float | None:
        pace = max((_pace(_sums(arm, tasks, day), day) for arm in _arms_of(tasks)), default=0)
        if reference := _reference(day):
            return pace / reference
        return None if pace else 0

    def encode(self, tasks: Sequence[Work], day: Workday) -> Encoded:
        parts = (part for arm in _arms_of(tasks) for part in _parts(arm, tasks, day))
        return [("reference", [_reference(day)]), ("repetition", [_if_repeated(day)]), *parts]

    def line_faults(self, columns: Collection[str]) -> Iterator[str]:
        arms = _arms(frozenset(columns))
        for side, arm in arms.items():
            is_named = not side or any(side in each.split("_") for each in columns)
            if is_named and set(columns).isdisjoint(arm["actions", ""]):
                yield (
                    f"The OCRA index needs {arm['actions', ''][0]} beside "
                    f"{listing(sorted(columns))}. Add that column, name it with --column, or leave "
                    "the index out with --column ocra_actions="
                )

    def warnings(self, tasks: Mapping[str, Cells]) -> Iterator[str]:
        def has(cells: Cells, *kinds: str) -> bool:
            return any(value > 0.5 for name, value in cells.items() if name.startswith(kinds))

        strained = (
            task for task, cells in tasks.items() if has(cells, "ocra_force", "ocra_severe")
        )
        if ids := [task for task in strained if not has(tasks[task], "ocra_actions")]:
            yield (
                f"Tasks {listing(ids)} have force or a severe posture, but no ocra_actions. The "
                "index counts actions, so it can miss static work altogether."
            )
        columns = {name for cells in tasks.values() for name in cells}
        for name in sorted(each for each in columns if "shoulder" in each):
            yield (
                f"OCRA's table for the shoulder is not confirmed, so {name} is scored as a posture "
                "of the hand or elbow. The true index may be much higher."
            )


def _reference(day: Workday) -> float:
    """The actions a minute that are recommended for easy work."""
    duration = 2 if day.hours < 2 else 1.5 if day.hours < 4 else 1 if day.hours <= 8 else 0.5
    short_cycle = 0.7 if day.cycle_seconds < 15 else 1
    return 30 * interpolate(*_RECOVERY, day.hours_without_recovery) * duration * short_cycle


def _if_repeated(day: Workday) -> float:
    """A short cycle has this multiplier already."""
    return 1 if day.cycle_seconds < 15 else 0.7


def _arms_of(tasks: Sequence[Work]) -> Collection[_Arm]:
    return _arms(frozenset().union(*(task.cells for task in tasks))).values()


@lru_cache(maxsize=1 << 10)
def _arms(columns: frozenset[str]) -> dict[str, _Arm]:
    """A column that names no arm holds for both, wherever the arm's own cell is empty."""
    split = [each.split("_")[1:] for each in sorted(columns) if each.startswith("ocra_")]
    has_sides = any(word in _SIDES for words in split for word in words)
    arms = {}
    for side in _SIDES if has_sides else ("",):
        arm: dict[tuple[str, str], list[str]] = defaultdict(list)
        arm["actions", ""] = [f"ocra_actions_{side}"] * has_sides + ["ocra_actions"]
        for kind, *words in split:
            named = [word for word in words if word in _SIDES]
            if kind != "actions" and named in ([], [side]):
                names = arm[kind, "_".join(word for word in words if word not in _SIDES)]
                names.insert(0 if named else len(names), "_".join(["ocra", kind, *words]))
        arms[side] = arm
    return dict(arms)


def _parts(arm: _Arm, tasks: Sequence[Work], day: Workday) -> Iterator[tuple[str, list[float]]]:
    """Each task's part of the actions a minute, and of each mean over the cycle."""
    for (kind, _), names in arm.items():
        own, common = names[0], names[-1]
        given = [(share, cells.get(own, cells.get(common, 0))) for share, cells in tasks]
        if kind == "actions":
            yield kind, [60 * count / day.cycle_seconds for _, count in given]
        else:
            yield kind, [share * value for share, value in given]
        if kind == "force" and any(value > 5 for _, value in given):
            yield "forceful", [share * (value > 5) for share, value in given]


def _sums(arm: _Arm, tasks: Sequence[Work], day: Workday) -> Mapping[str, float]:
    """Postures of one kind are kept apart, and the worst counts."""
    sums: dict[str, float] = defaultdict(float)
    for kind, parts in _parts(arm, tasks, day):
        sums[kind] = max(sums[kind], math.fsum(parts))
    return sums


def _pace(sums: Mapping[str, float], day: Workday) -> float:
    """The actions a minute, divided by the multipliers."""
    force = interpolate(*_FORCE, 10 if sums["forceful"] >= 0.1 - NEAR else sums["force"])
    posture = min(interpolate(*_SEVERE, sums["severe"]), interpolate(*_MILD, sums["mild"]))
    repetition = _if_repeated(day) if sums["repeated"] > 0.5 + NEAR else 1
    additional = interpolate(*_ADDITIONAL, sums["additional"])
    return sums["actions"] / (force * posture * repetition * additional)
