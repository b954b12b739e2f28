"""One column or limit, described once for everything that handles it."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields
from typing import Any, NamedTuple, cast

from ergobalance.base.kinds import Kind, Switch


class UnderFlag(NamedTuple):
    """Marks a column that changes the line only under a flag, since a release ignored it."""

    is_given: Callable[[Any], object]
    """Takes a `Problem`, and tells whether it has the flag."""
    otherwise: str
    """What follows without the flag, and how to give it."""


class Field(NamedTuple):
    """One column, limit or option.

    `Task`, `Problem`, the readers, the template, saved files, the flags and the manual share it.
    """

    kind: Kind
    """Its type, unit and range."""
    help: str
    name: str = ""
    """`fields_of` takes it from the attribute, and the default too."""
    default: Any = None
    release: int = 1
    """The first release that had it. A saved file that uses it needs that release's format."""
    headers: str = ""
    """For a column: other words for it, written as in `synonyms.toml`."""
    under_flag: UnderFlag | None = None
    takes_suffix: bool = False
    """For a column: whether a table may have several, each with a name after the header."""
    usage: str | None = None
    """For a limit or an option: its flag and the word for its value, as in `--cycle C`."""
    title: str = ""
    """For a limit or an option: what an error calls it, beside its flag."""
    label: str | None = None
    """For a limit: its row in the summary of a saved workbook."""

    @property
    def flag(self) -> str:
        """Its flag on the command line or, if it has none, its name in Python."""
        return self.usage.split()[0].split("/")[0] if self.usage else self.name

    @property
    def subject(self) -> str:
        """What an error calls a limit or an option."""
        if isinstance(self.kind, Switch):  # Only a program can give it a wrong value.
            return self.name
        if self.title and self.usage:
            return f"{self.title} ({self.flag})"
        return self.title or self.flag

    def faults(self, value: Any, subject: str | None = None) -> Iterator[str]:
        """Yields a sentence for each thing that is wrong with a value."""
        if value is not self.default:
            yield from self.kind.faults(subject or self.subject, value)

    def converted(self, value: Any) -> Any:
        """Returns a valid value in the form in which it is stored."""
        return value if value is self.default else self.kind.converted(value)

    def is_set(self, value: Any) -> bool:
        """Tells whether a stored value says anything. A limit of 0 does."""
        if value is None or value is False:
            return False
        if isinstance(value, str | tuple | Mapping):
            return bool(value) and value != self.default
        return True

    def release_of(self, value: Any) -> int:
        """Returns the first release that could hold this value."""
        return max(self.release, self.kind.release_of(value)) if self.is_set(value) else 1


def fields_of(cls: Any) -> dict[str, Field]:
    """Returns the `Field` in each `Annotated` attribute of a dataclass, by name."""
    return {
        attribute.name: field._replace(name=attribute.name, default=attribute.default)
        for attribute in fields(cls)
        for field in getattr(attribute.type, "__metadata__", ())
    }


def spell_out(function: Callable[..., Any], keywords: Mapping[str, tuple[Any, Field]]) -> None:
    """Lists a function's `**keywords` in its signature and help, each with its type and field."""
    signature = inspect.signature(function)
    parameters = [
        inspect.Parameter(
            name, inspect.Parameter.KEYWORD_ONLY, default=field.default, annotation=annotation
        )
        for name, (annotation, field) in keywords.items()
    ]
    *named, _ = signature.parameters.values()
    cast(Any, function).__signature__ = signature.replace(parameters=[*named, *parameters])
    lines = "".join(f"\n    {name}: {field.help}" for name, (_, field) in keywords.items())
    function.__doc__ = f"{inspect.getdoc(function)}\n\nKeyword Args:{lines}"
