"""The line that a report is about, whichever question gave the result."""

from dataclasses import replace
from typing import TYPE_CHECKING, TypeGuard

from ergobalance.base.finding import Finding
from ergobalance.model.result import LaunchPlan, Result

if TYPE_CHECKING:
    from ergobalance.model.priorities import Priorities
    from ergobalance.model.rota_plan import RotaPlan


def is_rota(subject: object) -> "TypeGuard[RotaPlan]":
    """Tells whether something is from `rotate`, without loading what only that needs."""
    return isinstance(subject, Result) and subject.method == "rotate"


def is_priorities(subject: object) -> "TypeGuard[Priorities]":
    """Tells whether something is from `priorities`, without loading what only that needs."""
    return isinstance(subject, Result) and "redesigns" in subject.settings


def has_line(subject: Result) -> bool:
    """Tells whether a result has a line. From `priorities`, one that needs a redesign counts."""
    return subject.has_line if is_priorities(subject) else bool(subject.stations)


def line_of(result: Result) -> Result:
    """Returns a result whose objective is a risk, and whose `before` is not the line itself.

    `check` with an order has itself as its `before`, and a launch plan has the same line there.
    """
    if isinstance(result, LaunchPlan):
        # For a launch plan, a product over the window is overload, and breaks no rule.
        rules = [
            rule for rule in result.line.broken_rules if Finding.of(rule).code != "over_window"
        ]
        return replace(result.line, before=None, broken_rules=tuple(rules))
    if is_rota(result):
        return result.line
    if result.before and result.before.stations is result.stations:
        return replace(result, before=None)
    return result
