"""A mapping that cannot be changed."""

from typing import Any, NoReturn, TypeVar

_Value = TypeVar("_Value")


class ReadOnlyDict(dict[str, _Value]):
    """A dict that refuses changes, which a problem would miss: it works out its sums only once.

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


def restore(target: object, state: dict[str, Any], *mappings: str) -> None:
    """Unpickles a frozen dataclass, and makes the fields named in `mappings` read-only again."""
    vars(target).update(state)
    for name in mappings:
        if state.get(name) is not None:
            vars(target)[name] = ReadOnlyDict(state[name])
