"""Calls a function with arguments from the page, once they are of the types that it declares."""

import inspect
from collections.abc import Callable, Mapping
from types import UnionType
from typing import Any, TypeVar, get_args, get_origin

from ergobalance.base.errors import InputError

_Value = TypeVar("_Value")


def called(function: Callable[..., _Value], arguments: Mapping[str, Any]) -> _Value:
    """Returns what the function gives. Its parameters may have only the types that JSON has."""
    signature = inspect.signature(function)
    try:
        signature.bind(**arguments)
    except TypeError as error:
        raise InputError(f"The request is not valid: {error}.") from None
    for name, value in arguments.items():
        if not _has_type(value, signature.parameters[name].annotation):
            raise InputError(f"The request is not valid: {name} has the wrong type.")
    return function(**arguments)


def _has_type(value: Any, wanted: Any) -> bool:
    origin, parts = get_origin(wanted), get_args(wanted)
    if origin is UnionType:
        return any(_has_type(value, part) for part in parts)
    if origin is None:
        return type(value) is wanted
    if type(value) is not origin:
        return False
    return all(_has_type(each, parts[-1]) for each in (value.values() if origin is dict else value))
