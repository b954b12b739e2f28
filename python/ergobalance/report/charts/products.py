"""A yamazumi chart for each product of a mixed-model line, beside that of the mean."""

from collections.abc import Sequence

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ergobalance.base.errors import InputError, listing
from ergobalance.base.text import counted
from ergobalance.model.result import Result
from ergobalance.model.station import Station
from ergobalance.report.charts import drawing
from ergobalance.report.colours import GREY
from ergobalance.report.labels import with_unit
from ergobalance.report.tables import longest_products

_PANEL_HEIGHT = 2.2
_MOST_ROWS = 5
"""More would not fit on a printed page."""
_MOST_BLOCKS = 6000
"""More tasks would be too thin to see, and slow to draw."""
_SIZE = 7


def product_yamazumi(result: Result, products: Sequence[str] = ()) -> Figure:
    """Returns a yamazumi chart for the mean and for each product, with the cycle and the window.

    Args:
        result: A result that has a line, for tasks with times by product.
        products: The products to draw. By default it is all that are built, or as many as fit on a
            page, with the longest times. The chart then says how many it has left out.
    """
    problem = drawing.drawable(result)
    if not problem.products:
        raise InputError("No task has times by product, so there is no product to draw.")
    products = [products] if isinstance(products, str) else list(products)
    if unknown := [repr(name) for name in products if name not in problem.products]:
        known = listing(problem.products, 30)
        raise InputError(f"There is no product {listing(unknown)}. The products are {known}.")
    built, stations = problem.mix.products, result.stations
    across = 3 if len(stations) <= 6 else 2 if len(stations) <= 40 else 1
    drawn = products or longest_products(result, across * _MOST_ROWS - 1)
    across = 2 if across == 3 and len(drawn) in (1, 3) else across
    chart, panels = drawing.grid(1 + len(drawn), across, _PANEL_HEIGHT, "Station")
    longest = [max(_time(each, name) for name in (*built, *drawn)) for each in stations]
    top = 1.1 * max(result.pace, *longest, *(each.window or 0 for each in stations))
    has_blocks = len(problem.tasks) * len(panels) <= _MOST_BLOCKS
    if problem.station_names or problem.people:
        # Long names stand upright, so there is room for them only under the last panels.
        for axes in panels[:-across]:
            axes.tick_params(labelbottom=False)
    keys: dict[object, Artist] = {}
    moved = drawing.moved_tasks(result)
    for at, (axes, product) in enumerate(zip(panels, [None, *drawn], strict=True)):
        label = "" if at % across else with_unit("Time", problem.time_unit)
        drawing.station_frame(axes, result, top, label, across)
        drawing.title(axes, _title(result, product), across)
        if has_blocks:
            blocks = _blocks(result, product, top, across)
            edge = min(0.4, 10 / across / len(stations))
            # Ids alone, since the same names in every panel would hide the shapes.
            marks = drawing.task_blocks(axes, problem, blocks, _SIZE, edge, moved, has_names=False)
        else:
            drawing.bars(axes, [_time(each, product) for each in stations], [GREY])
            blocks = _blocks(result, product, top, across) if moved else []
            marks = drawing.mark_moves(axes, [each for each in blocks if each.task.id in moved])
        marks += _limits(axes, result, product, top, across)
        keys |= {mark.get_label(): mark for mark in marks}
    numbers, size = range(1, len(stations) + 1), min(6, 400 / across / len(stations))
    peaks = [max(_time(each, name) for name in built) for each in stations]
    diamonds = panels[0].plot(numbers, peaks, "wD", mec="black", ms=size, label="Longest product")
    drawing.legend_above(chart, [*keys.values(), *diamonds])
    drawing.make_room_for_names(chart)
    if not products and len(drawn) < len(built):
        drawing.footnote(
            chart,
            f"These are the {len(drawn)} of {len(built)} products with the longest times in a "
            "station. The mean and its marks cover them all.",
        )
    return chart


def _time(station: Station, product: str | None) -> float:
    """Returns one operator's time for a product, or the mean for `None`."""
    return (station.time if product is None else station.product_times[product]) / station.operators


def _title(result: Result, product: str | None) -> tuple[str, str]:
    demand = result.problem.demand
    if product is None:
        return "Mean", ", by demand" if demand else ""
    return product, f", {counted(demand[product], 'unit')}" if product in demand else ""


def _blocks(
    result: Result, product: str | None, top: float, across: int
) -> list[drawing.TaskBlock]:
    # Sizes in points, leaving the margins out.
    width = 60 * drawing.WIDTH / across * drawing.BAR / len(result.stations)
    points, blocks = 45 * _PANEL_HEIGHT / (top or 1), []
    for number, station in enumerate(result.stations, start=1):
        low = 0.0
        for task in map(result.as_worked.exact.by_id.__getitem__, station.tasks):
            time = task.time if product is None else task.product_times[product]
            if height := time / station.operators:
                box = drawing.bar(number, low, low + height)
                blocks.append(drawing.TaskBlock(task, box, width, height * points))
                low += height
    return blocks


def _limits(
    axes: Axes, result: Result, product: str | None, top: float, across: int
) -> list[Artist]:
    """Draws the cycle and the windows, marks each bar that passes its own, and returns the keys."""
    problem, keys = result.problem, list[Artist]()
    if problem.cycle_time:
        keys.append(drawing.rule(axes, problem.cycle_time, drawing.cycle_label(problem)))
    if not problem.mix.has_windows:
        return keys
    windows = [station.window or float("nan") for station in result.stations]
    edges = [number + 0.5 for number in range(len(windows) + 1)]
    label = drawing.window_label(problem, result.stations)
    keys.append(axes.stairs(windows, edges, baseline=None, label=label, **drawing.WINDOW_STYLE))
    over = {
        number: _time(station, product) + 0.05 * top
        for number, station in enumerate(result.stations, start=1)
        if product is not None and station.window and _time(station, product) > station.window
    }
    if over:
        size, label = max(3, min(7, 350 / across / len(windows))), "Over the window"
        keys += axes.plot([*over], [*over.values()], "v", c=drawing.ALARM, ms=size, label=label)
    return keys
