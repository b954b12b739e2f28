"""The rota that lowers the worst person's day, for today's line."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Unpack

from ergobalance.base.errors import InputError, listing, refuse
from ergobalance.base.garbage import collection_paused
from ergobalance.model.options import checked, takes
from ergobalance.model.problem import Problem
from ergobalance.model.result import Progress, Remedy
from ergobalance.model.rota import Rota
from ergobalance.model.rota_options import MAX_STATIONS, Periods, RotateOptions
from ergobalance.model.rota_plan import PersonDay, RotaPlan
from ergobalance.questions import rota_findings
from ergobalance.questions.limits import with_limits
from ergobalance.questions.rota_today import Today
from ergobalance.questions.running import finished
from ergobalance.solvers.outcome import Improvement, Outcome
from ergobalance.solvers.rota_tables import Tables
from ergobalance.solvers.rotation import Rotation
from ergobalance.solvers.settings import Settings, guards_given

_PERIODS_AS_SLOW_AS_TODAY = 2
"""So many periods take about as long to check as today's line and rota took."""
_MOST_SHARE_TO_CHECK = 0.6
_RECORDED = ("time_limit", "iterations", "threads", "seed")


@takes(RotateOptions)
def rotate(
    problem: Problem,
    periods: Periods | None = None,
    *,
    max_stations: int | None = None,
    **options: Unpack[RotateOptions],
) -> RotaPlan:
    """Returns the rota that lowers the worst person's day, on the line in the tasks' `station`.

    Among equal rotas it takes the one with the fewest changes of station. Any `rota` that the
    problem has is checked as `before`, and is the one to beat if it is valid for these periods.

    Args:
        problem: The tasks and the people, and the limits that apply wherever none is given here.
            Without people, each person is named after today's station.
        periods: The number of equal periods, or their lengths, which must fill the shift: hours,
            or text such as `"2h,2h,1h30,2h30"`. By default they are those of the problem's `rota`.
        max_stations: The most stations that one person may work.

    Raises:
        InputError: A limit, a person or the periods are wrong.
        Interrupted: On Ctrl-C, with the best rota so far.
    """
    settings = Settings.of(checked(options, RotateOptions))
    refuse(MAX_STATIONS.faults(max_stations))
    with collection_paused():
        today = Today(with_limits(problem, settings.options), periods, settings.options)
        seconds_to_check = settings.elapsed() * len(today.hours) / _PERIODS_AS_SLOW_AS_TODAY
        search = _Search(today, MAX_STATIONS.converted(max_stations), settings)
    spared = min(seconds_to_check, _MOST_SHARE_TO_CHECK * (settings.seconds_left() or 0))
    outcome = search.rotation.search(settings.sparing(spared), search.report, today.start)
    try:
        plan = search.answer(outcome)
    except KeyboardInterrupt:  # So near the end, it must not cost the rota.
        plan = search.answer(replace(outcome, stop_reason="interrupted"))
    finished(plan, settings)
    return plan


class _Search:
    """One search, from the question that the core is asked to the answer that is checked."""

    def __init__(self, today: Today, max_stations: int | None, settings: Settings) -> None:
        self.today, self.max_stations, self.settings = today, max_stations, settings
        self.guarded = _days_not_to_pass(today) if settings.options["no_worse"] else ()
        self.rotation = Rotation(
            Tables(today.problem, today.line, today.present),
            today.hours,
            pace=today.scored.pace,
            objective=settings.options["objective"],
            max_stations=max_stations,
            levels={day.person: day.levels for day in self.guarded},
        )

    def report(self, iterations: int, peak_sum: int | None, least: int) -> None:
        """Passes the core's report on to `progress`."""
        if (progress := self.settings.options["progress"]) is not None:
            progress(
                self._progress(Improvement(self.settings.elapsed(), iterations, peak_sum, least))
            )

    def _progress(self, state: Improvement) -> Progress:
        return Progress(
            seconds=state.seconds,
            iterations=state.iterations,
            objective=None if state.peak_sum is None else self.rotation.objective(state.peak_sum),
            lower_bound=self.rotation.lower_bound(state.lower_bound),
        )

    @collection_paused()
    def answer(self, outcome: Outcome) -> RotaPlan:
        """Returns what the search has found, with its warnings and its course."""
        today, settings = self.today, self.settings
        if outcome.line:
            plan = self._checked(self.rotation.rota_in(outcome.line), outcome)
        else:
            plan = self._without_rota(outcome)
        plan = replace(plan, before=today.before)
        recorded = {"periods": list(today.hours), "max_stations": self.max_stations}
        recorded |= {name: settings.recorded()[name] for name in _RECORDED}
        end = Progress(
            seconds=settings.elapsed(),
            iterations=outcome.iterations,
            objective=plan.objective,
            lower_bound=plan.lower_bound or 0,
        )
        # Whatever else is wrong with the line, no rota can mend it.
        of_line = (*today.scored.broken_rules, *today.scored.warnings)
        return replace(
            plan,
            warnings=(*rota_findings.warnings(plan), *of_line),
            iterations=outcome.iterations,
            trace=(*map(self._progress, outcome.improvements[:-1]), end),
            seconds=end.seconds,
            seed=settings.seed,
            settings=recorded | guards_given(settings.options),
            stop_reason=outcome.stop_reason,
        )

    def _checked(self, rota: Rota, outcome: Outcome) -> RotaPlan:
        """A proof is about the core's figures, so they must be the checker's too."""
        today, rotation, peak_sum = (
            self.today,
            self.rotation,
            outcome.improvements[-1].peak_sum or 0,
        )
        faults: list[str] = [
            *today.referee.broken_rules(rota, today.names, self.max_stations, self.guarded)
        ]
        plan = today.plan(rota)
        objective, searched = plan.objective or 0, rotation.objective(peak_sum)
        if abs(searched - objective) > rotation.tolerance + 1e-13 * objective:
            faults.append(f"The search has the objective {searched}, and the check {objective}.")
        if faults:
            raise RuntimeError(f"This is a bug in ergobalance: {listing(faults, 3)}")
        is_optimal, least = (
            outcome.lower_bound >= peak_sum,
            rotation.lower_bound(outcome.lower_bound),
        )
        return replace(
            plan,
            status="optimal" if is_optimal else "feasible",
            lower_bound=objective if is_optimal else min(least, objective),
            found_by="today" if today.before and today.before.rota == plan.rota else "rotate",
        )

    def _without_rota(self, outcome: Outcome) -> RotaPlan:
        today, plan = self.today, replace(self.today.plan(None), status="infeasible")
        if clash := self.rotation.core.clash():
            workplaces = [today.referee.workplaces[station] for station in clash[0]]
            people = [today.names[person] for person in clash[1]]
            reason = rota_findings.clash(today.problem, today.line, workplaces, people)
            return replace(plan, reason=reason)
        # People who can staff the line at all can do so without any change, and any other limit.
        remedy = Remedy("no_worse", False, "Leaving out --no-worse gives a rota.")
        if outcome.stop_reason == "proved":
            reason = "No rota keeps everyone at or under today's level (--no-worse)."
            return replace(plan, reason=reason, remedies=(remedy,))
        return replace(
            plan,
            status="unknown",
            lower_bound=self._progress(outcome.improvements[-1]).lower_bound,
            reason="No rota was found that keeps everyone at or under today's level (--no-worse). "
            "A longer search may find one.",
            remedies=(remedy,),
        )


def _days_not_to_pass(today: Today) -> Sequence[PersonDay]:
    if not today.before:
        raise InputError(
            "--no-worse compares with each person's day today, so each station needs its person. "
            "Fill in the station column of the people table."
        )
    return today.before.people
