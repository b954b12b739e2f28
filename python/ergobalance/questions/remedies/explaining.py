"""Adds the cause and the remedies to a result without a line."""

from dataclasses import replace
from itertools import chain

from ergobalance.model.options import DEFAULT_SECONDS
from ergobalance.model.result import Remedy, Result
from ergobalance.questions.no_line import plain_causes
from ergobalance.questions.remedies.clashes import Clashes
from ergobalance.questions.remedies.limits import Limits
from ergobalance.questions.remedies.trials import Trials
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.settings import Settings

_ROUNDS = 20


def explained(result: Result, instance: Instance, settings: Settings) -> Result:
    """A result without a line, with whatever the time left can tell of the cause and the fix."""
    if result.status == "unknown" and settings.options["method"] != "auto":
        return result
    trials = Trials(instance, _briefly(settings))
    remedies, reason = list[Remedy](), result.reason
    try:
        if result.status == "infeasible" and not any(plain_causes(instance)):
            finder = Clashes(trials)
            clash = finder.clashing_rules()
            if clash:
                named = " and ".join(finder.parts[each] for each in clash)
                reason = f"No line within the limits can keep {named}."
            remedies += finder.without_one_of(clash)
        for remedy in Limits(trials).remedies():
            remedies.append(remedy)  # One at a time, so that Ctrl-C keeps those found.
    except KeyboardInterrupt:
        result = replace(result, stop_reason="interrupted")
    return replace(result, reason=reason, remedies=tuple(remedies), seconds=settings.elapsed())


def explained_for_any_count(result: Result, instance: Instance, settings: Settings) -> Result:
    """For `size`, where no number of operators gives a line."""
    finder, remedies = Limits(Trials(instance, _briefly(settings), is_sizing=True)), list[Remedy]()
    try:
        for remedy in chain(finder.shared_tasks(), finder.loosened_rules()):
            remedies.append(remedy)
    except KeyboardInterrupt:
        result = replace(result, stop_reason="interrupted")
    return replace(result, remedies=tuple(remedies), seconds=settings.elapsed())


def _briefly(settings: Settings) -> Settings:
    limit = settings.time_limit and min(settings.time_limit, settings.elapsed() + DEFAULT_SECONDS)
    return replace(settings, iterations=_ROUNDS, time_limit=limit)
