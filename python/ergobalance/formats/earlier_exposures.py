"""The exposures in a file of release 2, which knew no product's own."""

from dataclasses import replace

from ergobalance.ergonomics.indices.products import ARMS, Name
from ergobalance.model.problem import Problem


def with_arms_kept(problem: Problem) -> Problem:
    """Returns the problem with `ocra_actions_left` as an arm, though a product is called Left."""
    arms = {
        name: Name(f"{column}_{product.lower()}").spelt(problem.products)
        for name, (column, product) in problem.exact.exposure_names.items()
        if product and product.lower() in ARMS and column.startswith("ocra_")
        if set(ARMS).isdisjoint(column.split("_"))
    }
    if not arms:
        return problem
    tasks = [
        replace(task, exposures={arms.get(name, name): cell for name, cell in cells.items()})
        if (cells := task.exposures)
        else task
        for task in problem.tasks
    ]
    return replace(problem, tasks=tasks)
