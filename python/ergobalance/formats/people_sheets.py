"""The sheets of a workbook that hold people. Only those that ergobalance wrote need no flag."""

from collections.abc import Iterator, Sequence
from typing import Any, cast

from ergobalance.base.errors import quoted
from ergobalance.base.finding import Finding
from ergobalance.formats import saved_workbook
from ergobalance.formats.options import SECOND_TABLES, ReadOptions, flag_of
from ergobalance.formats.sheet import Sheet, sheet_named
from ergobalance.formats.table.vocabulary import key_of
from ergobalance.model.limits import PEOPLE

SHEETS = {"people": "People", "person_times": "Person times"}
"""Each option with its sheet in a saved workbook."""
GUIDE = "Guide"
TEMPLATE_NOTE = "ergobalance reads the sheet People of this workbook, once it has a row."
"""By this, a template is told from a workbook whose People an earlier release ignored."""
_OPTION_OF_SHEET = {"persontimes": "person_times"} | dict.fromkeys(
    ("people", "persons", "skills", "skillsmatrix", "skillmatrix"), "people"
)


def own_sheets(sheets: Sequence[Sheet]) -> ReadOptions:
    """Returns the options that name the filled sheets of a saved workbook or a template."""
    named = ((option, sheet_named(sheets, name)) for option, name in SHEETS.items())
    found: dict[str, Any] = {option: it.name for option, it in named if it and _is_filled(it)}
    if not found:
        return {}
    guide = sheet_named(sheets, GUIDE)
    is_template = guide and any(TEMPLATE_NOTE in row for row in guide.rows)
    is_saved = saved_workbook.without_report(sheets)[1].get("version", 0) >= PEOPLE.release
    return cast(ReadOptions, found) if is_template or is_saved else {}


def unread_sheets(
    sheets: Sequence[Sheet], options: ReadOptions, task_sheet: str | None
) -> Iterator[Finding]:
    """Yields a warning for each sheet that seems to hold people, where none were asked for."""
    used = [name for name in map(options.get, SECOND_TABLES) if isinstance(name, str)]
    for sheet in sheets:
        option = _OPTION_OF_SHEET.get(key_of(sheet.name or ""))
        is_unread = option and options.get(option) is None and sheet.name not in (task_sheet, *used)
        if option and is_unread and _is_filled(sheet):
            yield Finding(
                "sheet_needs_flag",
                "The sheet {sheet!r} is not used, so the line may break what it says. To use it, "
                "type {flag} {name}",
                sheet=sheet.name,
                flag=flag_of(option),
                name=quoted(sheet.name or ""),
            )


def _is_filled(sheet: Sheet) -> bool:
    return sum(row.count("") < len(row) for row in sheet.rows) > 1
