"""The options of `rotate`, and its periods as people write them."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Annotated, Any, get_args

from ergobalance._core import MAX_PERIODS
from ergobalance.base.errors import InputError, refuse
from ergobalance.base.exact import plain, show
from ergobalance.base.field import Field
from ergobalance.base.kinds import Choice, Count, Kind, Switch
from ergobalance.base.units import in_hours
from ergobalance.model.limits import LayoutName
from ergobalance.model.options import EffortOptions, LimitOptions, Objective
from ergobalance.model.rota import length_faults

Periods = int | str | Iterable[float | str]
PERIODS = Field(
    Kind(),
    f"How many equal periods, up to {MAX_PERIODS}, or their lengths: 2h,2h,1h30,2h30.",
    usage="--periods N",
)
MAX_STATIONS = Field(
    Count(),
    "The most stations that one person works.",
    usage="--max-stations K",
    title="The most stations for one person",
)
_EXAMPLE = "Give their number, as in --periods 4, or their lengths, as in --periods 2h,2h,1h30,2h30"


class RotateOptions(LimitOptions, EffortOptions, total=False):
    """The options of `rotate`, beside its periods and its most stations."""

    objective: Annotated[
        Objective,
        Field(
            Choice(*get_args(Objective)),
            "Lower the mean or the worst of the factors' worst days.",
            default="mean",
            usage="--objective NAME",
        ),
    ]
    no_worse: Annotated[
        bool,
        Field(Switch(), "Let nobody's level pass today's.", default=False, usage="--no-worse"),
    ]
    layout: LayoutName | None
    parallel: bool | None
    reliability: float | str | None
    window: float | str | None
    absent: Sequence[str] | str | None


def period_hours(periods: Periods | None, shift: float) -> tuple[float, ...]:
    """Returns the length of each period, given their number or their lengths."""
    if periods is None:
        raise InputError(f"rotate needs the periods of the day. {_EXAMPLE}")
    given: Any = periods
    if isinstance(given, str) and re.fullmatch(r"\s*[-+]?\d{1,9}\s*", given):
        given = int(given)
    elif isinstance(given, str):
        given = [part.strip() for part in re.split("[,;]", given)]
    if not isinstance(given, Iterable):
        refuse(Count(1, MAX_PERIODS).faults("The number of periods (--periods)", given))
        given = [shift / int(given)] * int(given)
    try:
        hours = [in_hours(length, "--periods") for length in given]
    except InputError as error:
        raise InputError(f"{error} {_EXAMPLE}") from None
    refuse(length_faults("--periods", hours))
    whole = math.fsum(hours)
    if abs(whole - shift) > 1 / 3600:
        other_shift = f", or give --shift {whole:.6g} if that is the whole working day"
        raise InputError(
            f"The periods (--periods) add up to {whole:.6g} h, but the shift is {show(shift)} h. "
            f"Make them fill it, with each break as part of a period"
            f"{other_shift if whole <= 24 else ''}. {_EXAMPLE}"
        )
    return tuple(map(plain, hours))
