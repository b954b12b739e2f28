"""Mixed-model problems to export, and another solver's view of the file."""

import random
import re

import highspy
import pytest
from ergobalance import Problem, Task, apply_demand, solve


def mixed_model(seed, size):
    """Weighted times near `size`. Most have a cycle that a line's load meets, or just misses."""
    draw, products = random.Random(f"{seed} {size}"), ("a", "b", "c")
    tasks, stations = [], draw.randint(2, 4)
    for number in range(draw.randint(6, 10)):
        times = {product: size * draw.randint(0, 200) / 100 for product in products}
        before = [other for other in range(number) if draw.random() < 0.2]
        categories = {f"f{factor}": draw.randint(1, 4) for factor in range(1 + seed % 2)}
        tasks.append(Task(number, 1, before, categories=categories, product_times=times))
    demand = {product: draw.randint(1, draw.choice([9, 300, 30_000])) for product in products}
    problem = apply_demand(Problem(tasks, stations=stations), demand)
    plain = Problem([Task(task.id, task.time, task.predecessors) for task in problem.tasks])
    shortest = solve(plain, stations=stations, threads=1).objective
    share = draw.choice([None, 1, 1, 1 - 1e-9, 1.1])
    return problem.with_limits(cycle_time=share and shortest * share)


def about(objective):
    return objective and pytest.approx(objective, rel=1e-6, abs=0)


def solve_file(path):
    """The optimum, or None, with HiGHS's own options apart from the gap."""
    highs = highspy.Highs()
    for option, value in {"output_flag": False, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0}.items():
        highs.setOptionValue(option, value)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    note = re.match(r". The objective is the risk multiplied by (1e\d+)", path.read_text())
    return highs.getObjectiveValue() / (float(note[1]) if note else 1)
