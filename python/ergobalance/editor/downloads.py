"""The files that the page downloads."""

from functools import partial
from pathlib import Path
from typing import NamedTuple

from ergobalance.base.errors import InputError
from ergobalance.editor.commands import table_of
from ergobalance.editor.outputs import content_of
from ergobalance.editor.session import Session
from ergobalance.editor.studies import STUDIES
from ergobalance.report import files
from ergobalance.report.language import LANGUAGES


class Download(NamedTuple):
    """A file's name and its content."""

    name: str
    content: bytes


def download(session: Session, kind: str, subject: str = "line", language: str = "") -> Download:
    """Returns a `workbook`, a `report` or the `sheets` of the line or a study, or the `mapping`.

    Its name is never that of the input, which the browser might offer to overwrite.
    """
    if kind == "mapping":
        table = table_of(session)
        return Download(f"{table.path.stem}-mapping.toml", content_of(".toml", table.save_mapping))
    work = session.work
    if subject == "line":
        result, stem = work.scenario.for_saving(), f"{Path(work.name).stem}-edited"
    elif subject in STUDIES and (answer := session.searches.answers.get(subject)):
        result, stem = answer.result, f"{Path(work.name).stem}-{subject}"
    else:
        raise InputError(f"There is no {subject} to download.")
    if kind == "workbook":
        content = content_of(".xlsx", partial(files.save_report, result))
        if subject == "line":
            work.mark_saved()
        return Download(f"{stem}.xlsx", content)
    if kind == "report":
        return Download(f"{stem}.html", content_of(".html", partial(files.save_report, result)))
    if kind == "sheets":
        # Any other text would be taken for the path of a catalogue.
        words = files.words_in(language if language in LANGUAGES else session.outputs.language)
        write = partial(files.write_station_sheets, result, words=words)
        return Download(f"{stem}-sheets.html", content_of(".html", write))
    raise InputError(f"There is no download {kind}.")
