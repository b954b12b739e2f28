"""A problem and its tasks cannot be changed in place."""

import copy
import json
import pickle
from dataclasses import replace

import pytest
from ergobalance import Problem, Task


def test_a_change_in_place_is_refused_and_not_ignored():
    task = Task("a", 5, categories={"posture": 2}, exposures={"noise_db": 80})
    problem = Problem([task], demand={"A": 1})
    for each in problem, pickle.loads(pickle.dumps(problem)), copy.deepcopy(problem):
        own = each.tasks[0]
        for mapping in own.categories, own.risks, own.product_times, own.exposures, each.demand:
            with pytest.raises(TypeError, match=r"dataclasses\.replace"):
                mapping["posture"] = 4
            with pytest.raises(TypeError, match=r"dataclasses\.replace"):
                mapping.update(posture=4)
    editable = copy.copy(task.categories)
    editable["posture"] = 4
    assert replace(task, categories=editable).risk("posture") == 20
    assert json.dumps(task.categories) == '{"posture": 2}'
