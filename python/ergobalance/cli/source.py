"""A command's input file, and the options that say how to read it."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self, cast

from ergobalance import Bands, InputError, Inspection, Problem, inspect
from ergobalance.base.saving import protect
from ergobalance.base.units import DecimalMark, named_values
from ergobalance.ergonomics.bands import with_typed_bands
from ergobalance.formats.demand_plan import is_typed_out
from ergobalance.formats.mapping import input_files, with_mapping
from ergobalance.formats.options import ReadOptions
from ergobalance.model.options import LimitOptions, described


@dataclass(frozen=True)
class Source:
    """A command's input file, with the values of the flags for its limits and its reading."""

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
    header_row: int | None
    rows: str | None
    transpose: bool | None
    precedence: str | None
    station_table: str | None
    people: str | None
    person_times: str | None
    bands: Sequence[str]
    encoding: str | None
    separator: str | None
    decimal: DecimalMark | None
    mapping: Path | None

    @property
    def limits(self) -> dict[str, Any]:
        """Returns the limits, such as the cycle time, by the names that `inspect` takes."""
        return {name: getattr(self, name) for name in described(LimitOptions)}

    @property
    def is_used(self) -> bool:
        """Returns whether a file or any of the flags was given."""
        return any(value not in (None, ()) for value in vars(self).values())

    def without_limits(self) -> Self:
        """Returns the source without its limits, such as the cycle time."""
        if self.cycle_time and self.working_time:
            raise InputError("--working-time sets the cycle time, so leave --cycle out.")
        none: dict[str, Any] = dict.fromkeys(self.limits)
        return replace(self, **none)

    def without_hints(self) -> Self:
        """Returns the source without the reading options that fit only one table."""
        hints = ["sheet", "header_row", "rows", "transpose", "precedence", "separator", "mapping"]
        names_a_sheet = self.demand and not (
            is_typed_out(self.demand) or os.path.lexists(self.demand)
        )
        if names_a_sheet or not self.demand:
            hints += ["demand", "plan", "working_time"]
        tables = {"people": self.people, "person_times": self.person_times}
        hints += (option for option, name in tables.items() if not os.path.lexists(name or ""))
        none: dict[str, Any] = dict.fromkeys(hints)
        return replace(self, columns=(), **none)

    def limiting(self, problem: Problem) -> Problem:
        """Returns a problem that comes from no file with these limits.

        Reading flags are refused.
        """
        if self.without_limits().is_used:
            raise InputError("The options for reading need a FILE.")
        return problem.with_limits(**self.limits)

    @property
    def options(self) -> ReadOptions:
        """Returns the reading options, as `read_problem` takes them."""
        given: Any = {name: getattr(self, name) for name in ReadOptions.__optional_keys__}
        columns = named_values(self.columns, "--column", "time=SAM")
        bands = _bands(self.bands, self.mapping) if self.bands else None
        return cast(ReadOptions, given | {"columns": columns, "bands": bands})

    def read(self, save_mapping: Path | None = None) -> Inspection:
        """Reads the file, and returns its inspection."""
        return inspect(self.file, **self.limits, save_mapping=save_mapping, **self.options)

    def protect(self, output: Path) -> None:
        """Raises `InputError` if the output would overwrite one of the input files."""
        protect(output, (self.file, self.mapping, *input_files(with_mapping(self.options))))


def _bands(texts: Sequence[str], mapping: Path | None) -> Bands:
    """Returns the bands of the flags, and the mapping's for the methods that no flag names."""
    typed = named_values(texts, "--bands", "rula=2,4,6")
    return with_typed_bands(with_mapping({"mapping": mapping}).get("bands") or Bands(), typed)
