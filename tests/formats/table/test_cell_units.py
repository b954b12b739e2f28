"""Units that stand beside a number: in a column of their own, or in its number format."""

import zipfile

import openpyxl
import pytest
import xlwt
from ergobalance import read_problem
from support.paths import TABLES

SAVED = TABLES / "workbooks"
SHOWN = [("A", 30, "s"), ("B", 2, "min"), ("C", 10, "s")]
OFFICE = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{space}:1.0"'
    for name, space in zip(
        ("office", "table", "text", "style", "number"),
        ("office", "table", "text", "style", "datastyle"),
        strict=True,
    )
)


def times(problem):
    return [task.time for task in problem.tasks], problem.time_unit


def told(problem):
    return " ".join(problem.warnings)


@pytest.mark.parametrize(
    "table",
    [
        "Task,Time,Unit / A,30,s / B,2,min / C,10,s",
        "Task,UoM,Time / A,sec,30 / B,Minutes,2 / C,sec.,10",
        "Task,Time,,Pred / A,30,s, / B,2,(min),A / C,10,s,B",
        "Task,Time,Cost,Time unit / A,30,1.5,s / B,2,7,min / C,10,2,s",
        "Task,Time (s),Unit / A,30, / B,2,min / C,10,",
        "Task,Time,Unit / A,30,s / B,2 min,s / C,10,s",
        "Task;Time;Unit / A;30;s / B;2,0;min / C;10;s / Total;160;s",
    ],
)
def test_a_column_of_units(read, table):
    problem = read(table)
    assert times(problem) == ([30, 120, 10], "s")
    assert "were taken from" in told(problem)
    assert "assumed" not in told(problem)
    assert "gives a total" not in told(problem)


def test_each_column_of_units_goes_with_the_numbers_before_it(read):
    problem = read("Task,Time,Unit,Area,Unit / A,30,s,1,m / B,2,min,50,cm / C,10,s,2,m")
    assert times(problem) == ([30, 120, 10], "s")
    assert ([task.area for task in problem.tasks], problem.area_unit) == ([1, 0.5, 2], "m")


def test_one_column_of_units_serves_every_product(read):
    problem = read("Task,time_Van,time_Bus,Unit / A,30,20,s / B,2,1,min / C,4,5,s")
    assert problem.tasks[1].product_times == {"Van": 120, "Bus": 60}


def test_a_load_has_its_unit_too(read):
    lifts = "lift_count,lift_horizontal,lift_vertical,lift_travel,lift_asymmetry,lift_coupling"
    rows = "A,10,1,30,70,30,0,good,10,kg / B,10,1,30,70,30,0,good,10,lb"
    problem = read(f"task,time,{lifts},lift_load,Unit / {rows}")
    assert [task.exposures["lift_load"] for task in problem.tasks] == [10, 4.5359237]


@pytest.mark.parametrize(
    "table",
    [
        "Task,Time,Unit / A,30,Body / B,2,Body / C,10,Trim",
        "Task,Time,Size / A,30,S / B,2,H / C,10,S",
        "Task,Time,Curing,Unit / A,30,4,h / B,2,50,min / C,10,1,h",
    ],
)
def test_other_words_and_the_units_of_other_numbers_change_no_time(read, table):
    assert times(read(table)) == ([30, 2, 10], None)


def test_a_column_with_an_unknown_unit_is_named(read):
    problem = read("Task,Time,Unit / A,30,sec / B,2,days / C,10,sec")
    assert "'Unit' holds units of time, but was ignored" in told(problem)


def test_a_row_without_a_unit_is_named(read):
    problem = read("Task,Time,Unit / A,30,s / B,2, / C,1,min / D,4,s / Total,96,")
    assert times(problem) == ([30, 2, 60, 4], "s")
    assert "no known unit in row 3, so s was assumed" in told(problem)


def xlsx(path, rows, code='0 "{}"'):
    book = openpyxl.Workbook()
    book.active.append(["Task", "Time"])
    for at, (task, time, unit) in enumerate(rows, start=2):
        book.active.append([task, time])
        book.active.cell(at, 2).number_format = code.format(unit) if unit else "General"
    book.save(path)


def xls(path, rows, code='0 "{}"'):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Line")
    for at, (task, time, unit) in enumerate([("Task", "Time", ""), *rows]):
        sheet.write(at, 0, task)
        sheet.write(at, 1, time, xlwt.easyxf(num_format_str=code.format(unit) if unit else None))
    book.save(path)


def xml_2003(path, rows):
    styles = "".join(
        f'<Style ss:ID="{task}"><NumberFormat ss:Format="0\\ &quot;{unit}&quot;"/></Style>'
        for task, _, unit in rows
    )
    text = '<Cell><Data ss:Type="String">{}</Data></Cell>'.format
    body = "".join(
        f'<Row>{text(task)}<Cell ss:StyleID="{task}"><Data ss:Type="Number">{time}</Data></Cell>'
        "</Row>"
        for task, time, _ in rows
    )
    space = '"urn:schemas-microsoft-com:office:spreadsheet"'
    path.write_text(
        f'<?xml version="1.0"?><Workbook xmlns={space} xmlns:ss={space}><Styles>{styles}</Styles>'
        f'<Worksheet ss:Name="Line"><Table><Row>{text("Task")}{text("Time")}</Row>{body}</Table>'
        "</Worksheet></Workbook>",
        "utf-8",
    )


def open_document(rows, root, digits):
    styles = "".join(
        f'<number:number-style style:name="N{task}">{digits}<number:text> {unit}</number:text>'
        f'</number:number-style><style:style style:name="{task}" style:family="table-cell" '
        f'style:data-style-name="N{task}"/>'
        for task, _, unit in rows
    )
    text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    body = "".join(
        f'<table:table-row>{text.format(task)}<table:table-cell table:style-name="{task}" '
        f'office:value-type="float" office:value="{time}"><text:p>{time:,} {unit}</text:p>'
        "</table:table-cell></table:table-row>"
        for task, time, unit in rows
    )
    return (
        f'<?xml version="1.0"?><office:{root} {OFFICE}><office:automatic-styles>{styles}'
        '</office:automatic-styles><office:body><office:spreadsheet><table:table table:name="L">'
        f"<table:table-row>{text.format('Task')}{text.format('Time')}</table:table-row>{body}"
        f"</table:table></office:spreadsheet></office:body></office:{root}>"
    )


def ods(path, rows, digits='<number:number number:min-integer-digits="1"/>'):
    with zipfile.ZipFile(SAVED / "zero.ods") as saved, zipfile.ZipFile(path, "w") as packed:
        for name in ("mimetype", "META-INF/manifest.xml"):
            packed.writestr(name, saved.read(name))
        packed.writestr("content.xml", open_document(rows, "document-content", digits))


def fods(path, rows):
    path.write_text(open_document(rows, "document", "<number:number/>"), "utf-8")


@pytest.mark.parametrize("save", [xlsx, xls, xml_2003, ods, fods])
@pytest.mark.parametrize("words", [{}, {"s": "秒", "min": "分"}], ids=["English", "Japanese"])
def test_units_in_number_formats(tmp_path, save, words):
    save(tmp_path / "line", [(task, time, words.get(unit, unit)) for task, time, unit in SHOWN])
    problem = read_problem(tmp_path / "line")
    assert times(problem) == ([30, 120, 10], "s")
    assert "taken from the cells' number formats: s and min" in told(problem)


@pytest.mark.parametrize("save", [xlsx, xls])
@pytest.mark.parametrize(
    "code",
    ['0.0" {}."', 'General\\ "{}"', '#,##0 "{0}"_);(#,##0 "{0}")', '0" ({})"'],
)
def test_each_spelling_of_a_format(tmp_path, save, code):
    save(tmp_path / "line", SHOWN, code)
    assert times(read_problem(tmp_path / "line")) == ([30, 120, 10], "s")


def test_an_ods_style_may_close_its_digits_with_an_end_tag(tmp_path):
    ods(tmp_path / "line", SHOWN, "<number:number></number:number>")
    assert times(read_problem(tmp_path / "line")) == ([30, 120, 10], "s")


def test_cells_without_a_known_unit_in_their_format_are_named(tmp_path):
    xlsx(tmp_path / "line", [*SHOWN, ("D", 3, ""), ("E", 1, "days")])
    assert "no known unit in rows 5-6, so s was assumed" in told(read_problem(tmp_path / "line"))


def test_a_word_that_is_no_unit_of_time_changes_nothing(tmp_path):
    xlsx(tmp_path / "line", [(task, time, "pcs") for task, time, _ in SHOWN])
    assert times(read_problem(tmp_path / "line")) == ([30, 2, 10], None)
