"""The names and units that every kind of report gives to things."""

from collections.abc import Sequence

from ergobalance.base.errors import listing
from ergobalance.base.text import counted, plural
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result


def named(noun: str, names: Sequence[str], most: int = 12) -> str:
    """Returns names after their noun, as in `stations 2, 5`, or an empty text without any."""
    return f"{plural(noun, len(names))} {listing(names, most)}" if names else ""


def with_unit(header: str, unit: str | None) -> str:
    """Returns a header with any unit in brackets, as in `Time (s)`."""
    return f"{header} ({unit})" if unit else header


def risk_unit(problem: Problem) -> str | None:
    """Returns the unit of risk, such as `e-s` for the paper's ergo-seconds, if time has one."""
    return problem.time_unit and f"e-{problem.time_unit}"


def risk_name(problem: Problem, factor: str) -> str:
    """Returns the header of a factor's risk, which names the factor if there are several."""
    return "Risk" if len(problem.factors) == 1 else f"Risk: {factor}"


def level_name(problem: Problem) -> str:
    """Returns the header of a station's level, which is only an average without indices."""
    return "Level" if problem.indices else "Average level"


def count_name(problem: Problem) -> str:
    """Returns the header of what `size` and `sweep` count, such as `Stations`."""
    return f"{problem.count_noun.capitalize()}s"


def station_label(problem: Problem, number: int | None) -> str | int | None:
    """Returns a station's name for a table's cell, or else its number as a number."""
    return problem.station_name(number) if number and problem.station_names else number


def within_budget(result: Result) -> str:
    """Returns ` within 3 moves` if more moves could beat the bound, and else an empty text."""
    most = result.bound_max_moves
    return "" if most is None else f" within {counted(most, 'move')}"


def when(result: Result) -> str:
    """Returns the word for the time of the earlier line: `before` or `today`."""
    return "before" if result.is_comparison else "today"


def old_line(result: Result) -> str:
    """Returns the name of the earlier line: `the line before` or `today's line`."""
    return "the line before" if result.is_comparison else "today's line"
