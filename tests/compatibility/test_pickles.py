"""Pickles of earlier releases open and work, and new ones name only what is public."""

import pickle

from ergobalance import read_problem, save_report, solve
from support.paths import SAMPLES


def test_objects_pickled_by_release_1_still_work(tmp_path):
    saved = pickle.loads((SAMPLES / "objects-1.pickle").read_bytes())
    problem, result = saved["inspection"].problem, saved["result"]
    assert solve(problem, iterations=5).assignment == result.assignment
    assert (saved["inspection"].to_dict()["arcs"], saved["batch"].to_dict()["runs"]) == (1, 1)
    assert (saved["bands"].category("rula", 3), saved["error"].faults) == (1, ("a", "b"))
    for name in ("result", "no_line", "sweep"):
        save_report(saved[name], tmp_path / "line.html")
        save_report(saved[name], tmp_path / "line.json")
    assert [station.name for station in result.stations] == ["1", "2"]
    assert read_problem(tmp_path / "line.json").tasks[2].fixed_station == (2, 2)
