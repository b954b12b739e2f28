"""The page and the station sheets in Chromium: on screens, and printed on A4 and Letter."""

import io
import math

import pytest
from ergobalance import rotate, save_report, save_station_sheets, sweep
from ergobalance.report.language import LANGUAGES
from pypdf import PdfReader
from support.browser import chromium
from support.lifted_lines import busy_line
from support.paths import ROOT
from support.printed_lines import LINES, PLANS, example
from support.rota_lines import crewed_line

FAULTS = (ROOT / "tests" / "support" / "layout_faults.js").read_text()
# In pixels. On paper, it is what the margins leave.
VIEWS = [("screen", 1280), ("screen", 768), ("print", 688), ("print", 710)]
PAPERS = ("A4", "Letter")


@pytest.fixture(scope="module")
def tab():
    """One for all the tests, since each new window costs Chromium a second or more."""
    with chromium() as browser:
        yield browser.new_page(offline=True)


def printed(tab, path, views=VIEWS, papers=PAPERS):
    """Holds the file to every view, and returns the text of each page on each paper."""
    requests = []

    def note(request):
        requests.append(request.url)

    tab.emulate_media(media="screen")
    tab.on("request", note)
    tab.goto(path.as_uri())
    tab.remove_listener("request", note)
    assert requests == [path.as_uri()]
    assert tab.locator("script, img, b").count() == 0
    for media, width in views:
        tab.emulate_media(media=media)
        tab.set_viewport_size({"width": width, "height": 900})
        assert tab.evaluate(FAULTS) == [], (media, width)
    return [PdfReader(io.BytesIO(tab.pdf(format=paper))).pages for paper in papers]


def words(page):
    return "".join(page.extract_text().split()).replace("ﬁ", "fi").replace("ﬀ", "ff")


@pytest.mark.parametrize("name", LINES)
def test_a_line_is_shown_and_printed_whole(tab, tmp_path, name):
    result = LINES[name]()
    save_report(result, tmp_path / "line.html")
    for first, second, *_ in printed(tab, tmp_path / "line.html"):
        ending = "".join(tab.locator(".overview").inner_text().split())[-12:]
        overview = words(first)
        assert "Whoisworstoff" in overview
        assert "Whatnobalancingcanfix" in overview
        assert overview.endswith(ending)
        following = tab.locator(".overview + * h2").first.inner_text()
        assert words(second).startswith("".join(following.split()))

    save_station_sheets(result, tmp_path / "sheets.html")
    count = len(result.stations)
    for pages in printed(tab, tmp_path / "sheets.html"):
        assert len(pages) == count
        assert f"sheet{count}of{count}" in words(pages[-1])


@pytest.mark.parametrize("name", PLANS)
def test_a_launch_plan_is_shown_and_printed_whole(tab, tmp_path, name):
    plan = PLANS[name]()
    save_report(plan, tmp_path / "plan.html")
    assert "closedandindependent" in words(printed(tab, tmp_path / "plan.html")[0][0])
    assert tab.locator(".order li").count() == min(600, len(plan.sequence))
    assert tab.locator("#day svg").count() == math.ceil(min(30, len(plan.stations)) / 6)
    if name == "long day":
        text = tab.locator("body").inner_text()
        for note in "first 600 of 2,000 units", "30 stations with the most", "48 of 60 products":
            assert note in text
    else:
        save_station_sheets(plan, tmp_path / "sheets.html")
        assert {*map(len, printed(tab, tmp_path / "sheets.html"))} == {len(plan.stations)}


@pytest.mark.parametrize(("people", "periods"), [(5, 3), (100, 8)])
def test_a_rota_is_shown_whole_and_fits_one_page_on_the_wall(tab, tmp_path, people, periods):
    plan = rotate(crewed_line(people, spare=1), periods, iterations=2)
    save_station_sheets(plan, tmp_path / "wall.html")
    assert {*map(len, printed(tab, tmp_path / "wall.html"))} == {1}
    if people < 10:
        save_report(plan, tmp_path / "rota.html")
        assert "Worststation" in words(printed(tab, tmp_path / "rota.html")[0][0])


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_language_fits_the_narrower_and_the_shorter_paper(tab, tmp_path, language):
    view = [("print", 688)]
    save_station_sheets(busy_line(), tmp_path / "sheets.html", language=language)
    assert len(printed(tab, tmp_path / "sheets.html", view, ["Letter"])[0]) == 2
    plan = rotate(crewed_line(30, spare=1), 2, iterations=1)
    save_station_sheets(plan, tmp_path / "wall.html", language=language)
    assert len(printed(tab, tmp_path / "wall.html", view, ["Letter"])[0]) == 1


def test_a_sweep_is_shown_whole(tab, tmp_path):
    curve = sweep(example("pump-line"), "4-6", cycle_time=90, max_moves=3, iterations=5)
    save_report(curve, tmp_path / "sweep.html")
    assert "within3moves" in words(printed(tab, tmp_path / "sweep.html")[0][0])


@pytest.mark.parametrize(
    ("style", "fault"),
    [
        ("h2 { margin-bottom: -1.2em !important }", "overlap"),
        ("table { min-width: 900px }", "clipped"),
        ("td { max-width: 2em; white-space: nowrap; overflow: hidden }", "clipped"),
        ("footer { font-size: 6px !important }", "too small"),
    ],
)
def test_a_fault_would_be_noticed(tab, tmp_path, style, fault):
    save_station_sheets(LINES["u"](), tmp_path / "sheets.html")
    tab.goto((tmp_path / "sheets.html").as_uri())
    tab.emulate_media(media="print")
    tab.set_viewport_size({"width": 688, "height": 900})
    tab.add_style_tag(content=style)
    assert any(each.startswith(fault) for each in tab.evaluate(FAULTS))
