"""What the rules that limit a station's time, area or risk have in common."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_HALF_UP, Context, Decimal
from itertools import count
from typing import Any

from ergobalance.base.errors import listing
from ergobalance.base.exact import ARITHMETIC, Scale, exact, exact_product, plain, show, totals
from ergobalance.base.finding import Finding
from ergobalance.base.text import plural
from ergobalance.features.layouts import layout_of
from ergobalance.features.scaled import Load, ScaledProblem
from ergobalance.features.trials import Trials
from ergobalance.model.line import Line, Workplace
from ergobalance.model.problem import Problem
from ergobalance.model.station import Station

_DECIMALS = 3
_MOST_HALVINGS = 20
_SHORT, _FINE = Context(prec=4), Context(prec=8)
_READABLE = Context(prec=9, rounding=ROUND_CEILING)


def overloads(
    code: str,
    workplaces: Sequence[Workplace],
    values: Sequence[Decimal],
    scale: Scale,
    *,
    quantity: str,
    limit: Decimal,
    limit_name: str,
    slack: Decimal = Decimal(0),
) -> Iterator[Finding]:
    """Yields each workplace in which an operator's share of the values passes the limit."""
    loads = totals(values, (workplace.tasks for workplace in workplaces))
    most = ARITHMETIC.add(limit, slack)
    for workplace, load in zip(workplaces, loads, strict=True):
        room = ARITHMETIC.multiply(most, workplace.operators)
        if load <= ARITHMETIC.fma(scale.error, len(workplace.tasks), room):
            continue
        sentence = "Station {station}'s {quantity} is {load}, over {limit_name} of {limit}."
        if workplace.operators > 1:
            sentence = (
                "Station {station}'s {quantity} is {load} for each of its {operators} operators, "
                "over {limit_name} of {limit}."
            )
        load_text, limit_text = told_apart(ARITHMETIC.divide(load, workplace.operators), limit)
        yield Finding(
            code,
            sentence,
            stations=[workplace.number],
            station=workplace.label,
            quantity=quantity,
            load=load_text,
            operators=workplace.operators,
            limit_name=limit_name,
            limit=limit_text,
        )


def told_apart(one: Decimal, other: Decimal) -> tuple[str, str]:
    """Returns two different values with few decimals, but enough that they still look different."""

    def short(value: Decimal, places: int) -> str:
        # A value below 1 keeps as many digits as a larger one.
        step = Decimal((0, (1,), min(0, value.adjusted()) - places))
        return f"{value.quantize(step, ROUND_HALF_UP, ARITHMETIC).normalize(ARITHMETIC):f}"

    attempts = ((short(one, places), short(other, places)) for places in count(_DECIMALS))
    return next(texts for texts in attempts if texts[0] != texts[1])


def shared_load(
    scaled: ScaledProblem, steps: Sequence[int], scale: Scale, limit: Decimal, limit_name: str
) -> Load:
    """Returns a load of which a station holds more if it has more operators."""
    noun = scaled.problem.count_noun
    return Load(steps, scale, limit, limit_name, scaled.most_in_station, scaled.count, noun)


def overflows(scaled: ScaledProblem, load: Load) -> Iterator[str]:
    """Yields why no line can keep a limit, with the smallest value that could work."""
    room = load.room_for(load.most_sharing)
    too_large = [
        f"{scaled.groups.name(group)} ({load.amount(steps)})"
        for group, steps in enumerate(load.steps)
        if steps > room
    ]
    if not too_large:
        yield from layout_of(scaled.problem).overflows(scaled, load)
        return
    tasks = f"{plural('task', len(too_large))} {listing(too_large)}"
    if load.most_sharing > 1:
        tasks += f", even with {load.most_sharing} operators"
    cause = (
        f"The {load.limit_name} of {show(load.limit)} is too small for {tasks}. It must be at "
        f"least {load.least_limit}."
    )
    yield f"{cause} Tasks joined by + must be in the same station." if " + " in tasks else cause


def rooms(
    times: Sequence[float], allowances: Sequence[int], limit: Callable[[int], float]
) -> list[float]:
    """Returns, for each task, the most time that any station can have for it.

    `limit` is a station's, by its operators. A task has more than it allows only beside another.
    """
    most = max(allowances)
    beside_another = {most: 0.0}
    for operators in range(most, 1, -1):
        pairs = zip(times, allowances, strict=True)
        shortest = min(time for time, allowance in pairs if allowance >= operators)
        beside_another[operators - 1] = max(beside_another[operators], limit(operators) - shortest)
    room = {each: max(limit(each), beside_another[each]) for each in set(allowances)}
    return [room[allowance] for allowance in allowances]


def least_limit(
    trials: Trials, name: str, line: Line | None, values: Sequence[Decimal]
) -> float | None:
    """Returns the value of the limit `name` that a line needs, if that makes it valid."""
    if line is None:
        return None
    problem = trials.scaled.problem
    members = (workplace.tasks for workplace in layout_of(problem).workplaces(line))
    changes: dict[str, Any] = {name: rounded_up(max(totals(values, members)))}
    return changes[name] if trials.holds(replace(problem, **changes), line) else None


def least_by_trials(
    trials: Trials,
    limited: Callable[[float], Problem],
    too_low: float,
    attempts: Iterable[float],
    needed: Callable[[Sequence[Station]], float],
) -> float | None:
    """Returns the least value of a limit that was seen to give a line, by bisection.

    It starts at the first of the `attempts` that gives one. `limited` makes the problem with a
    value, and `needed` tells what a line with these stations may get by with.
    """

    def enough_at(value: float) -> tuple[float, bool] | None:
        """Returns a value that does for a line within this one, and whether that line fills it."""
        if not (trial := trials.line_in(limited(value))):
            return None
        tight = needed(trials.stations_of(trial.problem, trial.line))
        is_filled = tight > too_low and trials.holds(limited(tight), trial.line)
        return (tight, True) if is_filled else (value, False)

    starts = (enough_at(rounded_up(exact(value))) for value in attempts if value > too_low)
    if not (start := next(filter(None, starts), None)):
        return None
    low, (enough, is_filled) = too_low, start
    for _ in range(_MOST_HALVINGS):
        # Where the line fills the limit, one search just under it may end them all.
        if is_filled and low < (just_under := plain(_FINE.next_minus(exact(enough)))):
            if not (found := enough_at(just_under)):
                break
            enough, is_filled = found if found[1] else (enough, False)
        # By equal ratios, since the start may be very far off.
        middle = plain(_SHORT.sqrt(exact_product(max(low, enough / 100), enough)))
        if not low < middle < enough:
            if is_filled:
                continue
            break
        if found := enough_at(middle):
            enough, is_filled = found
        else:
            low = middle
    return enough


def rounded_up(limit: Decimal) -> float:
    """Returns a limit that is no lower, and short enough to type."""
    return plain(_READABLE.plus(limit) if limit < 10**9 else limit)


def with_unit(limit: float, unit: str | None) -> str:
    """Returns a limit in full, so that it can be typed back."""
    return f"{show(limit)} {unit}" if unit else show(limit)
