"""A result as text for a terminal: the answer first, then the stations."""

from collections.abc import Iterator, Sequence

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

from ergobalance.ergonomics.levels import Level
from ergobalance.errors import listing
from ergobalance.report.text import figure, literal
from ergobalance.result import Result

# More would not fit in 80 columns.
_MOST_FACTOR_COLUMNS = 3
_PRODUCTS_PER_TABLE = 9
_STOP_WORDS = {
    "proved": "stopped with a proof",
    "iterations": "stopped at the iteration limit",
    "time_limit": "stopped at the time limit",
    "interrupted": "interrupted",
    "precision": "stopped at the limit of the MILP's precision",
}


def print_result(result: Result, console: Console) -> None:
    for part in _parts(result) if result.stations else _failure(result):
        console.print(literal(part) if isinstance(part, str) else part)


def _failure(result: Result) -> Iterator[RenderableType]:
    verdict = "No line exists" if result.status == "infeasible" else "No line was found"
    yield literal(f"{verdict} ({result.status}).", "bold")
    yield result.reason or ""
    yield from (f"- {remedy.text}" for remedy in result.remedies)


def _parts(result: Result) -> Iterator[RenderableType]:
    yield from _answer(result)
    yield _station_table(result)
    products = result.problem.products
    for first in range(0, len(products), _PRODUCTS_PER_TABLE):
        yield _product_table(result, products[first : first + _PRODUCTS_PER_TABLE])
    if result.before:
        yield from _changes(result, result.before)
    yield from _actions(result)
    if result.stop_reason in _STOP_WORDS:
        failed = f" ({result.failed_iterations:,} failed)" if result.failed_iterations else ""
        run = f"{result.method}, seed {result.seed}: {result.iterations:,} iterations{failed}"
        yield literal(f"{run} in {result.seconds:.2f} s, {_STOP_WORDS[result.stop_reason]}.", "dim")


def _answer(result: Result) -> Iterator[RenderableType]:
    problem, level = result.problem, _level(result)
    if result.broken_rules:
        yield literal("This line is not valid:", "bold red")
        yield from (f"- {rule}" for rule in result.broken_rules)
    if result.stations_lower_bound:
        fewest = f"not proved: {result.stations_lower_bound} may be enough"
        proof = "the fewest possible" if result.stations_proved else fewest
        yield literal(f"Stations     {len(result.stations)} ({proof})", "bold")
    meaning = "highest station risk"
    if len(problem.factors) > 1:
        meaning = "mean of each factor's highest station risk"
    unit = problem.time_unit and f"e-{problem.time_unit}"
    yield literal(f"Objective    {figure(result.objective or 0, unit)} ({meaning})", "bold")
    if result.lower_bound is not None:
        yield f"Lower bound  {figure(result.lower_bound, unit)}"
        yield f"Gap          {100 * (result.gap or 0):.2f} % ({result.status})"
    yield f"Level        {level} ({level.meaning}) at the worst station"
    if result.efficiency is not None:
        pace = problem.cycle_time or max(station.time for station in result.stations)
        cycle = figure(pace, problem.time_unit)
        yield f"Efficiency   {100 * result.efficiency:.1f} % at a cycle of {cycle}"


def _level(result: Result) -> Level:
    return max(station.level for station in result.stations)


def _table(headers: Sequence[str], title: str | None = None) -> Table:
    table = Table(
        box=box.SIMPLE_HEAD,
        pad_edge=False,
        collapse_padding=True,
        title=title,
        title_justify="left",
    )
    for header in headers:
        table.add_column(literal(header), justify="right", overflow="fold")
    return table


def _station_table(result: Result) -> Table:
    factors = result.problem.factors
    has_area = any(station.area for station in result.stations)
    by_factor = 1 < len(factors) <= _MOST_FACTOR_COLUMNS
    risk_headers = factors if by_factor else ["Risk" if len(factors) == 1 else "Top risk"]
    table = _table(["#", "Time", *["Area"] * has_area, *risk_headers, "Level", "Worst\ntask"])
    table.add_column("Tasks", overflow="fold")
    for station in result.stations:
        risks = list(station.risk.values()) if by_factor else [max(station.risk.values())]
        loads = map(figure, [station.time, *[station.area] * has_area, *risks])
        levels = station.level, station.worst_task_level
        table.add_row(str(station.number), *loads, *levels, literal(" ".join(station.tasks)))
    return table


def _product_table(result: Result, products: Sequence[str]) -> Table:
    table = _table(["#", *products], "Time by product (! is over the cycle)")
    for station in result.stations:
        over = station.products_over_cycle
        cells = (
            Text(
                figure(station.product_times[name]) + ("!" if name in over else " "),
                "bold red" if name in over else "",
            )
            for name in products
        )
        table.add_row(str(station.number), *cells)
    return table


def _changes(result: Result, before: Result) -> Iterator[RenderableType]:
    table = _table(["", "Before", "After"])
    both = before, result
    table.add_row("Objective", *(figure(each.objective or 0) for each in both))
    table.add_row("Level", *map(_level, both))
    table.add_row("Stations", *(str(len(each.stations)) for each in both))
    table.add_row("Longest time", *(figure(max(s.time for s in each.stations)) for each in both))
    table.add_row("Broken rules", *(str(len(each.broken_rules)) for each in both))
    yield table
    yield f"Tasks moved: {len(result.moves)}"
    names = {task.id: task.name for task in result.problem.tasks}
    for move in result.moves:
        task = f"{move.task} {names[move.task]}".strip()
        yield f"- {task}: station {move.before} -> {move.after}"


def _actions(result: Result) -> Iterator[str]:
    """The paper's advice for each level in use."""
    for level in reversed(list(Level)[1:]):
        stations = [str(station.number) for station in result.stations if station.level == level]
        tasks = [task.id for task in result.problem.tasks if task.level == level >= Level.L3]
        places = {"stations": stations, "tasks": tasks}
        if named := [f"{kind} {listing(items)}" for kind, items in places.items() if items]:
            yield f"{level} at {' and '.join(named)}: {level.action}"
