"""Numbers, times and lengths as people write them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal

from ergobalance.base.errors import InputError
from ergobalance.base.exact import ARITHMETIC, exact, plain

DecimalMark = Literal[".", ","]
_DECIMAL_MARKS: dict[str, DecimalMark] = {".": ".", ",": ","}

_CLOCK = re.compile(r"(?:(\d{1,6}):(?=\d\d?:))?(\d{1,6}):([0-5]?\d(?:[.,]\d{1,12})?)")
_HOURS_AND_MINUTES = re.compile(r"(\d{1,4})\s*[h:]\s*([0-5]?\d)\s*(?:min|m)?")
_WITH_UNIT = re.compile(r"([-+]?[\d.,][\d.,'’ ]*(?:[eE][-+]?\d{1,3})?) *([^\W\d_][\w.]*)?")
_PLAIN = re.compile(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}([.,'’ ])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?")
_LONGEST_NUMBER = 60


@dataclass(frozen=True, eq=False)
class Dimension:
    """A kind of quantity: the size of each of its units, and the words that stand for each."""

    name: str
    sizes: Mapping[str, str]
    words: Mapping[str, str]

    def unit(self, word: str) -> str | None:
        """Returns the unit that a word stands for, such as `s` for `Sec.`, or else `None`."""
        word = word.casefold().rstrip(".").replace("²", "2")
        return next((unit for unit, words in self.words.items() if word in words.split()), None)

    def convert(self, value: float, unit: str, to: str) -> float:
        """Returns a value that is given in `unit` in the unit `to`."""
        if unit == to:
            return value
        if unit not in self.sizes or to not in self.sizes:
            raise InputError(f"{unit} cannot be converted to {to}.")
        in_base = ARITHMETIC.multiply(exact(value), Decimal(self.sizes[unit]))
        return plain(ARITHMETIC.divide(in_base, Decimal(self.sizes[to])))


TIME = Dimension(
    "time",
    {"s": "1", "min": "60", "h": "3600", "ms": "0.001", "cmin": "0.6", "TMU": "0.036"},
    {
        "s": "s sec secs second seconds seg segs segundo segundos seconde secondes sek sekunde "
        "sekunden sn saniye 秒 초",
        "min": "min mins minute minutes minuto minutos minuten mn dk dak dakika 分 分钟 分鐘 분",
        "h": "h hr hrs hour hours hora horas heure heures stunde stunden saat 小时 小時",
        "ms": "ms msec millisecond milliseconds",
        "cmin": "cmin centiminute centiminutes",
        "TMU": "tmu tmus",
    },
)
AREA = Dimension(
    "area",
    {"m": "1", "cm": "0.01", "mm": "0.001", "ft": "0.3048", "in": "0.0254"},
    {
        "m": "m meter meters metre metres metro metros",
        "cm": "cm",
        "mm": "mm",
        "ft": "ft feet",
        "in": "in inch inches",
        "m2": "m2 sqm",
        "ft2": "ft2 sqft",
    },
)
LOUDNESS = Dimension("noise level", {"dB(A)": "1"}, {"dB(A)": "db dba db(a) a"})
LOUDEST = 140


def decimal_mark_shown(text: str) -> DecimalMark | None:
    """Returns the decimal mark that a number gives away. `1.234` gives none away."""
    quantity = _match(text)
    number = quantity[1].strip() if quantity else ""
    if grouped := _THOUSANDS.fullmatch(number):
        mark = grouped[2]
    else:
        mark = re.sub(r"[^.,]", "", number) if _PLAIN.fullmatch(number) else None
    return _DECIMAL_MARKS.get(mark or "")


def parse_quantity(
    text: str, dimension: Dimension | None, mark: DecimalMark | None
) -> tuple[float, str | None]:
    """Returns the number in a text, and its unit if it has one.

    A clock time (`m:ss`, `h:mm:ss`) comes in seconds. `mark` settles numbers such as `1.234`,
    which are refused without it.
    """
    if dimension is TIME and (clock := _CLOCK.fullmatch(text)):
        minutes = 60 * int(clock[1] or 0) + int(clock[2])
        return plain(ARITHMETIC.add(60 * minutes, Decimal(clock[3].replace(",", ".")))), "s"
    quantity = _match(text)
    unit = dimension.unit(quantity[2]) if dimension and quantity and quantity[2] else None
    if not quantity or (quantity[2] and not unit):
        raise InputError(f"{text!r} is not a number.")
    number = quantity[1].strip()
    grouped, is_plain = _THOUSANDS.fullmatch(number), _PLAIN.fullmatch(number)
    if grouped and is_plain and mark is None:
        raise InputError(
            f"{text!r} could have a decimal mark or a thousands mark. "
            "Name the decimal mark: --decimal . or --decimal ,"
        )
    if grouped and not (is_plain and mark == grouped[1]):
        number = number.replace(grouped[1], "")
    elif not is_plain:
        raise InputError(f"{text!r} is not a number.")
    return int(number) if number.isdecimal() else float(number.replace(",", ".")), unit


def limit_in_unit(limit: Any, dimension: Dimension | None, unit: str | None, flag: str) -> Any:
    """Returns a limit such as `3min` in the given unit. A bare number is in that unit already."""
    if dimension is TIME and type(limit).__name__.lower().startswith("timedelta"):
        limit = f"{_seconds(limit):f}s"
    if not isinstance(limit, str):
        return limit
    try:
        if "," in limit and not decimal_mark_shown(limit.strip()) and ":" not in limit:
            raise InputError(f"write {limit!r} with a decimal point and no thousands mark.")
        value, stated_unit = parse_quantity(limit.strip(), dimension, ".")
        if dimension and stated_unit and not unit:
            raise InputError(
                f"the table states no unit of {dimension.name}, so {limit!r} cannot be converted. "
                f"Give a bare number, or use a header such as {dimension.name}_{stated_unit}."
            )
        return (
            dimension.convert(value, stated_unit, unit)
            if dimension and stated_unit and unit
            else value
        )
    except (InputError, OverflowError) as error:
        raise InputError(f"{flag}: {error}") from None


def with_hours_as_minutes(given: Any) -> Any:
    """Returns a span of work such as `7h30` or `7:30` as `450min`, and anything else as it is."""
    if isinstance(given, str) and (clock := _HOURS_AND_MINUTES.fullmatch(given.strip())):
        return f"{60 * int(clock[1]) + int(clock[2])}min"
    return given


def in_hours(given: Any, flag: str) -> Any:
    """Returns a span of work in hours. A bare number is in hours already."""
    return limit_in_unit(with_hours_as_minutes(given), TIME, "h", flag)


def in_decibels(given: Any, flag: str) -> Any:
    """Returns the number in a noise level such as `86`, `86dB` or `86 dB(A)`."""
    if isinstance(given, str):
        given = given.strip().removesuffix("(A)").removesuffix("(a)")
    return limit_in_unit(given, LOUDNESS, "dB(A)", flag)


def as_share(given: Any, flag: str) -> Any:
    """Returns 0.95 for `0.95` or `95%`."""
    if not isinstance(given, str):
        return given
    number, percent, rest = given.strip().partition("%")
    value = limit_in_unit(number + rest, None, None, flag)
    return plain(ARITHMETIC.divide(exact(value), 100)) if percent else value


def _seconds(duration: Any) -> float:
    if hasattr(duration, "total_seconds"):
        return float(duration.total_seconds())
    return float(duration / type(duration)(1, "s"))


def whole_numbers(text: str, subject: str, most: int) -> list[int]:
    """Returns the numbers of a range or list such as `19-25` or `19,21,23`, at most `most`."""
    numbers: list[int] = []
    for part in text.split(","):
        ends = re.fullmatch(r"\s*(\d{1,18})\s*(?:(?:[-–:]|\.\.|to)\s*(\d{1,18})\s*)?", part)
        if not ends or not (span := range(int(ends[1]), int(ends[2] or ends[1]) + 1)):
            raise InputError(f"{subject} takes a rising range (19-25) or a list, not {text!r}.")
        if len(numbers) + len(span) > most:
            raise InputError(f"{subject} may hold at most {most:,} numbers.")
        numbers += span
    return numbers


def named_values(texts: Sequence[str], flag: str, example: str) -> dict[str, str]:
    """Returns the value for each name, from texts of the form `name=value`."""
    values: dict[str, str] = {}
    for text in texts:
        key, equals, value = (part.strip() for part in text.partition("="))
        if not equals or key in values:
            raise InputError(f"{flag} takes each name once, as in {example}, and not {text!r}.")
        values[key] = value
    return values


def _match(text: str) -> re.Match[str] | None:
    return _WITH_UNIT.fullmatch(text.replace("−", "-")) if len(text) <= _LONGEST_NUMBER else None
