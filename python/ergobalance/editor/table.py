"""A table on its way into the editor, with the reading options that the user has chosen."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self, cast

from ergobalance.base.errors import InputError, refuse
from ergobalance.editor.first_draft import first_scenario
from ergobalance.editor.scenario import Scenario
from ergobalance.ergonomics.bands import Bands, with_typed_bands
from ergobalance.formats import Inspection, inspect
from ergobalance.formats.demand_plan import is_typed_out
from ergobalance.formats.inspection import TableAsRead
from ergobalance.formats.loading import load
from ergobalance.formats.mapping import read_mapping, write_mapping
from ergobalance.formats.options import (
    SECOND_TABLES,
    ReadOptions,
    combined,
    option_faults,
    row_ranges,
)
from ergobalance.formats.sheet import Sheet, spans_of
from ergobalance.formats.table.header_row import find_header, header_of
from ergobalance.formats.table.headers import meaning_of, name_for_flag
from ergobalance.formats.table.proposals import InDoubt
from ergobalance.model.options import LimitOptions, described

TYPED_OPTIONS = ("sheet", "header_row", "rows", "transpose", "encoding", "separator", "decimal")
"""Those that the page may set, with `plan` and `working_time`. None of them can name a file."""
_OF_ONE_SHAPE = ("header_row", "rows", "columns")


@dataclass(frozen=True)
class Table:
    """A file, and how to read it. A change gives a new table."""

    path: Path
    options: ReadOptions = field(default_factory=lambda: ReadOptions())
    limits: Mapping[str, Any] = field(default_factory=dict)
    """The options of `solve` that it opens with."""
    files: Mapping[str, Path] = field(default_factory=dict)
    """By name: the further files that it may use, which were uploaded or given as flags."""
    sheet_tables: Mapping[str, str] = field(default_factory=dict)
    """By option: the sheet that the page has named for a second table."""

    @cached_property
    def sheets(self) -> list[Sheet]:
        """The file's sheets. A file in a fixed format, or one that cannot be read, has none."""
        try:
            loaded = load(self.path, self.options, [])
        except InputError:
            return []
        return [] if isinstance(loaded, Inspection) else loaded

    @property
    def sheet_names(self) -> list[str]:
        """The names of its worksheets."""
        return [sheet.name for sheet in self.sheets if sheet.name]

    @cached_property
    def read_options(self) -> ReadOptions:
        """Its options for `inspect`, which would take the name of a lost sheet for a path."""
        sheets = {name: at for name, at in self.sheet_tables.items() if at in self.sheet_names}
        return cast(ReadOptions, {**self.options, **sheets})

    @cached_property
    def reading(self) -> Inspection | InputError:
        """How it is read, or why it cannot be."""
        try:
            return inspect(self.path, **self.read_options)
        except InputError as error:
            return error

    @cached_property
    def as_read(self) -> TableAsRead | None:
        """Its cells with their roles. If it is refused, its headers suggest them."""
        if isinstance(self.reading, Inspection):
            return self.reading.table
        if not self.sheets:
            return None
        try:
            header = find_header(self.sheets, self.options)
        except InputError:
            header = header_of(self.sheets[0], {"transpose": False, "header_row": 0})
        chosen, roles = self.options.get("columns") or {}, {}
        for column, text in enumerate(header.texts):
            if (meaning := meaning_of(text)) and meaning.label not in chosen:
                roles[column] = meaning.label
            name = name_for_flag(header.texts, column)
            if role := next((role for role in chosen if chosen[role] == name), None):
                roles[column] = role
        offers = self.reading.offers if isinstance(self.reading, InDoubt) else ()
        rows = range(header.first_row, len(header.sheet.rows))
        tasks = [row for row in rows if any(cell != "" for cell in header.sheet.rows[row])]
        if chosen_rows := self.options.get("rows"):
            spans = row_ranges(chosen_rows)
            tasks = [row for row in tasks if any(row in span for span in spans)]
        return TableAsRead(header.sheet, header.row, header.texts, roles, tasks, {}, offers)

    def opened(self) -> Scenario:
        """Returns the first draft of its line, or raises an error."""
        limits = {name: self.limits.get(name) for name in described(LimitOptions)}
        problem = inspect(self.path, **limits, **self.read_options).problem
        others = {name: value for name, value in self.limits.items() if name not in limits}
        scenario = first_scenario(problem, others)
        if isinstance(working_time := self.options.get("working_time"), str) and problem.products:
            return Scenario(scenario.floor, replace(scenario.draft, working_time=working_time))
        return scenario

    def save_mapping(self, path: Path) -> None:
        """Writes its options. A further file goes by its name, so the mapping belongs beside it."""
        options: Any = self.read_options
        named = {name: value.name for name, value in options.items() if isinstance(value, Path)}
        write_mapping(options | named, [*self.sheet_names, *named.values()], path)

    # The corrections

    def with_option(self, name: str, value: str | int | bool | None) -> Self:
        """Returns it with one of the `TYPED_OPTIONS` set, or left to the guess."""
        if name not in (*TYPED_OPTIONS, "plan", "working_time"):
            raise InputError(f"There is no reading option {name}.")
        if name not in ("header_row", "transpose") and not isinstance(value, str | None):
            raise InputError(f"Give {name} as text.")
        # Those were chosen for other cells.
        void = _OF_ONE_SHAPE if name in ("sheet", "transpose", "separator") else ()
        options: Any = {key: each for key, each in self.options.items() if key not in void}
        options[name] = value
        refuse(option_faults(options))
        return replace(self, options=options)

    def with_role(self, column: int, role: str) -> Self:
        """Returns it with a column's role. An empty role leaves the column out."""
        table = self._shown_table()
        if not 0 <= column < len(table.headers):
            raise InputError(f"The table has no column {column + 1}.")
        name, old_role = name_for_flag(table.headers, column), table.roles.get(column)
        chosen = self.options.get("columns") or {}
        family = _family(role)
        # Two columns of one role would clash, and `time` and `time_s` are one role.
        columns = {
            each: header
            for each, header in chosen.items()
            if header != name and _family(each) != family
        }
        if role:
            columns[role] = name
        elif old_role:
            columns[old_role] = ""
        return replace(self, options={**self.options, "columns": columns})

    def with_row(self, row: int, is_task: bool) -> Self:
        """Returns it with a row, counted from 0, taken for a task or skipped."""
        rows = set(self._shown_table().task_rows)
        rows = rows | {row} if is_task else rows - {row}
        if not rows:
            raise InputError("At least one row must be a task.")
        return self.with_option("rows", ",".join(spans_of(sorted(rows), lambda at: str(at + 1))))

    def with_bands(self, method: str, typed: str) -> Self:
        """Returns it with the top scores of a method's first three categories."""
        bands = with_typed_bands(self.options.get("bands") or Bands(), {method: typed})
        return replace(self, options={**self.options, "bands": bands})

    def with_offer(self, number: int) -> Self:
        """Returns it with one of the readings that were offered."""
        offers = self._shown_table().offers
        if not 0 <= number < len(offers):
            raise InputError("That reading is no longer offered.")
        return replace(self, options=combined(self.options, offers[number].options))

    def with_second_table(self, option: str, kind: str, name: str) -> Self:
        """Returns it with a second table: a `sheet`, one of its files, a `typed` demand or none."""
        if option not in SECOND_TABLES:
            raise InputError(f"There is no table {option}.")
        options: Any = {key: value for key, value in self.options.items() if key != option}
        sheets = {key: value for key, value in self.sheet_tables.items() if key != option}
        if kind == "sheet" and name in self.sheet_names:
            sheets[option] = name
        elif kind == "file" and name in self.files:
            options[option] = self.files[name]
        elif kind == "typed" and option == "demand" and is_typed_out(name):
            options[option] = name
        elif kind == "typed" and name:
            raise InputError("Type the demand as 270, or by product as A=30,B=60.")
        elif name:
            raise InputError(f"{name} is neither a sheet nor a file that was added. Add the file.")
        return replace(self, options=options, sheet_tables=sheets)

    def with_file(self, path: Path) -> Self:
        """Returns it with a further file to choose from. A mapping is applied at once."""
        if path.suffix.lower() != ".toml":
            return replace(self, files={**self.files, path.name: path})
        saved: Any = read_mapping(path)
        named = {
            option: saved.pop(option)
            for option in SECOND_TABLES
            if isinstance(saved.get(option), str | Path)
        }
        table = replace(self, options=saved, sheet_tables={})
        # The mapping comes from the page, so a path in it must not be followed.
        for option, value in named.items():
            if value in table.sheet_names:
                table = table.with_second_table(option, "sheet", value)
            elif option == "demand" and is_typed_out(str(value)):
                table = table.with_second_table(option, "typed", value)
            else:
                table = table.with_second_table(option, "file", Path(value).name)
        return table

    def _shown_table(self) -> TableAsRead:
        if self.as_read is None:
            raise InputError("This file is no table, so it has nothing to correct.")
        return self.as_read


def _family(role: str) -> str:
    meaning = meaning_of(role)
    return meaning.label if meaning else role
