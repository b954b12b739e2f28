"""What a result looks like in the terminal's long form."""

import re
from dataclasses import replace

import pytest
from ergobalance import generate, save_problem
from support.mixed_lines import CAB_DAY, tight

LIMITS = ["--stations", 8, "--cycle", 230, "--iterations", 5, "--details"]


@pytest.mark.parametrize(("encoding", "mark"), [("utf-8", "■"), ("cp1252", "#"), ("ascii", "#")])
def test_the_answer_comes_first_and_the_bars_fit_any_terminal(run, example, encoding, mark):
    done = run("solve", example, *LIMITS, PYTHONIOENCODING=encoding)
    lines = done.stdout.splitlines()
    labels = [line[:13].strip() for line in lines if line[:13].strip()]
    assert labels[:5] == ["Worst task", "Highest risk", "Average level", "Lower bound", "Gap"]
    assert sum(mark * 10 in line for line in lines) == 8
    assert max(map(len, lines)) <= 80
    assert not re.search(r"\x1b|\\[ux]", done.stdout)


def test_no_color_is_obeyed(run, example):
    forced = {"FORCE_COLOR": "1", "TERM": "xterm"}
    coloured = re.compile(r"\x1b\[[\d;]*3\dm")
    assert coloured.search(run("solve", example, *LIMITS, **forced).stdout)
    assert not coloured.search(run("solve", example, *LIMITS, NO_COLOR="1", **forced).stdout)


def test_a_time_over_the_window_has_its_own_mark(run):
    text = " ".join(run("check", *CAB_DAY, "--window", 770, "--details").stdout.split())
    assert "!! over the window" in text
    assert "3 420 540 630! 780!! 4 480 570 550 770! 5" in text


@pytest.mark.parametrize("exposures", [False, True])
@pytest.mark.parametrize("command", ["solve", "check", "size", "sweep", "compare"])
def test_no_figure_of_a_mixed_line_is_broken_in_80_columns(run, tmp_path, command, exposures):
    problem = generate(tight(4, 9, 90), factors=3, exposures=exposures)
    problem = replace(problem, tasks=[replace(task, area=10.25) for task in problem.tasks])
    save_problem(problem, tmp_path / "line.json")
    own = {"sweep": ["--stations=3-5"], "compare": ["line.json"]}.get(command, [])
    effort = [] if command in ("check", "compare") else ["--iterations=1", "--threads=1"]
    narrow, wide = (
        run(command, "line.json", *own, *effort, "--details", COLUMNS=width).stdout
        for width in ("80", "300")
    )
    assert max(map(len, narrow.splitlines())) <= 80
    assert "Overload" in narrow
    # The last line has the seconds that the run took.
    words = set(re.findall(r"[\w.,]+", wide.rpartition("auto, seed")[0] or wide))
    assert words <= set(re.findall(r"[\w.,]+", narrow))
