"""Write a file whole or not at all."""

import csv
import os
import shutil
import signal
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ergobalance.base.errors import InputError

_ENDING_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
_drafts: set[Path] = set()


@contextmanager
def writing(path: Path | str) -> Iterator[None]:
    """Turn the system's refusal to write `path` into an input error."""
    try:
        yield
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror or error}.") from error


def protect(output: Path, inputs: Iterable[Path | str | None]) -> None:
    """Refuse an output that is one of the inputs, under whatever name."""
    for given in filter(None, inputs):
        with suppress(OSError):
            if output.samefile(given):
                raise InputError(f"{output} is an input, and is never overwritten.")


def require_writable(path: Path) -> None:
    """Find out before a long run, not after it."""
    with writing(path), _draft(path):
        if path.exists():
            # On Windows this fails for a file that Excel has open.
            path.open("r+b").close()


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a draft to write, and move it to `path` once it is complete."""
    with writing(path), _draft(path) as draft:
        target = path.resolve()
        yield draft
        with draft.open("r+b") as file:
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)


@contextmanager
def _draft(path: Path) -> Iterator[Path]:
    """An empty file beside `path`, with the same ending.

    Not from `tempfile`: on Windows it retries for hours in a folder that cannot be written, and a
    file from one of its folders stays private after it is moved.
    """
    _require_regular(path)
    draft = path.resolve().parent / f".ergobalance-{os.urandom(8).hex()}{path.suffix.lower()}"
    with _removing_drafts_if_ended():
        _drafts.add(draft)
        try:
            # The old file may be private.
            draft.touch(0o600 if path.exists() else 0o666, exist_ok=False)
            yield draft
        finally:
            _remove(draft)


def _require_regular(path: Path) -> None:
    """The draft would take the place of a device or a pipe, and not be written into it."""
    if path.is_symlink():
        with suppress(FileNotFoundError):
            path.stat()  # This fails for a link that leads back to itself.
    if path.exists() and not path.is_file():
        kind = "a folder" if path.is_dir() else "not a regular file"
        raise InputError(f"{path} cannot be written: it is {kind}. Give the name of a file.")


def _remove(draft: Path) -> None:
    with suppress(OSError):
        draft.unlink()
    _drafts.discard(draft)


@contextmanager
def _removing_drafts_if_ended() -> Iterator[None]:
    """These signals skip all clean-up. A program that handles them itself is left alone."""

    def end(number: int, _: object) -> None:
        for draft in list(_drafts):
            _remove(draft)
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    is_main = threading.current_thread() is threading.main_thread()
    free = [
        each for each in _ENDING_SIGNALS if is_main and signal.getsignal(each) is signal.SIG_DFL
    ]
    for each in free:
        signal.signal(each, end)
    try:
        yield
    finally:
        for each in free:
            signal.signal(each, signal.SIG_DFL)


def write_csv(path: Path, rows: Iterable[Iterable[object]]) -> None:
    """For Excel, which needs the byte order mark, and takes a bare =1+1 for a formula."""

    def guarded(cell: object) -> object:
        is_formula = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
        return f"'{cell}" if is_formula else cell

    rows = [list(map(guarded, row)) for row in rows]
    # Without need the mark is left out, since other programs take it for part of the first header.
    encoding = "utf-8" if all(str(cell).isascii() for row in rows for cell in row) else "utf-8-sig"
    with path.open("w", newline="", encoding=encoding, errors="backslashreplace") as file:
        csv.writer(file).writerows(rows)
