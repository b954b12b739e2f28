"""Signals, threads, processes and extreme values. How fast a run stops is in `benches/`."""

import json
import multiprocessing
import os
import pickle
import pty
import signal
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from ergobalance import InputError, Interrupted, Problem, Task, save_problem, solve
from support.generated import synthetic_problem

METHODS = ["auto", "grasp", "grasp-python", "milp"]


@pytest.mark.parametrize("method", METHODS)
def test_ctrl_c_prints_and_writes_the_best_line_and_exits_130(start, tmp_path, method):
    save_problem(synthetic_problem(1, 300, 40, 3, largest=999), tmp_path / "hard.json")
    options = ["--method", method, "--time-limit", 9999, "--output", "line.json"]
    screen, terminal = pty.openpty()
    environment = {**os.environ, "TERM": "xterm"}
    how = {"stderr": terminal, "env": environment}
    process = start("ergobalance", "solve", "hard.json", *options, **how)
    os.close(terminal)
    with os.fdopen(screen, "rb", buffering=0) as progress:
        shown = b""
        while b"best" not in shown:
            shown += progress.read(1000)
        process.send_signal(signal.SIGINT)
        printed = process.communicate(timeout=60)[0]
    saved = json.loads((tmp_path / "line.json").read_text())
    assert (process.returncode, saved["valid"], saved["stop_reason"]) == (130, True, "interrupted")
    assert printed.startswith("Worst task")


@pytest.mark.parametrize("method", ["auto", "grasp"])
def test_the_time_limit_cuts_into_one_long_iteration(method):
    problem = synthetic_problem(1, 6000, 300, 20, largest=99)
    result = solve(problem, method=method, time_limit=0.001)
    assert (result.valid, result.iterations, result.stop_reason) == (True, 0, "time_limit")


def line_of(method, seed):
    problem = synthetic_problem(seed, 14, 4, 2, largest=50)
    return solve(problem, method=method, iterations=20, seed=seed, threads=2)


@pytest.mark.parametrize("method", ["auto", "grasp", "milp"])
@pytest.mark.parametrize("way", ["threads", "fork", "spawn"])
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_solves_side_by_side_give_what_each_gives_alone(method, way):
    solver, seeds = partial(line_of, method), range(4)
    alone = list(map(solver, seeds))
    if way == "threads":
        with ThreadPoolExecutor(4) as pool:
            together = list(pool.map(solver, seeds))
    else:
        with multiprocessing.get_context(way).Pool(2) as pool:
            together = pool.map_async(solver, seeds).get(timeout=120)
    assert [each.objective for each in together] == [each.objective for each in alone]


def test_problems_results_and_errors_pickle():
    result = line_of("auto", 1)
    for original in result, result.problem:
        assert pickle.loads(pickle.dumps(original)) == original
    assert pickle.loads(pickle.dumps(Interrupted(result))).result == result
    assert pickle.loads(pickle.dumps(InputError("a", "b"))).faults == ("a", "b")


def tasks_of(*times, **fields):
    return [Task(at, time, **fields) for at, time in enumerate(times)]


EXTREMES = {
    "huge": (tasks_of(3e12, 2e12, 1e12 + 1, categories={"a": 4}), 2, 12e12 + 4),
    "tiny": (tasks_of(3e-9, 2e-9, 1e-9), 2, 3e-9),
    "huge and tiny": (tasks_of(1e12, 1e12, 1e-9), 3, 1e12),
    "no risk": (tasks_of(1, 2, 3, risks={"a": 0}), 2, 0),
    "no time": (tasks_of(0, 0, 0), 2, 0),
    "one task": (tasks_of(7), 1, 7),
    "one station": (tasks_of(1, 2, 3), 1, 6),
    "a station each": (tasks_of(1, 2, 3), 3, 3),
    "20 factors": (tasks_of(1, 2, 3, categories={f"f{n}": n for n in range(1, 21)}), 2, 31.5),
}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("case", EXTREMES)
def test_extreme_values_give_the_right_answer(case, method):
    tasks, stations, best = EXTREMES[case]
    result = solve(Problem(tasks), stations=stations, method=method, iterations=50, admission=1)
    assert result.lower_bound <= result.objective == best


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("stations", [1, 100, 10_000])
def test_a_chain_of_10000(method, stations):
    chain = Problem([Task(at, 1, [at - 1] if at else []) for at in range(10_000)])
    result = solve(chain, stations=stations, method=method, iterations=1)
    assert (result.status, result.objective) == ("optimal", 10_000 / stations)


def test_what_cannot_be_held_is_refused():
    with pytest.raises(InputError, match="at most 1e"):
        Task("a", 1e300)
    with pytest.raises(InputError, match="62 risk factors"):
        Problem(tasks_of(1, categories=dict.fromkeys(range(63), 1)))
