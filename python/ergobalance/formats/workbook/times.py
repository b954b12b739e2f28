"""Dates and times, in the forms that calamine gives them."""

import re
from datetime import date, datetime, time, timedelta

from ergobalance.formats.sheet import Cell

DAY_ZERO = datetime(1899, 12, 30)
_NAMED_NUMBERS = "general|standard|fixed|scientific|percent|currency|yes/no|true/false|on/off"


def clock(length: timedelta) -> time | timedelta:
    """Returns a length under a day as a time of day, and any other as it is."""
    return length if length.days else (datetime.min + length).time()


def day(moment: datetime) -> date:
    """Returns a moment at midnight as a date, and any other as it is."""
    return moment if moment.time() != time() else moment.date()


def formatted(number: float, number_format: str) -> Cell:
    """Returns a number of days as a date or a time if its format shows one, and else the number."""
    code = re.sub(r'"[^"]*"|\\.|\[(?![hms]+\])[^\[\]]*\]|am/pm', "", number_format.lower())
    if "date" not in code and re.search(rf"{_NAMED_NUMBERS}|[#?@]|(?<![s.,0])0", code):
        return number
    try:
        length = timedelta(milliseconds=round(number * 86_400_000))
        if re.search("[dy]|mmm", code) and "time" not in code:
            return day(DAY_ZERO + length)
    except (OverflowError, ValueError):
        return number
    return clock(length) if re.search("[hms]", code) else number
