"""Names in letters that matplotlib's own font lacks."""

from io import BytesIO

import pytest
from ergobalance import Problem, Task, figures, save_report, solve
from ergobalance.report.charts import fonts
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager


@pytest.fixture
def line():
    tasks = [Task(n, 5, name="安装 ก", categories={"姿势": 2, "b": 1}) for n in "ab"]
    return solve(Problem(tasks), stations=2, iterations=1)


@pytest.fixture
def only_own_fonts(monkeypatch):
    own = [font for font in font_manager.fontManager.ttflist if "mpl-data" in font.fname]
    monkeypatch.setattr(font_manager.fontManager, "ttflist", own)
    fonts.fonts_for.cache_clear()
    yield
    fonts.fonts_for.cache_clear()


def install_font(path, letters):
    """One that draws each of the letters as a triangle."""
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((500, 800))
    pen.lineTo((1000, 0))
    pen.closePath()
    names, builder = [".notdef", "triangle"], FontBuilder(1000)
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap(dict.fromkeys(map(ord, letters), "triangle"))
    builder.setupGlyf(dict.fromkeys(names, pen.glyph()))
    builder.setupHorizontalMetrics(dict.fromkeys(names, (1000, 0)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Triangles", "styleName": "Regular", "psName": "Tri"})
    builder.setupOS2()
    builder.setupPost()
    builder.save(path)
    font_manager.fontManager.addfont(path)


@pytest.mark.parametrize("kind", ["png", "svg", "html"])
def test_no_file_warns_of_a_missing_letter(line, only_own_fonts, tmp_path, recwarn, kind):
    save_report(line, path := tmp_path / f"line.{kind}")
    assert not recwarn.list
    assert kind == "png" or "安装 ก</text>" in path.read_text("utf-8")


@pytest.mark.parametrize("draw", [figures.yamazumi, figures.risks])
def test_no_figure_warns_of_a_missing_letter(line, only_own_fonts, recwarn, draw):
    for kind in "png", "pdf", "svg":
        draw(line).savefig(BytesIO(), format=kind, bbox_inches="tight")
    assert not recwarn.list


def test_an_installed_font_supplies_the_letters(line, only_own_fonts, tmp_path, caplog):
    install_font(tmp_path / "triangles.ttf", "安装ก姿势")
    save_report(line, tmp_path / "line.svg")
    assert 'href="#Tri' in (tmp_path / "line.svg").read_text("utf-8")
    figures.risks(line).savefig(BytesIO())
    assert not caplog.records
