"""A mapping: the reading options of a plant's table, kept in a TOML file."""

import json
import os
from collections.abc import Collection, Iterator, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any, cast

from ergobalance.base.errors import InputError, listing, refuse
from ergobalance.base.exact import plain
from ergobalance.base.saving import replacing
from ergobalance.ergonomics.bands import Bands
from ergobalance.ergonomics.scores import SCORES
from ergobalance.formats.loading import read_toml
from ergobalance.formats.options import SECOND_TABLES, ReadOptions, combined, option_faults
from ergobalance.formats.table.headers import meaning_of

MAPPING_FORMAT_VERSION = 1
_TEXT, _NUMBER_OR_TEXT = (str,), (str, int, float)
_TYPES: dict[str, tuple[type, ...]] = {
    "sheet": _TEXT,
    "header_row": (int,),
    "rows": _TEXT,
    "transpose": (bool,),
    "precedence": _TEXT,
    "station_table": _TEXT,
    "people": _TEXT,
    "person_times": _TEXT,
    "demand": (*_NUMBER_OR_TEXT, dict),
    "plan": (str, int),
    "working_time": _NUMBER_OR_TEXT,
    "encoding": _TEXT,
    "separator": _TEXT,
    "decimal": _TEXT,
    "columns": (dict,),
    "bands": (dict,),
}
_TYPE_NAMES = {str: "text in quotes", int: "a whole number", bool: "true or false", dict: "a table"}
_HEADING = """\
# How ergobalance reads one kind of table. Give it to any command as --mapping FILE.
# A flag wins over a line here, and paths start from this file's folder.
# Limits such as --cycle are not reading options, so give them as flags."""


def with_mapping(options: ReadOptions) -> ReadOptions:
    """Returns the options that were given, and for the rest those of their mapping file."""
    given: Any = {name: value for name, value in options.items() if value is not None}
    if (path := given.pop("mapping", None)) is None:
        return cast(ReadOptions, given)
    saved = read_mapping(Path(path))
    if "demand" in given:
        saved.pop("plan", None)
    chosen = given.get("columns") or {}
    saved["columns"] = {
        role: header
        for role, header in (saved.get("columns") or {}).items()
        # A column that is given a new role gives up the one that it had.
        if not (header and header in chosen.values())
        if not any(_are_rivals(role, other) for other in chosen)
    }
    return combined(saved, given)


def _are_rivals(*roles: str) -> bool:
    """Returns whether two roles compete, as `time` does with `time_s` or one product's time."""
    one, other = (meaning_of(role.strip()) for role in roles)
    if not (one and other):
        return False
    is_time = one.role == other.role == "time"
    return one.label == other.label or (is_time and "time" in (one.label, other.label))


def input_files(options: ReadOptions) -> Iterator[Path]:
    """Yields the paths of the second tables that the options may name."""
    for name in SECOND_TABLES:
        if isinstance(value := options.get(name), str | os.PathLike):
            yield Path(value)


def read_mapping(path: Path) -> ReadOptions:
    """Returns the reading options in a mapping file, with paths that start from its folder."""
    document = {key.lower().replace("-", "_"): value for key, value in read_toml(path).items()}
    version = document.pop("format_version", MAPPING_FORMAT_VERSION)
    if type(version) is not int or version < 1:
        raise InputError(
            f"{path}: format_version takes a whole number, such as 1, not {version!r}."
        )
    if version > MAPPING_FORMAT_VERSION:
        raise InputError(
            f"{path} has format_version {version!r}, and this release reads up to "
            f"{MAPPING_FORMAT_VERSION}. A later release of ergobalance may read it."
        )
    try:
        refuse(_faults(document))
        if "bands" in document:
            document["bands"] = Bands(
                **{name: tuple(tops) for name, tops in document["bands"].items()}
            )
        refuse(option_faults(cast(ReadOptions, document)))
    except InputError as error:
        raise InputError(*(f"{path}: {fault}" for fault in error.faults)) from None
    for name in SECOND_TABLES:
        if isinstance(value := document.get(name), str) and _is_file(path.parent / value):
            document[name] = path.parent / value
    return cast(ReadOptions, document)


def _faults(document: Mapping[str, Any]) -> Iterator[str]:
    for key, value in document.items():
        if key not in _TYPES:
            yield (
                f"{key} is not a reading option. They are {listing(list(_TYPES), 30)}. Give a "
                "limit as a flag, and put a column's role under [columns]."
            )
        elif type(value) not in _TYPES[key]:
            yield f"{key} takes {_TYPE_NAMES[_TYPES[key][0]]}, not {value!r}."
        elif key == "columns":
            for role, header in value.items():
                if role in _TYPES:
                    yield f"{role} stands under [columns]. Move it above that line."
                elif not isinstance(header, str):
                    yield f"the header for {role} must be text in quotes, not {header!r}."
        elif key == "bands":
            for method, tops in value.items():
                if method not in SCORES or not isinstance(tops, list):
                    yield f"bands takes {', '.join(SCORES)}, each as in rula = [2, 4, 6]."


def write_mapping(options: ReadOptions, sheets: Collection[str | None], path: Path) -> None:
    """Saves the reading options as TOML. A second table may go by one of the names in `sheets`."""
    if path.suffix.lower() != ".toml":
        raise InputError(f"A mapping's name must end in .toml, unlike {path}.")
    values: dict[str, Any] = {name: options.get(name) for name in _TYPES}
    values["bands"] = _own_bands(values["bands"] or Bands())
    for name in SECOND_TABLES:
        value = values[name]
        if isinstance(value, str | os.PathLike) and value not in sheets and _is_file(value):
            values[name] = _seen_from(path.parent, Path(value))
        elif name != "demand" and not isinstance(value, str | None):
            raise InputError(f"A mapping cannot hold records. Give {name} as a file or a sheet.")
    tables = {name: value for name, value in values.items() if isinstance(value, Mapping)}
    lines = [_HEADING, f"format_version = {MAPPING_FORMAT_VERSION}"]
    for name, value in values.items():
        if value is not None and name not in tables:
            lines.append(f"{name} = {_toml(bool(value) if name == 'transpose' else value)}")
    for name, table in tables.items():
        if table:
            lines += ["", f"[{name}]"]
            lines += (f"{_toml_key(str(key))} = {_toml(value)}" for key, value in table.items())
    with replacing(path) as draft:
        draft.write_text("\n".join(lines) + "\n", encoding="utf-8", errors="replace")


def _is_file(path: str | os.PathLike[str]) -> bool:
    # Unlike `Path.is_file`, it takes any text, such as a long demand.
    return os.path.isfile(path)  # noqa: PTH113


def _own_bands(bands: Bands) -> dict[str, Any]:
    """Returns the bands that differ from the defaults, by method."""
    return {name: tops for name, tops in asdict(bands).items() if (*tops,) != SCORES[name].bands}


def _seen_from(folder: Path, file: Path) -> str:
    try:
        return Path(os.path.relpath(file.resolve(), folder.resolve())).as_posix()
    except ValueError:  # On Windows, it is on another drive.
        return file.resolve().as_posix()


def _toml(value: Any) -> str:
    """Returns a value as TOML, which spells it as JSON does, but for one control character."""
    if isinstance(value, list | tuple):
        value = list(map(plain, value))
    elif not isinstance(value, str | bool):
        value = f"{value.total_seconds()}s" if hasattr(value, "total_seconds") else plain(value)
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _toml_key(key: str) -> str:
    return key if key.isascii() and key.isidentifier() else _toml(key)
