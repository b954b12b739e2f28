"""The formats of the public benchmark sets."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from ergobalance.errors import InputError
from ergobalance.problem import Problem, Task

_ALB_SECTIONS = {"number of tasks", "cycle time", "task times", "precedence relations"}


class _Line(NamedTuple):
    number: int
    text: str


def read_in2(text: str) -> Problem:
    lines = _lines(text)
    count = int(_numbers(lines[0], 1)[0])
    times = {str(task): _numbers(line, 1)[0] for task, line in enumerate(lines[1 : count + 1], 1)}
    arcs = []
    for line in lines[count + 1 :]:
        if not re.match(r"\d", line.text):
            break
        arcs.append(line)
    return Problem(_tasks(times, arcs))


def read_alb(text: str) -> Problem:
    sections: dict[str, list[_Line]] = {}
    for line in _lines(text):
        if line.text.startswith("<"):
            current = sections.setdefault(line.text.strip("<>"), [])
        elif sections:
            current.append(line)
    if unknown := sections.keys() - _ALB_SECTIONS - {"order strength", "end"}:
        raise InputError(f"The section <{min(unknown)}> is not supported.")
    pairs = (_numbers(line, 2) for line in sections.get("task times", []))
    tasks = _tasks({f"{task:g}": time for task, time in pairs}, sections["precedence relations"])
    cycle = sections.get("cycle time")
    return Problem(tasks, cycle_time=_numbers(cycle[0], 1)[0] if cycle else None)


def _lines(text: str) -> list[_Line]:
    lines = enumerate(map(str.strip, text.splitlines()), start=1)
    return [_Line(number, line) for number, line in lines if line]


def _numbers(line: _Line, count: int) -> list[float]:
    fields = re.split(r"[\s,]+", line.text)
    if len(fields) != count or not all(re.fullmatch(r"\d+(\.\d+)?", field) for field in fields):
        raise InputError(f"Line {line.number} must hold {count} number(s), not {line.text!r}.")
    return list(map(float, fields))


def _tasks(times: dict[str, float], arcs: Iterable[_Line]) -> list[Task]:
    predecessors: dict[str, list[str]] = {task: [] for task in times}
    for line in arcs:
        before, after = (f"{task:g}" for task in _numbers(line, 2))
        if after not in times:
            raise InputError(f"Line {line.number} names task {after}, which has no time.")
        predecessors[after].append(before)
    return [Task(task, time, predecessors[task]) for task, time in times.items()]
