"""How soon the command starts, reports and stops."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

import pytest
from support.paths import EXAMPLES

COMMAND = str(Path(sys.executable).with_name("ergobalance"))
EXAMPLE = EXAMPLES / "cargo-bike.csv"
# An installed package has its bytecode.
ENVIRONMENT = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}
LARGE = ["--stations", "100", "--cycle", "1547", "--area", "125"]


def seconds_for(*command):
    started = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True, env=ENVIRONMENT)
    return time.perf_counter() - started


def test_start_up(report, guard):
    commands = {
        "Python alone": [sys.executable, "-c", "pass"],
        "--help": [COMMAND, "--help"],
        "solve": [COMMAND, "solve", EXAMPLE, "--stations", "8", "--iterations", "1"],
    }
    rounds = [[seconds_for(*command) for command in commands.values()] for _ in range(21)]
    medians = dict(zip(commands, map(median, zip(*rounds, strict=True)), strict=True))
    report(f"Python alone starts in {medians['Python alone']:.3f} s")
    guard("--help, s", medians["--help"], at_most=0.3)
    guard("A solve of one iteration, s", medians["solve"], at_most=0.4, aim=0.3)


@pytest.mark.parametrize(("kind", "most"), [("html", 2.6), ("xlsx", 0.8)])
def test_a_report_for_1000_tasks(data, guard, tmp_path, kind, most):
    solve = [COMMAND, "solve", data.path("ergo/otto1000-1-f3.csv"), *LARGE, "--iterations", "1"]
    output = ["--output", tmp_path / f"line.{kind}"]
    seconds = median(seconds_for(*solve, *output) - seconds_for(*solve) for _ in range(5))
    guard(f"1,000 tasks, three factors, as {kind}, s", seconds, at_most=most)


@pytest.mark.parametrize(("method", "most"), [("auto", 0.5), ("grasp", 0.5), ("milp", 3)])
def test_ctrl_c(data, guard, method, most):
    file, delays = data.path("ergo/otto1000-1-f3.csv"), []
    command = [COMMAND, "solve", file, *LARGE, "--method", method, "--time-limit", "99", "--json"]
    for wait in 2, 5, 15:
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            time.sleep(wait)
            pressed = time.perf_counter()
            process.send_signal(signal.SIGINT)
            printed = process.communicate()[0]
        delays.append(time.perf_counter() - pressed)
        assert (process.returncode, json.loads(printed)["valid"]) == (130, True)
    guard(f"Ctrl-C to exit, {method} on 1,000 tasks, s", max(delays), at_most=most)
