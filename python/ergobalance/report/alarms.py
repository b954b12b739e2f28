"""The warnings that a line may not run at all, which every report gives first, and once."""

from ergobalance.base.finding import Finding
from ergobalance.base.text import counted, plural
from ergobalance.features import features_of
from ergobalance.model.result import Result, Sweep


def first_warnings(subject: Result | Sweep) -> list[Finding]:
    """Returns those warnings. A sweep has each kind once, for the first count that has it."""
    if isinstance(subject, Result):
        features = features_of(subject.as_worked) if subject.stations else []
        return [warning for feature in features for warning in feature.first_warnings(subject)]
    by_code: dict[str, dict[int, Finding]] = {}
    for count, result in subject.results.items():
        for warning in first_warnings(result):
            by_code.setdefault(warning.code, {})[count] = warning
    return [_for_counts(found, subject.problem.count_noun) for found in by_code.values()]


def other_warnings(subject: Result | Sweep) -> list[str]:
    """Returns the remaining warnings, in their order."""
    codes = {warning.code for warning in first_warnings(subject)}
    return [warning for warning in subject.warnings if Finding.of(warning).code not in codes]


def all_warnings(subject: Result | Sweep) -> list[str]:
    """Returns every warning, in the order in which a report gives them."""
    return [*first_warnings(subject), *other_warnings(subject)]


def _for_counts(warnings: dict[int, Finding], noun: str) -> Finding:
    first, *others = warnings
    warning = warnings[first].within("With {size}: {finding}", size=counted(first, noun))
    if not others:
        return warning
    sentence = "{finding} The same holds with {counts} {noun}."
    return warning.within(sentence, counts=others, noun=plural(noun, others[-1]))
