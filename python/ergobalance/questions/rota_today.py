"""The line on which people are to rotate, and their day as it is today."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ergobalance._core import MAX_PEOPLE
from ergobalance.base.errors import listing, refuse
from ergobalance.base.finding import Finding
from ergobalance.evaluation.checker import broken_rules, input_warnings, with_line_warnings
from ergobalance.evaluation.rotas import Referee, objective_of
from ergobalance.evaluation.scoring import score
from ergobalance.features import layout_of, staffing
from ergobalance.model.limits import DEFAULT_SHIFT
from ergobalance.model.line import Line
from ergobalance.model.options import Options
from ergobalance.model.person import Person, did_you_mean, label_key
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result
from ergobalance.model.rota import ROTA_NOT_USED, Rota, weights_of
from ergobalance.model.rota_options import Periods, period_hours
from ergobalance.model.rota_plan import RotaPlan
from ergobalance.questions.ordering import with_todays_order


class Today:
    """Today's line and its people, for a day of these periods. The limits have been applied."""

    def __init__(self, given: Problem, periods: Periods | None, options: Options) -> None:
        refuse(_faults(given, options))
        self.hours, self._objective = _hours(given, periods), options["objective"]
        self._given = replace(given, today_cycle=None, keep_people=False)
        warnings = [warning for warning in given.warnings if warning != ROTA_NOT_USED]
        self.problem = problem = replace(self._given, rota=None, stations=None, warnings=warnings)
        self.line = with_todays_order(problem.today, layout_of(problem.today).today())
        self._everyone = problem.people or [
            Person(problem.station_name(number), station=number)
            for number in range(1, self.line.last_station + 1)
        ]
        self.present = problem.present or self._everyone
        self.names = [person.name for person in self.present]
        self.scored = _todays_line(problem.today, self.line, options)
        self.referee = Referee(problem, self.line, self.scored.pace)
        rota = self._rota()
        self.before = self.plan(rota, self.referee.broken_rules(rota, self.names)) if rota else None

    def _rota(self) -> Rota | None:
        """Returns the saved rota, or else everyone in their own station, if each has someone."""
        count = self.line.last_station
        if saved := self._given.rota:
            known = {label_key(person.name): person.name for person in self._everyone}
            refuse(_rota_faults(saved, known, count))
            days = {known[label_key(name)]: day for name, day in saved.stations.items()}
            off = [None] * len(saved.hours)
            return Rota(saved.hours, days | {name: off for name in self.names if name not in days})
        homes = {
            person.name: person.station if (person.station or 0) <= count else None
            for person in self._everyone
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

    def plan(self, rota: Rota | None, broken: Sequence[Finding] = ()) -> RotaPlan:
        """Returns the figures of a rota, or the lack of one, with no word of a search."""
        days = tuple(self.referee.days(rota)) if rota else ()
        return RotaPlan(
            status="feasible" if rota and not broken else "unknown",
            objective=objective_of(days, self._objective) if days else None,
            lower_bound=None,
            stations=self.scored.stations if rota else (),
            periods=tuple(rota.hours if rota else self.hours),
            people=days,
            line=self.scored,
            worst_stations=self.referee.worst_stations(rota) if rota else {},
            broken_rules=tuple(broken),
            method="rotate",
            seconds=0,
            stop_reason="checked",
            warnings=(),
            problem=self._given,
        )


def _hours(problem: Problem, periods: Periods | None) -> tuple[float, ...]:
    if periods is not None or not problem.rota:
        return period_hours(periods, problem.shift or DEFAULT_SHIFT)
    # A saved workbook has its shift only where an index needs it.
    usual = DEFAULT_SHIFT if problem.indices else sum(problem.rota.hours)
    return period_hours(problem.rota.hours, problem.shift or usual)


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
                f"{did_you_mean(name, known.values())} Correct the name, or delete the rota."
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
