"""What moving one task would do: in each station while it is held, and the best of all moves."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ergobalance.base.finding import Finding
from ergobalance.editor.scenario import Scenario
from ergobalance.evaluation.scoring import Risks, risks_of
from ergobalance.model.line import SIDES, Line

_LEAST_GAIN = 1e-9
"""As a share of the objective. Anything less is the noise of floating point."""


class SingleMove(NamedTuple):
    """A task, and the place that it goes to."""

    task: str
    station: int
    side: str | None


class Trial(NamedTuple):
    """A move, and the line that it gives."""

    move: SingleMove
    line: Line
    broken: Sequence[Finding]
    score: Risks


def moves_to(scenario: Scenario, task: str, station: int) -> list[SingleMove]:
    """Returns a move to a station, or one to each of its sides."""
    has_sides = scenario.layout.workplaces_in_station > 1 and scenario.task(task).crew != 2
    return [SingleMove(task, station, side) for side in (SIDES if has_sides else [None])]


def tried(scenario: Scenario, move: SingleMove) -> Trial:
    """Returns the line after a move, as the checker and the scoring see it."""
    line = scenario.line if _stays(scenario, move) else scenario.with_move(scenario.line, *move)
    broken = scenario.broken_by(line)
    return Trial(move, line, broken, risks_of(scenario.problem, line, scenario.objective))


def objections(scenario: Scenario, trial: Trial) -> list[Finding]:
    """Returns the broken rules that are about the task or its new station, or that are new."""
    task, station, _ = trial.move
    known = set(map(_kind_and_place, scenario.broken))

    def concerns_move(finding: Finding) -> bool:
        return task in finding.tasks if finding.tasks else station in finding.stations

    return [
        finding
        for finding in trial.broken
        if concerns_move(finding) or _kind_and_place(finding) not in known
    ]


def best_moves(scenario: Scenario, must_stop: Callable[[], bool]) -> tuple[list[Trial], bool]:
    """Returns each task's best move, if it has one that helps, and whether all were tried.

    A move helps if it breaks no further rule, and either mends one or lowers the objective.
    The best comes first.
    """
    known = set(map(_kind_and_place, scenario.broken))
    to_beat = len(scenario.broken), (scenario.checked.objective or 0) * (1 - _LEAST_GAIN)
    best: dict[str, Trial] = {}
    is_complete = True
    for move in _promising_moves(scenario):
        if must_stop():
            is_complete = False
            break
        line = scenario.with_move(scenario.line, *move)
        broken = scenario.broken_by(line)
        if not known.issuperset(map(_kind_and_place, broken)):
            continue
        trial = Trial(move, line, broken, risks_of(scenario.problem, line, scenario.objective))
        if _merit(trial) < (_merit(best[move.task]) if move.task in best else to_beat):
            best[move.task] = trial
    return sorted(best.values(), key=_merit), is_complete


def _merit(trial: Trial) -> tuple[int, float]:
    return len(trial.broken), trial.score.objective


def _promising_moves(scenario: Scenario) -> Iterator[SingleMove]:
    """Yields the moves that change a station which has a peak or breaks a rule.

    No other can help. Moves out of those come first: only an index can fall with a further task.
    """
    assignment, stations = scenario.line.assignment, scenario.checked.stations
    critical = {station for finding in scenario.broken for station in finding.stations}
    critical.update(assignment[task] for finding in scenario.broken for task in finding.tasks)
    for factor in scenario.problem.factors:
        peak = max(station.risk[factor] for station in stations)
        critical.update(station.number for station in stations if station.risk[factor] == peak)
    everywhere = range(1, scenario.count + 1)
    # A broken rule about the whole line, such as its number of people, names no station.
    if any(not (finding.tasks or finding.stations) for finding in scenario.broken):
        critical.update(everywhere)
    reach = _within_links(scenario)
    for task in sorted(assignment, key=lambda task: assignment[task] not in critical):
        for station in reach.get(task, everywhere):
            if assignment[task] in critical or station in critical:
                moves = moves_to(scenario, task, station)
                yield from (move for move in moves if not _stays(scenario, move))


def _within_links(scenario: Scenario) -> dict[str, range]:
    """Returns, on a one-way line, the stations in which each task would break no further link."""
    if not scenario.layout.is_one_way:
        return {}
    assignment = scenario.line.assignment
    first, last = dict.fromkeys(assignment, 1), dict.fromkeys(assignment, scenario.count)
    for task in scenario.problem.tasks:
        for before in task.predecessors:
            if assignment[before] <= assignment[task.id]:
                first[task.id] = max(first[task.id], assignment[before])
                last[before] = min(last[before], assignment[task.id])
    return {task: range(first[task], last[task] + 1) for task in assignment}


def _stays(scenario: Scenario, move: SingleMove) -> bool:
    line = scenario.line
    return (line.assignment[move.task], line.sides.get(move.task)) == (move.station, move.side)


def _kind_and_place(finding: Finding) -> tuple[object, ...]:
    """Returns what a broken rule keeps when only its figures change."""
    if finding.tasks and finding.stations:
        return finding.code, finding.tasks
    subject = map(finding.values.get, ("station", "quantity", "factor"))
    return finding.code, finding.stations, *subject
