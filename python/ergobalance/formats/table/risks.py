"""The risk columns of a table: categories, risks and assessment scores."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ergobalance.base.errors import listing, quoted
from ergobalance.base.exact import show
from ergobalance.ergonomics.bands import Bands
from ergobalance.ergonomics.scores import SCORES
from ergobalance.formats.sheet import Cell, is_not_given
from ergobalance.formats.table.headers import Certainty
from ergobalance.formats.table.layout import Column
from ergobalance.formats.table.values import Values
from ergobalance.model.kept_columns import KeptColumn
from ergobalance.model.task_list import DEFAULT_FACTOR

# The roles that a column of whole numbers may have, each with its highest value.
_RATINGS = {"category": 4} | {name: int(s.highest) for name, s in SCORES.items() if s.is_whole}


@dataclass
class Risks:
    """Each by factor, then task."""

    categories: dict[str, list[float]] = field(default_factory=dict)
    risks: dict[str, list[float]] = field(default_factory=dict)
    scores: list[KeptColumn] = field(default_factory=list)
    empty_scores: dict[str, int] = field(default_factory=dict)

    def add(self, factor: str, categories: list[float]) -> None:
        """Where several columns assess one factor, the worst counts."""
        known = self.categories.get(factor)
        self.categories[factor] = list(map(max, known, categories)) if known else categories


def read_risks(
    values: Values,
    bands: Bands,
    ids: Sequence[str],
    times: Sequence[float],
    exposed: Sequence[Column],
) -> Risks:
    """Scores among the `exposed` columns go into a whole-station index instead."""

    def risk(cell: Cell) -> float:
        return values.number(cell, "risk")

    def category(cell: Cell) -> float:
        is_level = isinstance(cell, str) and re.fullmatch("[Ll][1-4]", cell)
        return values.number(str(cell)[1] if is_level else cell, "category", least=1)

    read, scored = Risks(), Risks()
    for column in values.layout.having("risk", "category", *SCORES):
        if column in exposed:
            continue
        factor = score.factor if (score := SCORES.get(column.role)) else column.meaning.qualifier
        factor = factor or DEFAULT_FACTOR
        if column.role == "risk":
            read.risks[factor] = values.each_distinct(column, risk, 0.0)
            values.warnings += _doubts_about_risks(column, read.risks[factor], ids, times)
        elif column.role == "category":
            read.add(factor, values.each_distinct(column, category, 1.0))
        else:
            categories = _read_scores(values, column, bands, ids, read)
            read.add(factor, categories)
            scored.add(factor, categories)
    for factor, by_score in scored.categories.items():
        rows = zip(ids, read.categories[factor], by_score, strict=True)
        if higher := [task for task, given, by_score in rows if given > by_score]:
            values.warnings.append(
                f"The {factor} category is higher than the score gives for tasks "
                f"{listing(higher)}, and the higher one counts. To use only the scores, type "
                f"--column category_{factor}="
            )
    values.warnings += (
        f"The {factor} risk is given directly, so its category only sets the tasks' levels."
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


def _read_scores(
    values: Values, column: Column, bands: Bands, ids: Sequence[str], read: Risks
) -> list[float]:
    """The categories. The raw scores are added to `read`."""
    method = column.role

    def scored(cell: Cell) -> tuple[float | None, float]:
        if is_not_given(cell):
            return None, 1
        score = values.number(cell, "score")
        return score, bands.category(method, score)

    pairs = values.each_distinct(column, scored, scored(""))
    raw = {task: s for task, (s, _) in zip(ids, pairs, strict=True) if s is not None}
    read.scores.append(KeptColumn(column.header, raw, method))
    read.empty_scores[method] = len(ids) - len(raw)
    tops = getattr(bands, method)
    whose = "ergobalance's defaults" if tops == getattr(Bands(), method) else "yours"
    values.warnings.append(
        f"{column.header!r} sets the {SCORES[method].factor} category: scores up to "
        f"{', '.join(map(show, tops))} give the categories 1, 2, 3 ({whose}; see --bands)."
    )
    if empty := [task for task in ids if task not in raw]:
        values.warnings.append(
            f"Under {column.header!r}, empty cells ({len(empty)}) count as category 1, the lowest: "
            f"tasks {listing(empty)}. If one of them was never assessed, give it a score."
        )
    return [category for _, category in pairs]


def _doubts_about_risks(
    column: Column, risks: Sequence[float], ids: Sequence[str], times: Sequence[float]
) -> Iterator[str]:
    """A category is at least 1, so a true risk is never below its task's time."""
    low = [task for task, risk, time in zip(ids, risks, times, strict=True) if 0 < risk < time]
    roles = [role for role, top in _RATINGS.items() if set(risks) <= set(range(1, top + 1))]
    if not low and not (roles and column.meaning.certainty != Certainty.CHOSEN):
        return
    flags = " or ".join(f"--column {role}={quoted(column.header)}" for role in roles)
    fix = "turn it into a category from 1 to 4, and name that column with --column category=HEADER"
    below = f" It is below the task's time for {listing(low)}, so levels are too low." * bool(low)
    yield (
        f"{column.header!r} was read as the risk itself (time × category), but looks like a "
        f"rating.{below} If it is a rating, {f'give its role instead: {flags}' if roles else fix}"
    )
