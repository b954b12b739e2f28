"""What the reports say of whole-station indices."""

import re

import openpyxl
from ergobalance import Problem, Task, check, figures
from ergobalance.report import wording
from support.pages import report_text
from support.paths import GEARBOX, TABLES


def test_reports_give_each_index_before_and_after_and_a_verdict_only_with_its_name(run, tmp_path):
    done = run(
        "solve",
        GEARBOX,
        "--cycle=60",
        "--output=a.html",
        "--output=a.xlsx",
        "--details",
        COLUMNS="200",
    )
    cells = (
        cell
        for sheet in openpyxl.load_workbook(tmp_path / "a.xlsx")
        for row in sheet.values
        for cell in row
    )
    for text in done.stdout, (tmp_path / "a.html").read_text(), "\n".join(map(str, cells)):
        assert "OCRA index 1.95: acceptable (L1), in station 4; today 3.60" in text
        assert "18 Start cover bolts (1.06 without it)" in text
        assert "shoulder table is not confirmed" in text
        assert text.count("acceptable") == len(
            re.findall(r"(?i)(lifting|OCRA) index [\d.]+: acceptable", text)
        )


def test_a_station_beyond_its_method_is_never_a_low_number():
    cells = {"lift_count": 9, "lifting_index": 0.5}
    tasks = [Task("A", 9, exposures=cells | {"ocra_actions": 1}, station=1)]
    result = check(Problem(tasks, cycle_time=60, time_unit="s"))
    assert next(iter(wording.answer(result).values())).startswith(
        "lifting index beyond the method (L4)"
    )
    assert any("beyond its method in station 1" in each for each in result.warnings)
    assert result.to_dict()["stations"][0]["indices"]["handling"] is None
    assert [text.get_text() for text in figures.indices(result).axes[0].texts][-1] == "beyond"


def test_reports_name_the_worst_product_beside_the_mix(run, tmp_path):
    table = TABLES / "mixed_model_exposures" / "mix-mean-exposure.csv"
    flags = (
        "--cycle",
        60,
        "--demand",
        "Small=75,Large=25",
        "--output",
        "a.html",
        "--output",
        "a.xlsx",
    )
    printed = run("check", table, *flags, "--details", COLUMNS="200").stdout
    page, book = (report_text(tmp_path / name) for name in ("a.html", "a.xlsx"))
    for text in printed, page, book:
        assert "daily noise 93.99 dB(A)" in text
        assert "Large, if built all day: daily noise 100.00 dB(A): over the exposure" in text
        assert "Large: 2.04 (L3)" in text
    assert "built all day, Large would give station 2 daily noise 100.00 dB(A)" in book
    first_page = page.partition("Who is worst off")[0]
    assert "daily noise 100.00 dB(A) (L4) for Large in station 2" in first_page
