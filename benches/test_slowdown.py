"""Plain problems and start-up against another build: a new feature must cost them nothing."""

import pytest
from support.paths import EXAMPLES
from turns import NO_SLOWER

SMALL = "read_problem(DATA + '/ergo/nissan-f3.csv').with_limits(stations=21, cycle_time=180)"
LARGE = "synthetic_line(5000, 3)"
WORK = {
    "auto, 140 tasks": (SMALL, "solve(line, iterations=30, threads=1)"),
    "auto, 5,000 tasks": (LARGE, "solve(line, iterations=40, threads=1)"),
    "grasp": (SMALL, "solve(line, method='grasp', iterations=40_000, threads=1)"),
    "size": (
        "read_problem(DATA + '/ergo/scholl-f1.csv')",
        "size(line, cycle_time=1394, iterations=20, threads=1)",
    ),
    "indices": (
        "read_problem(DATA + '/stations/nissan.csv').with_limits(stations=19, cycle_time=180)",
        "solve(line, iterations=20, threads=1)",
    ),
    "short solves": (
        SMALL,
        "for _ in range(100): solve(line, method='grasp', iterations=1, threads=1)",
    ),
    "reading": (SMALL, "for _ in range(50): read_problem(line.source)"),
}
COMMANDS = {
    "--help": ["--help"],
    "solve": ["solve", str(EXAMPLES / "cargo-bike.csv"), "--stations", "8", "--iterations", "1"],
}


@pytest.mark.parametrize("name", WORK)
def test_no_slower_than_another_build(report, guard, data, other_build, name):
    if name == "indices" and other_build.is_release_1:
        pytest.skip("release 1 has no whole-station indices")
    folder, _ = data.path("ergo").parent, data.path("stations")
    line, statement = WORK[name]
    once = f"DATA = {str(folder)!r}; from cases import synthetic_line; line = {line}"
    speed = other_build.race(statement, once, rounds=25)
    report(f"{name}: {speed}")
    guard("Times as fast", speed.ratio, **NO_SLOWER)


@pytest.mark.parametrize("name", COMMANDS)
def test_start_up_is_no_slower_than_in_another_build(report, guard, other_build, name):
    if other_build.is_release_1:
        pytest.skip("the guard is for a change, and release 1 had far less to load")
    command = f"[sys.executable, '-m', 'ergobalance', *{COMMANDS[name]}]"
    statement = f"subprocess.run({command}, check=True, capture_output=True)"
    # An installed package has its bytecode, which the first round writes.
    once = "import os, subprocess, sys; os.environ['PYTHONDONTWRITEBYTECODE'] = ''"
    speed = other_build.race(statement, once, rounds=25)
    report(f"Start-up, {name}: {speed}")
    guard("Times as fast", speed.ratio, **NO_SLOWER)
