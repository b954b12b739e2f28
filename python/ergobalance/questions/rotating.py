"""The rota that lowers the worst person's day, for today's line."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, Unpack

from ergobalance._core import MAX_PEOPLE
from ergobalance.base.errors import InputError, listing, refuse
from ergobalance.base.finding import Finding
from ergobalance.base.garbage import collection_paused
from ergobalance.evaluation.checker import broken_rules, input_warnings, with_line_warnings
from ergobalance.evaluation.rotas import Referee, objective_of
from ergobalance.evaluation.scoring import score
from ergobalance.features import layout_of, staffing
from ergobalance.model.limits import DEFAULT_SHIFT
from ergobalance.model.line import Line
from ergobalance.model.options import Options, checked, takes
from ergobalance.model.person import Person, did_you_mean, label_key
from ergobalance.model.problem import Problem
from ergobalance.model.result import Progress, Remedy, Result
from ergobalance.model.rota import ROTA_NOT_USED, Rota, weights_of
from ergobalance.model.rota_options import MAX_STATIONS, Periods, RotateOptions, period_hours
from ergobalance.model.rota_plan import PersonDay, RotaPlan
from ergobalance.questions import rota_findings
from ergobalance.questions.limits import with_limits
from ergobalance.questions.ordering import with_todays_order
from ergobalance.questions.running import finished
from ergobalance.solvers.outcome import Improvement, Outcome
from ergobalance.solvers.rota_tables import Tables
from ergobalance.solvers.rotation import Rotation
from ergobalance.solvers.settings import Settings, guards_given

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
        question = _Question(
            with_limits(problem, settings.options),
            periods,
            MAX_STATIONS.converted(max_stations),
            settings,
        )
        rotation = question.rotation()

    def report(iterations: int, peak_sum: int | None, least: int) -> None:
        if (progress := settings.options["progress"]) is not None:
            progress(
                _progress(Improvement(settings.elapsed(), iterations, peak_sum, least), rotation)
            )

    outcome = rotation.search(settings.sparing(question.seconds_to_check), report, question.start)
    try:
        plan = question.answer(rotation, outcome)
    except KeyboardInterrupt:  # So near the end, it must not cost the rota.
        plan = question.answer(rotation, replace(outcome, stop_reason="interrupted"))
    finished(plan, settings)
    return plan


class _Question:
    """One call of `rotate`, with today's line and today's rota."""

    def __init__(
        self, given: Problem, periods: Periods | None, max_stations: int | None, settings: Settings
    ) -> None:
        refuse(_faults(given, settings.options))
        if given.rota and not (given.shift or given.indices):
            # Only the indices keep their shift in a saved workbook.
            shift = sum(given.rota.hours) if periods is None else DEFAULT_SHIFT
        else:
            shift = given.shift or DEFAULT_SHIFT
        self.hours = period_hours(
            given.rota.hours if given.rota and periods is None else periods, shift
        )
        self.max_stations, self.settings = max_stations, settings
        self.given = given = replace(given, today_cycle=None, keep_people=False)
        self.problem = problem = replace(
            given,
            rota=None,
            stations=None,
            warnings=[each for each in given.warnings if each != ROTA_NOT_USED],
        )
        self.line = with_todays_order(problem.today, layout_of(problem.today).today())
        numbers = range(1, self.line.last_station + 1)
        by_station = [
            Person(problem.station_name(at), station=at) for at in numbers if not problem.people
        ]
        self.everyone, self.present = problem.people or by_station, problem.present or by_station
        self.today = _todays_line(problem.today, self.line, settings.options)
        self.referee = Referee(problem, self.line, self.today.pace)
        started, rota = settings.elapsed(), self._todays_rota()
        self.before = rota and self._plan(rota, self.referee.broken_rules(rota, self._names))
        rounds = 1 + len(self.hours) / max(map(_stations_in, rota.stations.values())) if rota else 0
        self.seconds_to_check = (settings.elapsed() - started) * rounds or 3e-5 * len(
            self.hours
        ) * len(problem.tasks)

    @property
    def _names(self) -> list[str]:
        return [person.name for person in self.present]

    def _todays_rota(self) -> Rota | None:
        """Returns the saved rota, or else everyone in their own station, if each has someone."""
        count = self.line.last_station
        if saved := self.given.rota:
            known = {label_key(person.name): person.name for person in self.everyone}
            refuse(_rota_faults(saved, known, count))
            days = {known[label_key(name)]: day for name, day in saved.stations.items()}
            off = [None] * len(saved.hours)
            return Rota(saved.hours, days | {name: off for name in self._names if name not in days})
        homes = {
            person.name: person.station if (person.station or 0) <= count else None
            for person in self.everyone
        }
        if len(set(homes.values()) - {None}) < count:
            return None
        return Rota(self.hours, {name: [home] * len(self.hours) for name, home in homes.items()})

    @property
    def start(self) -> Rota | None:
        """Today's rota, if it is valid and has the same periods."""
        before = self.before
        if before and before.valid and weights_of(before.periods) == weights_of(self.hours):
            return before.as_rota
        return None

    @property
    def _guarded(self) -> Sequence[PersonDay]:
        """The days whose levels must not be passed."""
        if not self.settings.options["no_worse"]:
            return ()
        if not self.before:
            raise InputError(
                "--no-worse compares with each person's day today, so each station needs its "
                "person. Fill in the station column of the people table."
            )
        return self.before.people

    def rotation(self) -> Rotation:
        """Returns the question as the core takes it."""
        return Rotation(
            Tables(self.problem, self.line, self.present),
            self.hours,
            pace=self.today.pace,
            objective=self.settings.options["objective"],
            max_stations=self.max_stations,
            levels={day.person: day.levels for day in self._guarded},
        )

    def _plan(self, rota: Rota | None, broken: Sequence[Finding] = ()) -> RotaPlan:
        """Returns the figures of a rota, with no word of a search."""
        days = tuple(self.referee.days(rota)) if rota else ()
        return RotaPlan(
            status="feasible" if rota and not broken else "unknown",
            objective=objective_of(days, self.settings.options["objective"]) if days else None,
            lower_bound=None,
            stations=self.today.stations if rota else (),
            periods=tuple(rota.hours if rota else self.hours),
            people=days,
            line=self.today,
            worst_stations=self.referee.worst_stations(rota) if rota else {},
            broken_rules=tuple(broken),
            method="rotate",
            seconds=0,
            stop_reason="checked",
            warnings=(),
            problem=self.given,
        )

    @collection_paused()
    def answer(self, rotation: Rotation, outcome: Outcome) -> RotaPlan:
        """Returns what the search has found, once the checker agrees."""
        rota = outcome.line and rotation.rota_in(outcome.line)
        plan = replace(self._plan(rota), before=self.before)
        is_proved = outcome.stop_reason == "proved"
        least = max(
            0,
            rotation.objective(outcome.lower_bound)
            - (0 if rotation.is_exact else rotation.tolerance),
        )
        if rota and plan.objective is not None:
            self._require_agreement(rota, plan.objective, rotation, outcome)
            is_proved = outcome.lower_bound >= (outcome.improvements[-1].peak_sum or 0)
            plan = replace(
                plan,
                status="optimal" if is_proved else "feasible",
                lower_bound=plan.objective if is_proved else min(least, plan.objective),
                found_by="today"
                if self.start and self.start.stations == rota.stations
                else "rotate",
            )
        else:
            plan = replace(
                plan,
                status="infeasible" if is_proved else "unknown",
                lower_bound=None if is_proved else least,
                **self._why_none(rotation, is_proved),
            )
        warnings = (*rota_findings.warnings(plan), *self.today.broken_rules, *self.today.warnings)
        settings, seconds = self.settings, self.settings.elapsed()
        end = Progress(
            seconds=seconds,
            iterations=outcome.iterations,
            objective=plan.objective,
            lower_bound=plan.lower_bound or 0,
        )
        recorded = {"periods": list(self.hours), "max_stations": self.max_stations}
        recorded |= {name: settings.recorded()[name] for name in _RECORDED}
        return replace(
            plan,
            warnings=warnings,
            iterations=outcome.iterations,
            trace=(*(_progress(each, rotation) for each in outcome.improvements[:-1]), end),
            seconds=seconds,
            seed=settings.seed,
            settings=recorded | guards_given(settings.options),
            stop_reason=outcome.stop_reason,
        )

    def _require_agreement(
        self, rota: Rota, objective: float, rotation: Rotation, outcome: Outcome
    ) -> None:
        faults: list[str] = [
            *self.referee.broken_rules(rota, self._names, self.max_stations, self._guarded)
        ]
        searched = rotation.objective(outcome.improvements[-1].peak_sum or 0)
        if abs(searched - objective) > rotation.tolerance + 1e-13 * objective:
            faults.append(f"The search has the objective {searched}, and the check {objective}.")
        if faults:
            raise RuntimeError(f"This is a bug in ergobalance: {listing(faults, 3)}")

    def _why_none(self, rotation: Rotation, is_proved: bool) -> dict[str, Any]:
        if clash := rotation.core.clash():
            stations, people = clash
            return {
                "reason": rota_findings.clash(
                    self.problem,
                    self.line,
                    [self.referee.workplaces[at] for at in stations],
                    [self.present[at].name for at in people],
                )
            }
        # People who can staff the line at all can do so without any change.
        remedy = Remedy("no_worse", False, "Leaving out --no-worse gives a rota.")
        reason = "No rota keeps everyone at or under today's level (--no-worse)."
        if not is_proved:
            reason = (
                "No rota was found that keeps everyone at or under today's level (--no-worse). A "
                "longer search may find one."
            )
        return {"reason": reason, "remedies": (remedy,)}


def _faults(problem: Problem, options: Options) -> Iterator[str]:
    if (layout := layout_of(problem)).has_more_people:
        yield f"rotate is not supported with {layout.flag}, since it gives each station one person."
    if options["today_cycle"] is not None:
        yield "rotate compares rotas at one cycle time. Give --cycle, without --today-cycle."
    if not problem.exact.having("station"):
        yield (
            "rotate shares out the stations of a given line, so the table needs a station column. "
            "To find a line, use solve, and save it with --output."
        )
    elif unplaced := [task.id for task in problem.tasks if task.station is None]:
        yield f"These tasks have no station: {listing(unplaced)}. Give each of them one."
    elif (count := layout.todays_count()) > MAX_PEOPLE:
        yield f"A rota can have {MAX_PEOPLE:,} people, and this line needs {count:,}. Split it."


def _rota_faults(rota: Rota, known: dict[str, str], stations: int) -> Iterator[str]:
    seen = set[str]()
    for name, day in rota.stations.items():
        if (key := label_key(name)) not in known:
            yield (
                f"The saved rota names {name!r}, who is not among the people."
                f"{did_you_mean(name, known.values())} Correct the name, or delete that row."
            )
        elif key in seen:
            yield f"The saved rota has {name} twice. Delete one of the rows."
        seen.add(key)
        if (last := max(filter(None, day), default=0)) > stations:
            yield (
                f"The saved rota has {name} in station {last}, but the line has {stations}. "
                "Correct that, or delete the rota."
            )


def _todays_line(problem: Problem, line: Line, options: Options) -> Result:
    """Returns the line's figures and warnings, and those broken rules that no rota can mend."""
    stations, objective = score(problem, line, options["objective"])
    untimed = replace(problem, people=(), absent=())
    timed = set(staffing.broken_at_pace(untimed, line, layout_of(untimed).workplaces(line)))
    result = Result(
        status="unknown",
        objective=objective,
        lower_bound=None,
        stations=stations,
        sequence=line.sequence,
        broken_rules=[rule for rule in broken_rules(untimed, line) if rule not in timed],
        method="check",
        seconds=0,
        stop_reason="checked",
        warnings=(*input_warnings(problem), *line.warnings),
        problem=problem,
    )
    return with_line_warnings(result)


def _stations_in(day: Sequence[int | None]) -> int:
    return len(set(day))


def _progress(state: Improvement, rotation: Rotation) -> Progress:
    return Progress(
        seconds=state.seconds,
        iterations=state.iterations,
        objective=None if state.peak_sum is None else rotation.objective(state.peak_sum),
        lower_bound=rotation.objective(state.lower_bound),
    )
