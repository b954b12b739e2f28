"""A mapping that cannot be changed."""

from dataclasses import fields
from typing import Any, NoReturn, TypeVar

_Value = TypeVar("_Value")


class ReadOnlyDict(dict[str, _Value]):
    """A problem works out its figures once, so it would never see a change to its tasks.

    Unlike `MappingProxyType`, it is a dict to `json` and `pickle`. Its copies are plain dicts.
    """

    __slots__ = ()

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError(
            "A Task or a Problem cannot be changed in place. Make new ones with "
            'dataclasses.replace, as in replace(task, categories={"posture": 4}) '
            "and replace(problem, tasks=new_tasks)."
        )

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


EMPTY: ReadOnlyDict[Any] = ReadOnlyDict()


def pickled_fields(item: Any) -> dict[str, Any]:
    """Returns what to pickle of a dataclass: its fields, and no figure that it has cached."""
    return {each.name: getattr(item, each.name) for each in fields(item)}


def restore(item: Any, state: dict[str, Any]) -> None:
    """Unpickles a frozen dataclass, with its mappings read-only again.

    Figures that an earlier release cached beside the fields are left out, since they may be wrong.
    """
    for name in state.keys() & {each.name for each in fields(item)}:
        value = state[name]
        vars(item)[name] = ReadOnlyDict(value) if type(value) is dict else value
