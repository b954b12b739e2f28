"""What a user must know about the exposures of a mixed-model line."""

import math
from collections.abc import Iterator, Sequence

from ergobalance.base.finding import Finding, warn_of
from ergobalance.ergonomics.indices.base import Index
from ergobalance.ergonomics.indices.exposures import column_of
from ergobalance.ergonomics.indices.products import (
    ARMS,
    TaskCells,
    needing,
    product_like,
    without_arm,
)
from ergobalance.model.problem import Problem
from ergobalance.model.task_parts import Part

# A zero is how one product is spared a lift or a tool that the plain cells describe.
_ABOUT_A_ZERO = {"lift_count_zero": "lift_load", "vibration_share_zero": "vibration_ms2"}


def about_cells(problem: Problem, index: Index) -> Iterator[Finding]:
    """Yields an index's own warnings, for the cells that hold for each product that is built."""
    parts = problem.exact.parts(problem.mix.shares)
    if not parts:
        return
    if not problem.exact.has_own_exposures:
        yield from index.warnings({problem.tasks[part.task].id: part.cells for part in parts})
        return
    for found in index.warnings({str(row): part.cells for row, part in enumerate(parts)}):
        concerned = [parts[int(row)] for row in found.tasks]
        if found.code in _ABOUT_A_ZERO:
            concerned = _not_merely_spared(problem, concerned, _ABOUT_A_ZERO[found.code])
        if concerned or not found.tasks:
            yield naming_parts(found, problem, concerned)


def _not_merely_spared(problem: Problem, zeros: Sequence[Part], column: str) -> list[Part]:
    """Returns the parts with a zero that leaves a cell unused by every product."""
    at_zero = {(part.task, part.product) for part in zeros}
    parts = problem.exact.parts(problem.mix.shares)
    tasks = {part.task for part in parts if (part.task, part.product) not in at_zero}
    return [
        part
        for part in zeros
        if part.task not in tasks
        or (problem.tasks[part.task].exposures or {}).get(f"{column}_{part.product}")
    ]


def naming_parts(finding: Finding, problem: Problem, parts: Sequence[Part]) -> Finding:
    """Returns a finding about the tasks of these parts. It names any products among them."""
    ids = dict.fromkeys(problem.tasks[part.task].id for part in parts)
    finding = Finding(finding.code, finding.template, tasks=ids, **finding.values)
    if products := dict.fromkeys(part.product for part in parts if part.product):
        sentence = "{finding} Where a task has products' own values, this concerns {products}."
        return finding.within(sentence, products=products)
    return finding


def about_products(problem: Problem) -> Iterator[Finding]:
    """Yields the warnings about exposures that may not count for the products that were meant."""
    if not problem.products:
        return
    yield from _doubtful_names(problem)
    plain_counts: list[tuple[str, str]] = []
    unneeded: dict[str, list[str]] = {}
    for _, task in problem.exact.having("exposures"):
        cells, needed = (
            TaskCells.of(task.exposures or {}, problem.products),
            needing(task.product_times),
        )
        if not cells.own and problem.mix.shares.keys() - needed:
            counts = (
                name for name in cells.plain if name.startswith(("lift_count", "ocra_actions"))
            )
            if column := next(filter(cells.plain.get, counts), None):
                plain_counts.append((task.id, f"{column}_{needed[0]}"))
        for product in cells.own.keys() - needed:
            if any(cells.own[product].values()):
                unneeded.setdefault(product, []).append(task.id)
    if plain_counts:
        yield Finding(
            "plain_count_on_some_products",
            "Only some products need {tasks:task|tasks} {tasks}, but {tasks:its|their} lift_count "
            "or ocra_actions counts in every cycle, whatever the demand. If it is a mean over the "
            "products, the indices can be too low. Give each product's own count, as in {column}.",
            tasks=[task for task, _ in plain_counts],
            column=plain_counts[0][1],
        )
    for product in problem.mix.shares:
        yield from warn_of(
            unneeded.get(product, []),
            "exposure_without_time",
            "{product} has no time in {tasks:task|tasks} {tasks}, so its own exposures there do "
            "not count. If it needs that work, give its time.",
            product=product,
        )
    if problem.exact.has_own_exposures and _has_unknown_weights(problem):
        yield Finding(
            "exposures_without_demand",
            "Without a demand for every product, the products' own exposures count equally, "
            "unlike their times. The indices can be too low: give --demand.",
        )


def _has_unknown_weights(problem: Problem) -> bool:
    """Tells whether the times or the demand show an uneven mix, without giving all its shares."""
    if problem.demand:
        return not problem.mix.has_whole_demand
    count = len(problem.products)
    return not all(
        math.isclose(task.time * count, sum(task.product_times.values())) for task in problem.tasks
    )


def _doubtful_names(problem: Problem) -> Iterator[Finding]:
    """An ocra column may end in any word, so a slip in a product's name is no error there."""
    for name, (column, product) in problem.exact.exposure_names.items():
        field = (found := column_of(column)) and found[1]
        if not (field and field.takes_suffix):
            continue
        if product and product.lower() in ARMS and column == without_arm(column):
            yield Finding(
                "arm_read_as_product",
                "{name} is the product {product}'s own value, for both arms. If it is one arm's "
                "value for all products, call it '{column} ({arm})'.",
                name=name,
                product=product,
                column=column,
                arm=product.lower(),
            )
        posture = without_arm(column).removeprefix(field.name).lstrip("_")
        if posture and (meant := product_like(posture, problem.products)):
            yield Finding(
                "suffix_like_product",
                "In {name}, {suffix!r} is no product, so it was read as the name of a posture or "
                "a movement. If it means {product}, end the name in _{product}, or the OCRA index "
                "may be wrong.",
                name=name,
                suffix=posture,
                product=meant,
            )
