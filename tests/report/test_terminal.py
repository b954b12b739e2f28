"""What a result looks like in the terminal."""

import re

import pytest

LIMITS = ["--stations", 8, "--cycle", 230, "--iterations", 5]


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
