"""What the page can ask of the session without changing it."""

from collections.abc import Callable

from ergobalance.base.errors import InputError
from ergobalance.base.text import shown
from ergobalance.editor.commands import table_of
from ergobalance.editor.examples import EXAMPLES
from ergobalance.editor.journal import Unsaved, unsaved_work
from ergobalance.editor.searches import OPTIMISE
from ergobalance.editor.session import Session
from ergobalance.editor.views import moves
from ergobalance.editor.views.answers import job_view, outcome_view, study_view
from ergobalance.editor.views.blocks import Json
from ergobalance.editor.views.comparison import comparison_view
from ergobalance.editor.views.line import line_view
from ergobalance.editor.views.table import table_view
from ergobalance.editor.views.task import task_view
from ergobalance.formats.sheet import MOST_BYTES
from ergobalance.report.language import LANGUAGES

_SECONDS_BETWEEN_REPORTS = 0.1


def state(session: Session) -> Json:
    """Returns all that the page shows at once. The rest it asks for where it is wanted."""
    with session.lock:
        view: Json = {
            "revision": session.revision,
            "has_table": session.table is not None,
            "most_bytes": MOST_BYTES,
            "languages": LANGUAGES,
            "language": shown(session.outputs.language),
        }
        if not session.has_line:
            return view | {"line": None, "job": None, "outcome": None, "files": []}
        searches, outputs = session.searches, session.outputs
        found = searches.current_answer(OPTIMISE)
        return view | {
            "line": line_view(session.work),
            "job": searches.job and job_view(searches.job),
            "outcome": found and outcome_view(found),
            "files": [shown(path) for path in outputs.paths] if session.saves_to_files else [],
            "has_output": bool(outputs.reports),
        }


def news(session: Session, revision: int, waits: bool = False) -> Json:
    """Returns the state if it has changed since a revision, and else any search's progress."""
    with session.lock:
        if waits and revision == session.revision:
            session.lock.wait(_SECONDS_BETWEEN_REPORTS)
        if revision != session.revision:
            return {"state": state(session)}
        job = session.searches.job if session.has_line else None
        return {"job": job and job_view(job)}


def start_page(session: Session) -> Json:
    """Returns the examples and the unsaved work."""
    source = session.work.floor.problem.source if session.has_line else session.source
    return {
        "examples": [
            {"name": name, "title": each.title, "about": each.about}
            for name, each in EXAMPLES.items()
        ],
        "unsaved": [
            {
                "key": work.key,
                "name": shown(work.name),
                "changed": f"{work.changed:%Y-%m-%d %H:%M}",
                "steps": work.steps,
                "is_of_this_file": source is not None and work.source == source,
                "is_older_than_file": _is_older_than_its_file(work),
            }
            for work in unsaved_work()
        ],
    }


def _is_older_than_its_file(work: Unsaved) -> bool:
    source = work.source
    return bool(source and source.exists() and source.stat().st_mtime > work.changed.timestamp())


def table(session: Session) -> Json:
    """Returns the table as it is read."""
    return table_view(table_of(session))


def task(session: Session, task: str) -> Json:
    """Returns the details of a task."""
    return task_view(session.work.scenario, task)


def previews(session: Session, task: str, stations: list[int]) -> Json:
    """Returns what a task would do in some of these stations."""
    session.actions += 1
    return {"previews": moves.previews(session.work.scenario, task, stations)}


def suggestions(session: Session) -> Json:
    """Returns the best single moves. It gives way as soon as the user does anything."""
    actions = session.actions
    return moves.suggestions(session.work.scenario, lambda: session.actions != actions)


def comparison(session: Session, first: str, second: str) -> Json:
    """Returns two scenarios side by side."""
    return comparison_view(session.work, first, second)


def answer(session: Session, kind: str, with_personal: bool = False) -> Json:
    """Returns the last answer of a study, if there is one."""
    if kind == OPTIMISE:
        raise InputError("The answer of Optimise is the line itself.")
    if not (found := session.searches.answers.get(kind)):
        return {"blocks": [], "has_report": False, "has_personal": False, "is_current": False}
    is_current = found.draft == session.work.scenario.draft
    return study_view(found.result, with_personal) | {"is_current": is_current}


def personal_reasons(session: Session) -> Json:
    """Returns the broken rules and the remedies that tell what particular people can do."""
    found = session.searches.current_answer(OPTIMISE)
    return {
        "broken": list(map(shown, session.work.scenario.result.broken_rules)),
        "outcome": found and outcome_view(found, with_personal=True),
    }


QUERIES: dict[str, Callable[..., Json]] = {
    query.__name__: query
    for query in (
        news,
        start_page,
        table,
        task,
        previews,
        suggestions,
        comparison,
        answer,
        personal_reasons,
    )
}
