"""The manual's reference is made from the docstrings, so each public name needs a whole one."""

import inspect
import re

import pytest
from support import releases


def public_callables():
    for path, value in releases.public_names().items():
        if inspect.isclass(value):
            yield path, value
            for name, member in vars(value).items():
                function = getattr(member, "fget", None) or getattr(member, "func", None)
                function = function or getattr(member, "__func__", member)
                if inspect.isfunction(function) and not name.startswith("_"):
                    yield f"{path}.{name}", function
        elif inspect.isfunction(value):
            yield path, value


CALLABLES = dict(public_callables())


@pytest.mark.parametrize("is_function", [True, False], ids=["functions", "classes"])
def test_every_public_name_has_a_docstring(is_function):
    chosen = {
        path: value for path, value in CALLABLES.items() if inspect.isfunction(value) == is_function
    }
    assert len(chosen) > 15
    # A dataclass without a docstring gets its signature as one.
    assert [path for path, value in chosen.items() if not (value.__doc__ or "").count(".")] == []


def test_every_argument_is_described():
    undescribed = [
        f"{path}: {name}"
        for path, function in CALLABLES.items()
        if inspect.isfunction(function)
        for name in inspect.signature(function).parameters
        if name not in ("self", "cls")
        and not (name == "options" and "Keyword Args:" in function.__doc__)
        and not re.search(rf"^\s+\**{name}:|`{name}`", function.__doc__, re.MULTILINE)
    ]
    assert undescribed == []
