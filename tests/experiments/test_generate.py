"""`generate`, `bench`, a batch from a mapping, and the notebook."""

import hashlib
import json
from dataclasses import replace

import nbclient
import nbformat
import numpy as np
import pytest
from ergobalance import InputError, batch, bench, check, generate, read_problem, solve
from ergobalance.solvers.grasp_python import run as grasp_python
from support.paths import EXAMPLES
from support.printed_lines import example


def test_a_seed_gives_the_same_line_in_every_release():
    def digest(**options):
        return hashlib.sha256(json.dumps(generate(50, **options).to_dict()).encode()).hexdigest()[
            :8
        ]

    assert [digest(), digest(seed=1), digest(exposures=True)] == [
        "67715700",
        "9353c3f5",
        "17fe02f2",
    ]


@pytest.mark.parametrize("tasks", [1, 2, 3, 9, 40, 300])
@pytest.mark.parametrize("options", [{}, {"links": 9}, {"exposures": True, "factors": 2}])
def test_a_generated_line_can_be_solved(tasks, options):
    for stations in None, 1, tasks:
        problem = generate(tasks, seed=tasks, stations=stations, **options)
        result = solve(problem, iterations=2)
        assert (result.valid, len(problem.tasks)) == (True, tasks)
        assert "synthetic" in result.warnings[0]


def test_a_given_graph_keeps_all_but_its_risks():
    pump = example("pump-line").with_limits(cycle_time=90)
    made = generate(pump, exposures=True)
    assert [replace(task, exposures=None) for task in made.tasks] == [
        replace(task, categories={}) for task in pump.tasks
    ]
    assert set(check(made).stations[0].indices) == {"handling", "repetition"}


@pytest.mark.parametrize("source", [["--tasks", 30], [30], [EXAMPLES / "pump-line.csv"]])
def test_the_command_writes_what_the_function_gives(run, tmp_path, source):
    graph = 30 if source[-1] == 30 else read_problem(source[0])
    expected = generate(graph, seed=4, exposures=True, factors=1)
    options = "generate", *source, "--seed=4", "--exposures", "--factors=1"
    (tmp_path / "printed.csv").write_text(run(*options).stdout)
    for name in "line.csv", "line.json":
        assert "synthetic" in run(*options, "--output", name).stderr
    for name in "printed.csv", "line.csv", "line.json":
        assert read_problem(tmp_path / name).tasks == expected.tasks
        assert "synthetic" in (tmp_path / name).read_text()


@pytest.mark.parametrize(
    ("tasks", "options", "words"),
    [
        (0, {}, "number of tasks"),
        ("line.csv", {}, "number of tasks"),
        (5, {"stations": 6}, "--stations"),
        (5, {"factors": 99}, "--factors"),
        (5, {"links": -1}, "--links"),
        (generate(5), {"links": 1}, "keeps its own links"),
        (replace(generate(5), time_unit="min"), {"exposures": True}, "seconds"),
    ],
)
def test_what_cannot_be_generated_is_refused(tasks, options, words):
    with pytest.raises(InputError, match=words):
        generate(tasks, **options)


@pytest.mark.parametrize("source", [[], [EXAMPLES / "cargo-bike.csv", "--stations=8"]])
def test_bench_needs_no_data(run, source):
    done = run("bench", *source, "--time-limit=0.5", "--json")
    found = json.loads(done.stdout)
    assert (done.returncode, found["same_line"]) == (0, True)
    assert min(found["python_ratio"], found["thread_ratio"], found["iterations_compared"]) > 0


def test_bench_notices_another_line(monkeypatch):
    monkeypatch.setattr(grasp_python, "improve", lambda line, deadline: True)
    assert not bench(time_limit=0.3).same_line
    with pytest.raises(InputError, match="not support the lifting index"):
        bench(generate(20, exposures=True))


def test_a_batch_takes_problems_files_and_numpy_values(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    problem, file = generate(30), EXAMPLES / "cargo-bike.csv"
    plan = {"files": [problem, file], "stations": np.arange(8, 10), "seeds": range(2)}
    found = batch(plan | {"method": ("grasp",), "iterations": np.int64(9), "cycle_time": 999})
    assert [row["file"] for row in found.rows] == ["problem 1"] * 2 + [file.as_posix()] * 2
    options = {"stations": 8, "cycle_time": 999, "method": "grasp", "iterations": 9}
    assert found.rows[0]["best"] == min(solve(problem, seed=n, **options).objective for n in (0, 1))
    assert (found.finished, found.log, found.summary, list(tmp_path.iterdir())) == (
        8,
        None,
        None,
        [],
    )
    assert "problem 1: The line is synthetic, from seed 0." in found.warnings


def test_a_batch_of_problems_resumes_by_their_content(tmp_path):
    def resumed(seed):
        plan = {"problems": {"a/b.xlsx": generate(9), "c": generate(9, seed=seed)}}
        found = batch(plan, log=tmp_path / "log.jsonl", progress=lambda *state: told.append(state))
        assert not found.errors
        return found.resumed

    told = []
    assert [resumed(1), resumed(2)] == [0, 1]
    told.clear()
    assert (resumed(2), told) == (2, [(2, 2)])


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        ({"files": generate(5), "station": 3}, "station is not a key.*stations"),
        ({"files": generate(5), 7: 3}, "7 is not a key"),
        ({"files": [5]}, "paths and Problem objects"),
        ({"files": generate(5), "seeds": [[1]]}, "seeds cannot be"),
        ({"files": generate(5), "cycle": np.nan}, "cycle cannot be nan"),
        ({"files": generate(5), "sheet": "A"}, "sheet is for files"),
        ({"files": generate(5), "seeds": range(10**12)}, "over the limit"),
        ({}, "nothing to solve"),
        ([generate(5)], "not a list"),
    ],
)
def test_a_bad_mapping_is_refused(plan, words):
    with pytest.raises(InputError, match=words):
        batch(plan)


def test_the_notebook_runs(tmp_path):
    notebook = nbformat.read(EXAMPLES / "experiment.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=str(tmp_path), timeout=120)
    shown = [each.get("data", {}) for cell in notebook.cells for each in cell.get("outputs", ())]
    assert sum("image/png" in each for each in shown) == 2
    assert "station" in shown[-1]["text/html"]
