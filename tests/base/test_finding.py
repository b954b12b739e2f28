import json
import pickle
from decimal import Decimal

import pytest
from ergobalance import Finding
from ergobalance.base.finding import warn_of

TEMPLATE = "{tasks:Task|Tasks} {tasks} {tasks:takes|take} {time} s."


def too_long(*tasks, time=2.5):
    return Finding("too_long", TEMPLATE, tasks=tasks, stations=[3, 3, 1], time=time)


def test_it_is_its_own_sentence_in_the_right_number():
    assert too_long("A") == "Task A takes 2.5 s."
    assert too_long("A", "B", time=Decimal("4.0")) == "Tasks A, B take 4 s."


def test_a_users_braces_stay_text():
    assert too_long("{time}", "{0.__class__}") == "Tasks {time}, {0.__class__} take 2.5 s."
    assert Finding.of("Mind the {gap}").within("Line 2: {finding}") == "Line 2: Mind the {gap}"


def test_a_long_list_is_cut_in_the_sentence_only():
    finding = Finding("many", "{tasks:2}", tasks="ABCDE")
    assert "C" not in finding
    assert finding.tasks == tuple("ABCDE")


def test_a_longer_sentence_keeps_what_it_is_about():
    longer = too_long("A").within("With {count} stations: {finding}", count=4)
    assert longer == "With 4 stations: Task A takes 2.5 s."
    assert (longer.code, longer.tasks, longer.stations) == ("too_long", ("A",), (3, 1))


@pytest.mark.parametrize("time", [Decimal("2.5"), float("inf"), float("nan")])
def test_its_entry_is_strict_json(time):
    entry = json.loads(json.dumps(too_long("A", time=time).to_dict(), allow_nan=False))
    assert entry["values"] == {"time": 2.5 if time == 2.5 else str(time)}


def test_a_pickle_keeps_all_of_it():
    finding = too_long("A", "B")
    assert pickle.loads(pickle.dumps(finding)).to_dict() == finding.to_dict()


def test_no_tasks_give_no_warning():
    assert list(warn_of([], "too_long", TEMPLATE, time=1)) == []
    assert list(warn_of(["A"], "too_long", TEMPLATE, time=1)) == ["Task A takes 1 s."]
