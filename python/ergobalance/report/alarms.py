"""The warnings that a line may not run at all, which every report gives first, and once."""

from ergobalance.base.finding import Finding
from ergobalance.features import features_of
from ergobalance.model.result import Result
from ergobalance.model.sweep import Sweep


def first_warnings(subject: Result | Sweep) -> list[Finding]:
    """Returns those warnings. A sweep has each kind once, for the first count that has it."""
    if isinstance(subject, Result):
        features = features_of(subject.as_worked) if subject.stations else []
        return [warning for feature in features for warning in feature.first_warnings(subject)]
    codes = {each.code for result in subject.results.values() for each in first_warnings(result)}
    return [warning for warning in map(Finding.of, subject.warnings) if warning.code in codes]


def other_warnings(subject: Result | Sweep) -> list[str]:
    """Returns the remaining warnings, in their order."""
    codes = {warning.code for warning in first_warnings(subject)}
    return [warning for warning in subject.warnings if Finding.of(warning).code not in codes]


def all_warnings(subject: Result | Sweep) -> list[str]:
    """Returns every warning, in the order in which a report gives them."""
    return [*first_warnings(subject), *other_warnings(subject)]
