"""Arrays and frames, in and out."""

import pickle
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import polars as pl
import pytest
from ergobalance import InputError, Problem, Task, check, read_problem, size, solve
from support.printed_lines import example

TIMES, ARCS = np.array([4, 3, 5, 2]), np.array([[0, 1], [0, 2], [2, 3]])
COLUMNS = {"task": [30, 10, 20], "time": [4, 3.5, 5], "predecessors": [[], [30], [30, 10]]}


def test_arrays_give_the_problem_that_tasks_give():
    categories, areas = np.array([[1, 2], [3, 1], [1, 1], [2, 4]]), np.float32([0.1, 0.2, 0, 1])
    tasks = [
        Task(at, time, ARCS[ARCS[:, 1] == at, 0], area=area, categories={"a": a, "b": b})
        for at, (time, area, (a, b)) in enumerate(zip(TIMES, areas, categories, strict=True))
    ]
    problem = Problem.from_arrays(TIMES, ARCS, categories, areas, factors=["a", "b"], stations=2)
    assert problem == Problem(tasks, stations=2)
    assert problem.tasks[0].area == 0.1
    frame = pd.DataFrame(categories, columns=["a", "b"])
    assert Problem.from_arrays(TIMES.tolist(), ARCS.astype(float), frame, areas).tasks == tuple(
        tasks
    )
    assert read_problem({"times": TIMES, "arcs": ARCS}) == Problem.from_arrays(TIMES, ARCS)


@pytest.mark.parametrize("arcs", [None, [], np.empty((0, 2))])
def test_there_may_be_no_arcs(arcs):
    assert solve(Problem.from_arrays(TIMES, arcs, [1, 1, 2, 1]), stations=2).objective == 10


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"times": [[1, 2], [3, 4]]}, r"times has the shape \(2, 2\)"),
        ({"times": []}, r"times has the shape \(0,\)"),
        ({"times": [1, np.nan, 2, 3]}, r"times\[1\] is NaN"),
        ({"times": [1, None, 2, 3]}, r"times\[1\] is NaN"),
        ({"times": np.ma.masked_equal(TIMES, 5)}, r"times\[2\] is NaN"),
        ({"times": [1, 2, -3, np.inf]}, r"times\[2\] is -3.*\n.*times\[3\] is inf"),
        ({"times": list("1234")}, "times must hold numbers"),
        ({"times": TIMES.astype("m8[s]")}, "numbers of seconds"),
        ({"arcs": ARCS.T}, "Transpose"),
        ({"arcs": np.eye(4)}, "argwhere"),
        ({"arcs": [[0, 1], [2]]}, "rows of one length"),
        ({"arcs": ARCS + 1}, r"arcs\[2, 1\] is 4.*count from 0"),
        ({"arcs": [[-1, 0]]}, r"arcs\[0, 0\] is -1"),
        ({"arcs": [[0.5, 1]]}, r"arcs\[0, 0\] is 0.5"),
        ({"arcs": [[0, 1], [1, 0]]}, "loop"),
        ({"arcs": [[1, 1]]}, "loop"),
        ({"categories": np.ones((2, 4))}, r"categories has the shape \(2, 4\).*Transpose"),
        ({"categories": [1, 0, 1, 1]}, r"categories\[1\] is 0"),
        ({"categories": np.ones((4, 2)), "factors": ["a", "a"]}, "2 different factors"),
        ({"categories": np.ones((4, 2)), "factors": 2}, "factors as names"),
        ({"areas": [1, 2]}, r"areas has the shape \(2,\)"),
        ({"cycle": 9}, "no argument cycle.*cycle_time"),
    ],
)
def test_bad_arrays_are_refused_with_the_cause(given, words):
    with pytest.raises(InputError, match=words):
        Problem.from_arrays(**{"times": TIMES, "arcs": ARCS} | given)


def test_a_dict_of_arrays_is_a_table():
    arrays = COLUMNS | {"task": np.array(COLUMNS["task"]), "time": pd.Series(COLUMNS["time"])}
    assert read_problem(arrays) == read_problem(pd.DataFrame(COLUMNS))
    records = np.array([(7, 1.5), (8, 2)], dtype=[("task", int), ("time", "f4")])
    assert [(task.id, task.time) for task in read_problem(records).tasks] == [("7", 1.5), ("8", 2)]


@pytest.mark.parametrize(
    ("column", "words"),
    [
        ([1, 2], "'task' has 3, 'time' has 2"),
        (np.ones((3, 2)), r"'time' has the shape \(3, 2\)"),
        (5, "'time' is a int"),
        (np.array([1, np.nan, 2]), "(?i)time"),
    ],
)
def test_a_bad_dict_of_arrays_is_refused(column, words):
    with pytest.raises(InputError, match=words):
        read_problem(COLUMNS | {"time": column})


@pytest.mark.parametrize("kind", [int, str, float, np.int32])
@pytest.mark.parametrize("form", ["frame", "dict", "records", "tasks", "index"])
def test_a_result_joins_the_frame_that_it_came_from(kind, form):
    frame = pd.DataFrame({"task": [kind(each) for each in (30, 10, 20)], "time": [4, 3, 5]})
    if form == "tasks":
        problem = Problem(list(map(Task, frame.task, frame.time)))
    else:
        sources = {"dict": dict(frame), "records": frame.to_dict("records"), "frame": frame}
        problem = read_problem(sources.get(form, frame.set_index("task")))
    result = pickle.loads(pickle.dumps(solve(problem, stations=2)))
    joined = frame.merge(result.to_frame(), on="task")
    assert joined.station.tolist() == list(result.assignment.values())
    assert len(joined) == 3
    assert check(problem, assignment=joined.set_index("task").station).objective == result.objective


@pytest.mark.parametrize("ids", [[" a", "b ", "c"], [b"a", b"b", b"c"], np.float32([1.1, 1.2, 2])])
def test_odd_ids_come_back_and_are_taken_again(ids):
    problem = read_problem({"task": ids, "time": np.array([b"5", b"6", b"7"])})
    result = check(problem, assignment=dict(zip(ids, [1, 1, 2], strict=True)))
    assert (result.objective, result.to_frame().task.tolist()) == (11, list(ids))


def test_factors_that_are_a_frames_headers_go_by_name():
    frame = pd.DataFrame({"a": [1] * 4, "b": [2] * 4})
    task = Problem.from_arrays(TIMES, ARCS, frame, factors=["b", "a"]).tasks[0]
    assert list(task.categories.items()) == [("b", 2), ("a", 1)]


def test_arcs_beside_columns_are_not_dropped():
    with pytest.raises(InputError, match="arcs goes with times"):
        read_problem({"time": [1, 2], "arcs": [[0, 1], [0, 1]]})


def test_polars_and_arrays_keep_whole_ids():
    frame = pl.DataFrame(COLUMNS, strict=False)
    found = solve(read_problem(frame), stations=2).to_frame("polars")
    assert frame.join(found, on="task")["time_right"].to_list() == [4, 3.5, 5]
    assert solve(Problem.from_arrays(TIMES, ARCS), stations=2).to_frame().task.tolist() == [
        0,
        1,
        2,
        3,
    ]


def test_a_files_ids_come_back_as_pandas_would_read_them(read):
    def ids(text):
        return solve(read(text), stations=1).to_frame().task.tolist()

    assert ids("task,time / 1,4 / 2,3") == [1, 2]
    assert ids("task,time / 01,4 / 2,3") == ["01", "2"]
    assert solve(Problem([replace(Task(1, 4), id="a")]), stations=1).to_frame().task[0] == "a"


def test_a_frame_has_one_row_for_a_task_that_takes_two():
    result = size(example("van-line"), cycle_time=75, layout="two-sided", iterations=3)
    frame = result.to_frame()
    assert len(frame) == len(result.problem.tasks)
    assert set(frame.side) == {"L", "R", "LR"}
    assert (frame.start + frame.time).max() <= 75


def test_a_frame_needs_a_line_and_a_known_library():
    problem = Problem.from_arrays(TIMES, ARCS)
    with pytest.raises(InputError, match="no line"):
        solve(problem, stations=1, cycle_time=6).to_frame()
    with pytest.raises(InputError, match="pandas or polars"):
        solve(problem, stations=1).to_frame("arrow")


def test_a_small_line_needs_no_numpy_and_gives_the_same_line_without_it():
    call = "solve(generate(60), method='grasp', iterations=50).assignment"
    code = f"import sys\nfrom ergobalance import *\na = {call}\nassert 'numpy' not in sys.modules"
    subprocess.run([sys.executable, "-c", f"{code}\nimport numpy\nassert a == {call}"], check=True)
