"""What an operator lifts in each task, as far as the table tells."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ergobalance.base.text import shown
from ergobalance.ergonomics.indices.base import Cells
from ergobalance.ergonomics.indices.headers import role_and_rest
from ergobalance.ergonomics.indices.products import TaskCells, needing
from ergobalance.ergonomics.scores.lifting import LIFTING_INDEX
from ergobalance.model.kept_columns import KeptColumn
from ergobalance.model.problem import Problem
from ergobalance.model.task import Task
from ergobalance.report.language.words import Words

_WEIGHTS = ("lift_load", "lift_max_load")
_MOST_NAMES = 3


class Lift(NamedTuple):
    """The lifts of one task on one unit. A weight is in kg, or `None` if it is not known."""

    times: float
    usual: float | None
    heaviest: float | None


class Load(NamedTuple):
    """What a sheet says of one task's lifts."""

    lines: list[str]
    heaviest: float
    """Of the known weights, in kg."""
    is_known: bool
    """Whether each of its weights is."""


def loads_of(problem: Problem, words: Words) -> dict[str, Load]:
    """Returns the load of each task that lifts or may lift, by its id."""
    unread = list(filter(_holds_weights, problem.kept_columns))
    scores = [each.cells for each in problem.kept_columns if each.kind == LIFTING_INDEX.column]
    loads = {}
    for task in problem.tasks:
        cells = _cells_by_product(task, problem.products)
        lifts = {name: _lift(each) for name, each in cells.items() if each.get("lift_count")}
        # No index reads these, and they may be forces or pounds. So each keeps its own header.
        noted = [
            f"{column.header}: {words.figure(cell) if not isinstance(cell, str) else shown(cell)}"
            for column in unread
            if (cell := column.cells.get(task.id))
        ]
        is_scored = any(each.get(task.id) for each in scores) or _is_handling(task)
        if is_scored and not noted and not any("lift_count" in each for each in cells.values()):
            lifts = dict.fromkeys(cells, Lift(1, None, None))
        if lifts or noted:
            weights = [lift.heaviest for lift in lifts.values()]
            loads[task.id] = Load(
                [*_lines(lifts, len(cells), words), *noted],
                heaviest=max(filter(None, weights), default=0),
                is_known=bool(weights) and None not in weights,
            )
    return loads


def _holds_weights(column: KeptColumn) -> bool:
    role, _ = role_and_rest(column.header) or ("", "")
    return column.kind == "weight" or role in _WEIGHTS


def _is_handling(task: Task) -> bool:
    return task.implied_categories.get(LIFTING_INDEX.factor, 1) > 1


def _cells_by_product(task: Task, products: tuple[str, ...]) -> dict[str, Cells]:
    cells = TaskCells.of(task.exposures or {}, products)
    if not cells.own:
        return {"": cells.plain}
    return {product: cells.for_product(product) for product in needing(task.product_times)}


def _lift(cells: Cells) -> Lift:
    weights = [cells[column] for column in _WEIGHTS if column in cells]
    return Lift(cells["lift_count"], cells.get("lift_load"), max(weights, default=None))


def _lines(lifts: Mapping[str, Lift], products: int, words: Words) -> Iterator[str]:
    """The heaviest comes first, after any that is not known."""
    alike: dict[str, list[str]] = {}
    for name in sorted(lifts, key=lambda name: -(lifts[name].heaviest or float("inf"))):
        alike.setdefault(_described(lifts[name], words), []).append(name)
    most = max(alike.values(), key=len, default=[])
    has_others = len(lifts) == products and len(most) > _MOST_NAMES
    for text, names in alike.items():
        if len(names) == products:
            yield text
        elif not (has_others and names is most):
            yield f"{', '.join(names)}: {text}"
    if has_others and len(most) < products:
        yield words.say("Other products: {weight}", weight=_described(lifts[most[0]], words))


def _described(lift: Lift, words: Words) -> str:
    if lift.heaviest is None:
        weight = words.say("weight not known")
    elif lift.usual is None:
        weight = words.say("up to {heaviest}", heaviest=kilograms(lift.heaviest, words))
    elif lift.heaviest > lift.usual:
        usual, heaviest = kilograms(lift.usual, words), kilograms(lift.heaviest, words)
        # Translators: the usual weight of a lift, and the heaviest.
        weight = words.say("{usual}, up to {heaviest}", usual=usual, heaviest=heaviest)
    else:
        weight = kilograms(lift.usual, words)
    if lift.times == 1:
        return weight
    # The count gets a line of its own, or a narrow column would break it.
    weight += "\n"
    if lift.times != int(lift.times):
        # Translators: how often the weight is lifted for one unit, where that is no whole number.
        return words.say(
            "{weight} (lifts per unit: {times})", weight=weight, times=words.figure(lift.times)
        )
    # Translators: how often the weight is lifted for one unit.
    return words.counted(
        "{weight} ({count} time)", "{weight} ({count} times)", int(lift.times), weight=weight
    )


def kilograms(weight: float, words: Words) -> str:
    """Returns a weight with its unit."""
    return words.figure(weight, "kg")
