"""Every warning and broken rule says what it is about, so that a program can point at it."""

import json

import pytest
from ergobalance import Finding, InputError, Problem, StationSetup, Task, check, read_problem
from support.paths import EXAMPLES, ROOT


def line(first=None, second=None, **limits):
    tasks = [Task("A", 6, station=1, **first or {}), Task("B", 5, station=2, **second or {})]
    return Problem([*tasks, Task("C", 4, station=2, area=3, apart=["x"])], **limits)


BREACHES = {
    "precedence": (line({"predecessors": ["B"]}), ("A", "B"), (1, 2)),
    "over_cycle_time": (line(cycle_time=8), (), (2,)),
    "over_area_limit": (line(area_limit=2), (), (2,)),
    "fixed_station": (line({"fixed_station": 2}), ("A",), (1,)),
    "together": (line({"together": ["y"]}, {"together": ["y"]}), ("A", "B"), (1, 2)),
    "apart": (line(None, {"apart": ["x"]}), ("B", "C"), (2,)),
    "lacks_equipment": (
        line({"equipment": ["press"]}, station_table=[StationSetup([]), StationSetup(["press"])]),
        ("A",),
        (1,),
    ),
}


@pytest.mark.parametrize("code", BREACHES)
def test_a_broken_rule_names_its_tasks_and_stations(code):
    problem, tasks, stations = BREACHES[code]
    (broken,) = check(problem).broken_rules
    assert (broken.code, broken.tasks, broken.stations) == (code, tasks, stations)


def test_the_json_has_a_finding_beside_each_sentence():
    saved = json.loads(json.dumps(check(line(cycle_time=8)).to_dict()))
    by_kind = {"broken_rule": [], "warning": []}
    for finding in saved["findings"]:
        by_kind[finding["kind"]].append(finding["text"])
    assert by_kind == {"broken_rule": saved["broken_rules"], "warning": saved["warnings"]}
    assert all(by_kind.values())


def test_no_sample_table_gets_a_warning_without_a_code():
    paths = [*EXAMPLES.glob("*.csv"), *(ROOT / "tests" / "tables").rglob("*.csv")]
    warnings = []
    for path in paths:
        try:
            problem = read_problem(path)
        except InputError:
            continue
        ids = {task.id for task in problem.tasks}
        warnings += problem.warnings
        unknown = [each for each in problem.warnings if not ids >= set(Finding.of(each).tasks)]
        assert unknown == [], path.name
    assert [warning for warning in warnings if not isinstance(warning, Finding)] == []
    assert len({warning.code for warning in warnings}) > 20
