"""The chart of each person's day under a rota."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ergobalance.base.errors import InputError
from ergobalance.base.text import visible
from ergobalance.model.rota_plan import PersonDay, RotaPlan
from ergobalance.report import rota
from ergobalance.report.charts import drawing
from ergobalance.report.charts.stations import level_bands
from ergobalance.report.labels import risk_unit

_MOST_NAMES = 60


def person_days(plan: RotaPlan, factors: Sequence[str] = ()) -> Figure:
    """Returns a chart of each person's day, against today's, the levels and the worst station.

    Args:
        plan: What `rotate` has returned, with a rota.
        factors: The risk factors to draw, a panel for each. By default it is all of them.
    """
    if not (isinstance(plan, RotaPlan) and plan.people):
        raise InputError("There is no rota to draw. rotate() gives one.")
    factors, count = factors or plan.problem.factors, len(plan.people)
    chart, panels = drawing.sheet(1.2 + 2.1 * len(factors), "Person", len(factors))
    names = [drawing.shortened(visible(day.person), 16) for day in plan.people]
    is_crowded = count * (2 + max(map(len, names))) > 11 * drawing.WIDTH
    for axes, factor in zip(panels, factors, strict=True):
        _panel(axes, plan, factor)
        if count <= _MOST_NAMES:
            labels = [""] * count if is_crowded and axes is not panels[-1] else names
            rotation = 90 if is_crowded else 0
            axes.set_xticks(range(1, count + 1), labels, rotation=rotation, parse_math=False)
    return chart


def _panel(axes: Axes, plan: RotaPlan, factor: str) -> None:
    problem, today, station = plan.problem, rota.todays_days(plan), plan.worst_stations[factor]
    index = rota.index_of(problem, factor)
    ends = index.bands if index else [each * (plan.pace or 1) for each in (2, 3, 4)]
    bottom = index.chart_bottom if index else 0
    values = [day.indices.get(factor, day.risk[factor]) for day in (*plan.people, *today, station)]
    top = bottom + 1.15 * (max([ends[0], *filter(None, values)]) - bottom)

    def height(day: PersonDay) -> float:
        """An index that is beyond its method fills the panel."""
        return max(bottom, min(top, day.severity(factor)))

    unit = index.unit if index else risk_unit(problem)
    drawing.frame(axes, range(1, len(plan.people) + 1), top, unit or "")
    drawing.title(axes, (rota.title(problem, factor), ""), across=2)
    axes.set_ylim(bottom=bottom)
    level_bands(axes, ends, bottom, top)
    drawing.bars(axes, map(height, plan.people))
    name = drawing.shortened(visible(rota.station_of(problem, station)), 16).replace("$", r"\$")
    keys = [drawing.rule(axes, height(station), f"All day in the worst station ({name})", "--")]
    if today:
        size, places = min(7, 2 + 100 / len(today)), range(1, len(today) + 1)
        heights = list(map(height, today))
        keys += axes.plot(places, heights, "wD", mec="black", ms=size, clip_on=False, label="Today")
    drawing.legend(axes, keys)
