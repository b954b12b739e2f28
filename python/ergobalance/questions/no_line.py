"""Why there is no line, in the engineer's terms."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal

from ergobalance.base.errors import InputError, listing
from ergobalance.base.exact import ARITHMETIC, Scale, exact, show
from ergobalance.ergonomics.indices.base import GUARDED_CATEGORY, Index
from ergobalance.features.layouts.parallel import how_to_share, rooms
from ergobalance.features.layouts.two_sided.schedule import BOTH, needed_side
from ergobalance.features.measures.guards import Cap, caps
from ergobalance.features.measures.whole_station import severity, tolerance
from ergobalance.features.rules import RULES
from ergobalance.model.problem import Problem
from ergobalance.model.task import MAX_PARALLEL, MAX_TASKS, SIDES
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.outcome import Outcome

_HAIR = Decimal("1e-6")


def is_ruled_out(instance: Instance) -> bool:
    """Whether it takes no search to prove that there is no line."""
    return any(plain_causes(instance)) or instance.peak_floors is None


def refuse_at_our_caps(instance: Instance, is_any_count: bool = False) -> None:
    """Where a cap of ours may be all that rules out a line, `infeasible` would not be true."""
    problem = instance.problem
    if not problem.parallel:
        return
    advice = "Check the unit of the times and the cycle time (--cycle)"
    may_be_shared = is_any_count or instance.count > MAX_PARALLEL
    if problem.cycle_time and may_be_shared and not problem.exact.having("parallel"):
        most = MAX_PARALLEL * exact(problem.cycle_time)
        if ids := [task.id for task in problem.tasks if exact(task.time) > most]:
            raise InputError(
                f"A station can have at most {MAX_PARALLEL} operators in ergobalance, and that is "
                f"too few for tasks {listing(ids)}. {advice}, or split those tasks."
            )
    if is_any_count and sum(instance.allowances) > MAX_TASKS:
        # A cause that does not change with the number of operators holds beyond the cap too.
        fewer = instance.with_count(instance.count - 1)
        if set(plain_causes(instance)).isdisjoint(plain_causes(fewer)):
            raise InputError(
                f"A line can have at most {MAX_TASKS:,} operators in ergobalance, and no such line "
                f"meets {limits_named(instance)}. {advice}, or size the line in parts."
            )


def needs(problem: Problem) -> Iterator[tuple[int, str]]:
    return (need for rule in RULES.values() for need in rule.needs(problem))


def stations_for_rules(problem: Problem) -> int:
    """No line with fewer stations can keep the rules."""
    return max((count for count, _ in needs(problem)), default=1)


def plain_causes(instance: Instance) -> Iterator[str]:
    """The causes that arithmetic shows, each with the smallest value that could work."""
    problem, count = instance.problem, len(instance.times)
    if problem.parallel and instance.stations <= count:
        yield from _unstaffable(instance)
    if problem.is_two_sided and instance.most_people < instance.stations <= count:
        yield f"{instance.most_people} operators cannot staff {instance.stations} positions."
    if instance.stations > count:
        merged = ", counting those kept together as one" if count < len(problem.tasks) else ""
        yield (
            f"There are more stations ({instance.stations}) than tasks ({count}{merged}), and no "
            f"station may be empty. Use at most {count}."
        )
    for needed, reason in needs(problem):
        if needed > instance.stations:
            yield f"{reason}, which takes {needed} stations."
    for rule in RULES.values():
        yield from rule.causes(instance.groups)
    time, area, risk = (instance.scales[name] for name in ("time", "area", "risk"))
    if instance.cycle_time is not None:
        yield from _overflows(instance, instance.times, time, "cycle time", problem.cycle_time)
        yield from _too_long_to_share(instance)
    if instance.area_limit is not None:
        yield from _overflows(
            instance, instance.areas, area, "area limit", problem.area_limit, is_shared=False
        )
    if not instance.is_capped:
        return
    capped = caps(problem, instance.options)
    for factor, risks in zip(problem.exact.added_factors, instance.risks, strict=True):
        name = f"cap on {factor} risk" + " (--no-worse)" * (capped[factor].name != "the cap")
        yield from _overflows(instance, risks, risk, name, capped[factor].risk)
    for index in (each for each in instance.indices if each.factor in capped):
        yield from _over_by_itself(instance, index, capped[index.factor])


def _unstaffable(instance: Instance) -> Iterator[str]:
    allowed = sum(sorted(instance.allowances, reverse=True)[: instance.stations])
    if instance.stations > instance.count:
        yield f"{instance.count} operators cannot staff {instance.stations} stations."
    elif instance.count > allowed:
        where = f" in {instance.stations} stations" * bool(instance.problem.stations)
        yield (
            f"The tasks allow at most {allowed} operators{where}, and not {instance.count}. "
            "A parallel column can allow more."
        )


def _too_long_to_share(instance: Instance) -> Iterator[str]:
    problem, times = instance.problem, instance.times

    def limit(operators: int) -> int:
        return instance.time_limit(operators) or 0

    if max(times) > limit(instance.most_in_station):
        is_short = max(problem.allowances) > instance.count
        yield "More operators could share a long task." if is_short else how_to_share(problem)
    elif instance.most_in_station > 1:
        most = rooms(times, instance.allowances, limit)
        if named := [instance.groups.name(at) for at, time in enumerate(times) if time > most[at]]:
            yield (
                f"Too few operators may share task{'s' * (len(named) > 1)} {listing(named)} to "
                f"keep the cycle time. {how_to_share(problem)}"
            )


def _over_by_itself(instance: Instance, index: Index, cap: Cap) -> Iterator[str]:
    problem, counts = instance.problem, range(1, instance.most_in_station + 1)
    most = float(cap.risk + tolerance(problem)) / (problem.cycle_time or 1)
    assessments = list(map(problem.assessment.shared_by, counts))

    def is_over(task: int, value: float | None) -> bool:
        if value is not None:
            return index.category(value, GUARDED_CATEGORY) > most
        return all(each.guarded_category(index, [task]) > most for each in assessments)

    values = zip(*(each.alone[index] for each in assessments), strict=True)
    alone = enumerate(min(each, key=severity) for each in values)
    if over := [(problem.tasks[at].id, value) for at, value in alone if is_over(at, value)]:
        named = listing([f"{task} ({index.shown(value)})" for task, value in over])
        yield (
            f"Even in a station of its own, the {index.title} is too high for "
            f"task{'s' * (len(over) > 1)} {named}. At this cycle, only redesign can "
            f"meet {cap.name}."
        )


def _overflows(
    instance: Instance,
    counts: Sequence[int],
    scale: Scale,
    limit_name: str,
    limit: Decimal | float | None,
    is_shared: bool = True,
) -> Iterator[str]:
    """Unless it `is_shared`, a station holds no more of it for having more operators."""

    def amount(count: int) -> str:
        return show(ARITHMETIC.multiply(scale.step, count))

    def room_for(operators: int) -> int:
        whole = limit if isinstance(limit, Decimal) else exact(limit or 0)
        if instance.most_in_station == 1:
            return operators * (scale.count_limit(whole) or 0)
        # Today's peak may be a third, which has been rounded down.
        return int(ARITHMETIC.divide(ARITHMETIC.multiply(whole, operators), scale.step) + _HAIR)

    most, holders = (
        (instance.most_in_station, instance.count) if is_shared else (1, instance.stations)
    )
    noun = instance.problem.count_noun if is_shared else "station"
    room, given = room_for(most), show(limit or 0)
    least = amount(max(-(-max(counts) // most), -(-sum(counts) // holders)))
    too_large = [
        f"{instance.groups.name(group)} ({amount(count)})"
        for group, count in enumerate(counts)
        if count > room
    ]
    if too_large:
        shared = f", even with {most} operators" * (most > 1)
        kept = (
            " Tasks joined by + must be in the same station." if " + " in listing(too_large) else ""
        )
        yield (
            f"The {limit_name} of {given} is too small for "
            f"{'tasks' if len(too_large) > 1 else 'task'} {listing(too_large)}{shared}. "
            f"It must be at least {least}.{kept}"
        )
    elif instance.problem.is_two_sided:
        yield from _overflows_of_sides(
            instance, counts, room, amount, f"with the {limit_name} at {given}"
        )
    elif sum(counts) > room_for(holders):
        needed = bisect_left(range(sum(counts)), sum(counts), key=room_for)
        yield (
            f"The tasks add up to {amount(sum(counts))}, which is too much for "
            f"{holders} {noun}s with the {limit_name} at {given}. You need at least "
            f"{needed} {noun}s, or the {limit_name} at {least} or more."
        )


def _overflows_of_sides(
    instance: Instance, counts: Sequence[int], room: int, amount: Callable[[int], str], limit: str
) -> Iterator[str]:
    """`room` is one operator's. A task for two counts for each side."""
    sums = Counter[str]()
    for task, count in zip(instance.problem.tasks, counts, strict=True):
        sums[needed_side(task)] += count
    if (whole := sums.total() + sums[BOTH]) > room * instance.most_people:
        people = -(-whole // room)
        yield (
            f"The operators' tasks add up to {amount(whole)}, which is too much for "
            f"{instance.most_people} operators {limit}. You need at least {people} operators in "
            f"{-(-people // 2)} positions."
        )
    for side in SIDES:
        if (own := sums[side] + sums[BOTH]) > room * instance.stations:
            yield (
                f"The tasks that need side {side} add up to {amount(own)}, which is too much for "
                f"{instance.stations} positions {limit}. You need at least {-(-own // room)}."
            )


def limits_named(instance: Instance) -> str:
    problem = instance.problem
    limits = {
        "the cycle time of": problem.cycle_time,
        "the area limit of": problem.area_limit,
        "the risk cap of": problem.max_risk,
    }
    named = [f"{name} {show(limit)}" for name, limit in limits.items() if limit is not None]
    named += ["today's peaks (--no-worse)"] * bool(instance.options.get("no_worse"))
    named += [f"--operators {problem.operators}"] * bool(problem.is_two_sided and problem.operators)
    rules = f"the rules ({listing(instance.rule_names())})"
    named += [rules] * bool(instance.rule_names())
    return " and ".join(named + ["the tasks' allowances (--parallel)"] * problem.parallel)


def describe_failure(instance: Instance, outcome: Outcome) -> str:
    """For a problem that passes the arithmetic, and yet gave no line."""
    within = limits_named(instance)
    if outcome.stop_reason == "proved" and instance.problem.parallel:
        where = f" in {instance.stations} stations" * bool(instance.problem.stations)
        return f"No order of the tasks suits {instance.count} operators{where} within {within}."
    if outcome.stop_reason == "proved":
        return (
            f"No order of the tasks fits into {instance.stations} {instance.problem.count_noun}s "
            f"within {within}."
        )
    if outcome.failed_iterations:
        return (
            f"None of the {outcome.failed_iterations:,} random task orders could be split within "
            f"{within}. A line may still exist: try --method auto, more time or another station."
        )
    return "The run stopped before it found a line. One may still exist: give it more time."
