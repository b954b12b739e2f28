"""Pickles of earlier releases open and work, and new ones name only what is public."""

import io
import json
import pickle
import pickletools
import subprocess
import sys

import ergobalance
import pytest
from ergobalance import (
    Problem,
    Result,
    check,
    read_problem,
    save_problem,
    save_report,
    save_station_sheets,
    solve,
)
from ergobalance.ergonomics import niosh
from support import releases
from support.paths import SAMPLES

PICKLES = {release: (SAMPLES / f"objects-{release}.pickle").read_bytes() for release in (1, 2)}
PROBLEMS = [
    f"problem with {it}" for it in ("indices", "kept columns", "a station table", "products")
]
LINES = [
    "result with indices",
    "result of a check",
    "result with kept columns",
    "result with parallel operators",
    "result with products",
    "result on a u",
    "result on two sides",
]
# What each release worked out on first use, and then pickled with a problem or a result.
CACHED = {
    1: {"factors", "_assumptions", "_arcs", "_times", "_areas", "_risks"},
    2: {
        "allowances",
        "exact",
        "assessment",
        "risk_scale",
        "_bands_alone",
        "_positions_before",
        "_stations_before",
    },
}


@pytest.fixture
def saved():
    """Release 2's objects. `releases.used_objects` tells how it made them."""
    return pickle.loads(PICKLES[2])


@pytest.fixture(scope="module")
def fresh():
    """The same objects, made by this build."""
    return releases.used_objects()


def classes_in(pickled):
    """The full path of each class and function of ours that a pickle names.

    Its protocol must be 3, the last to write a name's module and the name in one place.
    """
    names = (name for code, name, _ in pickletools.genops(pickled) if code.name == "GLOBAL")
    return {name.replace(" ", ".") for name in names if name.startswith("ergobalance")}


def private_names_in(objects):
    allowed = {f"ergobalance.{name}" for name in ergobalance.__all__}
    allowed |= {
        path for path in releases.public_names() if path.rpartition(".")[0] in releases.CALCULATORS
    }
    found = {key: classes_in(pickle.dumps(each, protocol=3)) for key, each in objects.items()}
    assert all(found.values())
    return {key: names - allowed for key, names in found.items() if names - allowed}


def figures(problem):
    """What a solve of the problem gives, and what the problem works out about itself."""
    result = solve(problem, iterations=5, threads=1)
    levels = [problem.task_level(task) for task in problem.tasks]
    today = result.before and result.before.stations
    return result.status, result.stations, today, problem.factors, levels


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


@pytest.mark.parametrize("release", PICKLES)
def test_a_pickle_opens_in_a_program_that_has_imported_nothing(release):
    code = "import pickle, sys; pickle.load(sys.stdin.buffer)"
    done = subprocess.run([sys.executable, "-c", code], input=PICKLES[release], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")


def test_release_2s_sample_has_every_public_class(saved):
    promised = json.loads((SAMPLES / "promises-2.json").read_text())["attributes"]
    held = classes_in(pickle.dumps(saved, protocol=3))
    # A move is worked out when it is asked for, and the sample has the other two by a shorter path.
    elsewhere = {"ergobalance.Move", "ergobalance.ergonomics.Bands", "ergobalance.ergonomics.Level"}
    assert promised.keys() - held <= elsewhere


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_problem_of_release_2_is_solved_like_a_new_one(saved, fresh, tmp_path, name):
    assert saved[name].tasks == fresh[name].tasks
    assert figures(saved[name]) == figures(fresh[name])
    save_problem(saved[name], tmp_path / "problem.json")
    assert read_problem(tmp_path / "problem.json").to_dict() == saved[name].to_dict()


@pytest.mark.parametrize("name", LINES)
def test_a_result_of_release_2_is_reported_and_reads_back(saved, tmp_path, name):
    result = saved[name]
    for file in ("line.html", "line.xlsx", "line.csv", "line.json"):
        save_report(result, tmp_path / file)
    save_station_sheets(result, tmp_path / "sheets.html")
    assert json.loads((tmp_path / "line.json").read_text())["objective"] == result.objective
    again = check(read_problem(tmp_path / "line.json"))
    assert (again.assignment, again.valid) == (result.assignment, True)


@pytest.mark.parametrize("name", ["result with indices", "result on a u", "result on two sides"])
def test_a_result_of_release_2_keeps_todays_line_and_its_smaller_budgets(saved, name):
    result = saved[name]
    assert result.before.assignment == {task.id: task.station for task in result.problem.tasks}
    assert 0 < len(result.moves) <= 3
    assert result.within_moves
    for budget, smaller in result.within_moves.items():
        assert len(smaller.to_dict()["moves"]) <= budget


def test_the_other_answers_of_release_2_still_work(saved, tmp_path):
    for name in ("sweep", "result without a line"):
        save_report(saved[name], tmp_path / "line.html")
        save_report(saved[name], tmp_path / "line.json")
    assert list(saved["sweep"].results) == [5, 6, 7]
    assert saved["result without a line"].remedies[0].text
    assert saved["inspection"].to_dict()["tasks"] == len(saved["problem with indices"].tasks)
    assert (saved["batch"].to_dict()["runs"], saved["speed"].to_dict()["same_line"]) == (1, True)
    assert saved["bands"].category("rula", 3) == 1
    assert len(saved["error"].faults) == 2
    assert all(fault in str(saved["error"]) for fault in saved["error"].faults)
    assert saved["interrupted"].result.to_dict()["stop_reason"] == "interrupted"
    assert saved["progress"].objective >= saved["interrupted"].result.objective


def test_the_calculations_of_release_2_equal_todays(saved, fresh):
    for name in ("niosh hands", "niosh lift", "ocra checklist", "ocra index", "reba", "rula"):
        assert saved[name] == fresh[name]
    lift = saved["niosh lift"]
    assert niosh.composite_index([lift]) == pytest.approx(lift.lifting_index)


class Spoiler(pickle.Unpickler):
    """Opens a pickle as if each figure that the old release had cached were nonsense."""

    def __init__(self, release):
        super().__init__(io.BytesIO(PICKLES[release]))
        self.cached, self.spoiled = CACHED[release], set()

    def find_class(self, module, name):
        found, spoiler = super().find_class(module, name), self
        if found not in (Problem, Result):
            return found

        class Spoiled(found):
            __slots__ = ()

            def __setstate__(self, state):
                nonsense = dict.fromkeys(spoiler.cached & state.keys(), NotImplemented)
                spoiler.spoiled.update(nonsense)
                object.__setattr__(self, "__class__", found)
                getattr(self, "__setstate__", vars(self).update)(state | nonsense)

        return Spoiled


@pytest.mark.parametrize("release", PICKLES)
def test_what_an_old_release_cached_is_worked_out_again(release):
    spoiler = Spoiler(release)
    spoiled, intact = spoiler.load(), pickle.loads(PICKLES[release])
    assert spoiler.spoiled == CACHED[release]
    for name, each in intact.items():
        if isinstance(each, Result):
            assert spoiled[name].to_dict() == each.to_dict()
            assert figures(spoiled[name].problem) == figures(each.problem)


def test_an_index_that_release_2_understated_is_not_taken_from_its_pickle(saved, fresh):
    then = saved["result of a check"]
    now = check(then.problem)
    assert now.stations == fresh["result of a check"].stations
    assert [it.indices for it in now.stations] != [it.indices for it in then.stations]


def test_a_new_pickle_names_only_public_classes(fresh):
    assert private_names_in(fresh) == {}


@pytest.mark.parametrize("release", PICKLES)
def test_an_old_object_is_pickled_again_under_public_names(release):
    assert private_names_in(pickle.loads(PICKLES[release])) == {}


def test_a_new_pickle_gives_back_equal_objects(fresh):
    again = pickle.loads(pickle.dumps(fresh))
    for name in (*PROBLEMS, *LINES):
        assert again[name].to_dict() == fresh[name].to_dict()
