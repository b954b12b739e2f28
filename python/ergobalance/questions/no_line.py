"""Why there is no line, in the engineer's terms."""

from collections.abc import Iterator

from ergobalance.base.errors import InputError, listing, refuse
from ergobalance.features import features_of
from ergobalance.model.problem import Problem
from ergobalance.model.task import MAX_TASKS
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.outcome import Outcome


def is_ruled_out(instance: Instance) -> bool:
    """Tells whether it takes no search to prove that there is no line."""
    return any(plain_causes(instance)) or instance.peak_floors is None


def refuse_at_our_caps(instance: Instance, is_any_count: bool = False) -> None:
    """Raises an error where a limit of ours may be all that rules out a line.

    The status `infeasible` would not be true there.
    """
    refuse(instance.layout.beyond_our_limits(None if is_any_count else instance.count))
    if is_any_count and sum(instance.allowances) > MAX_TASKS:
        # A cause that does not change with the number of operators holds beyond the cap too.
        fewer = instance.with_count(instance.count - 1)
        if set(plain_causes(instance)).isdisjoint(plain_causes(fewer)):
            raise InputError(
                f"A line can have at most {MAX_TASKS:,} operators in ergobalance, and no such line "
                f"meets {limits_named(instance)}. Check the unit of the times and the cycle time "
                "(--cycle), or size the line in parts."
            )


def stations_for_rules(problem: Problem) -> int:
    """Returns a number of stations under which no line can keep the rules."""
    counts = (count for feature in features_of(problem) for count, _ in feature.least_stations())
    return max(counts, default=1)


def plain_causes(instance: Instance) -> Iterator[str]:
    """Yields the causes that arithmetic shows, each with the smallest value that could work."""
    tasks = len(instance.times)
    if instance.stations > tasks:
        counted = str(tasks)
        if tasks < len(instance.problem.tasks):
            counted += ", counting those kept together as one"
        yield (
            f"There are more stations ({instance.stations}) than tasks ({counted}), and no station "
            f"may be empty. Use at most {tasks}."
        )
    fastest = instance.at_its_fastest
    if fastest is instance:
        yield from _causes_of_features(instance)
    elif causes := list(_causes_of_features(fastest)):
        yield from causes
        if not set(causes).issubset(_causes_of_features(instance)):
            yield (
                "These figures are not from the standard times. Each task counts with the shortest "
                "time that anyone who is here takes for it, so the real ones may be higher."
            )


def _causes_of_features(instance: Instance) -> Iterator[str]:
    for feature in instance.features:
        for needed, reason in feature.least_stations():
            if needed > instance.stations:
                yield f"{reason}, which takes {needed} stations."
        yield from feature.causes(instance)


def limits_named(instance: Instance) -> str:
    """Returns all the limits in force, as in `the cycle time of 60 and the rules (apart)`."""
    layout, *others = instance.features
    phrases = [phrase for feature in others for phrase in feature.limits_in_words()]
    if rules := instance.rule_names():
        phrases.append(f"the rules ({listing(rules)})")
    return " and ".join([*phrases, *layout.limits_in_words()])


def describe_failure(instance: Instance, outcome: Outcome) -> str:
    """Returns the reason for a problem that passes the arithmetic, and yet gave no line."""
    if outcome.stop_reason == "proved":
        return instance.layout.no_order_fits(instance, limits_named(instance))
    if outcome.failed_iterations:
        return (
            f"None of the {outcome.failed_iterations:,} random task orders could be split within "
            f"{limits_named(instance)}. A line may still exist: try --method auto, more time or "
            "another station."
        )
    return "The run stopped before it found a line. One may still exist: give it more time."
