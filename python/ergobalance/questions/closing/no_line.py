"""Why no closure gives a line, and the least changes with which one does."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

from ergobalance.base.errors import listing
from ergobalance.base.text import counted, plural
from ergobalance.model.result import Remedy, Result
from ergobalance.questions.closing.closures import Closures
from ergobalance.questions.closing.race import Entrant, Race, entrant_for
from ergobalance.questions.remedies import explained, for_trials
from ergobalance.questions.trials import any_line
from ergobalance.solvers.settings import Settings

_MOST_CLOSURES = 32
_MOST_SHARING = 4
"""However many closures wait, each may take one of so many parts of the time that is left."""
_MOST_OF_A_KIND = 3
_FALLING = ("stations", "reliability")
"""The options whose remedy is a lower value."""


def with_cause(result: Result, race: Race, settings: Settings, with_remedies: bool) -> Result:
    """Returns a result without a line, with its cause and the best remedies of all closures."""
    closures, first = race.closures, race.first
    remedies, reason = list[Remedy](), " ".join(first.obstacles) or result.reason
    if with_remedies and result.stop_reason != "interrupted":
        limited = replace(settings, time_limit=for_trials(settings).time_limit)
        waiting = 1 if closures.are_alike else min(closures.count, _MOST_CLOSURES)
        try:
            for done, closure in enumerate(islice(closures.each(), waiting)):
                if limited.seconds_left() == 0:
                    break
                entrant = entrant_for(closures, closure) if done else first
                own = limited.for_share(1 / min(waiting - done, _MOST_SHARING))
                tried = _explained(result, closures, entrant, own)
                remedies += (each for each in tried.remedies if _can_be_typed(each, closures))
                if entrant is first and not first.obstacles:
                    reason = tried.reason
                if tried.stop_reason == "interrupted":
                    raise KeyboardInterrupt
        except KeyboardInterrupt:
            result = replace(result, stop_reason="interrupted")
    if result.status == "infeasible":
        reason = f"{_scope(closures)} {reason}"
    return replace(result, reason=reason, remedies=_best(remedies), seconds=settings.elapsed())


def _scope(closures: Closures) -> str:
    """Returns the sentences that tell which closure a reason is about."""
    sentences = []
    if closures.whole.people and (people := len(closures.whole.present)) < closures.size:
        here = "1 person is" if people == 1 else f"{people} people are"
        sentences.append(f"{here} here for {counted(closures.size, 'station')}.")
    closed = closures.named(closures.first)
    if not closures.has_choice:
        return " ".join([*sentences, f"The line cannot do without {closed}."])
    picks = "station closes" if closures.picks == 1 else f"{closures.picks} stations close"
    sentences.append(f"There is no line, whichever {picks}.")
    if not closures.are_alike:
        sentences.append(f"This is why for {closed}.")
    return " ".join(sentences)


def _explained(result: Result, closures: Closures, entrant: Entrant, settings: Settings) -> Result:
    if not entrant.obstacles:
        return explained(result, entrant.instance, settings)
    return replace(result, remedies=tuple(_freeing(closures, entrant, settings)))


def _freeing(closures: Closures, entrant: Entrant, settings: Settings) -> Iterator[Remedy]:
    """The instance is already without the `fixed_station` of the tasks that are stranded."""
    ids, instance = closures.stranded(entrant.closure), entrant.instance
    if not ids or len(entrant.obstacles) > 1:
        return
    line = any_line(instance, for_trials(settings)).line
    if line and instance.is_valid(line):
        tasks = f"{plural('task', len(ids))} {listing(ids)}"
        text = f"Dropping the fixed_station of {tasks} gives a line."
        yield Remedy("fixed_station", ", ".join(ids), text)


def _can_be_typed(remedy: Remedy, closures: Closures) -> bool:
    """Beside the same flags, a layout's remedy may add no station and may not free their number."""
    if remedy.option == "stations":
        # Its line lacks the last stations, but --keep-people would close others first.
        is_fewer = not isinstance(remedy.value, str) and remedy.value < closures.stations
        return is_fewer and not closures.whole.keep_people
    return remedy.option != "parallel"


def _best(remedies: Iterable[Remedy]) -> tuple[Remedy, ...]:
    """Returns the least change to each limit, and the first few of every other kind."""
    by_option: dict[str, list[Remedy]] = {}
    for remedy in dict.fromkeys(remedies):
        by_option.setdefault(remedy.option, []).append(remedy)
    best: list[Remedy] = []
    for option, found in by_option.items():
        if any(isinstance(each.value, str) for each in found):
            best += found[:_MOST_OF_A_KIND]
        else:
            nearest = max if option in _FALLING else min
            best.append(nearest(found, key=lambda each: each.value))
    return tuple(best)
