"""Each station's indices if one product were built all day, which the mix's index dilutes."""

from collections.abc import Mapping
from typing import Any

from ergobalance.base.read_only import EMPTY
from ergobalance.ergonomics.indices.assessment import Assessment
from ergobalance.ergonomics.indices.base import Work
from ergobalance.ergonomics.indices.products import needing
from ergobalance.model.line import Workplace
from ergobalance.model.peaks import first_highest
from ergobalance.model.problem import Problem


def station_figures(problem: Problem, workplace: Workplace) -> Mapping[str, Any]:
    """Returns a station's `product_indices` and `worst_products`, where the products differ."""
    values = {
        product: {
            index.factor: assessment.shared_by(workplace.operators).value(index, workplace.tasks)
            for index in problem.indices
        }
        for product, assessment in assessments(problem).items()
    }
    if not values:
        return EMPTY
    worst = {
        index.factor: first_highest({name: each[index.factor] for name, each in values.items()})
        for index in problem.indices
    }
    return {"product_indices": values, "worst_products": worst}


def assessments(problem: Problem) -> Mapping[str, Assessment]:
    """Returns one for each product that is built, or none if all have the same tasks and cells."""
    if not problem.products:
        return EMPTY
    return problem.exact.remembered("products alone", problem.assessment, lambda: _assess(problem))


def _assess(problem: Problem) -> dict[str, Assessment]:
    tasks, mix, shares = problem.exact, problem.assessment, problem.mix.shares
    times = (list(task.product_times.values()) for task in tasks)
    if not (tasks.has_own_exposures or any(any(each) and not all(each) for each in times)):
        return {}
    work: dict[str, list[Work]] = {product: [Work(0, EMPTY)] for product in shares}
    # The first row is no work at all, and stands for each task that a product does not need.
    rows = {product: [(0,)] * len(tasks) for product in shares}
    # The mix's cells are used, since they hold what was assumed for the empty ones.
    for part, filled in zip(tasks.parts(shares), mix.work, strict=False):
        own_times = tasks[part.task].product_times
        for product in [part.product] if part.product else needing(own_times):
            if product in shares and filled.cells:
                rows[product][part.task] = (len(work[product]),)
                share = own_times[product] / (problem.cycle_time or 1)
                work[product].append(Work(share, filled.cells))
    return {name: Assessment(mix.indices, work[name], rows[name], mix.day) for name in shares}
