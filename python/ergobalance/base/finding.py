"""A warning or a broken rule, which a person can read and a program can use."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from string import Formatter
from typing import Any, Self

from ergobalance.base.errors import listing
from ergobalance.base.exact import plain, show


class Finding(str):
    """A warning or a broken rule. It is its own English sentence, and knows what it is about.

    Args:
        code: Names the kind of finding, such as `apart_shares_station`. It does not change when
            the sentence is reworded.
        template: The whole sentence, with a field in braces for each value. `{tasks}` lists the
            tasks, `{tasks:6}` lists at most six, and `{tasks:task|tasks}` chooses a word by their
            number. A translation replaces only this.
        tasks: The ids of the tasks that it concerns.
        stations: The numbers of the stations that it concerns, from 1.
        values: The other numbers, names and lists in the sentence.
    """

    code: str
    template: str
    tasks: tuple[str, ...]
    stations: tuple[int, ...]
    values: Mapping[str, Any]

    def __new__(
        cls,
        code: str,
        template: str,
        /,
        *,
        tasks: Iterable[str] = (),
        stations: Iterable[int] = (),
        **values: Any,
    ) -> Self:
        task_ids = tuple(tasks)
        values = {name: _plain_value(value) for name, value in values.items()}
        finding = super().__new__(cls, _SENTENCES.format(template, tasks=task_ids, **values))
        finding.code = code
        finding.template = template
        finding.tasks = task_ids
        finding.stations = tuple(dict.fromkeys(stations))
        finding.values = values
        return finding

    def __getnewargs_ex__(self) -> tuple[tuple[str, str], dict[str, Any]]:
        return (self.code, self.template), {"tasks": self.tasks, **self.values}

    @classmethod
    def of(cls, sentence: str) -> "Finding":
        """Returns a `sentence` as a finding. A plain one, such as a user's own, is a `note`."""
        if isinstance(sentence, Finding):
            return sentence
        return cls("note", "{text}", text=sentence)

    def within(self, template: str, /, **values: Any) -> "Finding":
        """Returns the same finding in a longer sentence.

        Args:
            template: That sentence, with `{finding}` in this one's place.
            values: Those of its other fields.
        """
        return Finding(
            self.code,
            template.replace("{finding}", self.template),
            tasks=self.tasks,
            stations=self.stations,
            **{**self.values, **values},
        )

    def to_dict(self) -> dict[str, Any]:
        """Returns its entry in the JSON's `findings`."""
        return {
            "code": self.code,
            "text": str(self),
            "tasks": list(self.tasks),
            "stations": list(self.stations),
            "values": dict(self.values),
        }


def warn_of(tasks: Sequence[str], code: str, template: str, **values: Any) -> Iterator[Finding]:
    """Yields a finding about these tasks, unless there are none."""
    if tasks:
        yield Finding(code, template, tasks=tasks, **values)


def findings_in(sentences: Iterable[str], kind: str) -> list[dict[str, Any]]:
    """Returns the entries for the JSON's `findings`. `kind` is `warning` or `broken_rule`."""
    return [{"kind": kind, **Finding.of(sentence).to_dict()} for sentence in sentences]


def _plain_value(value: Any) -> Any:
    """Returns the value in a type that JSON can hold and that any pickle can name."""
    if value is None or type(value) in (str, int, bool):
        return value
    if isinstance(value, float | Decimal):
        return plain(value) if math.isfinite(value) else str(value)
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_plain_value(item) for item in value]
    return str(value)


class _Sentences(Formatter):
    """Fills in a template, with lists, plurals and numbers as a reader expects them."""

    def convert_field(self, value: Any, conversion: str | None) -> Any:
        if conversion == "r" and isinstance(value, list | tuple):
            return [repr(item) for item in value]
        return super().convert_field(value, conversion)

    def format_field(self, value: Any, format_spec: str) -> str:
        is_list = isinstance(value, list | tuple)
        if "|" in format_spec:
            singular, plural = format_spec.split("|")
            count = len(value) if is_list else value
            return singular if count == 1 else plural
        if is_list:
            items = [self.format_field(item, "") for item in value]
            return listing(items, int(format_spec)) if format_spec else listing(items)
        if isinstance(value, float) and not format_spec:
            return show(value)
        return format(value, format_spec)


_SENTENCES = _Sentences()
