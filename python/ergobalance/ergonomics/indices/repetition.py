"""The OCRA index of the worse arm. It never falls when a station gains a task."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import compress
from operator import add, mul

from ergobalance.base.errors import listing
from ergobalance.base.field import Field
from ergobalance.base.finding import Finding, warn_of
from ergobalance.base.units import Dimension
from ergobalance.ergonomics.indices.base import (
    COUNT,
    NEAR,
    TIME_SHARE,
    Cells,
    Encoded,
    Exposure,
    Index,
    Stays,
    Terms,
    Work,
    Workday,
)
from ergobalance.ergonomics.inputs import interpolate

_BORG = Dimension("force", {"Borg": "1"}, {"Borg": "borg cr10 cr-10 borgcr10 borgcr-10 0-10"})
_TIME_WITH = "The share of the task's time, from 0 to 1,"
_COLUMNS = {
    "ocra_actions": Field(
        Exposure(COUNT, "cycle"),
        "OCRA's technical actions in the task. For one arm, add _left or _right to an ocra column.",
        takes_suffix=True,
    ),
    "ocra_force": Field(
        Exposure(_BORG, "Borg", 10, "Divide a percentage of the highest force by 10."),
        "The mean force on Borg's scale, from 0 to 10. Write 0 for none.",
        takes_suffix=True,
    ),
    "ocra_peak": Field(
        TIME_SHARE, f"{_TIME_WITH} at Borg 5 or more.", takes_suffix=True, release=3
    ),
    "ocra_severe": Field(
        TIME_SHARE,
        f"{_TIME_WITH} with the wrist bent 45 degrees or more, the palm turned up 60 degrees or "
        "more, or in a pinch or a wide grip. For each posture, add a name: ocra_severe_wrist.",
        takes_suffix=True,
    ),
    "ocra_mild": Field(
        TIME_SHARE,
        f"{_TIME_WITH} with the elbow bent 60 degrees or more, the palm turned down 60 degrees or "
        "more, the wrist turned 20 degrees sideways, or in a narrow grip.",
        takes_suffix=True,
    ),
    "ocra_additional": Field(
        TIME_SHARE,
        f"{_TIME_WITH} with vibration, cold, gloves, impacts or the like.",
        takes_suffix=True,
    ),
    "ocra_repeated": Field(
        TIME_SHARE, f"{_TIME_WITH} in one repeated movement.", takes_suffix=True
    ),
}
# Each holds the points, and then the multipliers there.
_FORCE = (0.5, 1, 2, 3, 4, 5), (1, 0.85, 0.65, 0.35, 0.2, 0.01)
_SEVERE = (1 / 4, 1 / 3, 1 / 2, 2 / 3, 1), (1, 0.7, 0.65, 0.6, 0.5)
_MILD = (1 / 2, 2 / 3, 1), (1, 0.7, 0.6)
_ADDITIONAL = (1 / 4, 1 / 3, 1 / 2, 2 / 3, 1), (1, 0.95, 0.925, 0.9, 0.8)
_RECOVERY = range(9), (1, 0.9, 0.8, 0.7, 0.6, 0.45, 0.25, 0.1, 0)
_SIDES = ("left", "right")

_PEAK_FORCE = 5
# An arm has one of each of these, so columns with different names add up.
_ADDED_KINDS = ("force", "peak", "additional")

_Source = tuple[str, str]
"""An arm's own column, and the column that holds where its cell is empty."""
_Arm = Mapping[tuple[str, str], Sequence[_Source]]
"""For each kind of column and each posture or movement: the sources that add up to it."""


class OcraIndex(Index):
    """The index for repetitive work of the arms."""

    factor = "repetition"
    title = "OCRA index"
    bands = (2.2, 3.5, 9)
    verdicts = ("acceptable", "borderline", "risk present", "high risk")
    columns = _COLUMNS
    scope = "The OCRA index leaves out overhead work, since its shoulder table is not confirmed."
    needs_recovery = True
    day_rule = (
        "A person's OCRA index follows the cautious forms of the published rules: one for changes "
        "at least every hour, and one for longer stays, which keeps near their worst station."
    )

    def filled_in(self, tasks: Sequence[Work], day: Workday) -> tuple[Sequence[Work], Workday]:
        """Actions without a force take the highest force on the line."""
        cells = [task.cells for task in tasks]
        filled, highest = list(tasks), _highest_force(cells)
        for at, column in _missing_forces(cells) if highest else ():
            filled[at] = filled[at]._replace(cells={**filled[at].cells, column: highest})
        return filled, day

    def why_beyond(self, day: Workday) -> str:
        return "after 8 hours without recovery it allows no action at all."

    def parts(self, tasks: Sequence[Work], day: Workday) -> list[Encoded]:
        """By arm."""
        arms = _arms(frozenset().union(*(task.cells for task in tasks)))
        return [list(_parts(arm, tasks, day)) for arm in arms.values()]

    def value(self, parts: list[Encoded], positions: Sequence[int], day: Workday) -> float | None:
        pace = max([_pace(_sums(arm, positions), day) for arm in parts])
        if reference := _reference(day):
            return pace / reference
        return None if pace else 0

    def encode(self, parts: list[Encoded], day: Workday) -> Encoded:
        of_day = [("reference", [_reference(day)]), ("repetition", [_if_repeated(day)])]
        return of_day + [column for arm in parts for column in arm]

    def terms(
        self, parts_on: Callable[[Workday], list[Encoded]], positions: Sequence[int], day: Workday
    ) -> Terms:
        """For each arm: its index, and its multipliers' product. Beyond the method is infinite."""
        reference, terms = _reference(day), list[float]()
        for arm in parts_on(day):
            sums = _sums(arm, positions)
            multiplier, beyond = _multiplier(sums, day), math.inf if sums["actions"] else 0
            terms += sums["actions"] / multiplier / reference if reference else beyond, multiplier
        return tuple(terms)

    def of_stays(self, stays: Stays, day: Workday) -> float | None:
        if any(math.inf in terms for terms, _ in stays.stations):
            return None
        rule = _slow_rule if stays.longest > 1 + NEAR else _hourly_rule
        arms = range(0, len(stays.stations[0][0]), 2)
        return max(rule(stays, arm, day) for arm in arms)

    def line_faults(self, columns: Collection[str]) -> Iterator[str]:
        arms = _arms(frozenset(columns))
        for side, arm in arms.items():
            is_named = not side or any(side in each.split("_") for each in columns)
            (actions,) = arm["actions", ""]
            if is_named and set(columns).isdisjoint(actions):
                yield (
                    f"The OCRA index needs {actions[0]} beside "
                    f"{listing(sorted(columns))}. Add that column, name it with --column, or leave "
                    "the index out with --column ocra_actions="
                )

    def warnings(self, tasks: Mapping[str, Cells]) -> Iterator[Finding]:
        columns = set[str]().union(*tasks.values())

        def having(*kinds: str) -> set[str]:
            names = [name for name in columns if name.startswith(kinds)]
            return {task for name in names for task in tasks if tasks[task].get(name, 0) > 0.5}

        yield from _empty_cell_warnings(tasks)
        static = having("ocra_force", "ocra_severe") - having("ocra_actions")
        yield from warn_of(
            [task for task in tasks if task in static],
            "static_work",
            "{tasks:Task|Tasks} {tasks} {tasks:has|have} force or a severe posture, but no "
            "ocra_actions. The index counts actions, so it can miss static work altogether.",
        )
        for column in sorted(name for name in columns if "shoulder" in name):
            yield Finding(
                "shoulder_not_confirmed",
                "OCRA's table for the shoulder is not confirmed, so {column} is scored as a "
                "posture of the hand or elbow. The true index may be much higher.",
                column=column,
            )

    def day_warnings(self, day: Workday) -> Iterator[Finding]:
        if day.hours_without_recovery > day.hours:
            yield Finding(
                "recovery_beyond_shift",
                "The OCRA index counts more hours without recovery than the shift has. Give the "
                "true number with --hours-without-recovery.",
            )

    def assumptions(self, columns: Collection[str], day: Workday) -> Iterator[str]:
        given = {"_".join(name.split("_")[:2]) for name in columns}
        if absent := [name for name in _COLUMNS if name not in given]:
            yield f"No task gives {listing(absent)}. If there is any, the OCRA index is too low."


def _empty_cell_warnings(tasks: Mapping[str, Cells]) -> Iterator[Finding]:
    ids, cells = list(tasks), list(tasks.values())
    columns = set[str]().union(*cells)

    def without(*kinds: str) -> list[str]:
        names = {name for name in columns if name.startswith(kinds)}
        return list(compress(ids, map(names.isdisjoint, cells))) if names else ids

    yield from warn_of(
        without("ocra_actions"),
        "no_ocra_actions",
        "{tasks:Task|Tasks} {tasks} {tasks:has|have} no ocra_actions, and {tasks:counts|count} as "
        "having none. If the hands work, the OCRA index is too low: give the count. If not, "
        "write 0.",
    )
    if len(without("ocra_force")) == len(ids):
        yield Finding(
            "no_force_column",
            "No task has an ocra_force, so the OCRA index counts no force. With force it can be "
            "many times as high. Add that column, with 0 where there is none.",
        )
    elif missing := dict.fromkeys(ids[task] for task, _ in sorted(_missing_forces(cells))):
        yield Finding(
            "no_ocra_force",
            "{tasks:Task|Tasks} {tasks} {tasks:has|have} actions, but no ocra_force. "
            "{tasks:It counts|They count} at the highest force on the line, Borg {force}. Give "
            "{tasks:its|their} force, or 0 for none.",
            tasks=missing,
            force=_highest_force(cells),
        )
    counts = [name for name in columns if name.startswith("ocra_actions")]
    active = {task for name in counts for task in ids if tasks[task].get(name)}
    neutral = [task for task in without("ocra_severe", "ocra_mild") if task in active]
    yield from warn_of(
        neutral,
        "no_ocra_posture",
        "{tasks:Task|Tasks} {tasks} {tasks:has|have} actions, but no ocra_severe or ocra_mild, and "
        "{tasks:counts|count} as having a neutral posture. A bad one can double the OCRA index. "
        "Give the shares, or 0 for none.",
    )
    # In a column that other tasks fill in, an empty cell may as well mean "not measured".
    for column in "ocra_severe", "ocra_mild", "ocra_peak", "ocra_repeated", "ocra_additional":
        untold = active.difference(neutral) if column in ("ocra_severe", "ocra_mild") else active
        if len(empty := without(column)) < len(ids):
            yield from warn_of(
                [task for task in empty if task in untold],
                "empty_ocra_share",
                "{tasks:Task|Tasks} {tasks} {tasks:has|have} actions, but an empty {column}. If "
                "there is any, the OCRA index may be too low. Give the share, or 0 for none.",
                column=column,
            )


def _missing_forces(tasks: Sequence[Cells]) -> Iterator[tuple[int, str]]:
    """The position of each task with actions and no force, and the column that it lacks."""
    for side, arm in _arms(frozenset().union(*tasks)).items():
        forces = {name for source in arm.get(("force", ""), ()) for name in source}
        for at, count in enumerate(_values(arm["actions", ""], tasks)):
            if count and forces.isdisjoint(tasks[at]):
                yield at, f"ocra_force_{side}" if side else "ocra_force"


def _highest_force(tasks: Sequence[Cells]) -> float:
    arms = _arms(frozenset().union(*tasks)).values()
    return max(max(_values(arm.get(("force", ""), ()), tasks)) for arm in arms)


def _hourly_rule(stays: Stays, arm: int, day: Workday) -> float:
    """The published ratio of sums can hide a station with low multipliers, unlike the mean."""
    actions = math.fsum(terms[arm] * terms[arm + 1] * hours for terms, hours in stays.stations)
    allowed = math.fsum(terms[arm + 1] * hours for terms, hours in stays.stations)
    return max(actions / allowed, stays.mean(arm))


def _slow_rule(stays: Stays, arm: int, day: Workday) -> float:
    """The published complex index can fall as a station worsens, so each is tried as its first."""
    mean, values = stays.mean(arm), [0.0]
    for terms, hours in stays.stations:
        if all_day := terms[arm]:
            own = all_day * _duration(day.hours) / _duration(round(hours, 9))
            values.append(own + (all_day - own) * mean / all_day)
    return max(values)


def _duration(hours: float) -> float:
    return 2 if hours < 2 else 1.5 if hours < 4 else 1 if hours <= 8 else 0.5


@lru_cache(maxsize=16)
def _reference(day: Workday) -> float:
    """The actions a minute that are recommended for easy work."""
    duration = _duration(day.hours)
    short_cycle = 0.7 if day.cycle_seconds < 15 else 1
    return 30 * interpolate(*_RECOVERY, day.hours_without_recovery) * duration * short_cycle


def _if_repeated(day: Workday) -> float:
    """A short cycle has this multiplier already."""
    return 1 if day.cycle_seconds < 15 else 0.7


@lru_cache(maxsize=1 << 10)
def _arms(columns: frozenset[str]) -> dict[str, _Arm]:
    """A column that names no arm holds for both, wherever the arm's own cell is empty."""
    split = [each.split("_")[1:] for each in sorted(columns) if each.startswith("ocra_")]
    has_sides = any(word in _SIDES for words in split for word in words)
    return {side: _arm(side, split) for side in (_SIDES if has_sides else ("",))}


def _arm(side: str, columns: Sequence[Sequence[str]]) -> _Arm:
    """Each column comes as its words after `ocra`."""
    names: dict[tuple[str, str], list[str]] = defaultdict(list)
    for kind, *words in columns:
        named = [word for word in words if word in _SIDES]
        if kind != "actions" and named in ([], [side]):
            alike = names[kind, "_".join(word for word in words if word not in _SIDES)]
            alike.insert(0 if named else len(alike), "_".join(["ocra", kind, *words]))
    arm = {("actions", ""): [(f"ocra_actions_{side}" if side else "ocra_actions", "ocra_actions")]}
    for (kind, name), alike in names.items():
        key = kind, "" if kind in _ADDED_KINDS else name
        arm.setdefault(key, []).append((alike[0], alike[-1]))
    return arm


def _values(sources: Sequence[_Source], tasks: Sequence[Cells]) -> list[float]:
    """By task: the sum of the sources."""
    totals = [0.0] * len(tasks)
    for own, common in sources:
        given = [cells.get(own, cells.get(common, 0)) for cells in tasks]
        totals = given if len(sources) == 1 else list(map(add, totals, given))
    return totals


def _parts(arm: _Arm, tasks: Sequence[Work], day: Workday) -> Iterator[tuple[str, list[float]]]:
    """Each task's part of the actions a minute, and of each mean over the cycle."""
    shares, cells = [task.share for task in tasks], [task.cells for task in tasks]
    values = {key: _values(sources, cells) for key, sources in arm.items()}
    counts = map(mul, values.pop(("actions", "")), (task.units for task in tasks))
    yield "actions", [60 * count / day.cycle_seconds for count in counts]
    peaks = values.pop(("peak", ""), [0.0] * len(tasks))
    if max(forces := values.get(("force", ""), ()), default=0) >= _PEAK_FORCE:
        # Such a mean has a peak, so a share of zero beside it says nothing.
        peaks = [
            peak or float(force >= _PEAK_FORCE) for peak, force in zip(peaks, forces, strict=True)
        ]
    if any(peaks):
        values["forceful", ""] = peaks
    for (kind, _), own in values.items():
        yield kind, list(map(mul, shares, own))


def _sums(arm: Encoded, positions: Sequence[int]) -> Mapping[str, float]:
    """Postures of one kind are kept apart, and the worst counts."""
    sums: dict[str, float] = defaultdict(float)
    for kind, parts in arm:
        if (own := math.fsum(map(parts.__getitem__, positions))) > sums[kind]:
            sums[kind] = own
    return sums


def _pace(sums: Mapping[str, float], day: Workday) -> float:
    """The actions a minute, divided by the multipliers."""
    return sums["actions"] / _multiplier(sums, day)


def _multiplier(sums: Mapping[str, float], day: Workday) -> float:
    force = interpolate(*_FORCE, 10 if sums["forceful"] >= 0.1 - NEAR else sums["force"])
    posture = min(interpolate(*_SEVERE, sums["severe"]), interpolate(*_MILD, sums["mild"]))
    repetition = _if_repeated(day) if sums["repeated"] > 0.5 + NEAR else 1
    additional = interpolate(*_ADDITIONAL, sums["additional"])
    return force * posture * repetition * additional
