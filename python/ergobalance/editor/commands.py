"""What the page can tell the session to do. A command may return sentences to show."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ergobalance.base.errors import InputError, listing
from ergobalance.editor.arguments import called
from ergobalance.editor.edits import EDITS
from ergobalance.editor.edits.edit import Edit
from ergobalance.editor.edits.remedies import take_remedy
from ergobalance.editor.examples import EXAMPLES, example_table
from ergobalance.editor.floor import Floor
from ergobalance.editor.journal import Unsaved, unsaved_work
from ergobalance.editor.searches import OPTIMISE, Searches
from ergobalance.editor.session import Session
from ergobalance.editor.settings import LAYOUTS, value_from
from ergobalance.editor.table import Table
from ergobalance.editor.work import Work

_READ_BACK = (".xlsx", ".json")
_OPENING_LIMITS = ("cycle_time", "today_cycle", "stations", "window")


def run_command(session: Session, name: str, arguments: Mapping[str, Any]) -> list[str]:
    """Carries out a command, or raises `InputError` and changes nothing."""
    if name != "stop" and session.has_line and session.searches.is_running:
        raise InputError("A search is running. Press Stop first.")
    if name in EDITS:
        session.work.apply(called(partial(EDITS[name], session.work.scenario), arguments))
    elif name in _OF_THE_WORK:
        called(partial(_OF_THE_WORK[name], session.work), arguments)
    elif name in _OF_THE_SEARCHES:
        called(partial(_OF_THE_SEARCHES[name], session.searches), arguments)
    elif name in _OF_THE_TABLE:
        session.table = called(partial(_OF_THE_TABLE[name], table_of(session)), arguments)
    elif name in _OF_THE_SESSION:
        return called(partial(_OF_THE_SESSION[name], session), arguments) or []
    else:
        raise InputError(f"There is no command {name}.")
    return []


def table_of(session: Session) -> Table:
    """Returns the table that is being read."""
    if session.table is None:
        raise InputError("No table is open.")
    return session.table


def take_upload(session: Session, path: Path, is_further: bool) -> None:
    """Makes an uploaded file the table, or adds it to the table."""
    session.table = (
        table_of(session).with_file(path) if is_further else Table(path, limits=session.search)
    )


def open_example(session: Session, name: str) -> None:
    """Opens one of the examples."""
    if name not in EXAMPLES:
        raise InputError(f"There is no example {name}.")
    table = example_table(name)
    table = replace(table, limits={**session.search, **table.limits})
    session.open(name, table.opened(), table)


def open_table(session: Session, limits: dict[str, str], layout: str) -> None:
    """Opens the line of the table, under the limits that were typed beside it."""
    if layout not in LAYOUTS or not set(limits).issubset(_OPENING_LIMITS):
        raise InputError(f"Give a layout, and of the limits only {listing(_OPENING_LIMITS)}.")
    table = table_of(session)
    given = {**table.limits, **{name: value_from(name, text) for name, text in limits.items()}}
    given = {name: value for name, value in given.items() if value is not None}
    table = replace(table, limits=given | LAYOUTS[layout])
    session.open(table.path.name, table.opened(), table)


def recover(session: Session, key: str) -> None:
    """Takes up work that an editor has left unsaved."""
    left = _unsaved(key)
    problem, history = left.read()
    session.take_up(left.name, Floor(problem), history)
    session.work.saved = None
    session.work.write_down()
    if not session.work.journal_fault:
        left.discard()


def discard(session: Session, key: str) -> None:
    """Deletes work that an editor has left unsaved."""
    _unsaved(key).discard()


def _unsaved(key: str) -> Unsaved:
    for work in unsaved_work():
        if work.key == key:
            return work
    raise InputError("That work is gone, or another editor has it open.")


def use_remedy(session: Session, number: int) -> list[str]:
    """Makes the change of one of the last search's remedies, and searches again."""
    failure, work = session.searches.current_answer(OPTIMISE), session.work
    if not (failure and 0 <= number < len(failure.remedies)):
        raise InputError("That remedy was for another line. Press Optimise again.")
    pinned = work.scenario.draft.pinned_stations
    work.apply(take_remedy(work.scenario, failure, failure.remedies[number]))
    freed = [each for each in pinned if each not in work.scenario.draft.pinned_stations]
    session.searches.optimise()
    return [f"Station {work.scenario.whole.station_name(at)} is no longer pinned." for at in freed]


def use_order(session: Session) -> None:
    """Gives the draft the launch order that was found for it."""
    if not (plan := session.searches.current_answer("order")):
        raise InputError("That order was for another line. Find the order again.")
    draft = session.work.scenario.draft
    draft = replace(draft, line=replace(draft.line, sequence=plan.sequence))
    session.work.apply(Edit("Use the launch order", draft))
    session.searches.answers["order"] = session.searches.answers["order"]._replace(draft=draft)


def save(session: Session) -> list[str]:
    """Writes the files that the command was given."""
    if not session.saves_to_files:
        raise InputError("The command's files are not for this line. Download it instead.")
    result = session.work.scenario.for_saving()
    written, warnings, faults = session.outputs.write(result)
    sentences = [f"Wrote {listing(list(map(str, written)))}."] if written else []
    if faults:
        raise InputError(" ".join([*faults, *sentences]))
    if any(path.suffix.lower() in _READ_BACK for path in written):
        session.work.mark_saved()
    return [*sentences, *warnings]


def _by_name(*functions: Callable[..., Any]) -> dict[str, Callable[..., Any]]:
    return {function.__name__: function for function in functions}


_OF_THE_WORK = _by_name(
    Work.undo, Work.redo, Work.keep_scenario, Work.open_scenario, Work.delete_scenario
)
_OF_THE_SEARCHES = _by_name(Searches.optimise, Searches.study, Searches.stop)
_OF_THE_TABLE = _by_name(
    Table.with_option,
    Table.with_role,
    Table.with_row,
    Table.with_bands,
    Table.with_offer,
    Table.with_second_table,
)
_OF_THE_SESSION = _by_name(open_example, open_table, recover, discard, use_remedy, use_order, save)
