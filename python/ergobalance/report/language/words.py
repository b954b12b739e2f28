"""Our own words and numbers in one language.

`scripts/refresh-catalogues` collects the texts that are given to `say` and `counted`, with any
comment above them that starts with "Translators:".
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from ergobalance.base.finding import Finding
from ergobalance.base.text import figure

PLACEHOLDER = re.compile(r"\{([a-z_]+)\}")


@dataclass(frozen=True)
class Words:
    """A checked catalogue. Without arguments, it is English."""

    tag: str = "en"
    """For a page's `lang`."""
    translations: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """By the English text: its translation, or one for each plural form."""
    plural_form: Callable[[int], int] = lambda count: int(count != 1)
    decimal_mark: str = "."
    is_unreviewed: bool = False
    """Whether a model made it, and nobody has checked it."""
    warnings: Sequence[Finding] = ()

    def say(self, english: str, /, **values: object) -> str:
        """Returns a text in this language, with the `values` in its placeholders."""
        return _filled(self.translations.get(english, [english])[0], values)

    def counted(self, singular: str, plural: str, count: int, /, **values: object) -> str:
        """Returns the form of a text that goes with a number, which fills its `{count}`."""
        text = singular if count == 1 else plural
        if forms := self.translations.get(singular):
            text = forms[self.plural_form(count)]
        return _filled(text, {"count": self.figure(count), **values})

    def figure(self, value: float, unit: str | None = None) -> str:
        """Returns a number with any unit."""
        digits = self.digits(figure(value))
        return f"{digits} {unit}" if unit else digits

    def digits(self, english: str) -> str:
        """Returns a formatted number with this language's marks, since 1,200 may mean 1.2."""
        if self.decimal_mark == ".":
            return english
        return english.replace(",", "\u00a0").replace(".", self.decimal_mark)


def _filled(text: str, values: Mapping[str, object]) -> str:
    # Not `str.format`, with which a catalogue could reach into the values' attributes.
    return PLACEHOLDER.sub(lambda found: str(values[found[1]]), text)
