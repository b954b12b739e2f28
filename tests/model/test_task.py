"""A task's values, whatever their types."""

from decimal import Decimal

import pytest
from ergobalance import InputError, Problem, Task


@pytest.mark.parametrize("number", [1, 4, 4.0, 2.5, 10**15])
def test_a_task_is_the_same_from_any_type_of_number(number):
    def task(value):
        mappings = {name: {"a": value} for name in ("categories", "risks", "product_times")}
        return Task("1", value, ["2", 2, "3"], area=value, station=2, **mappings)

    assert repr(task(number)) == repr(task(Decimal(number)))


@pytest.mark.parametrize("name", ["categories", "risks", "product_times"])
@pytest.mark.parametrize("number", [-1, -0.5, 10**15 + 1, True, float("nan"), float("inf")])
def test_a_wrong_number_in_an_ordinary_task(name, number):
    with pytest.raises(InputError):
        Task("1", 1, **{name: {"a": 1, "b": number}})


def test_a_task_keeps_its_own_mappings():
    given = {}
    task = Task("1", 1, categories=given, risks=given, product_times=given)
    given["a"] = 2
    assert task == Task("1", 1)


def test_risks_by_factor_are_those_of_the_tasks():
    tasks = [
        Task("1", 0.1, categories={"a": 3, "b": 1.5}),
        Task("2", 0.1, categories={"b": 3}),
        Task("3", 2, categories={"a": 2, "c": 4}, risks={"a": 7}),
    ]
    expected = {name: [task.exact_risk(name) for task in tasks] for name in "abc"}
    assert Problem(tasks).exact.risks == expected


@pytest.mark.parametrize("given", [{"noise": 3}, {"noise_db": "loud"}, {"lift_count": 1}, [1]])
def test_a_task_refuses_wrong_exposures(given):
    with pytest.raises(InputError, match="Task A"):
        Task("A", 1, exposures=given)
