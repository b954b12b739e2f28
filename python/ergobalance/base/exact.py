"""Exact arithmetic on the decimals that users write, and their scaling to whole numbers."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_FLOOR, Context, Decimal, localcontext
from fractions import Fraction
from functools import lru_cache, reduce
from numbers import Real
from typing import Any, Self

from ergobalance._core import MAX_TOTAL

LARGEST_VALUE = 10**15
# For fractions: the share of a value that fifteen digits may miss, the largest denominator, and the
# largest total at which that share is still far under a step.
_LAST_DIGIT, _MOST_PARTS, _LARGEST_COUNT = Decimal("1e-14"), 10**6, 10**11
_JUST_UNDER_ONE = Decimal("0.99999999999998")

# Our own context, so that the caller's decimal settings cannot change a result.
ARITHMETIC = Context(prec=100, rounding=ROUND_FLOOR)


# A column holds few different numbers, however long it is.
@lru_cache(maxsize=1 << 14, typed=True)
def exact(value: float) -> Decimal:
    """Returns the decimal that a float stands for. Fifteen digits clear the noise of 0.1 + 0.2."""
    return Decimal(value if isinstance(value, int) else f"{as_written(value):.15g}")


def as_written(value: Any) -> Any:
    """Returns a short numpy float as the float that it prints as, and any other value as it is.

    A float32 of 0.1 is then 0.1, though `float` makes it 0.10000000149.
    """
    is_short = getattr(value, "itemsize", 8) < 8 and value.dtype.kind == "f"
    return float(str(value)) if is_short else value


def is_whole(value: Any) -> bool:
    """Returns whether the value is a whole number of any type, as 1e6 is."""
    return not any(number_faults("", value, -LARGEST_VALUE, math.inf)) and value == int(value)


def is_switch(value: Any) -> bool:
    """Returns whether the value is true or false in any type, as numpy's and 1 and 0 are.

    Such a value must be tested by its truth, and not with `is`.
    """
    return getattr(value, "ndim", 0) == 0 and value in (True, False)


@lru_cache(maxsize=1 << 14, typed=True)
def exact_product(one: float, other: float) -> Decimal:
    """Returns the product of two numbers, without rounding."""
    return ARITHMETIC.multiply(exact(one), exact(other))


def total(values: Iterable[Decimal]) -> Decimal:
    """Returns the sum of the values, without rounding."""
    return reduce(ARITHMETIC.add, values, Decimal(0))


def totals(values: Sequence[Decimal], groups: Iterable[Iterable[int]]) -> list[Decimal]:
    """Returns the sum of the values at each group of positions."""
    value_at, zero = values.__getitem__, Decimal(0)
    with localcontext(ARITHMETIC):
        return [sum(map(value_at, group), zero) for group in groups]


def plain(value: Decimal | float) -> float:
    """Returns an int if the value is whole and else a float, so that 42 is not shown as 42.0."""
    whole = int(value)
    if value == whole:
        return whole
    return value if type(value) is float else float(as_written(value))


def show(value: Decimal | float) -> str:
    """Returns a number as text for a message, in full, so that it can be typed back."""
    return f"{float(value):.15g}"


def brief(value: object) -> str:
    """Returns a limit or a setting as short text: 191.111, and not 191.11111111111111."""
    if isinstance(value, Mapping):
        return ", ".join(f"{name} {brief(setting)}" for name, setting in value.items())
    return show(float(f"{value:.6g}")) if isinstance(value, float) else str(value)


def is_plain_quantity(value: object, least: int = 0) -> bool:
    """Returns quickly whether `number_faults` would find nothing, and `plain` change nothing."""
    if type(value) is int or (type(value) is float and not value.is_integer()):
        return least <= value <= LARGEST_VALUE
    return False


def number_faults(
    subject: str, value: object, least: int = 0, most: float = LARGEST_VALUE
) -> Iterator[str]:
    """Yields a sentence about `subject` if the value is not a number from `least` to `most`."""
    # Plain numbers come first, since a test for `Real` is slow.
    if type(value).__name__.lower().startswith("timedelta"):
        yield f"{subject} must be a number, not the duration {value}. Give it in seconds."
    elif isinstance(value, bool) or not isinstance(value, (int, float, Decimal, Real)):
        yield f"{subject} must be a number, not {value!r}."
    elif not isinstance(value, int) and not math.isfinite(value):
        yield f"{subject} must be a finite number, not {value}."
    elif value < least:
        yield f"{subject} must be at least {least}, not {value}."
    elif not value <= most:
        yield f"{subject} must be at most {most:{'.0e' if most > 1e6 else 'g'}}."


@dataclass(frozen=True)
class Scale:
    """The step in which a column of values is counted."""

    step: Decimal
    error: Decimal
    """The most that counting takes off one value: zero, unless the column had to be rounded."""
    is_of_fractions: bool = False
    """Whether it counts the fractions that the values stand for, as 0.333333333333333 does for a
    third. Its `error` is then only that of the last digit."""

    @classmethod
    def fit(cls, values: Iterable[Decimal]) -> Self:
        """Returns the scale with the largest step that counts every value exactly, if the core can.

        If the total would be too large for it, values are rounded down. That only loosens the
        problem, so bounds and proofs of infeasibility stay true.
        """
        uses = Counter(values)
        return cls.fit_up_to(uses, total(map(ARITHMETIC.multiply, uses, uses.values())))

    @classmethod
    def fit_up_to(cls, values: Iterable[Decimal], column_total: Decimal) -> Self:
        """Returns the same for sums of these values that stay within a total."""
        if not (distinct := set(values) - {0}):
            return cls(Decimal(1), Decimal(0))
        needed = min(int(value.normalize(ARITHMETIC).as_tuple().exponent) for value in distinct)
        finest = ARITHMETIC.divide(column_total, MAX_TOTAL).adjusted() + 1
        power = Decimal((0, (1,), max(needed, finest)))
        divisor = math.gcd(*(int(ARITHMETIC.divide(value, power)) for value in distinct))
        return cls(ARITHMETIC.multiply(power, divisor), power if finest > needed else Decimal(0))

    @classmethod
    def fit_means(cls, values: Iterable[Decimal]) -> Self:
        """Returns a scale for means that are weighted by a demand, whose digits may never end.

        In the units of the demand they are whole again, which keeps the core's numbers small.
        """
        values, denominator = list(values), 1
        distinct, plain_scale = set(values) - {0}, cls.fit(values)
        if plain_scale.step >= Decimal("1e-6") and not plain_scale.error:
            return plain_scale
        for value in map(Fraction, distinct):
            nearest = (value * denominator).limit_denominator(_MOST_PARTS // denominator)
            if abs(nearest / denominator - value) > value * Fraction(_LAST_DIGIT):
                return plain_scale
            denominator *= nearest.denominator
        if total(values) > _LARGEST_COUNT // denominator:
            return plain_scale
        divisor = math.gcd(*(round(Fraction(value) * denominator) for value in distinct))
        error = ARITHMETIC.scaleb(max(distinct), -13)
        return cls(ARITHMETIC.divide(divisor, denominator), error, is_of_fractions=True)

    @classmethod
    def fit_finely(cls, values: Sequence[Decimal], size: Decimal) -> Self:
        """Returns a scale that also counts an amount near `size` to ten digits, if it can."""
        largest = Decimal((0, (1,), size.adjusted() + 3))
        finest = ARITHMETIC.divide(total([*values, largest]), MAX_TOTAL // 2).adjusted() + 1
        return cls.fit([*values, largest, Decimal((0, (1,), max(finest, size.adjusted() - 10)))])

    def counts(self, values: Sequence[Decimal]) -> list[int]:
        """Returns each value as a whole number of steps, rounded down."""
        step = self.step
        if self.is_of_fractions:  # A value may be a hair short of its fraction.
            step = ARITHMETIC.multiply(step, _JUST_UNDER_ONE)
        count_of = {value: int(ARITHMETIC.divide(value, step)) for value in set(values)}
        return list(map(count_of.__getitem__, values))

    def count_limit(self, limit: Decimal | float | None) -> int | None:
        """Returns a limit as a whole number of steps that fits the core, or `None` for none."""
        if limit is None:
            return None
        return min(*self.counts([limit if isinstance(limit, Decimal) else exact(limit)]), MAX_TOTAL)
