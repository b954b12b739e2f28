"""A plan that is given in Python, with its values as a TOML file would hold them."""

import os
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

from ergobalance.base.errors import InputError
from ergobalance.base.exact import as_written
from ergobalance.model.problem import Problem

_SOURCE_KEYS = ("files", "file", "problems", "problem")
# More than a batch may have jobs, so an endless range is refused as too many.
_MOST_VALUES = 1_000_001


def as_document(plan: Mapping[Any, Any]) -> tuple[dict[str, Any], dict[str, Problem]]:
    """Returns the plan as TOML would give it, and its `Problem` objects by name.

    In the plan's `files`, the name then stands for the problem.
    """
    document = {str(key): _plain(value) for key, value in plan.items() if value is not None}
    problems: dict[str, Problem] = {}
    files = []
    for key in _SOURCE_KEYS:
        given = document.pop(key, [])
        if isinstance(given, dict):
            sources = list(given.items())
        elif isinstance(given, list):
            sources = [(None, source) for source in given]
        else:
            sources = [(None, given)]
        for name, source in sources:
            if isinstance(source, Problem):
                source = _add(problems, source, name)
            elif name is not None or not isinstance(source, str):
                raise InputError(
                    f"The plan: {key} takes paths and Problem objects, or a mapping from names to "
                    f"Problem objects, and not a {type(source).__name__}."
                )
            files.append(source)
    if repeated := [name for name in problems if files.count(name) > 1]:
        raise InputError(f"The plan: {repeated[0]} names both a file and a Problem. Rename one.")
    return document | ({"files": files} if files else {}), problems


def _add(problems: dict[str, Problem], problem: Problem, name: str | None) -> str:
    name = name or f"problem {len(problems) + 1}"
    if name in problems:
        raise InputError(f"The plan: two problems are called {name}. Rename one.")
    problems[name] = problem
    return name


def _plain(value: Any) -> Any:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, str):
        return str(value)
    if isinstance(value, Mapping):
        named = {str(key): _plain(item) for key, item in value.items()}
        if len(named) < len(value):
            raise InputError(f"The plan: two of the names {list(value)} are the same as text.")
        return named
    if getattr(value, "ndim", None) == 0:  # A numpy scalar.
        return as_written(value) if value.dtype.kind == "f" and value.itemsize < 8 else value.item()
    if (
        isinstance(value, Iterable)
        and not isinstance(value, bytes)
        and not hasattr(value, "columns")
    ):
        values = [_plain(item) for item in islice(value, _MOST_VALUES)]
        return sorted(values, key=str) if isinstance(value, set | frozenset) else values
    return value
