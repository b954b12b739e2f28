"""The chart of what redesigns gain."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ergobalance.base.errors import InputError
from ergobalance.base.text import figure, percent
from ergobalance.model.priorities import Priorities
from ergobalance.model.task import task_name
from ergobalance.report import priorities
from ergobalance.report.charts import drawing
from ergobalance.report.colours import GREY, NEUTRAL
from ergobalance.report.labels import risk_unit, with_unit

_LETTERS = 34


def redesign_gains(answer: Priorities) -> Figure:
    """Returns a chart of the highest risk with each choice, and of what single tasks gain.

    Args:
        answer: What `priorities` has returned, with a line for some choice.
    """
    if not (isinstance(answer, Priorities) and answer.has_line):
        raise InputError("There are no redesigns to draw. priorities() gives them.")
    singles = [each for each in answer.ranking if each.gain]
    counts = [len(priorities.distinct(answer)) + bool(priorities.comparable_today(answer))]
    counts += [len(singles)] if len(singles) > 1 else []
    chart, panels = drawing.sheet(0.2 + len(counts) + 0.32 * sum(counts), panels=len(counts))
    if layout := panels[0].get_gridspec():
        layout.set_height_ratios(counts)
    _choices(panels[0], answer)
    if len(singles) > 1:
        tasks, gains = answer.problem.exact.by_id, [each.gain or 0 for each in singles]
        names = [task_name(tasks[each.task]) for each in singles]
        _bars(panels[1], names, [100 * each for each in gains], list(map(percent, gains)))
        drawing.title(panels[1], ("The most that one redesign could gain", ""))
        panels[1].set_xlabel("Gain (%)")
    return chart


def _choices(axes: Axes, answer: Priorities) -> None:
    rows, today = priorities.distinct(answer), priorities.comparable_today(answer)
    names = [f"Redesign {', '.join(row.tasks)}" if row.tasks else "No redesign" for row in rows]
    risks = [row.objective or 0 for row in rows]
    notes = [
        f"{figure(risk)}  (−{percent(row.gain)})" if row.gain else figure(risk)
        for row, risk in zip(rows, risks, strict=True)
    ]
    if today:
        risk = today.objective or 0
        names, risks, notes = ["Today", *names], [risk, *risks], [figure(risk), *notes]
    _bars(axes, names, risks, notes, greyed=bool(today))
    unproved = {
        place: row.lower_bound or 0
        for place, row in enumerate(rows, start=bool(today))
        if row.status != "optimal"
    }
    if unproved:
        bounds, label = list(unproved.values()), drawing.bound_label(answer)
        keys = axes.plot(bounds, list(unproved), "wD", mec="black", ms=6, label=label)
        drawing.legend(axes, keys)
    drawing.title(axes, ("The best line that each choice allows", ""))
    axes.set_xlabel(with_unit(priorities.RISK, risk_unit(answer.problem)))


def _bars(
    axes: Axes,
    names: Sequence[str],
    values: Sequence[float],
    notes: Sequence[str],
    greyed: bool = False,
) -> None:
    """Draws bars from the top down, each with its note. `greyed` is about the first."""
    colours = [GREY if greyed and not place else NEUTRAL for place in range(len(names))]
    bars = axes.barh(range(len(names)), values, height=0.68, color=colours)
    axes.bar_label(bars, notes, padding=4, fontsize=9)
    labels = [drawing.fitted(name, _LETTERS) for name in names]
    axes.set_yticks(range(len(names)), labels, parse_math=False)
    axes.set_ylim(len(names) - 0.5, -0.5)
    axes.set_xlim(0, 1.25 * max(values) or 1)
