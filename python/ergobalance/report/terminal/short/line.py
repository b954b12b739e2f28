"""A line in short: the verdict, each measure before and after, the stations and the changes."""

from collections.abc import Iterator

from rich.console import Console, RenderableType

from ergobalance.base.errors import listing
from ergobalance.base.text import counted, figure, percent
from ergobalance.ergonomics.levels import Level
from ergobalance.features import layout_of
from ergobalance.model.peaks import highest
from ergobalance.model.result import Result
from ergobalance.report import changes, indices, readings, staffing
from ergobalance.report.alarms import first_warnings
from ergobalance.report.labels import count_name, named, risk_unit, when
from ergobalance.report.readings import Measure, Reading
from ergobalance.report.sections import section_of
from ergobalance.report.tables import Columns, filled
from ergobalance.report.terminal.console import labelled, literal
from ergobalance.report.terminal.short import pieces
from ergobalance.report.terminal.short.changes import change_blocks
from ergobalance.report.terminal.short.stations import station_blocks
from ergobalance.report.wording import advice, facts

_USUAL_MEASURES = 6


def line_blocks(result: Result, console: Console) -> Iterator[RenderableType]:
    """Yields what `solve`, `check`, `size` and `compare` print for a line."""
    if result.broken_rules:
        yield from (
            literal("This line is not valid:", "bold red"),
            pieces.bullets(result.broken_rules),
        )
    yield from (literal(_verdict(result), "bold"), labelled(_facts(result)))
    yield from advice.actions(result, Level.L3)
    yield from _measures(result, console)
    yield from station_blocks(result, console)
    if result.sequence:
        from ergobalance.report.terminal.launch import order_blocks

        yield from ("", *order_blocks(result, console, lines=2))
    yield from ("", *change_blocks(result, console), pieces.caution(result.problem))


def _verdict(result: Result) -> str:
    problem, level = result.problem, result.level or Level.L1
    size = layout_of(problem).size_in_words(result)
    if not problem.is_assessed:
        return f"{size}, with no risk assessment."
    subject = "station" if problem.indices else "average"
    earlier = f", {when(result)} {result.before.level}" if result.before else ""
    if (task_level := max(station.worst_task_level for station in result.stations)) > level:
        return f"{size}: a task is at {task_level}. The worst {subject} is at {level}{earlier}."
    return f"{size}: the worst {subject} is at {level} ({level.size}){earlier}."


def _facts(result: Result) -> dict[str, str]:
    problem, found = result.problem, dict[str, str]()
    answer = facts.answer(result)
    task_level = max(station.worst_task_level for station in result.stations)
    # Up to L2, a task says nothing that its station's indices do not.
    is_telling = problem.exact.added_factors or indices.task_is_worse(result)
    if "Worst task" in answer and (is_telling or task_level >= Level.L3):
        found["Worst task"] = answer["Worst task"]
    found |= {label: text for label, text in answer.items() if label.endswith("worst product")}
    found["Highest risk"] = _risk(result)
    if result.method != "check":
        found["Search"] = facts.proof(result)
    elif result.valid:
        found["Rules"] = "none is broken"
    if result.changes_cycle and result.before:
        old, new = (figure(line.pace, problem.time_unit) for line in (result.before, result))
        found["Cycle time"] = f"{new}, {when(result)} {old}"
    elif not problem.cycle_time:
        found["Cycle time"] = f"{figure(result.pace, problem.time_unit)}, from the longest station"
    # The verdict tells the layout and the size.
    told = ("Layout", "Positions", "Operators")
    found |= {label: text for label, text in section_of(result).facts.items() if label not in told}
    if result.stations_lower_bound:
        found[count_name(problem)] = answer[count_name(problem)]
    if result.operators_lower_bound:
        found["Operators"] = answer["Operators"]
    if over := _over_the_cycle(result):
        found["Over the cycle"] = over
    return found | staffing.facts(result)


def _risk(result: Result) -> str:
    problem, before = result.problem, result.before
    risk = figure(result.objective or 0, risk_unit(problem))
    if len(problem.factors) > 1 and facts.combination(result) == "mean":
        risk += f" (mean of {len(problem.factors)} factors)"
    if not before or result.changes_cycle:  # Risks at another cycle cannot be compared.
        return risk
    risk += f", {when(result)} {figure(before.objective or 0)}"
    share = changes.gain(result, before)
    is_unknown = changes.has_guessed_sides(before) or any(map(changes.unplaced, (before, result)))
    if is_unknown:
        return f"{risk}: the gain is not known"
    return f"{risk}: {percent(abs(share))} {'lower' if share > 0 else 'higher'}" if share else risk


def _over_the_cycle(result: Result) -> str:
    """Returns the products that pass the cycle somewhere, unless a warning is about them."""
    built = result.problem.mix.products
    over = [each for each in result.stations if set(each.products_over_cycle) & set(built)]
    if not over or first_warnings(result):
        return ""
    products = [name for name in built if any(name in each.products_over_cycle for each in over)]
    return f"{listing(products, 4)}, in {named('station', [each.label for each in over], 8)}"


def _measures(result: Result, console: Console) -> Iterator[RenderableType]:
    problem = result.problem
    if len(problem.factors) == 1 and not (problem.indices or result.changes_cycle):
        return  # The highest risk is that measure.
    measures = [each for each in readings.measures(result) if each.name != "Worst task"]
    shown = [each for at, each in enumerate(measures) if at < _USUAL_MEASURES or _is_alarming(each)]
    columns = _measure_table(result, shown)
    verdicts = {
        indices.heading(index): index.verdicts[index.band(highest(result, index)) - 1]
        for index in problem.indices
        if highest(result, index) is not None
    }
    with_verdicts = filled({**columns, "Verdict": [verdicts.get(each.name) for each in shown]})
    if pieces.fits(with_verdicts, console):
        columns = with_verdicts
    yield from pieces.fitting_tables(columns, console)
    if rest := len(measures) - len(shown):
        yield f"And {counted(rest, 'more measure')}: none is over L2, and none gets worse."


def _is_alarming(measure: Measure) -> bool:
    is_high = (measure.after.level or Level.L1) >= Level.L3
    return is_high or "worse" in measure.change or measure.change == "not known"


def _measure_table(result: Result, measures: list[Measure]) -> Columns:
    def cell(reading: Reading | None) -> str:
        if reading is None:
            return ""
        return f"{reading.level} {reading.text}" if reading.level else reading.text

    new = "After" if result.is_comparison else "New" if result.before else "Value"
    columns = {
        "Highest": [each.name.removeprefix("Added risk: ") for each in measures],
        when(result).capitalize(): [cell(each.before) for each in measures],
        new: [cell(each.after) for each in measures],
        "Change": [each.change for each in measures],
        "Station": [listing(each.after.stations, 3) for each in measures],
    }
    return filled(columns)
