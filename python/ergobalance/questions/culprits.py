"""What a feature can tell of a proof that there is no line, with further searches of its own."""

from collections.abc import Iterator

from ergobalance.features.trials import Proofs
from ergobalance.model.problem import Problem
from ergobalance.questions.no_line import plain_causes, stations_for_rules
from ergobalance.questions.trials import any_line
from ergobalance.solvers import native
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.outcome import Outcome, quiet
from ergobalance.solvers.settings import Settings

# The remedies need the rest of the time, and no one search may take all of this share.
_SHARE_FOR_ALL, _SHARE_FOR_ONE = 0.35, 0.3
_MOST_SEARCHES = 300


def culprits(instance: Instance, settings: Settings, is_sizing: bool) -> Iterator[str]:
    """Yields sentences that name what clashes in an instance that is proved to have no line.

    With `is_sizing`, no number of stations gave one.
    """
    if any(plain_causes(instance)):
        return
    proofs = _ShortProofs(instance, settings.for_share(_SHARE_FOR_ALL), is_sizing)
    for feature in instance.features:
        if not proofs.is_spent and (sentence := feature.clash(proofs)):
            yield sentence


class _ShortProofs(Proofs):
    def __init__(self, instance: Instance, settings: Settings, is_sizing: bool) -> None:
        self._options, self._settings, self._is_sizing = instance.options, settings, is_sizing
        self._searches = 0

    @property
    def is_spent(self) -> bool:
        return self._searches >= _MOST_SEARCHES or self._settings.seconds_left() == 0

    def has_line(self, changed: Problem) -> bool:
        return self._search(changed).line is not None

    def rules_out(self, changed: Problem) -> bool:
        outcome = self._search(changed)
        return outcome.line is None and outcome.stop_reason == "proved"

    def _search(self, changed: Problem) -> Outcome:
        self._searches += 1
        instance = Instance.of(changed, self._options)
        settings = self._settings.for_share(_SHARE_FOR_ONE)
        if not self._is_sizing:
            return any_line(instance, settings)
        outcome = native.fewest_stations(instance, settings, quiet, stations_for_rules(changed))
        if outcome.stop_reason == "interrupted":
            raise KeyboardInterrupt
        return outcome
