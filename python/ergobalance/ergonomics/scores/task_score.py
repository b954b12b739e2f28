"""An assessment method that scores each task. Bands turn the score into a risk category."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from ergobalance.base.errors import InputError
from ergobalance.base.exact import ARITHMETIC, LARGEST_VALUE, exact, show
from ergobalance.base.field import Field
from ergobalance.base.kinds import Count, Quantity


@dataclass(frozen=True, kw_only=True)
class TaskScore:
    """A method that gives each task a score, and the column that holds it."""

    column: str
    headers: str = ""
    """Other words for its column, written as in `synonyms.toml`."""
    help: str
    title: str
    factor: str
    bands: tuple[float, float, float]
    """The highest score of categories 1, 2 and 3."""
    highest: float = math.inf
    is_whole: bool = False
    """Whether a score is a whole number from 1 up."""
    step: Decimal | None = None
    """What a score is rounded to before its band is looked up."""
    release: int = 1
    gathering: tuple[str, str] | None = None
    """Where tasks together do more harm than their sum: their name, and what measures that."""

    @property
    def field(self) -> Field:
        """Its column."""
        kind = (
            Count(1, int(self.highest))
            if self.is_whole
            else Quantity(most=min(self.highest, LARGEST_VALUE))
        )
        return Field(kind, self.help, self.column, release=self.release, headers=self.headers)

    def category(self, score: float, bands: Sequence[float]) -> int:
        """Returns the category of a score, from 1 to 4, under these bands."""
        least = 1 if self.is_whole else 0
        if not least <= score <= self.highest or (self.is_whole and score % 1):
            top = f"to {self.highest}" if self.highest < math.inf else "up"
            kind = "a whole number from 1" if self.is_whole else "a number from 0"
            raise InputError(f"The {self.title} is {kind} {top}, not {show(score)}.")
        # A job outside a method's limits has an infinite index.
        value = exact(min(float(score), LARGEST_VALUE))
        value = value.quantize(self.step, ROUND_HALF_UP, ARITHMETIC) if self.step else value
        return 1 + bisect_left(bands, float(value))
