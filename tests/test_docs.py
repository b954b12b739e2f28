"""The manual's examples run, its tables are those of the code, and its links lead somewhere."""

import inspect
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import ergobalance
import pytest
from ergobalance import figures
from support import releases

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"```(sh|python|toml)\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def section(page, heading):
    text = (ROOT / "docs" / page).read_text("utf-8")
    return text.partition(f"\n## {heading}\n")[2].partition("\n## ")[0]


@pytest.mark.parametrize("page", [*filter(blocks, PAGES)], ids=lambda page: page.name)
def test_the_examples_run_in_order(page, run, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, code in blocks(page):
        if language == "python":
            exec(code, names)
        elif language == "toml":
            (plan := tmp_path / "examples" / "shown.toml").write_text(code)
            assert not ergobalance.batch(plan).errors
        for line in code.splitlines() if language == "sh" else ():
            program, *arguments = shlex.split(line, comments=True)
            done = run(*arguments)
            expected = 3 if "exits with 3" in line else 0
            assert (program, done.returncode) == ("ergobalance", expected), done.stderr


def test_the_readme_shows_real_input_and_output(run, tmp_path):
    readme = (ROOT / "README.md").read_text("utf-8")
    shown = dict(re.findall(r"```(csv|text)\n(.*?)```", readme, re.DOTALL))
    assert (ROOT / "examples" / "gearbox-line.csv").read_text("utf-8").startswith(shown["csv"])

    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    arguments = shlex.split(re.search(r"&& \.venv/bin/ergobalance (.*)", readme)[1])
    # With an iteration limit, the line depends on neither the speed nor the number of cores.
    done = run(*arguments, "--iterations", 1000, COLUMNS="80")
    printed = re.sub(r"(?m) +$", "", done.stdout)
    pattern = r"(?:.*\n)+".join(map(re.escape, shown["text"].split("...\n")))
    assert re.fullmatch(pattern, printed), printed


def test_each_json_shape_in_the_manual_is_read(tmp_path):
    page = (ROOT / "docs" / "formats.md").read_text("utf-8")
    shapes = re.findall(r"\| `([\[{].*)` \|", page)
    assert shapes
    for shape in shapes:
        (tmp_path / "line.json").write_text(shape)
        tasks = ergobalance.read_problem(tmp_path / "line.json").tasks
        assert [(task.id, task.time) for task in tasks] == [("A", 14), ("B", 9)]


def test_the_generated_parts_are_up_to_date():
    script = ROOT / "scripts" / "manual" / "tables.py"
    done = subprocess.run([sys.executable, script, "--check"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_the_codes_that_are_given_are_listed():
    problem = ergobalance.read_problem(ROOT / "examples" / "pump-line.csv")
    codes = {finding.code for finding in ergobalance.check(problem, cycle_time=10).findings}
    listed = re.findall(r"`(\w+)`", (ROOT / "docs" / "output.md").read_text("utf-8"))
    assert {"over_cycle_time"} < codes <= set(listed)


def test_the_station_table_has_the_columns_that_are_read():
    tasks, stations = [{"task": "A", "time": 1}], [{"station": 1, "colour": "red"}]
    warnings = ergobalance.read_problem(tasks, station_table=stations).warnings
    (ignored,) = (each for each in warnings if each.code == "station_columns_ignored")
    listed = re.findall(r"(?m)^\| `(\w+)` \|", section("plant.md", "Equipment"))
    assert listed == re.split(", | and ", ignored.values["known"])


def test_the_reference_shows_every_public_name_and_argument(tmp_path):
    pytest.importorskip("mkdocstrings", reason="needs the docs extra")
    command = [sys.executable, "-m", "mkdocs", "build", "--strict", "--site-dir", tmp_path]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    page = (tmp_path / "api.html").read_text("utf-8")
    entries = dict(re.findall(r'(?s)<h\d id="(ergobalance[\w.]+)"(.*?)(?=<h\d|\Z)', page))
    names = {*releases.public_names()} - {"ergobalance.__version__"}
    names -= {"ergobalance.ergonomics.Bands", "ergobalance.ergonomics.Level"}  # Second paths.
    assert names - entries.keys() == set()
    assert "ergobalance.ergonomics.niosh.Constants" not in entries  # It is not in `__all__`.
    for name in "solve", "size", "sweep", "check", "compare":
        for argument in inspect.signature(getattr(ergobalance, name)).parameters:
            assert f"<code>{argument}</code>" in entries[f"ergobalance.{name}"], (name, argument)
    assert "<code>header_row</code>" in entries["ergobalance.read_problem"]
    assert "The most area in a station." in entries["ergobalance.Problem.area_limit"]


def test_each_figure_of_a_line_can_be_drawn():
    def line(name, **limits):
        problem = ergobalance.read_problem(ROOT / "examples" / f"{name}.csv")
        return ergobalance.solve(problem, iterations=2, **limits)

    bike = line("cargo-bike", stations=8)
    drawn = [
        figures.risks(bike),
        figures.areas(bike),
        figures.curve(ergobalance.sweep(bike.problem, range(7, 9), iterations=2)),
        figures.before_and_after(line("pump-line", cycle_time=90)),
        figures.indices(line("gearbox-line", cycle_time=60)),
        figures.equipment(line("shirt-line", stations=6)),
        figures.u_plan(line("van-line", stations=4, layout="u")),
        figures.time_chart(line("van-line", stations=4, cycle_time=75, layout="two-sided")),
        figures.iterations(line("cargo-bike", stations=8, method="grasp", keep_iterations=True)),
    ]
    assert all(figure.axes for figure in drawn)


def test_links_lead_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text("utf-8")):
            path = page.parent / (target or page.name)
            assert path.exists(), (page.name, target)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", path.read_text("utf-8").lower())
                assert anchor in [each.replace(" ", "-") for each in headings], (page.name, anchor)


def test_every_key_of_the_json_is_in_the_manual():
    problem = ergobalance.read_problem(ROOT / "examples" / "pump-line.csv")
    result = ergobalance.check(problem, cycle_time=10).to_dict()
    keys = {*result, *result["stations"][0], *result["findings"][0]}
    page = (ROOT / "docs" / "output.md").read_text("utf-8")
    assert [key for key in keys if f"`{key}`" not in page] == []
