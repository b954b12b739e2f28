"""A result as text for a terminal: the answer first, then the stations."""

import textwrap
from collections.abc import Iterator, Sequence

from rich.console import Console, RenderableType

from ergobalance.base.text import visible
from ergobalance.ergonomics.levels import Level
from ergobalance.features import layout_of
from ergobalance.model.result import LaunchPlan, Result
from ergobalance.model.sweep import Sweep
from ergobalance.report import budgets, changes, indices, staffing, tables
from ergobalance.report.labels import level_name, old_line
from ergobalance.report.sections import section_of
from ergobalance.report.stations import equipment, working_order
from ergobalance.report.subjects import is_rota, line_of
from ergobalance.report.tables import Columns, Value
from ergobalance.report.terminal.console import (
    labelled,
    literal,
    print_blocks,
    table,
    table_with_bars,
    width_of,
)
from ergobalance.report.wording import advice, caveats, facts, provenance, summaries

# More would not fit in 80 columns.
_MOST_FACTOR_COLUMNS = 3
_PRODUCTS_PER_TABLE = 9
_LEAST_FOR_BARS = 7
_COLOURS = {Level.L1: "cyan", Level.L2: "yellow", Level.L3: "red", Level.L4: "magenta"}


def print_result(subject: Result | Sweep) -> None:
    """Prints a line, a launch order, a rota, a sweep, or why there is no line."""
    console = Console()
    if isinstance(subject, Sweep):
        print_blocks(_sweep(subject, console), console)
    elif isinstance(subject, LaunchPlan):
        from ergobalance.report.terminal.launch import plan_blocks

        print_blocks(plan_blocks(subject, console), console)
    elif is_rota(subject):
        from ergobalance.report.terminal.rota import print_plan

        print_plan(subject)
    elif subject.stations:
        print_blocks(_line(line_of(subject), console), console)
    else:
        print_blocks(_failure(subject), console)


def print_briefly(subject: Result | Sweep) -> None:
    """Prints only each station's tasks and any order, which takes no time for any line."""
    if is_rota(subject):
        from ergobalance.report.terminal.rota import plain_rows

        print("", *plain_rows(subject), sep="\n")
        return
    for result in subject.results.values() if isinstance(subject, Sweep) else [subject]:
        stations = () if isinstance(result, LaunchPlan) else result.stations
        if stations:
            print("\nTasks in working order" if result.valid else "\nThis line is not valid")
        for station in stations:
            print(visible(f"{station.label}  {working_order(station)}"))
        if result.sequence:
            print(visible(f"\nLaunch order\n{', '.join(result.sequence)}"))


def _failure(result: Result) -> Iterator[RenderableType]:
    yield literal(summaries.no_line(result), "bold")
    yield result.reason or ""
    yield from (f"- {remedy.text}" for remedy in result.remedies)


def _line(result: Result, console: Console) -> Iterator[RenderableType]:
    if result.broken_rules:
        yield literal("This line is not valid:", "bold red")
        yield from (f"- {rule}" for rule in result.broken_rules)
    yield labelled(staffing.facts(result) | facts.answer(result))
    yield from ("", *_stations(result, console), "")
    yield literal("Tasks in working order", "bold")
    yield labelled({station.label: working_order(station) for station in result.stations})
    if needed := {each.label: equipment(each) for each in result.stations if each.equipment}:
        yield from ("", literal("Equipment", "bold"), labelled(needed))
    if result.problem.products:
        yield from _products(result, console)
    if worst := indices.product_columns(result):
        yield from ("", literal("Worst product, if it were built all day", "bold"))
        by_index = {header.partition(": ")[2]: cells for header, cells in worst.items()}
        yield table({"#": [station.label for station in result.stations], **by_index})
    if result.sequence:
        from ergobalance.report.terminal.launch import order_blocks

        yield from ("", *order_blocks(result, console))
    if result.before:
        yield from _changes(result, result.before)
    elif moved := list(_moved_people(result)):
        yield from ("", *moved)
    yield ""
    yield from advice.actions(result)
    yield from indices.contributions(result)
    yield from caveats.limits_of_levels(result.problem)
    if effort := provenance.effort(result):
        yield literal(effort, "dim")


def _products(result: Result, console: Console) -> Iterator[RenderableType]:
    title = "Time by product (! is over the cycle)"
    if layout_of(result.problem).has_waiting:
        title = "Time by product (! is over the cycle, with waiting)"
    elif tables.passes_a_window(result):
        title = "Time by product (! is over the cycle, and !! over the window)"
    columns = tables.product_table(result, result.problem.products)
    for part in _fitting_parts(columns, console, 1 + _PRODUCTS_PER_TABLE):
        yield from ("", literal(title, "bold"), table(part))


def _fitting_parts(columns: Columns, console: Console, most: int) -> list[Columns]:
    """Returns a table in parts of at most so many columns, and fewer if a number would break."""
    parts = list(tables.in_parts(columns, most))
    if most > 2 and any(width_of(part) > console.width for part in parts):
        return _fitting_parts(columns, console, max(map(len, parts)) - 1)
    return parts


def _stations(result: Result, console: Console) -> Iterator[RenderableType]:
    problem, stations = result.problem, result.stations
    factors, added = problem.factors, problem.exact.added_factors
    extra = section_of(result).columns
    top_risks = [max(station.risk.values()) for station in stations]
    columns: dict[str, Sequence[Value]] = {
        "#": [station.label for station in stations],
        **{each.terminal_header: each.values for each in extra if each.comes_before_time},
        "Time": [station.time for station in stations],
        **{each.terminal_header: each.values for each in extra if not each.comes_before_time},
    }
    if tables.has_area(result):
        columns["Area"] = [station.area for station in stations]
    columns["Worst\ntask"] = [station.worst_task_level for station in stations]
    columns[level_name(problem).replace(" ", "\n")] = [station.level for station in stations]
    for header, cells in tables.index_columns(result).items():
        columns[header.replace(" ", "\n")] = cells
    by_factor = len(factors) > 1 and len(added) <= _MOST_FACTOR_COLUMNS - len(problem.indices) // 2
    if by_factor:
        for factor in added:
            columns[f"{factor}\nrisk"] = [station.risk[factor] for station in stations]
    elif added:
        columns["Risk" if len(factors) == 1 else "Top risk"] = top_risks
    colours = [_COLOURS[max(each.level, each.worst_task_level)] for each in stations]
    later = [each.terminal_header for each in extra if not each.comes_before_time]
    second = {"#": columns["#"]}
    if later and width_of(columns) + _LEAST_FOR_BARS > console.width:
        second |= {header: columns.pop(header) for header in later}
    if problem.people:
        staffed = tables.with_people(columns, result)
        if width_of(staffed) + _LEAST_FOR_BARS <= console.width:
            columns = dict(staffed)
        else:  # The names would break the numbers.
            yield from (table(tables.with_people({"#": columns["#"]}, result)), "")
    yield table_with_bars(columns, top_risks, colours, console)
    if len(second) > 1:
        yield from ("", table(second))


def _moved_people(result: Result) -> Iterator[RenderableType]:
    if moves := staffing.moved_people(result):
        yield literal(f"People moved: {len(moves)}", "bold")
        yield from (f"- {each.person}: {each.origin} -> {each.destination}" for each in moves)


def _changes(result: Result, before: Result) -> Iterator[RenderableType]:
    yield from ("", table(changes.comparison(before, result)), "")
    if faults := before.broken_rules:
        listed = " ".join([*faults[:5], "..."] if len(faults) > 5 else faults)
        yield f"Wrong with {old_line(result)}: {listed}"
    yield from _moved_people(result)
    yield literal(f"Tasks moved: {len(result.moves)}", "bold")
    for move in changes.moves_of(result):
        yield f"- {move.title}: station {move.origin} -> {move.destination}"
    if sentence := changes.newly_placed(result, before):
        yield sentence
    if setbacks := changes.setbacks(result):
        yield from ("", literal("What gets worse", "bold"))
        yield from (f"- {each}" for each in setbacks)
    if columns := dict(budgets.budget_table(result)):
        moves = columns.pop("Task to station")
        yield from ("", literal("What each further move gains", "bold"))
        yield table({"\n".join(textwrap.wrap(h, 8)): cells for h, cells in columns.items()})
        steps = zip(columns["Most moves"], moves, strict=True)
        yield labelled({f"With {budget}": str(each) for budget, each in steps if each})
        yield budgets.budget_advice(result)


def _crew(result: Result) -> str:
    crew = ", ".join(staffing.with_person(each.label, each) for each in result.stations)
    spare = staffing.facts(result).get("Off the line")
    return f"{crew}. Off the line: {spare}" if spare else crew


def _sweep(sweep: Sweep, console: Console) -> Iterator[RenderableType]:
    yield from (*summaries.sweep_findings(sweep), "")
    columns = {
        header.replace(" ", "\n"): cells for header, cells in tables.sweep_table(sweep).items()
    }
    if (
        columns.keys() & {"Overload", "Closed"}
        and width_of(columns) + _LEAST_FOR_BARS > console.width
    ):
        columns["Status"] = [str(each).replace(" (", "\n(") for each in columns["Status"]]
        first, *others = _fitting_parts(columns, console, len(columns))
        yield table(first)
        yield from (block for part in others for block in ("", table(part)))
    elif sweep.problem.indices:  # They take the room that the bars would have.
        yield table(columns)
    else:
        risks = [result.objective or 0 for result in sweep.results.values()]
        yield table_with_bars(columns, risks, ["cyan"] * len(risks), console)
    if sweep.problem.people and sweep.valid:
        crews = {str(count): _crew(each) for count, each in sweep.results.items() if each.valid}
        yield from ("", literal("Who works where", "bold"), labelled(crews))
    if failures := {str(n): each.reason for n, each in sweep.results.items() if each.reason}:
        yield from ("", literal("Counts without a line", "bold"), labelled(failures))
