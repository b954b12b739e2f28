"""Pins that contradict each other. `solve` refuses those, and so names no remedy itself."""

import time
from collections.abc import Iterator
from dataclasses import replace

from ergobalance.base.errors import InputError
from ergobalance.editor.edits.pins import has_own_rules, pinned_station_of
from ergobalance.editor.edits.remedies import ALL_PINS, PINNED_STATION, take_remedy
from ergobalance.editor.scenario import Scenario
from ergobalance.model.options import checked
from ergobalance.model.result import Remedy, Result
from ergobalance.questions.solving import prepare

_SECONDS, _MOST_REMEDIES = 1, 4
_WITHOUT_PINS = Remedy(ALL_PINS, False, "Take away all your own pins and bans.")


def contradiction(scenario: Scenario, error: InputError) -> Result:
    """Returns the lack of a line, with each pin that is enough to drop. Other errors are raised."""
    if not _has_contradiction(scenario):
        raise error
    failure = replace(
        scenario.checked, status="infeasible", objective=None, lower_bound=None, stations=()
    )
    remedies, deadline = list[Remedy](), time.perf_counter() + _SECONDS
    for remedy in _pins(scenario):
        if len(remedies) == _MOST_REMEDIES or time.perf_counter() > deadline:
            break
        if not _has_contradiction(
            Scenario(scenario.floor, take_remedy(scenario, failure, remedy).draft)
        ):
            remedies.append(remedy)
    failure = replace(failure, reason=" ".join(error.faults[:3]), remedies=remedies)
    return with_last_resort(scenario, failure)


def with_last_resort(scenario: Scenario, failure: Result) -> Result:
    """Returns a search without a line, with a remedy for the case that no single change helps."""
    if failure.remedies or not has_own_rules(scenario.draft):
        return failure
    return replace(failure, remedies=(_WITHOUT_PINS,))


def _has_contradiction(scenario: Scenario) -> bool:
    """Without the search's options, only the rules themselves can be refused."""
    try:
        prepare(replace(scenario.whole, stations=scenario.draft.stations), checked({}))
    except InputError:
        return True
    return False


def _pins(scenario: Scenario) -> Iterator[Remedy]:
    draft, ending = scenario.draft, "That ends the contradiction."
    for number in draft.pinned_stations:
        name = scenario.whole.station_name(number)
        yield Remedy(PINNED_STATION, number, f"Unpin station {name}. {ending}")
    fixed = (task.id for _, task in scenario.whole.exact.having("fixed_station"))
    # The user's own pins come before the table's.
    for task in sorted(fixed, key=lambda task: task not in draft.tasks):
        if not pinned_station_of(draft, task):
            yield Remedy("fixed_station", task, f"Unpin task {task}. {ending}")
