"""The session that the editor starts with, for the file and the flags that it is given."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ergobalance.base.errors import InputError, refuse
from ergobalance.editor.first_draft import MissingLimit, first_scenario
from ergobalance.editor.outputs import Outputs
from ergobalance.editor.session import Session
from ergobalance.editor.table import Table
from ergobalance.formats.demand_plan import is_typed_out
from ergobalance.formats.mapping import input_files, with_mapping
from ergobalance.formats.options import SECOND_TABLES, ReadOptions, option_faults
from ergobalance.model.options import SolveOptions, checked, described
from ergobalance.model.problem import LIMITS, Problem

Source = Problem | str | os.PathLike[str] | None


def session_for(
    source: Source, reading: ReadOptions, options: Mapping[str, Any], outputs: Outputs
) -> Session:
    """Returns a session with the source's line open, or with its table if that needs the user."""
    given = _given(options)
    refuse(option_faults(reading))
    mapping, reading = reading.get("mapping"), with_mapping(reading)
    has_reading = any(value not in (None, {}) for value in reading.values())
    if isinstance(source, Problem) and has_reading:
        raise InputError("A Problem has been read already, so it takes no reading options.")
    if source is None and (
        has_reading or given.keys() & {*LIMITS, "close", "max_moves", "no_worse"}
    ):
        raise InputError("The limits and the options for reading need a FILE.")
    if not isinstance(source, Problem | str | os.PathLike | None):
        raise InputError(f"Give a file or a Problem, not {type(source).__name__}.")
    path = source.source if isinstance(source, Problem) else source and Path(source).absolute()
    path = Path(path) if path else None
    outputs.require_writable([path, Path(mapping) if mapping else None, *input_files(reading)])
    session = Session(outputs, path, given)
    try:
        if isinstance(source, Problem):
            session.open(path.name if path else "line", first_scenario(source, given))
        elif path:
            _open_file(session, _table(path, reading, given))
    except BaseException:
        session.close()
        raise
    return session


def _given(options: Mapping[str, Any]) -> dict[str, Any]:
    """Returns the options that say anything, in the form in which a draft holds them."""
    values: Mapping[str, Any] = checked(options, SolveOptions)
    if values["progress"] or values["keep_iterations"]:
        raise InputError("The editor takes neither progress nor keep_iterations.")
    defaults = {name: field.default for name, (_, field) in described(SolveOptions).items()}
    said = (name for name, value in options.items() if value not in (None, (), []))
    return {name: values[name] for name in said if values[name] != defaults[name]}


def _table(path: Path, reading: ReadOptions, given: Mapping[str, Any]) -> Table:
    """A second table that is a file is offered under its name in the page's menus."""
    options: Any = dict(reading)
    for name in SECOND_TABLES:
        value = options.get(name)
        is_typed = name == "demand" and isinstance(value, str) and is_typed_out(value)
        if isinstance(value, str | os.PathLike) and not is_typed and os.path.lexists(value):
            options[name] = Path(value).absolute()
    files = {value.name: value for value in options.values() if isinstance(value, Path)}
    return Table(path, options, given, files)


def _open_file(session: Session, table: Table) -> None:
    """What the page can mend is shown there. A wrong flag or a missing file is an error."""
    try:
        session.open(table.path.name, table.opened(), table)
    except MissingLimit:
        session.table = table
    except InputError:
        if not (isinstance(table.reading, InputError) and table.sheets):
            raise
        session.table = table
