"""A command's input file, and the options that say how to read it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

from ergobalance import Bands, InputError, Inspection, Problem, apply_demand, inspect, read_demand
from ergobalance.options import LimitOptions, described
from ergobalance.saving import protect
from ergobalance.scores import SCORES
from ergobalance.units import DecimalMark, parse_quantity


@dataclass(frozen=True)
class Source:
    file: Path | None
    """`None` only where a command needs no file."""
    cycle_time: str | None
    today_cycle: str | None
    area_limit: str | None
    shift: str | None
    hours_without_recovery: str | None
    background_noise: str | None
    demand: str | None
    plan: str | None
    working_time: str | None
    columns: Sequence[str]
    sheet: str | None
    precedence: str | None
    station_table: str | None
    bands: Sequence[str]
    encoding: str | None
    decimal: DecimalMark | None

    @property
    def limits(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in described(LimitOptions)}

    @property
    def is_used(self) -> bool:
        return any(vars(self).values())

    def without_limits(self) -> Self:
        self._refuse_clashes()
        none: dict[str, Any] = dict.fromkeys(self.limits)
        return replace(self, **none)

    def without_hints(self) -> Self:
        """Without the options that fit only one table."""
        return replace(self, columns=(), sheet=None, precedence=None)

    def limiting(self, problem: Problem) -> Problem:
        """For a problem that comes from no file."""
        if self.without_limits().is_used:
            raise InputError("The options for reading need a FILE.")
        return problem.with_limits(**self.limits)

    def _refuse_clashes(self) -> None:
        if self.demand is None and (self.plan or self.working_time):
            raise InputError("--plan and --working-time go with --demand.")
        if self.cycle_time and self.working_time:
            raise InputError("--working-time sets the cycle time, so leave --cycle out.")

    def read(self) -> Inspection:
        self._refuse_clashes()
        inspection = inspect(
            self.file,
            **self.limits,
            columns=_pairs(self.columns, "--column", "time=SAM"),
            sheet=self.sheet,
            precedence=self.precedence,
            station_table=self.station_table,
            bands=_bands(self.bands),
            encoding=self.encoding,
            decimal=self.decimal,
        )
        if self.demand is None:
            return inspection
        demand = _demand(self.demand, self.plan, self.encoding)
        problem = apply_demand(inspection.problem, demand, self.working_time)
        if self.shift and problem.shift != inspection.problem.shift:
            warning = (
                f"--shift {self.shift} is shorter than a shift of --working-time. If one person "
                "works that whole shift, the indices are too low: leave --shift out."
            )
            warnings = (*problem.warnings, warning)
            problem = replace(problem, shift=inspection.problem.shift, warnings=warnings)
        return replace(inspection, problem=problem)

    def protect(self, output: Path) -> None:
        protect(output, (self.file, self.precedence, self.station_table, self.demand))


def _pairs(texts: Sequence[str], flag: str, example: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in texts:
        key, equals, value = (part.strip() for part in text.partition("="))
        if not equals or key in found:
            raise InputError(f"{flag} takes each name once, as in {example}, and not {text!r}.")
        found[key] = value
    return found


def _demand(text: str, plan: str | None, encoding: str | None) -> dict[str, float] | float:
    if not re.fullmatch(r"[-\d.,]+|[^/\\]*=[-\d. ]*", text):
        return read_demand(text, plan, encoding=encoding)
    if "=" not in text:
        return _units(text)
    given = _pairs(text.split(","), "--demand", "A=30,B=60")
    return {product: _units(units) for product, units in given.items()}


def _units(text: str) -> float:
    try:
        return parse_quantity(text, None, None)[0]
    except InputError:
        raise InputError(f"--demand takes numbers with no thousands mark, not {text!r}.") from None


def _bands(texts: Sequence[str]) -> Bands:
    tops: dict[str, Any] = {}
    for method, numbers in _pairs(texts, "--bands", "rula=2,4,6").items():
        if method not in SCORES:
            raise InputError(f"--bands takes {', '.join(SCORES)}, and not {method!r}.")
        try:
            tops[method] = tuple(map(float, numbers.split(",")))
        except ValueError:
            raise InputError(f"--bands takes three numbers, and not {numbers!r}.") from None
    return Bands(**tops)
