"""The open line: its chart, its summary, its findings and its settings."""

from collections.abc import Iterable

from ergobalance.base.finding import Finding
from ergobalance.base.text import counted, figure, percent, shown
from ergobalance.editor.edits.stations import can_close
from ergobalance.editor.scenario import Scenario
from ergobalance.editor.views.blocks import Json
from ergobalance.editor.views.chart import chart
from ergobalance.editor.views.settings import settings
from ergobalance.editor.work import Work
from ergobalance.ergonomics.levels import Level
from ergobalance.model.result import Result
from ergobalance.report import changes, readings
from ergobalance.report.alarms import first_warnings, other_warnings
from ergobalance.report.labels import risk_unit
from ergobalance.report.privacy import without_personal_reasons
from ergobalance.report.wording import advice, caveats, facts

_RULES_OF_THE_SEARCH = ("over_move_budget", "person_moved")
_MOST_LISTED = 200


def line_view(work: Work) -> Json:
    """Returns all that the page shows of the draft."""
    scenario, history = work.scenario, work.history
    return {
        "name": shown(work.name),
        "undo": history.to_undo and shown(history.to_undo),
        "redo": history.to_redo and shown(history.to_redo),
        "is_saved": work.saved == scenario.draft,
        "journal_fault": work.journal_fault,
        "has_today": work.floor.has_line,
        "has_products": bool(scenario.whole.products),
        "scenarios": list(work.scenarios),
        "summary": summary(scenario.result),
        "chart": _chart(scenario),
        "findings": _findings(scenario),
        "settings": settings(scenario),
    }


def _chart(scenario: Scenario) -> Json:
    view, draft, line = chart(scenario.result, scenario.count), scenario.draft, scenario.line
    for station, among_all in zip(view["stations"], draft.open_stations, strict=True):
        number = station["number"]
        station["is_pinned"] = among_all in draft.pinned_stations
        station["can_close"] = can_close(scenario, number)
        station["person"] = line.person_in(number)
        station["operators"] = line.operators[number - 1] if line.operators else None
    return view


def summary(result: Result) -> Json:
    """Returns the objective and each measure's worst reading, beside those of any line before."""
    problem, before = result.problem, result.before
    meaning = "Highest risk" if problem.is_assessed else "Longest station"
    if len(problem.factors) > 1:
        meaning += f", {facts.combination(result)} of {len(problem.factors)} factors"
    # In today's order, so that the rows stay put while tasks are moved.
    measures = readings.measures(result)
    measures.sort(
        key=lambda each: (readings.badness(each.before or each.after), each.name), reverse=True
    )
    return {
        "objective": result.objective,
        "meaning": meaning,
        "value": figure(result.objective or 0),
        "unit": risk_unit(problem) if problem.is_assessed else problem.time_unit,
        "change": _change(result, before) if before else "There is no line today to compare with.",
        "is_valid": result.valid,
        "moves": counted(len(result.moves), "task") + " moved" if before else "",
        "measures": [
            {
                "name": shown(measure.name.replace("Added risk: ", "Added: ")),
                "today": _reading(measure.before),
                "now": _reading(measure.after),
                "change": measure.change,
            }
            for measure in measures
        ],
    }


def _change(result: Result, before: Result) -> str:
    if changes.has_guessed_sides(before) or changes.unplaced(before):
        return "The gain is not known, since the table leaves a part of today's line open."
    share = changes.gain(result, before)
    verdict = f"{percent(abs(share))} {'lower' if share > 0 else 'higher'}" if share else "the same"
    if result.changes_cycle:
        cycle = figure(before.pace, before.problem.time_unit)
        return f"Divided by the cycle, it is {verdict}. Today's cycle is {cycle}."
    return f"Today {figure(before.objective or 0)}: {verdict}"


def _reading(reading: readings.Reading | None) -> Json | None:
    if reading is None:
        return None
    return {
        "text": reading.text.replace("category", "cat."),
        "level": reading.level,
        "place": shown(reading.place),
    }


def _findings(scenario: Scenario) -> Json:
    result, problem = scenario.result, scenario.problem

    def listed(sentences: Iterable[str]) -> list[Json]:
        findings = list(map(Finding.of, without_personal_reasons(list(sentences), problem)))
        items = [{"text": shown(each), "task": next(iter(each.tasks), None)} for each in findings]
        if rest := items[_MOST_LISTED:]:
            items[_MOST_LISTED:] = [{"text": f"And {len(rest):,} more.", "task": None}]
        return items

    broken = result.broken_rules
    guards = (each for each in scenario.broken if _is_of_the_search(each))
    return {
        "broken": listed(broken),
        "broken_count": len(without_personal_reasons(broken, problem)),
        "has_personal": tuple(broken) != without_personal_reasons(broken, problem),
        "over_search_limits": listed(guards),
        "setbacks": listed(changes.setbacks(result)),
        "warnings": listed([*first_warnings(result), *other_warnings(result)]),
        "alarms": list(map(shown, first_warnings(result))),
        "advice": list(map(shown, advice.actions(result, Level.L3))),
        "caveats": " ".join(caveats.main_caveats(problem)),
        "assumptions": [readings.key_to_measures(result), *caveats.assumptions(problem)],
    }


def _is_of_the_search(finding: Finding) -> bool:
    """Tells whether a broken rule compares the line with the floor's, which `check` does not."""
    is_cap = finding.values.get("limit_name") == "today's peak"
    return is_cap or finding.code in _RULES_OF_THE_SEARCH
