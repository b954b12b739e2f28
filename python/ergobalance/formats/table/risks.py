"""The risk columns of a table: categories, risks and assessment scores."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from ergobalance.base.errors import quoted
from ergobalance.base.exact import show
from ergobalance.base.finding import Finding
from ergobalance.ergonomics.bands import Bands
from ergobalance.ergonomics.scores import SCORES
from ergobalance.formats.sheet import Cell, is_not_given
from ergobalance.formats.table.headers import Certainty
from ergobalance.formats.table.layout import Column
from ergobalance.formats.table.values import Values
from ergobalance.model.kept_columns import KeptColumn
from ergobalance.model.task_list import DEFAULT_FACTOR

# The roles that a column of whole numbers may have, each with its highest value.
_RATINGS = {"category": 4} | {
    name: int(score.highest) for name, score in SCORES.items() if score.is_whole
}


@dataclass
class Risks:
    """The categories and risks of a table, each by factor and then by task, and its raw scores."""

    categories: dict[str, list[float]] = field(default_factory=dict)
    risks: dict[str, list[float]] = field(default_factory=dict)
    scores: list[KeptColumn] = field(default_factory=list)
    empty_scores: dict[str, int] = field(default_factory=dict)

    def add(self, factor: str, categories: list[float]) -> None:
        """Adds a column's categories. Where several columns assess one factor, the worst counts."""
        known = self.categories.get(factor)
        self.categories[factor] = list(map(max, known, categories)) if known else categories


def read_risks(
    values: Values,
    bands: Bands,
    ids: Sequence[str],
    times: Sequence[float],
    exposed: Sequence[Column],
) -> Risks:
    """Returns the table's risks. Scores among the `exposed` columns go into an index instead."""

    def risk(cell: Cell) -> float:
        return values.number(cell, "risk")

    def category(cell: Cell) -> float:
        is_level = isinstance(cell, str) and re.fullmatch("[Ll][1-4]", cell)
        return values.number(str(cell)[1] if is_level else cell, "category", least=1)

    risks, scored = Risks(), Risks()
    for column in values.layout.having("risk", "category", *SCORES):
        if column in exposed:
            continue
        score = SCORES.get(column.role)
        factor = (score.factor if score else column.meaning.qualifier) or DEFAULT_FACTOR
        if column.role == "risk":
            risks.risks[factor] = values.each_distinct(column, risk, 0.0)
            values.warnings += _doubts_about_risks(column, risks.risks[factor], ids, times)
        elif column.role == "category":
            risks.add(factor, values.each_distinct(column, category, 1.0))
        else:
            categories = _read_scores(values, column, bands, ids, risks)
            risks.add(factor, categories)
            scored.add(factor, categories)
    for factor, by_score in scored.categories.items():
        rows = zip(ids, risks.categories[factor], by_score, strict=True)
        if higher := [task for task, given, by_score in rows if given > by_score]:
            values.warnings.append(
                Finding(
                    "category_above_score",
                    "The {factor} category is higher than the score gives for tasks {tasks}, and "
                    "the higher one counts. To use only the scores, type "
                    "--column category_{factor}=",
                    tasks=higher,
                    factor=factor,
                )
            )
    values.warnings += (
        Finding(
            "risk_overrules_category",
            "The {factor} risk is given directly, so its category only sets the tasks' levels.",
            factor=factor,
        )
        for factor in risks.risks
        if factor in risks.categories
    )
    factors = risks.risks.keys() | risks.categories.keys()
    if DEFAULT_FACTOR in factors and len(factors) > 1:
        values.warnings.append(
            Finding(
                "unnamed_factor_added",
                "The risk or category that names no factor counts as one more, {factor!r}. If it "
                "only sums up the others, leave it out with --column risk= or --column category=",
                factor=DEFAULT_FACTOR,
            )
        )
    return risks


def _read_scores(
    values: Values, column: Column, bands: Bands, ids: Sequence[str], risks: Risks
) -> list[float]:
    """Returns the categories that a column's scores give. The scores are added to `risks`."""
    method = column.role

    def scored(cell: Cell) -> tuple[float | None, float]:
        if is_not_given(cell):
            return None, 1
        score = values.number(cell, "score")
        return score, bands.category(method, score)

    pairs = values.each_distinct(column, scored, scored(""))
    raw = {task: score for task, (score, _) in zip(ids, pairs, strict=True) if score is not None}
    risks.scores.append(KeptColumn(column.header, raw, method))
    risks.empty_scores[method] = len(ids) - len(raw)
    values.warnings.append(_bands_used(column, bands))
    if empty := [task for task in ids if task not in raw]:
        values.warnings.append(
            Finding(
                "empty_scores",
                "Under {header!r}, empty cells ({count}) count as category 1, the lowest: tasks "
                "{tasks}. If one of them was never assessed, give it a score.",
                tasks=empty,
                header=column.header,
                count=len(empty),
            )
        )
    return [category for _, category in pairs]


def _bands_used(column: Column, bands: Bands) -> Finding:
    tops = getattr(bands, column.role)
    about: dict[str, Any] = {
        "header": column.header,
        "factor": SCORES[column.role].factor,
        "tops": list(map(show, tops)),
    }
    if tops == getattr(Bands(), column.role):
        return Finding(
            "default_bands_used",
            "{header!r} sets the {factor} category: scores up to {tops} give the categories "
            "1, 2, 3 (ergobalance's defaults; see --bands).",
            **about,
        )
    return Finding(
        "given_bands_used",
        "{header!r} sets the {factor} category: scores up to {tops} give the categories "
        "1, 2, 3 (yours; see --bands).",
        **about,
    )


def _doubts_about_risks(
    column: Column, risks: Sequence[float], ids: Sequence[str], times: Sequence[float]
) -> Iterator[Finding]:
    """Yields a warning if a risk column looks like a rating.

    A category is at least 1, so a true risk is never below its task's time.
    """
    low = [task for task, risk, time in zip(ids, risks, times, strict=True) if 0 < risk < time]
    roles = [role for role, top in _RATINGS.items() if set(risks) <= set(range(1, top + 1))]
    if not low and not (roles and column.meaning.certainty != Certainty.CHOSEN):
        return
    warning = Finding(
        "risk_like_a_rating",
        "{header!r} was read as the risk itself (time × category), but looks like a rating.",
        tasks=low,
        header=column.header,
    )
    if low:
        warning = warning.within(
            "{finding} It is below the task's time for {tasks}, so levels are too low."
        )
    if roles:
        flags = " or ".join(f"--column {role}={quoted(column.header)}" for role in roles)
        yield warning.within(
            "{finding} If it is a rating, give its role instead: {flags}", flags=flags
        )
    else:
        yield warning.within(
            "{finding} If it is a rating, turn it into a category from 1 to 4, and name that "
            "column with --column category=HEADER"
        )
