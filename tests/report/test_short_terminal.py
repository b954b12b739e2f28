"""The terminal's short form fits one screen, and hides no harm."""

import math
import re
from dataclasses import replace

import pytest
from ergobalance import Problem, Task, check, compare, generate, rotate, save_problem, solve
from ergobalance.report import changes
from ergobalance.report.terminal.short import print_answer
from support.exposed_lines import LIFT, line
from support.mixed_lines import CAB, CAB_DAY
from support.paths import EXAMPLES
from support.rota_lines import crewed_line

GEARBOX = [EXAMPLES / "gearbox-line.csv", "--cycle=60"]
PUMP = [EXAMPLES / "pump-line.csv", "--cycle=90"]
QUICK = ["--iterations=10", "--threads=1"]


def height(text):
    return sum(math.ceil(len(each) / 80) or 1 for each in text.splitlines())


def words(text):
    return " ".join(text.split())


@pytest.fixture
def printed(capsys, monkeypatch):
    def printed(subject, columns=80):
        monkeypatch.setenv("COLUMNS", str(columns))
        print_answer(subject)
        return capsys.readouterr().out

    return printed


def test_the_first_example_fits_24_lines(run):
    done = run("solve", *GEARBOX, *QUICK)
    assert height(done.stdout + done.stderr) <= 24
    text = words(done.stdout)
    assert "Lifting index L2 1.96 L2 1.26 better" in text
    assert "Tasks moved: 9 3 (1 -> 2)," in text
    assert text.count("gets worse, from") == 4


@pytest.mark.parametrize(
    "command",
    [
        ["check", *GEARBOX],
        ["size", *GEARBOX, *QUICK],
        ["compare", GEARBOX[0], *GEARBOX],
        ["sweep", *GEARBOX, "--stations=5-7", *QUICK],
        ["rotate", *GEARBOX, "--periods=4", *QUICK],
        ["sequence", *CAB_DAY, "--window=130%", *QUICK],
    ],
    ids=lambda command: command[0],
)
def test_details_change_only_the_standard_output(run, command):
    short, long = run(*command), run(*command, "--details")
    assert (short.returncode, short.stderr) == (long.returncode, long.stderr)
    assert height(short.stdout) <= min(26, height(long.stdout))
    assert re.fullmatch("Caution: .* --details", short.stdout.splitlines()[-1])
    assert "--details" not in long.stdout


def test_a_task_at_l4_leads_and_the_input_warnings_stay(run):
    done = run("solve", *PUMP, *QUICK)
    assert done.stdout.startswith("4 stations: a task is at L4.")
    assert "L4 at task 60: Redesign at once." in done.stdout
    assert "empty cells (11) count as category 1" in done.stderr
    assert "empty cells" not in done.stdout


def test_every_broken_rule_is_told(run, tmp_path):
    tasks = [Task(f"t{at}", 10, station=at) for at in range(1, 31)]
    save_problem(Problem(tasks), tmp_path / "line.json")
    done = run("check", "line.json", "--cycle=9")
    assert (done.returncode, done.stdout.count("over the cycle time")) == (3, 30)


def test_a_failure_is_told_in_full(run):
    command = ["solve", PUMP[0], "--cycle=70", *QUICK]
    assert "gives a line" in run(*command).stdout
    assert run(*command).stdout == run(*command, "--details").stdout


def test_a_product_over_the_cycle_is_told(run):
    assert "may not run" in run("check", CAB, "--cycle=620").stderr
    assert "Over the cycle" in run("check", *CAB_DAY, "--window=130%").stdout


def test_a_long_line_shows_its_station_beyond_the_method(printed):
    lifts = [LIFT] * 29 + [LIFT | {"lift_count": 20}]
    text = words(printed(check(line(*lifts))))
    assert "Lifting index L4 beyond the method 30" in text
    assert "30 30 L4 beyond 30 These are the worst. --details has the other 22" in text


@pytest.mark.parametrize("exposures", [False, True])
def test_a_long_line_is_summed_up_with_every_station_that_gets_worse(printed, exposures):
    problem = generate(420, exposures=exposures)
    today = solve(generate(problem, seed=1), iterations=1, threads=1).assignment
    tasks = [replace(task, station=today[task.id]) for task in problem.tasks]
    result = compare(replace(problem, tasks=tasks), solve(problem, iterations=1, threads=1))
    text, setbacks = printed(result), changes.level_setbacks(result)
    assert len(setbacks) > 6
    assert height(text) < 45
    assert "more: see --details" in text
    groups = re.findall(r"The ([\w ]+) gets worse, to (L\d), in stations ([\d, ]+)", words(text))
    told = {(measure, level, at) for measure, level, some in groups for at in some.split(", ")}
    for each in setbacks:
        assert each.text in words(text) or (each.measure, each.level, each.station) in told


def test_a_measure_that_gets_worse_is_shown_among_many(printed):
    def with_risk(last):
        risks = {f"f{at}": 25 for at in range(12)} | {"last": last}
        return Problem([Task("a", 10, risks=risks, station=1)], cycle_time=10)

    text = words(printed(compare(with_risk(10), with_risk(11))))
    assert "last L1 10 L1 11 worse by 10.0 %" in text
    assert "And 6 more measures" in text


def test_a_large_rota_shows_those_who_are_worst_off(printed):
    plan = rotate(crewed_line(30), periods=2, iterations=1, threads=1)
    text = printed(plan)
    assert height(text) < 26
    assert "the other 22" in text


def test_no_figure_is_broken_in_a_narrow_terminal(printed):
    result = solve(generate(42, exposures=True, factors=3), iterations=1, threads=1)
    narrow, wide = (set(re.findall(r"\d+\.\d+", printed(result, width))) for width in (40, 200))
    assert narrow == wide
    assert max(map(len, printed(result, 40).splitlines())) <= 40


def test_users_text_is_not_obeyed(printed):
    name = "[bold]x\x1b[2J"
    tasks = [
        Task(name, 5, categories={"a": 4}, station=1),
        *(Task(at, 5, station=1) for at in "bcdefghij"),
    ]
    text = printed(solve(Problem([*tasks, Task("z", 1, station=2)]), stations=5, iterations=2))
    assert "[bold]x\\x1b[2J" in text
    assert "\x1b" not in text
