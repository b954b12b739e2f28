"""What every measure of a station's risk does."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from ergobalance.base.finding import Finding
from ergobalance.base.read_only import EMPTY
from ergobalance.ergonomics.levels import Level
from ergobalance.features.feature import Feature
from ergobalance.model.line import Workplace
from ergobalance.model.result import Result


class Scores(NamedTuple):
    """What a measure finds for one operator of each workplace."""

    risks: Mapping[str, Sequence[Decimal]]
    """By factor, then workplace."""
    levels: Sequence[Level]
    indices: Mapping[str, Sequence[float | None]] = EMPTY
    """By factor, then workplace."""


class Measure(Feature):
    """A way to tell a station's risk from its tasks."""

    def scores(self, workplaces: Sequence[Workplace], pace: Decimal) -> Scores:
        """Returns the risks and the levels of these workplaces, on a line with this cycle."""
        raise NotImplementedError

    def disagreements(
        self, checked: Mapping[str, float], searched: Mapping[str, float]
    ) -> list[str]:
        """Returns each difference between the checked peaks and the core's, both by factor."""
        return []


def worse_than_before(result: Result, code: str, sentence: str, **values: Any) -> Finding:
    """Returns a warning that a peak has risen. The sentence has `{than}` for the line before."""
    if result.is_comparison:
        return Finding(code, sentence, than="before", **values)
    warning = Finding(code, sentence, than="today's", **values)
    return warning.within("{finding} solve --no-worse rules that out.")
