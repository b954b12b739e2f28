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
    flags = {(option.secondary_opts or option.opts)[0] for option in options} - {"file", "plan"}
    keys = json.loads((ROOT / "tests" / "samples" / "result-1.json").read_text())
    assert [word for word in (*names, *flags, *keys) if f"`{word}" not in manual] == []
