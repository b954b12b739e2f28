"""What a search has found: a line or its remedies, redesigns, a launch order or a rota."""

from collections.abc import Iterator
from dataclasses import replace
from typing import cast

from ergobalance.base.text import figure, percent, shown
from ergobalance.editor.jobs import Job
from ergobalance.editor.views import blocks
from ergobalance.editor.views.blocks import Json
from ergobalance.model.priorities import Priorities
from ergobalance.model.result import LaunchPlan, Result
from ergobalance.model.rota_plan import RotaPlan
from ergobalance.report import orders, priorities, rota
from ergobalance.report.privacy import for_print
from ergobalance.report.subjects import has_line, is_priorities, is_rota
from ergobalance.report.wording import facts, launch, redesigns, rotation

_PERSONAL_REASON = "The reason may tell what particular people can do."


def job_view(job: Job) -> Json:
    """Returns how far a search has come."""
    state, text = job.progress, "nothing found yet"
    if state and state.objective is not None:
        gap = max(0, 1 - state.lower_bound / state.objective) if state.objective else 0
        text = (
            f"best {figure(state.objective)}, bound {figure(state.lower_bound)}, gap {percent(gap)}"
        )
    return {
        "kind": job.kind,
        "is_running": job.is_running,
        "share": min(1, job.elapsed() / job.seconds) if job.seconds else None,
        "text": "Stopping" if job.is_stopping else f"{job.elapsed():.1f} s: {text}",
        "fault": shown(job.fault),
    }


def outcome_view(found: Result, with_personal: bool = False) -> Json:
    """Returns how `Optimise` has ended. Reasons about people are given only on request."""
    if found.stations:
        proof = facts.proof(found).replace("interrupted", "stopped")
        return {"has_line": True, "text": f"{proof[0].upper()}{proof[1:]}.", "remedies": []}
    discreet = found if with_personal else cast(Result, for_print(found))
    has_personal = discreet.reason != found.reason
    verdict = "There is no line." if found.status == "infeasible" else "No line was found."
    return {
        "has_line": False,
        "text": shown(f"{verdict} {_PERSONAL_REASON if has_personal else found.reason}"),
        "has_personal": has_personal,
        "remedies": [
            {"number": number, "text": shown(remedy.text)}
            for number, remedy in enumerate(found.remedies)
            if remedy in discreet.remedies
        ],
    }


def study_view(found: Result, with_personal: bool) -> Json:
    """Returns the blocks of an answer from `priorities`, `sequence` or `rotate`."""
    discreet = cast(Result, for_print(found))
    if discreet.reason != found.reason:
        discreet = replace(discreet, reason=_PERSONAL_REASON)
    has_personal = (discreet.reason, discreet.broken_rules) != (found.reason, found.broken_rules)
    answer = found if with_personal else discreet
    if is_priorities(answer):
        parts = list(_priorities(answer))
    elif is_rota(answer):
        parts = list(_rota(answer))
    else:
        parts = list(_launch_order(cast(LaunchPlan, answer)))
    parts += blocks.bullets("This line breaks rules", answer.broken_rules)
    parts += blocks.bullets("Warnings", answer.warnings)
    return {"blocks": parts, "has_report": has_line(answer), "has_personal": has_personal}


def _priorities(answer: Priorities) -> Iterator[Json]:
    yield blocks.heading(redesigns.verdict(answer))
    yield from blocks.paragraphs(redesigns.remarks(answer))
    if answer.has_line:
        yield blocks.table(priorities.row_table(answer))
    if answer.ranking:
        yield blocks.heading(redesigns.ranking_title(answer))
        yield blocks.table(priorities.ranking_table(answer))
    yield from blocks.paragraphs([redesigns.worse_off(answer), redesigns.AT_MOST])
    yield from blocks.paragraphs(redesigns.row_warnings(answer))


def _launch_order(plan: LaunchPlan) -> Iterator[Json]:
    yield blocks.facts(launch.answer(plan))
    products = plan.problem.mix.products
    yield blocks.heading("The units, in launch order")
    yield {
        "kind": "order",
        "items": list(map(shown, products)),
        "units": plan.problem.mix.numbered(plan.sequence),
    }
    yield blocks.table(orders.overload_table(plan))
    yield from blocks.paragraphs([launch.MODEL])


def _rota(plan: RotaPlan) -> Iterator[Json]:
    if not plan.people:
        yield from blocks.paragraphs(rotation.summary(plan))
        return
    yield blocks.facts(rotation.answer(plan))
    yield blocks.table(rota.worst_table(plan))
    yield from blocks.paragraphs([rotation.SHARES_ONLY])
    yield blocks.heading("Station in each period")
    yield blocks.table(rota.rota_table(plan.problem, plan.as_rota))
    yield blocks.heading("Each person's day")
    yield blocks.table(rota.day_table(plan))
    yield from blocks.paragraphs(rotation.assumptions(plan))
