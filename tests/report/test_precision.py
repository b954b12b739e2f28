"""Each index has one precision in every output, and is never rounded across a band's end."""

import random
import re

import openpyxl
import pytest
from ergobalance import Problem, Task, check, compare, figures, save_problem
from ergobalance.base.text import figure
from ergobalance.ergonomics.categories import rounded_category
from ergobalance.ergonomics.indices import INDICES
from ergobalance.ergonomics.levels import Level
from support.exposed_lines import LIFT, line, values
from support.pages import report_text

OFFSETS = (-0.04, -0.004, -0.00001, 0, 0.00001, 0.004, 0.04)
NOISE, LIFTING = INDICES["noise"], INDICES["handling"]


@pytest.mark.parametrize("index", INDICES.values(), ids=INDICES)
def test_a_value_shows_in_its_band_and_as_an_end_only_on_it(index):
    draw, ends = random.Random(0), (0, *index.bands)
    near = [end + offset for end in ends for offset in OFFSETS if end + offset >= 0]
    for value in near + [draw.choice(index.bands) + draw.gauss(0, 0.02) for _ in range(500)]:
        digits = index.shown(value).split()[0]
        assert re.fullmatch(r"\d+\.\d\d", digits)
        assert digits == figure(index.rounded(value))
        assert index.band(float(digits)) == index.band(value)
        assert (float(digits) in ends) == (value in ends)
        assert abs(float(digits) - value) < 0.01


@pytest.mark.parametrize("end", [2, 3, 4])
def test_a_category_shows_in_its_level(end):
    for offset in OFFSETS:
        assert Level.of(float(figure(rounded_category(end + offset)))) == Level.of(end + offset)


def near_the_ends(seed):
    """A synthetic line whose stations are each near an end. Its other figures are all far off."""
    draw = random.Random(seed)

    def station(number, load, noise):
        exposures = LIFT | {"lift_load": load, "noise_db": noise}
        return Task(f"t{number}", 600, station=number, exposures=exposures)

    def of(tasks):
        return Problem(tasks, cycle_time=600, time_unit="s", background_noise=70)

    (for_each_kg,) = values(check(of([station(1, 1, 80)])), "handling")
    near = (
        [draw.choice(index.bands) + draw.choice(OFFSETS) for index in (LIFTING, NOISE)]
        for _ in range(3)
    )
    return of([station(at, lift / for_each_kg, dB) for at, (lift, dB) in enumerate(near, start=1)])


def workbook_text(path):
    """The computed cells as a spreadsheet shows them. The sheet of the tasks is the input."""

    def as_shown(cell):
        if isinstance(cell.value, int | float) and cell.number_format.startswith("0"):
            return f"{cell.value:.{len(cell.number_format.partition('.')[2])}f}"
        return str(cell.value)

    sheets = (sheet for sheet in openpyxl.load_workbook(path) if sheet.title != "Tasks")
    return " ".join(as_shown(cell) for sheet in sheets for row in sheet for cell in row)


def index_like(text):
    """The decimals in a text that could be a lifting index or a level of noise."""
    numbers = re.findall(r"(?<![\d.,])\d+\.\d+(?![\d.]\d|\d| ?%| s\b| kg)", " ".join(text.split()))
    return {each for each in numbers if 0.9 < float(each) < 3.1 or 79 < float(each) < 88}


@pytest.mark.parametrize(
    ("seed", "command"),
    list(enumerate(["check", "solve", "size", "compare", "sweep", "rotate"])),
)
def test_every_output_shows_the_same_digits(run, tmp_path, seed, command):
    problems = near_the_ends(seed), near_the_ends(seed + 10)
    for name, problem in zip(("a.json", "b.json"), problems, strict=True):
        save_problem(problem, tmp_path / name)
    own = {"compare": ["b.json"], "sweep": ["--stations=3"], "rotate": ["--periods=1"]}
    arguments = [command, "a.json", *own.get(command, [])]
    results = list(map(check, problems if command == "compare" else problems[:1]))
    by_index = [
        {index.shown(value).split()[0] for each in results for value in values(each, index.factor)}
        for index in (LIFTING, NOISE)
    ]
    short = run(*arguments, "--output=out.html", "--output=out.xlsx")
    texts = {
        "terminal": short.stdout + short.stderr,
        "details": run(*arguments, "--details").stdout,
        "page": report_text(tmp_path / "out.html"),
        "workbook": workbook_text(tmp_path / "out.xlsx"),
    }
    if command == "solve":
        run(*arguments, "--station-sheets=sheets.html")
        texts["sheets"] = report_text(tmp_path / "sheets.html")
        axes = figures.indices(results[0]).axes
        texts["chart"] = " ".join(text.get_text() for each in axes for text in each.texts)
    for name, text in texts.items():
        found = index_like(text)
        assert found <= set.union(*by_index), name
        assert all(found & each for each in by_index), name


def test_a_rise_under_the_last_decimal_gets_no_more_decimals():
    old, new = (line({"noise_db": level}, time=60) for level in (83.001, 83.002))
    (warning,) = (each for each in compare(old, new).findings if each.code == "index_rises")
    assert warning.endswith("it rises slightly, to 83.00 dB(A).")
