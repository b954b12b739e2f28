"""The search among closures: a short run for each, and then more and more for the better half."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

from ergobalance.base import rust
from ergobalance.base.errors import InputError
from ergobalance.model.closure import Closure
from ergobalance.model.result import StopReason
from ergobalance.questions import running
from ergobalance.questions.closing.closures import Closures
from ergobalance.questions.closing.nearness import patched_line
from ergobalance.questions.no_line import is_ruled_out
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.outcome import Improvement, Outcome
from ergobalance.solvers.settings import Settings

# Each of the time that is left. The winner gets the rest in one piece, as a long line needs.
_SHARE_FOR_BOUND, _SHARE_FOR_SCOUTING, _SHARE_FOR_HALVING = 0.08, 0.2, 0.35
_SLICES = 48
"""Scouting gives each closure at least one of so many parts of its time."""
_MOST_ENTRANTS = 256
_SECONDS_BETWEEN_REPORTS = 0.05


@dataclass(eq=False)
class Entrant:
    """One closure, and what is known of its lines."""

    closure: Closure
    instance: Instance
    obstacles: Sequence[str] = ()
    """Why it has no line, where its instance cannot show that."""
    line: rust.Line | None = None
    peak_sum: float = math.inf
    bound: float = 0
    """It is infinite once there is known to be no line."""
    is_proved: bool = False
    tried: list[rust.Line] = field(default_factory=list)
    """Other closures' lines that it has been offered."""

    def offer(self, line: rust.Line | None) -> None:
        """Takes a valid line, if it is better than its own."""
        if line and (peak_sum := self.instance.peak_sum(line)) < self.peak_sum:
            self.line, self.peak_sum = line, peak_sum


def entrant_for(closures: Closures, closure: Closure) -> Entrant:
    """Returns a closure with its instance, and with the bound that takes no search."""
    obstacles = list(closures.obstacles(closure))
    try:
        instance = Instance.of(closures.problem(closure), closures.options)
    except InputError as error:  # The whole line has passed, so it is the closure that clashes.
        instance, obstacles = closures.relaxed(), [*obstacles, *error.faults]
    if obstacles or is_ruled_out(instance):
        return Entrant(closure, instance, obstacles, bound=math.inf, is_proved=True)
    return Entrant(closure, instance, bound=instance.floor)


class Race:
    """Finds the closure that has the best line, and a bound that holds for all of them.

    Where the closures are alike, one of them stands for all.
    """

    def __init__(self, closures: Closures, settings: Settings, first: Entrant) -> None:
        self.closures, self.first, self.entrants = closures, first, [first]
        self._solver = running.solver_for(settings)
        self._report = running.reporter(first.instance, settings)
        self._count = 1 if closures.are_alike else closures.count
        self._seen, self._in_order = {first.closure}, closures.each()
        self._outcome = Outcome(line=None, stop_reason="proved")
        self._searches, self._next_report = 0, 0.0
        self._lines_to_try: list[rust.Line] = []
        # What holds for all closures, and what for those that are no longer among the entrants.
        self._floor: float = 0
        self._bound_of_dropped = math.inf
        self._relaxed: Instance | None = None

    @property
    def leader(self) -> Entrant:
        """The entrant that has the best line, or the first one."""
        return min(self.entrants, key=lambda each: each.peak_sum)

    @property
    def bound(self) -> float:
        """No closure has a line under this. It is infinite if none has a line."""
        if len(self._seen) < self._count:
            return self._floor
        return max(self._floor, min(self._bound_of_dropped, *(e.bound for e in self.entrants)))

    def factor_bounds(self) -> dict[str, float]:
        """Returns a bound on the peak of each of several factors, which holds for all closures."""
        instance = self.leader.instance if self._count == 1 else self._relaxed
        if instance is None:
            return dict.fromkeys(self.closures.whole.factors, 0)
        return instance.factor_bounds(0)

    @property
    def _is_over(self) -> bool:
        return self.bound >= self.leader.peak_sum

    def run(self, settings: Settings, start: rust.Line | None) -> Outcome:
        """Returns the outcome for all closures, with the `leader`'s line.

        `start` is a line to beat, in any closure for which it is valid.
        """
        self._lines_to_try += filter(None, [start])
        try:
            self._prepare(self.first, settings)
            if self._count > 1:
                self._race(settings)
            elif not self.first.is_proved:
                self._search(self.first, settings)
        except KeyboardInterrupt:
            return self.outcome("interrupted")
        if self._count == 1:
            return self.outcome(self._outcome.stop_reason)
        if self._is_over:
            return self.outcome("proved")
        has_time_left = settings.iterations and settings.seconds_left() != 0
        return self.outcome("iterations" if has_time_left else "time_limit")

    def outcome(self, stop_reason: StopReason) -> Outcome:
        """Returns what has been found so far."""
        line, bound = self.leader.line, 0 if math.isinf(self.bound) else int(self.bound)
        outcome = replace(self._outcome, line=line, stop_reason=stop_reason, lower_bound=bound)
        return outcome if self._count == 1 else replace(outcome, own_line=line, found_by=None)

    def _race(self, settings: Settings) -> None:
        most = self.closures.options["max_moves"]
        if most is not None and self.closures.forced_moves(self.closures.first) > most:
            self._floor = math.inf
        elif self.closures.has_one_count:
            self._bound_all(_part(settings, _SHARE_FOR_BOUND))
        is_first_round = True
        while not self._is_over and settings.seconds_left() != 0:
            seen, contenders = len(self._seen), len(self._contenders())
            self._scout(settings.for_share(_SHARE_FOR_SCOUTING), is_first_round)
            self._halve(settings)
            is_first_round = False
            # Time is left only where runs have ended early, as they do with a proof.
            has_news = len(self._seen) > seen or len(self._contenders()) < contenders
            if not has_news and (settings.iterations or not self._contenders()):
                break

    def _bound_all(self, settings: Settings) -> None:
        relaxed = self.closures.relaxed()
        if is_ruled_out(relaxed):
            self._floor = math.inf
            return
        self._floor, self._relaxed = relaxed.floor, relaxed

        def report(iterations: int, _: int | None, lower_bound: int) -> None:
            self._tell(iterations, None, lower_bound)

        found = running.improve(self._solver, relaxed, settings, report, None)
        self._add_up(replace(found, improvements=()))
        has_none = found.stop_reason == "proved" and not found.line
        self._floor = math.inf if has_none else found.lower_bound
        self._lines_to_try += filter(None, [found.line])
        if found.stop_reason == "interrupted":
            self._borrow(self.first)
            raise KeyboardInterrupt

    def _scout(self, settings: Settings, with_first: bool) -> None:
        """Gives new closures a short run, those next to the best one first."""
        slices = min(self._count, _SLICES)
        seconds = (settings.seconds_left() or 0) / slices
        for entrant in chain([self.first] if with_first else [], self._newcomers(settings)):
            brief = _part(settings, 1 / slices)
            if settings.time_limit is not None:
                brief = replace(
                    brief, time_limit=min(settings.time_limit, brief.elapsed() + seconds)
                )
            self._search_if_open(entrant, brief)
            if self._is_over or settings.seconds_left() == 0:
                return

    def _newcomers(self, settings: Settings) -> Iterator[Entrant]:
        centre, nearby = None, iter(list[Closure]())
        # Without a clock, nothing else would end the scouting of millions.
        while not (settings.iterations and len(self._seen) >= _MOST_ENTRANTS):
            if (leader := self.leader) is not centre:
                centre, nearby = leader, self.closures.exchanges(leader.closure)
            unseen = (each for each in chain(nearby, self._in_order) if each not in self._seen)
            if (closure := next(unseen, None)) is None:
                return
            entrant = entrant_for(self.closures, closure)
            self._drop_the_worst()
            self.entrants.append(entrant)
            self._seen.add(closure)
            self._prepare(entrant, settings)
            yield entrant

    def _drop_the_worst(self) -> None:
        """Each entrant holds a whole problem, so only so many are kept."""
        if len(self.entrants) >= _MOST_ENTRANTS:
            leader = self.leader
            worst = max(
                (each for each in self.entrants if each is not leader),
                key=lambda each: (each.bound >= leader.peak_sum, each.peak_sum),
            )
            self._bound_of_dropped = min(self._bound_of_dropped, worst.bound)
            self.entrants.remove(worst)

    def _contenders(self) -> list[Entrant]:
        """Those that may still have a better line than the leader has now, the best first."""
        best = self.leader.peak_sum
        undecided = (each for each in self.entrants if not each.is_proved and each.bound < best)
        return sorted(undecided, key=lambda each: (each.peak_sum, each.bound))

    def _halve(self, settings: Settings) -> None:
        most = math.ceil(min(len(self._contenders()), _SLICES) / 2)
        halving = settings.for_share(_SHARE_FOR_HALVING)
        while most and not self._is_over and (field := self._contenders()[:most]):
            halvings = len(field).bit_length() - 1
            stage = halving.for_share(1 / halvings) if halvings else settings
            for done, entrant in enumerate(field):
                if stage.seconds_left() != 0 and not self._is_over:
                    own = stage.for_share(1 / (len(field) - done))
                    rounds = _part(settings, 1 / len(field)).iterations
                    self._search_if_open(entrant, replace(own, iterations=rounds))
            most = len(field) // 2

    def _prepare(self, entrant: Entrant, settings: Settings) -> None:
        """Gives an entrant its first line. Other methods than `auto` make their own."""
        if not entrant.is_proved and settings.options["method"] == "auto":
            entrant.offer(patched_line(self.closures, entrant.closure, entrant.instance))
            self._borrow(entrant)

    def _borrow(self, entrant: Entrant) -> None:
        for line in () if entrant.is_proved else [self.leader.line, *self._lines_to_try]:
            if line and line is not entrant.line and all(line is not e for e in entrant.tried):
                if entrant.instance.is_valid(line):
                    entrant.offer(line)
                entrant.tried.append(line)

    def _search_if_open(self, entrant: Entrant, settings: Settings) -> None:
        if not entrant.is_proved and entrant.bound < self.leader.peak_sum:
            # The same seed would only repeat the start of the run before.
            seed = (settings.seed + self._searches) % 2**64
            self._search(entrant, replace(settings, options={**settings.options, "seed": seed}))

    def _search(self, entrant: Entrant, settings: Settings) -> None:
        self._borrow(entrant)

        def report(iterations: int, peak_sum: int | None, lower_bound: int) -> None:
            self._tell(iterations, peak_sum, lower_bound if self._count == 1 else 0)

        found = running.improve(self._solver, entrant.instance, settings, report, entrant.line)
        entrant.offer(found.line)
        entrant.is_proved = found.stop_reason == "proved"
        has_none = entrant.is_proved and not entrant.line
        entrant.bound = math.inf if has_none else max(entrant.bound, found.lower_bound)
        self._add_up(found)
        if found.stop_reason == "interrupted":
            raise KeyboardInterrupt
        if self._count > 1 and settings.elapsed() >= self._next_report:
            # A short run ends before its own first report.
            self._next_report = settings.elapsed() + _SECONDS_BETWEEN_REPORTS
            self._tell(0, None, 0)

    def _tell(self, iterations: int, peak_sum: int | None, lower_bound: int) -> None:
        best = min(self.leader.peak_sum, math.inf if peak_sum is None else peak_sum)
        bound = max(lower_bound, 0 if math.isinf(self.bound) else int(self.bound))
        self._report(
            self._outcome.iterations + iterations, None if math.isinf(best) else int(best), bound
        )

    def _add_up(self, found: Outcome) -> None:
        done = self._outcome.iterations
        course = found.improvements
        if self._count > 1:  # One closure's bounds do not hold for the others.
            course = [
                Improvement(each.seconds, done + each.iterations, each.peak_sum) for each in course
            ]
        self._searches += 1
        self._outcome = replace(
            found,
            iterations=done + found.iterations,
            failed_iterations=self._outcome.failed_iterations + found.failed_iterations,
            improvements=[*self._outcome.improvements, *course],
        )


def _part(settings: Settings, share: float) -> Settings:
    """Returns the settings with a share of the time that is left, and of the iterations."""
    iterations = settings.iterations and math.ceil(settings.iterations * share)
    return replace(settings.for_share(share), iterations=iterations)
