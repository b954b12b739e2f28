"""The nearest changes that give a line. Each is offered only once its line has passed the check."""

from contextlib import suppress
from dataclasses import replace

from ergobalance.base.errors import InputError
from ergobalance.model.options import DEFAULT_SECONDS
from ergobalance.model.result import Remedy, Result
from ergobalance.questions.clashes import Clashes
from ergobalance.questions.culprits import culprits
from ergobalance.questions.no_line import plain_causes
from ergobalance.questions.trials import ShortSearches
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.settings import Settings

_ROUNDS = 20


def for_trials(settings: Settings) -> Settings:
    """Returns the limits of the short searches, which take a few seconds at most."""
    limit = settings.time_limit and min(settings.time_limit, settings.elapsed() + DEFAULT_SECONDS)
    return replace(settings, iterations=_ROUNDS, time_limit=limit)


def explained(
    result: Result, instance: Instance, settings: Settings, is_sizing: bool = False
) -> Result:
    """Returns a result without a line, with what the time left can tell of the cause and the fix.

    With `is_sizing`, no number of stations gave a line.
    """
    if result.status == "unknown" and settings.options["method"] != "auto":
        return result
    brief = for_trials(settings)
    trials = ShortSearches(instance, brief, is_sizing)
    remedies, reason = list[Remedy](), result.reason
    try:
        if result.status == "infeasible" and not is_sizing and not any(plain_causes(instance)):
            clashes = Clashes(instance, brief)
            if clash := clashes.smallest():
                reason = f"No line within the limits can keep {clashes.described(clash)}."
                remedies += clashes.remedies(clash)
        if result.status == "infeasible":
            reason = " ".join([reason or "", *culprits(instance, brief, is_sizing)])
        for feature in instance.features:
            if brief.seconds_left() == 0:
                break
            # In a sweep, a rule may name a station past the end. No other limit can mend that.
            with suppress(InputError):
                for remedy in feature.remedies(trials):
                    remedies.append(remedy)  # One at a time, so that Ctrl-C keeps those found.
    except KeyboardInterrupt:
        result = replace(result, stop_reason="interrupted")
    return replace(result, reason=reason, remedies=tuple(remedies), seconds=settings.elapsed())
