"""The risk columns of a table: categories, risks and assessment scores."""

import re
from dataclasses import dataclass, field
from functools import partial

from ergobalance.ergonomics.bands import FACTOR_OF_SCORE, Bands
from ergobalance.exact import show
from ergobalance.formats.sheet import Cell
from ergobalance.formats.table.headers import Certainty
from ergobalance.formats.table.values import Values, is_not_given
from ergobalance.problem import DEFAULT_FACTOR

_RATINGS = set(range(1, 8))


@dataclass
class Risks:
    """Each by factor, then task."""

    categories: dict[str, list[float]] = field(default_factory=dict)
    risks: dict[str, list[float]] = field(default_factory=dict)
    empty_scores: dict[str, int] = field(default_factory=dict)


def read_risks(values: Values, bands: Bands) -> Risks:
    def category(cell: Cell) -> float:
        is_level = isinstance(cell, str) and re.fullmatch("[Ll][1-4]", cell)
        return values.number(str(cell)[1] if is_level else cell, "category", least=1)

    def scored(method: str, cell: Cell) -> float:
        return 1 if is_not_given(cell) else bands.category(method, values.number(cell, "score"))

    read = Risks()
    for column in values.layout.having("risk", "category", *FACTOR_OF_SCORE):
        role = column.role
        factor = FACTOR_OF_SCORE.get(role) or column.meaning.qualifier or DEFAULT_FACTOR
        if role == "risk":
            read.risks[factor] = values.each(column, partial(values.number, role=role), 0.0)
            is_chosen = column.meaning.certainty == Certainty.CHOSEN
            if not is_chosen and set(read.risks[factor]) <= _RATINGS:
                values.warnings.append(
                    f"{column.header!r} was read as the risk itself (time × category), but looks "
                    "like a rating. If it is one, give it the role category or rula with --column."
                )
            continue
        categories = values.each(
            column, category if role == "category" else partial(scored, role), 1.0
        )
        # Where several methods assess one factor, the worst verdict stands.
        read.categories[factor] = list(
            map(max, read.categories.get(factor, categories), categories)
        )
        if role in FACTOR_OF_SCORE:
            read.empty_scores[role] = empty = sum(map(is_not_given, values.cells(column)))
            whose = (
                "ergobalance's own, not the paper's"
                if getattr(bands, role) == getattr(Bands(), role)
                else "yours"
            )
            values.warnings.append(
                f"{column.header!r} sets the {factor} category, by bands that end at "
                f"{', '.join(map(show, getattr(bands, role)))} ({whose}; see --bands)."
                + (f" Empty scores, which count as category 1: {empty}." if empty else "")
            )
    values.warnings += (
        f"The {factor} risk is given outright, so its category only sets the tasks' levels."
        for factor in read.risks
        if factor in read.categories
    )
    factors = read.risks.keys() | read.categories.keys()
    if DEFAULT_FACTOR in factors and len(factors) > 1:
        values.warnings.append(
            f"The risk or category that names no factor counts as one more, {DEFAULT_FACTOR!r}. "
            "If it only sums up the others, leave it out with --column risk= or --column category="
        )
    return read
