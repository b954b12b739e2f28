"""The limits and the options that the page offers, and how a typed value is read."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from ergobalance.base.errors import InputError
from ergobalance.base.field import Field
from ergobalance.base.kinds import Choice, Count, Switch
from ergobalance.base.units import limit_in_unit
from ergobalance.editor.scenario import Scenario
from ergobalance.model.options import ANY_STATION, Options, described
from ergobalance.model.problem import LIMITS

LAYOUTS: dict[str, dict[str, Any]] = {
    "straight": {"layout": "straight", "parallel": False},
    "U-shaped": {"layout": "u", "parallel": False},
    "two-sided": {"layout": "two-sided", "parallel": False},
    "parallel operators": {"layout": "straight", "parallel": True},
}


class Setting(NamedTuple):
    """How the page offers one option of `solve`."""

    label: str
    is_offered: Callable[[Scenario], object] = lambda _: True
    is_for_search: bool = False
    """Whether it only guides `Optimise`. The others change the figures or the broken rules."""


def _has(column: str) -> Callable[[Scenario], object]:
    return lambda scenario: scenario.whole.exact.having(column)


def _can_close_any(scenario: Scenario) -> bool:
    return scenario.draft.stations == scenario.floor.size and scenario.count > 1


SETTINGS = {
    "cycle_time": Setting("Cycle time"),
    "window": Setting("Window", lambda scenario: scenario.whole.products),
    "max_overload": Setting("Most overload", lambda scenario: scenario.whole.products),
    "max_risk": Setting("Risk cap"),
    "area_limit": Setting("Area limit", _has("area")),
    "max_equipment": Setting("Most kinds of equipment", _has("equipment")),
    "reliability": Setting("Reliability", _has("deviation")),
    "shift": Setting("Shift (h)", _has("exposures")),
    "hours_without_recovery": Setting(
        "Hours without recovery",
        lambda scenario: any(index.needs_recovery for index in scenario.whole.indices),
    ),
    "max_moves": Setting("Most moves from today", _has("station"), is_for_search=True),
    "time_limit": Setting("Most seconds", is_for_search=True),
    "objective": Setting(
        "Of the factors, lower the",
        lambda scenario: len(scenario.whole.factors) > 1,
        is_for_search=True,
    ),
    "method": Setting(
        "Method", lambda scenario: "method" in scenario.draft.search, is_for_search=True
    ),
    "operators": Setting(
        "People on the line", lambda scenario: scenario.layout.has_more_people, is_for_search=True
    ),
    "no_worse": Setting("No peak over today's", _has("station"), is_for_search=True),
    "keep_people": Setting(
        "Keep everyone in today's station",
        lambda scenario: scenario.whole.people,
        is_for_search=True,
    ),
    "close": Setting("Close one more station", _can_close_any, is_for_search=True),
}


def field_of(name: str) -> Field:
    """Returns the field of an option. The page takes `close` as a switch."""
    field = described(Options)[name][1]
    if name == "close":
        return field._replace(kind=Switch(), help="The search picks the station.")
    return field


def is_limit(scenario: Scenario, name: str) -> bool:
    """Tells whether a draft keeps an option among its `limits`, and not in its `search`."""
    # Where people share stations, the line itself says how many there are.
    return scenario.layout.caps_operators if name == "operators" else name in LIMITS


def value_from(name: str, typed: str | bool) -> Any:
    """Returns an option's value from what was typed or ticked. An empty text gives `None`."""
    field = field_of(name)
    if isinstance(field.kind, Switch) != isinstance(typed, bool):
        raise InputError(f"{field.subject} must be {field.kind.description}.")
    if isinstance(typed, bool):
        return [ANY_STATION] if typed and name == "close" else typed or None
    if not (text := typed.strip()):
        return None
    if isinstance(field.kind, Count):
        return int(text) if re.fullmatch(r"\d{1,9}", text) else text
    if name in LIMITS or isinstance(field.kind, Choice):
        return text
    return limit_in_unit(text, None, None, field.subject)
