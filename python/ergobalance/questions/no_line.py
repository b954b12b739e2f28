"""Why there is no line, in the engineer's terms."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from ergobalance.errors import listing
from ergobalance.exact import ARITHMETIC, Scale, show
from ergobalance.indices.base import GUARDED_CATEGORY, Index
from ergobalance.measures.guards import Cap, caps
from ergobalance.measures.whole_station import tolerance
from ergobalance.problem import Problem
from ergobalance.rules import RULES
from ergobalance.solvers.instance import Instance, Outcome


def is_ruled_out(instance: Instance) -> bool:
    """Whether it takes no search to prove that there is no line."""
    return any(plain_causes(instance)) or instance.peak_floors is None


def needs(problem: Problem) -> Iterator[tuple[int, str]]:
    return (need for rule in RULES.values() for need in rule.needs(problem))


def stations_for_rules(problem: Problem) -> int:
    """No line with fewer stations can keep the rules."""
    return max((count for count, _ in needs(problem)), default=1)


def plain_causes(instance: Instance) -> Iterator[str]:
    """The causes that arithmetic shows, each with the smallest value that could work."""
    problem, count = instance.problem, len(instance.times)
    if instance.stations > count:
        merged = ", counting those kept together as one" if count < len(problem.tasks) else ""
        yield (
            f"There are more stations ({instance.stations}) than tasks ({count}{merged}), and no "
            f"station may be empty. Use at most {count}."
        )
    for needed, reason in needs(problem):
        if needed > instance.stations:
            yield f"{reason}, which takes {needed} stations."
    time, area, risk = (instance.scales[name] for name in ("time", "area", "risk"))
    if instance.cycle_time is not None:
        yield from _overflows(instance, instance.times, time, "cycle time", problem.cycle_time)
    if instance.area_limit is not None:
        yield from _overflows(instance, instance.areas, area, "area limit", problem.area_limit)
    if not instance.is_capped:
        return
    capped = caps(problem, instance.options)
    for factor, risks in zip(problem.exact.added_factors, instance.risks, strict=True):
        name = f"cap on {factor} risk" + " (--no-worse)" * (capped[factor].name != "the cap")
        yield from _overflows(instance, risks, risk, name, capped[factor].risk)
    for index in (each for each in instance.indices if each.factor in capped):
        yield from _over_by_itself(problem, index, capped[index.factor])


def _over_by_itself(problem: Problem, index: Index, cap: Cap) -> Iterator[str]:
    most = float(cap.risk + tolerance(problem)) / (problem.cycle_time or 1)
    alone = zip(problem.tasks, problem.assessment.alone[index], strict=True)
    if over := [
        (task.id, value) for task, value in alone if index.category(value, GUARDED_CATEGORY) > most
    ]:
        named = listing([f"{task} ({index.shown(value)})" for task, value in over])
        yield (
            f"Even in a station of its own, the {index.title} is too high for "
            f"task{'s' * (len(over) > 1)} {named}. Only redesign can meet {cap.name}."
        )


def _overflows(
    instance: Instance,
    counts: Sequence[int],
    scale: Scale,
    limit_name: str,
    limit: Decimal | float | None,
) -> Iterator[str]:
    def amount(count: int) -> str:
        return show(ARITHMETIC.multiply(scale.step, count))

    room, given = scale.count_limit(limit) or 0, show(limit or 0)
    least = amount(max(*counts, -(-sum(counts) // instance.stations)))
    too_large = [
        f"{instance.groups.name(group)} ({amount(count)})"
        for group, count in enumerate(counts)
        if count > room
    ]
    if too_large:
        kept = (
            " Tasks joined by + must be in the same station." if " + " in listing(too_large) else ""
        )
        yield (
            f"The {limit_name} of {given} is too small for "
            f"{'tasks' if len(too_large) > 1 else 'task'} {listing(too_large)}. "
            f"It must be at least {least}.{kept}"
        )
    elif sum(counts) > room * instance.stations:
        yield (
            f"The tasks add up to {amount(sum(counts))}, which is too much for "
            f"{instance.stations} stations with the {limit_name} at {given}. You need at least "
            f"{-(-sum(counts) // room)} stations, or the {limit_name} at {least} or more."
        )


def describe_failure(instance: Instance, outcome: Outcome) -> str:
    """For a problem that passes the arithmetic, and yet gave no line."""
    problem = instance.problem
    limits = {
        "the cycle time of": problem.cycle_time,
        "the area limit of": problem.area_limit,
        "the risk cap of": problem.max_risk,
    }
    named = [f"{name} {show(limit)}" for name, limit in limits.items() if limit is not None]
    named += ["today's peaks (--no-worse)"] * bool(instance.options.get("no_worse"))
    rules = f"the rules ({listing(instance.rule_names())})"
    within = " and ".join(named + [rules] * bool(instance.rules))
    if outcome.stop_reason == "proved":
        return f"No order of the tasks fits into {instance.stations} stations within {within}."
    if outcome.failed_iterations:
        return (
            f"None of the {outcome.failed_iterations:,} random task orders could be split within "
            f"{within}. A line may still exist: try --method auto, more time or another station."
        )
    return "The run stopped before it found a line. One may still exist: give it more time."
