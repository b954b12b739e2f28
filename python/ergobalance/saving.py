"""Write a file whole or not at all."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from ergobalance.errors import InputError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a draft to write, and move it to `path` once it is complete."""
    try:
        with TemporaryDirectory(dir=path.parent, prefix=".ergobalance-") as folder:
            draft = Path(folder, f"draft{path.suffix.lower()}")
            yield draft
            draft.replace(path)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from error
