"""Among equal lines: the closure and the line that move the fewest people, and then tasks."""

from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from ergobalance.base import rust
from ergobalance.model.closure import Closure
from ergobalance.questions.closing.nearness import moves, nearest_closure
from ergobalance.questions.closing.race import Entrant, Race, entrant_for
from ergobalance.questions.running import Equals
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.outcome import Report
from ergobalance.solvers.settings import Settings

# The closures whose moves are counted, and the nearest of those, whose moves are taken back.
_MOST_COUNTED, _MOST_TRIED = 64, 8
_SHARE_FOR_COUNTING, _SHARE_FOR_EACH = 0.1, 0.5


class Choice(NamedTuple):
    """A closure, and a line that is valid for it."""

    entrant: Entrant
    line: rust.Line


def fewest_moves(
    race: Race, line: rust.Line, equals: Equals, settings: Settings, report: Report
) -> tuple[Choice, bool]:
    """Returns a choice that is no worse than the leader's line, and whether Ctrl-C was pressed."""
    closures, best = race.closures, Choice(race.leader, line)
    if not closures.has_choice:
        found = equals.nearer(settings, report, line)
        return best._replace(line=found.line or line), found.stop_reason == "interrupted"

    def rank(choice: Choice) -> tuple[int, ...]:
        instance = choice.entrant.instance
        judged = _limited_as(equals.judged, instance)
        moved = moves(closures, choice.entrant.closure, instance.in_users_terms(choice.line))
        return instance.peak_sum(choice.line), judged.peak_sum(choice.line), *moved

    entrants = {each.closure: each for each in race.entrants}
    best_rank, tried = rank(best), set[Closure]()
    for closure, start in _starts(race, line, settings.for_share(_SHARE_FOR_COUNTING)):
        if len(tried) == _MOST_TRIED or (tried and settings.seconds_left() == 0):
            break
        if closure in tried:
            continue
        entrant = entrants.get(closure) or entrant_for(closures, closure)
        if entrant.obstacles or not entrant.instance.is_valid(start):
            if settings.seconds_left() == 0:
                break
            continue
        tried.add(closure)
        own = Equals(*(_limited_as(each, entrant.instance) for each in equals))
        found = own.nearer(settings.for_share(_SHARE_FOR_EACH), report, start)
        if found.line and (new := rank(choice := Choice(entrant, found.line))) < best_rank:
            best, best_rank = choice, new
        if found.stop_reason == "interrupted":
            return best, True
    return best, False


def _starts(race: Race, line: rust.Line, settings: Settings) -> list[tuple[Closure, rust.Line]]:
    """Returns closures with lines as good as this, which may not be valid. The nearest is first."""
    closures, leader = race.closures, race.leader
    placed = leader.instance.in_users_terms(line)
    nearest = nearest_closure(closures, placed)
    tied = (each for each in race.entrants if each.peak_sum == leader.peak_sum)
    starts = [
        (nearest, line),
        (leader.closure, line),
        *islice(((each.closure, each.line or line) for each in tied), _MOST_COUNTED),
        *((each, line) for each in islice(closures.exchanges(nearest), _MOST_COUNTED)),
    ]
    counted = []
    for closure, start in starts:
        own = placed if start is line else leader.instance.in_users_terms(start)
        counted.append((moves(closures, closure, own), closure, start))
        if len(counted) > 1 and settings.seconds_left() == 0:
            break
    return [(closure, start) for _, closure, start in sorted(counted, key=lambda each: each[0])]


def _limited_as(model: Instance, instance: Instance) -> Instance:
    """Returns one closure's instance, with the limits that breaking ties has put on another's."""
    if model.problem is instance.problem:
        return model
    if (model.risk_limits, model.worst, model.on_covered_days) == (
        instance.risk_limits,
        instance.worst,
        False,
    ):
        return instance
    return replace(
        instance,
        risk_limits=model.risk_limits,
        worst=model.worst,
        on_covered_days=model.on_covered_days,
    )
