"""Two lines of the same tasks, before and after."""

import os
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Unpack

from ergobalance.errors import InputError, listing, refuse
from ergobalance.formats.problem_json import problem_from
from ergobalance.formats.reading import read_problem
from ergobalance.formats.table.stations import station_key
from ergobalance.options import CheckOptions, checked, takes
from ergobalance.problem import DEFAULT_HOURS_WITHOUT_RECOVERY, DEFAULT_SHIFT, Problem
from ergobalance.questions.checking import check, with_before
from ergobalance.result import Result

Line = Result | Problem | str | os.PathLike[str]
_LIMITS = (
    *("cycle_time", "area_limit", "max_risk", "shift", "hours_without_recovery"),
    *("layout", "parallel", "max_equipment", "reliability"),
)


@takes(CheckOptions)
def compare(a: Line, b: Line, **options: Unpack[CheckOptions]) -> Result:
    """Check line `b`, with line `a` as its `before`, and list the `moves` between them.

    Each is a file, a `Result`, or a `Problem` whose tasks have a `station`. A table that holds no
    cycle time takes the other line's limits. The options apply to both lines.
    """
    given = checked(options, CheckOptions)
    first, second = _problem(a, "first"), _problem(b, "second")
    refuse(_mismatches(first, second))
    named = {name for name in _LIMITS if given.get(name) is not None}
    first = _spelt_as(first, second)
    if not isinstance(a, Result):
        first = _with_limits_of(second, first, named)
    if not isinstance(b, Result):
        second = _with_limits_of(first, second, named)
    before, after = _checked(first, "first", options), _checked(second, "second", options)
    own = (each for each in before.warnings if each not in after.warnings)
    warnings = (
        *differences(before.problem, after.problem),
        *_renamed(first, second),
        *(f"In {_name(first, 'first')}: {each}" for each in own),
        *after.warnings,
    )
    return with_before(replace(after, warnings=warnings), before)


def _name(problem: Problem, ordinal: str) -> str:
    return f"the {ordinal} line" + (f" ({problem.source.name})" if problem.source else "")


def _problem(line: Line, ordinal: str) -> Problem:
    if isinstance(line, Result):
        if not line.stations:
            raise InputError(f"The {ordinal} result has no line: its status is {line.status}.")
        own = line.problem
        placed = problem_from(line.to_dict(), [])
        pairs = zip(placed.tasks, own.tasks, strict=True)
        tasks = [replace(task, given_id=old.given_id) for task, old in pairs]
        return replace(placed, tasks=tasks, warnings=own.warnings)
    if not isinstance(line, Problem | str | os.PathLike):
        raise InputError(f"Give a file, a Result or a Problem, not {type(line).__name__}.")
    return line if isinstance(line, Problem) else read_problem(line)


def _checked(problem: Problem, ordinal: str, options: CheckOptions) -> Result:
    try:
        return check(problem, **options)
    except InputError as error:
        name = _name(problem, ordinal)
        raise InputError(*(f"In {name}: {fault}" for fault in error.faults)) from None


def _mismatches(first: Problem, second: Problem) -> Iterator[str]:
    for own, other, ordinal in (first, second, "first"), (second, first, "second"):
        ids, name = other.exact.by_id, _name(own, ordinal)
        if extra := [task.id for task in own.tasks if task.id not in ids]:
            yield (
                f"The lines have different tasks. Only {name} has {listing(extra)}. Give both "
                "the same tasks, or score each one with check."
            )
        measures = set(_measures(other))
        if extra := [each for each in _measures(own) if each not in measures]:
            yield (
                f"The lines measure different risks. Only {name} has {listing(extra)}. Give both "
                "the same risk columns."
            )
    if first.time_unit and second.time_unit not in (None, first.time_unit):
        yield f"One line is in {first.time_unit} and one in {second.time_unit}. Use one unit."


def _measures(problem: Problem) -> list[str]:
    added = [f"the factor {factor}" for factor in problem.exact.added_factors]
    return added + [f"the {index.title}" for index in problem.indices]


def _spelt_as(problem: Problem, other: Problem) -> Problem:
    """`op-10` in one file is `OP10` in the other."""
    spelling = {station_key(name): name for name in other.station_names}
    names = [spelling.get(station_key(name), name) for name in problem.station_names]
    return replace(problem, station_names=names) if len(set(names)) == len(names) else problem


def _with_limits_of(other: Problem, problem: Problem, named: set[str]) -> Problem:
    """A task table has no place for limits, so their lack does not mean that there are none."""
    if problem.cycle_time or not problem.source or problem.source.suffix.lower() == ".json":
        return problem
    unset = (None, False, "straight")
    taken: dict[str, Any] = {
        name: getattr(other, name)
        for name in _LIMITS
        if name not in named
        and getattr(problem, name) in unset
        and getattr(other, name) not in unset
    }
    if not taken:
        return problem
    problem = replace(problem, max_risk=taken.get("max_risk", problem.max_risk))
    problem = problem.with_limits(**{k: v for k, v in taken.items() if k != "max_risk"})
    listed = ", ".join(f"{name}={value}" for name, value in taken.items())
    note = f"The table holds no limits, so it has those of the other line: {listed}."
    return replace(problem, warnings=(*problem.warnings, note))


def _limit(problem: Problem, name: str) -> object:
    defaults = {"shift": DEFAULT_SHIFT, "hours_without_recovery": DEFAULT_HOURS_WITHOUT_RECOVERY}
    return defaults.get(name, "not set") if (value := getattr(problem, name)) is None else value


def _renamed(first: Problem, second: Problem) -> Iterator[str]:
    old, new = first.station_names, second.station_names
    for before, after in zip(old, new, strict=False):
        if before not in new and after not in old:
            yield (
                f"Station {after} stands where {before} stood, so its tasks count as moved. If it "
                "was only renamed, give it the same name in both lines."
            )


def differences(first: Problem, second: Problem) -> Iterator[str]:
    """What changes the figures, apart from the moves."""
    if limits := [
        f"{name} is {old} before and {new} after"
        for name in _LIMITS
        if (old := _limit(first, name)) != (new := _limit(second, name))
    ]:
        listed = "; ".join(limits)
        yield f"The lines have different limits, and each is scored with its own: {listed}."

    def data(problem: Problem) -> dict[str, tuple[object, ...]]:
        factors = first.exact.added_factors
        return {
            task.id: (
                task.time,
                task.area,
                task.exposures,
                {*task.predecessors},
                *map(task.risk, factors),
            )
            for task in problem.tasks
        }

    old_data = data(first)
    if changed := [task for task, values in data(second).items() if values != old_data[task]]:
        yield (
            "The moves are not the only change. These tasks have another time, area, risk or "
            f"predecessor, and each line is scored with its own: {listing(changed, 6)}."
        )
