"""The manual's examples run, and its links lead somewhere."""

import json
import re
import shlex
import shutil
from pathlib import Path

import ergobalance
import pytest
from ergobalance.cli import app

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"```(sh|python|toml)\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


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


def test_the_manual_says_which_commands_take_each_option():
    page = (ROOT / "docs" / "commands.md").read_text("utf-8")
    rows = re.findall(r"(?m)^\| `(--[\w-]+)[^|]*\| ((?:`\w+`,? )+)\|", page)
    assert rows
    for flag, listed in rows:
        takers = {
            name
            for name, command in app.commands.items()
            if any(flag in option.opts + option.secondary_opts for option in command.params)
        }
        # Theirs is another option of the same name, listed with the command.
        takers -= {"batch", "inspect", "generate"} if flag == "--output" else set()
        assert set(re.findall(r"\w+", listed)) == takers, flag


def test_links_lead_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text("utf-8")):
            path = page.parent / (target or page.name)
            assert path.exists(), (page.name, target)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", path.read_text("utf-8").lower())
                assert anchor in [each.replace(" ", "-") for each in headings], (page.name, anchor)


def test_every_public_name_flag_and_key_is_in_the_manual():
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    names = set(ergobalance.__all__) - {"__version__"}
    options = [option for command in app.commands.values() for option in command.params]
    flags = {(option.secondary_opts or option.opts)[0] for option in options} - {
        "file",
        "plan",
        "second",
    }
    keys = json.loads((ROOT / "tests" / "samples" / "plant-2.json").read_text())
    assert [word for word in (*names, *flags, *keys) if f"`{word}" not in manual] == []
