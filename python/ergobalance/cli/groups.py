"""Lets commands share a group of options, which typer has no way to do."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import is_dataclass
from typing import Any


def expanded(command: Callable[..., None]) -> Callable[..., None]:
    """Typer sees each dataclass parameter as its fields; the command gets the dataclass."""
    groups: dict[str, Any] = {}
    flat: list[inspect.Parameter] = []
    for name, parameter in inspect.signature(command).parameters.items():
        if is_dataclass(parameter.annotation):
            groups[name] = parameter.annotation
            flat += inspect.signature(groups[name]).parameters.values()
        else:
            flat.append(parameter)

    @functools.wraps(command)
    def run(**given: Any) -> None:
        for name, group in groups.items():
            given[name] = group(
                **{key: given.pop(key) for key in inspect.signature(group).parameters}
            )
        command(**given)

    by_keyword = [each.replace(kind=inspect.Parameter.KEYWORD_ONLY) for each in flat]
    vars(run)["__signature__"] = inspect.Signature(by_keyword)
    run.__annotations__ = {each.name: each.annotation for each in flat}
    return run
