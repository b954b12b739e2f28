"""Options that mean the same in every command. Fields are named as the library's arguments."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any, cast

from typer import Argument, Option

from ergobalance import Bands, InputError, Inspection, apply_demand, inspect, read_demand
from ergobalance.ergonomics.bands import FACTOR_OF_SCORE
from ergobalance.solvers.settings import DEFAULT_ADMISSION
from ergobalance.units import DecimalMark, limit_in_unit

Json = Annotated[bool, Option("--json", help="Print one JSON object and nothing else.")]


def option(flag: str, value: str, about: str) -> Any:
    return Option(flag, metavar=value, help=about)


@dataclass(frozen=True)
class Source:
    file: Annotated[Path, Argument(metavar="FILE", help="The task table.", show_default=False)]
    cycle_time: Annotated[
        str | None, option("--cycle", "C", "The most time in a station: 180, 180s, 3min or 3:00.")
    ] = None
    area_limit: Annotated[str | None, option("--area", "A", "The most area in a station.")] = None
    demand: Annotated[
        str | None, option("--demand", "PLAN", "Units: 270, or by product as A=30,B=60, or a file.")
    ] = None
    plan: Annotated[str | None, option("--plan", "NAME", "Which of the demand file's plans.")] = (
        None
    )
    working_time: Annotated[
        str | None,
        option("--working-time", "T", "Time for that demand, as 2x6h45: sets the cycle."),
    ] = None
    columns: Annotated[
        list[str] | None, option("--column", "ROLE=HEADER", "Name a column's role. Repeats.")
    ] = None
    sheet: Annotated[str | None, option("--sheet", "NAME", "The worksheet of the tasks.")] = None
    precedence: Annotated[
        str | None, option("--precedence", "FILE", "An edge list: a second file, or a worksheet.")
    ] = None
    bands: Annotated[
        list[str] | None,
        option("--bands", "METHOD=A,B,C", "The top scores of categories 1 to 3. Repeats."),
    ] = None
    encoding: Annotated[
        str | None, option("--encoding", "NAME", "The encoding of a text file, such as cp1250.")
    ] = None
    decimal: Annotated[
        str | None, option("--decimal", "MARK", "The decimal mark, . or , where it is unclear.")
    ] = None

    def read(self) -> Inspection:
        if self.demand is None and (self.plan or self.working_time):
            raise InputError("--plan and --working-time go with --demand.")
        if self.cycle_time and self.working_time:
            raise InputError("--working-time sets the cycle time, so leave --cycle out.")
        inspection = inspect(
            self.file,
            cycle_time=self.cycle_time,
            area_limit=self.area_limit,
            columns=pairs(self.columns, "--column", "time=SAM"),
            sheet=self.sheet,
            precedence=self.precedence,
            bands=_bands(self.bands),
            encoding=self.encoding,
            decimal=cast(DecimalMark | None, self.decimal),
        )
        if self.demand is None:
            return inspection
        demand = _demand(self.demand, self.plan)
        return replace(
            inspection, problem=apply_demand(inspection.problem, demand, self.working_time)
        )

    def protect(self, output: Path) -> None:
        """Refuse an output that is one of the inputs, under whatever name."""
        for given in self.file, Path(self.precedence or self.file), Path(self.demand or self.file):
            if output.exists() and given.exists() and output.samefile(given):
                raise InputError(f"{output} is an input, and is never overwritten.")


@dataclass(frozen=True)
class Effort:
    time_limit: Annotated[
        float | None,
        option("--time-limit", "S", "Seconds: by default 3, 60 for milp, none with --iterations."),
    ] = None
    iterations: Annotated[
        int | None, option("--iterations", "N", "Stop after N iterations: a repeatable run.")
    ] = None
    threads: Annotated[
        int | None, option("--threads", "T", "Threads to use: by default every core.")
    ] = None
    seed: Annotated[int, option("--seed", "K", "Seed of the random draws.")] = 0


@dataclass(frozen=True)
class Approach:
    method: Annotated[str, option("--method", "NAME", "auto, grasp, grasp-python or milp.")] = (
        "auto"
    )
    admission: Annotated[
        float, option("--admission", "SHARE", "Share of the candidates that GRASP draws from.")
    ] = DEFAULT_ADMISSION
    warm_start: Annotated[
        bool, Option("--warm-start/--no-warm-start", help="Start milp from a heuristic line.")
    ] = True


def pairs(texts: list[str] | None, flag: str, example: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in texts or []:
        key, equals, value = (part.strip() for part in text.partition("="))
        if not equals or key in found:
            raise InputError(f"{flag} takes each name once, as in {example}, and not {text!r}.")
        found[key] = value
    return found


def _demand(text: str, plan: str | None) -> dict[str, float] | float:
    if not re.fullmatch(r"[-\d.,]+|[^/\\]*=[-\d. ]*", text):
        return read_demand(text, plan)
    if "=" not in text:
        return limit_in_unit(text, None, None, "--demand")
    given = pairs(text.split(","), "--demand", "A=30,B=60")
    return {
        product: limit_in_unit(units, None, None, "--demand") for product, units in given.items()
    }


def _bands(texts: list[str] | None) -> Bands:
    tops: dict[str, Any] = {}
    for method, numbers in pairs(texts, "--bands", "rula=2,4,6").items():
        if method not in FACTOR_OF_SCORE:
            raise InputError(f"--bands takes {', '.join(FACTOR_OF_SCORE)}, and not {method!r}.")
        try:
            tops[method] = tuple(map(float, numbers.split(",")))
        except ValueError:
            raise InputError(f"--bands takes three numbers, and not {numbers!r}.") from None
    return Bands(**tops)
