"""Plain problems against an earlier build: a new feature must cost them nothing."""

import pytest
from turns import against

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


@pytest.mark.parametrize("name", WORK)
def test_no_slower_than_before(report, request, data, before, name):
    folder, _ = data.path("ergo").parent, data.path("stations")
    line, statement = WORK[name]
    once = (
        f"import sys; sys.path.append({str(request.path.parent)!r}); DATA = {str(folder)!r}\n"
        f"from cases import synthetic_line; line = {line}"
    )
    speed = against(before, statement, once, rounds=25)
    report(f"{name}: {speed.seconds:.3f} s, {100 * (1 / speed.ratio - 1):+.1f} % against before")
    assert speed.ratio >= 1 / 1.03
