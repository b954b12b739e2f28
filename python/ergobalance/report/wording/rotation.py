"""What `rotate` has found, in words."""

from collections.abc import Iterator

from ergobalance.base.errors import listing
from ergobalance.base.text import counted, figure, percent
from ergobalance.features import features_of
from ergobalance.model.rota import span
from ergobalance.model.rota_plan import RotaPlan
from ergobalance.report import rota
from ergobalance.report.labels import risk_unit
from ergobalance.report.wording.caveats import UNASSESSED

SHARES_ONLY = "Rotation shares a risk and does not remove it: the worst station stays as it is."


def no_rota(plan: RotaPlan) -> str:
    """Returns the sentence that says whether no rota exists, or none was found."""
    verdict = "No rota exists" if plan.status == "infeasible" else "No rota was found"
    return f"{verdict} ({plan.status})."


def size_facts(plan: RotaPlan) -> list[str]:
    """Returns phrases on the people, the stations and the periods."""
    people, is_even = len(plan.people), len(set(plan.periods)) == 1
    lengths = map(span, plan.periods[:1] if is_even else plan.periods)
    periods = f"{counted(len(plan.periods), 'period')} of {', '.join(lengths)}"
    if not plan.people:
        return [periods]
    staff = f"{people:,} {'person' if people == 1 else 'people'}"
    return [staff, counted(len(plan.stations), "station"), periods]


def answer(plan: RotaPlan) -> dict[str, str]:
    """Returns the facts that a report gives first, by label."""
    unit = risk_unit(plan.problem)
    facts = {"Worst day": f"{figure(plan.objective or 0, unit)}{_of_factors(plan)}"}
    if plan.before:
        facts["Today"] = f"{figure(plan.before.objective or 0, unit)} ({_saving(plan)})"
    facts["Lower bound"] = figure(plan.lower_bound or 0, unit)
    is_proved = plan.status == "optimal"
    facts["Gap"] = (
        "none (proved optimal)" if is_proved else f"{percent(plan.gap or 0)} (not proved)"
    )
    facts["Rota"] = "; ".join([*size_facts(plan), counted(plan.changes, "change")])
    if plan.problem.absent:
        facts["Absent"] = listing(plan.problem.absent)
    return facts


def _of_factors(plan: RotaPlan) -> str:
    if len(plan.problem.factors) == 1:
        return ""
    if plan.settings.get("objective") == "worst":
        return " (the highest of the factors' worst days)"
    return " (the mean of the factors' worst days)"


def _saving(plan: RotaPlan) -> str:
    old, new = (plan.before and plan.before.objective) or 0, plan.objective or 0
    if new > old * (1 + 1e-9):
        return "the rota is worse, but today's staffing cannot stay"
    if new >= old * (1 - 1e-9):
        return "the rota is no better"
    return f"the rota takes {percent(1 - new / old)} off"


def summary(plan: RotaPlan) -> Iterator[str]:
    """Yields the sentences that sum up a rota, or say why there is none."""
    if not plan.people:
        yield from filter(None, (no_rota(plan), plan.reason))
        yield from (remedy.text for remedy in plan.remedies)
        return
    facts = answer(plan)
    yield f"The worst person's day is at {plan.level}. {worst_station(plan)}"
    yield f"The risk of the worst day is {facts['Worst day']}."
    if plan.before:
        yield f"Today it is {facts['Today']}."
    if plan.status == "optimal":
        yield "No rota has a lower risk: that is proved."
    else:
        yield f"Another rota could lower that by {percent(plan.gap or 0)} at most."
    yield f"It takes {counted(plan.changes, 'change')} of station in the day."
    yield SHARES_ONLY


def worst_station(plan: RotaPlan) -> str:
    """Returns a sentence on the station with the highest level, which names nobody."""
    factor, day = max(
        plan.worst_stations.items(),
        key=lambda pair: (pair[1].levels[pair[0]], pair[1].risk[pair[0]]),
    )
    station = rota.station_of(plan.problem, day)
    return f"A whole day in the worst station, {station}, is at {day.levels[factor]}."


def assumptions(plan: RotaPlan) -> Iterator[str]:
    """Yields how the days are rated, and what that cannot show."""
    problem = plan.problem
    if not problem.is_assessed:
        yield UNASSESSED
    elif added := problem.exact.added_factors:
        subject = f"For {listing(added, 4)}, a" if problem.indices else "A"
        yield (
            f"{subject} person's day is the mean of their stations' task scores. That is only a "
            "convention: a low mean does not rule out harm."
        )
    for index, columns in problem.exact.indices.items():
        yield f"{index.day_rule} {index.scope}"
        yield from index.assumptions(columns, problem.assessment.day)
    if any(index.needs_recovery for index in problem.indices):
        hours = counted(problem.assessment.day.hours_without_recovery, "hour")
        yield f"The day has {hours} without recovery. A change of station is not a break."
    for feature in features_of(problem):
        yield from feature.assumptions()
