"""The charts of risks, areas and equipment."""

import math
from collections.abc import Sequence

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ergobalance.base.errors import InputError
from ergobalance.base.text import figure, visible
from ergobalance.ergonomics.indices.base import Index
from ergobalance.ergonomics.levels import Level
from ergobalance.model.result import Result, Sweep
from ergobalance.model.station_setup import equipment_key, setup_of
from ergobalance.report.changes import when
from ergobalance.report.charts import drawing
from ergobalance.report.colours import COLOURS, NEUTRAL
from ergobalance.report.indices import heading
from ergobalance.report.tables import bound_name, risk_name, risk_unit, with_unit

_MOST_KINDS = 50
_MOST_LABELLED_POINTS = 25


def risks(result: Result, factors: Sequence[str] = ()) -> Figure:
    """A panel for each factor, or each given: the risks against the levels and the lower bound."""
    problem = drawing.drawable(result)
    factors = factors or problem.factors
    chart, panels = drawing.sheet(1.1 + 1.9 * len(factors), len(factors))
    top = 1.15 * max(station.risk[factor] for station in result.stations for factor in factors)
    for axes, factor in zip(panels, factors, strict=True):
        drawing.station_frame(axes, result, top, with_unit("Risk", risk_unit(problem)))
        if len(problem.factors) > 1:
            title = visible(risk_name(problem, factor))[:60]
            axes.set_title(title, loc="left", fontsize=10, weight="bold", parse_math=False)
        _level_bands(axes, [each * (result.pace or 1) for each in (2, 3, 4)], 0, top)
        spans = [(at, 0.0, each.risk[factor]) for at, each in enumerate(result.stations, start=1)]
        drawing.bars(axes, spans, [NEUTRAL])
        keys = []
        if (bound := result.factor_bounds.get(factor)) is not None:
            keys.append(drawing.rule(axes, bound, f"{bound_name(result)}: {figure(bound)}", "--"))
        if problem.max_risk is not None and problem.max_risk < top:
            keys.append(drawing.rule(axes, problem.max_risk, f"Cap {figure(problem.max_risk)}"))
        if keys:
            drawing.legend(axes, keys)
    panels[-1].set_xlabel("Station")
    return chart


def indices(result: Result) -> Figure:
    """A panel for each whole-station index: the stations against its bands, and today's."""
    if not (measured := drawing.drawable(result).indices):
        raise InputError("The tasks have no exposures, so there is no index to draw.")
    chart, panels = drawing.sheet(0.7 + 2 * len(measured), len(measured))
    for axes, index in zip(panels, measured, strict=True):
        _index_panel(axes, result, index)
    panels[-1].set_xlabel("Station")
    return chart


def _index_panel(axes: Axes, result: Result, index: Index) -> None:
    now = [station.indices[index.factor] for station in result.stations]
    olds = enumerate(map(result.station_before, result.stations), start=1)
    today = {at: old.indices[index.factor] for at, old in olds if old}
    bottom, highest = index.chart_bottom, max(filter(None, [*now, *today.values(), index.bands[1]]))
    top = bottom + 1.2 * (highest - bottom)
    drawing.station_frame(axes, result, top, with_unit(heading(index), index.unit))
    axes.set_ylim(bottom=bottom)
    _level_bands(axes, index.bands, bottom, top)
    spans = [(at, 0.0, top if value is None else value) for at, value in enumerate(now, start=1)]
    drawing.bars(
        axes,
        spans,
        [COLOURS[Level.L4] if each is None else NEUTRAL for each in now],
    )
    for at, value in enumerate(now if len(now) <= _MOST_LABELLED_POINTS else (), start=1):
        height = max(bottom, top if value is None else value)
        is_tall = height - bottom > 0.15 * (top - bottom)
        label = "beyond" if value is None else figure(index.rounded(value))
        place = at, (bottom if is_tall else height) + 0.07 * (top - bottom)
        drawing.write(axes, place, label, 9, "white" if is_tall else "black")
    if today:
        heights = [top if value is None else max(bottom, value) for value in today.values()]
        marks = axes.plot(
            list(today),
            heights,
            "D",
            color="white",
            markeredgecolor="black",
            markersize=min(7, 3 + 100 / len(now)),
            clip_on=False,
            label=when(result).capitalize(),
        )
        drawing.legend(axes, marks)


def areas(result: Result) -> Figure:
    """The area that each station takes, against the limit."""
    problem = drawing.drawable(result)
    chart, (axes,) = drawing.sheet(2.4)
    setups = enumerate(
        (setup_of(problem.station_table, each.number) for each in result.stations), start=1
    )
    own = {at: setup.area for at, setup in setups if setup.area is not None}
    top = 1.08 * max(
        problem.area_limit or 0, *own.values(), *(each.area for each in result.stations)
    )
    drawing.station_frame(axes, result, top, with_unit("Area", problem.area_unit))
    spans = [(at, 0.0, each.area) for at, each in enumerate(result.stations, start=1)]
    drawing.bars(axes, spans, [NEUTRAL])
    keys: list[Artist] = []
    if own:
        lefts, rights = ([number + side / 2 for number in own] for side in (-1, 1))
        keys.append(
            axes.hlines(
                [*own.values()], lefts, rights, "black", "dashed", label="The station's own area"
            )
        )
    if problem.area_limit is not None:
        label = f"Limit {figure(problem.area_limit, problem.area_unit)}"
        keys.append(drawing.rule(axes, problem.area_limit, label))
    if keys:
        drawing.legend(axes, keys)
    axes.set_xlabel("Station")
    return chart


def equipment(result: Result) -> Figure:
    """A mark for each kind of equipment that a station needs, or has without need."""
    problem, stations = drawing.drawable(result), result.stations
    kinds = list(dict.fromkeys(kind for station in stations for kind in station.equipment))
    if not kinds:
        raise InputError("No task needs equipment, so there is none to draw.")
    row_of = {equipment_key(kind): row for row, kind in enumerate(kinds[:_MOST_KINDS])}
    chart, (axes,) = drawing.sheet(1.2 + 0.26 * len(row_of))
    left_out = len(kinds) - len(row_of)
    drawing.station_frame(axes, result, 1, f"{left_out} more kinds are not shown" * bool(left_out))
    axes.set_ylim(len(row_of) - 0.4, -0.6)
    axes.set_yticks(
        range(len(row_of)), [visible(k)[:30] for k in kinds[:_MOST_KINDS]], parse_math=False
    )
    axes.grid(axis="y", color="#dddddd")

    def places(number: int, labels: Sequence[str] | None) -> set[tuple[int, int]]:
        return {(number, row_of[key]) for key in map(equipment_key, labels or ()) if key in row_of}

    needed = set().union(*(places(at, each.equipment) for at, each in enumerate(stations, 1)))
    installed = set().union(
        *(
            places(at, setup_of(problem.station_table, s.number).equipment)
            for at, s in enumerate(stations, 1)
        )
    )
    size, keys = min(13, 480 / len(stations)), list[Artist]()
    for marked, fill, label in (
        (needed, NEUTRAL, "Needed"),
        (installed - needed, "white", "Installed, not needed"),
    ):
        if marked:
            xs, ys = zip(*marked, strict=True)
            keys += axes.plot(xs, ys, "s", ms=size, color=fill, mec=NEUTRAL, label=label)
    for place in needed if size > 10 else ():
        if (count := stations[place[0] - 1].operators) > 1:
            drawing.write(axes, place, str(count), 8, "white")
    if len(keys) > 1:
        drawing.legend(axes, keys)
    axes.set_xlabel("Station")
    return chart


def curve(sweep: Sweep) -> Figure:
    """The highest risk, and its lower bound, against the number of stations."""
    counts, results = list(sweep.results), sweep.results.values()
    found = [math.nan if each.objective is None else each.objective for each in results]
    bounds = [each.lower_bound or 0 if each.valid else math.nan for each in results]
    chart, (axes,) = drawing.sheet(4)
    top = 1.15 * max(each.objective or 0 for each in results)
    drawing.frame(axes, counts, top, with_unit("Highest risk", risk_unit(sweep.problem)))
    axes.fill_between(counts, bounds, found, color=COLOURS[Level.L1], linewidth=0)
    keys = [
        *axes.plot(counts, found, "o-", color=NEUTRAL, label="Best line found"),
        *axes.plot(
            counts, bounds, "_--", color="black", linewidth=1, label=bound_name(next(iter(results)))
        ),
    ]
    if failed := [count for count, each in sweep.results.items() if not each.valid]:
        heights = [0.04 * (top or 1)] * len(failed)
        keys += axes.plot(failed, heights, "x", color=COLOURS[Level.L4], label="No line")
    for count, risk in zip(counts, found, strict=True):
        if len(counts) <= _MOST_LABELLED_POINTS and not math.isnan(risk):
            drawing.write(axes, (count, risk + 0.05 * top), figure(risk), 9, "black")
    drawing.legend(axes, keys)
    axes.set_xlabel(f"{sweep.problem.count_noun.capitalize()}s")
    return chart


def _level_bands(axes: Axes, ends: Sequence[float], bottom: float, top: float) -> None:
    starts = [bottom, *ends, math.inf]
    for level, low, end in zip(Level, starts, starts[1:], strict=False):
        if low < (high := min(end, top)):
            axes.axhspan(low, high, color=COLOURS[level], alpha=0.45, linewidth=0, zorder=0)
            beside = axes.get_yaxis_transform()
            # The names of thin bands would run into each other.
            if high - low > 0.1 * (top - bottom) or high == top:
                axes.text(1.005, (low + high) / 2, level, transform=beside, size=9, va="center")
