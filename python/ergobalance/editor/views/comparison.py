"""Two scenarios side by side."""

from dataclasses import replace

from ergobalance.base.errors import InputError
from ergobalance.base.text import figure, shown
from ergobalance.editor.scenario import Scenario
from ergobalance.editor.views import blocks
from ergobalance.editor.views.blocks import Json
from ergobalance.editor.views.chart import chart, top_of
from ergobalance.editor.work import DRAFT, TODAY, Work
from ergobalance.model.options import Objective
from ergobalance.model.result import Result
from ergobalance.questions.comparing import differences
from ergobalance.report import changes, readings, staffing
from ergobalance.report.labels import risk_unit
from ergobalance.report.privacy import without_personal_reasons


def comparison_view(work: Work, first: str, second: str) -> Json:
    """Returns the two charts on one scale, and what differs. Both have the draft's objective."""
    old, new = (_line_named(work, name, work.scenario.objective) for name in (first, second))
    both, top = replace(new, before=old), max(top_of(old), top_of(new))
    labels, *cells = changes.comparison(old, both).values()
    measures = readings.measures(both)
    # The headers are keys, and a line may be compared with itself.
    names = f"A: {first}", f"B: {second}"
    parts = [
        blocks.table(
            {
                "Worst reading": [each.name for each in measures],
                names[0]: [_cell(each.before) for each in measures],
                names[1]: [_cell(each.after) for each in measures],
                "From A to B": [each.change for each in measures],
            }
        ),
        blocks.table({"Figure": labels, **dict(zip(names, cells, strict=True))}),
        *blocks.bullets("Beside the moves", differences(old.problem, new.problem)),
        *blocks.bullets("What gets worse from A to B", changes.setbacks(both)),
    ]
    for name, line in zip(names, (old, new), strict=True):
        broken = without_personal_reasons(line.broken_rules, line.problem)
        parts += blocks.bullets(f"Broken rules in {name}", broken)
    if moves := changes.moves_of(both):
        parts += blocks.heading("Tasks that move"), blocks.table(changes.move_table(moves))
    if people := staffing.moved_people(both):
        parts += blocks.heading("People who move"), blocks.table(staffing.move_table(people))
    return {"sides": [_side(old, top), _side(new, top)], "blocks": parts}


def _line_named(work: Work, name: str, objective: Objective) -> Result:
    if name == TODAY:
        if today := work.floor.today(objective):
            return today
        raise InputError("The table has no line today.")
    draft = work.scenario.draft if name == DRAFT else work.kept(name)
    draft = replace(draft, search={**draft.search, "objective": objective})
    return Scenario(work.floor, draft).checked


def _side(line: Result, top: float) -> Json:
    return {
        "objective": figure(line.objective or 0, risk_unit(line.problem)),
        "is_valid": line.valid,
        "chart": chart(line, line.stations[-1].number, top),
    }


def _cell(reading: readings.Reading | None) -> str:
    if reading is None:
        return ""
    return shown(f"{reading.level or ''} {reading.text}, {reading.place}".strip())
