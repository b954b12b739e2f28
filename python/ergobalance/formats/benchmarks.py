"""The formats of the public benchmark sets: `.IN2`, `.alb`, NTIGen's `.dat`, and ALWABP."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from ergobalance._core import MAX_PEOPLE
from ergobalance.base.errors import InputError, refuse
from ergobalance.base.finding import Finding
from ergobalance.formats.inspection import Inspection
from ergobalance.formats.sheet import clean_text
from ergobalance.model.person import Person
from ergobalance.model.problem import Problem
from ergobalance.model.task import MAX_TASKS, Task

_ALB_SECTIONS = (
    *("number of tasks", "number of stations", "cycle time", "order strength"),
    *("task times", "task directions", "precedence relations", "end"),
)
_NTIGEN_SECTIONS = (
    *("name", "notasks", "cycletime", "boundsarea", "boundsstations", "noscenarios"),
    *("data", "precs"),
)
_NUMBER = r"\d{1,16}(?:\.\d{1,30})?"
_OWN_TIME = re.compile(rf"(?i){_NUMBER}|inf")
_ARC = re.compile(r"(-?\d{1,9})\s*(?:->|[,;\s])\s*(-?\d{1,9})")


class _Line(NamedTuple):
    number: int
    text: str

    def values(self, count: int) -> list[float]:
        """Returns the numbers on the line, which must be exactly `count`."""
        fields = self.text.replace(",", ".").split()
        if len(fields) != count and count > 1:
            fields = re.split(r"[\s,;:]+", self.text)
        if len(fields) != count or not all(re.fullmatch(_NUMBER, field) for field in fields):
            wanted = "one number" if count == 1 else f"{count} numbers"
            raise InputError(f"Line {self.number} must hold {wanted}, not {self.text[:60]!r}.")
        return list(map(float, fields))

    def whole_number(self) -> int:
        """Returns the count that the line holds."""
        (value,) = self.values(1)
        if value not in range(1, MAX_TASKS + 1):
            raise InputError(f"Line {self.number} must hold a count from 1 to {MAX_TASKS:,}.")
        return int(value)


_Sections = Mapping[str, Sequence[_Line]]


def read(text: str, path: Path, columns: Mapping[str, str]) -> Inspection | None:
    """Returns the reading of a benchmark file, or `None` if the text is in none of the formats."""
    suffix = path.suffix.lower()
    if re.search(r"(?im)^ *@noTasks", text):
        return Inspection(problem=_read_ntigen(_lines(text), columns), format="NTIGen")
    if suffix == ".alb" or re.search(r"(?im)^ *<number of tasks>", text):
        return Inspection(problem=_read_alb(_lines(text)), format="ALB")
    if suffix == ".in2" or (not columns and _is_in2(text)):
        return Inspection(problem=_read_in2(_lines(text)), format="IN2")
    if not columns and _is_alwabp(text):
        return Inspection(problem=_read_alwabp(_lines(text)), format="ALWABP")
    return None


def _is_alwabp(text: str) -> bool:
    """Returns whether the text is a count, and then rows of several workers' times."""
    if not re.match(r"\s*(?:#.*\n\s*+)*+\d{1,9}[ \t]*\n", text):
        return False
    count, *others = _lines(text)
    rows = [line.text.split() for line in others[: int(count.text)]]
    if not rows or not all(len(row) > 1 and all(map(_OWN_TIME.fullmatch, row)) for row in rows[:3]):
        return False
    # A task table without a header may have its count above it too.
    is_numbered = [row[0] for row in rows] == [str(task + 1) for task in range(len(rows))]
    return not is_numbered or "inf" in text.lower() or others[-1].text.startswith("-1")


def _read_alwabp(lines: Sequence[_Line]) -> Problem:
    """Returns the problem. A task's standard time is that of its fastest worker."""
    count, width = lines[0].whole_number(), len(lines[1].text.split())
    timed, arcs = lines[1 : count + 1], lines[count + 1 :]
    _check_count(count, timed)
    if width > MAX_PEOPLE:
        raise InputError(f"The file has {width:,} workers, over the limit of {MAX_PEOPLE:,}.")
    rows = [line.text.split() for line in timed]
    refuse(
        f"Line {line.number} must hold a time or Inf for each of the {width} workers, not "
        f"{line.text[:60]!r}. The file declares {count} tasks."
        for line, row in zip(timed, rows, strict=True)
        if len(row) != width or not all(map(_OWN_TIME.fullmatch, row))
    )
    times = {str(task): list(map(float, row)) for task, row in enumerate(rows, start=1)}
    tasks = [Task(task, min(filter(math.isfinite, row), default=0)) for task, row in times.items()]

    def own_times(at: int) -> dict[str, float | None]:
        return {task: None if math.isinf(row[at]) else row[at] for task, row in times.items()}

    people = [Person(str(worker + 1), times=own_times(worker)) for worker in range(width)]
    arcs = list(takewhile(lambda line: not line.text.startswith("-1"), arcs))
    return Problem(_linked(tasks, arcs), people=people)


def _is_in2(text: str) -> bool:
    """Returns whether the text is bare times with arcs after them, or with their count before."""
    if not (start := re.match(r"\s*(\d{1,9}) *\n((?:\d+ *\n){2,})", text + "\n")):
        return False
    count, times, rest = int(start[1]), len(start[2].split()), _lines(text[start.end() :])
    has_arcs = any(line.text.startswith("-1") for line in rest) or (
        bool(rest) and all(_ARC.fullmatch(line.text) for line in rest[:5])
    )
    return has_arcs or count == times


def _read_in2(lines: Sequence[_Line]) -> Problem:
    if not lines:
        raise InputError("The file holds no tasks.")
    count = lines[0].whole_number()
    timed, rest = lines[1 : count + 1], lines[count + 1 :]
    # With too high a count, the arc 1,2 would pass for a time with a decimal comma.
    _check_count(count, [line for line in timed if "," not in line.text])
    tasks = [Task(str(task), line.values(1)[0]) for task, line in enumerate(timed, start=1)]
    # Free text may follow the arcs, with or without the end mark.
    end = next((position for position, line in enumerate(rest) if line.text.startswith("-1")), None)
    if end is None:
        numeric = (
            position + 1
            for position, line in enumerate(rest)
            if re.fullmatch(r"[\d\s,;]+", line.text)
        )
        end = max(numeric, default=0)
    return Problem(_linked(tasks, rest[:end]))


def _read_alb(lines: Sequence[_Line]) -> Problem:
    sections = _sections(lines, r"<(.*)>", _ALB_SECTIONS, ("number of tasks", "task times"))
    _check_count(sections["number of tasks"][0].whole_number(), sections["task times"])
    if "end" not in sections:
        raise InputError("The file has no <end>, so it may have been cut short.")
    pairs = (line.values(2) for line in sections["task times"])
    tasks = [Task(f"{task:.15g}", time) for task, time in pairs]
    tasks = _with_sides(tasks, sections.get("task directions", []))
    stations, cycle = sections.get("number of stations"), sections.get("cycle time")
    return Problem(
        _linked(tasks, sections.get("precedence relations", [])),
        stations=stations[0].whole_number() if stations else None,
        cycle_time=cycle[0].values(1)[0] if cycle else None,
    )


def _with_sides(tasks: Sequence[Task], lines: Sequence[_Line]) -> list[Task]:
    sides: dict[str, str | None] = {task.id: None for task in tasks}
    faults = []
    for line in lines:
        direction = re.fullmatch(r"(?i)0*(\d{1,9})[\s,;:]+([LRE])", line.text)
        if not direction:
            faults.append(
                f"Line {line.number} must hold a task number and L, R or E, not {line.text[:60]!r}."
            )
            continue
        task_id, side = direction[1], direction[2].upper()
        if task_id not in sides:
            faults.append(f"Line {line.number} names {task_id}, which is not a task.")
        elif sides[task_id] not in (None, side):
            faults.append(f"Line {line.number} gives task {task_id} a second direction.")
        else:
            sides[task_id] = side
    refuse(faults)
    return [replace(task, side=sides[task.id]) for task in tasks] if lines else list(tasks)


def _read_ntigen(lines: Sequence[_Line], columns: Mapping[str, str]) -> Problem:
    """Returns the problem. Each row holds a task's time under every demand plan, then its area."""
    sections = _sections(lines, r"@(\w+)", _NTIGEN_SECTIONS, ("notasks", "data"))
    _check_count(sections["notasks"][0].whole_number(), sections["data"])
    plans = sections["noscenarios"][0].whole_number() if sections.get("noscenarios") else 1
    plan = str(columns.get("time", 1))
    if plan not in map(str, range(1, plans + 1)):
        raise InputError(f"--column time= takes a plan from 1 to {plans} here, not {plan!r}.")
    rows = enumerate((line.values(plans + 1) for line in sections["data"]), start=1)
    tasks = [Task(str(task), row[int(plan) - 1], area=row[-1]) for task, row in rows]
    warnings = []
    if plans > 1 and "time" not in columns:
        warnings.append(
            Finding(
                "first_plan_used",
                "The times are those of plan 1 of {plans}. --column time=2 takes plan 2.",
                plans=plans,
            )
        )
    if sections.get("boundsarea") or sections.get("boundsstations"):
        warnings.append(
            Finding(
                "bounds_set_no_limit",
                "@boundsArea and @boundsStations set no limit: give --area and --stations.",
            )
        )
    cycle = sections.get("cycletime")
    return Problem(
        _linked(tasks, [arc for arc in sections.get("precs", []) if not arc.text.startswith("-1")]),
        cycle_time=cycle[0].values(1)[0] if cycle else None,
        warnings=warnings,
    )


def _lines(text: str) -> list[_Line]:
    lines = enumerate(map(clean_text, text.split("\n")), start=1)
    return [_Line(number, line) for number, line in lines if line and not line.startswith("#")]


def _sections(
    lines: Sequence[_Line], heading: str, known: Sequence[str], required: Sequence[str]
) -> _Sections:
    sections: dict[str, list[_Line]] = {}
    current: list[_Line] = []
    for line in lines:
        if title := re.fullmatch(heading, line.text):
            current = sections.setdefault(" ".join(title[1].lower().split()), [])
        else:
            current.append(line)
    unknown = (name for name, content in sections.items() if content and name not in known)
    refuse(
        [
            *(
                f"The section <{name}> is not supported, and may restrict the line."
                for name in unknown
            ),
            *(f"The section <{name}> is missing." for name in required if not sections.get(name)),
        ]
    )
    return sections


def _check_count(count: int, lines: Sequence[_Line]) -> None:
    if len(lines) != count:
        raise InputError(f"The file declares {count} tasks, but gives times for {len(lines)}.")


def _linked(tasks: Sequence[Task], arcs: Sequence[_Line]) -> list[Task]:
    predecessors: dict[str, list[str]] = {task.id: [] for task in tasks}
    faults = []
    for line in arcs:
        if not (arc := _ARC.fullmatch(line.text)):
            faults.append(f"Line {line.number} must hold two task numbers, not {line.text[:60]!r}.")
        elif unknown := [task for task in arc.groups() if str(int(task)) not in predecessors]:
            faults.append(f"Line {line.number} names {unknown[0]}, which is not a task.")
        else:
            predecessors[str(int(arc[2]))].append(str(int(arc[1])))
    refuse(faults)
    return [replace(task, predecessors=predecessors[task.id]) for task in tasks]
