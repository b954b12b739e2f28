"""The best single tasks, in order."""

from typing import NamedTuple

from ergobalance.ergonomics.levels import Level
from ergobalance.evaluation.checker import broken_rules
from ergobalance.evaluation.scoring import score
from ergobalance.model.priorities import RankedTask
from ergobalance.model.result import Result
from ergobalance.questions.redesigning.relief import Relief
from ergobalance.questions.redesigning.search import RANKED_TASKS, Search
from ergobalance.questions.redesigning.trials import Trial


class _Fall(NamedTuple):
    """What one redesign does to the line without redesign, if nothing moves."""

    stations: int = 0
    people: int = 0
    before: Level | None = None
    after: Level | None = None
    risk: float = 0
    """How much risk its people lose, all together."""
    place: int | None = None

    @property
    def merit(self) -> tuple[float, ...]:
        """The larger, the better. Among equal numbers of people, the worse off come first."""
        before, after = (int(level[1]) if level else 0 for level in (self.before, self.after))
        return self.stations, self.people, before if self.stations else 0, before - after, self.risk


def ranking(search: Search, without: Result) -> list[RankedTask]:
    """Returns the best single tasks. `without` is the result for no redesign."""
    trials, placing = search.trials, search.trials[()].best.placing
    relief = search.proposals.relief(placing) if placing else None
    candidates = trials.redesigns.candidates if search.most else []
    falls = {task: _fall(relief, task, without) if relief else _Fall() for task in candidates}
    by_merit = sorted(candidates, key=lambda task: falls[task].merit, reverse=True)
    gaining = [
        trial
        for trial in trials.of_size(1)
        if trials.is_under(trial.objective, trials[()].objective)
    ]
    # Gains that differ only by rounding are equal.
    tiers: dict[int, float] = {}
    tier = 0.0
    for trial in gaining:
        tier = trial.objective if trials.is_under(tier, trial.objective) else tier
        tiers[trial.tasks[0]] = tier
    best = trials.leader(1).tasks
    order = sorted(tiers, key=lambda task: (task not in best, tiers[task], by_merit.index(task)))
    order += [task for task in by_merit if task not in tiers] if placing else []

    def ranked(task: int) -> RankedTask:
        trial, fall = trials[(task,)], falls[task]
        objective = _checked(search, trial) if task in tiers else without.objective or 0
        bound = search.bound_for_single(task)
        is_proved = not trials.is_under(bound, objective)
        return RankedTask(
            task=trials.real.problem.tasks[task].id,
            objective=objective,
            lower_bound=objective if is_proved else bound,
            gain=gain_of(objective, without),
            station=None if fall.place is None else without.stations[fall.place].label,
            level_before=fall.before,
            level_after=fall.after,
            stations_relieved=fall.stations,
            people_relieved=fall.people,
        )

    return list(map(ranked, order[:RANKED_TASKS]))


def gain_of(objective: float | None, without: Result) -> float | None:
    """Returns the share of the objective without redesign that another one saves."""
    if objective is None or without.objective is None:
        return None
    return 1 - objective / without.objective if without.objective else 0.0


def _fall(relief: Relief, task: int, without: Result) -> _Fall:
    places, pace = relief.places_of[task], without.pace
    before = {place: without.stations[place].level for place in places}
    after = {place: relief.level(place, task, pace) for place in places}
    lower = [place for place in places if after[place] < before[place]]
    people = {place: relief.workplaces[place].operators for place in places}
    risk = sum(
        people[place] * (sum(relief.risks(place, ())) - sum(relief.risks(place, (task,))))
        for place in places
    )
    place = max(lower or places, key=before.__getitem__)
    return _Fall(
        len(lower), sum(map(people.__getitem__, lower)), before[place], after[place], risk, place
    )


def _checked(search: Search, trial: Trial) -> float:
    """Returns the objective of a set's line, once that has passed the checker."""
    assert trial.best.placing
    instance = search.trials.variant(trial.tasks).instance(trial.best.placing)
    line = instance.in_users_terms(trial.best.placing.line)
    if faults := broken_rules(instance.problem, line, instance.options):
        raise RuntimeError(f"This is a bug in ergobalance, whose own check failed: {faults[0]}")
    return score(instance.problem, line, instance.options["objective"]).objective
