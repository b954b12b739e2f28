"""What a spreadsheet shows beside its values, in every format.

LibreOffice saved the files in `workbooks/`.
"""

import contextlib
import random
import re
import struct
import zipfile
from datetime import date, time, timedelta
from email.message import EmailMessage

import openpyxl
import pytest
import xlsxwriter
import xlwt
from ergobalance import InputError, read_problem
from ergobalance.formats.sheet import NOT_CALCULATED
from ergobalance.formats.workbook import workbook_sheets
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from support.paths import TABLES

SAVED = TABLES / "workbooks"
LONG = timedelta(hours=30, seconds=1.25)
OFFICE = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text", "style")
)
XML_2003 = """<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
 xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Styles><Style ss:ID="gone"><Font ss:StrikeThrough="1"/></Style>
<Style ss:ID="child" ss:Parent="gone"/>
<Style ss:ID="long"><NumberFormat ss:Format="[h]:mm:ss"/></Style></Styles>
<Worksheet ss:Name="Line"><Table><Column ss:Index="2" ss:Span="1" ss:Hidden="1"/>
<Row><Cell ss:MergeAcross="1" ss:MergeDown="1"><Data ss:Type="String">007</Data></Cell>
<Cell><Data ss:Type="Error">#REF!</Data><Comment><Data>note</Data></Comment></Cell></Row>
<Row ss:Index="3" ss:Hidden="1" ss:StyleID="child"><Cell><Data ss:Type="Number">5</Data></Cell>
<Cell ss:Index="3" ss:Formula="=RC[-2]"/></Row>
<Row><Cell ss:StyleID="long"><Data ss:Type="DateTime">1900-01-01T06:00:01.250</Data></Cell>
<Cell><Data ss:Type="DateTime">2020-04-03T00:00:00.000</Data></Cell>
<Cell><ss:Data ss:Type="String" xmlns="http://www.w3.org/TR/REC-html40"><S>40</S> 29</ss:Data>
</Cell></Row></Table></Worksheet></Workbook>"""


@pytest.fixture
def path(tmp_path):
    """The name says nothing about the content."""
    return tmp_path / "line.xls"


def sheets(path, content=None):
    if content is not None:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return workbook_sheets(path.read_bytes(), path, None, [])


def marks(sheet):
    return list(sheet.merged), set(sheet.hidden_rows), set(sheet.hidden_columns), sheet.struck


def pack(path, parts):
    with zipfile.ZipFile(path, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return path


def unpack(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_a_saved_and_protected_sheet(suffix):
    line, old = sheets(SAVED / f"marks.{suffix}")
    assert marks(line) == ([(1, 2, 2, 3)], {4}, {4}, {(2, 1): "29", (3, 0): "", (3, 1): ""})
    assert (line.rows[0][1], line.rows[2][1], line.rows[5][:2]) == (
        "Time",
        "40 29",
        ["two\nlines", LONG],
    )
    assert line.rows[6][:4] == ["#DIV/0!", 0, "#N/A", ""]
    assert (line.hidden, old.hidden, old.name) == (False, True, "Old")


def test_a_saved_web_page():
    (sheet,) = sheets(SAVED / "marks.html")
    assert marks(sheet) == ([(1, 2, 2, 3)], set(), set(), {(3, 0): "", (3, 1): ""})
    assert (sheet.rows[0][1], sheet.rows[1][:2]) == ("Time", ["Süd", 1.2345])
    assert sheet.rows[4][:4] == ["two\nlines", LONG, time(0, 0, 42, 500_000), date(2020, 4, 3)]
    assert sheet.rows[5][:3] == ["#DIV/0!", 0, "#N/A"]


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_formulas_that_gave_zero_and_nothing_were_calculated(suffix):
    assert sheets(SAVED / f"zero.{suffix}")[0].rows[0][:3] == [1, 0, ""]


@pytest.mark.parametrize("mode", ["auto", "manual"])
@pytest.mark.parametrize(("elsewhere", "expected"), [(0, NOT_CALCULATED), (7, 0)])
def test_zero_is_a_placeholder_unless_another_formula_has_a_result(path, mode, elsewhere, expected):
    with xlsxwriter.Workbook(path) as workbook:
        workbook.set_calc_mode(mode)
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, [0, "=A1"])
        sheet.write_array_formula("C1:D1", "{=A1:B1}")
        workbook.add_worksheet().write_formula(0, 0, "=7", None, elsewhere)
    assert sheets(path)[0].rows == [[0, expected, expected, expected]]


@pytest.mark.parametrize("prefixed", [False, True])
def test_xlsx_with_styles_of_rows_and_columns(path, prefixed):
    workbook = openpyxl.Workbook()
    sheet, gone = workbook.active, InlineFont(strike=True)
    sheet.append([CellRichText("1", TextBlock(gone, ", 2, "), "3"), "#REF!", 1])
    sheet.append([4, 5])
    sheet.append([CellRichText("6", TextBlock(InlineFont(strike=False), "7")), 8, None, "=A1"])
    sheet["A3"].font = sheet.row_dimensions[2].font = Font(strike=True)
    sheet.column_dimensions["C"].font = Font(strike=True)
    sheet["B2"].font = Font(bold=True)
    sheet.row_dimensions[3].height = 99
    sheet.column_dimensions.group("B", "B", hidden=True)
    workbook.save(path)
    parts, name = unpack(path), "xl/worksheets/sheet1.xml"
    xml = parts[name].replace(b'ht="99"', b'ht="0"')  # openpyxl does not write a zero.
    if prefixed:
        xml = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=")
    (read,) = sheets(pack(path, parts | {name: xml}))
    assert marks(read) == ([], {2}, {1}, {(0, 0): "1 3", (0, 2): "", (1, 0): "", (2, 0): "7"})
    assert (read.rows[0][:2], read.rows[2][3]) == (["1, 2, 3", "#REF!"], NOT_CALCULATED)


def test_marks_end_where_the_cells_end(path):
    with xlsxwriter.Workbook(path) as workbook:
        sheet = workbook.add_worksheet()
        sheet.merge_range("A1:Z1", "Title", workbook.add_format())
        sheet.write_row(1, 0, [1, 2, 3])
        sheet.set_column("C:XFD", options={"hidden": True})
        for row in (1, 9):
            sheet.set_row(row, options={"hidden": True})
    assert marks(sheets(path)[0]) == ([(0, 0, 0, 2)], {1}, {2}, {})


def test_xls_from_a_library(path):
    workbook = xlwt.Workbook()
    workbook.add_sheet("First").write(0, 0, 1)
    sheet = workbook.add_sheet("Second")
    sheet.write_rich_text(0, 0, ["🔧 ", ("old", xlwt.easyfont("struck_out on")), "new"])
    sheet.row(0).set_cell_error(1, "#REF!")
    sheet.write(0, 2, xlwt.Formula("A1"))
    workbook.save(path)
    first, second = sheets(path)
    assert (first.rows, second.rows) == ([[1]], [["🔧 oldnew", "#REF!", NOT_CALCULATED]])
    assert second.struck == {(0, 0): "🔧 new"}


def test_xlsb(path):
    def records(*pairs):
        kinds = (bytes([k]) if k < 128 else bytes([k & 127 | 128, k >> 7]) for k, _ in pairs)
        return b"".join(k + bytes([len(d)]) + d for k, (_, d) in zip(kinds, pairs, strict=True))

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    def numbers(*values):
        return struct.pack(f"<{len(values)}I", *values)

    def row(at, flags):
        return 0, struct.pack("<IIHxBxI", at, 0, 300, flags, 0)

    fonts = [(43, struct.pack("<HH17x", 220, flags) + text("Arial")) for flags in (0, 8)]
    styles = [(47, struct.pack("<HHH10x", 0, *each)) for each in ((0, 0), (164, 1))]
    minutes = 44, struct.pack("<H", 164) + text('0 "min"')
    rich = b"\1" + text("4029") + numbers(2) + struct.pack("<4H", 0, 1, 2, 0)
    link = '<Relationship Id="a" Type="{}/worksheet" Target="worksheets/sheet1.bin"/>'.format(
        "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    )
    book = '<Relationship Id="a" Type="{}/officeDocument" Target="xl/workbook.bin"/>'.format(
        "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    )
    parts = {
        "_rels/.rels": f"<Relationships>{book}</Relationships>",
        "xl/_rels/workbook.bin.rels": f"<Relationships>{link}</Relationships>",
        "xl/workbook.bin": records(
            (156, numbers(0, 1) + text("a") + text("Line")), (144, b""), (132, b"")
        ),
        "xl/styles.bin": records(minutes, *fonts, (617, numbers(2)), *styles, (618, b"")),
        "xl/sharedStrings.bin": records((159, numbers(1, 1)), (19, rich), (160, b"")),
        "xl/worksheets/sheet1.bin": records(
            (148, numbers(0, 1, 0, 1)),
            (60, numbers(1, 1, 2000, 0) + b"\1\0"),
            (145, b""),
            row(0, 0),
            (7, numbers(0, 0, 0)),
            (3, numbers(1, 0) + b"\x17"),
            row(1, 0x10),
            (5, numbers(0, 1) + struct.pack("<d", 5)),
            (146, b""),
            (177, numbers(1)),
            (176, numbers(1, 1, 0, 1)),
            (178, b""),
            (130, b""),
        ),
    }
    (sheet,) = sheets(pack(path, parts))
    assert sheet.rows == [["4029", "#REF!"], [5, ""]]
    assert marks(sheet) == ([(1, 0, 1, 1)], {1}, {1}, {(0, 0): "29", (1, 0): ""})
    assert sheet.shown_units == {(1, 0): "min"}


def open_document(rows, root="document"):
    return f"""<?xml version="1.0"?><office:{root} {OFFICE}><office:automatic-styles>
    <style:style style:name="gone" style:family="table-cell">
    <style:text-properties style:text-line-through-style="solid"/></style:style>
    <style:style style:name="child" style:family="table-cell" style:parent-style-name="gone"/>
    </office:automatic-styles><office:body><office:spreadsheet><table:table table:name="Line">
    {rows}</table:table></office:spreadsheet></office:body></office:{root}>"""


@pytest.mark.parametrize("packed", [False, True])
def test_ods_with_repeats_and_inherited_styles(path, packed):
    rows = """<table:table-column table:number-columns-repeated="2"/>
    <table:table-column table:default-cell-style-name="child"/>
    <table:table-row-group>
    <table:table-row table:visibility="filter" table:number-rows-repeated="2">
    <table:table-cell office:value-type="time" office:time-value="P1DT6H0M1.25S"/>
    <table:table-cell office:value-type="float" office:value="4" table:number-columns-repeated="2"/>
    <table:table-cell table:formula="of:=[.B1]" office:value-type="float"/>
    </table:table-row></table:table-row-group>
    <table:table-row table:number-rows-repeated="1048574" table:visibility="collapse">
    <table:table-cell table:number-columns-repeated="16384"/></table:table-row>"""
    path.write_text(open_document(rows))
    if packed:
        pack(path, {"content.xml": open_document(rows, "document-content")})
    (sheet,) = sheets(path)
    assert sheet.rows == [[LONG, 4, 4, NOT_CALCULATED]] * 2
    assert marks(sheet) == ([], {0, 1}, set(), {(0, 2): "", (1, 2): ""})


@pytest.mark.parametrize(
    ("row", "cell", "value", "hidden"),
    [
        ("", 'office:value-type="time" office:time-value="PT30H00M01.25S"', LONG, set()),
        ("", 'table:formula="of:=1"', NOT_CALCULATED, set()),
        ('table:visibility="filter"', 'office:value-type="float" office:value="1"', 1, {0}),
    ],
)
def test_one_mark_in_an_otherwise_plain_ods(path, row, cell, value, hidden):
    rows = f"<table:table-row {row}><table:table-cell {cell}/></table:table-row>"
    content = open_document(rows, "document-content").replace('"solid"', '"none"')
    (sheet,) = sheets(pack(path, unpack(SAVED / "zero.ods") | {"content.xml": content}))
    assert (sheet.rows, sheet.hidden_rows) == ([[value]], hidden)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_xml_2003(path, encoding):
    (sheet,) = sheets(path, XML_2003.encode(encoding))
    assert sheet.rows == [
        ["007", "", "#REF!"],
        ["", "", ""],
        [5, "", NOT_CALCULATED],
        [LONG, date(2020, 4, 3), "40 29"],
    ]
    assert marks(sheet) == ([(0, 0, 1, 1)], {2}, {1, 2}, {(2, 0): "", (2, 2): "", (3, 2): "29"})


def test_html_marks_without_end_tags(path):
    (sheet,) = sheets(
        path,
        """<style><!-- .gone, tr.done > td {text-decoration: line-through}
        @media print { td {display: none} tr {display: none} } .off {display:none} --></style>
        <TABLE><col span=2><col class=off>
        <tr><td rowspan=2>a<td colspan=2><del>40</del> 29
        <tr class=done><td>b<td>c
        <tr style="display: none"><td class=gone>d<td><b>e<td><strike>f</strike>
        <tr><td colspan=2 style="mso-ignore:colspan">g<td>h</table>""",
    )
    assert sheet.rows == [["a", "40 29", ""], ["", "b", "c"], ["d", "e", "f"], ["g", "", "h"]]
    struck = {(0, 1): "29", (1, 1): "", (1, 2): "", (2, 0): "", (2, 2): ""}
    assert marks(sheet) == ([(0, 0, 1, 0), (0, 1, 0, 2)], {2}, {2}, struck)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("<td>007", "007"),
        ("<td> 1<br>\n 2&nbsp;&amp; <b> 3</b>", "1\n2 & 3"),
        ("<td><p>1</p><p>2</p>", "1\n2"),
        ("<td>12<sup>1</sup>", "12¹"),
        ("<td><table><tr><td>inner</table>", "inner"),
        ("<td x:num>12", 12),
        ('<td x:num="1234.56">1,235', 1234.56),
        (r"""<td x:num="2.5" style='mso-number-format:"0\.0\\ \0022days\0022"'>2.5 days""", 2.5),
        ('<td x:num="1.2500144675925926">30:00:01', LONG),
        ("""<td x:num="43924" style='mso-number-format:"Short Date"'>3/4/20""", date(2020, 4, 3)),
        ('<td x:fmla="=A1">', NOT_CALCULATED),
    ],
)
def test_html_values(path, cell, value):
    assert [sheet.rows for sheet in sheets(path, f"<table><tr>{cell}</table>")] == [[[value]]]


def test_each_html_table_is_a_sheet(path):
    tasks = "<table><caption>Tasks</caption><tr><th>task<th>time<tr><td>A<td>4</table>"
    page = f"Report<br><table><tr><td>Plant 2<tr><td>{tasks}</table>"
    assert [sheet.name for sheet in sheets(path, page)] == ["Table 1", "Tasks"]
    assert [task.time for task in read_problem(path).tasks] == [4]


@pytest.mark.parametrize(
    ("declared", "used", "word"),
    [("Shift_JIS", "cp932", "作業①"), ("windows-1251", "cp1251", "Шаг"), ("utf-16", "utf-8", "ü")],
)
def test_a_declared_character_set(path, declared, used, word):
    page = f'<meta content="text/html; charset={declared}"><table><tr><td>{word}</table>'
    assert sheets(path, page.encode(used))[0].rows == [[word]]


def test_a_web_page_in_one_file(path):
    message = EmailMessage()
    frame = "<x:ExcelWorksheet><x:Name>Line</x:Name></x:ExcelWorksheet><frameset></frameset>"
    message.add_related(frame, subtype="html")
    message.add_related(".gone {text-decoration: line-through}", subtype="css")
    message.add_related("<table><td class=gone>Шаг", subtype="html", charset="cp1251", cte="base64")
    (sheet,) = sheets(path, message.as_bytes())
    assert (sheet.name, sheet.rows, sheet.struck) == ("Line", [["Шаг"]], {(0, 0): ""})


def test_tags_in_a_text_table_stay_text(path):
    assert sheets(path, "task,time,name\n1,4,<table >") is None


def locked_xls():
    """The record that follows the first one becomes the mark of encryption."""
    content = (SAVED / "zero.xls").read_bytes()
    at = content.index(b"\x09\x08\x10\x00") + 20
    return content[:at] + b"\x2f\0" + content[at + 2 :]


def renamed_stream(name):
    content = (SAVED / "zero.xls").read_bytes()
    at = content.index("Workbook".encode("utf-16-le"))
    entry = struct.pack("<64sH", name.encode("utf-16-le"), 2 * len(name) + 2)
    return content[:at] + entry + content[at + 66 :]


REPEATED = """<table:table-row table:number-rows-repeated="1000000">
<table:table-cell office:value="1" table:number-columns-repeated="1000"/></table:table-row>"""
REFUSED = {
    "locked xls": (locked_xls(), "remove the password"),
    "locked xlsx": (renamed_stream("EncryptedPackage"), "remove the password"),
    "locked ods": ({"META-INF/manifest.xml": "<manifest:encryption-data/>"}, "remove the password"),
    "doc": (renamed_stream("WordDocument"), "a Word document"),
    "docx": ({"word/document.xml": ""}, "a Word document"),
    "odt": ({"content.xml": "<document><body><text/></body></document>"}, "a text document"),
    "zip": ({"line.csv": "task,time"}, "Unpack it"),
    "excel 4": (b"\t\4\6\0\0\0\x10\0", "very old Excel format"),
    "pdf": ("%PDF-1.7\n\0", "a PDF document"),
    "frameset": ('<html><frameset><frame src="line_files/sheet001.htm">', "separate folder"),
    "no table": ("<!DOCTYPE html><p>Please log in", "a web page without a table"),
    "other xml": ('<?xml version="1.0"?><tasks/>', "XML of an unknown kind"),
    "cut short": (XML_2003[:-30], "damaged"),
    "entities": ('<!DOCTYPE a [<!ENTITY b "c">]><Workbook>&b;</Workbook>', "not safe"),
    "far row": (XML_2003.replace('Row ss:Index="3"', 'Row ss:Index="99999999"'), "limit"),
    "repeats": (open_document(REPEATED), "limit"),
    "spans": ("<table>" + "<tr><td colspan=1000 rowspan=0>a" * 200, "limit"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_a_refusal_names_the_cause(path, case):
    content, cause = REFUSED[case]
    with pytest.raises(InputError, match=cause):
        sheets(pack(path, content)) if isinstance(content, dict) else sheets(path, content)


@pytest.mark.parametrize("name", ["marks.xls", "marks.html", "marks.xlsx", "marks.ods"])
def test_damage_inside_a_workbook_raises_only_input_errors(path, name):
    draw = random.Random(0)

    def damaged(original):
        at = draw.randrange(len(original))
        return original[:at] + draw.choice([b"\xff", b"9", b"-", b"<"]) + original[at + 1 :]

    for _ in range(8):
        if zipfile.is_zipfile(SAVED / name):
            parts = unpack(SAVED / name)
            part = "content.xml" if "content.xml" in parts else "xl/worksheets/sheet1.xml"
            pack(path, parts | {part: damaged(parts[part])})
        else:
            path.write_bytes(damaged((SAVED / name).read_bytes()))
        with contextlib.suppress(InputError):
            assert sheets(path)
