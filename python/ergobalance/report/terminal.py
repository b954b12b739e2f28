"""A result as text for a terminal."""

from rich import box
from rich.console import Console
from rich.table import Table

from ergobalance.report.text import figure, literal
from ergobalance.result import Result

_MOST_FACTOR_COLUMNS = 4
_STOP_WORDS = {
    "proved": "stopped with a proof",
    "iterations": "stopped at the iteration limit",
    "time_limit": "stopped at the time limit",
    "interrupted": "interrupted",
    "precision": "stopped at the limit of the MILP's precision",
}


def print_result(result: Result, console: Console) -> None:
    if result.objective is None:
        verdict = "No line exists" if result.status == "infeasible" else "No line was found"
        console.print(literal(f"{verdict} ({result.status}).", "bold"))
        console.print(literal(result.reason or ""))
        return
    label = "highest station risk"
    if len(result.problem.factors) > 1:
        label = "mean of each factor's highest station risk"
    console.print(literal(f"Objective    {figure(result.objective)} ({label})", "bold"))
    console.print(literal(f"Lower bound  {figure(result.lower_bound or 0)}"))
    console.print(literal(f"Gap          {100 * (result.gap or 0):.2f} % ({result.status})"))
    console.print(_station_table(result))
    failed = f" ({result.failed_iterations:,} failed)" if result.failed_iterations else ""
    run = (
        f"{result.method}, seed {result.seed}: {result.iterations:,} iterations{failed} "
        f"in {result.seconds:.2f} s, {_STOP_WORDS[result.stop_reason]}."
    )
    console.print(literal(run, "dim"))


def _station_table(result: Result) -> Table:
    factors = result.problem.factors
    has_area = any(station.area for station in result.stations)
    by_factor = 1 < len(factors) <= _MOST_FACTOR_COLUMNS
    risk_headers = factors if by_factor else ["Risk" if len(factors) == 1 else "Top risk"]
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for header in ["Station", "Time", *(["Area"] if has_area else []), *risk_headers]:
        table.add_column(literal(header), justify="right", overflow="fold")
    table.add_column("Tasks", overflow="fold")
    for station in result.stations:
        risks = list(station.risk.values()) if by_factor else [max(station.risk.values())]
        loads = [station.time, *([station.area] if has_area else []), *risks]
        table.add_row(str(station.number), *map(figure, loads), literal(" ".join(station.tasks)))
    return table
