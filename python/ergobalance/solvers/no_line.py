"""Why there is no line, in the engineer's terms."""

from collections.abc import Iterator, Sequence

from ergobalance.errors import listing
from ergobalance.exact import ARITHMETIC, Scale, show
from ergobalance.solvers.scaled import Outcome, Scaled


def is_ruled_out(scaled: Scaled) -> bool:
    """Whether it takes no search to prove that there is no line."""
    return any(plain_causes(scaled)) or scaled.peak_floors is None


def plain_causes(scaled: Scaled) -> Iterator[str]:
    """The causes that arithmetic shows, each with the smallest value that could work."""
    problem, count = scaled.problem, len(scaled.times)
    if scaled.stations > count:
        merged = ", counting those kept together as one" if count < len(problem.tasks) else ""
        yield (
            f"There are more stations ({scaled.stations}) than tasks ({count}{merged}), and no "
            f"station may be empty. Use at most {count}."
        )
    if scaled.stations < scaled.rules.least_stations:
        yield (
            f"A fixed_station asks for station {scaled.rules.least_stations}, but there can be "
            f"only {scaled.stations}."
        )
    for label, tasks in problem._labelled("apart").items():
        if len(tasks) > scaled.stations:
            named = listing([problem.tasks[task].id for task in tasks])
            yield f"Tasks {named} must be apart ({label}), which takes {len(tasks)} stations."
    time, area, risk = (scaled.scales[name] for name in ("time", "area", "risk"))
    if scaled.cycle_time is not None:
        yield from _overflows(scaled, scaled.times, time, "cycle time", problem.cycle_time)
    if scaled.area_limit is not None:
        yield from _overflows(scaled, scaled.areas, area, "area limit", problem.area_limit)
    if scaled.rules.risk_limit is not None:
        for factor, risks in zip(problem.factors, scaled.risks, strict=True):
            yield from _overflows(scaled, risks, risk, f"cap on {factor} risk", problem.max_risk)


def _overflows(
    scaled: Scaled, counts: Sequence[int], scale: Scale, limit_name: str, limit: float | None
) -> Iterator[str]:
    def amount(count: int) -> str:
        return show(ARITHMETIC.multiply(scale.step, count))

    room, given = scale.count_limit(limit) or 0, show(limit or 0)
    least = amount(max(*counts, -(-sum(counts) // scaled.stations)))
    too_large = [
        f"{scaled.groups.name(group)} ({amount(count)})"
        for group, count in enumerate(counts)
        if count > room
    ]
    if too_large:
        kept = " Those joined by + must stay together." if " + " in listing(too_large) else ""
        yield (
            f"The {limit_name} of {given} is too small for "
            f"{'tasks' if len(too_large) > 1 else 'task'} {listing(too_large)}. "
            f"It must be at least {least}.{kept}"
        )
    elif sum(counts) > room * scaled.stations:
        yield (
            f"The tasks need {amount(sum(counts))} in all, which {scaled.stations} stations "
            f"cannot hold with the {limit_name} at {given}. That takes at least "
            f"{-(-sum(counts) // room)} stations, or the {limit_name} at {least} or more."
        )


def describe_failure(scaled: Scaled, outcome: Outcome) -> str:
    """For a problem that passes the arithmetic, and yet gave no line."""
    problem = scaled.problem
    limits = {
        "the cycle time of": problem.cycle_time,
        "the area limit of": problem.area_limit,
        "the risk cap of": problem.max_risk,
        "a --max-moves of": scaled.rules.max_moves,
    }
    named = [f"{name} {show(limit)}" for name, limit in limits.items() if limit is not None]
    within = " and ".join(named + ["the rules"] * bool(scaled.rules.fixed or scaled.rules.apart))
    if outcome.stop_reason == "proved":
        return (
            f"The tasks cannot be packed, in a workable order, into {scaled.stations} stations "
            f"within {within}."
        )
    if outcome.failed_iterations:
        return (
            f"None of the {outcome.failed_iterations:,} sequences drawn could be cut within "
            f"{within}. A line may still exist: try --method auto, more time or another station."
        )
    return "The run stopped before it found a line. One may still exist: give it more time."
