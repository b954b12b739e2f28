"""Workbooks that cannot be read as they are."""

import datetime
import zipfile

import pytest
import xlsxwriter
from ergobalance import InputError, read_problem
from support.written_files import write_xlsx


@pytest.mark.parametrize(
    ("cell", "cause"),
    [(datetime.date(2020, 4, 3), "into the date"), (1.2, "the list 1,2 into a number")],
)
def test_a_list_that_excel_converted_is_refused_with_its_cell(folder, cell, cause):
    rows = [["task", "time", "predecessors"], [1, 4], [2, 4], [3, 5, cell]]
    with pytest.raises(InputError, match=f"Sheet 'Line', row 4, cell C4.*{cause}.*as text"):
        read_problem(write_xlsx(folder / "line.xlsx", {"Line": rows}))


@pytest.mark.parametrize(("value", "cause"), [("#REF!", "#REF!"), ("", "#NOT-CALCULATED")])
def test_a_broken_formula_is_not_an_empty_cell(folder, value, cause):
    with xlsxwriter.Workbook(folder / "line.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, ["task", "time", "predecessors"])
        sheet.write_row(1, 0, [1, 4])
        sheet.write_formula(1, 2, "=Z9", None, value)
    with pytest.raises(InputError, match=cause):
        read_problem(folder / "line.xlsx")


def test_two_task_sheets_need_a_choice(folder):
    sheets = {name: [["task", "time"], [1, time]] for name, time in [("Old", 4), ("New line", 5)]}
    path = write_xlsx(folder / "line.xlsx", sheets)
    with pytest.raises(InputError, match=r'time 4.*--sheet Old\n.*time 5.*--sheet "New line"'):
        read_problem(path)
    assert read_problem(path, sheet="new line").tasks[0].time == 5


def test_oversized_workbooks_are_refused_and_the_process_lives(folder):
    with xlsxwriter.Workbook(folder / "far.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD1048576", 1)
    with pytest.raises(InputError, match="cannot be read as a workbook"):
        read_problem(folder / "far.xlsx")
    with zipfile.ZipFile(folder / "packed.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(50_000_001))
    with pytest.raises(InputError, match="unpacks to over"):
        read_problem(folder / "packed.xlsx")
