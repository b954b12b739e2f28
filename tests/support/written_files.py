"""Small benchmark files, and writers of workbooks."""

import pandas as pd
import xlsxwriter
import xlwt

IN2 = "3\n4\n5\n6\n1,2\n1,3\n-1,-1\nSomeone (1970, p. 4)\n"
ALB = (
    "<number of tasks>\n2\n<cycle time>\n9\n<task times>\n1 4\n2 5\n"
    "<precedence relations>\n1,2\n<end>"
)
DAT = (
    "@noTasks\n2\n@cycleTime\n9\n@noScenarios\n2\n@data\n4\t4.5\t1\n5\t5.5\t2\n"
    "@precs\n1 -> 2\n-1 -> -1"
)


def write_xlsx(path, sheets):
    with xlsxwriter.Workbook(path, {"default_date_format": "d-mmm"}) as workbook:
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    return path


def write_xls(path, sheets):
    workbook = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = workbook.add_sheet(name)
        for index, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(index, column, cell)
    workbook.save(path)


def write_ods(path, sheets):
    (rows,) = sheets.values()
    pd.DataFrame([row + [None] * (5 - len(row)) for row in rows]).to_excel(
        path, header=False, index=False, engine="odf"
    )
