"""Workbooks: xlsx, xlsm, xls and ods."""

import io
import os
import pickle
import re
import subprocess
import sys
import zipfile
from pathlib import Path

from ergobalance.errors import InputError
from ergobalance.formats.sheet import MOST_BYTES, MOST_CELLS, ZIP, Cell, Sheet, tidy

_MOST_SECONDS = 60

# calamine gives an error cell, or a formula never calculated, as an empty one. A predecessor would
# then vanish unseen, so such cells are first turned into text.
_AS_TEXT = (
    (re.compile(rb'(<(?:\w+:)?c [^<>]*?\bt=")e"'), rb'\1str"'),
    (
        re.compile(
            rb'<c (?![^<>]*t="str")(r="\w+")[^<>]*><f(?:[^<>]*/>|[^<>]*>[^<]*</f>)'
            rb"(?:<v ?/>|<v></v>)?</c>"
        ),
        rb'<c \1 t="str"><v>#NOT-CALCULATED</v></c>',
    ),
    (re.compile(rb'office:string-value=""(?= calcext:value-type="error")'), b""),
)


def workbook_sheets(content: bytes, path: Path) -> list[Sheet]:
    """calamine aborts its whole process on some files, so it runs in one of its own."""
    if content.startswith(ZIP):
        content = _unpacked(content, path)
    try:
        reader = subprocess.run(
            [
                sys.executable,
                "-P",
                Path(__file__).with_name("workbook_process.py"),
                str(MOST_CELLS),
            ],
            input=content,
            capture_output=True,
            timeout=_MOST_SECONDS,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, filter(None, sys.path)))},
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise InputError(f"{path} cannot be read: {error}") from error
    if reader.returncode:
        told = reader.stdout.decode(errors="replace")[:300]
        cause = told or "it is damaged, or has cells far beyond its table"
        raise InputError(f"{path} cannot be read as a workbook: {cause}.")
    return [
        Sheet([list(map(_cell, row)) for row in rows], name=name, hidden=hidden)
        for name, hidden, rows in pickle.loads(reader.stdout)
    ]


def _cell(value: Cell) -> Cell:
    return tidy(str(value)) if isinstance(value, str | bool) else value


def _unpacked(content: bytes, path: Path) -> bytes:
    """The same archive, measured, stored uncompressed, and with its error cells as text."""
    stored = io.BytesIO()
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as packed, zipfile.ZipFile(stored, "w") as copy:
            # zipfile never unpacks more than an entry declares.
            if sum(entry.file_size for entry in packed.infolist()) > MOST_BYTES:
                raise InputError(f"{path} unpacks to over the limit of {MOST_BYTES // 10**6} MB.")
            for name, entry in {entry.filename: entry for entry in packed.infolist()}.items():
                with packed.open(entry) as file:
                    part = file.read(entry.file_size)
                for pattern, replacement in _AS_TEXT if name.endswith(".xml") else ():
                    part = pattern.sub(replacement, part)
                copy.writestr(name, part)
    except InputError:
        raise
    except Exception as error:  # Each decompressor has errors of its own.
        raise InputError(f"{path} cannot be read as a workbook: it is damaged ({error}).") from None
    return stored.getvalue()
