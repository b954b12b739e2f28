"""Collects the texts of the station sheets and the wall rota, and updates the catalogues."""

from collections.abc import Iterator
from pathlib import Path

import polib
from babel.messages.extract import extract_from_file
from ergobalance.ergonomics.indices import INDICES
from ergobalance.ergonomics.levels import Level
from ergobalance.report import indices, page
from ergobalance.report.language import LANGUAGES, files
from ergobalance.report.language.words import PLACEHOLDER
from ergobalance.report.page.sheet_risks import OWN_FACTORS

HEADER = """\
The texts of ergobalance's station sheets and wall rota.
Write each translation as its msgstr, and copy each {placeholder} as it is.
Below, set Language, Plural-Forms and X-Decimal-Mark (. or ,) for your language.
If a model makes the translation, set X-Unreviewed-Model-Translation to yes."""
METADATA = {
    "Project-Id-Version": "ergobalance",
    "Language": "",
    "MIME-Version": "1.0",
    "Content-Type": "text/plain; charset=UTF-8",
    "Content-Transfer-Encoding": "8bit",
    "Plural-Forms": "nplurals=2; plural=(n != 1);",
    "X-Decimal-Mark": ".",
    "X-Unreviewed-Model-Translation": "no",
}
TAG = "Translators:"
KEYWORDS = {"say": None, "counted": (1, 2)}


def texts() -> Iterator[tuple[tuple[str, ...], str]]:
    """Yields each text with any plural, and a hint for its translator."""
    folder = Path(page.__file__).parent
    sources = [("python", path) for path in sorted(folder.glob("*.py"))]
    sources += [("jinja2.ext:babel_extract", path) for path in sorted(folder.glob("*/*.html"))]
    for method, path in sources:
        for _, text, comments, _ in extract_from_file(method, path, KEYWORDS, [TAG]):
            hint = " ".join(comments).removeprefix(TAG).strip()
            yield (text,) if isinstance(text, str) else text, hint
    # These reach `say` as values.
    for level in Level:
        yield (level.size,), f"the risk at level {level}."
        if level > Level.L1:
            yield (level.action,), f"what to do about a station at level {level}."
    for index in INDICES.values():
        yield (indices.heading(index),), "a published measure of risk."
        yield from (((each,), f"a verdict of the {index.title}.") for each in index.verdicts)
    yield from (((factor,), "a kind of ergonomic risk.") for factor in OWN_FACTORS)


def template() -> polib.POFile:
    """Returns the catalogue without translations."""
    catalogue = polib.POFile()
    catalogue.header, catalogue.metadata = HEADER, METADATA
    for (text, *plural), hint in texts():
        if known := catalogue.find(text):
            known.comment = known.comment or hint
            continue
        flags = ["python-brace-format"] if PLACEHOLDER.search(text) else []
        entry = polib.POEntry(msgid=text, msgid_plural="".join(plural), comment=hint, flags=flags)
        catalogue.append(entry)
    return files.up_to_date(catalogue, catalogue)


def fresh() -> dict[Path, str]:
    """Returns what each file should hold."""
    empty = template()
    paths = [files.path_of(language) for language in LANGUAGES if language != "en"]
    return {files.TEMPLATE: str(empty)} | {
        path: str(files.up_to_date(files.parsed(path), empty)) for path in paths
    }


if __name__ == "__main__":
    for path, content in fresh().items():
        path.write_bytes(content.encode())
